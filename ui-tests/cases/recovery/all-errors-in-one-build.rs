use polywire::Polywire;

#[derive(Polywire)]
#[schema(reserved(2))]
struct Order {
    #[field(0, requierd)]
    id: u64,
    #[field(0)]
    total: u32,
    #[field(2)]
    tax: u32,
    note: String,
}

fn main() {}
