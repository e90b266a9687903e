//! A map that only grows, which threads share without a lock and without `std`.
//!
//! Each bucket is a binary trie on the bits of the hash. Integer keys have distinct hashes, so even
//! keys that a sender chose cannot make a lookup, or the recursion of a drop, deeper than 65.

use alloc::boxed::Box;
use core::hash::{Hash, Hasher};

use once_cell::race::OnceBox;

pub(crate) struct AppendMap<K, V, const BUCKETS: usize>([OnceBox<Entry<K, V>>; BUCKETS]);

struct Entry<K, V> {
    key: K,
    value: V,
    next: [OnceBox<Self>; 2],
}

impl<K, V> Entry<K, V> {
    /// Uses up the top bit of the hash.
    #[inline]
    fn child(&self, hash: &mut u64) -> &OnceBox<Self> {
        *hash = hash.rotate_left(1);
        &self.next[(*hash & 1) as usize]
    }
}

/// The address of a static descriptor, as a key.
#[inline]
pub(crate) fn address_of<T>(descriptor: &'static T) -> u64 {
    core::ptr::from_ref(descriptor).addr() as u64
}

/// The keys are hashes or addresses already, so one multiplication mixes them enough.
struct Mix(u64);

impl Hasher for Mix {
    #[inline]
    fn finish(&self) -> u64 {
        self.0.wrapping_mul(0x9E37_79B9_7F4A_7C15)
    }

    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.0 = self.0.rotate_left(8) ^ u64::from(byte));
    }

    #[inline]
    fn write_u64(&mut self, word: u64) {
        self.0 ^= word;
    }
}

impl<K: Copy + Eq + Hash, V, const BUCKETS: usize> AppendMap<K, V, BUCKETS> {
    pub(crate) const fn new() -> Self {
        Self([const { OnceBox::new() }; BUCKETS])
    }

    #[inline]
    fn bucket(&self, key: K) -> (&OnceBox<Entry<K, V>>, u64) {
        let mut hasher = Mix(0);
        key.hash(&mut hasher);
        let hash = hasher.finish();
        (&self.0[(hash >> 32) as usize % BUCKETS], hash)
    }

    #[inline]
    pub(crate) fn get(&self, key: K) -> Option<&V> {
        let (link, mut hash) = self.bucket(key);
        let mut entry = link.get()?;
        while entry.key != key {
            entry = entry.child(&mut hash).get()?;
        }
        Some(&entry.value)
    }

    /// Adds an entry unless another thread was first, and returns the one in the map.
    pub(crate) fn insert(&self, key: K, value: V) -> &V {
        let mut new = Some(Box::new(Entry { key, value, next: [OnceBox::new(), OnceBox::new()] }));
        let (mut link, mut hash) = self.bucket(key);
        loop {
            new = new.and_then(|entry| link.set(entry).err());
            match link.get() {
                Some(entry) if entry.key == key => return &entry.value,
                Some(entry) => link = entry.child(&mut hash),
                // Not reached: after `set` the link is taken, by us or by another thread.
                None => {}
            }
        }
    }
}

impl<K: Copy + Eq + Hash, V, const BUCKETS: usize> Default for AppendMap<K, V, BUCKETS> {
    fn default() -> Self {
        Self::new()
    }
}
