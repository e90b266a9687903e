//! What Calltable and BinaryRecords share: a record is a table of ids and the slots that it marks
//! out, and the values in the slots are little-endian and carry no types.
//!
//! One reader and one writer serve both. A format is a [`Dialect`] of them. Inlining is forced
//! only in optimised builds: in others it makes each level of nesting take kilobytes of stack.

mod inspect;
mod read;
mod sizes;
mod table;
mod write;

use alloc::boxed::Box;
use core::any::Any;

pub(super) use self::{
    inspect::inspect,
    read::{Finder, Fit, ReadDialect, TableReader, read, read_field},
    sizes::{is_number, kind_of_size, width},
    table::{Row, Rows, Table, cut_short},
    write::{Census, Frame, TableWriter, Visit, WriteDialect, visit_section, write},
};
use crate::{
    DecodeOwned, Encode,
    dynamic::{decode_erased, encode_erased},
    error::{Error, Result},
    graph::Identity,
    registry::{Erased, Holder},
    shape::{Form, Section, Shape, Style},
};

/// The facts in which the two formats differ.
pub(super) trait Dialect: Sized + 'static {
    /// The format's name, for errors.
    const NAME: &'static str;
    /// The highest id. It holds the earlier sections of a record, or a polymorphic value.
    const LAST_ID: u32;
    /// The id that holds the type of a polymorphic value.
    const TYPE_ID: u32 = Self::LAST_ID - 1;
    /// The bytes of the length before a string or collection.
    const LENGTH_WIDTH: usize;
    /// The bytes of the id before a variant of a `positional` enum.
    const VARIANT_WIDTH: usize;
    /// Whether arrays and `positional` records are their items and nothing else.
    const BARE: bool;
    /// Whether a slot may be empty. If not, a value of no bytes is padded with a zero.
    const EMPTY_SLOTS: bool;
    /// Whether a span is .NET's ticks.
    const SPAN_IN_TICKS: bool;
}

/// The first byte in the slot that holds a type. An id or a name follows.
mod type_kind {
    pub const UNTYPED: u8 = 0;
    pub const ID: u8 = 1;
    pub const BUILTIN: u8 = 2;
    pub const NAME: u8 = 3;
}

/// Refuses a field or kept field with this id, if its section has no room for it.
#[cfg_attr(not(debug_assertions), inline(always))]
fn check_id<D: Dialect>(id: u32, has_base: bool) -> Result<()> {
    if id > D::LAST_ID || has_base && id >= D::TYPE_ID { Err(no_room(D::NAME, id, has_base)) } else { Ok(()) }
}

#[cold]
fn no_room(format: &str, id: u32, has_base: bool) -> Error {
    Error::unsupported(format, format_args!("the field id {id}{}", if has_base { " beside a base" } else { "" }))
}

fn highest_id(section: &Section) -> u32 {
    section.fields.last().map_or(0, |field| field.id)
}

fn declares(section: &Section, id: u32) -> bool {
    section.fields.binary_search_by_key(&id, |field| field.id).is_ok()
}

/// Whether a value can stand without a type where a polymorphic one may: it needs a table, and
/// one that cannot be taken for that of a typed value.
fn stands_untyped<D: Dialect>(shape: &'static Shape) -> bool {
    matches!(shape.innermost().form, Form::Record(record)
        if record.style == Style::Keyed && record.sections.last().is_some_and(|last| highest_id(last) < D::TYPE_ID))
}

/// The codec of a type that is registered behind a `dyn Trait`.
#[allow(clippy::type_complexity)]
struct EntryPoints<D> {
    encode: fn(&mut TableWriter<'_, D>, &dyn Any, Option<Identity<'_>>) -> Result<()>,
    decode: fn(&mut TableReader<'_, D>, Fit, Holder) -> Result<Box<dyn Any>>,
}

pub(super) fn erase<D: ReadDialect + WriteDialect, T: Encode + DecodeOwned + 'static>() -> Erased {
    Box::new(EntryPoints::<D> {
        encode: |writer, value, identity| encode_erased::<T, _>(writer, (), value, identity),
        decode: |reader, fit, holder| decode_erased::<T, _>(reader, fit, holder),
    })
}
