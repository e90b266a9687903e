use polywire::Polywire;

#[derive(Polywire)]
struct Order {
    #[field(0, compact)]
    id: u64,
}

#[derive(Polywire)]
enum Status {
    #[schema(0, compact)]
    Held(u32),
}

fn main() {}
