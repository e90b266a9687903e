//! Headers with type information. A name is written once and numbered after that.

use alloc::boxed::Box;

use hashbrown::HashMap;
use smallvec::SmallVec;
use xxhash_rust::xxh32::Xxh32;

use super::{
    super::{NAME, wire::*},
    OrleansWriter, length,
};
use crate::{
    codec::LazyBox,
    error::{Error, Result},
    shape::{Shape, TypeTag},
};

/// The type to write in a header.
#[derive(Clone, Copy)]
pub(super) enum TypeName<'a> {
    Expected,
    Id(u32),
    /// The name of one of our types, which is spelled without allocating.
    Own(&'static Shape),
    /// A name from a preserved value, and its hash.
    Foreign([u8; 4], &'a [u8]),
}

impl TypeName<'_> {
    pub(super) fn of(shape: &'static Shape) -> Result<Self> {
        match shape.id_tag() {
            Some(TypeTag::Id(id @ ..FIRST_USER_TYPE)) => {
                Err(Error::unsupported(NAME, format_args!("the type id {id}: 0 to 39 are .NET's own")))
            }
            Some(TypeTag::Id(id) | TypeTag::Builtin(id)) => Ok(Self::Id(id)),
            _ => Ok(Self::Own(shape.labelled_shape())),
        }
    }
}

/// The names written so far, with their numbers.
#[derive(Default)]
pub(super) struct TypeTable {
    own: SmallVec<[(&'static Shape, u32); 16]>,
    foreign: LazyBox<ForeignNames>,
    count: u32,
}

#[derive(Default)]
struct ForeignNames {
    by_text: HashMap<Box<[u8]>, u32>,
    /// By address in the preserved message, so that a long name which a type number repeats is hashed once.
    by_address: HashMap<usize, u32>,
}

impl TypeTable {
    /// Returns the number of a name that has been written. A new name gets the next number and returns `None`.
    fn number(&mut self, name: TypeName<'_>) -> Result<Option<u32>> {
        let next = self.count + 1;
        let known = match name {
            TypeName::Own(shape) => {
                if let Some(&(_, number)) = self.own.iter().find(|(other, _)| other.is(shape)) {
                    return Ok(Some(number));
                }
                let known = match &*self.foreign {
                    Some(foreign) => foreign.by_text.get(shape.wire_name()?.as_bytes()).copied(),
                    None => None,
                };
                self.own.push((shape, known.unwrap_or(next)));
                known
            }
            TypeName::Foreign(_, name) => {
                let foreign = self.foreign.get_or_insert_default();
                if let Some(&number) = foreign.by_address.get(&name.as_ptr().addr()) {
                    return Ok(Some(number));
                }
                let known =
                    foreign.by_text.get(name).copied().or_else(|| {
                        self.own.iter().find(|(shape, _)| shape.is_spelled(name)).map(|&(_, number)| number)
                    });
                foreign.by_text.insert(name.into(), known.unwrap_or(next));
                foreign.by_address.insert(name.as_ptr().addr(), known.unwrap_or(next));
                known
            }
            TypeName::Expected | TypeName::Id(_) => return Ok(None),
        };
        self.count += u32::from(known.is_none());
        Ok(known)
    }
}

impl OrleansWriter<'_> {
    /// Writes any header: tag, extended delta, type.
    pub(super) fn header(&mut self, delta: u32, wire: u8, name: TypeName<'_>) -> Result<()> {
        let known = self.types.number(name)?;
        self.numbered_header(delta, wire, name, known)
    }

    /// Follows the `number` of a `Type` value with a [correction](type_value), unless `name` has that
    /// number in this message too.
    pub(super) fn correct_type_number(&mut self, number: u32, name: TypeName<'_>) -> Result<()> {
        let known = self.types.number(name)?;
        if known == Some(number) {
            return Ok(());
        }
        self.numbered_header(0, VARINT, name, known)?;
        varint::write(&mut self.out, known.unwrap_or(self.types.count))
    }

    /// `known` is what [`TypeTable::number`] returned for the name.
    fn numbered_header(&mut self, delta: u32, wire: u8, name: TypeName<'_>, known: Option<u32>) -> Result<()> {
        let (form, number) = match (name, known) {
            (TypeName::Expected, _) => (0, None),
            (TypeName::Id(id), _) => (WELL_KNOWN, Some(id)),
            (_, Some(number)) => (REFERENCED, Some(number)),
            (_, None) => (ENCODED, None),
        };
        self.out.byte(wire | form | delta.min(EXTENDED.into()) as u8)?;
        if delta >= EXTENDED.into() {
            varint::write(&mut self.out, delta)?;
        }
        match (name, number) {
            (_, Some(number)) => varint::write(&mut self.out, number),
            (TypeName::Foreign(hash, name), _) => self.name_prefix(hash, name.len()).and_then(|()| self.out.put(name)),
            (TypeName::Own(shape), _) => self.own_name(shape),
            _ => Ok(()),
        }
    }

    fn name_prefix(&mut self, hash: [u8; 4], len: usize) -> Result<()> {
        self.out.put_headed(NAME_VERSION.into(), 1, &hash)?;
        varint::write(&mut self.out, length(len)?)
    }

    fn own_name(&mut self, shape: &'static Shape) -> Result<()> {
        let (mut hash, mut len) = (Xxh32::new(0), 0);
        shape.spell(&mut |piece| {
            hash.update(piece.as_bytes());
            len += piece.len();
        })?;
        let mut written = self.name_prefix(hash.digest().to_be_bytes(), len);
        shape.spell(&mut |piece| {
            if written.is_ok() {
                written = self.out.put(piece.as_bytes());
            }
        })?;
        written
    }
}
