//! Codecs for the standard library's types, and for `Value` and `Typed`.

mod array;
mod cell;
#[cfg(feature = "std")]
mod held;
mod map;
mod net;
mod option;
mod pointer;
mod result;
mod scalar;
mod sequence;
mod set;
mod shared;
mod stand_in;
mod text;
mod time;
mod tuple;
mod typed;
mod value;

pub use map::Mapping;
pub(crate) use map::{Entries, decode_map, encode_entries, map_shape};
pub use pointer::Pointee;
pub use sequence::Sequence;
pub(crate) use sequence::{Items, decode_seq, encode_items, seq_shape};
pub use typed::Typed;
pub use value::Value;
// For the integrations.
pub(crate) use {map::map_codec, scalar::scalar_codec, sequence::sequence_codec, set::set_codec, stand_in::stand_in};
