//! Faults that the checks have found, each cut down and with its right result.

use polywire::{Format, Value, format::*};

#[test]
fn a_kept_type_name_that_is_no_text_goes_back_as_it_came() {
    let (utf8, utf16) = (0x85, 0x89);
    for encoding in [utf8, utf16] {
        let bytes = [0xE0, 0x18, 0, encoding, 1, 0xFF, 1, 0xE0, 0x1C, 0, 0, 0];
        let value: Value = Hyperion::default().decode(&bytes).unwrap();
        assert_eq!(Hyperion::default().encode(&value).unwrap(), bytes);
    }
}
