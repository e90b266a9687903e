//! Enums.

use super::{super::wire::*, OrleansReader, Slot, fields::Fields, mismatch};
use crate::{
    codec::{Absent, DecodeVariants, Reader, other_variant},
    error::{Result, or_return},
    shape::{Enum, Style},
};

impl<'de> OrleansReader<'de> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn read_variant<T: DecodeVariants<'de>>(&mut self, slot: Slot, variants: &'static Enum) -> Result<T> {
        // A unit variant with a small id is one byte.
        if slot.wire() == VARINT && variants.style != Style::Tuple {
            let id = self.input.peek().filter(|id| id & 3 == 1);
            if let Some(index) = id.and_then(|id| variants.index_of((id >> 2).into())) {
                self.input.advance(1);
                return T::decode_variant(index, &mut Absent(&mut self.state));
            }
        }
        Ok(or_return!(self.read_any_variant(slot, variants)))
    }

    #[inline]
    fn read_any_variant<T: DecodeVariants<'de>>(&mut self, slot: Slot, variants: &'static Enum) -> Result<T> {
        if variants.style == Style::Tuple {
            return self.read_result(slot, variants);
        }
        let start = self.input;
        let bare = slot.wire() != OBJECT;
        let id: i32 = if bare { self.wide_variant_id(slot) } else { self.variant_id() }?;
        let Some(index) = variants.index_of(id as u32) else {
            self.input = start;
            return other_variant(variants, id.into(), |keep| {
                if keep { self.capture(slot).map(Some) } else { self.skip(slot).map(|()| None) }
            });
        };
        if bare {
            return T::decode_variant(index, &mut Absent(&mut self.state));
        }
        if variants.variants[index].is_unit() {
            self.input = start;
            self.skip(slot)?;
            return T::decode_variant(index, &mut Absent(&mut self.state));
        }
        T::decode_variant(index, &mut Fields::new(self, &variants.variants[index].record))
    }

    /// Reads the section before a variant's fields, which holds its id.
    #[inline]
    fn variant_id(&mut self) -> Result<i32> {
        if let Some([VARINT, id, END_SECTION]) = self.input.peek_array().filter(|[_, id, _]| id & 3 == 1) {
            self.input.advance(3);
            return Ok(i32::from(id >> 2));
        }
        self.long_variant_id()
    }

    #[inline(never)]
    fn wide_variant_id(&mut self, slot: Slot) -> Result<i32> {
        self.scalar(slot)
    }

    #[inline(never)]
    fn long_variant_id(&mut self) -> Result<i32> {
        let no_enum = || mismatch("an enum", OBJECT);
        let Step::Field(header @ Header { delta: 0, .. }) = step(&mut self.input)? else { return Err(no_enum()) };
        let id = self.wide_variant_id(Slot::of(header))?;
        if self.input.byte()? == END_SECTION { Ok(id) } else { Err(no_enum()) }
    }

    /// `{1: ok}` or `{2: error}`.
    #[inline]
    fn read_result<T: DecodeVariants<'de>>(&mut self, slot: Slot, variants: &Enum) -> Result<T> {
        self.expect(slot, OBJECT, "a Result")?;
        let index = match step(&mut { self.input })? {
            Step::Field(Header { delta: 1, .. }) => 1,
            Step::Field(Header { delta: 2, .. }) => 0,
            _ => return Err(mismatch("a Result", OBJECT)),
        };
        T::decode_variant(index, &mut Fields::new(self, &variants.variants[index].record))
    }
}
