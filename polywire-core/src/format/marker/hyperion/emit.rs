//! Writes prefixes and the heads of values.

use super::{
    Hyperion,
    identifier::{self, Identifier},
    marker::*,
    scalar,
    type_ids::{ANONYMOUS, BOXED, FIRST_BUILTIN, VARIANT},
    write_fields::Fields,
};
use crate::{
    buffer::Output,
    codec::EncodeFields,
    error::Result,
    format::marker::{Collection, Emit, Encoding, Interner, Keys, MarkerWriter, Prefix, Preserved, TypePrefix},
    scalar::Kind,
    shape::{Form, Record, Shape},
};

pub(super) type Writer<'o> = MarkerWriter<'o, Hyperion>;

impl Emit for Hyperion {
    const NULL: u8 = NULL;
    /// The draft allows no lower id. Polywire 0.1.0 counted from 0, so those are still read.
    const FIRST_NUMBER: u32 = 16;
    const NAMES_RECORDS: bool = true;

    type Settings = ();
    /// The reference id of each type name.
    type Tables = Interner;

    fn interns(text: &str) -> bool {
        !text.is_empty()
    }

    fn open(writer: &mut Writer<'_>, prefix: Prefix<'_>) -> Result<bool> {
        put_definition(writer, prefix)?;
        match prefix.label {
            TypePrefix::Expected(shape) if prefix.root => enclose_in(writer, shape, false),
            TypePrefix::Needed(shape) => enclose_in(writer, shape, true),
            TypePrefix::Preserved(mut preserved) => {
                if !matches!(
                    Identifier::read(&mut { preserved.input }, preserved.directory)?,
                    Identifier::Number { id: ..=FIRST_BUILTIN, .. }
                ) {
                    identifier::put_number(&mut writer.out, BOXED, 1)?;
                }
                identifier::copy(writer, &mut preserved)
            }
            // A preserved value with no type gets none as the root either, but a message must end in a zero.
            TypePrefix::Expected(_) | TypePrefix::Unknown => return Ok(prefix.root),
        }
        .map(|()| true)
    }

    #[inline(always)]
    fn put_number(out: &mut Output<'_>, kind: Kind, bits: u128) -> Result<bool> {
        scalar::write(out, kind, bits)
    }

    #[inline]
    fn put_variant_id(out: &mut Output<'_>, id: u32) -> Result<()> {
        scalar::write_unsigned(out, id.into())
    }

    #[inline]
    fn put_text(writer: &mut Writer<'_>, prefix: Prefix<'_>, encoding: Encoding, text: &[u8]) -> Result<()> {
        let enclosed = !prefix.is_empty() && Self::open(writer, prefix)?;
        scalar::write_text(&mut writer.out, encoding, text, Writer::length(text.len())?)?;
        writer.close(enclosed)
    }

    #[inline]
    fn begin_bytes(out: &mut Output<'_>, len: u32) -> Result<()> {
        put_sized(out, BIN, len)
    }

    fn begin_collection(writer: &mut Writer<'_>, collection: Collection<'_>, len: u32) -> Result<()> {
        let types = match collection {
            Collection::Mixed | Collection::Preserved { types: None, .. } => 0,
            Collection::List(_) | Collection::Preserved { is_map: false, .. } => 1,
            Collection::Map(..) | Collection::Preserved { is_map: true, .. } => 2,
        };
        let empty = ENUMERABLE | types << 2;
        if len == 0 { writer.out.byte(empty) } else { put_sized(&mut writer.out, empty + 1, len) }?;
        match collection {
            Collection::List(item) => identifier::put(writer, item, false),
            Collection::Map(key, value) => {
                [key, value].into_iter().try_for_each(|shape| identifier::put(writer, shape, false))
            }
            Collection::Preserved { types: Some(mut preserved), .. } => {
                (0..types).try_for_each(|_| identifier::copy(writer, &mut preserved))
            }
            Collection::Mixed | Collection::Preserved { types: None, .. } => Ok(()),
        }
    }

    fn put_reference(out: &mut Output<'_>, number: u32, _: bool) -> Result<()> {
        put_sized(out, CREF, number)
    }

    #[inline]
    fn put_record<T: EncodeFields + ?Sized>(
        writer: &mut Writer<'_>,
        prefix: Prefix<'_>,
        variant: Option<u32>,
        record: &'static Record,
        value: &T,
    ) -> Result<()> {
        let enclosed = match (prefix.label, variant) {
            (TypePrefix::Expected(shape), None) if prefix.is_empty() => begin_expected(writer, shape)?,
            _ => begin_message(writer, prefix, variant)?,
        };
        Fields::write(writer, record, value)?;
        writer.close(enclosed)
    }

    fn begin_preserved_record(
        writer: &mut Writer<'_>,
        prefix: Prefix<'_>,
        variant: Option<u32>,
        message: Preserved<'_>,
        keys: Keys,
    ) -> Result<bool> {
        let mut own = Preserved { input: message.input.moved_to(keys.at.unwrap_or(0)), ..message };
        let label = match prefix.label {
            TypePrefix::Preserved(preserved) if preserved.input.position() == own.input.position() => {
                TypePrefix::Unknown
            }
            label => label,
        };
        let enclosed = Self::open(writer, Prefix { label, root: false, ..prefix })?;
        match variant {
            Some(id) => begin_variant(&mut writer.out, id),
            None => identifier::copy(writer, &mut own),
        }
        .map(|()| enclosed)
    }

    fn put_key(out: &mut Output<'_>, id: Option<u32>) -> Result<()> {
        out.byte(id.map_or(END, |id| if id == 0 { FIELD_ZERO } else { id as u8 }))
    }
}

fn put_definition(writer: &mut Writer<'_>, prefix: Prefix<'_>) -> Result<()> {
    prefix.defines.map_or(Ok(()), |number| put_sized(&mut writer.out, REF, number))
}

/// Writes the type before a value that has no fields. A type that is not built in is wrapped in `BOXED`.
fn enclose_in(writer: &mut Writer<'_>, shape: &'static Shape, needed: bool) -> Result<()> {
    if identifier::builtin_id(shape).is_none() {
        identifier::put_number(&mut writer.out, BOXED, 1)?;
    }
    identifier::put(writer, shape, needed)
}

/// [`begin_message`] for a struct with no prefix.
#[inline(never)]
fn begin_expected(writer: &mut Writer<'_>, shape: &'static Shape) -> Result<bool> {
    if shape.label.is_none() && matches!(shape.form, Form::Record(_)) {
        return identifier::put_number(&mut writer.out, ANONYMOUS, 0).map(|()| false);
    }
    begin_message(writer, Prefix { defines: None, label: TypePrefix::Expected(shape), root: false }, None)
}

/// Writes everything before a message's fields, and says whether a second zero ends it.
#[inline(never)]
fn begin_message(writer: &mut Writer<'_>, prefix: Prefix<'_>, variant: Option<u32>) -> Result<bool> {
    match (prefix.label, variant) {
        (TypePrefix::Expected(shape) | TypePrefix::Needed(shape), None) if !shape.labelled_shape().label.builtin => {
            put_definition(writer, prefix)?;
            return identifier::put(writer, shape, matches!(prefix.label, TypePrefix::Needed(_))).map(|()| false);
        }
        _ => {}
    }
    let enclosed = Hyperion::open(writer, prefix)?;
    match variant {
        Some(id) => begin_variant(&mut writer.out, id),
        None => identifier::put_number(&mut writer.out, ANONYMOUS, 0),
    }
    .map(|()| enclosed)
}

fn begin_variant(out: &mut Output<'_>, id: u32) -> Result<()> {
    identifier::put_number(out, VARIANT, 0)?;
    out.byte(BASE)?;
    scalar::write_unsigned(out, id.into())
}
