//! The varints of `compact` types, in messages and in a lock. The files are with those that seed the fuzzers.

use std::{num::NonZeroU32, rc::Rc};

use polywire::{
    Schema, UnknownFields,
    format::{Orleans, Packed},
    schema::__tools::{Lock, compare},
};
use polywire_robustness::model::{Account, Entry, Ledger};

use crate::folder::Folder;

pub fn messages(folder: &mut Folder, format: &Packed) {
    let entry = |bits: u32| Entry {
        account: Account(u64::MAX >> (64 - bits)),
        change: (bits % 2 == 0).then(|| i64::MIN >> (64 - bits)),
        parts: [bits as u16, 300],
        rate: 1.5,
    };
    let ledger = |wide| Ledger {
        small: u16::MAX,
        signed: (i16::MIN, -1, 64, i128::MIN),
        wide,
        entries: [1, 8, 21, 36, 56, 57, 64].map(entry).into(),
        counts: [(NonZeroU32::MIN, vec![0, 127, 128, u32::MAX]), (NonZeroU32::MAX, Vec::new())].into(),
        bytes: vec![0, 200],
        shared: Rc::new(7),
        rest: UnknownFields::new(),
    };
    folder.message(format, "compact", &ledger(Ok(1 << 63)));
    folder.message(format, "compact_wide", &ledger(Err(u128::MAX)));
}

pub fn schema(folder: &mut Folder, format: &Orleans) {
    folder.message(format, "compact", &Schema::of::<Entry>());
}

pub fn lock(folder: &mut Folder) {
    folder.file("compact.lock", Lock::of::<Ledger>().render().as_bytes(), &mut |bytes| {
        let stored = Lock::parse(bytes).unwrap();
        assert_eq!(stored.schema().to_packed(), Schema::of::<Ledger>().to_packed());
        assert!(compare(&stored, &mut Lock::of::<Ledger>()).unwrap().findings.is_empty());
    });
}
