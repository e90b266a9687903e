//! The cache of other writers' schemas in parsed form.
//!
//! Any sender can add to it, so it evicts, and its capacity counts the heap that a layout holds. It
//! only ever saves time: a layout depends on its bytes alone, and nothing here touches a budget.
//!
//! The process shares one cache. With `std` each thread has a small one in front of that, so that a
//! hit needs no atomic operation and threads do not contend for a reference count.

use alloc::sync::Arc;

use hashbrown::HashMap;
use try_lock::TryLock;

use super::{Layout, check_fingerprint};
use crate::error::Result;

pub(in super::super) const PROCESS_CAPACITY: usize = 4 << 20;

/// An upper bound on an entry's share of a hash table and of its reference counts.
const ENTRY_OVERHEAD: usize = 192;

static PROCESS: TryLock<Option<Generations<Arc<Layout>, PROCESS_CAPACITY>>> = TryLock::new(None);

/// A layout that stays alive while a message is read, even if it is evicted meanwhile.
#[cfg(feature = "std")]
pub(in super::super) type SharedLayout = alloc::rc::Rc<Arc<Layout>>;
#[cfg(not(feature = "std"))]
pub(in super::super) type SharedLayout = Arc<Layout>;

/// The layout of an untrusted schema that claims the fingerprint `hash`. Where the schema is part of
/// a message, the caller pays with [`Layout::charge_for`] first.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(in super::super) fn foreign(hash: u64, bytes: &[u8]) -> Result<SharedLayout> {
    #[cfg(feature = "std")]
    return thread::get(hash, bytes).map_or_else(|| thread::get_or_parse(hash, bytes), Ok);
    #[cfg(not(feature = "std"))]
    get_or_parse(hash, bytes)
}

#[inline(never)]
fn get_or_parse(hash: u64, bytes: &[u8]) -> Result<Arc<Layout>> {
    if let Some(layout) = with_process_cache(|cache| cache.get(hash)).filter(|layout| layout.has_bytes(bytes)) {
        return Ok(layout);
    }
    check_fingerprint(hash, bytes)?;
    let layout = Arc::new(Layout::parse(bytes)?);
    // What this evicts is dropped here, after the lock is released.
    drop(with_process_cache(|cache| cache.insert(hash, layout.clone())));
    Ok(layout)
}

/// Gives up after a short wait, which counts as a miss. So a holder that is preempted or interrupted
/// blocks nobody, with or without an operating system.
fn with_process_cache<T>(work: impl FnOnce(&mut Generations<Arc<Layout>, PROCESS_CAPACITY>) -> Option<T>) -> Option<T> {
    for _ in 0..64 {
        match PROCESS.try_lock() {
            Some(mut cache) => return work(cache.get_or_insert_with(Generations::new)),
            None => core::hint::spin_loop(),
        }
    }
    None
}

#[cfg(feature = "std")]
mod thread {
    use core::cell::RefCell;

    use super::{Generations, Handle, Layout, Result, SharedLayout};

    type Cache = Generations<SharedLayout, { 256 << 10 }>;

    std::thread_local! {
        static CACHE: RefCell<Cache> = RefCell::new(Cache::new());
    }

    impl Handle for SharedLayout {
        fn layout(&self) -> &Layout {
            self
        }
    }

    /// `None` also while the thread is being torn down, when a destructor may still decode.
    #[inline]
    fn with<T>(work: impl FnOnce(&mut Cache) -> Option<T>) -> Option<T> {
        CACHE.try_with(|cache| work(&mut *cache.try_borrow_mut().ok()?)).ok()?
    }

    #[inline]
    pub(super) fn get(hash: u64, bytes: &[u8]) -> Option<SharedLayout> {
        with(|cache| {
            if cache.last.as_ref().is_none_or(|last| last.0 != hash) {
                cache.last = Some((hash, cache.newer.get(&hash)?.clone()));
            }
            cache.last.as_ref().filter(|last| last.1.has_bytes(bytes)).map(|last| last.1.clone())
        })
    }

    #[cold]
    #[inline(never)]
    pub(super) fn get_or_parse(hash: u64, bytes: &[u8]) -> Result<SharedLayout> {
        if let Some(layout) = with(|cache| cache.promote(hash)).filter(|layout| layout.has_bytes(bytes)) {
            return Ok(layout);
        }
        let layout = SharedLayout::new(super::get_or_parse(hash, bytes)?);
        with(|cache| cache.insert(hash, layout.clone()));
        Ok(layout)
    }
}

/// A counted pointer to a layout.
trait Handle: Clone {
    fn layout(&self) -> &Layout;
}

impl Handle for Arc<Layout> {
    fn layout(&self) -> &Layout {
        self
    }
}

/// An approximation of least-recently-used eviction in which most hits write nothing. Entries go
/// into `newer`; when that holds half the capacity it replaces `older`, and a hit in `older` moves
/// the entry back.
struct Generations<H, const CAPACITY: usize> {
    newer: HashMap<u64, H>,
    older: HashMap<u64, H>,
    newer_size: usize,
    /// The entry of `newer` that was found last, which spares a run of like messages the table.
    last: Option<(u64, H)>,
}

impl<H: Handle, const CAPACITY: usize> Generations<H, CAPACITY> {
    fn new() -> Self {
        Self { newer: HashMap::new(), older: HashMap::new(), newer_size: 0, last: None }
    }

    fn get(&mut self, hash: u64) -> Option<H> {
        self.newer.get(&hash).cloned().or_else(|| self.promote(hash))
    }

    fn promote(&mut self, hash: u64) -> Option<H> {
        self.older.remove(&hash).inspect(|handle| drop(self.insert(hash, handle.clone())))
    }

    /// Ignores a layout larger than a generation, and returns the evicted entries, if any.
    ///
    /// Fingerprints can be forged to collide, so a new layout
    /// replaces one with the same fingerprint: the first comer must not hold the key for good.
    fn insert(&mut self, hash: u64, handle: H) -> Option<HashMap<u64, H>> {
        let cost = Some(handle.layout().heap_size + ENTRY_OVERHEAD).filter(|&cost| cost <= CAPACITY / 2)?;
        let evicted = (self.newer_size + cost > CAPACITY / 2).then(|| {
            self.newer_size = 0;
            core::mem::replace(&mut self.older, core::mem::take(&mut self.newer))
        });
        self.newer_size += cost;
        self.last = None;
        self.newer.insert(hash, handle);
        evicted
    }
}
