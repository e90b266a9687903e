use super::{FastWriter, Flat, Writer};
use crate::{error::Result, refs::Identity, shape::Describe};

/// A type that every format can write.
///
/// Derive it with `#[derive(Polywire)]`. For a type from another crate, or for bytes of your own
/// making, write an [`Adapter`](crate::Adapter). Do not implement it by hand: its methods are
/// hidden and may change.
///
/// ```
/// use polywire::{Encode, Result};
///
/// fn versioned<T: Encode + ?Sized>(value: &T) -> Result<Vec<u8>> {
///     Ok([vec![1], polywire::to_vec(value)?].concat())
/// }
///
/// assert_eq!(versioned("hi")?, [1, 0x40, 0x05, b'h', b'i']);
/// # Ok::<(), polywire::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be encoded by Polywire",
    note = "if the type is your own, derive `Polywire` for it",
    note = "if not, give the field `with = polywire::with::Text` (for `Display + FromStr`) or `with = polywire::with::Serde` (feature `serde`)",
    note = "or give the field an `Adapter` of your own, or `skip`"
)]
pub trait Encode: Describe {
    /// What [`Self::flat_bytes`] gives, if the type implements it.
    #[doc(hidden)]
    const FLAT: Option<Flat> = None;
    /// The most levels that it nests, if [`Self::encode_fast`] can write all of it.
    #[doc(hidden)]
    const FAST_DEPTH: Option<u32> = match (Self::SIZE_BOUND, Self::FLAT) {
        (Some(bound), _) => Some(bound.height),
        (None, Some(Flat::Text)) => Some(0),
        (None, Some(Flat::Items(_))) => Some(1),
        (None, None) => None,
    };

    /// Writes exactly one value into the slot.
    #[doc(hidden)]
    fn encode<W: Writer>(&self, writer: &mut W, slot: W::Slot) -> Result<()>;

    /// Writes through the fast path. Called only for a type with a `FAST_DEPTH`.
    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn encode_fast<W: FastWriter>(&self, writer: &mut W, _step: u32) {
        if let (Some(flat), Some(bytes)) = (Self::FLAT, self.flat_bytes()) {
            writer.flat(flat, bytes);
        }
    }

    /// The memory of a string or of a list of `Pod` items, or `None` for null. It is the fast path for short ones.
    #[doc(hidden)]
    #[inline]
    fn flat_bytes(&self) -> Option<&[u8]> {
        None
    }

    /// Whether this is the type's empty value, which an absent field decodes to.
    #[doc(hidden)]
    #[inline]
    fn is_empty_value(&self) -> bool {
        false
    }

    /// The text of an immutable string type, so that `intern` can merge equal `Rc<str>`s.
    #[doc(hidden)]
    #[inline]
    fn as_shared_text(&self) -> Option<&str> {
        None
    }

    /// Writes a `dyn Trait` that is behind a shared pointer. Other types write nothing and return `None`.
    #[doc(hidden)]
    #[inline]
    fn encode_shared_dyn<W: Writer>(&self, _: &mut W, _: W::Slot, _: Identity<'_>) -> Option<Result<()>> {
        None
    }

    /// The size of what a reference leads to. A reader must own that, and holds it where the reference is.
    #[doc(hidden)]
    #[inline]
    fn referent_size(&self) -> usize {
        0
    }
}
