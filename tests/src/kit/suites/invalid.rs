//! Well-formed data that a type must refuse, values that cannot be written, and what errors say.

use std::{
    cell::RefCell,
    collections::{BTreeMap, BTreeSet},
    net::{IpAddr, Ipv4Addr, Ipv6Addr},
    num::{NonZeroU8, NonZeroU32},
};

use polywire::{
    ErrorKind::{InvalidValue, MissingField},
    Format, Result,
};

use crate::kit::{
    Run,
    run::{keep, reread_text, text},
    sample::{check_outputs, erase},
    samples::types::{Colour, Even, Unit},
};

crate::polywire_types! {
    struct Order { #[field(0)] items: Vec<Item> }
    struct Item { #[field(0)] name: String }
    struct Busy { #[field(0)] text: String, #[field(1)] cell: RefCell<u32> }
    struct S { #[field(0)] kind: Colour, #[field(1)] id: NonZeroU32 }
}

/// Overwrites the last place where the message holds `from`, and returns its offset.
fn patch(bytes: &mut [u8], from: &[u8], to: &[u8]) -> usize {
    let at = bytes.windows(from.len()).rposition(|window| window == from).expect("the text is in the message");
    bytes[at..at + to.len()].copy_from_slice(to);
    at
}

/// Runs the suite.
pub fn run<F: Format>(run: &mut Run<F>) {
    run.refuses::<NonZeroU8>("zero_as_non_zero", 0_u8, InvalidValue);
    run.refuses::<BTreeSet<u32>>("repeated_set_item", vec![1_u32, 1], InvalidValue);
    run.refuses::<Ipv4Addr>("address_of_other_version", IpAddr::V6(Ipv6Addr::LOCALHOST), InvalidValue);
    run.fails_saying("validate", InvalidValue, "3 is odd", &|format| reread_text::<Even>(format, &3_u32));
    run.fails_saying("no_empty_value", MissingField, "S.kind", &|format| reread_text::<S>(format, &Unit));
    run.fails("repeated_map_key", InvalidValue, &|format| {
        let mut bytes = format.encode(&BTreeMap::from([("key a".to_owned(), 1_u32), ("key b".to_owned(), 2)]))?;
        patch(&mut bytes, b"key b", b"key a");
        Ok(text(&format.decode::<BTreeMap<String, u32>>(&bytes)?))
    });
    run.fails_saying("utf8_with_path", InvalidValue, "Order.items[2].name at byte ", &|format| {
        let items = ["one", "two", "thrée"].map(|name| Item { name: name.to_owned() }).into();
        let mut bytes = format.encode(&Order { items })?;
        let at = patch(&mut bytes, "é".as_bytes(), b"\xFF");
        let order = format.decode::<Order>(&bytes).inspect_err(|error| assert_eq!(error.offset(), Some(at), "{error}"));
        Ok(text(&order?))
    });
    run.fails_saying("failure_in_mid_message", InvalidValue, "Busy.cell", &|format| -> Result<String> {
        let cell = RefCell::new(1);
        std::mem::forget(cell.borrow_mut());
        check_outputs(&*erase(Busy { text: "x".repeat(300), cell }), format).map(|bytes| text(&bytes))
    });
    run.holds("json", &|format| {
        let error = format.decode::<Order>(keep(br#"{"items": [{"name": "one"}]}"#.to_vec())).expect_err("no message");
        assert!(error.to_string().contains("looks like JSON"), "{error}");
        Ok(())
    });
}
