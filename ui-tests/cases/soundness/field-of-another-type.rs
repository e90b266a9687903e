// An attribute macro below the derive can change a field's type after the derive has read it. Here
// a path means another type inside the generated code. Neither may earn a `bool` a block copy.

mod __p {
    pub type Flag = bool;
}

mod facade {
    pub mod __private {
        pub use polywire::__private::*;
        pub type Flag = u8;
    }
}

#[derive(polywire::Polywire)]
#[schema(crate = facade)]
struct Record(__p::Flag);

#[derive(polywire::Polywire)]
#[schema(crate = facade, transparent)]
struct Wrapper(__p::Flag);

fn main() {}
