//! Faults that the checks have found, each cut down and with its right result.

use polywire::{
    ErrorKind, Format, Value,
    format::*,
    stream::{Reader, Scope, Writer},
};

#[test]
fn a_kept_type_name_that_is_no_text_goes_back_as_it_came() {
    let (utf8, utf16) = (0x85, 0x89);
    for encoding in [utf8, utf16] {
        let bytes = [0xE0, 0x18, 0, encoding, 1, 0xFF, 1, 0xE0, 0x1C, 0, 0, 0];
        let value: Value = Hyperion::default().decode(&bytes).unwrap();
        assert_eq!(Hyperion::default().encode(&value).unwrap(), bytes);
    }
}

#[test]
fn a_scope_lays_a_fault_of_the_schema_at_the_fingerprint() {
    // With no window each message begins a scope, and the second counts on the schema in the first.
    let scope = Scope::new(Packed::default(), 0);
    let mut writer = Writer::new(Vec::new(), scope.clone());
    writer.write(&()).unwrap();
    let second = writer.get_ref().len();
    writer.write(&()).unwrap();

    let error = Reader::new(&writer.get_ref()[second..], scope).read::<u8>().unwrap_err();
    assert_eq!((error.kind(), error.offset()), (ErrorKind::UnknownSchema, Some(11)));
}
