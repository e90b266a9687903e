//! The bytes of another serializer, wrapped as Orleans wraps them.

#[cfg(feature = "serde_json")]
mod census;
mod envelope;
#[cfg(feature = "serde_json")]
mod json;
#[cfg(feature = "prost")]
mod protobuf;

use alloc::vec::Vec;
use core::marker::PhantomData;

use self::envelope::Envelope;
#[cfg(feature = "serde_json")]
pub use self::json::Json;
#[cfg(feature = "prost")]
pub use self::protobuf::Protobuf;
use crate::{Adapter, error::Result};

/// Another serializer, whose bytes a [`Payload`] carries.
///
/// ```
/// use polywire::{Error, ErrorKind, Polywire, Result, with::{Payload, Serializer}};
///
/// struct Decimal;
///
/// impl Serializer<u64> for Decimal {
///     const ALIAS: &'static str = "decimal-text";
///
///     fn serialize(value: &u64) -> Result<Vec<u8>> {
///         Ok(value.to_string().into_bytes())
///     }
///
///     fn deserialize(bytes: &[u8]) -> Result<u64> {
///         String::from_utf8_lossy(bytes).parse().map_err(|error| Error::new(ErrorKind::InvalidValue, error))
///     }
/// }
///
/// #[derive(Polywire)]
/// struct Meter {
///     #[field(0, with = Payload<Decimal>)] reading: u64,
/// }
///
/// let bytes = polywire::to_vec(&Meter { reading: 1234 })?;
/// assert!(bytes.windows(4).any(|text| text == b"1234"));
/// assert_eq!(polywire::from_slice::<Meter>(&bytes)?.reading, 1234);
/// # Ok::<(), Error>(())
/// ```
pub trait Serializer<T> {
    /// What the serializer is called on the wire, such as `msgpack`.
    const ALIAS: &'static str;

    /// Makes the payload.
    fn serialize(value: &T) -> Result<Vec<u8>>;

    /// Reads a payload, which is untrusted input.
    fn deserialize(bytes: &[u8]) -> Result<T>;
}

/// The .NET type that a [`Payload`] says it holds. Orleans needs it; Polywire reads any name.
///
/// ```
/// use polywire::{Error, ErrorKind, Polywire, Result, with::{Payload, PayloadType, Serializer}};
/// # struct Utf8;
/// # impl Serializer<String> for Utf8 {
/// #     const ALIAS: &'static str = "utf8";
/// #     fn serialize(text: &String) -> Result<Vec<u8>> { Ok(text.clone().into()) }
/// #     fn deserialize(bytes: &[u8]) -> Result<String> {
/// #         String::from_utf8(bytes.into()).map_err(|error| Error::new(ErrorKind::InvalidValue, error))
/// #     }
/// # }
///
/// struct Memo;
///
/// impl PayloadType for Memo {
///     const NAME: &'static str = "Office.Memo,App";
/// }
///
/// #[derive(Polywire)]
/// struct Note {
///     // `Utf8` is the serializer from the example of `Payload`.
///     #[field(0, with = Payload<Utf8, Memo>)] text: String,
/// }
///
/// let bytes = polywire::to_vec(&Note { text: "hi".into() })?;
/// assert!(bytes.windows(15).any(|name| name == b"Office.Memo,App"));
/// # Ok::<(), polywire::Error>(())
/// ```
pub trait PayloadType {
    /// The full name or alias, such as `Weather.Forecast,App`.
    const NAME: &'static str;
}

/// An empty name, for data that .NET never reads.
impl PayloadType for () {
    const NAME: &'static str = "";
}

/// Writes a value as the bytes that `S` makes of it, under the alias of `S` and the name of `N`.
///
/// A payload under another alias is `UnknownType`. The value has no empty value, so a field that
/// may be absent needs an `Option` or a `default`.
///
/// ```
/// use polywire::{Error, ErrorKind, Polywire, Result, with::{Payload, Serializer}};
///
/// struct Utf8;
///
/// impl Serializer<String> for Utf8 {
///     const ALIAS: &'static str = "utf8";
///     fn serialize(text: &String) -> Result<Vec<u8>> { Ok(text.clone().into()) }
///     fn deserialize(bytes: &[u8]) -> Result<String> {
///         String::from_utf8(bytes.into()).map_err(|error| Error::new(ErrorKind::InvalidValue, error))
///     }
/// }
///
/// #[derive(Polywire)]
/// struct Note {
///     #[field(0, with = Option<Payload<Utf8>>)] text: Option<String>,
/// }
///
/// let bytes = polywire::to_vec(&Note { text: Some("hi".into()) })?;
/// assert!(bytes.windows(4).any(|alias| alias == b"utf8"));
/// assert_eq!(polywire::from_slice::<Note>(&bytes)?.text.as_deref(), Some("hi"));
/// # Ok::<(), polywire::Error>(())
/// ```
#[derive(Debug)]
pub struct Payload<S, N = ()>(PhantomData<(S, N)>);

impl<'a, T, S: Serializer<T>, N: PayloadType> Adapter<'a, T> for Payload<S, N> {
    #[doc(hidden)]
    type Wire = Envelope<'a, S, T>;

    fn to_wire(value: &'a T) -> Result<Self::Wire> {
        S::serialize(value).map(|bytes| Envelope::new(N::NAME, bytes))
    }

    fn from_wire(wire: Self::Wire) -> Result<T> {
        S::deserialize(wire.bytes())
    }
}
