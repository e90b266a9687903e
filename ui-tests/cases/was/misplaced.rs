use polywire::Polywire;

#[derive(Polywire)]
#[schema(positional)]
struct Positional(#[field(was(2))] u8);

#[derive(Polywire)]
#[schema(transparent)]
struct Transparent(#[field(was(2))] u8);

#[derive(Polywire)]
struct Skipped {
    #[field(skip, was(2))]
    cache: u8,
}

fn main() {}
