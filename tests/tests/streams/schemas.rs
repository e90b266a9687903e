//! Packed sends each schema once.

use polywire::{
    ErrorKind,
    format::Packed,
    stream::{Reader, Writer},
};

use crate::frames_of;

#[test]
fn each_schema_crosses_with_its_first_message() {
    let mut writer = Writer::new(Vec::new(), Packed::default());
    for _ in 0..2 {
        writer.write(&1_u8).unwrap();
        writer.write(&2_u16).unwrap();
    }
    let bytes = writer.into_inner();
    assert_eq!((bytes.len(), [bytes[10], bytes[32], bytes[55], bytes[75]]), (86, [0x11, 0x11, 0x10, 0x10]));
    let mut reader = Reader::new(&bytes[..], Packed::default());
    assert_eq!(std::iter::from_fn(|| reader.read::<u64>().unwrap()).collect::<Vec<_>>(), [1, 2, 1, 2]);
}

#[test]
fn a_schema_is_remembered_even_if_its_message_fails() {
    let bytes = frames_of(Packed::default(), [300_u16, 3]).concat();
    let mut reader = Reader::new(&bytes[..], Packed::default());
    assert_eq!(reader.read::<u8>().unwrap_err().to_string(), "u8 at byte 21: 300 does not fit u8");
    assert_eq!(reader.read::<u8>().unwrap(), Some(3));
}

#[test]
fn a_stream_that_lacks_its_start_says_so() {
    let bytes = frames_of(Packed::default(), [1_u16, 2]).remove(1);
    assert_eq!(Reader::new(&bytes[..], Packed::default()).read::<u32>().unwrap_err().kind(), ErrorKind::UnknownSchema);
}
