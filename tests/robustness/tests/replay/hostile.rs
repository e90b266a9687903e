//! Bad input that no writer produces, spelled in each format and read on default limits.

use std::{collections::BTreeMap, fmt::Debug, rc::Rc, time::SystemTime};

use polywire::{
    DecodeOwned,
    ErrorKind::{self, *},
    Format, Schema,
    format::*,
    stream::Reader,
};
use polywire_robustness::{count_allocations, framed, hex};
use rust_decimal::Decimal;

/// One format's bytes for each case.
struct Spelling {
    /// Makes a message of a value's bytes, given the fingerprint of its type.
    message: fn(Vec<u8>, u64) -> Vec<u8>,
    /// The start of a list, a string and a map with 2^32 - 1 items, or as many as the format counts.
    claims: [&'static str; 3],
    /// What comes before the 12 bytes of a time in nanoseconds.
    exact_time: &'static str,
    /// The `char` 0xD800.
    surrogate: &'static str,
    /// A decimal 0 with the scale 29.
    scale_29: &'static str,
}

const FIXED_WIDTH: Spelling = Spelling {
    message: |value, _| value,
    claims: ["FF FF FF FF"; 3],
    exact_time: "",
    surrogate: "00 D8 00 00",
    scale_29: "00001D00 00000000 00000000 00000000",
};

impl Spelling {
    fn of<T: DecodeOwned>(&self, value: &str) -> Vec<u8> {
        (self.message)(hex(value), Schema::of::<T>().fingerprint())
    }

    #[track_caller]
    fn refuses<F: Format, T: DecodeOwned + Debug>(&self, value: &str, kind: ErrorKind) {
        let error = F::default().decode::<T>(&self.of::<T>(value)).unwrap_err();
        assert_eq!(error.kind(), kind, "{error}");
    }

    /// From a slice and from a reader, a claim in 16 bytes is an error that costs under 1 MiB.
    #[track_caller]
    fn disbelieves<F: Format, T: DecodeOwned + Debug>(&self, claim: &str) {
        let mut message = self.of::<T>(claim);
        assert!(message.len() <= 16);
        message.resize(16, 1);
        let stream = framed(&message);
        let ([sliced, read], used) = count_allocations(|| {
            let read = Reader::new(&stream[..], F::default()).read::<T>();
            [F::default().decode::<T>(&message).unwrap_err(), read.unwrap_err()]
        });
        assert!(matches!(sliced.kind(), UnexpectedEnd | LimitExceeded), "{sliced}");
        assert_eq!(read.message(), sliced.message());
        assert!(used.peak < 1 << 20, "{used:?}");
    }

    fn check<F: Format>(&self) {
        let [list, string, map] = self.claims;
        self.disbelieves::<F, Vec<u64>>(list);
        self.disbelieves::<F, String>(string);
        self.disbelieves::<F, BTreeMap<u64, u64>>(map);
        // BinaryRecords counts to 65,535, so it takes a list of lists to claim too many.
        self.disbelieves::<F, Vec<Vec<()>>>(list);
        if hex(list).len() > 2 {
            self.disbelieves::<F, Vec<()>>(list);
        }

        self.refuses::<F, SystemTime>(&format!("{} {} 7F", self.exact_time, "FF".repeat(11)), Overflow);
        self.refuses::<F, char>(self.surrogate, InvalidValue);
        self.refuses::<F, Decimal>(self.scale_29, InvalidValue);
    }
}

/// Ten thousand references to one megabyte.
fn references_cannot_build_a_huge_value<F: Format>() {
    let text = Rc::<str>::from("x".repeat(1 << 20));
    let bytes = F::default().encode(&vec![text; 10_000]).unwrap();
    assert!(bytes.len() < 2 << 20);
    assert_eq!(F::default().decode::<Vec<String>>(&bytes).map(drop).unwrap_err().kind(), LimitExceeded);
}

#[test]
fn orleans() {
    let spelling = Spelling {
        claims: ["20 00 F0 FF FF FF 1F", "40 F0 FF FF FF 1F", "20 01 F0 FF FF FF 1F"],
        exact_time: "40 19",
        surrogate: "00 04 C0 06",
        scale_29: "40 21 00001D00 00000000 00000000 00000000",
        ..FIXED_WIDTH
    };
    spelling.check::<Orleans>();
    references_cannot_build_a_huge_value::<Orleans>();
}

#[test]
fn packed() {
    let spelling = Spelling {
        message: |value, fingerprint| [&[0x10], &fingerprint.to_le_bytes()[..], &value].concat(),
        claims: ["FF FF FF FF 0F", "FE FF FF FF 1F", "FF FF FF FF 0F"],
        ..FIXED_WIDTH
    };
    spelling.check::<Packed>();
    references_cannot_build_a_huge_value::<Packed>();
}

#[test]
fn calltable() {
    FIXED_WIDTH.check::<Calltable>();
}

#[test]
fn binary_records() {
    Spelling { claims: ["FF FF"; 3], ..FIXED_WIDTH }.check::<BinaryRecords>();
}

#[test]
fn acbinary() {
    let spelling = Spelling {
        message: |value, _| [vec![0x01, 0xB1], value].concat(),
        claims: ["42 FF FF FF FF 0F", "5B FF FF FF FF 0F", "43 FF FF FF FF 0F"],
        exact_time: "44 0D 12",
        surrogate: "5A 80 B0 03",
        scale_29: "59 00000000 00000000 00000000 00001D00",
    };
    spelling.check::<AcBinary>();
    references_cannot_build_a_huge_value::<AcBinary>();
}

#[test]
fn hyperion() {
    let spelling = Spelling {
        message: |value, _| [value, vec![0]].concat(),
        claims: ["93 FF FF FF FF", "87 FF FF FF FF", "9B FF FF FF FF A0 01 A0 01"],
        exact_time: "81 0D 12",
        surrogate: "20 D8 00",
        scale_29: "74 001D0000 00000000 00000000 00000000",
    };
    spelling.check::<Hyperion>();
    references_cannot_build_a_huge_value::<Hyperion>();
}
