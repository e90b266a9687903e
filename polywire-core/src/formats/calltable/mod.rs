//! The Casper network's envelopes; `docs/formats/calltable.md` describes them.

mod read;
mod write;

use super::{
    Engine, Extent, Format,
    tabled::{self, Dialect},
};
use crate::{
    Decode, Encode,
    buffer::Target,
    codec::Options,
    error::{Error, Result},
    untyped::Inspection,
};

/// The Casper network's envelopes: a table of field indexes and offsets, and then the values in
/// Casper's `bytesrepr`. Needs the feature `calltable`.
///
/// ```
/// use polywire::{Format, Polywire, format::Calltable};
///
/// #[derive(Polywire)]
/// struct Block {
///     #[field(3)] height: u16,
/// }
///
/// let bytes = Calltable::default().encode(&Block { height: 7 })?;
/// assert_eq!(bytes, [1, 0, 0, 0, 3, 0, 0, 0, 0, 0, 2, 0, 0, 0, 7, 0]);
/// # Ok::<(), polywire::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Calltable {
    options: Options,
}

impl Calltable {
    /// Decodes one field of an envelope through its table, without touching the others.
    ///
    /// `path` is the field's index, after the indexes of any envelopes that it is nested in. The
    /// result is `None` if the table has no such field.
    ///
    /// ```
    /// use polywire::{Format, Polywire, format::Calltable};
    ///
    /// #[derive(Polywire)]
    /// struct Payload {
    ///     #[field(0)] code: Vec<u8>,
    ///     #[field(3)] chain: String,
    /// }
    ///
    /// let format = Calltable::default();
    /// let bytes = format.encode(&Payload { code: vec![0; 1000], chain: "casper".into() })?;
    /// assert_eq!(format.decode_field::<&str>(&bytes, &[3])?, Some("casper"));
    /// assert_eq!(format.decode_field::<u64>(&bytes, &[0x1_0003])?, None);
    /// # Ok::<(), polywire::Error>(())
    /// ```
    pub fn decode_field<'de, T: Decode<'de>>(&self, bytes: &'de [u8], path: &[u32]) -> Result<Option<T>> {
        tabled::read_field::<Self, T>(&self.options, bytes, path.iter().copied())
    }
}

impl Format for Calltable {}

impl Engine for Calltable {
    fn options_mut(&mut self) -> &mut Options {
        &mut self.options
    }

    #[inline]
    fn write<T: Encode + ?Sized>(&self, value: &T, target: Target<'_>) -> Result<usize> {
        tabled::write::<Self, T>(&self.options, value, target)
    }

    #[inline]
    fn read<'de, T: Decode<'de>>(&self, input: &'de [u8], extent: Extent) -> Result<(T, usize)> {
        tabled::read::<Self, T>(&self.options, input, extent)
    }

    fn walk(&self, input: &[u8]) -> Inspection {
        tabled::inspect::<Self>(input, &self.options.limits)
    }
}

impl Dialect for Calltable {
    const NAME: &'static str = "Calltable";
    const LAST_ID: u32 = u16::MAX as u32;
    const LENGTH_WIDTH: usize = 4;
    const VARIANT_WIDTH: usize = 1;
    const BARE: bool = true;
    const EMPTY_SLOTS: bool = false;
    const SPAN_IN_TICKS: bool = false;
}

/// A `u16` index and a `u32` offset.
const ROW_WIDTH: usize = 6;
/// The index that holds the id of a variant.
const VARIANT_INDEX: u32 = 0;

#[cold]
fn variant_index_taken() -> Error {
    Error::unsupported(Calltable::NAME, "the field id 0 in a variant, where index 0 holds the variant's id")
}
