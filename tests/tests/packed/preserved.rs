//! Unknown fields whose references cross into the known part.

use std::{cell::RefCell, rc::Rc};

use polywire::{ErrorKind, Format, Polywire, UnknownFields, format::Packed};

use crate::wire::{decode, encode};

type Counter = Rc<RefCell<u32>>;

#[derive(Polywire)]
struct New {
    #[field(0)]
    before: Counter,
    #[field(1)]
    known: Option<Counter>,
    #[field(2)]
    after: Counter,
}

#[derive(Polywire)]
struct Old {
    #[field(1)]
    known: Option<Counter>,
    #[field(unknown)]
    rest: UnknownFields,
}

fn old() -> Old {
    let counter = Rc::new(RefCell::new(1));
    decode(&encode(&New { before: counter.clone(), known: Some(counter.clone()), after: counter })).unwrap()
}

#[test]
fn an_edit_through_the_known_field_reaches_the_unknown_ones() {
    let mut old = old();
    for round in 2..5 {
        *old.known.as_ref().unwrap().borrow_mut() = round;
        let bytes = encode(&old);
        let new: New = decode(&bytes).unwrap();
        assert_eq!((bytes[0], *new.before.borrow()), (0x11, round));
        assert!(Rc::ptr_eq(&new.before, &new.after) && Rc::ptr_eq(&new.before, &new.known.unwrap()));
        old = decode(&bytes).unwrap();
    }
}

#[test]
fn an_object_that_only_unknown_fields_still_refer_to_goes_into_the_trailer() {
    let mut old = old();
    old.known = None;
    for _ in 0..2 {
        let bytes = encode(&old);
        assert_eq!((bytes[0], &bytes[bytes.len() - 10..]), (0x13, &[1, 1, 0, 1, 3, 1, 0, 0, 0, 0][..]));
        assert_eq!(Packed::default().encoded_len(&old).unwrap(), bytes.len());
        assert!(Packed::default().inspect(&bytes).error.is_none());
        let new: New = decode(&bytes).unwrap();
        assert!(new.known.is_none() && Rc::ptr_eq(&new.before, &new.after) && *new.after.borrow() == 1);
        old = decode(&bytes).unwrap();
    }
}

#[derive(Polywire)]
struct Keeper {
    #[field(1)]
    known: u8,
    #[field(unknown)]
    rest: UnknownFields,
}

#[test]
fn a_slot_cannot_hold_a_second_value_under_one_id() {
    let empty = encode(&Keeper { known: 9, rest: UnknownFields::new() });
    // Two entries, each a null open value, and then the field.
    let with = |ids: [u8; 2]| [&empty[..empty.len() - 2], &[2, ids[0], 0, ids[1], 0, 9]].concat();
    assert_eq!(decode::<Keeper>(&with([0, 2])).map(|value| (value.known, value.rest.len())).unwrap(), (9, 2));
    for ids in [[0, 1], [2, 2], [2, 0]] {
        let bytes = with(ids);
        for error in [decode::<Keeper>(&bytes).map(drop).unwrap_err(), decode::<(u16,)>(&bytes).unwrap_err()] {
            assert_eq!((error.kind(), error.offset()), (ErrorKind::Malformed, Some(bytes.len() - 3)), "{ids:?}");
        }
    }
}
