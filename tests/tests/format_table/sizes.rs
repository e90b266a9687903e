//! The size limits, found by writing values on either side of each.

use std::fmt::Debug;

use polywire::{DecodeOwned, Encode, ErrorKind, Format, format::*};

/// Whether the value comes back. If not, the refusal must be `Unsupported` and name the format.
fn holds<F: Format, T: Encode + DecodeOwned + Debug>(value: T) -> bool {
    let format = F::default();
    match format.encode(&value) {
        Ok(bytes) => assert_eq!(format!("{:?}", format.decode::<T>(&bytes).unwrap()), format!("{value:?}")),
        Err(error) => {
            let name = std::any::type_name::<F>().rsplit("::").next().unwrap();
            assert!(error.kind() == ErrorKind::Unsupported && error.message().contains(name), "{error}");
            return false;
        }
    }
    true
}

/// The last size that is held, which the next one tried must follow directly; "any" if all are held.
fn limit(tried: &[(u64, bool)], any: &str) -> String {
    let Some(first_refused) = tried.iter().position(|(_, held)| !held) else { return any.to_owned() };
    let largest = tried[first_refused - 1].0;
    assert!(tried[first_refused].0 == largest + 1 && tried[first_refused..].iter().all(|(_, held)| !held), "{tried:?}");
    largest.to_string()
}

fn field_id<F: Format>() -> String {
    macro_rules! tried {
        ($($id:tt)*) => {[$({
            polywire_tests::polywire_types! { struct Far { #[field($id)] value: u8 } }
            ($id, holds::<F, _>(Far { value: 1 }))
        }),*]};
    }
    limit(&tried!(253 254 255 256 65535 65536 4294967295), "any")
}

fn variant_id<F: Format>() -> String {
    polywire_tests::polywire_types! {
        enum Far { #[schema(255)] A, #[schema(256)] B, #[schema(2147483647)] C }
    }
    limit(&[(255, Far::A), (256, Far::B), (i32::MAX as u64, Far::C)].map(|(id, far)| (id, holds::<F, _>(far))), "any")
}

fn length(holds: fn(usize) -> bool) -> String {
    limit(&[65_535, 65_536].map(|len| (len as u64, holds(len))), "more")
}

fn string_len<F: Format>() -> String {
    length(|len| holds::<F, _>("x".repeat(len)))
}

fn item_count<F: Format>() -> String {
    length(|len| holds::<F, _>(vec![true; len]))
}

pub fn rows() -> [(&'static str, [String; 6]); 4] {
    macro_rules! each {
        ($cell:ident) => {
            [
                $cell::<Orleans>(),
                $cell::<Packed>(),
                $cell::<Calltable>(),
                $cell::<BinaryRecords>(),
                $cell::<AcBinary>(),
                $cell::<Hyperion>(),
            ]
        };
    }
    [
        ("Largest field id", each!(field_id)),
        ("Largest variant id", each!(variant_id)),
        ("Bytes in a string", each!(string_len)),
        ("Items in a collection", each!(item_count)),
    ]
}
