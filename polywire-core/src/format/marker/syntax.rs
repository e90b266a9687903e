//! The part of reading and writing that differs between the two formats.

use super::{Collection, Encoding, Head, Keys, MarkerReader, MarkerWriter, Prefix, Preserved, Text};
use crate::{
    buffer::{Input, Output},
    codec::{EncodeFields, FieldSource},
    error::Result,
    inspect::Key,
    scalar::{Kind, Number},
    shape::{Field, Record, TypeTag},
};

/// How a format is read.
pub(crate) trait Parse: Sized + 'static {
    /// The format's name, for errors.
    const NAME: &'static str;

    /// The reader's per-message cache.
    type Memory: Default;
    /// Gives the fields of one record.
    type Fields<'a, 'de: 'a>: FieldSource<'de>;

    /// Reads what comes before the root, and says whether a terminator comes after it.
    fn begin(reader: &mut MarkerReader<'_, Self>) -> Result<bool>;

    /// A quick check of the marker: `true` means that the next value is not null, omitted or a reference.
    fn is_direct(input: &Input<'_>) -> bool;

    /// Reads the next value if it is a number with nothing before it.
    fn number(input: &mut Input<'_>) -> Result<Option<Number>>;

    /// The bits and length of the number that `bytes` begin with, if it is in a usual form of `wanted`, which is a
    /// primitive. An integer has its sign extended, and may not fit. `None` leaves the value to [`Self::number`].
    fn short_number(bytes: &[u8], wanted: Kind) -> Option<(u128, usize)>;

    /// The length of the valid value without a body that `bytes` begin with, if that is quickly known.
    fn short_len(bytes: &[u8]) -> Option<usize>;

    /// Reads the head of a list that has nothing before it, and gives its length. Quicker than [`Self::head`].
    fn plain_list(reader: &mut MarkerReader<'_, Self>) -> Result<Option<usize>>;

    /// The same for a record that is no variant. Gives [`Keys::at`], if the message has keys, and [`Keys::count`].
    fn plain_record(reader: &mut MarkerReader<'_, Self>) -> Result<Option<(usize, usize)>>;

    /// Reads the next value if it is a string with nothing before it.
    fn text<'de>(input: &mut Input<'de>) -> Result<Option<Text<'de>>>;

    /// Reads a head, and enters what it defines in the directory.
    fn head<'de>(reader: &mut MarkerReader<'de, Self>) -> Result<Head<'de>>;

    /// Converts an integer to `wanted` where the format writes that kind as an integer, as Hyperion does times.
    #[inline]
    fn reinterpret(number: Number, _wanted: Kind) -> Result<Number> {
        Ok(number)
    }

    /// The type at a [`Head::type_at`].
    fn tag<'de>(reader: &mut MarkerReader<'de, Self>, at: usize) -> Result<TypeTag<'de>>;

    /// Moves to the value of the next field and gives its key, or moves past the record's end.
    fn next_key(input: &mut Input<'_>, keys: &mut Keys) -> Result<Option<u32>>;

    /// A key as an inspection shows it.
    fn key(key: u32) -> Key;

    /// The field that has this position when a record does not give its keys.
    fn field_at(_: &mut Self::Memory, _: &'static Record, _position: usize) -> Result<Option<&'static Field>> {
        Ok(None)
    }

    /// A source that is yet to be opened. It is opened where it stands, since moving it then would stall the
    /// processor on the stores that have just filled it.
    fn fields<'a, 'de>(reader: &'a mut MarkerReader<'de, Self>, record: &'static Record) -> Self::Fields<'a, 'de>;

    /// The reader that a source was made of.
    fn reader_of<'a, 'f, 'de: 'f>(fields: &'a mut Self::Fields<'f, 'de>) -> &'a mut MarkerReader<'de, Self>;

    /// Begins the fields of a record whose head has been read.
    fn open_fields(fields: &mut Self::Fields<'_, '_>, keys: Keys) -> Result<()>;
}

/// How a format is written.
pub(crate) trait Emit: Parse {
    /// The marker of null.
    const NULL: u8;
    /// The first number that a definition gets.
    const FIRST_NUMBER: u32;
    /// Whether every record is written with its type, even where the reader knows it.
    const NAMES_RECORDS: bool;

    /// The format's user options.
    type Settings: Copy + Default;
    /// What its writer remembers during one pass over a message.
    type Tables: Default;

    /// Writes what comes before the root.
    fn header(_writer: &mut MarkerWriter<'_, Self>) -> Result<()> {
        Ok(())
    }

    /// Whether this string is eligible for interning.
    fn interns(text: &str) -> bool;

    /// Refuses preserved values if these settings cannot write them.
    fn allow_preserved(_settings: Self::Settings) -> Result<()> {
        Ok(())
    }

    /// Writes the prefix of anything but a record or a string; `true` asks for a terminator after it.
    fn open(writer: &mut MarkerWriter<'_, Self>, prefix: Prefix<'_>) -> Result<bool>;

    /// Writes a scalar, or returns `false` if no marker holds it exactly.
    fn put_number(out: &mut Output<'_>, kind: Kind, bits: u128) -> Result<bool>;

    /// Writes the id of a unit variant.
    fn put_variant_id(out: &mut Output<'_>, id: u32) -> Result<()>;

    /// Writes a string and its prefix.
    fn put_text(writer: &mut MarkerWriter<'_, Self>, prefix: Prefix<'_>, encoding: Encoding, text: &[u8])
    -> Result<()>;

    /// Writes what comes before `len` bytes.
    fn begin_bytes(out: &mut Output<'_>, len: u32) -> Result<()>;

    /// Writes what comes before `len` items or entries.
    fn begin_collection(writer: &mut MarkerWriter<'_, Self>, collection: Collection<'_>, len: u32) -> Result<()>;

    /// Writes a reference to the value that was defined under `number`.
    fn put_reference(out: &mut Output<'_>, number: u32, to_text: bool) -> Result<()>;

    /// Writes a record, or the variant with this id, and its prefix.
    fn put_record<T: EncodeFields + ?Sized>(
        writer: &mut MarkerWriter<'_, Self>,
        prefix: Prefix<'_>,
        variant: Option<u32>,
        record: &'static Record,
        value: &T,
    ) -> Result<()>;

    /// Writes the prefix and head of a preserved record; `true` asks for a terminator after its end.
    fn begin_preserved_record(
        writer: &mut MarkerWriter<'_, Self>,
        prefix: Prefix<'_>,
        variant: Option<u32>,
        message: Preserved<'_>,
        keys: Keys,
    ) -> Result<bool>;

    /// The reverse of [`Parse::next_key`].
    fn put_key(out: &mut Output<'_>, key: Option<u32>) -> Result<()>;
}
