//! Classes, records and enums.

use polywire::{ErrorKind::*, format::Orleans};
use polywire_tests::dotnet::json;

use crate::case::{Flat, Of, Point, rows};

polywire_tests::polywire_types! {
    struct Root {}
    struct Middle { #[field(base)] root: Root, #[field(0)] a: i32 }
    struct Leaf { #[field(base)] middle: Middle, #[field(0)] b: i32 }
    struct LeafWithSubs { #[field(base)] root: Root, #[field(0)] a: i32, #[field(0, sub)] b: i32 }

    #[schema(record)] struct Person(#[field(0)] String, #[field(1)] i32);
    #[schema(record)] struct Numbered(#[field(3)] String, #[field(5)] i32);
    #[schema(record)] struct Mixed(#[field(0)] String, #[field(0, sub)] i32, #[field(1)] i32);
    #[schema(record)] struct BodyOnly(#[field(0, sub)] i32);
    #[schema(record)] struct Upper(#[field(0)] i32);
    #[schema(record)] struct Lower { #[field(base)] upper: Upper, #[field(1)] y: i32 }

    struct Hashed(#[field(1_744_361_788)] String, #[field(2_314_570_693)] i32);
    struct HashedOddly(#[field(1_455_783_375, required)] Option<u8>, #[field(2_236_453_409, required)] Option<u8>);

    #[schema(omit_defaults)] struct Frugal<B>(#[field(0)] i32, #[field(1)] B, #[field(2)] i32);
    struct Initial(#[field(0)] i32, #[field(1, default = 3)] i32);
    #[schema(via = Of<i32>)] struct Celsius(f64);

    enum Color { Red = 0, Blue = 2 }
    #[schema(via = u8)] enum Small { High }
    #[schema(via = i32)] enum Signed { Below }
    #[schema(transparent)] struct Access(i32);
}

impl From<&Celsius> for Of<i32> {
    fn from(celsius: &Celsius) -> Self {
        Self((celsius.0 * 10.0) as i32)
    }
}

impl From<Of<i32>> for Celsius {
    fn from(Of(tenths): Of<i32>) -> Self {
        Self(f64::from(tenths) / 10.0)
    }
}

macro_rules! one_variant {
    ($($enum:ident::$variant:ident = $value:literal as $integer:ty),*) => {$(
        impl From<&$enum> for $integer {
            fn from(_: &$enum) -> Self {
                $value
            }
        }

        impl TryFrom<$integer> for $enum {
            type Error = $integer;

            fn try_from(number: $integer) -> Result<Self, $integer> {
                if number == $value { Ok(Self::$variant) } else { Err(number) }
            }
        }
    )*};
}
one_variant!(Small::High = 200 as u8, Signed::Below = -1 as i32);

rows! {
    classes: "A class or struct, generic or not; `[Id(3)]`" => |cases| {
        cases.twin("struct", Point(1, 2));
        cases.twin("generic", Of("a"));
    };
    bases: "A base class" => |cases| {
        cases.twin("subclass", Leaf { middle: Middle { root: Root {}, a: 1 }, b: 2 });
        cases.twin("subclass", LeafWithSubs { root: Root {}, a: 1, b: 2 });
        cases.refused::<Middle>("subclass", SectionMismatch);
    };
    transparent_bases: "A `[SerializerTransparent]` base" => |cases| {
        cases.twin("transparent base", Of(1));
        cases.refused::<Middle>("transparent base", SectionMismatch);
    };
    records: "`record`, `record struct`" => |cases| {
        cases.twin("record", Person("n".into(), 1));
        cases.twin("record struct", Person("n".into(), 1));
        cases.twin("ids on parameters", Numbered("n".into(), 1));
    };
    record_bodies: "A record's other members, and `[property: Id]` parameters" => |cases| {
        cases.twin("ids on properties", Mixed("n".into(), 1, 2));
        cases.twin("record without parameters", BodyOnly(1));
    };
    derived_records: "`record D(int X, int Y) : B(X)`" => |cases| {
        cases.twin("derived record", Lower { upper: Upper(1), y: 2 });
    };
    records_without_a_parameter_section: "`IncludePrimaryConstructorParameters = false`" => |cases| {
        cases.twin("parameters excluded", Flat("n".into(), 1));
        cases.refused::<Person>("parameters excluded", SectionMismatch);
    };
    generated_ids: "`GenerateFieldIds.PublicProperties`" => |cases| {
        cases.twin("generated ids", Hashed("n".into(), 1));
        cases.twin("generated ids of odd properties", HashedOddly(None, None));
        cases.twin("generated ids", Flat(String::new(), 0)).becomes(json!({ "Name": "", "Age": 0 }));
    };
    omitted_defaults: "`[OmitDefaultMemberValues]`" => |cases| {
        cases.twin("omitted defaults", Frugal(0, Some(""), 1));
        cases.twin("omitted defaults", Frugal(0, "", 1)).becomes(json!({ "A": 0, "B": null, "C": 1 }));
    };
    initial_values: "A member's initial value" => |cases| {
        cases.twin("initial value", Initial(1, 3));
    };
    surrogates: "A converter's surrogate" => |cases| {
        cases.twin("surrogate", Celsius(21.5));
    };
    int_enums: "An `int` enum" => |cases| {
        cases.twin("enum", Color::Blue);
        cases.twin("enum without the attribute", Color::Blue);
    };
    other_enums: "Any other enum; `[Flags]`" => |cases| {
        cases.twin("byte enum", Small::High);
        cases.twin("negative enum", Signed::Below);
        cases.twin("flags", Access(5));
    };
}

#[test]
fn generated_ids_are_those_of_the_twins() {
    assert_eq!(Orleans::generated_field_id("string", "Name"), 1_744_361_788);
    assert_eq!(Orleans::generated_field_id("int", "Age"), 2_314_570_693);
    assert_eq!(Orleans::generated_field_id("Dictionary<string, int?>?", "_URL"), 2_236_453_409);
    assert_eq!(Orleans::generated_field_id("Point[]?", "Énds"), 1_455_783_375);
}
