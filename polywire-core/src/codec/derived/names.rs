//! Ordinary names, under a path that a user's module cannot shadow.

pub use alloc::{collections::BTreeMap, vec::Vec};
pub use core::{
    cmp::{Eq, Ord},
    convert::{From, TryFrom, identity},
    default::Default,
    fmt::Display,
    hash::{BuildHasher, Hash},
    marker::Copy,
    mem::offset_of,
    ops::FnOnce,
    option::Option::{self, None, Some},
    primitive::{bool as Bool, str as Str, u8 as U8, u32 as U32, usize as Usize},
    result::Result::{Err, Ok},
};
#[cfg(feature = "std")]
pub use std::collections::HashMap;

pub use crate::{Adapter, Decode, Encode, Result, UnknownFields};
