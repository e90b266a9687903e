//! The header, and messages without metadata.

use std::{collections::BTreeMap, rc::Rc};

use polywire::{ErrorKind::*, Format, Registry, Typed, UnknownFields, Value, format::AcBinary};
use polywire_tests::{hex, polywire_types, to_hex};

use crate::{A, B, marked::decode};

trait Named: polywire::Dynamic + std::fmt::Debug {}
polywire::dynamic!(dyn Named);
impl Named for Pair {}

polywire_types! {
    #[derive(PartialEq)]
    #[schema(alias = "P")]
    struct Pair { #[field(0)] b: u8, #[field(1)] a: u8 }
    enum Choice { #[schema(0)] None, #[schema(1)] Some { #[field(0)] pair: Pair } }
    #[schema(polymorphic)]
    enum Any { Pair(Rc<Pair>) }
    // Every field comes before the one that is read first.
    struct Everything {
        #[field(0)] z: Rc<Pair>,
        #[field(1)] f: Vec<(Option<Pair>, Choice)>,
        #[field(2)] e: BTreeMap<u8, Rc<Pair>>,
        #[field(3)] d: Any,
        #[field(4)] c: Box<dyn Named>,
        #[field(5)] b: Typed<Pair>,
        #[field(6)] a: Result<Pair, ()>,
    }
    struct Keeper { #[field(unknown)] rest: UnknownFields }
}

const PAIR: Pair = Pair { b: 2, a: 1 };

fn positional() -> AcBinary {
    AcBinary::default().with_metadata(false)
}

#[test]
fn every_header_is_read() {
    for flags in ["B1", "B3", "B7", "B9 05", "BB 00", "BF 80 01", "64", "91", "9F 00"] {
        assert_eq!(decode::<Pair>(&hex(&format!("01 {flags} 45 00 02 {A} {B} D1 D2"))), PAIR, "{flags}");
    }
    for flags in ["B0", "B2", "B6", "B8 01", "BA 01", "BE 01", "65", "90", "96"] {
        assert_eq!(decode::<Pair>(&hex(&format!("01 {flags} 00 D1 D2"))), PAIR, "{flags}");
    }
}

#[test]
fn other_headers_are_refused() {
    // Tracking all objects implies tracking those with ids.
    for (header, offset) in
        [("00 B1", 0), ("02 B1", 0), ("01 A1", 1), ("01 94", 1), ("01 B4", 1), ("01 B5", 1), ("01 66", 1)]
    {
        let error = AcBinary::default().decode::<u8>(&hex(&format!("{header} D0"))).unwrap_err();
        assert_eq!((error.kind(), error.offset()), (Malformed, Some(offset)), "{header}");
    }
}

#[test]
fn without_metadata_objects_are_their_slot_and_properties() {
    assert_eq!(to_hex(&positional().encode(&[PAIR, PAIR]).unwrap()), "01 B0 42 02 00 D1 D2 00 D1 D2");
    assert_eq!(decode::<Pair>(&hex("01 B0 40 C8 01 D1 D2")), PAIR);
    let shared = Rc::new(PAIR);
    assert_eq!(to_hex(&positional().encode(&[&shared, &shared]).unwrap()), "01 B6 42 02 46 00 00 D1 D2 41 00");
}

#[test]
fn without_metadata_a_type_and_a_cache_index_share_one_marker() {
    let (first, second) = (Rc::new(PAIR), Rc::new(Pair { b: 4, a: 3 }));
    let items = [&first, &second, &first, &second].map(|pair| Any::Pair(pair.clone()));
    let bytes = positional().encode(&items).unwrap();
    assert_eq!(to_hex(&bytes), "01 B6 42 04 49 01 50 00 D1 D2 4B 00 01 D3 D4 41 00 41 01");
    let [Any::Pair(a), Any::Pair(b), Any::Pair(c), Any::Pair(d)] = decode(&bytes);
    assert_eq!((&a, &b), (&first, &second));
    assert!(Rc::ptr_eq(&a, &c) && Rc::ptr_eq(&b, &d));
}

#[test]
fn without_metadata_fields_are_passed_over_by_their_shape() {
    let mut registry = Registry::new();
    polywire::register!(registry, dyn Named: Pair).unwrap();
    let (format, shared) = (positional().with_registry(registry), Rc::new(PAIR));
    let value = Everything {
        z: shared.clone(),
        f: vec![(Some(PAIR), Choice::None), (None, Choice::Some { pair: PAIR })],
        e: [(1, shared.clone())].into(),
        d: Any::Pair(shared),
        c: Box::new(PAIR),
        b: Typed(PAIR),
        a: Ok(PAIR),
    };
    let back: Everything = format.decode(&format.encode(&value).unwrap()).unwrap();
    assert_eq!(format!("{back:?}"), format!("{value:?}"));
    assert!(Rc::ptr_eq(&back.z, &back.e[&1]));
}

#[test]
fn without_metadata_nothing_is_kept_or_inspected() {
    let bytes = hex("01 B0 42 02 D1 00 D1 D2");
    let inspection = AcBinary::default().inspect(&bytes);
    assert_eq!(inspection.root.unwrap().children.len(), 2);
    let keeper: Keeper = decode(&AcBinary::default().encode(&PAIR).unwrap());
    let errors = [inspection.error, positional().decode::<Value>(&bytes).err(), positional().encode(&keeper).err()];
    for error in errors.map(Option::unwrap) {
        assert_eq!(error.kind(), Unsupported);
        assert!(error.message().contains("AcBinary") && error.message().contains("without metadata"), "{error}");
    }
}
