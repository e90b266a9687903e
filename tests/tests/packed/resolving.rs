//! What a reader makes of another schema, beyond the rules that all formats share.

use std::{rc::Rc, sync::Arc};

use polywire::{ErrorKind, Polywire, Value};

use crate::wire::{decode, encode, refusal};

#[test]
fn a_change_of_signedness_or_kind_is_a_mismatch() {
    assert_eq!(refusal::<i32>(&encode(&1_u32)), ErrorKind::TypeMismatch);
    assert_eq!(refusal::<u64>(&encode(&1_i8)), ErrorKind::TypeMismatch);
    assert_eq!(refusal::<f32>(&encode(&1_u32)), ErrorKind::TypeMismatch);
    assert_eq!(refusal::<u8>(&encode(&true)), ErrorKind::TypeMismatch);
    assert_eq!(refusal::<String>(&encode(&vec![b'a'])), ErrorKind::TypeMismatch);
    assert_eq!(refusal::<Vec<i8>>(&encode(&vec![1_u8])), ErrorKind::TypeMismatch);
}

#[test]
fn an_error_names_the_place() {
    #[derive(Polywire)]
    struct Wide(Vec<u32>);
    #[derive(Polywire, Debug)]
    struct Narrow(Vec<u8>);

    let bytes = encode(&Wide(vec![1, 256]));
    let error = decode::<Narrow>(&bytes).unwrap_err();
    assert_eq!(error.to_string(), format!("Narrow.0[1] at byte {}: 256 does not fit u8", bytes.len() - 4));
}

#[test]
fn a_reference_is_read_as_any_other_pointer_or_none() {
    let shared = Rc::new(vec![1_u8, 2]);
    let bytes = encode(&(shared.clone(), shared.clone(), shared.clone(), shared));
    let (plain, first, second, bytes) = decode::<(Vec<u16>, Arc<[u32]>, Option<Arc<[u32]>>, &[u8])>(&bytes).unwrap();
    assert_eq!((plain, &*first, bytes), (vec![1, 2], &[1, 2][..], &[1, 2][..]));
    assert!(Arc::ptr_eq(&first, &second.unwrap()));
}

#[test]
fn one_object_is_read_into_rc_and_arc_under_an_equal_fingerprint() {
    let shared = Rc::new(String::from("a"));
    let (local, atomic): (Rc<str>, Arc<str>) = decode(&encode(&(shared.clone(), shared))).unwrap();
    assert_eq!((&*local, &*atomic), ("a", "a"));
}

#[test]
fn any_message_survives_as_a_value() {
    #[derive(Polywire)]
    struct Rich(#[field(intern)] Vec<String>, Vec<Rc<(u8, Rc<str>)>>, Vec<polywire::Typed<u8>>);

    let inner: Rc<str> = "inner".into();
    let outer = Rc::new((1, inner.clone()));
    let rich = Rich(vec!["a".into(); 3], vec![outer.clone(), Rc::new((2, inner)), outer], vec![polywire::Typed(1); 2]);
    for bytes in [encode(&rich), encode(&None::<u8>), encode(&()), encode(&polywire::Typed(5)), encode(&Value::NULL)] {
        assert_eq!(encode(&decode::<Value>(&bytes).unwrap()), bytes);
    }
}
