//! The adapter that copies where a type would borrow.

use super::{Lent, lend};
use crate::{
    Decode, Encode,
    codec::{ReadState, Reader, Writer},
    error::Result,
    scalar::Number,
    shape::{Describe, Shape},
};

/// Decodes every `Cow<'static, _>` in a field as `Cow::Owned`, so that the input need not be `'static`.
///
/// The derive does this by itself where a field's type spells out `Cow<'static, _>`. Name the adapter
/// where a type alias or a type of yours hides it. The bytes are those of the field without it. A
/// `&'static str` cannot be owned, and is `TypeMismatch` when read.
///
/// ```
/// use polywire::{Polywire, with::Owned};
/// use std::{borrow::Cow, collections::BTreeMap};
///
/// type Text = Cow<'static, str>;
///
/// #[derive(Polywire)]
/// #[schema(transparent)]
/// struct Counts(#[field(with = Owned)] BTreeMap<Text, u32>);
///
/// let bytes = polywire::to_vec(&Counts([("apples".into(), 3)].into()))?;
/// let counts: Counts = polywire::from_slice(&bytes)?;
/// drop(bytes);
/// assert_eq!(counts.0["apples"], 3);
/// # Ok::<(), polywire::Error>(())
/// ```
///
/// Without it, the compiler's error names the attribute:
///
/// ```compile_fail,E0080
/// type Text = std::borrow::Cow<'static, str>;
///
/// #[derive(polywire::Polywire)]
/// struct Note(Vec<Text>);
/// ```
#[derive(Debug)]
#[non_exhaustive]
pub struct Owned;

lend! {
    [T: Encode + Decode<'static>] Owned => T, Owned;
}

impl<T: Describe> Describe for Lent<'_, T, Owned> {
    const SHAPE: &'static Shape = T::SHAPE;
}

impl<T: Encode> Encode for Lent<'_, T, Owned> {
    fn encode<W: Writer>(&self, writer: &mut W, slot: W::Slot) -> Result<()> {
        self.lent()?.encode(writer, slot)
    }

    fn is_empty_value(&self) -> bool {
        self.lent().is_ok_and(T::is_empty_value)
    }
}

impl<'de, T: Decode<'static>> Decode<'de> for Lent<'de, T, Owned> {
    fn decode<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Self> {
        reader.detached(slot).map(Self::owned)
    }

    fn absent(state: &mut ReadState) -> Result<Self> {
        T::absent(state).map(Self::owned)
    }

    fn from_number(number: Number, state: &mut ReadState) -> Result<Self> {
        T::from_number(number, state).map(Self::owned)
    }
}
