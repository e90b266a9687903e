//! `Value`, on the bytes of .NET.

use std::{collections::BTreeMap, rc::Rc};

use polywire::{Format, Value, format::Orleans, from_slice, inspect::Content, to_vec};
use polywire_tests::{
    dotnet::{all_orleans_vectors, orleans_vectors},
    to_hex,
};

use crate::{decode, reread, twins::*, vector, writes};

#[test]
fn every_vector_passes_through_a_value_unchanged() {
    let vectors = all_orleans_vectors();
    assert_eq!(vectors.len(), 813);
    for vector in vectors {
        let value: Value = from_slice(&vector.bytes).unwrap_or_else(|error| panic!("{}: {error}", vector.name));
        assert_eq!(to_hex(&to_vec(&value).unwrap()), to_hex(&vector.bytes), "{}", vector.name);
        assert_eq!(Orleans::default().encoded_len(&value).unwrap(), vector.bytes.len(), "{}", vector.name);
    }
}

#[test]
fn every_vector_is_renumbered_inside_another_message() {
    // The rectangle takes object numbers and a type number, so each of the vector's own must move.
    for vector in all_orleans_vectors() {
        let value: Value = from_slice(&vector.bytes).unwrap();
        let (_, moved): (Shape, Value) = reread(&(Shape::Rounded(Rounded::default()), value));
        assert_eq!(to_hex(&to_vec(&moved).unwrap()), to_hex(&vector.bytes), "{}", vector.name);
    }
}

#[test]
fn the_untyped_vectors_show_their_types() {
    for vector in orleans_vectors("untyped") {
        from_slice::<Value>(&vector.bytes).unwrap().tree().unwrap_or_else(|error| panic!("{}: {error}", vector.name));
    }
    let tree = from_slice::<Value>(&vector("boxed values").bytes).unwrap().tree().unwrap();
    let item = |index: usize| (tree.children[index + 1].type_name.as_deref(), &tree.children[index + 1].content);
    assert_eq!(item(0), (None, &Content::Null));
    assert_eq!(item(6), (Some("int"), &Content::Signed(-3)));
    assert_eq!(item(17), (Some("string"), &Content::Text("s".into())));
    assert_eq!(item(29), (Some("Fixtures.Point,Fixtures"), &Content::Record));
}

#[test]
fn a_list_of_objects_is_read_and_written_back() {
    let (format, bytes) = (Orleans::default(), vector("boxed values").bytes);
    let items: Vec<Value> = from_slice(&bytes).unwrap();
    writes(&items, &to_hex(&bytes));
    assert!(items[0].is_null());
    assert_eq!(format.from_value::<i32>(&items[6]).unwrap(), -3);
    assert_eq!(format.from_value::<Vec<String>>(&items[20]).unwrap(), ["t"]);
    assert_eq!(items[6], format.to_value(&-3).unwrap());
    assert_ne!(items[6], format.to_value(&-3_i64).unwrap());
}

#[test]
fn a_dictionary_of_objects_is_read_edited_and_written_back() {
    let format = Orleans::default();
    let mut bag: BTreeMap<String, Value> = from_slice(&vector("property bag").bytes).unwrap();
    // The list's one item is a reference to this key.
    assert_eq!(format.from_value::<i32>(&bag.remove("n").unwrap()).unwrap(), 1);
    bag.insert("a".into(), format.to_value(&rect(3)).unwrap());

    let bag: BTreeMap<String, Value> = reread(&bag);
    assert_eq!(format.from_value::<Shape>(&bag["a"]).unwrap(), Shape::Rectangle(rect(3)));
    assert_eq!(format.from_value::<Vec<String>>(&bag["list"]).unwrap(), ["n"]);
    assert_eq!(format.from_value::<Circle>(&bag["shape"]).unwrap().radius, 0.0);
    assert!(bag["none"].is_null());
}

#[test]
fn values_share_objects_with_each_other_and_with_pointers() {
    let bytes = "20 41 03 61 C1 05 C1 05 E0";
    let (first, second, third): (Value, Rc<str>, Value) = decode(bytes).unwrap();
    writes(&(&first, &second, &third), bytes);
    writes(&(&third, &first), "20 41 03 61 C1 05 E0");
    writes(&third, "40 03 61");
    writes(&decode::<(Rc<Value>, Value, Rc<Value>)>(bytes).unwrap(), bytes);
}

#[test]
fn values_are_keys() {
    // Clippy also checks here that they do not look mutable to a user's lints.
    let keys: std::collections::HashSet<Value> = decode("20 00 05 49 05 03 61 08 03 05 E0").unwrap();
    assert!(keys.len() == 2 && keys.contains(&Orleans::default().to_value("a").unwrap()));
}

#[test]
fn preserved_values_and_registries_cross_threads_and_panics() {
    fn share<T: Default + Send + Sync + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug>() -> String
    {
        std::panic::catch_unwind(|| format!("{:?}", T::default())).unwrap()
    }
    assert_eq!(share::<polywire::UnknownFields>(), "UnknownFields []");
    assert!(share::<Value>().contains("Null"));
    assert!(share::<Orleans>().contains("Registry {}"));
    assert!(share::<polywire::format::Packed>().contains("Registry {}"));
}
