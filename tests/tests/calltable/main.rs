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

polywire_tests::conformance!(Calltable, except [
    "samples/ids_above_16_bits" => UNSUPPORTED,
    "samples/enum_ids_above_a_byte" => UNSUPPORTED,
    "samples/enum_field_zero" => UNSUPPORTED,
    // Values carry no types, so those of one size read as each other.
    "evolution/mismatch/signedness" => Gives("7"),
    "evolution/mismatch/integer_as_float" => Gives("1e-44"),
    // Wider items cannot be told from pairs or map entries.
    "evolution/widen_inside/*" => Fails(TypeMismatch),
    "evolution/widen_inside/option/*" => Holds,
    "evolution/dense/widen/*" => Fails(TypeMismatch),
    "evolution/dense/overflow" => Fails(TypeMismatch),
    // The null of a number is also a `u8` of 0.
    "evolution/null/as_default" => Gives("Defaults { id: 7, quantity: 0, limit: None, tags: [], cache: 9 }"),
    "evolution/null/as_required" => Gives("Defaults { id: 0, quantity: 1, limit: Some(5), tags: [], cache: 9 }"),
    "evolution/null/as_non_zero" => Fails(InvalidValue),
    // Only an `Option` with `omit_none` reads a plain value.
    "evolution/option/integer/forward" => Fails(InvalidValue),
    "evolution/option/string/forward" => Fails(InvalidValue),
    "evolution/option/struct/forward" => Fails(InvalidValue),
    "evolution/option/enum/forward" => Fails(InvalidValue),
    "evolution/option/integer/back" => Fails(TypeMismatch),
    "evolution/option/string/back" => Fails(TypeMismatch),
    "evolution/option/struct/back" => Fails(TypeMismatch),
    "evolution/option/enum/back" => Fails(TypeMismatch),
    "evolution/option/items/*" => Fails(TypeMismatch),
    "evolution/null/as_string" => Fails(TypeMismatch),
    "evolution/null/as_struct" => Fails(TypeMismatch),
    "evolution/null/as_enum" => Fails(TypeMismatch),
    "evolution/null/as_item" => Fails(TypeMismatch),
    // An array has no count, so it is no list.
    "evolution/array/as_list/*" => Fails(TypeMismatch),
    "evolution/array/too_few" => Gives("[2, 1, 2]"),
    "evolution/array/too_many" => Fails(TypeMismatch),
    // A slot is skipped or kept by its size, whatever is nested in it.
    "limits/depth/skip" => Gives("accepted"),
    "limits/depth/keep" => Gives("accepted"),
    // No references, and no untyped values.
    "shared/identity/*" => WRITTEN_IN_FULL,
    "shared/intern" => WRITTEN_IN_FULL,
    "shared/cycle/weak_*" => Fails(Cycle),
    "shared/cycle/ref_cell" => Fails(Cycle),
    "shared/cycle/mutex" => Fails(Cycle),
    "shared/cycle/failure_leaks_nothing" => Fails(Cycle),
    "polymorphic/identity" => WRITTEN_IN_FULL,
    "dynamic/identity" => WRITTEN_IN_FULL,
    "unknown/reference/unknown_to_*" => WRITTEN_IN_FULL,
    "unknown/reference/known_to_unknown" => WRITTEN_IN_FULL,
    "value/*" => UNSUPPORTED,
]);
