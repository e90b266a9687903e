//! The codec of a `dyn Trait`, and the macros that ask for one.

use alloc::boxed::Box;
use core::any::{Any, TypeId, type_name};

use super::PointerKind;
use crate::{
    codec::{ReadState, Reader, Writer, unknown_type},
    error::{Result, error},
    refs::{Edge, Identity, PointerFamily},
    shape::{Form, Shape},
};

/// The supertrait that a trait needs for its objects to be encoded. Every `'static` type has it.
///
/// See [`dynamic!`](crate::dynamic).
///
/// ```
/// trait Shape: polywire::Dynamic {}
/// polywire::dynamic!(dyn Shape);
/// impl Shape for u32 {}
///
/// let shape: Box<dyn Shape> = Box::new(3_u32);
/// assert!((shape as Box<dyn std::any::Any>).is::<u32>());
/// ```
pub trait Dynamic: Any {
    /// The concrete value and its Rust name.
    #[doc(hidden)]
    fn polywire_concrete(&self) -> (&dyn Any, &'static str);
}

impl<T: Any> Dynamic for T {
    fn polywire_concrete(&self) -> (&dyn Any, &'static str) {
        (self, type_name::<T>())
    }
}

/// Lets `Box`, `Rc`, `Arc` and `Weak` of a `dyn Trait` be encoded and decoded.
///
/// The trait needs [`Dynamic`] as a supertrait, and each implementor needs a type id or an alias
/// and a place in the format's [`Registry`](crate::Registry).
///
/// ```
/// use polywire::{Format, Polywire, Registry, format::Orleans};
///
/// trait Shape: polywire::Dynamic {
///     fn area(&self) -> u32;
/// }
/// polywire::dynamic!(dyn Shape);
///
/// #[derive(Polywire)]
/// #[schema(alias = "square")]
/// struct Square(u32);
///
/// impl Shape for Square {
///     fn area(&self) -> u32 {
///         self.0 * self.0
///     }
/// }
///
/// let mut registry = Registry::new();
/// polywire::register!(registry, dyn Shape: Square)?;
/// let format = Orleans::default().with_registry(registry);
///
/// let shape: Box<dyn Shape> = Box::new(Square(3));
/// let back: Box<dyn Shape> = format.decode(&format.encode(&shape)?)?;
/// assert_eq!(back.area(), 9);
/// # Ok::<(), polywire::Error>(())
/// ```
#[macro_export]
macro_rules! dynamic {
    ($object:ty) => {
        const _: () = {
            use $crate::__private as __p;

            impl __p::Describe for $object {
                const SHAPE: &'static __p::Shape = &__p::dynamic_shape::<Self>(::core::stringify!($object));
            }

            impl $crate::Encode for $object {
                fn encode<__W: __p::Writer>(&self, writer: &mut __W, slot: __W::Slot) -> $crate::Result<()> {
                    __p::encode_dynamic(self, writer, slot, __p::None)
                }

                fn encode_shared_dyn<__W: __p::Writer>(
                    &self,
                    writer: &mut __W,
                    slot: __W::Slot,
                    identity: __p::Identity<'_>,
                ) -> __p::Option<$crate::Result<()>> {
                    __p::Some(__p::encode_dynamic(self, writer, slot, __p::Some(identity)))
                }
            }

            impl<'de> __p::Pointee<'de> for $object {
                fn decode_boxed<__R: __p::Reader<'de>>(
                    reader: &mut __R,
                    slot: __R::Slot,
                ) -> $crate::Result<__p::Box<Self>> {
                    __p::decode_dynamic(reader, slot)
                }

                fn decode_shared<__F: __p::PointerFamily, __R: __p::Reader<'de>>(
                    reader: &mut __R,
                    slot: __R::Slot,
                    strong: bool,
                ) -> $crate::Result<__p::Edge<__F, Self>> {
                    __p::decode_dynamic_shared(reader, slot, strong)
                }

                fn dangling<__F: __p::PointerFamily>(state: &mut __p::ReadState) -> $crate::Result<__F::Weak<Self>> {
                    __p::dangling_dynamic::<__F, Self>(state)
                }
            }
        };
    };
}

/// Adds types to a [`Registry`](crate::Registry), or a `&mut` to one, as implementors of a trait
/// that [`dynamic!`] has prepared. Adding a type again changes nothing.
///
/// ```
/// use polywire::{Polywire, Registry};
///
/// trait Event: polywire::Dynamic {}
/// polywire::dynamic!(dyn Event);
///
/// #[derive(Polywire)]
/// #[schema(100)]
/// struct Opened;
/// impl Event for Opened {}
///
/// #[derive(Polywire)]
/// #[schema(100)]
/// struct Closed;
/// impl Event for Closed {}
///
/// fn add_events(registry: &mut Registry) -> polywire::Result<()> {
///     polywire::register!(registry, dyn Event: Opened, Closed)
/// }
///
/// let error = add_events(&mut Registry::new()).unwrap_err();
/// assert_eq!(error.message(), "`Opened` and `Closed` both go by id 100");
/// ```
///
/// # Errors
///
/// It gives a `Result<()>`: `Unsupported` for a type with neither id nor alias, and `InvalidValue`
/// for one that shares either with another. The types before that one stay registered.
#[macro_export]
macro_rules! register {
    ($registry:expr, $object:ty: $($concrete:ty),+ $(,)?) => {
        // A `match` keeps a temporary registry alive.
        match $registry.__reborrow() {
            registry => $crate::Result::<()>::Ok(())$(.and_then(|()| {
                $crate::__private::register::<$concrete, $object>(
                    registry,
                    $crate::__private::Coercions { boxed: |p| p, rc: |p| p, rc_weak: |p| p, arc: |p| p, arc_weak: |p| p },
                )
            }))+,
        }
    };
}

/// The shape of a `dyn Trait`.
pub const fn dynamic_shape<D: ?Sized>(name: &'static str) -> Shape {
    Shape::new::<D>(name, Form::Dynamic { shared: false })
}

/// Writes a `dyn Trait` as its concrete type.
pub fn encode_dynamic<D: Dynamic + ?Sized, W: Writer>(
    value: &D,
    writer: &mut W,
    slot: W::Slot,
    identity: Option<Identity<'_>>,
) -> Result<()> {
    let (concrete, name) = D::polywire_concrete(value);
    let state = writer.state();
    state.depth.watch_stack()?;
    let entry = state.registry.by_type(TypeId::of::<D>(), concrete.type_id());
    let entry = entry.ok_or_else(|| error!(UnknownType, "`{name}` is not registered for `{}`", type_name::<D>()))?;
    writer.dynamic(slot, &entry, concrete, identity)
}

/// Reads a `Box<dyn Trait>`.
pub fn decode_dynamic<'de, D: ?Sized + 'static, R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Box<D>> {
    decode_pointer::<D, _, R>(reader, slot, PointerKind::Boxed)
}

/// Reads a shared pointer to a `dyn Trait`.
pub fn decode_dynamic_shared<'de, F: PointerFamily, D: ?Sized + 'static, R: Reader<'de>>(
    reader: &mut R,
    slot: R::Slot,
    strong: bool,
) -> Result<Edge<F, D>> {
    decode_pointer::<D, _, R>(reader, slot, PointerKind::Shared { atomic: F::ATOMIC, strong })
}

/// A dangling `Weak<dyn Trait>`. It needs a vtable, so it is made from any registered implementor.
pub fn dangling_dynamic<F: PointerFamily, D: ?Sized + 'static>(state: &mut ReadState) -> Result<F::Weak<D>> {
    let edge = state
        .registry
        .any(TypeId::of::<D>())
        .and_then(|entry| (entry.coerce)((entry.dangling)(F::ATOMIC))?.downcast::<Edge<F, D>>().ok());
    edge.map(|edge| edge.into_weak())
        .ok_or_else(|| error!(UnknownType, "no type is registered for `{}`", type_name::<D>()))
}

fn decode_pointer<'de, D: ?Sized + 'static, P: 'static, R: Reader<'de>>(
    reader: &mut R,
    slot: R::Slot,
    kind: PointerKind,
) -> Result<P> {
    reader.state().budget.depth.watch_stack()?;
    let tag = reader.type_tag(slot)?;
    let entry = reader.state().registry.by_tag(TypeId::of::<D>(), &tag).ok_or_else(|| unknown_type(&tag))?;
    let pointer = (entry.coerce)(reader.dynamic(slot, &entry, kind)?).and_then(|any| any.downcast().ok());
    pointer.map(|pointer| *pointer).ok_or_else(|| unknown_type(&tag))
}
