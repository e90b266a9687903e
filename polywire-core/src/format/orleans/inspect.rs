//! Parses a message into a tree. A payload whose header names no type is shown by its wire type alone.

use alloc::vec::Vec;
use core::ops::Range;

use super::{Orleans, read::read_number, wire::*};
use crate::{
    Limits,
    buffer::Input,
    error::Result,
    format::engine::trailing,
    inspect::{Content, Inspection, Key, Node, TreeBuilder},
    scalar::{Category, Kind},
    shape::TypeTag,
};

pub(super) fn inspect(bytes: &[u8], limits: &Limits) -> Inspection {
    TreeBuilder::build(bytes.len(), limits, |tree| {
        let (mut input, mut directory) = (Input::new(bytes), Directory::default());
        // The section and the last id of each open object.
        let mut open = Vec::<(u32, u32)>::new();
        loop {
            let start = input.position();
            match if open.is_empty() { Step::Field(Header::read(&mut input)?) } else { step(&mut input)? } {
                Step::Field(header) => {
                    directory.add(start, header, input, &mut tree.budget).map_err(|error| error.at(start))?;
                    let mut node = read_node(start, header, &mut input, &directory).map_err(|error| error.at(start))?;
                    if let Some((section, id)) = open.last_mut() {
                        *id = header.id_after(*id)?;
                        (node.section, node.key) = (*section, Key::Field(*id));
                    }
                    if header.tag & WIRE == OBJECT {
                        tree.open(node)?;
                        open.push((0, 0));
                    } else {
                        tree.leaf(node)?;
                    }
                }
                Step::EndSection => open
                    .last_mut()
                    .into_iter()
                    .for_each(|(section, id)| (*section, *id) = (section.saturating_add(1), 0)),
                Step::End => {
                    open.pop();
                    tree.close();
                }
            }
            if open.is_empty() {
                return if input.remaining() == 0 { Ok(()) } else { Err(trailing(input.position(), bytes.len())) };
            }
        }
    })
}

/// Used by the `polywire` command, which learns the type of each field from a schema lock.
#[doc(hidden)]
impl Orleans {
    /// Reads the field at `offset` as a scalar of this kind.
    pub fn scalar_at(message: &[u8], offset: usize, kind: Kind) -> Option<Content> {
        let mut input = Input::new(message.get(offset..)?);
        let header = Header::read(&mut input).ok()?;
        read_number(&mut input, header.tag, kind).ok().map(Content::of_number)
    }

    /// The item kind and the byte range of the length-prefixed field at `offset`.
    pub fn block_at(message: &[u8], offset: usize) -> Option<(Kind, Range<usize>)> {
        let mut input = Input::new(message.get(offset..)?);
        let header = Header::read(&mut input).ok().filter(|header| header.tag & WIRE == LENGTH_PREFIXED)?;
        let id = varint::read_u32(&mut input.moved_to(header.type_at)).ok().filter(|_| header.tag & TYPE == WELL_KNOWN);
        let len = varint::read_u32(&mut input).ok()?;
        let start = offset + input.position();
        let len = input.take(len as usize).ok()?.len();
        Some((id.and_then(Kind::with_type_id).unwrap_or(Kind::U8), start..start + len))
    }
}

fn read_node(start: usize, header: Header, input: &mut Input<'_>, directory: &Directory) -> Result<Node> {
    let tag = directory.type_of(header.tag, header.type_at, *input)?.into_tag()?;
    let mut node = Node::new(start, Key::Root, read_content(header.tag, &tag, input)?).with_type(&tag);
    node.object = Some(directory.count() as u64);
    Ok(node)
}

fn read_content(tag: u8, type_tag: &TypeTag<'_>, input: &mut Input<'_>) -> Result<Content> {
    let builtin = if let TypeTag::Builtin(id) = *type_tag { id } else { 0 };
    let mut attempt = *input;
    // Length-prefixed bytes under the type of a narrow number are a `dense` block, not one 128-bit number.
    let is_dense = |kind: &Kind| {
        tag & WIRE == LENGTH_PREFIXED
            && kind.width() < 16
            && !matches!(kind.category(), Category::DateTime | Category::Alone(_))
    };
    if let Some(Ok(number)) =
        Kind::with_type_id(builtin).filter(|kind| !is_dense(kind)).map(|kind| read_number(&mut attempt, tag, kind))
    {
        *input = attempt;
        return Ok(Content::of_number(number));
    }
    Ok(match tag & WIRE {
        VARINT => Content::Varint(varint::read(input)?),
        FIXED32 => Content::Fixed32(u32::from_le_bytes(input.array()?)),
        FIXED64 => Content::Fixed64(u64::from_le_bytes(input.array()?)),
        OBJECT => Content::Record,
        LENGTH_PREFIXED => {
            let len = varint::read_u32(input)?;
            let bytes = input.take(len as usize)?;
            let reads_as_text = |text: &&str| {
                builtin == 2
                    || builtin == 0 && text.chars().all(|letter| !letter.is_control() || letter.is_whitespace())
            };
            core::str::from_utf8(bytes)
                .ok()
                .filter(reads_as_text)
                .map_or_else(|| Content::Bytes(bytes.into()), |text| Content::Text(text.into()))
        }
        _ => match varint::read_u32(input)? {
            0 => Content::Null,
            number => Content::Reference(number.into()),
        },
    })
}
