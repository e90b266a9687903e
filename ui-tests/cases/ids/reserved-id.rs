use polywire::Polywire;

#[derive(Polywire)]
#[schema(reserved(2, 5..=7))]
struct Order {
    #[field(6)]
    total: u32,
}

#[derive(Polywire)]
#[schema(reserved(0))]
enum Status {
    #[schema(0)]
    Open,
    #[schema(1, reserved(1))]
    Shipped(String),
}

fn main() {}
