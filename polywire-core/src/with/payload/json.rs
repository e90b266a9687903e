use alloc::vec::Vec;
use core::marker::PhantomData;

use serde_core::{Serialize, de::DeserializeOwned};

use super::{Envelope, Payload, PayloadType, Serializer};
use crate::{
    Adapter,
    error::{Result, error},
};

/// Writes any serde type as a JSON [`Payload`], as Orleans does with System.Text.Json. `N` is the
/// [`PayloadType`] that names it for .NET. Needs the feature `serde_json`.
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
        serde_json::to_vec(value).map_err(|cause| error!(InvalidValue, "the value cannot be written as JSON: {cause}"))
    }

    fn deserialize(bytes: &[u8]) -> Result<T> {
        serde_json::from_slice(bytes).map_err(|cause| error!(InvalidValue, "the JSON payload cannot be read: {cause}"))
    }
}
