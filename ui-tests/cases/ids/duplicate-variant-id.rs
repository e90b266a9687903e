use polywire::Polywire;

#[derive(Polywire)]
enum Status {
    Open = 1,
    #[schema(1)]
    Shipped = 2,
}

fn main() {}
