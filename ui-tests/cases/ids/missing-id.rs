use polywire::Polywire;

#[derive(Polywire)]
#[schema(reserved(1..=3))]
struct Order {
    #[field(0)]
    id: u64,
    total: u32,
    tax: u32,
}

#[derive(Polywire)]
struct Pair(#[field(1)] u8, u8);

#[derive(Polywire)]
enum Status {
    Open = 0,
    Shipped,
}

fn main() {}
