//! `crate = path` is all that the derive needs, here where `::polywire` is another crate.

#![no_std]

extern crate core as polywire;
extern crate polywire as real;

mod facade {
    pub(crate) use real as wire;
}

use facade::wire::{Polywire, from_slice, to_vec};

#[derive(Polywire, Debug, PartialEq)]
#[schema(crate = facade::wire)]
struct Point(u8, #[field(with = _)] Sign);

#[derive(Polywire, Debug, PartialEq)]
#[polywire(crate = crate::facade::wire)]
enum Sign {
    Plus = 1,
}

#[test]
fn a_reexport_is_enough() {
    let bytes = [0x20, 0x01, 0x03, 0x01, 0x05, 0xE0];
    assert_eq!(to_vec(&Point(1, Sign::Plus)).unwrap(), bytes);
    assert_eq!(from_slice::<Point>(&bytes).unwrap(), Point(1, Sign::Plus));
}
