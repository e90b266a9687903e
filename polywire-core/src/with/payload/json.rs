use alloc::vec::Vec;
use core::marker::PhantomData;

use serde_core::{Serialize, de::DeserializeOwned};

use super::{Envelope, Payload, PayloadType, Serializer, census::Census};
use crate::{
    Adapter,
    error::{Result, error},
};

/// Writes any serde type as a JSON [`Payload`], as Orleans does with System.Text.Json. `N` is the
/// [`PayloadType`] that names it for .NET. Needs the feature `serde_json`.
///
/// JSON cannot hold every serde value, so encoding parses the payload back. It refuses with
/// `InvalidValue` what would not be read, or be read as `None`: NaN, infinity, `Some(None)`, or nesting
/// beyond serde_json's 128 levels.
///
/// ```
/// use polywire::{Polywire, with::{Json, PayloadType}};
///
/// struct Temperatures;
///
/// impl PayloadType for Temperatures {
///     const NAME: &'static str = "int[]";
/// }
///
/// #[derive(Polywire)]
/// struct Report {
///     #[field(0, with = Json<Temperatures>)] week: Vec<i32>,
///     #[field(1, with = Option<Vec<Json>>)] notes: Option<Vec<(String, bool)>>,
/// }
///
/// let bytes = polywire::to_vec(&Report { week: vec![-3, 4], notes: None })?;
/// assert!(bytes.windows(6).any(|text| text == b"[-3,4]"));
/// # Ok::<(), polywire::Error>(())
/// ```
#[derive(Debug)]
pub struct Json<N = ()>(PhantomData<N>);

impl<'a, T: Serialize + DeserializeOwned, N: PayloadType> Adapter<'a, T> for Json<N> {
    #[doc(hidden)]
    type Wire = Envelope<'a, SerdeJson, T>;

    fn to_wire(value: &'a T) -> Result<Self::Wire> {
        Payload::<SerdeJson, N>::to_wire(value)
    }

    fn from_wire(wire: Self::Wire) -> Result<T> {
        Payload::<SerdeJson, N>::from_wire(wire)
    }
}

/// The serializer behind [`Json`].
pub struct SerdeJson;

impl<T: Serialize + DeserializeOwned> Serializer<T> for SerdeJson {
    const ALIAS: &'static str = "json";

    fn serialize(value: &T) -> Result<Vec<u8>> {
        let unwritable = |cause| error!(InvalidValue, "the value cannot be written as JSON: {cause}");
        let bytes = serde_json::to_vec(value).map_err(unwritable)?;
        let back: T = serde_json::from_slice(&bytes)
            .map_err(|cause| error!(InvalidValue, "the value's JSON could not be read back: {cause}"))?;
        let has_null = bytes.windows(4).any(|word| word == b"null");
        if has_null && Census::of(&back).map_err(unwritable)?.lacks_part_of(&Census::of(value).map_err(unwritable)?) {
            return Err(error!(
                InvalidValue,
                "JSON writes NaN, infinity or `Some(None)` as null, which reads back as another value"
            ));
        }
        Ok(bytes)
    }

    fn deserialize(bytes: &[u8]) -> Result<T> {
        serde_json::from_slice(bytes).map_err(|cause| error!(InvalidValue, "the JSON payload cannot be read: {cause}"))
    }
}
