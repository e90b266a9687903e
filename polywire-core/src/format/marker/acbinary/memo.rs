//! The hashes and order of the properties of recently used records. Working them out takes several times as
//! long as the rest of a small message. They are kept off the heap, so that a first use allocates nothing either.

use arrayvec::ArrayVec;
use try_lock::TryLock;

use super::properties::Placement;
use crate::{format::common::append_map::address_of, shape::Record};

/// Those of one record. One with more fields is not remembered.
type Placements = ArrayVec<Placement, 24>;

const SLOTS: usize = 64;

/// By the address of the record. A thread that finds its slot locked does without.
static RECENT: [TryLock<(u64, Placements)>; SLOTS] = [const { TryLock::new((0, ArrayVec::new_const())) }; SLOTS];

#[inline]
fn slot(address: u64) -> &'static TryLock<(u64, Placements)> {
    &RECENT[(address.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32) as usize % SLOTS]
}

/// Shows `see` what was remembered of a record, or returns `false`.
#[inline]
pub(super) fn recall(record: &'static Record, see: impl FnOnce(&[Placement])) -> bool {
    let address = address_of(record);
    slot(address).try_lock().filter(|entry| entry.0 == address).map(|entry| see(&entry.1)).is_some()
}

pub(super) fn remember(record: &'static Record, placements: impl ExactSizeIterator<Item = Placement>) {
    let address = address_of(record);
    if let Some(mut entry) = slot(address).try_lock().filter(|entry| placements.len() <= entry.1.capacity()) {
        *entry = (address, placements.collect());
    }
}
