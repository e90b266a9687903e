//! Type identifiers: `ntype8`, `ntype16` and `stype`, with their arguments.

use alloc::{format, string::String};

use smallvec::SmallVec;

use super::{NAME, emit::Writer, marker::*, parse::Reader, scalar, type_ids};
use crate::{
    buffer::{Input, Output},
    error::{Error, Result, error},
    formats::markers::{Directory, Encoding, Kept, Space, Text},
    limits::Budget,
    shape::{Form, Shape, TypeTag, numbered},
};

/// How deep type arguments may nest, which a recursive type or hostile input could make endless.
const DEPTH: u32 = 30;
/// How many there may be at all levels together, since every reference reads its target's again.
const ARGUMENTS: usize = 128;
/// How deep they are given where the reader knows the type anyway.
const VAGUE_DEPTH: u32 = 4;
const TOO_LARGE: &str = "more than 128 type arguments or 30 levels of them";

/// An identifier without its arguments.
#[derive(Clone, Copy)]
pub(super) enum Identifier<'de> {
    Number {
        id: i16,
        arity: u8,
    },
    /// With the reference id that it defines, if it defines one.
    Name(Text<'de>, Option<u32>),
}

#[inline(always)]
pub(super) fn is_identifier(marker: u8) -> bool {
    matches!(marker & 0xF0, NTYPE8 | NTYPE16) || marker == STYPE
}

impl<'de> Identifier<'de> {
    #[inline]
    pub(super) fn read(input: &mut Input<'de>, directory: &Directory) -> Result<Self> {
        let (start, marker) = (input.position(), input.byte()?);
        let id = match marker & 0xF0 {
            NTYPE8 => input.byte()?.into(),
            NTYPE16 => i16::from_be_bytes(input.array()?),
            _ if marker == STYPE => return Self::read_name(input, directory),
            _ => return Err(error!(Malformed, "{marker:#04x} is no type identifier").at(start)),
        };
        Ok(Self::Number { id, arity: marker & 0x0F })
    }

    #[inline(never)]
    fn read_name(input: &mut Input<'de>, directory: &Directory) -> Result<Self> {
        let start = input.position();
        let earlier =
            read_sized(input, CREF)?.map(|number| directory.find(Space::Object, number, start)).transpose()?;
        let mut elsewhere = earlier.map(|at| input.moved_to(at));
        let input = elsewhere.as_mut().unwrap_or(input);
        let defines = read_sized(input, REF)?.filter(|_| earlier.is_none());
        let Some(name) = scalar::read_text(input)? else {
            return Err(input
                .peek()
                .map_or(input.ended(), |_| error!(Malformed, "a type's name is no string").at(start)));
        };
        Ok(Self::Name(name, defines))
    }
}

/// Reads an identifier and passes over its arguments.
#[inline]
pub(super) fn pass<'de>(reader: &mut Reader<'de>) -> Result<Identifier<'de>> {
    // The type that encloses a value is not counted against its own argument.
    let extra = reader.input.peek_array() == Some([NTYPE16 | 1, 0xFF, type_ids::BOXED as u8]);
    pass_within(reader, DEPTH + u32::from(extra), &mut (ARGUMENTS + usize::from(extra)))
}

fn pass_within<'de>(reader: &mut Reader<'de>, depth: u32, left: &mut usize) -> Result<Identifier<'de>> {
    let start = reader.input.position();
    let identifier = Identifier::read(&mut reader.input, &reader.directory)?;
    match identifier {
        Identifier::Name(_, Some(number)) => reader.define(Space::Object, number, start + 1)?,
        Identifier::Number { arity: arity @ 1.., .. } => {
            if depth == 0 || *left < arity.into() {
                return Err(error!(LimitExceeded, "a type has {TOO_LARGE}, which no limit raises"));
            }
            *left -= usize::from(arity);
            (0..arity).try_for_each(|_| pass_within(reader, depth - 1, left).map(drop))?;
        }
        _ => {}
    }
    Ok(identifier)
}

/// The type of an identifier that has been passed over before.
pub(super) fn tag<'de>(mut input: Input<'de>, directory: &Directory, budget: &mut Budget) -> Result<TypeTag<'de>> {
    Ok(match Identifier::read(&mut { input }, directory)? {
        Identifier::Number { id: type_ids::ANONYMOUS, .. } => TypeTag::Untyped,
        Identifier::Number { id: id @ 0.., arity: 0 } => TypeTag::Id(id as u32),
        Identifier::Number { id, arity: 0 } if type_ids::generic_name(id).is_none() => {
            TypeTag::Builtin(type_ids::well_known(id))
        }
        Identifier::Name(name, _) => TypeTag::Name(budget.charge(name.bytes.len()).and_then(|()| name.decode(&input))?),
        Identifier::Number { .. } => {
            let mut name = String::new();
            spell(&mut input, directory, budget, &mut name)?;
            TypeTag::Name(name.into())
        }
    })
}

fn spell(input: &mut Input<'_>, directory: &Directory, budget: &mut Budget, name: &mut String) -> Result<()> {
    let (id, arity) = match Identifier::read(input, directory)? {
        Identifier::Number { id, arity } => (id, arity),
        Identifier::Name(text, _) => {
            budget.charge(2 * text.bytes.len())?;
            return text.decode(input).map(|text| name.push_str(&text));
        }
    };
    let whole = match (id, type_ids::generic_name(id)) {
        (type_ids::ANONYMOUS, _) => numbered::ANY.into(),
        (0.., _) => format!("{}{id}", numbered::OWN),
        (_, Some(generic)) => generic.into(),
        (_, None) => format!("{}{}", numbered::BUILTIN, type_ids::well_known(id)),
    };
    budget.charge(whole.len() + Budget::STEP)?;
    let (head, assembly) = whole.split_at(whole.find(',').unwrap_or(whole.len()));
    name.push_str(head);
    for index in 0..arity {
        name.push_str(if index == 0 { "[[" } else { "],[" });
        spell(input, directory, budget, name)?;
    }
    name.extend([if arity == 0 { "" } else { "]]" }, assembly]);
    Ok(())
}

#[inline]
pub(super) fn put_number(out: &mut Output<'_>, id: i16, arity: u8) -> Result<()> {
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

/// Writes a kept identifier with its arguments, and moves past it.
pub(super) fn copy(writer: &mut Writer<'_>, kept: &mut Kept<'_>) -> Result<()> {
    match Identifier::read(&mut kept.input, kept.directory)? {
        Identifier::Number { id, arity } => {
            put_number(&mut writer.out, id, arity)?;
            (0..arity).try_for_each(|_| copy(writer, kept))
        }
        Identifier::Name(name, _) => match writer.tables.kept(name.bytes) {
            Some(number) => put_earlier_name(writer, number),
            None => match name.decode(&kept.input) {
                Ok(text) => put_name(writer, text.as_bytes()),
                // Kept text is not validated when it is read, so it must go back as it came.
                Err(_) => put_new_name(writer, name.encoding, name.bytes),
            }
            .map(|number| writer.tables.note_kept(name.bytes, number)),
        },
    }
}

/// The negative id of a built-in type.
pub(super) fn builtin_id(shape: &'static Shape) -> Option<i16> {
    let shape = shape.labelled_shape();
    match (shape.id_tag(), shape.form, shape.label.aliases.first()) {
        (Some(TypeTag::Builtin(id)), ..) => type_ids::of_well_known(id),
        (_, _, Some(alias)) if shape.label.builtin => type_ids::of_generic(alias),
        (_, Form::Seq(..), None) if shape.label.is_none() => Some(type_ids::ARRAY),
        (_, Form::Option(_), None) if shape.label.is_none() => Some(type_ids::NULLABLE),
        _ => None,
    }
}

/// Writes the identifier of a type. Unless it is `needed`, what has no name goes as anonymous.
#[inline]
pub(super) fn put(writer: &mut Writer<'_>, shape: &'static Shape, needed: bool) -> Result<()> {
    put_within(writer, shape, needed, if needed { DEPTH } else { VAGUE_DEPTH }, &mut { ARGUMENTS })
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
