//! Types whose size has a bound that is known at compile time.

use super::Enum;
use crate::scalar::Kind;

/// The greatest encoded size of a type that is only a few numbers: primitives, small fieldless enums, and
/// options, arrays and ordinary structs of those.
///
/// The fast path checks its buffer once for such a value, and then copies it with no call and no error path.
/// A wrong bound gives wrong bytes, but never an access out of bounds.
#[derive(Clone, Copy)]
pub struct SizeBound {
    /// Its most bytes in Packed: the widths of its numbers, or of their varints, and one for each enum and option.
    pub(crate) bytes: usize,
    /// The same if no number is a varint.
    pub(crate) fixed_bytes: usize,
    /// What it adds to `bytes` in a `compact` type.
    pub(crate) growth: usize,
    /// How many headers it may need: one for each number, enum and struct, and two for each array.
    pub(crate) parts: usize,
    /// The levels of nesting that it takes.
    pub(crate) height: u32,
    /// The largest difference between neighbouring field ids.
    pub(crate) widest_step: u32,
}

impl SizeBound {
    /// Larger values gain nothing over their fields taken one by one.
    const MOST_BYTES: usize = 128;
    /// Variant ids below this take one byte in every format that has a fast path.
    const VARIANT_IDS: u32 = 64;

    const fn leaf(width: usize) -> Self {
        Self { bytes: width, fixed_bytes: width, growth: 0, parts: 1, height: 0, widest_step: 0 }
    }

    pub(crate) const fn number(kind: Kind) -> Self {
        let growth = if kind.is_wide_integer() { kind.width().div_ceil(7) } else { 0 };
        Self { growth, ..Self::leaf(kind.width()) }
    }

    /// The bound of a field of a `compact` type.
    pub const fn compact(plain: Option<Self>) -> Option<Self> {
        let Some(plain) = plain else { return None };
        Some(Self { bytes: plain.bytes + plain.growth, growth: 0, ..plain })
    }

    /// Whether some of its numbers are varints, so that most values are far shorter than the bound.
    pub(crate) const fn has_varints(self) -> bool {
        self.bytes != self.fixed_bytes
    }

    /// A fieldless enum.
    pub const fn of_variants(variants: &Enum) -> Option<Self> {
        match variants.variants {
            [.., last] if last.id < Self::VARIANT_IDS => Some(Self::leaf(1)),
            _ => None,
        }
    }

    /// A struct, from each field's bound and the step from the previous field's id.
    pub const fn of_fields(fields: &[(Option<Self>, u32)]) -> Option<Self> {
        let (mut index, mut all) = (0, Self { height: 1, ..Self::leaf(0) });
        while index < fields.len() {
            let (Some(field), step) = fields[index] else { return None };
            all = Self {
                bytes: all.bytes + field.bytes,
                fixed_bytes: all.fixed_bytes + field.fixed_bytes,
                growth: 0,
                parts: all.parts + field.parts,
                height: larger(all.height, field.height + 1),
                widest_step: larger(all.widest_step, larger(field.widest_step, step)),
            };
            index += 1;
        }
        all.if_small()
    }

    pub(crate) const fn optional(content: Option<Self>) -> Option<Self> {
        let Some(content) = content else { return None };
        Self { bytes: content.bytes + 1, fixed_bytes: content.fixed_bytes + 1, ..content }.if_small()
    }

    pub(crate) const fn array(item: Option<Self>, len: usize) -> Option<Self> {
        let (Some(item), 1..=16) = (item, len) else { return None };
        Self {
            bytes: len * item.bytes,
            fixed_bytes: len * item.fixed_bytes,
            growth: len * item.growth,
            parts: 2 + len * item.parts,
            height: item.height + 1,
            ..item
        }
        .if_small()
    }

    const fn if_small(self) -> Option<Self> {
        if self.fixed_bytes <= Self::MOST_BYTES && self.parts <= Self::MOST_BYTES { Some(self) } else { None }
    }
}

const fn larger(one: u32, other: u32) -> u32 {
    if one > other { one } else { other }
}
