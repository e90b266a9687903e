//! Refuses to write a set or map whose keys would be equal when read back.
//!
//! That can happen only to a *lossy* key: one whose encoding leaves something out (`skip`, `via`,
//! `with`) or which can change inside its collection (a cell). Such types call
//! [`Writer::note_lossy`] as they are written, and keys are compared only after one has.

use super::{Encode, WriteState, Writer, sort_key::first_lossy_repeat};
use crate::{
    error::{Error, ErrorKind, Result, error},
    shape::{Describe, Form, Shape},
};

/// False for numbers, strings and records of numbers, whose sets and maps then have no check at all.
const fn may_be_lossy<K: Describe>() -> bool {
    K::SIZE_BOUND.is_none() && !matches!(behind_references(K::SHAPE).form, Form::Scalar(_) | Form::Str)
}

const fn behind_references(shape: &'static Shape) -> &'static Shape {
    match shape.form {
        Form::Same(inner) if shape.is_pointer => behind_references(inner),
        _ => shape,
    }
}

/// Runs `write`, which writes the collection, and then compares its `keys` if it wrote a lossy one.
/// `count` reads a counter that grows with each lossy key: `lossy_writes` for a set, `lossy_keys` for a map.
#[inline]
pub(crate) fn with_unique_keys<K: Encode, I: ExactSizeIterator<Item = K>, W: Writer>(
    writer: &mut W,
    count: fn(&WriteState) -> usize,
    keys: impl FnOnce() -> I,
    write: impl FnOnce(&mut W) -> Result<()>,
) -> Result<()> {
    if const { !may_be_lossy::<K>() } {
        return write(writer);
    }
    let before = count(writer.state());
    write(writer)?;
    if count(writer.state()) == before { Ok(()) } else { compare(keys(), writer.state()) }
}

#[inline(never)]
fn compare<K: Encode>(keys: impl ExactSizeIterator<Item = K>, state: &WriteState) -> Result<()> {
    let is_pointer = matches!(behind_references(K::SHAPE).form, Form::Shared { .. });
    let repeat = if keys.len() > 1 { first_lossy_repeat(keys, KeyScan::new(is_pointer), state) } else { None };
    repeat.map_or(Ok(()), |index| {
        let cause = "this key or item differs from an earlier one only in what `skip`, `via` or `with` leaves out";
        Err(error!(InvalidValue, "{cause}, or was changed through a cell, so it would be read as a repeat")
            .in_item(index))
    })
}

/// A key of a map. It counts its own lossy writes in `lossy_keys`, so that lossy values start no comparison.
pub(crate) struct MapKey<'a, K>(pub &'a K);

impl<K: Describe> MapKey<'_, K> {
    /// Whether keys of this type can be lossy, and so need the wrapper.
    pub(crate) const NEEDED: bool = may_be_lossy::<K>();
}

impl<K: Describe> Describe for MapKey<'_, K> {
    const SHAPE: &'static Shape = <&K>::SHAPE;
}

impl<K: Encode> Encode for MapKey<'_, K> {
    #[inline]
    fn encode<W: Writer>(&self, writer: &mut W, slot: W::Slot) -> Result<()> {
        let before = writer.state().lossy_writes;
        Encode::encode(&self.0, writer, slot)?;
        let state = writer.state();
        state.lossy_keys += usize::from(state.lossy_writes != before);
        Ok(())
    }
}

/// Decides, while one key is encoded for comparison, whether it can be compared at all.
///
/// A type that merely wraps an `Rc` may compare by address, and then equal contents are no repeat.
/// So a pointer is followed only if it leads to text, is the key itself, or is in a key already
/// known to be lossy.
#[derive(Clone, Copy)]
pub(super) struct KeyScan {
    pub is_lossy: bool,
    /// Whether the key itself is a pointer, which has not been entered yet.
    is_pointer: bool,
    /// Whether a pointer was just entered that may lead only to text.
    expects_text: bool,
    /// What may still be written. It is unlimited until a pointer is entered.
    bytes_left: usize,
    /// Whether the key's own pointer leaves that unlimited.
    is_thorough: bool,
}

impl KeyScan {
    /// Bounds the work for a key that leads into a large graph.
    pub(super) const BYTES_BEHIND_POINTERS: usize = 4096;

    fn new(is_pointer: bool) -> Self {
        Self { is_lossy: false, is_pointer, expects_text: false, bytes_left: usize::MAX, is_thorough: false }
    }

    /// The scan that reads all of a key's own object, if this one may not.
    pub(super) fn thorough(self) -> Option<Self> {
        self.is_pointer.then_some(Self { is_thorough: true, ..self })
    }

    pub(super) fn note_lossy(&mut self) {
        self.is_lossy |= !self.expects_text;
    }

    pub(super) fn enter_pointer(&mut self) -> Result<()> {
        if !(self.is_pointer && self.is_thorough) {
            self.bytes_left = self.bytes_left.min(Self::BYTES_BEHIND_POINTERS);
        }
        self.spend(1)?;
        self.expects_text = !core::mem::take(&mut self.is_pointer) && !self.is_lossy;
        Ok(())
    }

    pub(super) fn note_text(&mut self) {
        self.expects_text = false;
    }

    /// Counts bytes written for this key. An error, which the user never sees, leaves the key out of the comparison.
    pub(super) fn spend(&mut self, bytes: usize) -> Result<()> {
        let left = self.bytes_left.checked_sub(bytes).filter(|_| !self.expects_text);
        self.bytes_left = left.ok_or_else(|| Error::fixed(ErrorKind::Unsupported, "the key cannot be compared"))?;
        Ok(())
    }
}
