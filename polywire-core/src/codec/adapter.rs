use super::{Decode, Encode};
use crate::error::Result;

/// A hand-written codec for a `T`, named in `#[field(with = ...)]`.
///
/// An adapter converts to and from a type that Polywire can already write, so it works in every
/// format and cannot damage framing or reference numbers. For bytes of your own making, use
/// `Vec<u8>` or `Cow<'a, [u8]>` as the wire type. `'a` is the lifetime of the value when encoding
/// and of the input when decoding.
///
/// A type that mirrors the field reaches inside it, with `_` for the parts to leave alone:
/// `with = Option<Vec<AsText>>`, `with = BTreeMap<_, AsText>`. [`with`](crate::with) has the adapters
/// that Polywire ships; their wire types are hidden and may change, though their bytes do not.
///
/// ```
/// use polywire::{Adapter, Error, ErrorKind, Polywire, Result};
/// use std::{fmt::Display, net::Ipv4Addr, str::FromStr};
///
/// struct AsText;
///
/// impl<'a, T: Display + FromStr<Err: Display>> Adapter<'a, T> for AsText {
///     type Wire = String;
///
///     fn to_wire(value: &'a T) -> Result<String> {
///         Ok(value.to_string())
///     }
///
///     fn from_wire(text: String) -> Result<T> {
///         text.parse().map_err(|error| Error::new(ErrorKind::InvalidValue, error))
///     }
/// }
///
/// #[derive(Polywire)]
/// struct Route {
///     #[field(0, with = Vec<AsText>)] hops: Vec<Ipv4Addr>,
/// }
///
/// let bytes = polywire::to_vec(&Route { hops: vec![Ipv4Addr::LOCALHOST] })?;
/// assert!(bytes.windows(9).any(|text| text == b"127.0.0.1"));
/// # Ok::<(), Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is no adapter for `{T}`",
    note = "implement `polywire::Adapter` for it, or mirror the field's type, as in `with = Option<Vec<Adapter>>`"
)]
pub trait Adapter<'a, T> {
    /// What stands for a `T` on the wire.
    type Wire: Encode + Decode<'a>;

    /// Converts for writing. An error ends the encode.
    fn to_wire(value: &'a T) -> Result<Self::Wire>;

    /// Converts what was read, which is untrusted input. An error ends the decode.
    fn from_wire(wire: Self::Wire) -> Result<T>;
}
