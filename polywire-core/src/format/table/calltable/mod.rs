//! The Casper network's envelopes; `docs/formats/calltable.md` describes them.

mod read;
mod write;

use super::{Dialect, TableFormat, TableLayout, table_format};
use crate::{
    Decode,
    codec::Options,
    error::{Error, Result},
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
        super::read_field::<Self, T>(&self.options, bytes, path.iter().copied())
    }
}

table_format!(Calltable);

impl Dialect for Calltable {
    const NAME: &'static str = "Calltable";
    const LAYOUT: TableLayout = TableLayout {
        last_id: u16::MAX as u32,
        length_width: 4,
        variant_width: 1,
        has_fields_bit: None,
        bare: true,
        empty_slots: false,
        span_in_ticks: false,
    };
}

/// Calltable, for the `polywire` command.
pub const CALLTABLE: TableFormat = TableFormat::of::<Calltable>();

/// A `u16` index and a `u32` offset.
const ROW_WIDTH: usize = 6;
/// The index that holds the id of a variant.
const VARIANT_INDEX: u32 = 0;

#[cold]
fn variant_index_taken() -> Error {
    Error::unsupported(Calltable::NAME, "the field id 0 in a variant, where index 0 holds the variant's id")
}
