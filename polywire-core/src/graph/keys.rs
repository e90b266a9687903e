//! Finding objects among very many. What counts is how often a lookup misses the cache.

use alloc::vec::Vec;
use core::hash::{BuildHasherDefault, Hasher};

use hashbrown::HashMap;

/// A map from addresses, in which neighbours in memory are neighbours in the table.
pub(super) type ByAddress<V> = HashMap<usize, V, BuildHasherDefault<AddressHasher>>;

#[derive(Default)]
pub(super) struct AddressHasher(u64);

impl Hasher for AddressHasher {
    #[inline]
    fn finish(&self) -> u64 {
        const ODD: u64 = 0x9E37_79B9_7F4A_7C15;
        // The table takes its position from the low bits and a tag from the top seven. Pages are
        // scattered, so that no stride can crowd it.
        let position = ((self.0 >> 12).wrapping_mul(ODD) >> 24) + (self.0 >> 4 & 0xFF);
        position | self.0.wrapping_mul(ODD) & 0x7F << 57
    }

    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.0 = self.0 << 8 | u64::from(byte));
    }

    #[inline]
    fn write_usize(&mut self, address: usize) {
        self.0 = address as u64;
    }
}

/// A map from a reader's keys, most of which arrive in ascending order and lie close together.
#[derive(Default)]
pub(super) struct ByKey {
    in_order: Vec<(u64, usize)>,
    /// For each block of keys, where in `in_order` it begins.
    blocks: Vec<usize>,
    others: HashMap<u64, usize>,
}

const BLOCK: u64 = 32;

impl ByKey {
    pub(super) fn get(&self, key: u64) -> Option<usize> {
        let start = usize::try_from(key / BLOCK).ok().and_then(|block| self.blocks.get(block));
        let next = start.and_then(|&start| self.in_order[start..].iter().find(|entry| entry.0 >= key));
        next.filter(|entry| entry.0 == key).map(|entry| entry.1).or_else(|| self.others.get(&key).copied())
    }

    /// Adds a key that is not there.
    pub(super) fn insert(&mut self, key: u64, index: usize) {
        // The second test keeps the blocks in proportion to the keys, whatever numbers the input holds.
        let block = key / BLOCK;
        if self.in_order.last().is_none_or(|last| last.0 < key)
            && block <= 4 * (self.in_order.len() + self.others.len()) as u64
        {
            self.blocks.resize(block as usize + 1, self.in_order.len());
            self.in_order.push((key, index));
        } else {
            self.others.insert(key, index);
        }
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (u64, usize)> {
        self.in_order.iter().copied().chain(self.others.iter().map(|(&key, &index)| (key, index)))
    }
}
