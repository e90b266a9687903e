use polywire::Polywire;

struct Cache;

#[derive(Polywire)]
struct Checked {
    #[field(0, omit_none)]
    id: u64,
    #[field(unknown)]
    rest: Vec<u8>,
}

#[derive(Polywire)]
struct Order {
    #[field(1, default = "one")]
    quantity: u32,
    #[field(2, dense)]
    notes: Vec<String>,
    #[field(skip)]
    cache: Cache,
}

fn main() {}
