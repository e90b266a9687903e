//! `System.Type` values, whose type numbers shift when a twin adds or drops a name.

use std::rc::Rc;

use polywire::{Format, Typed, UnknownFields, Value, format::Orleans, from_slice, to_vec, with::Interface};
use polywire_tests::{
    dotnet::{Peer, expand, json},
    hex,
    literal::{decode, writes},
};

use crate::case::{read, rows, vector};

polywire_tests::polywire_types! {
    /// Drops the first type name of a `Shifted`.
    pub struct ItemsOnly { #[field(0)] items: Vec<i32>, #[field(unknown)] rest: UnknownFields }
    /// Keeps every name, and so every number.
    struct NamedItems { #[field(0, with = Interface)] items: Vec<i32>, #[field(unknown)] rest: UnknownFields }
    struct Shifted<T> { #[field(0)] items: Vec<i32>, #[field(1)] p: Value, #[field(2)] q: Value, #[field(3)] kind: T }
    struct Opaque { #[field(unknown)] rest: UnknownFields }
    #[derive(PartialEq)] struct LikeType(#[field(0)] u8, #[field(2)] u32);
    struct HalfKnown { #[field(0)] a: u8, #[field(unknown)] rest: UnknownFields }
}

const SHIFTED: [&str; 9] = [
    "Type",
    "Type with the last number",
    "Type whose name is dropped",
    "Type as object",
    "Types of every form",
    "Types as keys",
    "class like a Type",
    "struct like a Type",
    "sparse class like a Type",
];

rows! {
    types: "`Type`" => |cases| {
        for name in SHIFTED {
            cases.through::<ItemsOnly>(name);
            cases.through::<Shifted<Value>>(name);
            // A second twin restores the first name, which shifts the numbers back.
            let once = to_vec(&read::<ItemsOnly>(name)).unwrap();
            cases.send(name, &from_slice::<NamedItems>(&once).unwrap());
        }
        cases.through::<Shifted<Opaque>>("Type");
        cases.through::<Shifted<HalfKnown>>("Type");

        let Shifted::<Value> { items, p, q, kind } = read("Type");
        let (cat, dog) = (json!({ "$type": "Cat", "$value": { "Lives": 0 } }), json!({ "$type": "Dog", "$value": { "Tricks": 0 } }));
        let shifted = |p, q, kind| json!({ "Items": { "$type": "List<int>", "$value": [1] }, "P": p, "Q": q, "Kind": kind });
        cases.send("Type", &Shifted { items: items.clone(), p: q, q: p, kind: &kind }).becomes(shifted(dog.clone(), cat.clone(), "Cat"));
        let nothing_named = Shifted { items, p: Value::NULL, q: Value::NULL, kind };
        cases.send("Type", &nothing_named).becomes(shifted(json!(null), json!(null), "Cat"));
        cases.through::<Shifted<LikeType>>("Type").becomes(shifted(cat, dog, "Dog"));
    };
}

#[test]
fn a_number_that_still_holds_is_left_alone() {
    for name in SHIFTED {
        assert_eq!(to_vec(&read::<NamedItems>(name)).unwrap(), vector(name).bytes, "{name}");
        assert_eq!(to_vec(&read::<Value>(name)).unwrap(), vector(name).bytes, "{name}");
        let once = to_vec(&read::<ItemsOnly>(name)).unwrap();
        assert_eq!(to_vec(&from_slice::<ItemsOnly>(&once).unwrap()).unwrap(), once, "{name}");
        assert_eq!(to_vec(&from_slice::<NamedItems>(&once).unwrap()).unwrap(), vector(name).bytes, "{name}");
    }
}

#[test]
fn a_shifted_number_is_followed_by_the_right_one() {
    let pets = "31 01 0B1AF42C 07 636174 0001 E0 31 01 79E3115B 07 646F67 0001 E0";
    writes(&read::<ItemsOnly>("Type"), &format!("20 20 0003 0105 E0 {pets} 21 0031 0205 18 03 03 E0 E0"));
    // On its own, the value has to bring the name along.
    writes(&read::<Shifted<Value>>("Type").kind, "20 0031 0205 10 01 0B1AF42C 07 636174 03 E0");
}

#[test]
fn a_struct_like_a_type_keeps_its_number() {
    let once = to_vec(&read::<ItemsOnly>("class like a Type")).unwrap();
    assert_eq!(from_slice::<Shifted<LikeType>>(&once).unwrap().kind, LikeType(24, 2));
    let alone = read::<Shifted<Value>>("class like a Type").kind;
    assert_eq!(Orleans::default().from_value::<LikeType>(&alone).unwrap(), LikeType(24, 2));

    // No name has the number 2 here, so this is no `Type`.
    writes(&decode::<Value>("20 0031 0205 E0").unwrap(), "20 0031 0205 E0");
    assert!(from_slice::<LikeType>(&hex("20 0031 0205 00 03 E0")).is_err(), "other repeats are still refused");
}

#[test]
fn a_message_that_is_rewritten_for_a_shared_object_keeps_its_types() {
    polywire_tests::polywire_types! {
        struct Old { #[field(2)] late: Rc<Vec<i32>>, #[field(unknown)] rest: UnknownFields }
        struct New<T> { #[field(0)] kind: T, #[field(1)] early: Rc<Vec<i32>>, #[field(2)] late: Rc<Vec<i32>> }
    }
    // The preserved copy of the list comes before the live one, which makes the writer start over.
    let (kind, list) = (read::<Shifted<Value>>("Type").kind, Rc::new(vec![1]));
    let bytes = to_vec(&New { kind: (Typed(vec![1_i64]), kind), early: list.clone(), late: list }).unwrap();
    assert_eq!(to_vec(&from_slice::<Old>(&bytes).unwrap()).unwrap(), bytes);
}

#[test]
#[ignore = "needs ORLEANS_PEER"]
fn orleans_reads_preserved_values_in_another_order() {
    let peer = Peer::from_env().with_types("Mixed.cs");
    let vectors = peer.vectors();
    assert_eq!(vectors.len(), 300);
    let reverse = |bytes: &[u8]| {
        let mut values: Vec<Value> = from_slice(bytes).unwrap();
        values.reverse();
        to_vec(&values).unwrap()
    };
    let reversed: Vec<_> = vectors.iter().map(|vector| reverse(&vector.bytes)).collect();
    let restored: Vec<_> = reversed.iter().map(|bytes| reverse(bytes)).collect();
    let answers = peer.read(reversed.iter().chain(&restored).map(|bytes| ("List<object>", &bytes[..])));
    for (index, vector) in vectors.iter().enumerate() {
        let mut values = expand(answers[index].value());
        values.as_array_mut().unwrap().reverse();
        assert_eq!(values, expand(vector.value()), "{}", vector.name);
        assert_eq!(answers[vectors.len() + index].value(), vector.value(), "{}", vector.name);
    }
}
