use polywire::Polywire;

struct Foreign;
struct Generic<T>(T);

#[derive(Polywire)]
#[schema(by_name)]
struct Nested<'a> {
    nested: Option<Vec<(&'a str, Foreign)>>,
}

#[derive(Polywire)]
#[schema(by_name)]
enum InVariant {
    Holds(Foreign),
}

#[derive(Polywire)]
#[schema(transparent)]
struct Transparent<T>(Generic<T>);

#[derive(Polywire)]
#[schema(polymorphic)]
enum Polymorphic {
    Holds(Foreign),
}

#[derive(Polywire)]
#[schema(by_name)]
struct WrongAdapter {
    #[field(with = Foreign)]
    number: u8,
}

#[derive(Polywire)]
#[schema(by_name)]
struct Former {
    #[field(was("old", from = Foreign, convert = |_| u8::try_from(0_u16)))]
    new: u8,
}

fn main() {}
