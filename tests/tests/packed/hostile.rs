//! Damaged and hostile schemas and bodies.

use std::{cell::RefCell, rc::Rc};

use polywire::{ErrorKind::*, Format, Limits, Polywire, Schema, Value, format::Packed, inspect::Node};
use polywire_tests::{count_allocations, hex};

use crate::wire::{decode, encode, from_hex, message, refusal, varint};

#[derive(Polywire, Debug)]
struct Nothing;

#[derive(Polywire, Debug)]
struct Chain(Option<Box<Chain>>);

/// A record whose one field begins a tower of `levels` records, each with `width` fields.
fn tower(levels: u64, width: u8, bottom: &str) -> Vec<u8> {
    let mut schema = Vec::new();
    for level in 0..levels {
        schema.extend([0x26, 1, width << 1]);
        for id in 0..width {
            schema.push(id);
            varint(&mut schema, level + 1);
        }
    }
    [schema, hex(bottom)].concat()
}

#[test]
fn a_damaged_schema_is_malformed() {
    for schema in [
        "",
        "17",
        "22 02 01 01",
        "01 01",
        "26 01 04 01 01 01 01 01",
        "26 FF FF FF FF 0F",
        "27 FE FF FF FF FF 0F",
        "28 02 FF 7F",
    ] {
        assert_eq!(refusal::<Nothing>(&from_hex(schema, "")), Malformed, "{schema}");
    }
    let mut wrong_fingerprint = encode(&1_u8);
    wrong_fingerprint[1] ^= 1;
    assert_eq!(refusal::<u16>(&wrong_fingerprint), Malformed);
    assert_eq!(refusal::<u8>(&[0x20; 10]), Malformed);
}

#[test]
fn a_fingerprint_does_not_vouch_for_the_schema_beside_it() {
    let mut bytes = encode(&1_u8);
    assert_eq!(decode::<u16>(&bytes).unwrap(), 1);
    bytes[10] = 0x06;
    assert_eq!(
        (refusal::<u8>(&bytes), refusal::<u16>(&bytes), refusal::<i16>(&bytes)),
        (Malformed, Malformed, Malformed)
    );
}

#[test]
fn a_cyclic_or_deep_schema_meets_a_limit() {
    let own_field = from_hex("26 01 02 01 00", "");
    assert_eq!(
        [refusal::<Nothing>(&own_field), refusal::<Chain>(&own_field), refusal::<Value>(&own_field)],
        [LimitExceeded; 3]
    );
    assert_eq!(refusal::<u8>(&message(&hex("22 00"), &[1; 100_000])), LimitExceeded);
    let mut pointers = Vec::new();
    (0..100_000).for_each(|id| varint(&mut pointers, 2 * id));
    assert_eq!(refusal::<Value>(&message(&hex("29 00"), &pointers)), LimitExceeded);
    assert_eq!(refusal::<Value>(&message(&[0x2A], &hex("01 00 01 2A").repeat(100_000))), LimitExceeded);
    assert_eq!(refusal::<Nothing>(&message(&tower(100_000, 1, "21"), &[0])), LimitExceeded);
    assert_eq!(refusal::<Chain>(&message(&hex("26 01 02 01 01 22 00"), &[1; 100_000])), LimitExceeded);
}

#[test]
fn endless_work_on_no_input_meets_a_limit() {
    let format = Packed::default().with_limits(polywire::Limits::default().with_memory(1 << 20));
    // 2^200 empty values; a list of 2^62 of them; an array as long.
    let lies = [
        message(&tower(200, 2, "20"), &[]),
        from_hex("23 01 20", "80 80 80 80 80 80 80 80 40"),
        from_hex("24 80 80 80 80 80 80 80 80 40 01 20", ""),
    ];
    for bytes in &lies {
        assert_eq!(format.inspect(bytes).error.unwrap().kind(), LimitExceeded);
    }
    assert_eq!(format.decode::<Nothing>(&lies[0]).unwrap_err().kind(), LimitExceeded);
    assert_eq!([refusal::<Vec<()>>(&lies[1]), refusal::<Vec<()>>(&lies[2])], [LimitExceeded; 2]);
}

#[test]
fn a_lie_about_size_allocates_little() {
    let lies =
        [("23 01 04", "FF FF FF FF 0F"), ("23 01 21", "FF FF 3F"), ("24 FF FF FF FF FF FF FF FF FF 01 01 04", "")];
    for (schema, body) in lies {
        let bytes = from_hex(schema, body);
        let (kinds, used) = count_allocations(|| {
            [
                decode::<Vec<u64>>(&bytes).is_err(),
                decode::<Vec<String>>(&bytes).is_err(),
                decode::<Value>(&bytes).is_err(),
            ]
        });
        assert!(kinds == [true; 3] && used.peak < 1 << 20, "{schema}: {used:?}");
    }
}

#[test]
fn a_huge_schema_is_charged_for() {
    let format = Packed::default().with_limits(polywire::Limits::default().with_memory(0));
    assert_eq!(format.decode::<Nothing>(&message(&tower(50_000, 1, "20"), &[])).unwrap_err().kind(), LimitExceeded);
}

#[test]
fn a_corrupt_body_under_the_right_fingerprint_is_refused() {
    assert_eq!(refusal::<bool>(&from_hex("00", "02")), InvalidValue);
    assert_eq!(refusal::<char>(&from_hex("0F", "00 D8 00 00")), InvalidValue);
    assert_eq!(refusal::<String>(&from_hex("21", "02 FF")), InvalidValue);
    assert_eq!(refusal::<String>(&from_hex("21", "01")), Malformed);
    assert_eq!(refusal::<String>(&from_hex("21", "7F")), Malformed);
    assert_eq!(refusal::<Option<u8>>(&from_hex("22 01 01", "02 00")), Malformed);
    assert_eq!(refusal::<Result<u8, u8>>(&from_hex("27 04 00 01 02 02 01 01 01 02 01 01 01", "02 00")), Malformed);
    assert_eq!(refusal::<Rc<u8>>(&from_hex("29 01 01", "01")), Malformed);
    assert_eq!(refusal::<Value>(&from_hex("23 01 29 02 01", "02 00 07 00 07")), Malformed);
}

#[test]
fn a_cycle_into_an_owning_type_is_refused() {
    #[derive(Polywire)]
    struct Ring(Option<Rc<RefCell<Ring>>>);

    let ring = Rc::new(RefCell::new(Ring(None)));
    ring.borrow_mut().0 = Some(ring.clone());
    assert_eq!(refusal::<Chain>(&encode(&ring)), Cycle);
    ring.borrow_mut().0 = None;
}

#[test]
fn repeated_strings_cannot_expand_without_bound() {
    let mut body = Vec::new();
    varint(&mut body, 10_001);
    let first = body.len();
    varint(&mut body, 100_000 << 1);
    body.extend([b'a'; 100_000]);
    for _ in 0..10_000 {
        let distance = (body.len() - first) as u64;
        varint(&mut body, distance << 1 | 1);
    }
    assert_eq!(refusal::<Vec<String>>(&message(&hex("23 01 21"), &body)), LimitExceeded);
}

#[test]
fn an_inspection_pays_for_its_schema_and_its_tree_from_one_limit() {
    // A record of bytes, with a long schema.
    const FIELDS: u64 = 6000;
    let mut schema = vec![0x26, 1];
    varint(&mut schema, FIELDS << 1);
    for id in 0..FIELDS {
        varint(&mut schema, id);
        schema.push(1);
    }
    schema.extend(Schema::of::<u8>().to_packed());
    let bytes = message(&schema, &[0; FIELDS as usize]);
    let within =
        |memory| Packed::default().with_limits(Limits::default().with_memory(memory).with_memory_per_input_byte(0));

    let for_schema =
        (1..).map(|step| step << 16).find(|&memory| within(memory).decode::<(u8,)>(&bytes).is_ok()).unwrap();
    let for_tree = FIELDS as usize * size_of::<Node>();
    assert!(within(for_schema + 2 * for_tree).inspect(&bytes).error.is_none());
    let refusal = within(for_schema.max(for_tree) + for_tree / 2).inspect(&bytes).error;
    assert_eq!(refusal.map(|error| error.kind()), Some(LimitExceeded));
}
