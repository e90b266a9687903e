//! Codecs for the standard library's types.

mod array;
mod cell;
#[cfg(feature = "std")]
mod lock_guard;
mod map;
mod net;
mod option;
#[cfg(feature = "std")]
mod os;
mod pointer;
mod result;
mod reuse;
mod scalar;
mod sequence;
mod set;
mod surrogate;
mod text;
mod time;
mod tuple;

#[cfg(feature = "std")]
pub(crate) use lock_guard::holds_lock;
pub use map::Mapping;
pub(crate) use map::map_codec;
pub(crate) use map::{Entries, decode_map, encode_costed_entries, encode_entries, map_shape};
pub(crate) use option::read_option;
pub(crate) use reuse::{map_over, seq_over};
pub(crate) use scalar::scalar_codec;
pub use sequence::Sequence;
#[cfg(feature = "smallvec")]
pub(crate) use sequence::meter_inserted;
pub(crate) use sequence::sequence_codec;
pub(crate) use sequence::{Items, decode_seq, encode_costed_items, encode_items, seq_shape};
pub(crate) use set::{set_codec, set_item_cost};
pub(crate) use surrogate::surrogate_codec;
