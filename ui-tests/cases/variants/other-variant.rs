use polywire::{Polywire, UnknownFields};

#[derive(Polywire)]
enum Twice {
    #[schema(other)]
    A,
    #[schema(other)]
    B,
}

#[derive(Polywire)]
enum Crowded {
    #[schema(3, other)]
    Other(UnknownFields, UnknownFields),
}

fn main() {}
