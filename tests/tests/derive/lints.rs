//! Generated code is silent under the strictest lints; `cargo clippy` checks the rest.

#![forbid(unsafe_code)]
#![deny(warnings, rust_2018_idioms, unused, unused_qualifications, unused_results, trivial_casts)]
#![deny(single_use_lifetimes, unreachable_code, let_underscore_drop)]
#![deny(clippy::pedantic, clippy::nursery, clippy::indexing_slicing, clippy::question_mark_used)]

use polywire::{Polywire, UnknownFields};

use crate::{decode, writes};

#[derive(Polywire)]
struct Block {
    #[field(0)]
    x: u8,
    #[field(1)]
    _y: u8,
}

#[derive(Polywire)]
#[schema(omit_defaults, validate = Self::check)]
struct Record<'a, T> {
    #[field(base)]
    block: Block,
    #[deprecated]
    #[field(0)]
    old: &'a str,
    #[field(1, default = 1)]
    quantity: u32,
    #[field(2, omit_none)]
    choice: Option<Choice<T>>,
    #[field(3)]
    unit: (),
    #[field(unknown)]
    rest: UnknownFields,
}

impl<T> Record<'_, T> {
    const fn check(&self) -> Result<(), &'static str> {
        if self.quantity > 0 { Ok(()) } else { Err("empty") }
    }
}

#[derive(Polywire)]
enum Choice<T> {
    #[deprecated]
    #[schema(0)]
    Old(T),
    #[schema(1)]
    Wrapped(Wrapper),
}

#[derive(Polywire)]
#[schema(transparent)]
struct Wrapper(Any);

#[derive(Polywire)]
#[schema(polymorphic)]
enum Any {
    #[schema(default)]
    Only(Never),
}

#[derive(Polywire)]
enum Never {}

#[test]
fn strictly_linted_types_work() {
    let bytes = "20 00 03 01 05 E8 40 03 61 22 00 01 E8 01 07 E0 E0";
    writes(&decode::<Record<'_, u8>>(bytes).unwrap(), bytes);
}
