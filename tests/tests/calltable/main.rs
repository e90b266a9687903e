//! The Calltable format. Its agreement with `casper-types` is tested in `tests/casper`.

mod envelopes;
mod extensions;
mod scheme;
mod single_fields;
#[path = "../tabled/mod.rs"]
mod tabled;

use polywire::format::Calltable as Tabled;

/// Envelopes that each hold the next under index 1, around an empty one.
fn nested(levels: u32) -> Vec<u8> {
    let header = |inside: u32| [&[1, 0, 0, 0, 1, 0, 0, 0, 0, 0][..], &(inside * 14 + 8).to_le_bytes()].concat();
    (0..levels).rev().flat_map(header).chain([0; 8]).collect()
}

polywire_tests::conformance!(Calltable, except CALLTABLE);
