use polywire::__private::{Describe, Plain, Shape};

struct Borrowed(bool);
struct Listed(bool);

impl Describe for Borrowed {
    const SHAPE: &'static Shape = u8::SHAPE;
    const POD: Option<Plain<Self>> = u8::POD;
}

impl Describe for Listed {
    const SHAPE: &'static Shape = u8::SHAPE;
    const POD: Option<Plain<Self>> = Plain::of_fields(&[(0, Some(1))]);
}

fn main() {}
