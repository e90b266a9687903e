//! The methods that users get from every format.

use alloc::vec::Vec;
use core::{cell::Cell, fmt::Debug};

use super::engine::{Engine, Extent};
use crate::{
    Decode, DecodeOwned, Encode, Limits, Registry, Typed, Value,
    buffer::{Target, in_place},
    codec::{
        large::{OnHeap, is_huge, unbox},
        only_if,
        reuse::{Loan, reuses},
    },
    error::{Error, ErrorKind, Result, or_return},
    inspect::Inspection,
};

/// A wire format with its settings. The [`format`](crate::format) module has them all, and the
/// trait is sealed.
///
/// Make a format once and keep it. A message does not say which format it is in, so writer and
/// reader must agree.
///
/// ```
/// use polywire::{Format, format::Orleans};
///
/// let format = Orleans::default();
/// let mut buffer = [0; 16];
/// let len = format.encode_to_slice("hi", &mut buffer)?;
/// assert_eq!(buffer[..len], [0x40, 0x05, b'h', b'i']);
/// assert_eq!(format.decode::<&str>(&buffer[..len])?, "hi");
/// # Ok::<(), polywire::Error>(())
/// ```
pub trait Format: Clone + Debug + Default + Send + Sync + 'static + Engine {
    /// Encodes into a new vector.
    ///
    /// ```
    /// use polywire::{Format, format::Orleans};
    ///
    /// assert_eq!(Orleans::default().encode("hi")?, [0x40, 0x05, b'h', b'i']);
    /// # Ok::<(), polywire::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `Unsupported` or `Cycle` for a value that the format cannot hold, `UnknownType` for a
    /// `dyn Trait` that is not registered, `LimitExceeded`, or the error of an adapter or a store.
    #[inline]
    fn encode<T: Encode + ?Sized>(&self, value: &T) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        or_return!(self.encode_into(value, &mut bytes));
        Ok(bytes)
    }

    /// Appends to a vector. It fails as [`encode`](Self::encode) does, and the vector is then as it was.
    ///
    /// ```
    /// use polywire::{Format, format::Orleans};
    ///
    /// let mut bytes = vec![0xFF];
    /// Orleans::default().encode_into("hi", &mut bytes)?;
    /// assert_eq!(bytes, [0xFF, 0x40, 0x05, b'h', b'i']);
    /// # Ok::<(), polywire::Error>(())
    /// ```
    #[inline]
    fn encode_into<T: Encode + ?Sized>(&self, value: &T, bytes: &mut Vec<u8>) -> Result<()> {
        or_return!(self.write(value, Target::Vector(bytes)), |error| error.in_root(T::SHAPE.name));
        Ok(())
    }

    /// Encodes into the start of a slice and returns the length. The rest of the slice may be
    /// overwritten too.
    ///
    /// ```
    /// use polywire::{ErrorKind, Format, format::Orleans};
    ///
    /// let format = Orleans::default();
    /// assert_eq!(format.encode_to_slice("hi", &mut [0; 16])?, 4);
    /// assert_eq!(format.encode_to_slice("hi", &mut [0; 3]).unwrap_err().kind(), ErrorKind::BufferFull);
    /// # Ok::<(), polywire::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `BufferFull` if the slice is too short, and otherwise as [`encode`](Self::encode).
    #[inline]
    fn encode_to_slice<T: Encode + ?Sized>(&self, value: &T, slice: &mut [u8]) -> Result<usize> {
        let needs_vector = Cell::new(false);
        self.write(value, Target::Slice(slice, &needs_vector)).or_else(|error| {
            let bytes = retry(self, value, needs_vector.get(), error)?;
            let start = slice
                .get_mut(..bytes.len())
                .ok_or_else(|| Error::fixed(ErrorKind::BufferFull, "the output slice is too short"))?;
            start.copy_from_slice(&bytes);
            Ok(bytes.len())
        })
    }

    /// The exact length that [`encode`](Self::encode) gives, or its error.
    ///
    /// ```
    /// use polywire::{Format, format::Orleans};
    ///
    /// assert_eq!(Orleans::default().encoded_len("hi")?, 4);
    /// # Ok::<(), polywire::Error>(())
    /// ```
    fn encoded_len<T: Encode + ?Sized>(&self, value: &T) -> Result<usize> {
        let needs_vector = Cell::new(false);
        self.write(value, Target::Count(&mut [0; 512], &needs_vector))
            .or_else(|error| retry(self, value, needs_vector.get(), error).map(|bytes| bytes.len()))
    }

    /// Decodes a message that fills the input. The value may borrow from it.
    ///
    /// ```
    /// use polywire::{Format, format::Orleans};
    ///
    /// assert_eq!(Orleans::default().decode::<&str>(&[0x40, 0x05, b'h', b'i'])?, "hi");
    /// # Ok::<(), polywire::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Input that is damaged, goes on after the message, does not fit `T` or passes the [`Limits`]
    /// gives an [`Error`] with its offset, never a panic. [`ErrorKind`] lists the causes.
    #[inline]
    fn decode<'de, T: Decode<'de>>(&self, bytes: &'de [u8]) -> Result<T> {
        if const { is_huge::<T>() } {
            only_if!(is_huge::<T>(), read_huge::<T, Self>, self, bytes)
        } else {
            read_whole(self, bytes, Loan::none())
        }
    }

    /// Sets `value` to what [`decode`](Self::decode) gives, and reuses the strings, vectors and boxes that it holds.
    /// Nothing else of the old value is left: absent and `skip` fields are reset.
    ///
    /// A string or vector keeps its capacity, so messages of one shape soon need no allocation. What has no place
    /// in the new value is freed: the items past a list's new end, the content of an `Option` that becomes `None`,
    /// and a variant that changes. Shared pointers, cells, fields with an adapter, and types with `validate`, `via`
    /// or `repr(packed)` are replaced whole. A map or set keeps its hasher. A struct is overwritten field by field, so
    /// its own `Drop` does not run.
    ///
    /// ```
    /// use polywire::{Format, format::Orleans};
    ///
    /// let mut text = String::from("an old text");
    /// let memory = text.as_ptr();
    /// Orleans::default().decode_into(&[0x40, 0x05, b'h', b'i'], &mut text)?;
    /// assert_eq!((text.as_str(), text.as_ptr()), ("hi", memory));
    /// # Ok::<(), polywire::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of [`decode`](Self::decode). The value is then valid and unspecified, and can be decoded into again.
    #[inline]
    fn decode_into<'de, T: Decode<'de>>(&self, bytes: &'de [u8], value: &mut T) -> Result<()> {
        if const { reuses::<T>() } {
            read_whole(self, bytes, Loan::of(value)).map(drop)
        } else {
            self.decode(bytes).map(|new| *value = new)
        }
    }

    /// Decodes the message at the start of the input, and returns the rest with it. Otherwise it is
    /// [`decode`](Self::decode).
    ///
    /// ```
    /// use polywire::{Format, format::Orleans};
    ///
    /// let (text, rest) = Orleans::default().decode_prefix::<&str>(&[0x40, 0x05, b'h', b'i', 0xFF])?;
    /// assert_eq!((text, rest), ("hi", &[0xFF][..]));
    /// # Ok::<(), polywire::Error>(())
    /// ```
    #[inline]
    fn decode_prefix<'de, T: Decode<'de>>(&self, bytes: &'de [u8]) -> Result<(T, &'de [u8])> {
        if const { is_huge::<T>() } {
            read_prefix(self, bytes).map(|(OnHeap(value), rest)| (*value, rest))
        } else {
            read_prefix(self, bytes)
        }
    }

    /// As [`decode`](Self::decode), but `Bytes` fields share the input's buffer instead of copying
    /// from it, and keep all of that buffer alive. Needs the feature `bytes`.
    ///
    /// ```
    /// use bytes::Bytes;
    /// use polywire::{Format, format::Orleans};
    ///
    /// let message = Bytes::from_static(&[0x40, 0x05, 1, 2]);
    /// let payload: Bytes = Orleans::default().decode_bytes(&message)?;
    /// assert_eq!(payload.as_ptr(), message[2..].as_ptr());
    /// # Ok::<(), polywire::Error>(())
    /// ```
    #[cfg(feature = "bytes")]
    #[inline]
    fn decode_bytes<'de, T: Decode<'de>>(&self, bytes: &'de bytes::Bytes) -> Result<T> {
        let mut sharing = self.clone();
        sharing.options_mut().input = Some(bytes.clone());
        sharing.decode(bytes)
    }

    /// Makes a [`Value`] of this format, under the value's type id or alias if it has one.
    ///
    /// ```
    /// use polywire::{Format, format::Orleans};
    ///
    /// let value = Orleans::default().to_value(&true)?;
    /// assert_eq!(value.tree()?.type_name.as_deref(), Some("bool"));
    /// # Ok::<(), polywire::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `Unsupported` in Calltable and BinaryRecords, which have no `Value`, and otherwise as
    /// [`encode`](Self::encode).
    fn to_value<T: Encode + ?Sized>(&self, value: &T) -> Result<Value> {
        let named = !T::NULLABLE && T::SHAPE.tag().is_ok();
        self.decode(&if named { self.encode(&Typed(value)) } else { self.encode(value) }?)
    }

    /// Reads a [`Value`] of this format as a `T`, under the evolution rules.
    ///
    /// ```
    /// use polywire::{Format, format::Orleans};
    ///
    /// let format = Orleans::default();
    /// assert_eq!(format.from_value::<u64>(&format.to_value(&5_u8)?)?, 5);
    /// # Ok::<(), polywire::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `Unsupported` for a value of another format, and otherwise as [`decode`](Self::decode).
    #[allow(clippy::wrong_self_convention)]
    fn from_value<T: DecodeOwned>(&self, value: &Value) -> Result<T> {
        self.decode(&self.encode(value)?)
    }

    /// Takes a message apart without its type, as far as the format and any damage allow.
    ///
    /// ```
    /// use polywire::{Format, format::Orleans, inspect::Content};
    ///
    /// let inspection = Orleans::default().inspect(&[0x40, 0x05, b'h', b'i']);
    /// assert_eq!(inspection.root.unwrap().content, Content::Text("hi".into()));
    /// ```
    fn inspect(&self, bytes: &[u8]) -> Inspection {
        let mut inspection = self.walk(bytes);
        inspection.error = inspection.error.map(|error| explain(error, "", bytes));
        inspection
    }

    /// Replaces the limits.
    ///
    /// ```
    /// use polywire::{ErrorKind, Format, Limits, format::Orleans};
    ///
    /// let format = Orleans::default().with_limits(Limits::default().with_depth(1));
    /// assert_eq!(format.encode(&vec![vec![1]]).unwrap_err().kind(), ErrorKind::LimitExceeded);
    /// ```
    #[must_use]
    fn with_limits(mut self, limits: Limits) -> Self {
        self.options_mut().limits = limits;
        self
    }

    /// Sets the types that may stand behind a `dyn Trait`.
    ///
    /// ```
    /// use polywire::{Format, Registry, format::Orleans};
    ///
    /// trait Setting: polywire::Dynamic {}
    /// polywire::dynamic!(dyn Setting);
    /// impl Setting for i32 {}
    ///
    /// let mut registry = Registry::new();
    /// polywire::register!(registry, dyn Setting: i32)?;
    /// let format = Orleans::default().with_registry(registry);
    /// assert_eq!(format.encode::<dyn Setting>(&5)?, [0x08, 0x03, 0x15]);
    /// # Ok::<(), polywire::Error>(())
    /// ```
    #[must_use]
    fn with_registry(mut self, registry: Registry) -> Self {
        self.options_mut().registry = registry;
        self
    }

    /// Whether to sort hash maps and sets when encoding, so that equal values give equal bytes. It is
    /// off by default, since sorting allocates.
    ///
    /// ```
    /// use polywire::{Format, format::Orleans};
    /// use std::collections::{BTreeSet, HashSet};
    ///
    /// let format = Orleans::default().with_sorted_maps(true);
    /// assert_eq!(format.encode(&HashSet::from([3, 1, 2]))?, format.encode(&BTreeSet::from([1, 2, 3]))?);
    /// # Ok::<(), polywire::Error>(())
    /// ```
    #[must_use]
    fn with_sorted_maps(mut self, sorted: bool) -> Self {
        self.options_mut().sorted = sorted;
        self
    }

    /// Whether encoding runs each type's `validate` too, and so refuses a value that decoding would. It is off by
    /// default, since it costs time. `save` and `Log` always do.
    ///
    /// ```
    /// use polywire::{ErrorKind, Format, Polywire, format::Orleans};
    ///
    /// #[derive(Polywire)]
    /// #[schema(validate = |this: &Self| if this.0 <= 100 { Ok(()) } else { Err("over 100") })]
    /// struct Percent(u8);
    ///
    /// let format = Orleans::default().with_validated_encoding(true);
    /// assert_eq!(format.encode(&Percent(101)).unwrap_err().kind(), ErrorKind::InvalidValue);
    /// ```
    #[must_use]
    fn with_validated_encoding(mut self, validated: bool) -> Self {
        self.options_mut().validated = validated;
        self
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn read_huge<'de, T: Decode<'de>, F: Format>(format: &F, bytes: &'de [u8]) -> Result<T> {
    unbox(OnHeap::into_box(read_whole(format, bytes, Loan::none())))
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn read_whole<'de, T: Decode<'de>>(format: &impl Format, bytes: &'de [u8], loan: Loan<'_, T>) -> Result<T> {
    in_place(|place| match format.read(bytes, Extent::Whole, loan, place) {
        Ok((filled, _)) => Ok(filled),
        Err(error) => Err(explain(error, T::SHAPE.name, bytes)),
    })
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn read_prefix<'de, T: Decode<'de>>(format: &impl Format, bytes: &'de [u8]) -> Result<(T, &'de [u8])> {
    let mut rest = bytes;
    let value = in_place(|place| match format.read(bytes, Extent::Prefix, Loan::none(), place) {
        Ok((filled, end)) => {
            rest = &bytes[end..];
            Ok(filled)
        }
        Err(error) => Err(explain(error, T::SHAPE.name, bytes)),
    });
    value.map(|value| (value, rest))
}

#[cold]
fn retry<F: Format, T: Encode + ?Sized>(format: &F, value: &T, needs_vector: bool, error: Error) -> Result<Vec<u8>> {
    if needs_vector { format.encode(value) } else { Err(error.in_root(T::SHAPE.name)) }
}

#[cold]
#[inline(never)]
pub(crate) fn explain(error: Error, root: &str, input: &[u8]) -> Error {
    let error = error.at(0).in_root(root);
    if looks_like_json(input) { error.with_hint("the input looks like JSON, not a binary message") } else { error }
}

fn looks_like_json(input: &[u8]) -> bool {
    let text = input.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(input).trim_ascii();
    let is_text = |&byte: &u8| byte >= b' ' || byte.is_ascii_whitespace();
    matches!(text, [b'{', .., b'}'] | [b'[', .., b']'] | [b'"', .., b'"'] | [b'{', b'"', ..])
        && text.iter().take(256).all(is_text)
}
