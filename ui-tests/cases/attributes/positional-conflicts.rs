use polywire::{Polywire, UnknownFields};

#[derive(Polywire)]
#[schema(positional, omit_defaults, reserved(4))]
struct Point {
    #[field(0)]
    x: f32,
    #[field(omit_none)]
    y: Option<f32>,
    #[field(unknown)]
    rest: UnknownFields,
}

#[derive(Polywire)]
#[schema(positional)]
enum Shape {
    #[schema(other)]
    Other(UnknownFields),
}

fn main() {}
