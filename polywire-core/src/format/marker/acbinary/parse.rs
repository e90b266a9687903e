//! Reads the header and the heads of values.

use super::{AcBinary, NAME, marker::*, properties::PropertyCache, read_fields::Fields, scalar};
use crate::{
    buffer::Input,
    error::{Result, error},
    format::marker::{Encoding, Head, Items, Keys, MarkerReader, Parse, Space, Text, Token},
    inspect::Key,
    scalar::{Kind, Number},
    shape::{Field, Record, TypeTag, dotnet::numbered},
};

pub(super) type Reader<'de> = MarkerReader<'de, AcBinary>;

impl Parse for AcBinary {
    const NAME: &'static str = NAME;

    type Memory = PropertyCache;
    type Fields<'a, 'de: 'a> = Fields<'a, 'de>;

    fn begin(reader: &mut Reader<'_>) -> Result<bool> {
        let version = reader.input.byte()?;
        if version != VERSION {
            return Err(error!(Malformed, "the message has version {version}, and AcBinary's is {VERSION}").at(0));
        }
        reader.keyed = match reader.input.byte()? {
            legacy @ (LEGACY_METADATA | LEGACY_NO_METADATA) => legacy == LEGACY_METADATA,
            flags if matches!(flags & 0xF0, FLAGS | FORMER_FLAGS) && flags & TRACKS_ALL != TRACKS_ALL & !TRACKS_IDS => {
                if flags & HAS_CACHE_COUNT != 0 {
                    // Only a capacity hint. It is untrusted, so our tables grow with the input instead.
                    read_u32(&mut reader.input).map_err(|error| error.at(2))?;
                }
                flags & HAS_METADATA != 0
            }
            flags => return Err(error!(Malformed, "{flags:#04x} is no set of header flags").at(1)),
        };
        Ok(false)
    }

    #[inline(always)]
    fn is_direct(input: &Input<'_>) -> bool {
        !matches!(input.peek(), Some(OBJECT_REF | TYPE_NAME..=NULL | STRING_INTERNED | PROPERTY_SKIP))
    }

    #[inline]
    fn number(input: &mut Input<'_>) -> Result<Option<Number>> {
        scalar::read(input)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn short_number(bytes: &[u8], wanted: Kind) -> Option<(u128, usize)> {
        scalar::read_short(bytes, wanted)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn short_len(bytes: &[u8]) -> Option<usize> {
        scalar::short_len(bytes)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn plain_list(reader: &mut Reader<'_>) -> Result<Option<usize>> {
        if reader.input.peek() != Some(ARRAY) {
            return Ok(None);
        }
        reader.input.advance(1);
        read_u32(&mut reader.input).map(|len| Some(len as usize))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn plain_record(reader: &mut Reader<'_>) -> Result<Option<(usize, usize)>> {
        let marker = match reader.input.peek() {
            Some(marker @ ..OBJECT) => marker,
            Some(WITH_METADATA) if reader.keyed => WITH_METADATA,
            _ => return Ok(None),
        };
        let start = reader.input.position();
        reader.input.advance(1);
        if marker == WITH_METADATA { define_slot(reader) } else { hashes_of(reader, marker.into(), start) }.map(Some)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn text<'de>(input: &mut Input<'de>) -> Result<Option<Text<'de>>> {
        scalar::read_text(input)
    }

    #[inline]
    fn head<'de>(reader: &mut Reader<'de>) -> Result<Head<'de>> {
        let mut head = Head::at(reader.input.position());
        let mut is_object = false;
        while !is_object && matches!(reader.input.peek(), Some(TYPE_NAME..=TYPE_INDEX_FIRST)) {
            is_object = read_prefix(reader, &mut head)?;
        }
        head.token = if is_object { Token::Record(Keys::new(None, 0)) } else { read_token(reader, &mut head)? };
        if head.variant.is_some() && !matches!(head.token, Token::Record(_)) {
            return Err(error!(Malformed, "the name of a variant is not followed by an object"));
        }
        Ok(head)
    }

    fn tag<'de>(reader: &mut Reader<'de>, at: usize) -> Result<TypeTag<'de>> {
        let mut input = reader.input.moved_to(at);
        let len = read_u32(&mut input)? as usize;
        // A two-byte index can repeat a name of any length, so matching it is charged for.
        reader.state.budget.charge(len)?;
        let name = input.utf8(len)?;
        Ok(numbered::own_id(name).map_or(TypeTag::Name(name.into()), TypeTag::Id))
    }

    /// A property's key is its hash, or without metadata its position.
    #[inline]
    fn next_key(input: &mut Input<'_>, keys: &mut Keys) -> Result<Option<u32>> {
        let position = keys.read;
        if position == keys.count {
            return Ok(None);
        }
        keys.read += 1;
        let Some(hashes) = keys.at else { return Ok(Some(position as u32)) };
        input.moved_to(hashes + 4 * position).array().map(|hash| Some(u32::from_le_bytes(hash)))
    }

    fn key(hash: u32) -> Key {
        Key::Hash(hash)
    }

    fn field_at(cache: &mut PropertyCache, record: &'static Record, position: usize) -> Result<Option<&'static Field>> {
        let list = *cache.of(record)?;
        Ok(cache.at(list, position).map(|property| property.field))
    }

    #[inline]
    fn fields<'a, 'de>(reader: &'a mut Reader<'de>, record: &'static Record) -> Fields<'a, 'de> {
        Fields::new(reader, record)
    }

    #[inline]
    fn reader_of<'a, 'f, 'de: 'f>(fields: &'a mut Fields<'f, 'de>) -> &'a mut Reader<'de> {
        fields.reader
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open_fields(fields: &mut Fields<'_, '_>, keys: Keys) -> Result<()> {
        fields.open(keys)
    }
}

/// Reads one of the markers 72 to 75, and says whether properties follow it with no other marker.
#[inline(never)]
fn read_prefix<'de>(reader: &mut Reader<'de>, head: &mut Head<'de>) -> Result<bool> {
    let marker = reader.input.byte()?;
    let mut at = reader.input.position();
    let name = if matches!(marker, TYPE_NAME | TYPE_NAME_FIRST) {
        reader.define(Space::TypeName, reader.directory.count(Space::TypeName), at)?;
        read_block(&mut reader.input)?
    } else {
        at = reader.directory.find(Space::TypeName, read_u32(&mut reader.input)?, at)?;
        read_block(&mut reader.input.moved_to(at))?
    };
    let defines = matches!(marker, TYPE_NAME_FIRST | TYPE_INDEX_FIRST);
    if defines {
        read_definition(reader, head, Space::Object)?;
    }
    let repeated = match name {
        [RESERVED] if defines => return Ok(false),
        [RESERVED, digits @ ..] => {
            let id = Some(digits)
                .filter(|digits| digits.len() <= 10)
                .and_then(|digits| core::str::from_utf8(digits).ok()?.parse().ok());
            head.variant
                .replace(id.ok_or_else(|| error!(Malformed, "a reserved type name holds no variant id"))?)
                .is_some()
        }
        _ => head.type_at.replace(at).is_some(),
    };
    if repeated { Err(error!(Malformed, "a value has two types")) } else { Ok(defines) }
}

fn read_definition(reader: &mut Reader<'_>, head: &mut Head<'_>, space: Space) -> Result<()> {
    let number = read_u32(&mut reader.input)?;
    if head.defines.replace(number).is_some() {
        return Err(error!(Malformed, "a value has two cache indexes"));
    }
    reader.define(space, number, head.start)
}

#[inline]
fn read_token<'de>(reader: &mut Reader<'de>, head: &mut Head<'de>) -> Result<Token<'de>> {
    let (rest, start) = (reader.input.rest(), reader.input.position());
    if let Some(number) = scalar::read(&mut reader.input)? {
        return Ok(Token::Number(number, &rest[..reader.input.position() - start]));
    }
    if let Some(text) = scalar::read_text(&mut reader.input)? {
        return Ok(Token::Text(text));
    }
    let marker = reader.input.byte()?;
    if matches!(marker, OBJECT_FIRST | WITH_METADATA_FIRST | STRING_FIRST) {
        read_definition(reader, head, if marker == STRING_FIRST { Space::Text } else { Space::Object })?;
    }
    let input = &mut reader.input;
    Ok(match marker {
        ..OBJECT => Token::Record(keys_of(reader, marker.into(), start)?),
        OBJECT | OBJECT_FIRST => {
            let slot = read_u32(input)?;
            Token::Record(keys_of(reader, slot, start)?)
        }
        WITH_METADATA | WITH_METADATA_FIRST => {
            define_slot(reader).map(|(at, count)| Token::Record(Keys::new(Some(at), count)))?
        }
        OBJECT_REF | STRING_INTERNED => {
            let (space, number) = (if marker == OBJECT_REF { Space::Object } else { Space::Text }, read_u32(input)?);
            Token::Reference { number, target: reader.directory.find(space, number, head.start)? }
        }
        ARRAY => Token::List(Items { len: read_u32(input)? as usize, types_at: None }),
        DICTIONARY => Token::Map(Items { len: read_u32(input)? as usize, types_at: None }),
        BYTE_ARRAY => Token::Bytes(read_block(input)?),
        STRING_FIRST => {
            let len = read_u32(input)?;
            Token::Text(Text::take(input, Encoding::Utf8, len as usize)?)
        }
        NULL => Token::Null,
        PROPERTY_SKIP => Token::Omitted(marker),
        _ => return Err(error!(Malformed, "{marker} is no marker of a value").at(start)),
    })
}

fn define_slot(reader: &mut Reader<'_>) -> Result<Hashes> {
    let (slot, at) = (read_u32(&mut reader.input)?, reader.input.position());
    let hashes = read_metadata(&mut reader.input)?;
    reader.define(Space::TypeSlot, slot, at).map(|()| hashes)
}

/// The offset of an object's hashes, and their number.
type Hashes = (usize, usize);

#[cfg_attr(not(debug_assertions), inline(always))]
fn read_metadata(input: &mut Input<'_>) -> Result<Hashes> {
    let (count, at) = (read_u32(input)? as usize, input.position());
    input.take(count.saturating_mul(4)).map(|_| (at, count))
}

/// The hashes of an object that gives only its type slot. A message without metadata has none.
#[cfg_attr(not(debug_assertions), inline(always))]
fn hashes_of(reader: &Reader<'_>, slot: u32, at: usize) -> Result<Hashes> {
    if !reader.keyed {
        return Ok((0, 0));
    }
    read_metadata(&mut reader.input.moved_to(reader.directory.find(Space::TypeSlot, slot, at)?))
}

fn keys_of(reader: &Reader<'_>, slot: u32, at: usize) -> Result<Keys> {
    hashes_of(reader, slot, at).map(|(at, count)| Keys::new(reader.keyed.then_some(at), count))
}
