//! Messages one after another, in checksummed frames, over `std::io` or tokio. Needs the feature `std`.
//!
//! Each end holds one frame at a time, so memory stays flat however long the stream is. Packed
//! sends each schema once, so read its streams from their start.
//!
//! ```
//! use polywire::{format::Packed, stream::{Reader, Writer}};
//!
//! let mut writer = Writer::new(Vec::new(), Packed::default());
//! writer.write("one")?;
//! writer.write("two")?;
//! let bytes = writer.into_inner();
//!
//! let mut reader = Reader::new(&bytes[..], Packed::default());
//! assert_eq!(reader.read::<&str>()?, Some("one"));
//! assert_eq!(reader.read::<&str>()?, Some("two"));
//! assert_eq!(reader.read::<&str>()?, None);
//! # Ok::<(), polywire::Error>(())
//! ```

#[cfg(feature = "tokio")]
mod codec;
#[cfg(feature = "tokio")]
mod per_frame;
mod reader;
mod writer;

#[cfg(feature = "tokio")]
pub use codec::Codec;
#[cfg(feature = "tokio")]
pub use per_frame::PerFrame;
pub use polywire_core::stream::{Protocol, Scope};
pub use reader::Reader;
pub use writer::Writer;
