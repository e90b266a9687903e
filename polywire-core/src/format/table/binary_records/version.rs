//! The version hash: the MD5 of a record's keys in declared order.

use core::sync::atomic::{AtomicU32, AtomicUsize, Ordering};

use super::BinaryRecords;
use crate::{
    format::table::Dialect,
    shape::{Field, Section},
};

/// An MD5 digest, read as a little-endian number.
pub(super) type Hash = u128;

/// Takes keys in declared order.
pub(super) struct Hasher(md5::Context);

impl Hasher {
    pub fn new() -> Self {
        Self(md5::Context::new())
    }

    pub fn add(&mut self, key: u32) {
        self.0.consume(key.to_le_bytes());
    }

    pub fn finish(mut self, has_base: bool) -> Hash {
        if has_base {
            self.add(BinaryRecords::LAST_ID);
        }
        Hash::from_le_bytes(self.0.finalize().0)
    }
}

pub(super) fn in_declared_order(section: &'static Section) -> impl Iterator<Item = &'static Field> + Clone {
    let fields = section.fields;
    (0..).zip(fields).filter_map(move |(position, guess)| {
        if guess.declared == position { Some(guess) } else { fields.iter().find(|field| field.declared == position) }
    })
}

/// Computed hashes, keyed by the address of their section. MD5 takes longer than the rest of a small record,
/// and computing it at compile time would slow every build.
///
/// An entry is written once: a thread swaps its key from `FREE` to `CLAIMED`, stores the hash, and then
/// publishes the real key.
static CACHE: [Entry; ENTRIES] =
    [const { Entry { key: AtomicUsize::new(FREE), hash: [const { AtomicU32::new(0) }; 4] } }; ENTRIES];

const ENTRIES: usize = if cfg!(feature = "std") { 4096 } else { 64 };
const PROBES: usize = 8;
const FREE: usize = 0;
const CLAIMED: usize = 1;

struct Entry {
    key: AtomicUsize,
    hash: [AtomicU32; 4],
}

impl Entry {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn at(key: usize, probe: usize) -> &'static Self {
        &CACHE[(((key as u32).wrapping_mul(0x9E37_79B9) >> 16) as usize + probe) % ENTRIES]
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn get(&self, key: usize) -> Option<Hash> {
        let word = |index: usize| Hash::from(self.hash[index].load(Ordering::Relaxed)) << (32 * index);
        if self.key.load(Ordering::Acquire) == key { Some(word(0) | word(1) | word(2) | word(3)) } else { None }
    }

    fn try_set(&self, key: usize, hash: Hash) -> bool {
        let is_ours = self.key.compare_exchange(FREE, CLAIMED, Ordering::Relaxed, Ordering::Relaxed).is_ok();
        if is_ours {
            for (index, word) in self.hash.iter().enumerate() {
                word.store((hash >> (32 * index)) as u32, Ordering::Relaxed);
            }
            self.key.store(key, Ordering::Release);
        }
        is_ours
    }
}

/// The hash of a record that has every field of the section.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn hash_of(section: &'static Section, has_base: bool) -> Hash {
    // Alignment leaves the lowest bit of the address free.
    let key = core::ptr::from_ref(section).addr() | usize::from(has_base);
    Entry::at(key, 0).get(key).unwrap_or_else(|| probe_or_compute(key, section, has_base))
}

#[cold]
#[inline(never)]
fn probe_or_compute(key: usize, section: &'static Section, has_base: bool) -> Hash {
    let entries = (0..PROBES).map(|probe| Entry::at(key, probe));
    entries.clone().find_map(|entry| entry.get(key)).unwrap_or_else(|| {
        let mut hasher = Hasher::new();
        in_declared_order(section).for_each(|field| hasher.add(field.id));
        let hash = hasher.finish(has_base);
        // If no entry is free, the hash is computed again next time.
        _ = { entries }.any(|entry| entry.try_set(key, hash));
        hash
    })
}
