use polywire::__private::{Describe, Pod, Shape};

struct Borrowed(bool);
struct Listed(bool);

impl Describe for Borrowed {
    const SHAPE: &'static Shape = u8::SHAPE;
    const POD: Option<Pod<Self>> = u8::POD;
}

impl Describe for Listed {
    const SHAPE: &'static Shape = u8::SHAPE;
    const POD: Option<Pod<Self>> = Pod::of_fields(&[(0, Some(1))]);
}

fn main() {}
