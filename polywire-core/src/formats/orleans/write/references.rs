//! Object numbers. Nothing is counted while writing: when a shared object needs its number, the
//! output is walked from where the last walk stopped.

use alloc::{sync::Arc, vec::Vec};

use hashbrown::HashMap;

use super::{
    super::{NAME, wire::*},
    OrleansWriter, Slot,
};
use crate::{
    codec::Writer,
    error::{Error, Result},
    shape::Shape,
    untyped::Source,
};

#[derive(Default)]
pub(super) struct Numbering {
    scan: Scan,
    counted: u32,
    /// The number of the shared object that was begun last.
    newest: u32,
    /// The type of each object that named one from behind its pointer, for references to repeat.
    inner_types: HashMap<u32, &'static Shape>,
    /// The number of each object copied from a kept message, by the address of its payload there.
    pub copied: HashMap<usize, u32>,
    /// Keeps those addresses from being reused.
    pub sources: Vec<Arc<Source>>,
    /// Copies that stand in for a shared pointer which has not been written yet, by its address.
    pub stand_ins: HashMap<usize, u32>,
    /// Each such copy whose pointer came later after all, and that pointer's number.
    pub stale: Vec<(u32, u32)>,
}

impl OrleansWriter<'_> {
    pub(super) fn numbering(&mut self) -> &mut Numbering {
        self.numbering.get_or_insert_default()
    }

    /// The number that the next field will have.
    pub(super) fn next_number(&mut self) -> Result<u32> {
        let numbering = self.numbering.get_or_insert_default();
        let written = self.out.written().ok_or_else(Error::retry_in_vector)?;
        let too_many = || Error::unsupported(NAME, "a reference past 2^32 fields");
        while numbering.scan.next(written, written.len())?.is_some() {
            numbering.counted = numbering.counted.checked_add(1).ok_or_else(too_many)?;
        }
        numbering.counted.checked_add(1).ok_or_else(too_many)
    }

    pub(super) fn begin_object(&mut self, address: usize) -> Result<u32> {
        let number = self.next_number()?;
        let numbering = self.numbering();
        numbering.newest = number;
        if let Some(&copy) = numbering.stand_ins.get(&address) {
            numbering.stale.push((copy, number));
        }
        Ok(number)
    }

    pub(super) fn note_type_of_object(&mut self, shape: &'static Shape) {
        let numbering = self.numbering();
        numbering.inner_types.insert(numbering.newest, shape);
    }

    pub(super) fn write_reference(&mut self, mut slot: Slot, number: u32) -> Result<()> {
        if slot.has(Slot::DEFINING) {
            return Err(Error::unsupported(
                NAME,
                "a shared polymorphic enum whose payload is shared with another value",
            ));
        }
        if let Some(&shape) = self.numbering().inner_types.get(&number).filter(|_| !slot.has(Slot::TYPED)) {
            slot = self.with_type(slot, shape)?;
        }
        self.tagged(slot, REFERENCE, varint::word(number.into()))
    }

    pub(super) fn write_interned(&mut self, slot: Slot, text: &str) -> Result<()> {
        if !slot.has(Slot::DEFINING) {
            if let Some(&number) = self.state.identities().strings.get(text) {
                return self.write_reference(slot, number as u32);
            }
            let number = self.next_number()?;
            self.state.identities().strings.insert(text.into(), number.into());
        }
        self.str(slot, text)
    }
}
