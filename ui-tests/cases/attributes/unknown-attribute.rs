use polywire::Polywire;

#[derive(Polywire)]
#[schema(transparant)]
struct Order {
    #[field(0, requierd)]
    id: u64,
    #[field(1, positional)]
    total: u32,
    #[field(2, zzz = 1)]
    tax: u32,
}

fn main() {}
