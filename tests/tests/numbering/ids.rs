use polywire::{
    DecodeOwned, Describe, Encode, Format, Schema, UnknownFields,
    format::{Orleans, Packed},
};
use polywire_tests::literal::spells;

use crate::types;

/// The ids of a type's fields or variants, as `name=id` by ascending id. A variant's fields follow it.
fn ids<T: Describe>() -> String {
    let schema = Schema::of::<T>();
    let root = &schema.nodes()[0];
    let mut all = Vec::new();
    let variants = root.variants.iter().map(|variant| (Some(variant), &variant.sections));
    for (variant, sections) in variants.chain([(None, &root.sections)]) {
        all.extend(variant.map(|variant| format!("{}={}", variant.name, variant.id)));
        all.extend(
            sections.iter().flat_map(|section| &section.fields).map(|field| format!("{}={}", field.name, field.id)),
        );
    }
    all.join(" ")
}

fn reads_as<New: DecodeOwned + PartialEq + std::fmt::Debug>(old: &impl Encode, new: &New) {
    let (orleans, packed) = (Orleans::default(), Packed::default());
    assert_eq!(&orleans.decode::<New>(&orleans.encode(old).unwrap()).unwrap(), new);
    assert_eq!(&packed.decode::<New>(&packed.encode(old).unwrap()).unwrap(), new);
}

#[test]
fn the_hash_is_frozen() {
    types! {
        #[schema(by_name)]
        struct Names { a: u8, r#type: u8, größe: u8, #[field(name = "licence")] license: u8, #[field(7)] seven: u8 }
        #[schema(by_name)]
        enum Kinds { Unit, #[schema(name = "Tuple")] Pair(u8, u8), Named { a: u8 }, #[schema(3)] Three }
        #[schema(by_name)]
        struct One { a: u8 }
    }
    assert_eq!(ids::<Names>(), "seven=7 type=19788109 a=68888876 license=135943732 größe=222688410");
    assert_eq!(ids::<Kinds>(), "Three=3 Named=6071110 a=68888876 Unit=149448231 Pair=249749457 0=1 1=2");
    spells(One { a: 1 }, "20 07 C8 92 B2 41 03 E0");
}

#[test]
fn one_attribute_fits_every_kind_of_type() {
    macro_rules! every_kind {
        ($numbering:ident) => {{
            types! {
                #[schema($numbering)] struct Unit;
                #[schema($numbering)] struct Newtype(NoDefault);
                #[schema($numbering)] struct Tuple(u8, Unit, Newtype);
                #[schema($numbering)] enum Never {}
                #[schema($numbering)] enum NoDefault { Below = -1, Constant = u8::MAX as isize }
                #[schema($numbering, positional)] enum Positional { Point { x: u8, y: u8 } }
                #[schema($numbering)] enum Open { Known, #[schema(other)] Unknown }
                #[schema($numbering)] struct All<T> { tuple: Tuple, never: Option<Never>, generic: T, open: Open }
            }
            let tuple = Tuple(1, Unit, Newtype(NoDefault::Constant));
            let all = All { tuple, never: None, generic: Positional::Point { x: 2, y: 3 }, open: Open::Unknown };
            reads_as(&all, &all);
            ids::<Tuple>()
        }};
    }
    assert_eq!([every_kind!(by_name), every_kind!(in_order)], ["0=1 1=2 2=3"; 2]);
}

#[test]
fn in_order_counts_on_from_the_item_before() {
    types! {
        struct Base { #[field(0)] inherited: u8 }
        #[schema(in_order, reserved(1, 3..=4, 11))]
        struct Counted {
            a: u8,
            #[field(base)] base: Base,
            b: u8,
            #[field(skip)] skipped: u8,
            #[field(unknown)] rest: UnknownFields,
            c: u8,
            #[cfg(test)] gated: u8,
            #[field(10)] ten: u8,
            d: u8,
            #[field(20, skip)] retired: u8,
            e: u8,
            #[field(sub)] next: u8,
        }
        #[schema(in_order, reserved(1))]
        enum Choices {
            A,
            #[schema(reserved(0))] B { x: u8, y: u8 },
            #[schema(other)] Other(UnknownFields),
            C(u8),
            #[schema(9)] Nine,
            D,
        }
        #[schema(in_order)]
        enum Discriminants { A, B = 5, C }
        #[schema(in_order)]
        enum Signed { Less = -1, Equal = 0, Greater = 1 }
        #[schema(in_order)]
        enum Appended { A = 1, B = 2, C = -1, D = 9 }
    }
    assert_eq!(ids::<Counted>(), "inherited=0 a=0 b=2 c=6 gated=7 ten=10 d=12 e=21 next=0");
    assert_eq!(ids::<Choices>(), "A=0 B=2 x=1 y=2 C=3 0=1 Nine=9 D=10");
    assert_eq!(ids::<Signed>(), "Less=0 Equal=1 Greater=2");
    assert_eq!(ids::<Appended>(), "A=1 B=2 C=3 D=4");
    assert_eq!(ids::<Discriminants>(), "A=0 B=5 C=6");
}

#[test]
fn by_name_survives_adding_removing_reordering_and_renaming() {
    types! {
        #[schema(by_name)] struct Old { name: String, fax: u32, licence: String, state: OldState }
        #[schema(by_name)] enum OldState { Idle, Busy { since: u32 } }
        #[schema(by_name)]
        struct New { state: NewState, added: bool, #[field(name = "licence")] license: String, name: String }
        #[schema(by_name)] enum NewState { Added, #[schema(name = "Busy")] Working { on: u8, since: u64 }, Idle }
    }
    let old = |fax| Old { name: "n".into(), fax, licence: "MIT".into(), state: OldState::Busy { since: 5 } };
    let new =
        New { state: NewState::Working { on: 0, since: 5 }, added: false, license: "MIT".into(), name: "n".into() };
    reads_as(&old(9), &new);
    reads_as(&new, &old(0));
}

#[test]
#[cfg(all(feature = "calltable", feature = "hyperion"))]
fn a_format_with_small_ids_suggests_in_order() {
    use polywire::{
        ErrorKind,
        format::{Calltable, Hyperion},
    };
    types! {
        #[schema(by_name)] struct Hashed { a: u8 }
        #[schema(by_name)] enum Choice { A }
        #[schema(by_name, positional)] enum Bare { A(u8) }
    }
    let (calltable, hyperion) = (Calltable::default(), Hyperion::default());
    let results = [
        calltable.encode(&Hashed { a: 1 }),
        calltable.encode(&Choice::A),
        calltable.encode(&Bare::A(1)),
        hyperion.encode(&Hashed { a: 1 }),
    ];
    for error in results.map(Result::unwrap_err) {
        assert!(error.kind() == ErrorKind::Unsupported && error.to_string().contains("`in_order`"), "{error}");
    }
}
