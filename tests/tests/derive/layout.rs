//! Ids, order and the details that reach formats without appearing in Orleans bytes.

use polywire::__private::{Describe, Fields, Style};
use polywire::Polywire;

use crate::{reads, spells};

#[test]
fn fields_go_by_ascending_id() {
    #[derive(Polywire, Debug, PartialEq)]
    struct Shuffled {
        #[field(id = 300)]
        far: u8,
        #[field(0)]
        first: u8,
        #[field(2)]
        second: u8,
    }
    spells(Shuffled { far: 3, first: 1, second: 2 }, "20 00 03 02 05 07 AA 04 07 E0");
    let declared = Shuffled::RECORD.sections[0].fields.iter().map(|field| (field.name, field.declared));
    assert_eq!(declared.collect::<Vec<_>>(), [("first", 1), ("second", 2), ("far", 0)]);
}

#[test]
fn a_field_id_is_any_u32() {
    #[derive(Polywire, Debug, PartialEq)]
    struct Last(#[field(0xFFFF_FFFF)] u8);
    spells(Last(1), "20 07 F0 FF FF FF 1F 03 E0");
}

#[test]
fn tuple_fields_count_from_one() {
    #[derive(Polywire, Debug, PartialEq)]
    struct Pair(u8, u8);
    #[derive(Polywire, Debug, PartialEq)]
    struct Retired(#[field(skip)] u8, u8);
    spells(Pair(1, 2), "20 01 03 01 05 E0");
    spells(Retired(0, 2), "20 02 05 E0");
    reads("20 01 03 01 05 E0", Retired(0, 2));
}

#[test]
fn a_unit_struct_is_an_empty_object() {
    #[derive(Polywire, Debug, PartialEq)]
    struct Unit;
    spells(Unit, "20 E0");
    reads("20 00 03 E0", Unit);
}

#[test]
fn positional_fields_are_numbered_in_declared_order() {
    #[derive(Polywire, Debug, PartialEq)]
    #[schema(positional)]
    struct Named {
        b: u8,
        #[field(skip)]
        gap: u8,
        a: u8,
    }
    #[derive(Polywire, Debug, PartialEq)]
    #[schema(positional)]
    enum Either {
        #[schema(3)]
        Tuple(u8, u8),
        #[schema(4)]
        Named { x: u8 },
    }
    spells(Named { b: 1, gap: 0, a: 2 }, "20 00 03 01 05 E0");
    spells(Either::Tuple(1, 2), "20 00 0D E8 01 03 01 05 E0");
    spells(Either::Named { x: 1 }, "20 00 11 E8 00 03 E0");
    assert_eq!(Named::RECORD.style, Style::Positional);
}

#[test]
fn cfg_leaves_the_other_bytes_alone() {
    #[derive(Polywire, Debug, PartialEq)]
    enum Gated {
        #[cfg(not(test))]
        #[schema(0)]
        Off,
        #[schema(1)]
        On {
            #[cfg(not(test))]
            #[field(0)]
            off: u8,
            #[cfg(test)]
            #[field(1)]
            on: u8,
        },
    }
    spells(Gated::On { on: 1 }, "20 00 05 E8 01 03 E0");
}

#[test]
fn names_and_retired_ids_reach_the_formats() {
    #[derive(Polywire, Debug, PartialEq)]
    #[schema(reserved(2, 5..=7), reserved(9..11, 100..))]
    struct Named {
        #[field(0, name = "Total")]
        r#type: u8,
    }
    spells(Named { r#type: 1 }, "20 00 03 E0");
    let field = Named::RECORD.sections[0].fields[0];
    assert_eq!((field.name, field.wire_name), ("type", "Total"));
    assert_eq!(Named::RECORD.reserved, [(2, 2), (5, 7), (9, 10), (100, u32::MAX)]);
}

#[test]
#[cfg(target_endian = "little")]
fn only_memory_that_equals_the_wire_is_pod() {
    macro_rules! is_pod {
        ($(#[$attribute:meta])* { $($fields:tt)* }) => {{
            #[derive(Polywire)]
            #[repr(C)]
            $(#[$attribute])*
            struct Candidate { $($fields)* }
            Candidate::POD.is_some()
        }};
    }
    type Flag = bool;
    fn accept<T>(_: &T) -> Result<(), String> {
        Ok(())
    }
    let pod = [
        is_pod!({ #[field(0)] a: f32, #[field(5, required)] b: [u16; 2] }),
        is_pod!(#[schema(transparent)] { a: u64 }),
        is_pod!(#[repr(packed)] { #[field(0)] a: u8, #[field(1)] b: u32 }),
    ];
    let not_pod = [
        is_pod!({ #[field(1)] a: u32, #[field(0)] b: u32 }),
        is_pod!({ #[field(0)] a: u8, #[field(1)] b: u32 }),
        is_pod!({ #[field(0)] a: u32, #[field(1)] b: u8 }),
        is_pod!({ #[field(0)] a: Flag }),
        is_pod!({ #[field(0)] a: std::num::NonZeroU8 }),
        is_pod!({ #[field(0)] a: std::cell::Cell<u8> }),
        is_pod!({ #[field(0)] a: u8, #[field(skip)] _b: () }),
        is_pod!({ #[field(0)] a: u8, #[field(0, sub)] b: u8 }),
        is_pod!({ #[field(0, with = _)] a: u8 }),
        is_pod!(#[schema(validate = accept)] { #[field(0)] a: u8 }),
        is_pod!(#[repr(align(8))] { #[field(0)] a: u8 }),
        is_pod!({}),
    ];
    assert_eq!((pod, not_pod), ([true; 3], [false; 12]));
}
