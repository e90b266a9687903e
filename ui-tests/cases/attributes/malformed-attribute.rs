use polywire::Polywire;

#[derive(Polywire)]
#[schema(alias = order, via = "Wire", bound = "T", reserved = 3)]
struct Order {
    #[field]
    id: u64,
    #[field(1 required)]
    total: u32,
    #[field(2, required = true)]
    tax: u32,
    #[field(3, with)]
    note: String,
    #[field("4")]
    count: u32,
}

fn main() {}
