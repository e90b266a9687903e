//! Sample values with their types erased, and the checks that each must pass.

use std::{any::type_name, fmt::Debug};

use polywire::{Decode, Encode, ErrorKind, Format, Limits, Polywire, Result};

use super::{
    Run,
    run::{keep, text},
};
use crate::{count_allocations, to_hex};

/// A value as a field, with neighbours that show whether the reader kept its place.
#[derive(Polywire)]
pub(super) struct Holder<T> {
    #[field(0)]
    before: u8,
    #[field(1)]
    pub value: T,
    #[field(2)]
    after: u8,
}

impl<T> Holder<T> {
    pub(super) fn new(value: T) -> Self {
        Self { before: Neighbours::USUAL.before, value, after: Neighbours::USUAL.after }
    }

    /// The value as text, with the neighbours if they were misread.
    pub(super) fn text(&self) -> String
    where
        T: Debug,
    {
        Neighbours { before: self.before, after: self.after }.around(&self.value)
    }
}

/// A [`Holder`] from before it had a value.
#[derive(Polywire, Debug, PartialEq)]
pub(super) struct Neighbours {
    #[field(0)]
    pub before: u8,
    #[field(2)]
    pub after: u8,
}

impl Neighbours {
    pub(super) const USUAL: Self = Self { before: 17, after: 34 };

    fn around(&self, value: &dyn Debug) -> String {
        if *self == Self::USUAL { text(value) } else { format!("{value:?} between {self:?}") }
    }
}

/// One value, behind the only code that is compiled for each type and format.
pub(super) trait Erased<F> {
    fn value(&self) -> &dyn Debug;
    fn encode(&self, format: &F) -> Result<Vec<u8>>;
    fn encode_into(&self, format: &F, bytes: &mut Vec<u8>) -> Result<()>;
    fn encode_to_slice(&self, format: &F, slice: &mut [u8]) -> Result<usize>;
    fn encoded_len(&self, format: &F) -> Result<usize>;
    fn decode(&self, format: &F, bytes: &'static [u8]) -> Result<String>;
    fn decode_prefix(&self, format: &F, bytes: &'static [u8]) -> Result<(String, &'static [u8])>;
    fn encode_as_field(&self, format: &F) -> Result<Vec<u8>>;
    fn decode_as_field(&self, format: &F, bytes: &'static [u8]) -> Result<String>;
    fn decode_into_field(&self, format: &F, old: &'static [u8], bytes: &'static [u8]) -> Result<String>;
}

impl<F: Format, T: Encode + Decode<'static> + Debug> Erased<F> for Holder<T> {
    fn value(&self) -> &dyn Debug {
        &self.value
    }

    fn encode(&self, format: &F) -> Result<Vec<u8>> {
        format.encode(&self.value)
    }

    fn encode_into(&self, format: &F, bytes: &mut Vec<u8>) -> Result<()> {
        format.encode_into(&self.value, bytes)
    }

    fn encode_to_slice(&self, format: &F, slice: &mut [u8]) -> Result<usize> {
        format.encode_to_slice(&self.value, slice)
    }

    fn encoded_len(&self, format: &F) -> Result<usize> {
        format.encoded_len(&self.value)
    }

    fn decode(&self, format: &F, bytes: &'static [u8]) -> Result<String> {
        match format.decode::<T>(bytes) {
            Ok(value) => Ok(text(&value)),
            Err(error) => Err(error),
        }
    }

    fn decode_prefix(&self, format: &F, bytes: &'static [u8]) -> Result<(String, &'static [u8])> {
        match format.decode_prefix::<T>(bytes) {
            Ok((value, rest)) => Ok((text(&value), rest)),
            Err(error) => Err(error),
        }
    }

    fn encode_as_field(&self, format: &F) -> Result<Vec<u8>> {
        format.encode(self)
    }

    fn decode_as_field(&self, format: &F, bytes: &'static [u8]) -> Result<String> {
        match format.decode::<Self>(bytes) {
            Ok(holder) => Ok(holder.text()),
            Err(error) => Err(error),
        }
    }

    fn decode_into_field(&self, format: &F, old: &'static [u8], bytes: &'static [u8]) -> Result<String> {
        let mut holder = format.decode::<Self>(old)?;
        format.decode_into(bytes, &mut holder)?;
        Ok(holder.text())
    }
}

/// Some values of one type.
pub(super) struct Sample<F> {
    pub name: &'static str,
    pub values: Vec<Box<dyn Erased<F>>>,
}

pub(super) fn erase<F: Format, T: Encode + Decode<'static> + Debug + 'static>(value: T) -> Box<dyn Erased<F>> {
    Box::new(Holder::new(value))
}

/// Asserts that values of a type pass every check that the kit's own samples do.
pub fn assert_conforms<F: Format, T: Encode + Decode<'static> + Debug + 'static>(
    format: F,
    values: impl IntoIterator<Item = T>,
) {
    let sample = Sample { name: type_name::<T>(), values: values.into_iter().map(erase).collect() };
    assert!(!sample.values.is_empty(), "a sample needs a value");
    let mut run = Run::new(format, "samples", &[]);
    run.holds(sample.name, &|format| sample.check(format));
    run.holds("skipped", &|format| sample.check_skipped(format));
    run.finish();
}

impl<F: Format> Sample<F> {
    /// Checks every value, even after one that is refused, and returns the first refusal.
    pub(super) fn each(&self, check: &dyn Fn(&dyn Erased<F>) -> Result<()>) -> Result<()> {
        let results: Vec<_> = self.values.iter().map(|value| check(&**value)).collect();
        results.into_iter().collect()
    }

    /// Whether the format writes every value, as a root and as a field. `samples` holds it to that.
    pub(super) fn is_written(&self, format: &F) -> bool {
        self.values.iter().all(|value| value.encode(format).is_ok() && value.encode_as_field(format).is_ok())
    }

    pub(super) fn check(&self, format: &F) -> Result<()> {
        self.each(&|value| {
            let bytes = keep(check_outputs(value, format)?);
            let expected = text(value.value());
            assert_eq!(value.decode(format, bytes)?, expected, "read from {}", to_hex(bytes));
            check_trailing_bytes(value, format, bytes);
            check_damage(format, bytes, &|format, bytes| value.decode(format, bytes));

            let bytes = keep(value.encode_as_field(format)?);
            assert_eq!(value.decode_as_field(format, bytes)?, expected, "read from the field in {}", to_hex(bytes));
            check_damage(format, bytes, &|format, bytes| value.decode_as_field(format, bytes));
            Ok(())
        })?;
        self.check_decode_into(format)
    }

    /// Over each value, `decode_into` gives what `decode` does: for each value, its absence, and a cut of each.
    fn check_decode_into(&self, format: &F) -> Result<()> {
        let written = self.values.iter().map(|value| value.encode_as_field(format).map(keep));
        let (written, absent) = (written.collect::<Result<Vec<_>>>()?, keep(format.encode(&Neighbours::USUAL)?));
        let shown = |result: Result<String>| result.map_err(|error| (error.kind(), error.to_string()));
        for bytes in written.iter().flat_map(|&bytes| [bytes, &bytes[..bytes.len() * 3 / 4]]).chain([absent]) {
            let expected = shown(self.values[0].decode_as_field(format, bytes));
            for (value, old) in self.values.iter().zip(&written) {
                let found = shown(value.decode_into_field(format, old, bytes));
                assert_eq!(found, expected, "{} over {:?}", to_hex(bytes), value.value());
            }
        }
        Ok(())
    }

    pub(super) fn check_skipped(&self, format: &F) -> Result<()> {
        self.each(&|value| {
            let bytes = keep(value.encode_as_field(format)?);
            assert_eq!(format.decode::<Neighbours>(bytes)?, Neighbours::USUAL, "around {:?}", value.value());
            check_damage(format, bytes, &|format, bytes| format.decode::<Neighbours>(bytes).map(|_| String::new()));
            Ok(())
        })
    }
}

/// Every output method gives the same bytes, or the same refusal.
pub(super) fn check_outputs<F: Format>(value: &dyn Erased<F>, format: &F) -> Result<Vec<u8>> {
    const EARLIER: &[u8] = b"earlier";
    let mut appended = EARLIER.to_vec();
    let appending = value.encode_into(format, &mut appended).map_err(|error| error.kind());
    let len = value.encoded_len(format).map_err(|error| error.kind());
    let into_slice = |len: usize| {
        let mut slice = vec![0xAA; len];
        value.encode_to_slice(format, &mut slice).map(|len| to_hex(&slice[..len])).map_err(|error| error.kind())
    };
    let bytes = value.encode(format).inspect_err(|error| {
        assert_eq!((appending, &appended[..]), (Err(error.kind()), EARLIER), "encode_into after `{error}`");
        assert_eq!(len, Err(error.kind()), "encoded_len after `{error}`");
        assert_eq!(into_slice(1 << 20), Err(error.kind()), "encode_to_slice after `{error}`");
    })?;

    assert_eq!((appending, to_hex(&appended)), (Ok(()), to_hex(&[EARLIER, &bytes].concat())), "encode_into");
    assert_eq!(len, Ok(bytes.len()), "encoded_len");
    for spare in [0, 1, 64] {
        assert_eq!(into_slice(bytes.len() + spare), Ok(to_hex(&bytes)), "a slice with {spare} bytes to spare");
    }
    for len in offsets(&bytes) {
        assert_eq!(into_slice(len), Err(ErrorKind::BufferFull), "a slice of {len} for {} bytes", bytes.len());
    }
    Ok(bytes)
}

fn check_trailing_bytes<F: Format>(value: &dyn Erased<F>, format: &F, bytes: &[u8]) {
    for rest in [&[0][..], &[0xE0; 20]] {
        let longer = keep([bytes, rest].concat());
        let refusal = value.decode(format, longer).map_err(|error| (error.kind(), error.offset()));
        assert_eq!(refusal, Err((ErrorKind::TrailingBytes, Some(bytes.len()))), "{}", to_hex(longer));
        let prefix = value.decode_prefix(format, longer).map_err(|error| error.to_string());
        assert_eq!(prefix, Ok((text(value.value()), rest)), "decode_prefix of {}", to_hex(longer));
    }
}

/// Every offset of a message; in one of several kilobytes, those near its ends.
fn offsets(bytes: &[u8]) -> impl Iterator<Item = usize> {
    let len = bytes.len();
    (0..len).filter(move |&offset| len <= 2048 || offset < 32 || offset + 8 >= len)
}

type Decoder<'a, F> = &'a dyn Fn(&F, &'static [u8]) -> Result<String>;

/// A message cut anywhere is `UnexpectedEnd`, and no change to one byte causes a panic or a
/// large allocation.
pub(super) fn check_damage<F: Format>(format: &F, bytes: &'static [u8], decode: Decoder<'_, F>) {
    // A damaged count may claim millions of items that take no bytes, which is slow without being wrong.
    let frugal = format.clone().with_limits(Limits::default().with_memory(1 << 16));
    for offset in offsets(bytes) {
        match decode(format, &bytes[..offset]) {
            Err(error) if error.kind() == ErrorKind::UnexpectedEnd && error.offset().is_some_and(|at| at <= offset) => {
            }
            other => panic!("the first {offset} bytes of {} give {other:?}", to_hex(bytes)),
        }
        for byte in [bytes[offset] ^ 1, bytes[offset] ^ 2, bytes[offset] ^ 0x20, bytes[offset] ^ 0x80, 0, 0xFF] {
            let mut damaged = bytes.to_vec();
            damaged[offset] = byte;
            let damaged = keep(damaged);
            let (result, allocations) = count_allocations(|| decode(&frugal, damaged));
            let allowed = (1 << 20) + 128 * bytes.len();
            assert!(allocations.peak < allowed as isize, "{} takes {allocations:?}", to_hex(damaged));
            if let Err(error) = result {
                assert!(error.offset().is_some_and(|at| at <= bytes.len()), "{} gives {error:?}", to_hex(damaged));
            }
        }
    }
}
