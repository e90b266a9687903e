use polywire::Polywire;

#[derive(Polywire)]
#[schema(4294967296)]
struct Order {
    #[field(-1)]
    id: u64,
    #[field(4294967296)]
    total: u32,
}

#[derive(Polywire)]
#[repr(i64)]
enum Status {
    #[schema(2147483648)]
    Open = 0,
    Lost = -1,
}

fn main() {}
