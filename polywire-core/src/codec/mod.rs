//! Where types meet formats: [`Encode`] and [`Decode`] on one side, [`Writer`] and [`Reader`] on
//! the other. Rules that hold in every format (limits, paths, absence, identity) live on the
//! types' side, so that no format can forget them.

mod adapter;
mod collect;
mod compact;
mod comparer;
mod decode;
pub(crate) mod derived;
mod detached;
mod encode;
pub(crate) mod erased;
mod fast_path;
pub(crate) mod large;
mod lazy_box;
mod only_if;
mod options;
mod reader;
pub(crate) mod reuse;
mod sort_key;
mod state;
mod unique_keys;
mod writer;

pub use adapter::Adapter;
pub use collect::{Collect, CollectMap};
pub(crate) use collect::{CollectionBuilder, MapBuilder, from_block};
pub use compact::{CompactFields, compact_pod, decode_compact};
pub use comparer::Comparer;
pub(crate) use comparer::ComparerObject;
pub use decode::{Decode, DecodeOwned};
pub(crate) use decode::{missing, not_a_number};
pub(crate) use detached::cannot_be_owned;
pub use detached::{Detached, copying};
pub use encode::Encode;
pub use fast_path::{FastReader, FastWriter, Flat, fast_depth_of, flat_unless_nullable};
pub(crate) use fast_path::{allow_fast, fast_items, is_plain_number, read_fast_option, write_fast_option};
pub(crate) use lazy_box::LazyBox;
pub(crate) use only_if::{only_if, ruled_out};
pub use options::Options;
pub(crate) use reader::{Absent, case_by_tag, other_variant, unknown_type};
pub use reader::{AbsentFn, DecodeCases, DecodeFields, DecodeVariants, FieldSource, Reader};
pub(crate) use sort_key::{first_repeat, is_null_value, same_value, sort_by_value};
pub use state::{ReadState, WriteState};
pub(crate) use unique_keys::{MapKey, with_unique_keys};
pub use writer::{EncodeFields, FieldSink, MapLayout, Seq, SeqLayout, Writer};
pub(crate) use writer::{each_in_runs, each_item};
