//! The fast path for a list's small structs that another version of the type wrote. It skips unknown fields and
//! gives absent ones their empty value. It leaves all else, and every error, to the general code.
//!
//! The exact reader cannot do this itself: its offsets are constants only because it skips nothing but the
//! fields after the last.

use super::{
    super::wire::{
        fast_path::{size_and_depth, size_and_depth_or_zero},
        *,
    },
    OrleansReader,
    fast_path::{OrleansFastReader, read_bounded},
    scalar_wire,
};
use crate::{
    Sealed,
    buffer::{Ahead, Filled, Place, cold_path},
    codec::{Decode, FastReader},
    error::Result,
    scalar::{Kind, Scalar},
    shape::{Enum, Form},
};

/// How many bytes of unknown fields a struct may have, at least.
const SLACK: usize = 128;
/// How deeply objects may nest in an unknown field.
const NESTING: u32 = 4;
/// In place of a wire type: the field is not there.
const ABSENT: u8 = 0xFF;
/// Added to [`Lenient::lag`] for each absent struct that is open. It exceeds any sum of deltas.
const IN_ABSENT: u64 = 1 << 32;

/// Whether a list of `T` is read leniently.
pub(super) const fn has_lenient_path<'de, T: Decode<'de>>() -> bool {
    // Smaller steps cannot take an id past 32 bits, which is an error.
    let has_small_steps = matches!(T::SIZE_BOUND, Some(bound) if bound.widest_step <= u16::MAX as u32);
    has_small_steps && size_and_depth(T::SIZE_BOUND).is_some() && matches!(T::SHAPE.innermost().form, Form::Record(_))
}

impl<'de> OrleansReader<'de> {
    /// Reads an item that [`has_lenient_path`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn struct_item<'p, T: Decode<'de>>(
        &mut self,
        delta: u32,
        is_changed: &mut bool,
        mut place: Place<'p, T>,
    ) -> Result<Filled<'p>> {
        let (mut ahead, mut has_more) = (Ahead::new(self.input.rest()), Some(false));
        if !*is_changed {
            if let Some(value) = read_bounded(&mut ahead, &self.state.budget.depth, delta & 1, &mut has_more) {
                let passed = ahead.passed() as usize;
                let finish = || {
                    if has_more == Some(true) {
                        cold_path();
                        return self.pass_appended(passed, const { size_and_depth_or_zero(T::SIZE_BOUND).1 });
                    }
                    self.input.advance(passed);
                    true
                };
                match place.fill_if(value, finish) {
                    Ok(filled) => return Ok(filled),
                    Err(unfilled) => place = unfilled,
                }
            }
        }
        cold_path();
        self.changed_item(delta, is_changed, place)
    }

    /// Moves past a struct of this height whose known fields take `known` bytes, or stays and returns `false`.
    #[inline(never)]
    fn pass_appended(&mut self, known: usize, height: u32) -> bool {
        let rest = self.input.rest().get(known..).and_then(<[u8]>::first_chunk::<SLACK>);
        let end = rest.filter(|_| height + NESTING <= self.state.budget.depth.left()).and_then(|rest| end_of(rest));
        end.map(|end| self.input.advance(known + end as usize)).is_some()
    }

    /// Reads an item that the exact reader declined or was not offered, and says in `is_changed` whether the
    /// next should come straight here.
    #[inline(never)]
    fn changed_item<'p, T: Decode<'de>>(
        &mut self,
        delta: u32,
        is_changed: &mut bool,
        place: Place<'p, T>,
    ) -> Result<Filled<'p>> {
        let (size, height) = const { size_and_depth_or_zero(T::SIZE_BOUND) };
        let mut ahead = Ahead::new(self.input.rest());
        let window = ahead.peek(2 * size + SLACK + 16);
        let allowed = ahead.next_is(OBJECT | delta as u8) && height + NESTING <= self.state.budget.depth.left();
        if let Some(window) = window.filter(|_| allowed) {
            let mut reader =
                Lenient { exact: OrleansFastReader::new(window), limit: size + SLACK, lag: 0, is_first: true };
            if let Some(value) = T::decode_fast(&mut reader, delta & 1) {
                ahead.pass(reader.exact.peek);
                self.input.advance(ahead.passed() as usize);
                *is_changed = true;
                return Ok(place.fill(value));
            }
        }
        *is_changed = false;
        self.item_out_of_line(delta, place)
    }
}

#[derive(Clone, Copy)]
struct Lenient<'a> {
    exact: OrleansFastReader<'a>,
    /// The furthest that a search may lead. The window holds a whole value after it, so bounds checks fold away.
    limit: usize,
    /// How far the type's last field id is ahead of the data's.
    lag: u64,
    /// Whether the struct has just been opened, so that a delta of 0 is no repetition.
    is_first: bool,
}

impl Lenient<'_> {
    /// Reads up to a field's payload, and returns its wire type or [`ABSENT`]. `usual` is the likely wire type, if
    /// there is one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn header(&mut self, delta: u32, usual: Option<u8>) -> Option<u8> {
        let (mut after, is_first) = (self.exact.peek, core::mem::take(&mut self.is_first));
        let [tag] = after.take()?;
        let wire = usual.unwrap_or(tag & WIRE);
        if delta < EXTENDED.into() && u64::from(tag ^ wire ^ delta as u8) | self.lag == 0 && (delta > 0 || wire != END)
        {
            self.exact.peek = after;
            return Some(wire);
        }
        cold_path();
        self.follow(search(self.exact.peek.rest(), self.lag, delta, is_first))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn follow(&mut self, (passed_and_wire, lag): Found) -> Option<u8> {
        self.exact.peek.skip((passed_and_wire >> 8) as usize);
        self.lag = lag;
        (self.exact.peek.passed() <= self.limit).then_some(passed_and_wire as u8)
    }
}

/// The bytes passed above the wire type, and the new lag. Two words are returned in registers.
type Found = (u32, u64);
/// Leads past any limit.
const DECLINED: Found = (u32::MAX, 0);

#[inline(never)]
fn search(bytes: &[u8], lag: u64, delta: u32, is_first: bool) -> Found {
    if lag >= IN_ABSENT {
        return (ABSENT.into(), lag);
    }
    let wanted = lag + u64::from(delta);
    match bytes.first() {
        Some(&END) => (ABSENT.into(), wanted),
        _ => skip_to(bytes, wanted, is_first).unwrap_or(DECLINED),
    }
}

/// Moves past the end of a struct.
#[inline(never)]
fn search_end(bytes: &[u8], lag: u64) -> Found {
    if lag >= IN_ABSENT {
        return (0, lag - IN_ABSENT);
    }
    end_of(bytes).map_or(DECLINED, |end| (end << 8, 0))
}

/// The length of a struct's remaining fields and its end tag.
#[inline(always)]
fn end_of(bytes: &[u8]) -> Option<u32> {
    // The usual case is one small number.
    if let Some(&word @ [tag, first, ..]) = bytes.first_chunk::<8>() {
        let end = match tag & WIRE {
            FIXED32 => 5,
            VARINT | REFERENCE => 2 + first.trailing_zeros(),
            _ => 8,
        };
        if matches!(tag & !WIRE, 1..EXTENDED) && word.get(end as usize) == Some(&END) {
            return Some(end + 1);
        }
    }
    skip_to(bytes, IN_ABSENT, false).map(|(passed_and_wire, _)| (passed_and_wire >> 8) + 1)
}

/// Skips fields, up to the payload of the one whose deltas add up to `wanted`, or to where it would be.
#[inline(never)]
fn skip_to(bytes: &[u8], mut wanted: u64, mut is_first: bool) -> Option<Found> {
    let varint = |at: usize| {
        let word = u64::from_le_bytes(*bytes.get(at..)?.first_chunk()?);
        let extra = Some(word.trailing_zeros() as usize).filter(|&extra| extra < 8)?;
        Some((varint::value_of(word, extra), at + extra + 1))
    };
    let short = |at| varint(at).filter(|&(value, _)| value <= u16::MAX.into());
    let found = |at: usize, wire: u8, lag| Some(((at as u32) << 8 | u32::from(wire), lag));
    let (mut at, mut open) = (0, 0);
    loop {
        let tag = *bytes.get(at)?;
        if tag == END {
            if open == 0 {
                return found(at, ABSENT, wanted);
            }
            (at, open) = (at + 1, open - 1);
            continue;
        }
        let (delta, payload) = match tag & !WIRE {
            delta @ ..EXTENDED => (delta.into(), at + 1),
            EXTENDED => short(at + 1)?,
            _ => return None,
        };
        if open == 0 {
            match wanted.checked_sub(delta) {
                _ if delta == 0 && !is_first => return None,
                None => return found(at, ABSENT, wanted),
                Some(0) => return found(payload, tag & WIRE, 0),
                Some(rest) => (wanted, is_first) = (rest, false),
            }
        }
        at = match tag & WIRE {
            VARINT | REFERENCE => varint(payload)?.1,
            FIXED32 => payload + 4,
            FIXED64 => payload + 8,
            LENGTH_PREFIXED => short(payload).map(|(len, text)| text + len as usize)?,
            OBJECT if open < NESTING => {
                open += 1;
                payload
            }
            _ => return None,
        };
    }
}

impl Sealed for Lenient<'_> {}

impl FastReader for Lenient<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn exactly(&mut self) -> Option<()> {
        None
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn number<N: Scalar>(&mut self, delta: u32) -> Option<N> {
        match self.header(delta, const { scalar_wire(N::KIND) })? {
            ABSENT => N::from_bits(0).ok(),
            FIXED32 if const { matches!(N::KIND, Kind::F64) } => {
                let narrow = self.exact.number_after::<f32>(FIXED32).filter(|narrow| !narrow.is_nan())?;
                N::from_bits(f64::from(narrow).to_bits().into()).ok()
            }
            wire => self.exact.number_after(wire),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn presence(&mut self, delta: u32) -> Option<bool> {
        let mut ahead = *self;
        let wire = ahead.header(delta, None)?;
        let is_none = wire == ABSENT || wire == REFERENCE && ahead.exact.peek.take()? == [NULL];
        if is_none {
            *self = ahead;
        }
        Some(!is_none)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn variant(&mut self, delta: u32, variants: &'static Enum) -> Option<usize> {
        match self.header(delta, Some(VARINT))? {
            ABSENT => variants.default,
            wire => self.exact.variant_after(wire, variants),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn array<'de, T: Decode<'de>, const N: usize>(&mut self, delta: u32) -> Option<[T; N]> {
        let wire = self.header(delta, Some(OBJECT))?;
        self.exact.array_after(wire)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open(&mut self, delta: u32) -> Option<()> {
        match self.header(delta, Some(OBJECT))? {
            OBJECT => {}
            ABSENT => self.lag += IN_ABSENT,
            _ => return None,
        }
        self.is_first = true;
        Some(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close(&mut self) -> Option<()> {
        let mut after = self.exact.peek;
        if u64::from(after.take::<1>()?[0] ^ END) | (self.lag / IN_ABSENT) != 0 {
            cold_path();
            return self.follow(search_end(self.exact.peek.rest(), self.lag)).map(drop);
        }
        (self.exact.peek, self.lag) = (after, 0);
        Some(())
    }
}
