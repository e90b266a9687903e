//! Bytes from .NET: the stored vectors in `tests/vectors/`, and a live peer that runs Orleans.
//!
//! ```ignore
//! for vector in orleans_vectors("objects") {
//!     match vector.type_name.as_str() {
//!         "Point" => vector.check::<Point>(),
//!         other => panic!("no twin for {other}"),
//!     }
//! }
//! assert_eq!(Peer::from_env().read_one("int", &[0x00, 0x15]).value(), 5);
//! ```

mod peer;
mod twin;
mod vector;

pub use peer::Peer;
pub use serde_json::{Value as Json, json};
pub use twin::{Twin, expand};
pub use vector::{Vector, all_orleans_vectors, orleans_vectors};
