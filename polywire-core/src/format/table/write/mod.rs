//! The writer. It leaves room for a table, and fills in each row once the value is written.

mod bare;
mod builder;
mod dialect;
mod section;
mod values;

use core::marker::PhantomData;

pub(in crate::format) use self::{
    builder::TableBuilder,
    dialect::WriteDialect,
    section::{FieldCount, Visit, visit_section},
};
use super::type_kind;
use crate::{
    Encode,
    buffer::{Output, Target},
    codec::{Options, Seq, WriteState},
    error::{Error, Result},
    shape::{Field, Section, SeqKind, Shape, TypeTag},
    unknown::Raw,
};

pub(in crate::format) struct TableWriter<'o, D> {
    pub out: Output<'o>,
    state: WriteState,
    dialect: PhantomData<D>,
}

#[inline]
pub(in crate::format) fn write<D: WriteDialect, T: Encode + ?Sized>(
    options: &Options,
    value: &T,
    target: Target<'_>,
) -> Result<usize> {
    let mut writer =
        TableWriter::<D> { out: Output::new(target), state: WriteState::new(options), dialect: PhantomData };
    value.encode(&mut writer, ())?;
    Ok(writer.out.finish())
}

#[cold]
#[inline(never)]
fn too_large(format: &str, what: &str, value: usize, most: u64) -> Error {
    Error::unsupported(format, format_args!("{what} {value}; the most is {most}"))
}

impl<D: WriteDialect> TableWriter<'_, D> {
    /// The section of a polymorphic value's wrapper. It has the type's row; the value goes in the base's row.
    const TYPED: &'static Section = &Section::new(&[Field::new::<[u8]>(D::TYPE_ID, 0, "")]);

    /// Refuses a number that does not fit `width` bytes, at most 4.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn check_width(what: &'static str, value: usize, width: usize) -> Result<u64> {
        let most = (1 << (8 * width)) - 1;
        if value as u64 <= most { Ok(value as u64) } else { Err(too_large(D::NAME, what, value, most)) }
    }

    /// As [`Self::check_width`], with advice for an id that comes from `by_name`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn check_variant_id(id: u32, width: usize) -> Result<u64> {
        let most: u64 = (1 << (8 * width)) - 1;
        if u64::from(id) <= most {
            Ok(id.into())
        } else {
            Err(Error::id_too_large(D::NAME, "variant", id, format_args!("; the most is {most}")))
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn length(&mut self, len: usize) -> Result<()> {
        self.out.put_first(Self::check_width("the length", len, D::LAYOUT.length_width)?, D::LAYOUT.length_width)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn count(&mut self, seq: Seq) -> Result<()> {
        if D::LAYOUT.bare && matches!(seq.kind, SeqKind::Array(_)) { Ok(()) } else { self.length(seq.len) }
    }

    /// Writes back bytes that this format's reader preserved.
    fn preserved(&mut self, raw: &Raw) -> Result<()> {
        raw.index_for::<()>(D::NAME)?;
        self.out.put(&raw.source.bytes)
    }

    /// Writes the wrapper of a polymorphic value. With no `shape`, it says "the declared type".
    fn with_type<T: Encode + ?Sized>(&mut self, shape: Option<&'static Shape>, value: &T) -> Result<()> {
        let mut table = D::begin_table(&mut self.out, Self::TYPED, true, 2)?;
        table.row(self, D::TYPE_ID, |writer| writer.type_of(shape))?;
        table.row(self, D::LAST_ID, |writer| value.encode(writer, ()))?;
        table.finish(self)
    }

    fn type_of(&mut self, shape: Option<&'static Shape>) -> Result<()> {
        let Some(shape) = shape else { return self.out.byte(type_kind::UNTYPED) };
        match shape.id_tag() {
            Some(TypeTag::Id(id)) => self.out.put_headed(type_kind::ID.into(), 1, &id.to_le_bytes()),
            Some(TypeTag::Builtin(id)) => self.out.put_headed(type_kind::BUILTIN.into(), 1, &id.to_le_bytes()),
            _ => {
                let mut written = self.out.byte(type_kind::NAME);
                shape.spell(&mut |piece| {
                    if written.is_ok() {
                        written = self.out.put(piece.as_bytes());
                    }
                })?;
                written
            }
        }
    }
}
