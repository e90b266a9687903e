//! Every old value against every message, whole, cut, damaged or past a limit.

use std::{fmt::Debug, rc::Rc};

use fastrand::Rng;
use polywire::{
    ErrorKind, Format, Limits, Polywire, Result,
    format::{AcBinary, BinaryRecords, Calltable, Hyperion, Orleans, Packed},
    stream::{Protocol, Reader, Scope, Writer},
};
use polywire_tests::to_hex;

use crate::types::{Order, old_order, order};

/// A value, or an error with its kind, path and offset.
fn text(result: Result<&dyn Debug, &polywire::Error>) -> String {
    result.map_or_else(|error| format!("{:?}: {error}", error.kind()), |value| format!("{value:?}"))
}

/// Returns the kind of the error, if there is one.
fn assert_equal(format: &impl Format, bytes: &[u8], value: &mut Order) -> Option<ErrorKind> {
    let (fresh, shared) = (format.decode::<Order>(bytes), (Rc::clone(&value.shared), value.shared.to_string()));
    let result = format.decode_into(bytes, value);
    assert_eq!(
        text(result.as_ref().map(|()| value as _)),
        text(fresh.as_ref().map(|fresh| fresh as _)),
        "{}",
        to_hex(bytes)
    );
    assert_eq!((value.span.check(), &*shared.0), (Ok(()), &shared.1));
    result.err().map(|error| error.kind())
}

fn equals_decode(format: impl Format) {
    let rng = &mut Rng::with_seed(19);
    let mut messages: Vec<_> = (0..12).map(|_| format.encode(&order(rng)).unwrap()).collect();
    messages.extend((0..12).map(|_| format.encode(&old_order(rng)).unwrap()));

    for (index, message) in messages.iter().enumerate() {
        let error = assert_equal(&format, message, &mut order(rng));
        assert!(index >= 12 || error.is_none());
        for previous in &messages {
            let mut value = format.decode(previous).unwrap_or_else(|_| order(rng));
            assert_equal(&format, message, &mut value);
        }
    }

    // One value goes through all of these, so most begin with what an error has left.
    let value = &mut order(rng);
    for _ in 0..1500 {
        let mut bytes = messages[rng.usize(..messages.len())].clone();
        let at = rng.usize(..bytes.len());
        match rng.u8(..8) {
            0 => bytes.truncate(at),
            1 => bytes.push(0),
            2 => bytes[at] = rng.u8(..3),
            _ => bytes[at] ^= 1 << rng.u8(..8),
        }
        assert_equal(&format, &bytes, value);
    }

    let bounded = Limits::default().with_memory_per_input_byte(0);
    let limits = (0..8)
        .map(|depth| bounded.with_depth(depth))
        .chain((0..3000).step_by(13).map(|bytes| bounded.with_memory(bytes)));
    let refusals = limits
        .filter_map(|limits| assert_equal(&format.clone().with_limits(limits), &messages[rng.usize(..12)], value));
    assert!(refusals.filter(|&kind| kind == ErrorKind::LimitExceeded).count() > 20);
}

macro_rules! formats {
    ($($name:ident: $format:ident),*) => {$(
        #[test]
        fn $name() {
            equals_decode($format::default());
        }
    )*};
}
formats!(orleans: Orleans, packed: Packed, calltable: Calltable, binary_records: BinaryRecords, acbinary: AcBinary, hyperion: Hyperion);

fn read_into_equals_read(protocol: impl Protocol) {
    let (rng, mut writer) = (&mut Rng::with_seed(20), Writer::new(Vec::new(), protocol.clone()));
    for _ in 0..20 {
        writer.write(&order(rng)).unwrap();
        writer.write(&old_order(rng)).unwrap();
    }
    let stream = writer.into_inner();
    let [mut fresh, mut reusing] = [(); 2].map(|()| Reader::new(&stream[..], protocol.clone()));
    let (value, mut values) = (&mut order(rng), 0);
    for _ in 0..40 {
        let (expected, result) = (fresh.read::<Order>().map(Option::unwrap), reusing.read_into(value));
        values += usize::from(matches!(result, Ok(true)));
        assert_eq!(text(result.as_ref().map(|_| value as _)), text(expected.as_ref().map(|fresh| fresh as _)));
    }
    assert!((25..40).contains(&values), "{values} values");
    let last = format!("{value:?}");
    assert_eq!((reusing.read_into(value).unwrap(), format!("{value:?}")), (false, last));
}

#[test]
fn streams() {
    read_into_equals_read(Orleans::default());
    read_into_equals_read(Packed::default());
    read_into_equals_read(Scope::new(Packed::default(), 4096));
}

#[test]
fn an_omitted_field_is_cleared_even_if_it_is_large_and_owns_no_memory() {
    #[derive(Polywire)]
    #[repr(align(512))]
    struct Page(u8);

    impl Drop for Page {
        fn drop(&mut self) {}
    }

    #[derive(Polywire)]
    struct Book(#[field(omit_none)] Option<Page>);

    let (format, mut book) = (Orleans::default(), Book(Some(Page(1))));
    format.decode_into(&format.encode(&Book(None)).unwrap(), &mut book).unwrap();
    assert!(book.0.is_none());
}
