use polywire::Polywire;

#[derive(Polywire)]
enum Status {
    #[schema(0, default)]
    Open,
    #[schema(1, default)]
    Shipped(String),
}

fn main() {}
