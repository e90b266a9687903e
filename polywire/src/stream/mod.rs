//! Messages one after another, in checksummed frames, over `std::io` or tokio.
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
mod reader;
mod writer;

#[cfg(feature = "tokio")]
pub use codec::Codec;
pub use polywire_core::stream::{Protocol, Scope};
pub use reader::Reader;
pub use writer::Writer;
