use polywire::Polywire;

#[derive(Polywire)]
#[schema(via = u32, transparent)]
struct Celsius {
    #[field(0)]
    degrees: u32,
}

fn main() {}
