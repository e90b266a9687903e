//! A record as properties: the hash of each field's name, and the order that they are written in.

use core::fmt::Write;

use arrayvec::ArrayString;
use smallvec::SmallVec;

use super::{
    AcBinary, NAME,
    former::{FormerProperty, former_properties},
    memo,
};
use crate::{
    buffer::Input,
    error::{Error, Result},
    format::marker::Keys,
    shape::{Field, Record, Style},
};

/// The property lists of the record types that one message has used so far.
pub(crate) struct PropertyCache {
    records: SmallVec<[(&'static Record, PropertyList); 24]>,
    properties: SmallVec<[Property; 128]>,
    former: SmallVec<[FormerProperty; 4]>,
}

// The derived one copies each list's unused room.
impl Default for PropertyCache {
    #[inline(always)]
    fn default() -> Self {
        Self { records: SmallVec::new(), properties: SmallVec::new(), former: SmallVec::new() }
    }
}

/// One record's part of [`PropertyCache`].
#[derive(Clone, Copy, Default)]
pub(super) struct PropertyList {
    /// Its index among the message's lists.
    pub index: u32,
    start: u32,
    pub len: u32,
    /// Its range of [`PropertyCache::former`].
    former: (u32, u32),
    /// The last section that preserves unknown fields; it gets them all.
    pub unknown_section: Option<u32>,
    /// The offset of hashes that were found to be exactly its own, or 0.
    matched_at: usize,
}

/// A field. These are stored in the order in which derived code offers them: by section, then by id.
#[derive(Clone, Copy)]
pub(super) struct Property {
    pub field: &'static Field,
    pub placement: Placement,
    /// Whether a former field has the same name.
    pub is_shared: bool,
}

/// What follows from the name of a field.
#[derive(Clone, Copy)]
pub(super) struct Placement {
    pub hash: u32,
    /// Its position on the wire.
    pub position: u32,
    /// The inverse of `position`: entry `i` holds the index of the field that is written `i`th.
    pub by_position: u32,
}

/// The name that is hashed: the field's own, or `Item` and its id for tuple and `positional` fields.
pub(super) enum Name<'a> {
    Given(&'a str),
    Numbered(ArrayString<32>),
}

impl AcBinary {
    /// The hash of a field of a schema. For the `polywire` command.
    #[doc(hidden)]
    pub fn hash_of(field: &crate::schema::Field, style: Style, section: usize) -> u32 {
        Name::of(field.id, &field.name, &field.wire_name, style, section).hash()
    }
}

impl<'a> Name<'a> {
    pub(super) fn of(id: u32, rust_name: &str, wire_name: &'a str, style: Style, section: usize) -> Self {
        let is_index = wire_name == rust_name && rust_name.bytes().all(|byte| byte.is_ascii_digit());
        if style == Style::Keyed && !is_index {
            return Self::Given(wire_name);
        }
        let mut name = ArrayString::new();
        // Each number has ten digits at most, so it fits.
        _ = if section == 0 { write!(name, "Item{id}") } else { write!(name, "Item{id}_{section}") };
        Self::Numbered(name)
    }

    fn units(&self) -> impl Iterator<Item = u16> {
        match self {
            Self::Given(name) => name.encode_utf16(),
            Self::Numbered(name) => name.encode_utf16(),
        }
    }

    /// FNV-1a, one step for each UTF-16 unit.
    pub(super) fn hash(&self) -> u32 {
        self.units().fold(0x811C_9DC5, |hash, unit| (hash ^ u32::from(unit)).wrapping_mul(0x0100_0193))
    }
}

impl PropertyCache {
    #[inline]
    pub(super) fn of(&mut self, record: &'static Record) -> Result<&PropertyList> {
        let index = match self.records.iter().rposition(|(known, _)| core::ptr::eq(*known, record)) {
            Some(index) => index,
            None => self.add(record).map(|()| self.records.len() - 1)?,
        };
        Ok(&self.records[index].1)
    }

    #[inline]
    pub(super) fn properties(&self, list: PropertyList) -> &[Property] {
        &self.properties[list.start as usize..][..list.len as usize]
    }

    #[inline]
    pub(super) fn former(&self, list: PropertyList) -> &[FormerProperty] {
        &self.former[list.former.0 as usize..list.former.1 as usize]
    }

    /// Adds the former fields of the record whose properties begin at `start`, and gives their range.
    fn add_former(&mut self, record: &'static Record, start: usize) -> Result<(u32, u32)> {
        let first = self.former.len();
        for former in former_properties(record) {
            for property in
                self.properties[start..].iter_mut().filter(|property| property.placement.hash == former.hash)
            {
                former.check_sharing(property.field, property.field)?;
                property.is_shared = true;
            }
            for other in self.former[first..].iter().filter(|other| other.hash == former.hash) {
                former.check_sharing(other.field, other.current)?;
            }
            self.former.push(former);
        }
        Ok((first as u32, self.former.len() as u32))
    }

    /// The property at this position on the wire.
    #[inline]
    pub(super) fn at(&self, list: PropertyList, position: usize) -> Option<&Property> {
        let properties = self.properties(list);
        properties.get(properties.get(position)?.placement.by_position as usize)
    }

    /// Whether the hashes at `keys` are exactly those that the type writes, and it has no former fields.
    #[inline]
    pub(super) fn matches(&mut self, list: &PropertyList, keys: Keys, message: &Input<'_>) -> bool {
        keys.count == list.len as usize
            && keys.at.is_some_and(|at| at == list.matched_at || self.compare(list, at, message))
    }

    #[inline(never)]
    fn compare(&mut self, list: &PropertyList, at: usize, message: &Input<'_>) -> bool {
        let is_there = |Property { placement, .. }: &Property| {
            message.moved_to(at + 4 * placement.position as usize).peek_array() == Some(placement.hash.to_le_bytes())
        };
        let is_same = self.former(*list).is_empty() && self.properties(*list).iter().all(is_there);
        if is_same {
            self.records[list.index as usize].1.matched_at = at;
        }
        is_same
    }

    #[inline(never)]
    fn add(&mut self, record: &'static Record) -> Result<()> {
        let (start, sections) = (self.properties.len(), 0..record.section_count());
        let recalled = memo::recall(record, |mut placements| {
            for fields in sections.clone().map(|index| record.section(index).fields) {
                let property = |(field, &placement)| Property { field, placement, is_shared: false };
                self.properties.extend(fields.iter().zip(placements).map(property));
                placements = &placements[fields.len()..];
            }
        });
        if !recalled {
            self.add_properties(record)?;
            memo::remember(record, self.properties[start..].iter().map(|property| property.placement));
        }
        let has_former = sections.clone().any(|index| !record.section(index).former.is_empty());
        let list = PropertyList {
            index: self.records.len() as u32,
            start: start as u32,
            len: (self.properties.len() - start) as u32,
            former: if has_former { self.add_former(record, start)? } else { (0, 0) },
            unknown_section: sections.rev().find(|&index| record.keeps_unknown(index)).map(|index| index as u32),
            matched_at: 0,
        };
        self.records.push((record, list));
        Ok(())
    }

    #[inline(never)]
    fn add_properties(&mut self, record: &'static Record) -> Result<()> {
        let start = self.properties.len();
        let mut order = SmallVec::<[(usize, Name<'_>, u32); 64]>::new();
        for section in 0..record.section_count() {
            for field in record.section(section).fields {
                let name = Name::of(field.id, field.name, field.wire_name, record.style, section);
                let hash = name.hash();
                if let Some(other) = self.properties[start..].iter().find(|other| other.placement.hash == hash) {
                    return Err(collision(other.field, field));
                }
                let placement = Placement { hash, position: 0, by_position: 0 };
                self.properties.push(Property { field, placement, is_shared: false });
                order.push((section, name, order.len() as u32));
            }
        }
        order.sort_unstable_by(|a, b| a.0.cmp(&b.0).then_with(|| a.1.units().cmp(b.1.units())));
        for (position, &(.., index)) in order.iter().enumerate() {
            self.properties[start + position].placement.by_position = index;
            self.properties[start + index as usize].placement.position = position as u32;
        }
        Ok(())
    }
}

#[cold]
fn collision(first: &Field, second: &Field) -> Error {
    let (first, second) = (first.name, second.name);
    Error::unsupported(
        NAME,
        format_args!(
            "the fields `{first}` and `{second}`, whose names have one hash; give one `#[field(name = \"...\")]`"
        ),
    )
}
