//! What a fingerprint depends on, and a schema as a value.

use std::{
    borrow::Cow,
    collections::{BTreeSet, VecDeque},
};

use polywire::{Encode, ErrorKind, Format, Polywire, Schema, format::Packed};

fn of<T: Encode + ?Sized>() -> u64 {
    Schema::of::<T>().fingerprint()
}

#[derive(Polywire)]
struct Tree<T> {
    #[field(0)]
    value: T,
    #[field(1)]
    children: Vec<Tree<T>>,
}

/// `Tree<u8>` unrolled once, renamed and reordered.
#[derive(Polywire)]
struct Top {
    #[field(1)]
    below: VecDeque<Box<Tree<u8>>>,
    #[field(0, required)]
    byte: u8,
}

#[derive(Polywire)]
struct Renumbered {
    #[field(0)]
    value: u8,
    #[field(2)]
    children: Vec<Renumbered>,
}

#[derive(Polywire)]
#[schema(polymorphic)]
enum Either {
    Text(String),
    Tree(Named),
}

#[derive(Polywire)]
#[schema(polymorphic)]
enum Swapped {
    First(Named),
    Second(String),
}

#[derive(Polywire)]
#[schema(alias = "named", reserved(4..=6))]
enum Named {
    #[schema(2, default)]
    Empty,
    #[schema(3)]
    Full(Top, [u8; 3]),
}

#[test]
fn names_order_and_containers_do_not_count() {
    assert_eq!(of::<Tree<u8>>(), of::<Top>());
    assert_eq!(of::<Either>(), of::<Swapped>());
    assert_eq!(of::<(String, String)>(), of::<(&str, Cow<str>)>());
    assert_eq!(of::<Vec<u8>>(), of::<BTreeSet<u8>>());
}

#[test]
fn ids_and_types_do() {
    let all = [
        of::<Tree<u8>>(),
        of::<Tree<i8>>(),
        of::<Tree<u16>>(),
        of::<Tree<Option<u8>>>(),
        of::<Renumbered>(),
        of::<[u8; 2]>(),
        of::<[u8; 3]>(),
    ];
    assert_eq!(BTreeSet::from(all).len(), all.len());
}

#[test]
fn equal_fingerprints_mean_equal_bytes() {
    let format = Packed::default();
    assert_eq!(format.encode(&Either::Text("a".into())).unwrap(), format.encode(&Swapped::Second("a".into())).unwrap());
    let read: Swapped = format.decode(&format.encode(&Either::Tree(Named::Empty)).unwrap()).unwrap();
    assert!(matches!(read, Swapped::First(Named::Empty)));
}

#[test]
fn a_schema_is_encodable() {
    let schema = Schema::of::<Either>();
    let tagged: Schema = polywire::from_slice(&polywire::to_vec(&schema).unwrap()).unwrap();
    let packed: Schema = Packed::default().decode(&Packed::default().encode(&schema).unwrap()).unwrap();
    assert_eq!((&tagged, &packed), (&schema, &schema));
    assert_eq!((&*tagged.nodes()[0].name, tagged.fingerprint()), ("Either", of::<Either>()));
}

#[test]
fn a_damaged_schema_is_refused_or_usable() {
    let bytes = polywire::to_vec(&Schema::of::<Either>()).unwrap();
    let mut refused = 0;
    for index in 0..bytes.len() {
        let mut damaged = bytes.clone();
        damaged[index] ^= 0x10;
        match polywire::from_slice::<Schema>(&damaged) {
            Ok(schema) => assert!(!schema.to_packed().is_empty()),
            Err(error) => refused += usize::from(error.kind() == ErrorKind::InvalidValue),
        }
    }
    assert!(refused > 0);
}
