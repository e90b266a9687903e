use polywire::Polywire;

#[derive(Polywire)]
#[schema(transparent)]
struct Nothing;

#[derive(Polywire)]
#[schema(transparent)]
struct Two(u8, u8);

#[derive(Polywire)]
#[schema(transparent)]
struct Numbered(#[field(1)] u8);

fn main() {}
