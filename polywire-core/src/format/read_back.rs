//! Encodes and decodes a copy of a value, to learn whether a reader's `validate` will accept it.

use alloc::vec::Vec;

use super::{Engine, Extent, Format, Orleans};
use crate::{
    DecodeOwned, Encode, Limits,
    buffer::{Target, in_place},
    codec::{
        WriteState, Writer,
        derived::Validation,
        large::{OnHeap, is_huge},
        reuse::Loan,
    },
    error::{ErrorKind, Result},
    shape::{Describe, Shape},
};

/// `None` if the copy fails for another reason, which the real format may not have.
#[inline(never)]
pub fn read_back<T: Encode + DecodeOwned>(value: &T, outer: &WriteState) -> Option<Result<()>> {
    let limits =
        Limits::default().with_depth(outer.depth.left()).with_stack(outer.depth.stack_left()).with_memory(usize::MAX);
    let format = Orleans::default().with_limits(limits).with_registry(outer.registry.clone());
    let mut bytes = Vec::new();
    format.write(&Unvalidated(value), Target::Vector(&mut bytes)).ok()?;
    match if const { is_huge::<T>() } { read::<OnHeap<T>>(&format, &bytes) } else { read::<T>(&format, &bytes) } {
        Err(error) if error.kind() != ErrorKind::InvalidValue => None,
        verdict => Some(verdict.map_err(crate::Error::without_offset)),
    }
}

fn read<T: DecodeOwned>(format: &Orleans, bytes: &[u8]) -> Result<()> {
    in_place::<T>(|place| format.read(bytes, Extent::Whole, Loan::none(), place).map(|(filled, _)| filled)).map(drop)
}

struct Unvalidated<'a, T>(&'a T);

impl<T: Describe> Describe for Unvalidated<'_, T> {
    const SHAPE: &'static Shape = T::SHAPE;
}

impl<T: Encode> Encode for Unvalidated<'_, T> {
    fn encode<W: Writer>(&self, writer: &mut W, slot: W::Slot) -> Result<()> {
        writer.state().validation = Validation::ReadingBack;
        self.0.encode(writer, slot)
    }
}
