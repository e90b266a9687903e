//! Scalars, in the forms that .NET picks for them.

use super::{super::wire::*, OrleansWriter, Slot};
use crate::{
    buffer::zigzag,
    error::Result,
    scalar::{Kind, Scalar, ticks},
};

/// A wire type, and a payload as a little-endian word with its length.
pub(super) type ShortForm = (u8, (u64, usize));

#[cfg_attr(not(debug_assertions), inline(always))]
fn either(varint: (u64, usize), use_fixed: bool, fixed: u32) -> ShortForm {
    if use_fixed { (FIXED32, (fixed.into(), 4)) } else { (VARINT, varint) }
}

/// The form of a scalar whose payload is at most 7 bytes.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn short_form<N: Scalar>(value: N) -> Option<ShortForm> {
    let bits = value.to_bits();
    let (unsigned, signed) = (bits as u64, bits as i64);
    Some(match N::KIND {
        Kind::Bool | Kind::U8 | Kind::U16 | Kind::F16 | Kind::Char => (VARINT, varint::short_word(unsigned)),
        Kind::I8 | Kind::I16 => (VARINT, varint::short_word(zigzag(signed))),
        Kind::U32 => either(varint::short_word(unsigned), unsigned >= 1 << 21, bits as u32),
        Kind::I32 => either(varint::short_word(zigzag(signed)), signed.unsigned_abs() >= 1 << 20, bits as u32),
        Kind::U64 if unsigned < 1 << 49 => {
            either(varint::word(unsigned), (1 << 21..1 << 32).contains(&unsigned), bits as u32)
        }
        Kind::I64 if signed.unsigned_abs() < 1 << 48 => {
            let fixed = (signed.unsigned_abs() >= 1 << 20) & i32::try_from(signed).is_ok();
            either(varint::word(zigzag(signed)), fixed, bits as u32)
        }
        Kind::F32 => (FIXED32, (unsigned, 4)),
        _ => return None,
    })
}

impl OrleansWriter<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn write_scalar<N: Scalar>(&mut self, slot: Slot, value: N) -> Result<()> {
        match (short_form(value), N::KIND) {
            (Some((wire, payload)), _) => self.tagged(slot, wire, payload),
            (None, Kind::U64 | Kind::I64 | Kind::F64) => self.fixed64(slot, value.to_bits() as u64),
            (None, kind) => self.write_wide(slot, kind, value.to_bits()),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fixed64(&mut self, slot: Slot, bits: u64) -> Result<()> {
        if slot.fits_tag() {
            return self.out.put_headed_word(u64::from(FIXED64) | slot.0, 1, bits);
        }
        self.tagged_slowly(slot, FIXED64, 0, 0).and_then(|()| self.out.put_first(bits, 8))
    }

    #[inline]
    fn write_wide(&mut self, slot: Slot, kind: Kind, bits: u128) -> Result<()> {
        let in_ticks = match kind {
            Kind::U128 if Kind::U64.extend(bits) == bits => return self.write_narrowed(slot, bits as u64),
            Kind::I128 if Kind::I64.extend(bits) == bits => return self.write_narrowed(slot, bits as i64),
            Kind::Zoned => return self.write_zoned(slot, bits),
            Kind::Span | Kind::Instant | Kind::Civil | Kind::Date | Kind::Time => ticks::to_dotnet(kind, bits),
            _ => None,
        };
        match in_ticks {
            Some(days) if kind == Kind::Date => self.tagged(slot, FIXED32, (days, 4)),
            Some(ticks) => self.fixed64(slot, ticks),
            None => self.length_prefixed(slot, &bits.to_le_bytes()[..kind.width()]),
        }
    }

    #[inline(never)]
    fn write_narrowed<N: Scalar>(&mut self, slot: Slot, value: N) -> Result<()> {
        self.write_scalar(slot, value)
    }

    #[inline(never)]
    fn write_zoned(&mut self, slot: Slot, bits: u128) -> Result<()> {
        let (wall_clock, offset) = ticks::split_zoned(bits);
        self.open(slot)?;
        self.write_wide(Slot::new(0), Kind::Civil, wall_clock)?;
        self.write_wide(Slot::new(1), Kind::Span, (i128::from(offset) * 1_000_000_000) as u128)?;
        self.out.byte(END)
    }
}
