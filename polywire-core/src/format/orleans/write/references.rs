//! Object numbers. Nothing is counted while writing: when a shared object needs its number, the
//! output is walked from where the last walk stopped.

use alloc::{boxed::Box, vec::Vec};

use hashbrown::HashMap;
use typeid::ConstTypeId;

use super::{
    super::{NAME, wire::*},
    OrleansWriter, Slot,
};
use crate::{
    codec::{Comparer, Writer},
    error::{Error, Result},
    format::common::typing::check_one_type,
    shape::{Form, Shape},
    unknown::copies::Copies,
};

#[derive(Default)]
pub(super) struct Numbering {
    scan: Scan,
    counted: u32,
    /// The number of the shared object that was begun last.
    newest: u32,
    /// The number of the object that was opened last, as of the last walk.
    pub last_opened: u32,
    /// The shared objects that were written under a type, by ascending number.
    typed: Vec<TypedObject>,
    /// Interned strings whose header names a type, by that type: a reference to one takes on its type.
    typed_strings: HashMap<ConstTypeId, HashMap<Box<str>, u64>>,
    pub copies: Copies,
    /// The comparers of the collections being written, innermost last. Here, they cost other messages nothing.
    pub comparers: Vec<Comparer>,
    /// The numbers of the nulls written for expired `Weak<dyn Trait>`s. Only an object whose header names
    /// its type may replace one.
    pub dynamic_nulls: Vec<u32>,
}

#[derive(Clone, Copy)]
struct TypedObject {
    number: u32,
    shape: &'static Shape,
    /// Whether the pointee named the type, as in `Rc<Typed<T>>`. References must then repeat it.
    inner: bool,
}

impl OrleansWriter<'_> {
    pub(super) fn numbering(&mut self) -> &mut Numbering {
        self.numbering.get_or_insert_default()
    }

    /// The number that the next field will have.
    pub(super) fn next_number(&mut self) -> Result<u32> {
        let numbering = self.numbering.get_or_insert_default();
        let written = self.out.reread()?;
        let too_many = || Error::unsupported(NAME, "a reference past 2^32 fields");
        while let Some((_, header)) = numbering.scan.next(written, written.len())? {
            numbering.counted = numbering.counted.checked_add(1).ok_or_else(too_many)?;
            if header.tag & WIRE == OBJECT {
                numbering.last_opened = numbering.counted;
            }
        }
        numbering.counted.checked_add(1).ok_or_else(too_many)
    }

    pub(super) fn begin_object(&mut self, slot: Slot, address: usize) -> Result<u32> {
        let (number, shape) = (self.next_number()?, self.pending_type);
        let numbering = self.numbering();
        numbering.newest = number;
        if slot.has(Slot::TYPED) && !slot.has(Slot::DEFINING) {
            numbering.typed.push(TypedObject { number, shape, inner: false });
        }
        numbering.copies.note_live(address, number);
        Ok(number)
    }

    pub(super) fn note_expired(&mut self, address: usize, shape: &'static Shape) -> Result<()> {
        let null = self.next_number()?;
        let numbering = self.numbering();
        numbering.copies.note_expired(address, null);
        if matches!(shape.form, Form::Dynamic { .. }) {
            numbering.dynamic_nulls.push(null);
        }
        Ok(())
    }

    pub(super) fn note_type_of_object(&mut self, shape: &'static Shape) {
        let numbering = self.numbering();
        numbering.typed.push(TypedObject { number: numbering.newest, shape, inner: true });
    }

    pub(super) fn write_reference(&mut self, mut slot: Slot, number: u32) -> Result<()> {
        if slot.has(Slot::DEFINING) {
            return Err(Error::unsupported(
                NAME,
                "a shared polymorphic enum whose payload is shared with another value",
            ));
        }
        let typed = &self.numbering().typed;
        if let Ok(object) = typed.binary_search_by_key(&number, |object| object.number).map(|found| typed[found]) {
            // A reader uses the type in the target's header, so refuse a reference that claims another.
            if object.inner || slot.has(Slot::TYPED) {
                slot = self.with_type(slot, object.shape)?;
            } else if slot.has(Slot::DECLARED) {
                check_one_type(NAME, self.pending_type, object.shape)?;
            }
        }
        self.tagged(slot, REFERENCE, varint::word(number.into()))
    }

    pub(super) fn write_interned(&mut self, slot: Slot, text: &str) -> Result<()> {
        if !slot.has(Slot::DEFINING) {
            if let Some(&number) = self.interned(slot).get(text) {
                return self.write_reference(slot, number as u32);
            }
            let number = self.next_number()?;
            self.interned(slot).insert(text.into(), number.into());
        }
        self.str(slot, text)
    }

    fn interned(&mut self, slot: Slot) -> &mut HashMap<Box<str>, u64> {
        if !slot.has(Slot::TYPED) {
            return &mut self.state.identities().strings;
        }
        let identity = self.pending_type.labelled_shape().identity;
        self.numbering().typed_strings.entry(identity).or_default()
    }
}
