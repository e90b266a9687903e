use super::{Comparer, Encode, WriteState};
use crate::{
    Sealed, UnknownFields,
    dynamic::Registered,
    error::{Error, Result, or_return},
    limits::Meter,
    refs::Identity,
    scalar::Scalar,
    shape::{Describe, Enum, Field, Polymorphic, Record, Section, SeqKind},
    unknown::Raw,
};

/// The writing half of a format. Each method that takes a slot fills it with one value.
///
/// Callers count nesting and add fields to an error's path; a format adds item indexes.
pub trait Writer: Sealed + Sized {
    /// What the format must know about where a value goes, such as its field id.
    type Slot: Copy;

    /// The format's name, for errors.
    const NAME: &'static str;
    /// Whether it has references. Without them a shared value is written in full each time.
    const REFERENCES: bool = false;
    /// Whether [`Self::labelled`] writes the name.
    const LABELS: bool = false;
    /// Whether hash maps and sets must always be sorted.
    const SORTS: bool = false;
    /// Whether `compact` changes its bytes.
    const COMPACTS: bool = false;

    /// The state that all formats have.
    fn state(&mut self) -> &mut WriteState;

    /// Where to note what decoding will cost, if this message is metered.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn meter(&mut self) -> Option<&mut Meter> {
        None
    }

    /// Notes that the value about to be written may, as a key, be read back equal to another.
    #[inline]
    fn note_lossy(&mut self) {
        let state = self.state();
        state.lossy_writes = state.lossy_writes.wrapping_add(1);
    }

    /// Writes a value of a `compact` type.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn compact<T: Encode + ?Sized>(&mut self, slot: Self::Slot, value: &T) -> Result<()> {
        value.encode(self, slot)
    }

    /// Writes `()`.
    fn unit(&mut self, slot: Self::Slot) -> Result<()>;

    /// Writes a scalar.
    fn scalar<N: Scalar>(&mut self, slot: Self::Slot, value: N) -> Result<()>;

    /// Writes a string.
    fn str(&mut self, slot: Self::Slot, value: &str) -> Result<()>;

    /// Writes a string of an `intern` field.
    fn interned_str(&mut self, slot: Self::Slot, value: &str) -> Result<()> {
        self.str(slot, value)
    }

    /// Writes the little-endian digits of an unsigned integer of any size.
    #[cfg(feature = "calltable")]
    fn big_integer(&mut self, slot: Self::Slot, digits: &[u8]) -> Result<()> {
        digits.encode(self, slot)
    }

    /// Writes the null of an `Option<T>`.
    fn none<T: Describe + ?Sized>(&mut self, slot: Self::Slot) -> Result<()>;

    /// Writes a `Some`, whose content is never nullable.
    fn some<T: Encode + ?Sized>(&mut self, slot: Self::Slot, value: &T) -> Result<()>;

    /// Writes a sequence of `seq.len` items.
    fn seq<T: Encode>(&mut self, slot: Self::Slot, seq: Seq, items: impl Iterator<Item = T>) -> Result<()>;

    /// Writes a sequence that is stored in slices, so that bytes and `Pod` items can be copied as blocks.
    #[inline]
    fn runs<'a, T: Encode + 'a>(
        &mut self,
        slot: Self::Slot,
        seq: Seq,
        runs: impl Iterator<Item = &'a [T]>,
    ) -> Result<()> {
        self.seq(slot, seq, runs.flatten())
    }

    /// Writes a `dense` sequence.
    #[inline]
    fn dense<'a, N: Scalar + Encode + 'a>(
        &mut self,
        slot: Self::Slot,
        seq: Seq,
        runs: impl Iterator<Item = &'a [N]>,
    ) -> Result<()> {
        self.runs(slot, seq, runs)
    }

    /// Writes a map of `len` entries.
    fn map<K: Encode, V: Encode>(
        &mut self,
        slot: Self::Slot,
        layout: MapLayout,
        len: usize,
        entries: impl Iterator<Item = (K, V)>,
    ) -> Result<()>;

    /// Writes a set or map with a .NET comparer other than the default one.
    fn with_comparer<T: Encode>(&mut self, _slot: Self::Slot, _comparer: &Comparer, _collection: &T) -> Result<()> {
        Err(Error::unsupported(Self::NAME, "a .NET comparer"))
    }

    /// Writes a struct or tuple.
    fn record<T: EncodeFields + ?Sized>(&mut self, slot: Self::Slot, record: &'static Record, value: &T) -> Result<()>;

    /// Writes the variant at `index`; `value` gives that variant's fields.
    fn variant<T: EncodeFields + ?Sized>(
        &mut self,
        slot: Self::Slot,
        variants: &'static Enum,
        index: usize,
        value: &T,
    ) -> Result<()>;

    /// Writes back an unknown variant that this format's reader preserved.
    fn unknown_variant(&mut self, slot: Self::Slot, _variants: &'static Enum, raw: &Raw) -> Result<()> {
        self.raw(slot, raw)
    }

    /// Writes a value under its type's id or name.
    fn typed<T: Encode + ?Sized>(&mut self, _slot: Self::Slot, _value: &T) -> Result<()> {
        Err(Error::unsupported(Self::NAME, "polymorphic values"))
    }

    /// Writes a value that .NET expects under its type's name even where the type is known.
    fn labelled<T: Encode + ?Sized>(&mut self, slot: Self::Slot, value: &T) -> Result<()> {
        value.encode(self, slot)
    }

    /// Writes the payload of the case at `index` of a `polymorphic` enum.
    #[inline]
    fn case<T: Encode + ?Sized>(
        &mut self,
        slot: Self::Slot,
        cases: &'static Polymorphic,
        index: usize,
        value: &T,
    ) -> Result<()> {
        if cases.default == Some(index) { value.encode(self, slot) } else { self.typed(slot, value) }
    }

    /// Writes back a polymorphic value of an unknown type that this format's reader preserved.
    fn unknown_case(&mut self, slot: Self::Slot, _cases: &'static Polymorphic, raw: &Raw) -> Result<()> {
        self.raw(slot, raw)
    }

    /// Writes a `dyn` value by calling this format's `EntryPoints` for the registered type.
    fn dynamic(
        &mut self,
        _slot: Self::Slot,
        _codec: &Registered,
        _value: &dyn core::any::Any,
        _identity: Option<Identity<'_>>,
    ) -> Result<()> {
        Err(Error::unsupported(Self::NAME, "polymorphic values"))
    }

    /// Writes a [`Value`](crate::Value) that is not null.
    fn raw(&mut self, _slot: Self::Slot, _raw: &Raw) -> Result<()> {
        Err(Error::unsupported(Self::NAME, "a Value"))
    }

    /// Writes a [`Value`](crate::Value) that is null.
    fn null_value(&mut self, slot: Self::Slot) -> Result<()> {
        self.none::<()>(slot)
    }

    /// Begins the shared object at `address`. Returns the format's handle for it and the slot for
    /// its body.
    fn define(&mut self, slot: Self::Slot, _address: usize) -> Result<(u64, Self::Slot)> {
        Ok((0, slot))
    }

    /// Writes a `Weak` whose target at `address` has been dropped: null, unless preserved data still holds
    /// the target, and then a reference to that.
    fn expired<T: Describe + ?Sized>(&mut self, slot: Self::Slot, _address: usize) -> Result<()> {
        self.none::<T>(slot)
    }

    /// Writes a reference to an object that was begun.
    fn reference(&mut self, _slot: Self::Slot, _handle: u64) -> Result<()> {
        Err(Error::unsupported(Self::NAME, "references"))
    }
}

/// Describes a sequence that is about to be written.
#[derive(Clone, Copy)]
pub struct Seq {
    /// List, set or array.
    pub kind: SeqKind,
    /// The number of items.
    pub len: usize,
    /// Which .NET collection it imitates.
    pub layout: SeqLayout,
}

impl Seq {
    #[inline]
    pub(crate) const fn new(kind: SeqKind, len: usize) -> Self {
        Self { kind, len, layout: SeqLayout::Bare }
    }
}

/// The layouts of .NET's sequences. Only the Orleans format tells them apart.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SeqLayout {
    /// The default for its `SeqKind`.
    Bare,
    /// A list, item by item even if they are bytes.
    List,
    /// `{0: list}`.
    Wrapped,
    /// `{0: list, 1: comparer}`.
    WrappedWithComparer,
}

/// The layouts of .NET's maps. Only the Orleans format tells them apart.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum MapLayout {
    /// A dictionary.
    Bare,
    /// `{0: dictionary}`.
    Wrapped,
    /// `{0: dictionary, 1: comparer}`.
    WrappedWithComparer,
    /// `{0: list of pairs}` and then this many comparers.
    Pairs(u8),
}

/// Generated code that offers a record's fields to a sink: each section from the topmost base down, and its
/// fields by ascending id.
///
/// A format that needs another order runs it several times, with a sink that takes only some fields each
/// time.
pub trait EncodeFields {
    /// `inherited` is a subtype's `UnknownFields`, for sections that have none of their own.
    fn encode_fields<'v, S: FieldSink<'v>>(&'v self, sink: &mut S, inherited: Option<&'v UnknownFields>) -> Result<()>;

    /// Runs `write`, which writes a subtype, under the `validate` and the stack check of this struct and of its bases.
    #[inline]
    fn encode_as_base<W: Writer>(&self, writer: &mut W, write: impl FnOnce(&mut W) -> Result<()>) -> Result<()> {
        write(writer)
    }

    /// The same for `is_empty`, which offers the fields to learn whether all are empty.
    #[inline]
    fn check_empty(&self, is_empty: impl FnOnce() -> bool) -> bool {
        is_empty()
    }
}

/// Takes the fields of one record.
pub trait FieldSink<'v>: Sealed {
    /// Whether a field can be left out.
    const OMITS: bool;

    /// Begins the next section, which ends the one before.
    fn section(&mut self, section: &'static Section, unknown: Option<&'v UnknownFields>) -> Result<()>;

    /// Takes one field.
    fn field<T: Encode + ?Sized>(&mut self, field: &'static Field, value: &T) -> Result<()>;

    /// Takes one field of a `compact` type.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn compact_field<T: Encode + ?Sized>(&mut self, field: &'static Field, value: &T) -> Result<()> {
        self.field(field, value)
    }

    /// Notes that a field is left out; called only if `OMITS`.
    #[inline]
    fn omit(&mut self, _field: &'static Field) -> Result<()> {
        Ok(())
    }
}

/// Writes each item or entry, and adds its index to the path of an error.
#[inline]
pub(crate) fn each_item<T>(items: impl Iterator<Item = T>, mut write: impl FnMut(T) -> Result<()>) -> Result<()> {
    items.enumerate().try_for_each(|(index, item)| write(item).map_err(|error| error.in_item(index)))
}

/// [`each_item`] for [`Writer::runs`], as one plain loop for each run.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn each_in_runs<'a, T: 'a>(
    runs: impl Iterator<Item = &'a [T]>,
    mut write: impl FnMut(&T) -> Result<()>,
) -> Result<()> {
    let mut index = 0;
    for run in runs {
        for item in run {
            or_return!(write(item), |error| error.in_item(index));
            index += 1;
        }
    }
    Ok(())
}
