use polywire::Polywire;

#[derive(Polywire)]
enum Kind {
    Wild = 0,
}

#[derive(Polywire)]
struct OfEnum {
    #[field(base)]
    base: Kind,
}

#[derive(Polywire)]
struct OfTuple {
    #[field(base)]
    base: (u8, u8),
}

fn main() {}
