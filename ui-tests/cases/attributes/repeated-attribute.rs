use polywire::Polywire;

#[derive(Polywire)]
#[schema(alias = "order", alias = "order")]
struct Order {
    #[field(0, required)]
    #[field(1, required)]
    id: u64,
}

fn main() {}
