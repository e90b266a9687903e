//! Maps for finding an object among very many, designed to miss the CPU cache rarely.

use alloc::vec::Vec;

use hashbrown::{HashMap, HashTable};

/// A map from addresses, in which neighbours in memory are neighbours in the table. The table holds
/// only indexes, so that doubling it costs little memory and more of it stays in the cache.
pub(super) struct ByAddress<V> {
    entries: Vec<(usize, V)>,
    indexes: HashTable<usize>,
}

impl<V> Default for ByAddress<V> {
    fn default() -> Self {
        Self { entries: Vec::new(), indexes: HashTable::new() }
    }
}

impl<V> ByAddress<V> {
    pub(super) fn get(&self, address: usize) -> Option<&V> {
        self.indexes.find(hash(address), |&index| self.entries[index].0 == address).map(|&index| &self.entries[index].1)
    }

    /// Adds an address that is not there.
    pub(super) fn insert(&mut self, address: usize, value: V) {
        self.indexes.insert_unique(hash(address), self.entries.len(), |&index| hash(self.entries[index].0));
        self.entries.push((address, value));
    }

    pub(super) fn remove(&mut self, address: usize) {
        let Ok(found) = self.indexes.find_entry(hash(address), |&index| self.entries[index].0 == address) else {
            return;
        };
        let (index, _) = found.remove();
        self.entries.swap_remove(index);
        let last = self.entries.len();
        if let Some(moved) =
            self.entries.get(index).and_then(|entry| self.indexes.find_mut(hash(entry.0), |&old| old == last))
        {
            *moved = index;
        }
    }
}

#[inline]
fn hash(address: usize) -> u64 {
    const ODD: u64 = 0x9E37_79B9_7F4A_7C15;
    let address = address as u64;
    // hashbrown takes the bucket from the low bits and a tag from the top seven. Addresses in one page get
    // neighbouring buckets, and pages are scattered so that no stride causes collisions.
    let position = ((address >> 12).wrapping_mul(ODD) >> 24) + (address >> 4 & 0xFF);
    position | address.wrapping_mul(ODD) & 0x7F << 57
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

#[cfg(test)]
mod tests {
    use super::ByAddress;

    #[test]
    fn removing_an_address_leaves_the_others() {
        let mut map = ByAddress::default();
        (0..300).for_each(|number| map.insert(number * 16, number));
        (0..400).step_by(3).chain([299]).for_each(|number| map.remove(number * 16));
        for number in 0..300 {
            assert_eq!(map.get(number * 16), (number % 3 != 0 && number != 299).then_some(&number));
        }
    }
}
