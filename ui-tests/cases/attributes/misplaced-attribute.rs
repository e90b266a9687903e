use polywire::Polywire;

#[derive(Polywire)]
#[schema(polymorphic)]
struct Order {
    #[schema(0)]
    id: u64,
}

#[derive(Polywire)]
#[schema(record)]
enum Status {
    #[field(0)]
    Open,
}

fn main() {}
