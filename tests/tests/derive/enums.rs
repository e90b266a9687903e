//! Variant ids, `default` and `other`.

use polywire::{ErrorKind, Polywire, UnknownFields};

use crate::{decode, reads, refuses, spells, writes};

#[derive(Polywire, Debug, PartialEq)]
enum Shape {
    #[schema(9)]
    Circle {
        #[field(1)]
        radius: u8,
    },
    #[schema(id = 2, reserved(3))]
    Line(u8, u8),
    #[schema(0, default)]
    Point,
}

#[test]
fn every_kind_of_variant() {
    spells(Shape::Point, "00 01");
    spells(Shape::Line(1, 2), "20 00 09 E8 01 03 01 05 E0");
    spells(Shape::Circle { radius: 1 }, "20 00 25 E8 01 03 E0");
    reads("00 25", Shape::Circle { radius: 0 });
    refuses::<Shape>("20 00 25 E8 01 02 04 E0", ErrorKind::Overflow, "Shape.Circle.radius");
    assert!(refuses::<Shape>("00 15", ErrorKind::UnknownVariant, "Shape").message().contains('5'));
}

#[test]
fn a_variant_with_nothing_on_the_wire_is_a_unit() {
    #[derive(Polywire, Debug, PartialEq)]
    enum Empty {
        #[schema(0)]
        Braces {},
        #[schema(1)]
        Parens(),
        #[schema(2, default)]
        Skipped(#[field(skip, default = 7)] u8),
    }
    spells(Empty::Braces {}, "00 01");
    spells(Empty::Parens(), "00 05");
    spells(Empty::Skipped(7), "00 09");
    reads("20 E0", (Empty::Skipped(7),));
}

#[test]
fn a_discriminant_serves_as_id() {
    #[derive(Polywire, Debug, PartialEq)]
    #[repr(u32)]
    enum Code {
        Plain = 1,
        Shifted = (1 << 3) | 2,
        #[schema(3)]
        Overridden = 100,
        Data(u8) = 4,
        Largest = 0x7FFF_FFFF,
    }
    spells(Code::Plain, "00 05");
    spells(Code::Shifted, "00 29");
    spells(Code::Overridden, "00 0D");
    spells(Code::Data(1), "20 00 11 E8 01 03 E0");
    spells(Code::Largest, "60 FF FF FF 7F");
}

#[test]
fn an_absent_enum_is_its_default_variant() {
    reads("20 E0", (Shape::Point,));
}

#[test]
fn a_unit_other_is_written_only_with_an_id() {
    #[derive(Polywire, Debug, PartialEq)]
    enum Dropping {
        Known = 0,
        #[schema(other, default)]
        Other = -1,
    }
    #[derive(Polywire, Debug, PartialEq)]
    enum Numbered {
        Known = 0,
        #[schema(7, other)]
        Other,
    }
    reads("20 00 05 21 00 25 E8 01 03 E0 00 01 E0", vec![Dropping::Other, Dropping::Known]);
    reads("20 E0", (Dropping::Other,));
    let error = polywire::to_vec(&Dropping::Other).unwrap_err();
    assert!(error.message().contains("Dropping::Other"), "{error}");
    reads("00 25", Numbered::Other);
    spells(Numbered::Other, "00 1D");
}

#[test]
fn an_other_with_unknown_fields_writes_the_original_back() {
    #[derive(Polywire, Debug, PartialEq)]
    enum Keeping {
        #[schema(0)]
        Known,
        #[schema(other)]
        Other { original: UnknownFields },
    }
    for newer in ["20 00 25 E8 01 03 E0", "00 25"] {
        let value: Keeping = decode(newer).unwrap();
        assert!(matches!(&value, Keeping::Other { original } if original.variant_id() == Some(9)));
        writes(&value, newer);
    }
}

#[test]
fn an_empty_enum_refuses_everything() {
    #[derive(Polywire, Debug, PartialEq)]
    enum Never {}
    refuses::<Never>("00 01", ErrorKind::UnknownVariant, "Never");
    spells(None::<Never>, "C0 01");
}
