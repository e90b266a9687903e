//! The state of one encode or decode that every format shares.

use alloc::{sync::Arc, vec::Vec};
use core::any::Any;

use super::{LazyBox, Options, derived::Validation};
use crate::{
    Limits, Registry, UnknownFields,
    error::Result,
    limits::{Budget, Depth},
    refs::{Identities, Objects},
    unknown::{Comparisons, FormatVtable, Source, UnknownField},
};

/// The state of one encode.
pub struct WriteState {
    pub(crate) depth: Depth,
    /// Whether hash maps and sets are sorted.
    pub(crate) sorted: bool,
    /// Whether a field with `intern` is being written.
    pub(crate) interning: bool,
    pub(crate) validation: Validation,
    pub(crate) registry: Registry,
    /// Counts the values written that can change behind a shared pointer, such as cells. A connection scope
    /// must send an object again if the count grew while it was written.
    pub(crate) changeable_reads: usize,
    /// Counts the calls of [`Writer::note_lossy`](super::Writer::note_lossy).
    pub(crate) lossy_writes: usize,
    /// Counts the map keys that made such a call.
    pub(crate) lossy_keys: usize,
    identities: LazyBox<Identities>,
}

impl WriteState {
    #[inline]
    pub(crate) fn new(options: &Options) -> Self {
        Self {
            depth: Depth::new(&options.limits),
            sorted: options.sorted,
            interning: false,
            validation: if options.validated { Validation::Due } else { Validation::Needless },
            registry: options.registry.clone(),
            changeable_reads: 0,
            lossy_writes: 0,
            lossy_keys: 0,
            identities: LazyBox::NONE,
        }
    }

    /// The shared objects written so far; made on first use, so that other data pays nothing.
    pub(crate) fn identities(&mut self) -> &mut Identities {
        self.identities.get_or_insert_default()
    }

    pub(crate) fn identities_and_depth(&mut self) -> (&mut Identities, &mut Depth) {
        (self.identities.get_or_insert_default(), &mut self.depth)
    }

    #[inline]
    pub(crate) fn has_identities(&self) -> bool {
        self.identities.is_some()
    }
}

/// The state of one decode. Dropping it before `succeed` breaks every cycle that it built, so that a
/// failure leaks nothing.
pub struct ReadState {
    pub(crate) budget: Budget,
    pub(crate) limits: Limits,
    pub(crate) registry: Registry,
    /// The input, if `Bytes` fields may share it.
    #[cfg(feature = "bytes")]
    pub(crate) input: Option<bytes::Bytes>,
    tables: LazyBox<ReadTables>,
}

#[derive(Default)]
pub(crate) struct ReadTables {
    pub objects: Objects,
    /// The copy of the message that its `Value`s and `UnknownFields` share.
    pub source: Option<Arc<Source>>,
    /// The budget for comparing those as keys of sets and maps during the decode.
    pub comparisons: Option<Comparisons>,
    /// Unknown fields of the sections that are being read, outermost first.
    preserved: Vec<UnknownField>,
}

impl ReadState {
    #[inline]
    pub(crate) fn new(options: &Options, input_len: usize) -> Self {
        Self {
            budget: Budget::new(&options.limits, input_len),
            registry: options.registry.clone(),
            limits: options.limits,
            #[cfg(feature = "bytes")]
            input: options.input.clone(),
            tables: LazyBox::NONE,
        }
    }

    /// Made on first use, so that data without references or unknown fields pays nothing.
    pub(crate) fn tables(&mut self) -> &mut ReadTables {
        self.tables.get_or_insert_default()
    }

    pub(crate) fn objects_and_budget(&mut self) -> (&mut Objects, &mut Budget) {
        (&mut self.tables.get_or_insert_default().objects, &mut self.budget)
    }

    /// The number of shared objects begun so far.
    pub(crate) fn object_count(&self) -> usize {
        self.tables.as_ref().map_or(0, |tables| tables.objects.count())
    }

    /// Copies the input, for preserved values to point into after the decode.
    pub(crate) fn copy_input(
        &mut self,
        origin: &'static FormatVtable,
        bytes: &[u8],
        index: impl Any + Send + Sync,
    ) -> Result<Arc<Source>> {
        self.budget.charge(size_of::<Source>() + bytes.len())?;
        let (limits, memory_left) = (self.limits, self.budget.memory_left());
        let comparisons = self.tables().comparisons.get_or_insert_with(|| Comparisons::new(memory_left));
        Ok(Arc::new(Source::new(origin, bytes, index, limits, comparisons)))
    }

    /// Holds an unknown field until its section ends.
    pub(crate) fn keep(&mut self, field: UnknownField) -> Result<()> {
        self.budget.charge(2 * size_of::<UnknownField>())?;
        self.tables().preserved.push(field);
        Ok(())
    }

    /// Marks the start of a section, for [`Self::hand_over`].
    #[inline]
    pub(crate) fn preserved_mark(&self) -> usize {
        self.tables.as_ref().map_or(0, |tables| tables.preserved.len())
    }

    /// Moves the unknown fields collected since `mark` to their owner.
    #[inline]
    pub(crate) fn hand_over(&mut self, mark: usize, owner: &mut UnknownFields) {
        if let Some(tables) = self.tables.as_mut().filter(|tables| tables.preserved.len() > mark) {
            owner.extend(tables.preserved.drain(mark..));
        }
    }

    /// Call once nothing else can fail, a check for trailing bytes included.
    #[inline]
    pub(crate) fn succeed(&mut self) -> Result<()> {
        self.tables.as_deref_mut().map_or(Ok(()), ReadTables::succeed)
    }
}

impl ReadTables {
    /// Fails if comparing preserved values ran out of budget, which may have left a set or map out of order.
    #[inline(never)]
    fn succeed(&mut self) -> Result<()> {
        self.comparisons.as_ref().map_or(Ok(()), Comparisons::check)?;
        if let Some(source) = &self.source {
            source.link(|| self.objects.links(|_| true));
        }
        self.objects.succeed();
        Ok(())
    }
}
