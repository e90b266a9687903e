//! The bytes of the BinaryRecords library for C#; `docs/formats/binary-records.md` describes them.

mod nullable;
mod read;
mod table;
mod version;
mod write;

use super::{Dialect, TableFormat, TableLayout, table_format};
use crate::{Decode, codec::Options, error::Result};

/// The records of the BinaryRecords library for C#: a version hash, a table of keys and sizes, and
/// fixed-width values. Needs the feature `binary-records`.
///
/// ```
/// use polywire::{Format, Polywire, format::BinaryRecords};
///
/// #[derive(Polywire)]
/// #[schema(positional)]
/// struct Person {
///     name: String,
///     age: i16,
/// }
///
/// let bytes = BinaryRecords::default().encode(&Person { name: "Ada".into(), age: 36 })?;
/// assert_eq!(bytes, [1, 36, 0, 3, 0, b'A', b'd', b'a']);
/// # Ok::<(), polywire::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct BinaryRecords {
    options: Options,
}

impl BinaryRecords {
    /// Decodes one field of a keyed record through its table, without touching the others.
    ///
    /// `path` is the field's key, after the keys of any records that it is nested in. The result is
    /// `None` if the table has no such field, or a record on the way is null.
    ///
    /// ```
    /// use polywire::{Format, Polywire, format::BinaryRecords};
    ///
    /// #[derive(Polywire)]
    /// struct Person {
    ///     #[field(1)] name: String,
    ///     #[field(2)] age: i32,
    /// }
    ///
    /// let format = BinaryRecords::default();
    /// let bytes = format.encode(&Person { name: "Ada".into(), age: 36 })?;
    /// assert_eq!(format.decode_field::<i32>(&bytes, &[2])?, Some(36));
    /// assert_eq!(format.decode_field::<i32>(&bytes, &[3])?, None);
    /// # Ok::<(), polywire::Error>(())
    /// ```
    pub fn decode_field<'de, T: Decode<'de>>(&self, bytes: &'de [u8], path: &[u32]) -> Result<Option<T>> {
        super::read_field::<Self, T>(&self.options, bytes, path.iter().copied())
    }
}

table_format!(BinaryRecords);

impl Dialect for BinaryRecords {
    const NAME: &'static str = "BinaryRecords";
    const LAYOUT: TableLayout = TableLayout {
        last_id: u32::MAX,
        length_width: 2,
        variant_width: 4,
        has_fields_bit: Some(HAS_FIELDS),
        bare: false,
        empty_slots: true,
        span_in_ticks: true,
    };
}

/// BinaryRecords, for the `polywire` command.
pub const BINARY_RECORDS: TableFormat = TableFormat::of::<BinaryRecords>();

/// The compatibility word of a keyed record.
const ONE_TABLE: u32 = 32;
/// The compatibility word of a keyed record whose unknown fields follow in a second table.
const TWO_TABLES: u32 = 33;
/// Where the version hash lies in a keyed record, after the padded compatibility word.
const HASH_AT: usize = 8;
/// Where the padded count of rows lies.
const COUNT_AT: usize = HASH_AT + 16;
/// A `u32` key and a `u32` size.
const ROW_WIDTH: usize = 8;
/// Set in the id of a variant whose fields follow as a keyed record.
const HAS_FIELDS: u32 = 1 << 31;
