use polywire::Polywire;

#[derive(Polywire)]
#[schema(by_name, in_order)]
struct Both {
    id: u8,
}

#[derive(Polywire)]
#[schema(by_name, transparent)]
struct Transparent(u8);

#[derive(Polywire)]
#[schema(in_order, positional)]
struct Positional {
    x: u8,
}

#[derive(Polywire)]
#[schema(by_name, polymorphic)]
enum Polymorphic {
    Text(String),
}

#[derive(Polywire)]
#[schema(by_name)]
enum Nameless {
    #[schema(name = "")]
    Empty,
}

fn main() {}
