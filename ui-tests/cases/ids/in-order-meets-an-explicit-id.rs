use polywire::Polywire;

#[derive(Polywire)]
#[schema(in_order)]
struct Order {
    id: u8,
    total: u8,
    tax: u8,
    #[field(0)]
    note: u8,
    coupon: u8,
    status: u8,
}

fn main() {}
