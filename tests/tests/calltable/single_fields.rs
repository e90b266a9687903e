//! Looking into an envelope without its type.

use polywire::{
    ErrorKind::*,
    Format, Polywire,
    format::Calltable,
    inspect::{Content, Key},
};

use crate::tabled::{Slot, encode};

#[derive(Polywire)]
struct Outer(&'static str, Slot<u32>, u64, [u8; 3]);

fn message() -> Vec<u8> {
    encode(&Outer("hi", Slot(7), 0, [1, 2, 3]))
}

#[test]
fn one_field_is_read_whatever_the_others_hold() {
    let (format, mut bytes) = (Calltable::default(), message());
    bytes[36] = 0xFF;
    assert_eq!(format.decode_field::<u64>(&bytes, &[2, 1]).unwrap(), Some(7));
    assert_eq!(format.decode_field::<u8>(&bytes, &[2, 0]).unwrap(), None);
    assert_eq!(format.decode_field::<u8>(&bytes, &[9, 1]).unwrap(), None);
    assert_eq!(format.decode_field::<&str>(&bytes, &[1]).unwrap_err().to_string(), ".1 at byte 36: invalid UTF-8");
    assert_eq!(format.decode_field::<u8>(&bytes, &[4, 0]).unwrap_err().kind(), TypeMismatch);
    assert_eq!(format.decode_field::<u64>(&bytes[..bytes.len() - 1], &[3]).unwrap_err().kind(), UnexpectedEnd);
    bytes.push(0);
    assert_eq!(format.decode_field::<u64>(&bytes, &[3]).unwrap_err().kind(), TrailingBytes);
}

#[test]
fn inspection_shows_nested_tables() {
    let inspection = Calltable::default().inspect(&message());
    assert!(inspection.error.is_none());
    let root = inspection.root.unwrap();
    let fields: Vec<_> = root.children.iter().map(|node| (node.offset, node.key, node.content.clone())).collect();
    assert_eq!(
        fields,
        [
            (32, Key::Field(1), Content::Text("hi".into())),
            (38, Key::Field(2), Content::Record),
            (56, Key::Field(3), Content::Fixed64(0)),
            (64, Key::Field(4), Content::Bytes(vec![1, 2, 3])),
        ]
    );
    assert_eq!(root.children[1].children[0].content, Content::Fixed32(7));
}

#[test]
fn inspection_keeps_what_comes_before_a_fault() {
    let inspection = Calltable::default().inspect(&message()[..60]);
    assert_eq!(inspection.root.unwrap().children.len(), 2);
    assert_eq!(inspection.error.unwrap().kind(), UnexpectedEnd);
}
