//! serde_json's `Value`, `Number` and `Map` as plain fields.

use polywire::{ErrorKind, Format, Polywire, format::Calltable, from_slice, to_vec};
use polywire_tests::hex;
use serde_json::{Map, Number, Value, json};

use crate::in_each_format;

/// Some of a `Number`'s variants, with any content.
#[derive(Polywire)]
#[schema(positional)]
enum Forged {
    #[schema(2)]
    Float(f64),
    #[schema(3)]
    Digits(String),
}

fn has_arbitrary_precision() -> bool {
    "1e999".parse::<Number>().is_ok()
}

fn nested(levels: usize) -> Value {
    (0..levels).fold(json!(1), |inner, level| {
        if level & 1 == 0 {
            Value::Array(vec![inner])
        } else {
            Value::Object([("a".to_owned(), inner)].into_iter().collect())
        }
    })
}

fn keeps_documents<F: Format>() {
    let format = F::default();
    let mut document: Value = serde_json::from_str(
        r#"{"z": [0, -0, -0.0, 1.0, 1.50, 1E3, 0.1, 5e-324, 1.7976931348623157e308, 18446744073709551615, -9223372036854775808,
            18446744073709551616, 0.12345678901234567890123], "a": {"": null, "\u0000é": [true, false, "", [], {}]}}"#,
    )
    .unwrap();
    // serde_json itself would take this key for one of its own.
    document["a"]["$serde_json::private::Number"] = "1".into();
    for value in [document, Value::Null, nested(127)] {
        let read: Value = format.decode(&format.encode(&value).unwrap()).unwrap();
        // The text also shows the order of keys and the sign of a zero.
        assert_eq!(read.to_string(), value.to_string());
        assert_eq!(read, value);
    }
    assert_eq!(format.encode(&nested(129)).unwrap_err().kind(), ErrorKind::LimitExceeded);

    let deep = format.clone().with_limits(polywire::Limits::default().with_depth(300)).encode(&nested(140)).unwrap();
    assert_eq!(format.decode::<Value>(&deep).unwrap_err().kind(), ErrorKind::LimitExceeded);

    let (map, number) = (Map::from_iter([("k".to_owned(), json!(-1))]), Number::from(u64::MAX));
    assert_eq!(format.decode::<Map<_, _>>(&format.encode(&map).unwrap()).unwrap(), map);
    assert_eq!(format.decode::<Number>(&format.encode(&number).unwrap()).unwrap(), number);
    assert_eq!(format.decode::<Value>(&format.encode(&number).unwrap()).unwrap(), json!(u64::MAX));
}

#[test]
fn documents_are_exact_in_every_format() {
    in_each_format!(keeps_documents);
}

#[test]
fn each_kind_has_its_id() {
    let bytes = Calltable::default().encode(&json!([1, -1, 0.5, null, true, "a", {"k": null}])).unwrap();
    let items = "00 0100000000000000  01 FFFFFFFFFFFFFFFF  02 000000000000E03F  04  05 01  06 01000000 61";
    assert_eq!(bytes, hex(&format!("07 07000000 {items} 08 01000000 01000000 6B 04")));
}

#[test]
fn digits_are_read_exactly_or_refused() {
    let read = |text: &str| from_slice::<Number>(&to_vec(&Forged::Digits(text.into())).unwrap());
    for (text, value) in [("1.50", 1.5), ("1E+3", 1000.0), ("-0", 0.0), ("100e-2", 1.0), ("0.00e7", 0.0)] {
        assert_eq!(read(text).unwrap().as_f64(), Some(value));
    }
    for text in ["18446744073709551617", "0.12345678901234567890123", "1e+999", "1e-999", "1e+99999999999999999999"] {
        let expected = if has_arbitrary_precision() { Ok(text.to_owned()) } else { Err(ErrorKind::Overflow) };
        assert_eq!(read(text).map(|number| number.to_string()).map_err(|error| error.kind()), expected);
    }
    for text in ["", "-", "1.", ".5", "01", "1e", "1 ", "NaN", "+1", "1e+-1"] {
        assert_eq!(read(text).unwrap_err().kind(), ErrorKind::InvalidValue, "{text}");
    }
    let nan = to_vec(&Forged::Float(f64::NAN)).unwrap();
    assert_eq!(from_slice::<Value>(&nan).unwrap_err().message(), "JSON has no NaN");
}
