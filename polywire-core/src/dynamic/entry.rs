//! A registry's entry for one type.

use alloc::{boxed::Box, vec::Vec};
use core::any::{Any, TypeId};

use crate::{
    error::{Error, Result},
    shape::Shape,
};

/// The pointer that a `dyn` value is decoded into.
#[derive(Clone, Copy)]
pub enum PointerKind {
    /// A `Box`.
    Boxed,
    /// An `Arc` if atomic, else an `Rc`; or its `Weak`.
    Shared {
        /// `Arc` rather than `Rc`.
        atomic: bool,
        /// `false` for a `Weak`.
        strong: bool,
    },
}

/// One format's entry points for one type, as function pointers of that format's own types.
pub(crate) type Erased = Box<dyn Any + Send + Sync>;

/// Defines a format's `EntryPoints`, the codec of one registered type as two function pointers, and
/// `erase`, which makes them. The arguments are the format's type parameter, if it has one, and then
/// its writer and its reader, each with its slot.
macro_rules! entry_points {
    (
        [$($format:ident $(: $bound:ident)?)?] $writer:ty, $write_slot:ty, $reader:ty, $read_slot:ty
        $(, where $($clause:tt)+)?
    ) => {
        #[allow(clippy::type_complexity)]
        struct EntryPoints<$($format $(: $bound)?)?> {
            encode: fn(&mut $writer, $write_slot, &dyn core::any::Any, Option<$crate::refs::Identity<'_>>) -> Result<()>,
            decode: fn(&mut $reader, $read_slot, $crate::dynamic::PointerKind) -> Result<alloc::boxed::Box<dyn core::any::Any>>,
        }

        pub(super) fn erase<$($format $(: $bound)?,)? T>() -> $crate::dynamic::Erased
        where
            T: $crate::Encode + $crate::DecodeOwned + 'static,
            $($($clause)+)?
        {
            alloc::boxed::Box::new(EntryPoints::<$($format)?> {
                encode: |writer, slot, value, identity| $crate::dynamic::encode_erased::<T, _>(writer, slot, value, identity),
                decode: |reader, slot, kind| $crate::dynamic::decode_erased::<T, _>(reader, slot, kind),
            })
        }
    };
}
pub(crate) use entry_points;

type Coerce = dyn Fn(Box<dyn Any>) -> Option<Box<dyn Any>> + Send + Sync;

/// A type that is registered for one trait.
pub struct Registered {
    pub(crate) concrete: TypeId,
    pub(crate) shape: &'static Shape,
    pub(crate) formats: Vec<Erased>,
    /// Turns what a format's entry point decodes into the same pointer to the `dyn` type.
    pub(crate) coerce: Box<Coerce>,
    /// Makes an `Edge` with a dangling `Weak`; `true` selects `sync::Weak`.
    pub(crate) dangling: fn(bool) -> Box<dyn Any>,
}

// Its trait objects hold only functions, so a panic cannot leave it inconsistent.
impl core::panic::RefUnwindSafe for Registered {}

impl Registered {
    /// Finds a format's `EntryPoints`; `name` is the format's, for the error.
    pub(crate) fn entry<E: 'static>(&self, name: &str) -> Result<&E> {
        self.formats
            .iter()
            .find_map(|entry| entry.downcast_ref())
            .ok_or_else(|| Error::unsupported(name, "`dyn` values"))
    }
}
