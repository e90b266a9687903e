//! Writes a whole message on the fast path. For a small one, making a writer would take as long as the writing.

use super::{
    super::{header::first_byte, layout::OwnSchema},
    Placement,
    fast_path::PackedFastWriter,
};
use crate::{
    Encode,
    buffer::{Attempt, Put, Target},
    codec::{FastWriter, Flat},
    error::Result,
    limits::Limits,
};

/// For a type with a `FAST_DEPTH`. Gives `None` if the general writer is needed: for want of room or depth, for a long
/// string or list, or while a store is not known to have the schema.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(in super::super) fn write_directly<T: Encode + ?Sized>(
    value: &T,
    target: &mut Target<'_>,
    placement: Placement<'_>,
    limits: &Limits,
) -> Result<Option<usize>> {
    if T::FAST_DEPTH.is_none_or(|depth| depth > limits.depth) {
        return Ok(None);
    }
    let shape = T::SHAPE;
    let (fingerprint, schema) = match placement {
        Placement::Store(store) => match store.own_fingerprint(shape) {
            Some(fingerprint) => (fingerprint, None),
            // The general writer would note the shape under its own copy's address, which may be another.
            None => return store.save_own(shape).map(|_| None),
        },
        _ => {
            let own = OwnSchema::of(shape);
            (own.fingerprint, Some(&*own.bytes))
        }
    };
    Ok(Attempt::run(
        target,
        #[cfg_attr(not(debug_assertions), inline(always))]
        |mut out| {
            out.put(first_byte(0, schema.is_some()).into(), 1);
            out.put(fingerprint, 8);
            let mut writer = PackedFastWriter(out);
            if let Some(schema) = schema {
                writer.flat(Flat::Items(1), schema);
            }
            value.encode_fast(&mut writer, 0);
            writer.0
        },
    ))
}
