//! Reads the heads of values.

use super::{
    Hyperion, NAME,
    identifier::{self, Identifier, is_identifier},
    marker::*,
    read_fields::Sections,
    scalar,
    type_ids::{ANONYMOUS, BOXED, FIRST_BUILTIN, VARIANT},
};
use crate::{
    buffer::Input,
    error::{Result, error},
    format::marker::{Head, Items, Keys, MarkerReader, Parse, Space, Text, Token},
    inspect::Key,
    scalar::{Kind, Number},
    shape::{Record, TypeTag},
};

pub(super) type Reader<'de> = MarkerReader<'de, Hyperion>;

impl Parse for Hyperion {
    const NAME: &'static str = NAME;

    type Memory = ();
    type Fields<'a, 'de: 'a> = Sections<'a, 'de>;

    /// Every message ends in a zero. If the root begins with a type, that zero is the root's own terminator.
    fn begin(reader: &mut Reader<'_>) -> Result<bool> {
        let mut ahead = reader.input;
        read_sized(&mut ahead, REF)?;
        Ok(!ahead.peek().is_some_and(is_identifier))
    }

    #[inline(always)]
    fn is_direct(input: &Input<'_>) -> bool {
        match *input.rest() {
            [REF..=NULL, ..] => false,
            [marker, high, low, ..] if marker & 0xF0 == NTYPE16 => i16::from_be_bytes([high, low]) >= ANONYMOUS,
            _ => true,
        }
    }

    #[inline]
    fn number(input: &mut Input<'_>) -> Result<Option<Number>> {
        scalar::read(input)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn short_number(bytes: &[u8], wanted: Kind) -> Option<(u128, usize)> {
        scalar::read_short(bytes, wanted)
    }

    #[inline]
    fn short_len(bytes: &[u8]) -> Option<usize> {
        scalar::read_short(bytes, Kind::I64).map(|(_, len)| len)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn plain_list(reader: &mut Reader<'_>) -> Result<Option<usize>> {
        match reader.input.peek() {
            Some(marker @ ENUMERABLE..MAP) => read_items(reader, marker).map(|items| Some(items.len)),
            _ => Ok(None),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn plain_record(reader: &mut Reader<'_>) -> Result<Option<(usize, usize)>> {
        if !(reader.input.peek().is_some_and(is_identifier) && Self::is_direct(&reader.input)) {
            return Ok(None);
        }
        let at = reader.input.position();
        identifier::pass(reader).map(|_| Some((at, 0)))
    }

    #[inline]
    fn text<'de>(input: &mut Input<'de>) -> Result<Option<Text<'de>>> {
        scalar::read_text(input)
    }

    #[inline]
    fn head<'de>(reader: &mut Reader<'de>) -> Result<Head<'de>> {
        let mut head = Head::at(reader.input.position());
        head.defines = read_sized(&mut reader.input, REF)?;
        if let Some(number) = head.defines {
            reader.define(Space::Object, number, head.start)?;
        }
        while reader.input.peek().is_some_and(is_identifier) {
            if let Some(keys) = read_type(reader, &mut head)? {
                return Ok(Head { token: Token::Record(keys), ..head });
            }
        }
        Ok(Head { token: read_token(reader, head.start)?, ..head })
    }

    #[inline]
    fn reinterpret(number: Number, wanted: Kind) -> Result<Number> {
        scalar::reinterpret(number, wanted)
    }

    fn tag<'de>(reader: &mut Reader<'de>, at: usize) -> Result<TypeTag<'de>> {
        identifier::tag(reader.input.moved_to(at), &reader.directory, &mut reader.state.budget)
    }

    #[inline]
    fn next_key(input: &mut Input<'_>, _: &mut Keys) -> Result<Option<u32>> {
        input.byte().map(|byte| (byte != END).then(|| key_of(byte)))
    }

    fn key(id: u32) -> Key {
        Key::Field(id)
    }

    #[inline]
    fn fields<'a, 'de>(reader: &'a mut Reader<'de>, record: &'static Record) -> Sections<'a, 'de> {
        Sections::new(reader, record)
    }

    #[inline]
    fn reader_of<'a, 'f, 'de: 'f>(fields: &'a mut Sections<'f, 'de>) -> &'a mut Reader<'de> {
        fields.reader
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open_fields(fields: &mut Sections<'_, '_>, keys: Keys) -> Result<()> {
        fields.open(keys)
    }
}

/// Reads a type identifier. Returns the keys if fields follow it, and `None` if a single value does.
#[inline]
fn read_type(reader: &mut Reader<'_>, head: &mut Head<'_>) -> Result<Option<Keys>> {
    let at = reader.input.position();
    let type_at = match identifier::pass(reader)? {
        Identifier::Number { id: ANONYMOUS, .. } => return Ok(Some(Keys::new(Some(at), 0))),
        Identifier::Number { id: 0.., .. } | Identifier::Name(..) => {
            head.type_at.get_or_insert(at);
            return Ok(Some(Keys::new(Some(at), 0)));
        }
        Identifier::Number { id: VARIANT, .. } => {
            head.variant = Some(read_variant_id(&mut reader.input)?);
            return Ok(Some(Keys::new(Some(at), 0)));
        }
        Identifier::Number { id: BOXED, arity: 1 } => at + 3,
        Identifier::Number { id: ..=FIRST_BUILTIN, .. } => at,
        Identifier::Number { id, arity } => {
            return Err(error!(Malformed, "no type has id {id} and arity {arity}").at(at));
        }
    };
    if head.enclosed {
        return Err(error!(Malformed, "a value has two types").at(at));
    }
    (head.type_at, head.enclosed) = (Some(type_at), true);
    Ok(None)
}

fn read_variant_id(input: &mut Input<'_>) -> Result<u32> {
    let id = if input.byte()? == BASE { scalar::read(input)? } else { None };
    match id.and_then(|id| id.convert(Kind::U32).ok()) {
        Some(id) => Ok(id as u32),
        None if input.remaining() == 0 => Err(input.ended()),
        None => Err(error!(Malformed, "a variant does not begin with its id")),
    }
}

#[inline]
fn read_token<'de>(reader: &mut Reader<'de>, value_at: usize) -> Result<Token<'de>> {
    let input = &mut reader.input;
    let (rest, start) = (input.rest(), input.position());
    if let Some(number) = scalar::read(input)? {
        return Ok(Token::Number(number, &rest[..input.position() - start]));
    }
    if let Some(text) = scalar::read_text(input)? {
        return Ok(Token::Text(text));
    }
    if let Some(len) = read_sized(input, BIN)? {
        return input.take(len as usize).map(Token::Bytes);
    }
    if let Some(number) = read_sized(input, CREF)? {
        return Ok(Token::Reference { number, target: reader.directory.find(Space::Object, number, value_at)? });
    }
    match input.peek().ok_or_else(|| input.ended())? {
        NULL => input.byte().map(|_| Token::Null),
        marker @ ENUMERABLE..MAP => read_items(reader, marker).map(Token::List),
        marker @ MAP..0x9C => read_items(reader, marker).map(Token::Map),
        marker => Err(error!(Malformed, "{marker:#04x} is no marker of a value").at(start)),
    }
}

/// Reads the head of a list or map, from its marker on.
#[cfg_attr(not(debug_assertions), inline(always))]
fn read_items(reader: &mut Reader<'_>, marker: u8) -> Result<Items> {
    let len = match read_sized(&mut reader.input, (marker & !3) + 1)? {
        Some(len) => len as usize,
        None => reader.input.byte().map(|_| 0)?,
    };
    let types = marker >> 2 & 3;
    let items = Items { len, types_at: (types > 0).then_some(reader.input.position()) };
    (0..types).try_for_each(|_| identifier::pass(reader).map(drop)).map(|()| items)
}
