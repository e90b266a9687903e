//! `Bytes` fields, which share the input's buffer.

use bytes::{Bytes, BytesMut};
use polywire::{ErrorKind::*, Format, Limits, Polywire, format::*};
use polywire_tests::{count_allocations, hex};

use crate::{assert_bytes, read};

#[test]
fn bytes_are_a_byte_array() {
    assert_bytes(&Bytes::from_static(&[1, 2]), "40 05 01 02");
    assert_bytes(&BytesMut::from(&[1, 2][..]), "40 05 01 02");
    assert_eq!(read("c0 01"), Ok(Bytes::new()));
}

#[test]
fn a_field_and_a_reference_to_it_share_the_input_without_allocating_the_payload() {
    let payload = vec![7; 10_000];
    let input = Bytes::from([hex("20 41 429c"), payload.clone(), hex("c1 05 e0")].concat());
    let (decoded, allocations) = count_allocations(|| Orleans::default().decode_bytes::<(Bytes, Bytes)>(&input));
    let (first, second) = decoded.unwrap();
    assert_eq!((first.as_ptr(), second.as_ptr()), (input[4..].as_ptr(), input[4..].as_ptr()));
    assert!(allocations.peak < 5_000, "{allocations:?}");

    drop(input);
    assert_eq!((first, second), (payload.clone().into(), payload.into()));
}

#[test]
fn a_list_of_bytes_is_gathered() {
    let input = Bytes::from(hex("20 00 05 01 03 00 05 e0"));
    assert_eq!(Orleans::default().decode_bytes::<Bytes>(&input).unwrap(), [1, 2][..]);
}

#[test]
fn only_a_copy_counts_against_the_memory_limit() {
    let format = Orleans::default().with_limits(Limits::default().with_memory(1).with_memory_per_input_byte(0));
    let input = Bytes::from(hex("40 05 01 02"));
    assert_eq!(format.decode_bytes::<Bytes>(&input).unwrap(), [1, 2][..]);
    assert_eq!(format.decode::<Bytes>(&input).unwrap_err().kind(), LimitExceeded);
}

fn shares_in(format: impl Format) {
    #[derive(Polywire, Debug, PartialEq)]
    struct Packet<'a> {
        #[field(0)]
        topic: &'a str,
        #[field(1)]
        parts: Vec<Bytes>,
    }

    let packet = Packet { topic: "news", parts: vec![Bytes::from_static(b"first"), Bytes::from_static(b"second")] };
    let input = Bytes::from(format.encode(&packet).unwrap());
    let inside = |part: &Bytes| input.as_ptr_range().contains(&part.as_ptr());

    let shared: Packet = format.decode_bytes(&input).unwrap();
    assert!(shared == packet && shared.parts.iter().all(inside), "{shared:?}");
    let copied: Packet = format.decode(&input).unwrap();
    assert!(copied == packet && !copied.parts.iter().any(inside), "{copied:?}");
    drop(shared);
    assert!(input.is_unique(), "the format has kept the input");
}

#[test]
fn every_format_shares_the_input() {
    shares_in(Orleans::default());
    shares_in(Packed::default());
    #[cfg(feature = "calltable")]
    shares_in(Calltable::default());
    #[cfg(feature = "binary-records")]
    shares_in(BinaryRecords::default());
    #[cfg(feature = "acbinary")]
    shares_in(AcBinary::default());
    #[cfg(feature = "hyperion")]
    shares_in(Hyperion::default());
}
