//! What an error says, and the output methods on literal bytes.

use std::{
    collections::{BTreeMap, HashMap},
    rc::Rc,
};

use polywire::{Error, ErrorKind::*, Format, Typed, format::Orleans};
use polywire_tests::{
    hex,
    literal::{decode, refuses},
    to_hex,
};

polywire_tests::polywire_types! {
    struct Order { #[field(0)] items: Vec<Item>, #[field(1)] status: Option<Status>, #[field(2)] stock: BTreeMap<u8, u8> }
    struct Item { #[field(0)] name: String }
    enum Status { #[schema(1)] Shipped { #[field(1)] parcels: u8 }, #[schema(other)] Other }
    #[schema(7)] struct Reserved;
}

#[track_caller]
fn says(bytes: &str, expected: &str) {
    assert_eq!(decode::<Order>(bytes).unwrap_err().to_string(), expected);
}

#[test]
fn an_error_is_one_pointer_wide_and_crosses_threads() {
    assert_eq!([size_of::<Error>(), size_of::<polywire::Result<()>>()], [size_of::<usize>(); 2]);
    let boxed: Box<dyn std::error::Error + Send + Sync> = Error::new(InvalidValue, "too cold").into();
    assert_eq!(boxed.to_string(), "too cold");
}

#[test]
fn an_error_gives_kind_path_and_offset() {
    let error =
        refuses::<Order>("20 20 00 07 21 E0 20 E0 20 40 05 68 FF E0 E0 E0", InvalidValue, "Order.items[2].name");
    assert_eq!((error.offset(), error.message()), (Some(12), "invalid UTF-8"));
    assert_eq!(error.to_string(), "Order.items[2].name at byte 12: invalid UTF-8");
    assert_eq!(format!("{error:?}"), format!("InvalidValue: {error}"));
}

#[test]
fn the_path_leads_through_variants_options_and_maps() {
    says("20 21 00 05 E8 01 B2 04 E0 E0", "Order.status.Shipped.parcels at byte 5: 300 does not fit u8");
    says("20 22 01 03 01 03 00 B2 04 E0 E0", "Order.stock[0] at byte 6: 300 does not fit u8");
    says("20 00 03 E0", "Order.items at byte 1: expected a collection, found a varint");
    says("20 20 00 03 21 40 05 68", "Order.items[0].name at byte 8: the input ends inside a value");
    says("20 E8 E0", "Order at byte 1: the data has more sections than the type");
}

#[test]
fn an_error_in_writing_has_a_path_and_no_offset() {
    let error = polywire::to_vec(&Order { items: Vec::new(), status: Some(Status::Other), stock: BTreeMap::new() })
        .unwrap_err();
    assert_eq!((error.kind(), error.path(), error.offset()), (UnknownVariant, "Order.status", None));
}

#[test]
fn the_ids_of_builtin_types_are_not_written() {
    let error = polywire::to_vec(&Typed(Reserved)).unwrap_err();
    assert!(error.kind() == Unsupported && error.message().contains("Orleans"), "{error}");
}

#[test]
fn a_byte_too_many() {
    assert_eq!(refuses::<i32>("00 15 2A", TrailingBytes, "i32").offset(), Some(2));
    assert_eq!(Orleans::default().decode_prefix::<i32>(&hex("00 15 2A")).unwrap(), (5, &[0x2A][..]));
}

#[test]
fn a_slice_must_be_as_long_as_the_message() {
    let (format, shared) = (Orleans::default(), vec![Rc::<str>::from("hi"); 2]);
    let mut slice = [0; 10];
    assert_eq!(format.encoded_len(&shared).unwrap(), 10);
    assert_eq!(format.encode_to_slice(&shared, &mut slice[..9]).unwrap_err().kind(), BufferFull);
    assert_eq!(format.encode_to_slice(&shared, &mut slice).unwrap(), 10);
    assert_eq!(to_hex(&slice), "20 00 05 41 05 68 69 C0 07 E0");
}

#[test]
fn a_sorted_map_goes_by_the_value_of_its_keys() {
    let bytes = Orleans::default().with_sorted_maps(true).encode(&HashMap::from([(1, true), (-2, false), (0, true)]));
    assert_eq!(to_hex(&bytes.unwrap()), "20 01 07 01 07 00 01 00 01 00 03 00 05 00 03 E0");
}
