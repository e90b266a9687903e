use alloc::vec::Vec;

use serde_core::{Serialize, de::DeserializeOwned};

use super::{Payload, Serializer};
use crate::error::{Result, error};

/// Writes any serde type as a JSON payload, as Orleans does with System.Text.Json. `N` is the
/// [`PayloadType`](super::PayloadType) that names it for .NET.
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
pub type Json<N = ()> = Payload<SerdeJson, N>;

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
