//! The fast path for small values, which tests a buffer once and trusts a type's claim of its size.

use polywire::{
    __private::{Describe, FastReader, FastWriter, Reader, Shape, SizeBound, Writer},
    Decode, Encode, Format, Result,
    format::{Orleans, Packed},
};

use crate::{attempt, codecs::write_everywhere};

/// It claims to be one byte, and moves this many wide numbers. After 7 of them it panics.
#[derive(Debug)]
struct Overlong(usize);

impl Describe for Overlong {
    const SHAPE: &'static Shape = u8::SHAPE;
    const SIZE_BOUND: Option<SizeBound> = u8::SIZE_BOUND;
}

impl Encode for Overlong {
    fn encode<W: Writer>(&self, writer: &mut W, slot: W::Slot) -> Result<()> {
        0_u8.encode(writer, slot)
    }

    fn encode_fast<W: FastWriter>(&self, writer: &mut W, _: u32) {
        (0..self.0).for_each(|_| u64::MAX.encode_fast(writer, u32::MAX));
        assert_ne!(self.0, 7);
    }
}

impl<'de> Decode<'de> for Overlong {
    fn decode<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Self> {
        u8::decode(reader, slot).map(|_| Self(0))
    }

    fn decode_fast<R: FastReader>(reader: &mut R, step: u32) -> Option<Self> {
        Some(Self((0..40).filter_map(|_| u64::decode_fast(reader, step)).count()))
    }
}

polywire_robustness::polywire_types! {
    struct Around<T>(u8, T, String);
}

fn overrun(format: impl Format) {
    let honest = format.encode(&vec![Around(1, 2_u8, "x".repeat(40))]).unwrap();
    let value = |numbers| vec![Around(1, Overlong(numbers), "x".repeat(40))];
    assert_eq!(write_everywhere(&format, &value(7)), None, "the fast path was not taken");
    for numbers in [0, 1, 15, 16, 17, 40] {
        // The bytes are wrong, but none comes from memory that was never written.
        let bytes = write_everywhere(&format, &value(numbers)).unwrap();
        assert_eq!(format.encode(&value(numbers)).unwrap(), bytes);
        for bytes in [&bytes, &honest] {
            attempt(|| format.decode::<Vec<Around<Overlong>>>(bytes));
        }
    }
}

#[test]
fn a_false_size_gives_wrong_bytes_and_no_stray_access() {
    overrun(Orleans::default());
    overrun(Packed::default());
}
