//! Any serde type, as one CBOR payload; `docs/formats/serde.md` has the bytes.
//!
//! minicbor reads and writes the CBOR. The mapping from serde's model is our own, because the limits
//! must hold at every level, and because the usual mappings write `Some(None)` and `Some(())` as `None`.

mod failure;
mod read;
mod write;

use serde_core::{Serialize, de::DeserializeOwned};

use super::{Lent, lend};
use crate::{
    Decode, Encode, Limits,
    codec::{ReadState, Reader, Writer},
    error::{ErrorKind, Result},
    limits::{Budget, Meter},
    shape::{Describe, Form, Shape},
};

/// Marks a `Some` whose content would otherwise read as `None`.
const SOME: minicbor::data::Tag = minicbor::data::Tag::new(122);

/// Writes any `Serialize + DeserializeOwned` type as one self-describing payload. Needs the feature `serde`.
///
/// The payload is CBOR with field names, so serde's own `default` and `alias` evolve it, and
/// `flatten`, `tag` and `untagged` work. [`Limits`] hold inside it. Encoding reads the payload back,
/// and so refuses a value that would not decode. An absent field is `None` if the type is an `Option`,
/// and otherwise `MissingField`.
///
/// ```
/// use polywire::{Polywire, with::Serde};
///
/// #[derive(serde::Serialize, serde::Deserialize, Debug, PartialEq)]
/// #[serde(tag = "kind")]
/// enum Shape {
///     Circle { radius: f32 },
/// }
///
/// #[derive(Polywire)]
/// struct Drawing {
///     #[field(0, with = Vec<Serde>)] shapes: Vec<Shape>,
/// }
///
/// let bytes = polywire::to_vec(&Drawing { shapes: vec![Shape::Circle { radius: 2.0 }] })?;
/// assert_eq!(polywire::from_slice::<Drawing>(&bytes)?.shapes, [Shape::Circle { radius: 2.0 }]);
/// # Ok::<(), polywire::Error>(())
/// ```
#[derive(Debug)]
#[non_exhaustive]
pub struct Serde;

lend! {
    [T: Serialize + DeserializeOwned] Serde => T, Serde;
}

impl<T> Describe for Lent<'_, T, Serde> {
    const SHAPE: &'static Shape = &Shape::new::<Self>("Serde", Form::Same(<[u8]>::SHAPE));
}

impl<T: Serialize + DeserializeOwned> Encode for Lent<'_, T, Serde> {
    fn encode<W: Writer>(&self, writer: &mut W, slot: W::Slot) -> Result<()> {
        let depth = &mut writer.state().depth;
        let payload = write::write(self.lent()?, depth)?;

        // Only reading shows whether `Deserialize` takes what `Serialize` wrote: serde has no `u128` inside
        // `flatten`, for one. The memory limit is the reader's to apply, as for any other type.
        let mut budget = Budget::new(&Limits::default().with_memory(usize::MAX), 0);
        budget.depth = depth.clone();
        // A reader comes here with less of its stack left.
        budget.depth.spend_stack(writer.meter().map_or(0, Meter::stack_here));
        let memory_before = budget.memory_left();
        let (_, temporary) = read::read::<T>(&payload, &mut budget).map_err(|error| match error.kind() {
            ErrorKind::LimitExceeded => error,
            _ => {
                error.with_kind(ErrorKind::InvalidValue).with_hint("`Serialize` wrote what `Deserialize` does not read")
            }
        })?;
        if let Some(meter) = writer.meter() {
            meter.payload(memory_before - budget.memory_left(), temporary);
        }
        payload[..].encode(writer, slot)
    }
}

impl<'de, T: DeserializeOwned> Decode<'de> for Lent<'de, T, Serde> {
    fn decode<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Self> {
        let payload = reader.bytes(slot)?;
        read::read(&payload, &mut reader.state().budget).map(|(value, _)| Self::owned(value))
    }

    fn absent(_: &mut ReadState) -> Result<Self> {
        read::absent().map(Self::owned)
    }
}
