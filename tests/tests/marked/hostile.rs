//! Damaged and oversized input, and what plain data may allocate.

use std::{collections::BTreeMap, rc::Rc, time::Duration};

use fastrand::Rng;
use polywire::{ErrorKind::*, Format, Limits, UnknownFields, Value};
use polywire_tests::{count_allocations, polywire_types, to_hex};

use super::{decode, encode};
use crate::{Marked, nested};

polywire_types! {
    struct Chain { #[field(1)] a: Option<Box<Chain>> }
    struct Nothing;

    enum Shape { #[schema(0)] Dot, #[schema(1)] Path(Vec<u16>, Option<String>), #[schema(other)] Other(UnknownFields) }
    #[schema(7, alias = "tagged`1")]
    struct Tagged<T>(T);
    #[schema(alias = "label")]
    struct Label { #[field(0, intern)] text: String }
    #[schema(polymorphic)]
    enum Any { Label(Rc<Label>), Tagged(Tagged<i32>), Text(String), #[schema(other)] Other(UnknownFields) }
    struct Scene {
        #[field(0)] shapes: Vec<Shape>,
        #[field(1, dense)] weights: Vec<f32>,
        #[field(3, sub)] items: Vec<Any>,
        #[field(4)] index: BTreeMap<u8, (Rc<Vec<i64>>, Duration)>,
        #[field(5)] loose: Value,
        #[field(unknown)] rest: UnknownFields,
    }

    // The reader meets `bulk` first, and by name `a_next` comes before it.
    struct Backwards { #[field(0)] bulk: Vec<bool>, #[field(2)] a_next: Option<Box<Backwards>> }
    struct Absentee { #[field(1)] missing: u8, #[field(2)] a_next: Option<Box<Absentee>> }

    #[schema(alias = "reading")]
    struct Reading<'a> { #[field(0)] unit: &'a str, #[field(1)] at: (u8, [f32; 2]), #[field(2)] raw: &'a [u8] }
    struct Unit<'a> { #[field(0)] unit: &'a str }
}

#[test]
fn deep_nesting_is_refused_whether_read_skipped_kept_or_inspected() {
    let format = Marked::default();
    assert_eq!(encode(&Chain { a: Some(Box::new(Chain { a: None })) }), nested(2));
    let bytes = nested(100_000);
    assert_eq!(format.decode::<Chain>(&bytes).unwrap_err().kind(), LimitExceeded);
    assert_eq!(format.decode::<Nothing>(&bytes).unwrap_err().kind(), LimitExceeded);
    assert_eq!(format.decode::<Value>(&bytes).unwrap_err().kind(), LimitExceeded);
    assert_eq!(format.inspect(&bytes).error.unwrap().kind(), LimitExceeded);
}

#[test]
fn the_deepest_value_that_is_read_can_be_kept_and_written_back() {
    let bytes = nested(256);
    assert_eq!(encode(&decode::<Value>(&bytes)), bytes);
}

/// A level of nesting must not cost another pass over all that is inside it. Passing over a value
/// again notes where it ends, which the memory limit sees.
#[test]
fn fields_out_of_order_are_not_passed_over_at_every_level() {
    let innermost = Backwards { bulk: vec![true; 50_000], a_next: None };
    let chain = (0..200).fold(innermost, |next, _| Backwards { bulk: Vec::new(), a_next: Some(Box::new(next)) });
    let bytes = encode(&chain);
    assert_eq!(encode(&decode::<Backwards>(&bytes)), bytes);

    let within =
        |memory| Marked::default().with_limits(Limits::default().with_memory(memory).with_memory_per_input_byte(0));
    within(16 << 10).decode::<Absentee>(&bytes).unwrap();
    assert_eq!(
        within(200 * size_of::<Absentee>() + 1024).decode::<Absentee>(&bytes).unwrap_err().kind(),
        LimitExceeded
    );
}

#[test]
fn plain_data_allocates_nothing() {
    let (format, mut buffer) = (Marked::default(), [0; 256]);
    let reading = || Reading { unit: "kelvin", at: (1, [2.0, 3.0]), raw: &[4, 5] };
    let ((), allocations) = count_allocations(|| {
        let len = format.encode_to_slice(&[reading(), reading()], &mut buffer).unwrap();
        assert_eq!(format.encoded_len(&[reading(), reading()]).unwrap(), len);
        assert_eq!(decode::<[Reading; 2]>(&buffer[..len])[1].raw, [4, 5]);
        assert_eq!(decode::<[Unit; 2]>(&buffer[..len])[1].unit, "kelvin");
    });
    assert_eq!(allocations.count, 0);
}

fn scene() -> Vec<u8> {
    let (label, numbers) = (|| Rc::new(Label { text: "some text".into() }), Rc::new(vec![-1, 1 << 40]));
    let shared = label();
    encode(&Scene {
        shapes: vec![Shape::Dot, Shape::Path(vec![1, 300], Some("é".into()))],
        weights: vec![0.5],
        items: vec![
            Any::Label(shared.clone()),
            Any::Tagged(Tagged(5)),
            Any::Label(shared),
            Any::Label(label()),
            Any::Text("t".into()),
        ],
        index: [(1, (numbers.clone(), Duration::from_nanos(1))), (2, (numbers, Duration::from_secs(1)))].into(),
        loose: Marked::default().to_value(&vec![(1, "one")]).unwrap(),
        rest: UnknownFields::new(),
    })
}

#[test]
fn every_prefix_of_a_message_ends_unexpectedly() {
    let (format, bytes) = (Marked::default(), scene());
    for len in 0..bytes.len() {
        let errors = [format.decode::<Scene>(&bytes[..len]).err(), format.inspect(&bytes[..len]).error];
        assert_eq!(errors.map(|error| error.map(|error| error.kind())), [Some(UnexpectedEnd); 2], "{len} bytes");
    }
}

/// Whatever is accepted can be written, and writing it again changes nothing.
#[test]
fn damaged_messages_are_refused_or_read_consistently() {
    let (format, original, mut rng) = (Marked::default(), scene(), Rng::with_seed(11));
    let mut accepted = 0;
    for _ in 0..4000 {
        let mut bytes = original.clone();
        for _ in 0..rng.usize(1..4) {
            let (at, other) = (rng.usize(..bytes.len()), bytes[rng.usize(..bytes.len())]);
            match rng.u8(..5) {
                0 => bytes[at] = rng.u8(..),
                1 => bytes[at] ^= 1 << rng.u8(..8),
                2 => bytes[at] = other,
                3 => bytes.insert(at, other),
                _ => drop(bytes.remove(at)),
            }
        }
        format.inspect(&bytes);
        // A kept string is checked only when it must be rewritten, as a type's name is.
        let written = |result: polywire::Result<Vec<u8>>| {
            result.inspect_err(|error| assert_eq!(error.kind(), InvalidValue, "{error}: {}", to_hex(&bytes))).ok()
        };
        if let Some(once) = format.decode::<Value>(&bytes).ok().and_then(|value| written(format.encode(&value))) {
            assert_eq!(encode(&decode::<Value>(&once)), once, "{}", to_hex(&bytes));
        }
        match format.decode::<Scene>(&bytes) {
            Ok(scene) => {
                let Some(once) = written(format.encode(&scene)) else { continue };
                let again = format.decode::<Scene>(&once).unwrap_or_else(|error| panic!("{error}: {}", to_hex(&bytes)));
                assert_eq!(to_hex(&encode(&again)), to_hex(&once), "{}", to_hex(&bytes));
                accepted += 1;
            }
            Err(error) => assert!(error.offset().is_some_and(|offset| offset <= bytes.len()), "{error}"),
        }
    }
    assert!(accepted > 100, "only {accepted} were accepted");
}

/// The reader notes where each shared object is defined, beside the tree that it builds.
#[test]
fn an_inspection_pays_for_its_shared_objects_and_its_tree_from_one_limit() {
    let least_memory = |objects: Vec<Rc<Nothing>>| {
        let bytes = encode(&objects);
        let within = |memory| Limits::default().with_memory(memory).with_memory_per_input_byte(0);
        let fits = |memory| Marked::default().with_limits(within(memory)).inspect(&bytes).error.is_none();
        (1..1000).map(|step| step << 9).find(|&memory| fits(memory)).unwrap()
    };
    // Both trees have a node for each of the 400 pointers.
    let apart = least_memory((0..400).map(|_| Rc::new(Nothing)).collect());
    let in_pairs = least_memory((0..200).flat_map(|_| std::iter::repeat_n(Rc::new(Nothing), 2)).collect());
    assert!(in_pairs >= apart + 200 * size_of::<usize>(), "{in_pairs} against {apart}");
}

/// A value with nine bytes ahead is read and skipped by shorter code than one at the input's end.
#[test]
fn a_value_reads_alike_whatever_follows_it() {
    fn compare<T: polywire::DecodeOwned + std::fmt::Debug>(bytes: &[u8]) -> usize {
        let outcome = |bytes: &[u8]| match Marked::default().decode_prefix::<(T,)>(bytes) {
            Ok((value, rest)) => Ok((format!("{value:?}"), bytes.len() - rest.len())),
            Err(error) => Err((error.kind(), error.to_string())),
        };
        let at_end = outcome(bytes);
        if !matches!(at_end, Err((polywire::ErrorKind::UnexpectedEnd, _))) {
            assert_eq!(outcome(&[bytes, &[0; 16]].concat()), at_end, "{}", to_hex(bytes));
        }
        at_end.is_ok().into()
    }
    let (five, six) = (encode(&(5_u8,)), encode(&(6_u8,)));
    let before = &five[..five.iter().zip(&six).position(|(a, b)| a != b).unwrap()];
    let payloads: [&[u8]; 9] = [
        &[0],
        &[1],
        &[0x80],
        &[0x81, 0x80],
        &[0xFF, 0xFF, 0x03],
        &[0xFF, 0xFF, 0x04],
        &[0x80, 0x80, 0x80, 0x01],
        &[0xFF, 0xFF, 0xFF, 0xFF, 0x0F],
        &[0xFF, 0xFF, 0xFF, 0xFF, 0x10],
    ];
    let types = [compare::<bool>, compare::<u8>, compare::<i16>, compare::<u32>, compare::<i64>, compare::<f32>];
    let mut accepted = 0;
    for (marker, payload) in (0..=255).flat_map(|marker| payloads.map(|payload| (marker, payload))) {
        let bytes = [before, &[marker], payload, &[0; 2]].concat();
        accepted += types.iter().map(|compare| compare(&bytes)).sum::<usize>() + compare::<Value>(&bytes);
    }
    assert!(accepted > 100, "{accepted}");
}
