//! Writes the header, prefixes and the heads of values.

use core::fmt::Write;

use arrayvec::ArrayString;
use smallvec::SmallVec;

use super::{AcBinary, NAME, Settings, marker::*, properties::PropertyCache, scalar, write_fields};
use crate::{
    buffer::{Output, zigzag},
    codec::EncodeFields,
    error::{Error, Result},
    format::marker::{Collection, Emit, Encoding, Interner, Keys, MarkerWriter, Prefix, Preserved, TypePrefix},
    scalar::Kind,
    shape::{Record, Shape, TypeTag, dotnet::numbered},
};

pub(super) type Writer<'o> = MarkerWriter<'o, AcBinary>;

#[derive(Default)]
pub(crate) struct Tables {
    pub(super) cache: PropertyCache,
    /// The type slot of each list that has been written without unknown fields.
    pub(super) slots_of_lists: SmallVec<[Option<u32>; 24]>,
    /// The list of hashes that each type slot stands for.
    slots: Interner,
    type_names: Interner,
}

impl Emit for AcBinary {
    const NULL: u8 = NULL;
    const FIRST_NUMBER: u32 = 0;
    const NAMES_RECORDS: bool = false;

    type Settings = Settings;
    type Tables = Tables;

    fn header(writer: &mut Writer<'_>) -> Result<()> {
        writer.state.interning = writer.settings.intern_all;
        let metadata = if writer.settings.metadata { HAS_METADATA } else { 0 };
        let tracking = if writer.refers_to_objects() { TRACKS_ALL } else { 0 };
        writer.out.put(&[VERSION, FLAGS | metadata | tracking])
    }

    fn interns(text: &str) -> bool {
        (4..=64).contains(&text.encode_utf16().take(65).count())
    }

    fn allow_preserved(settings: Settings) -> Result<()> {
        if settings.metadata {
            Ok(())
        } else {
            Err(Error::unsupported(NAME, "a Value or UnknownFields without metadata"))
        }
    }

    fn open(writer: &mut Writer<'_>, prefix: Prefix<'_>) -> Result<bool> {
        // Only objects and strings can define a cache index, so any other value is wrapped in an object.
        if prefix.defines.is_some() {
            put_name(writer, &[RESERVED], prefix.defines)?;
        }
        put_type(writer, prefix.label, None).map(|_| false)
    }

    #[inline(always)]
    fn put_number(out: &mut Output<'_>, kind: Kind, bits: u128) -> Result<bool> {
        scalar::write(out, kind, bits)
    }

    #[inline]
    fn put_variant_id(out: &mut Output<'_>, id: u32) -> Result<()> {
        put_marked(out, ENUM, zigzag(id.into()))
    }

    #[inline]
    fn put_text(writer: &mut Writer<'_>, prefix: Prefix<'_>, _: Encoding, text: &[u8]) -> Result<()> {
        let len = Writer::length(text.len())?;
        if !prefix.is_empty() {
            put_type(writer, prefix.label, None)?;
        }
        let Some(index) = prefix.defines else { return scalar::write_text(&mut writer.out, text, len) };
        put_marked(&mut writer.out, STRING_FIRST, index.into())?;
        writer.out.leb128(len.into())?;
        writer.out.put(text)
    }

    #[inline]
    fn begin_bytes(out: &mut Output<'_>, len: u32) -> Result<()> {
        put_marked(out, BYTE_ARRAY, len.into())
    }

    #[inline]
    fn begin_collection(writer: &mut Writer<'_>, collection: Collection<'_>, len: u32) -> Result<()> {
        let is_map = matches!(collection, Collection::Map(..) | Collection::Preserved { is_map: true, .. });
        put_marked(&mut writer.out, if is_map { DICTIONARY } else { ARRAY }, len.into())
    }

    fn put_reference(out: &mut Output<'_>, number: u32, to_text: bool) -> Result<()> {
        put_marked(out, if to_text { STRING_INTERNED } else { OBJECT_REF }, number.into())
    }

    #[inline]
    fn put_record<T: EncodeFields + ?Sized>(
        writer: &mut Writer<'_>,
        prefix: Prefix<'_>,
        variant: Option<u32>,
        record: &'static Record,
        value: &T,
    ) -> Result<()> {
        write_fields::write(writer, prefix, variant, record, value)
    }

    fn begin_preserved_record(
        writer: &mut Writer<'_>,
        prefix: Prefix<'_>,
        variant: Option<u32>,
        message: Preserved<'_>,
        keys: Keys,
    ) -> Result<bool> {
        let hashes = message.input.moved_to(keys.at.unwrap_or(0)).take(4 * keys.count)?;
        let (slot, new) = slot_of(writer, hashes);
        begin_object(writer, prefix, variant, slot, new).map(|()| false)
    }

    fn put_key(_: &mut Output<'_>, _: Option<u32>) -> Result<()> {
        Ok(())
    }
}

/// The type slot of objects with these hashes, and the hashes again if the slot is new.
pub(super) fn slot_of<'h>(writer: &mut Writer<'_>, hashes: &'h [u8]) -> (u32, Option<&'h [u8]>) {
    let next = writer.tables.slots.len();
    writer.tables.slots.earlier(hashes, next).map_or((next, Some(hashes)), |slot| (slot, None))
}

/// Writes an object's prefix and marker, with the hashes of a slot that is new.
pub(super) fn begin_object(
    writer: &mut Writer<'_>,
    prefix: Prefix<'_>,
    variant: Option<u32>,
    slot: u32,
    new_hashes: Option<&[u8]>,
) -> Result<()> {
    // Markers 73 and 75 combine a type and a cache index, but have no room for metadata.
    let joined = prefix.defines.filter(|_| !writer.settings.metadata);
    let mut is_named = !prefix.is_empty() && put_type(writer, prefix.label, joined.filter(|_| variant.is_none()))?;
    if let Some(id) = variant {
        put_name(writer, numbered_name(RESERVED.into(), id).as_bytes(), joined)?;
        is_named = true;
    }
    if is_named && joined.is_some() {
        return Ok(());
    }
    let (out, hashes) = (&mut writer.out, new_hashes.filter(|_| writer.settings.metadata));
    match (prefix.defines, hashes) {
        (None, None) if slot < OBJECT.into() => return out.byte(slot as u8),
        (None, None) => out.byte(OBJECT),
        (None, Some(_)) => out.byte(WITH_METADATA),
        (Some(index), None) => put_marked(out, OBJECT_FIRST, index.into()),
        (Some(index), Some(_)) => put_marked(out, WITH_METADATA_FIRST, index.into()),
    }?;
    out.leb128(slot.into())?;
    hashes.map_or(Ok(()), |hashes| out.leb128(hashes.len() as u64 / 4).and_then(|()| out.put(hashes)))
}

fn numbered_name(sign: char, id: u32) -> ArrayString<16> {
    let mut name = ArrayString::new();
    // Ten digits at most, so it fits.
    _ = write!(name, "{sign}{id}");
    name
}

/// Writes the type if the reader needs it, and says whether it did.
#[inline(never)]
fn put_type(writer: &mut Writer<'_>, label: TypePrefix<'_>, defines: Option<u32>) -> Result<bool> {
    match label {
        TypePrefix::Unknown | TypePrefix::Expected(_) => return Ok(false),
        TypePrefix::Needed(shape) => put_name(writer, &name_of(shape)?, defines).map(drop),
        TypePrefix::Preserved(Preserved { mut input, .. }) => {
            let name = read_block(&mut input)?;
            match writer.tables.type_names.preserved(name) {
                Some(index) => put_marked(&mut writer.out, TYPE_INDEX, index.into()),
                None => put_name(writer, name, None).map(|index| writer.tables.type_names.note_preserved(name, index)),
            }
        }
    }
    .map(|()| true)
}

fn name_of(shape: &'static Shape) -> Result<SmallVec<[u8; 256]>> {
    if let Some(TypeTag::Id(id)) = shape.id_tag() {
        return Ok(numbered_name(numbered::OWN, id).as_bytes().into());
    }
    let mut name = SmallVec::new();
    shape.spell(&mut |piece| name.extend_from_slice(piece.as_bytes()))?;
    if name.first().is_some_and(|&first| first == RESERVED || char::from(first) == numbered::OWN) {
        return Err(Error::unsupported(
            NAME,
            format_args!("the alias of `{}`: `$` and `#` begin Polywire's own", shape.name),
        ));
    }
    Ok(name)
}

/// Writes a type's name, or its index if it has been written, and returns that index.
fn put_name(writer: &mut Writer<'_>, name: &[u8], defines: Option<u32>) -> Result<u32> {
    let (names, out, first) = (&mut writer.tables.type_names, &mut writer.out, u8::from(defines.is_some()));
    let next = names.len();
    let earlier = names.earlier(name, next);
    match earlier {
        Some(index) => put_marked(out, TYPE_INDEX + first, index.into()),
        None => put_marked(out, TYPE_NAME + first, Writer::length(name.len())?.into()).and_then(|()| out.put(name)),
    }?;
    defines.map_or(Ok(()), |index| out.leb128(index.into())).map(|()| earlier.unwrap_or(next))
}
