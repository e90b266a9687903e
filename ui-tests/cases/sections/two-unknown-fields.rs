use polywire::{Polywire, UnknownFields};

#[derive(Polywire)]
struct Order {
    #[field(unknown)]
    rest: UnknownFields,
    #[field(unknown)]
    more: UnknownFields,
}

fn main() {}
