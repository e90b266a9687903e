//! Writes identifiers, of our own types and of preserved values.

use smallvec::SmallVec;

use super::{
    super::{NAME, emit::Writer, marker::*, scalar, type_ids},
    ARGUMENTS, DEPTH, Identifier, TOO_LARGE,
};
use crate::{
    buffer::Output,
    error::{Error, Result},
    format::marker::{Encoding, Preserved},
    shape::{Form, Shape, TypeTag},
};

/// How many levels of type arguments are written where the reader knows the type anyway.
const EXPECTED_DEPTH: u32 = 4;

#[inline]
pub(in super::super) fn put_number(out: &mut Output<'_>, id: i16, arity: u8) -> Result<()> {
    match u8::try_from(id) {
        Ok(id) => out.put_first(u64::from(id) << 8 | u64::from(NTYPE8 | arity), 2),
        Err(_) => out.put_first(u64::from(id.swap_bytes() as u16) << 8 | u64::from(NTYPE16 | arity), 3),
    }
}

/// Writes a name under a reference id, or that id if the name has been written. Returns the id.
fn put_name(writer: &mut Writer<'_>, name: &[u8]) -> Result<u32> {
    match writer.tables.earlier(name, writer.next_number) {
        Some(earlier) => put_earlier_name(writer, earlier).map(|()| earlier),
        None => put_new_name(writer, Encoding::Utf8, name),
    }
}

fn put_earlier_name(writer: &mut Writer<'_>, number: u32) -> Result<()> {
    writer.out.byte(STYPE)?;
    put_sized(&mut writer.out, CREF, number)
}

fn put_new_name(writer: &mut Writer<'_>, encoding: Encoding, name: &[u8]) -> Result<u32> {
    let number = writer.next_number;
    writer.next_number += 1;
    writer.out.byte(STYPE)?;
    put_sized(&mut writer.out, REF, number)?;
    scalar::write_text(&mut writer.out, encoding, name, Writer::length(name.len())?).map(|()| number)
}

/// Writes a preserved identifier with its arguments, and moves past it.
pub(in super::super) fn copy(writer: &mut Writer<'_>, preserved: &mut Preserved<'_>) -> Result<()> {
    match Identifier::read(&mut preserved.input, preserved.directory)? {
        Identifier::Number { id, arity } => {
            put_number(&mut writer.out, id, arity)?;
            (0..arity).try_for_each(|_| copy(writer, preserved))
        }
        Identifier::Name(name, _) => match writer.tables.preserved(name.bytes) {
            Some(number) => put_earlier_name(writer, number),
            None => match name.decode(&preserved.input) {
                Ok(text) => put_name(writer, text.as_bytes()),
                // A preserved name was not validated when read, so invalid text is written back unchanged.
                Err(_) => put_new_name(writer, name.encoding, name.bytes),
            }
            .map(|number| writer.tables.note_preserved(name.bytes, number)),
        },
    }
}

/// The negative id of a built-in type.
pub(in super::super) fn builtin_id(shape: &'static Shape) -> Option<i16> {
    let shape = shape.labelled_shape();
    match (shape.id_tag(), shape.form, shape.label.aliases.first()) {
        (Some(TypeTag::Builtin(id)), ..) => type_ids::of_well_known(id),
        (_, _, Some(alias)) if shape.label.builtin => type_ids::of_generic(alias),
        (_, Form::Seq(..), None) if shape.label.is_none() => Some(type_ids::ARRAY),
        (_, Form::Option(_), None) if shape.label.is_none() => Some(type_ids::NULLABLE),
        _ => None,
    }
}

/// Writes a type's identifier. A type without id or alias is an error if `needed`, and otherwise anonymous.
#[inline]
pub(in super::super) fn put(writer: &mut Writer<'_>, shape: &'static Shape, needed: bool) -> Result<()> {
    put_within(writer, shape, needed, if needed { DEPTH } else { EXPECTED_DEPTH }, &mut { ARGUMENTS })
}

fn put_within(
    writer: &mut Writer<'_>,
    shape: &'static Shape,
    needed: bool,
    depth: u32,
    left: &mut usize,
) -> Result<()> {
    let shape = shape.labelled_shape();
    let label = &shape.label;
    let own = shape.own_id().map(|id| i16::try_from(id).ok().filter(|_| label.arguments.len() < 16).ok_or(id));
    let (id, arguments) = match (own, builtin_id(shape), &shape.form) {
        (Some(Ok(id)), ..) => (id, label.arguments),
        (Some(Err(id)), ..) if label.aliases.is_empty() => {
            return Err(Error::unsupported(
                NAME,
                format_args!("the type id {id}: its ids end at 32767, with 15 arguments at most"),
            ));
        }
        (_, Some(id @ (type_ids::ARRAY | type_ids::NULLABLE)), Form::Seq(_, item) | Form::Option(item)) => {
            (id, core::slice::from_ref(item))
        }
        (_, Some(id), _) => (id, label.arguments),
        _ if label.aliases.is_empty() && !needed => (type_ids::ANONYMOUS, &[][..]),
        _ => {
            let mut name = SmallVec::<[u8; 256]>::new();
            match shape.spell(&mut |piece| name.extend_from_slice(piece.as_bytes())) {
                Ok(()) => return put_name(writer, &name).map(drop),
                Err(error) if needed => return Err(error),
                Err(_) => (type_ids::ANONYMOUS, &[][..]),
            }
        }
    };
    if arguments.len() > if depth == 0 { 0 } else { *left } {
        return if needed {
            Err(Error::unsupported(NAME, format_args!("a type with {TOO_LARGE}")))
        } else {
            put_number(&mut writer.out, type_ids::ANONYMOUS, 0)
        };
    }
    *left -= arguments.len();
    put_number(&mut writer.out, id, arguments.len() as u8)?;
    arguments.iter().try_for_each(|argument| put_within(writer, argument(), needed, depth - 1, left))
}
