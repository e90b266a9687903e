//! Where each format departs from the rules, and what it does instead. Each format's test binary
//! asserts its list, and the table in `docs/formats/README.md` is checked against all six.

use polywire::ErrorKind::*;

use super::{Exception, Outcome::*, UNSUPPORTED, WRITTEN_IN_FULL};

macro_rules! exceptions {
    ($($format:ident [$($checks:literal => $outcome:expr,)*])*) => {$(
        #[doc = concat!("The exceptions of ", stringify!($format), ".")]
        pub const $format: &[Exception] = &[$(Exception { checks: $checks, outcome: $outcome }),*];
    )*};
}

exceptions! {
    ORLEANS [
        // A varint says nothing of its meaning, so .NET misreads these too.
        "evolution/mismatch/signedness" => Gives("-4"),
        "evolution/mismatch/integer_as_float" => Gives("4.172325e-7"),
    ]

    PACKED []

    ACBINARY [
        // Fields go by name, and bases are not told apart.
        "evolution/rename_field/forward" => Gives("Renamed { east: 0, y: 2 }"),
        "evolution/rename_field/back" => Gives("Point { x: 0, y: 2 }"),
        "evolution/section_mismatch/add_base/forward" => Gives(r#"Middle { base: Base { id: 1, name: "name" }, id: 0 }"#),
        "evolution/section_mismatch/add_base/back" => Gives(r#"Base { id: 1, name: "name" }"#),
        "evolution/section_mismatch/record/forward" => Gives(r#"Record { name: "Ada", age: 36 }"#),
        "evolution/section_mismatch/record/back" => Gives(r#"Class { name: "Ada", age: 36 }"#),
        "unknown/sections/a_keeper_each" => Gives("whole, but kept as (0, 2)"),
        // A TinyInt has no signedness.
        "evolution/mismatch/signedness" => Gives("7"),
    ]

    HYPERION [
        "samples/ids_above_a_byte" => UNSUPPORTED,
        "samples/ids_above_16_bits" => UNSUPPORTED,
        // An integer that is not negative is written as unsigned, whatever its type.
        "evolution/mismatch/signedness" => Gives("7"),
    ]
}

/// Adds to each list what the two formats with tables have in common.
macro_rules! tabled_exceptions {
    ($($format:ident [$($own:tt)*])*) => {exceptions! {$($format [
        $($own)*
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
        // An item has no slot to show whether it is an `Option`.
        "evolution/option/items/*" => Fails(TypeMismatch),
        "evolution/null/as_item" => Fails(TypeMismatch),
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
    ])*}};
}

tabled_exceptions! {
    CALLTABLE [
        "samples/ids_above_16_bits" => UNSUPPORTED,
        "samples/enum_ids_above_a_byte" => UNSUPPORTED,
        "samples/enum_field_zero" => UNSUPPORTED,
        // Only an `Option` with `omit_none` reads a plain value.
        "evolution/option/integer/forward" => Fails(InvalidValue),
        "evolution/option/string/forward" => Fails(InvalidValue),
        "evolution/option/struct/forward" => Fails(InvalidValue),
        "evolution/option/enum/forward" => Fails(InvalidValue),
        "evolution/option/integer/back" => Fails(TypeMismatch),
        "evolution/option/string/back" => Fails(TypeMismatch),
        "evolution/option/struct/back" => Fails(TypeMismatch),
        "evolution/option/enum/back" => Fails(TypeMismatch),
        "evolution/null/as_string" => Fails(TypeMismatch),
        "evolution/null/as_struct" => Fails(TypeMismatch),
        "evolution/null/as_enum" => Fails(TypeMismatch),
        // An array has no count, so it is no list.
        "evolution/array/as_list/*" => Fails(TypeMismatch),
        "evolution/array/too_few" => Gives("[2, 1, 2]"),
        "evolution/array/too_many" => Fails(TypeMismatch),
    ]

    BINARY_RECORDS [
        "samples/string_huge" => UNSUPPORTED,
        "samples/duration_beyond_ticks" => UNSUPPORTED,
        // A short string has the size of an integer.
        "evolution/mismatch/string_as_integer" => Fails(Overflow),
    ]
}
