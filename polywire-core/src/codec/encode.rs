use super::{FastWriter, Writer};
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
    note = "derive `Polywire` for it, or give the field `with = Adapter` or `skip`"
)]
pub trait Encode: Describe {
    /// Writes exactly one value into the slot.
    #[doc(hidden)]
    fn encode<W: Writer>(&self, writer: &mut W, slot: W::Slot) -> Result<()>;

    /// Writes a value of a flat type.
    #[doc(hidden)]
    #[inline]
    fn encode_fast<W: FastWriter>(&self, _writer: &mut W, _step: u32) {}

    /// Whether an absent value reads back as this one.
    #[doc(hidden)]
    #[inline]
    fn is_empty_value(&self) -> bool {
        false
    }

    /// The text of a string type that cannot change behind a shared pointer, for interning.
    #[doc(hidden)]
    #[inline]
    fn as_shared_text(&self) -> Option<&str> {
        None
    }

    /// Writes a `dyn Trait` that is behind a shared pointer. Any other type gives `None`.
    #[doc(hidden)]
    #[inline]
    fn encode_shared_dyn<W: Writer>(&self, _: &mut W, _: W::Slot, _: Identity<'_>) -> Option<Result<()>> {
        None
    }
}
