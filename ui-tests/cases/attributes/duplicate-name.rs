use polywire::Polywire;

#[derive(Polywire)]
struct Order {
    #[field(0, name = "total")]
    sum: u32,
    #[field(1)]
    total: u32,
}

fn main() {}
