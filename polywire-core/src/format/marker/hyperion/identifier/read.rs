//! Reads identifiers.

use alloc::{format, string::String};

use super::{
    super::{marker::*, parse::Reader, scalar, type_ids},
    ARGUMENTS, DEPTH, TOO_LARGE,
};
use crate::{
    buffer::Input,
    error::{Result, error},
    format::marker::{Directory, Space, Text},
    limits::Budget,
    shape::{TypeTag, dotnet::numbered},
};

/// An identifier without its arguments.
#[derive(Clone, Copy)]
pub(in super::super) enum Identifier<'de> {
    Number {
        id: i16,
        arity: u8,
    },
    /// With the reference id that it defines, if it defines one.
    Name(Text<'de>, Option<u32>),
}

#[inline(always)]
pub(in super::super) fn is_identifier(marker: u8) -> bool {
    matches!(marker & 0xF0, NTYPE8 | NTYPE16) || marker == STYPE
}

impl<'de> Identifier<'de> {
    #[inline]
    pub(in super::super) fn read(input: &mut Input<'de>, directory: &Directory) -> Result<Self> {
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

/// Reads an identifier and skips its arguments.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(in super::super) fn pass<'de>(reader: &mut Reader<'de>) -> Result<Identifier<'de>> {
    let (id, len) = match *reader.input.rest() {
        [NTYPE8, id, ..] => (id.into(), 2),
        [NTYPE16, high, low, ..] => (i16::from_be_bytes([high, low]), 3),
        _ => return pass_any(reader),
    };
    reader.input.advance(len);
    Ok(Identifier::Number { id, arity: 0 })
}

#[inline(never)]
fn pass_any<'de>(reader: &mut Reader<'de>) -> Result<Identifier<'de>> {
    // The `BOXED` wrapper does not count towards the limits of the type inside it.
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

/// The type that an identifier names. The identifier must have been validated by [`pass`].
pub(in super::super) fn tag<'de>(
    mut input: Input<'de>,
    directory: &Directory,
    budget: &mut Budget,
) -> Result<TypeTag<'de>> {
    Ok(match Identifier::read(&mut { input }, directory)? {
        Identifier::Number { id: type_ids::ANONYMOUS, .. } => TypeTag::Untyped,
        Identifier::Number { id: id @ 0.., arity: 0 } => TypeTag::Id(id as u32),
        // `byte[]` is written with the argument of its `Vec`.
        Identifier::Number { id: id @ ..0, .. } if type_ids::generic_name(id).is_none() => {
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
