//! The README and every page under `docs/`, as doctests. The build script finds the pages.
//!
//! ```sh
//! cargo test -p polywire-doctests --features full
//! ```

include!(concat!(env!("OUT_DIR"), "/pages.rs"));
