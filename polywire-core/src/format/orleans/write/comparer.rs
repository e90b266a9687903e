//! The comparers of sets and maps. The collection's own encoder writes them, when its slot has
//! [`Slot::COMPARER`], by taking them from a stack.

use super::{
    super::{
        NAME,
        wire::{comparer::*, *},
    },
    OrleansWriter, Slot,
    type_names::TypeName,
};
use crate::{
    Encode,
    codec::{Comparer, ComparerObject},
    error::{Error, Result},
};

impl OrleansWriter<'_> {
    pub(super) fn write_with_comparer<T: Encode>(&mut self, slot: Slot, comparer: &Comparer, value: &T) -> Result<()> {
        self.numbering().comparers.push(comparer.clone());
        value.encode(self, Slot(slot.0 | Slot::COMPARER))?;
        if self.numbering().comparers.pop().is_some_and(|left| !left.is_default()) {
            let name = T::SHAPE.name;
            return Err(Error::unsupported(
                NAME,
                format_args!("this comparer on a `{name}`, which has no field for it"),
            ));
        }
        Ok(())
    }

    /// Writes field 0 of a hash set or dictionary, which is left out for the default comparer.
    #[cold]
    pub(super) fn write_hash_comparer(&mut self) -> Result<()> {
        let keys = self.numbering().comparers.last_mut().and_then(|comparer| comparer.keys.take());
        keys.map_or(Ok(()), |keys| self.write_comparer(0, &keys))
    }

    /// Writes the `count` fields that end a wrapper: the comparer of the keys, unless the wrapper
    /// holds a dictionary, and then that of the values.
    #[cold]
    pub(super) fn write_wrapper_comparers(&mut self, count: u8, holds_dictionary: bool) -> Result<()> {
        for index in 0..count {
            let comparer = self.numbering().comparers.last_mut();
            let is_of_keys = index == 0 && !holds_dictionary;
            match comparer.and_then(|comparer| if is_of_keys { comparer.keys.take() } else { comparer.values.take() }) {
                Some(comparer) => self.write_comparer(1, &comparer)?,
                None => self.null(1)?,
            }
        }
        Ok(())
    }

    fn write_comparer(&mut self, delta: u32, comparer: &ComparerObject) -> Result<()> {
        match *comparer {
            ComparerObject::String { ordinal, ignore_case } => {
                let (hash, name) = STRING_COMPARER;
                self.header(delta, OBJECT, TypeName::Foreign(hash, name.as_bytes()))?;
                self.out.put(string_comparer_body(ordinal, ignore_case))
            }
            ComparerObject::Preserved(ref raw) => self.write_raw(Slot::new(delta), raw),
        }
    }
}
