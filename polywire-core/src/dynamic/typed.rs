use crate::{
    Decode, Encode,
    codec::{Reader, Writer, derived::check_has_type},
    error::{Result, error},
    shape::{Describe, Form, Shape, TypeTag, shape_of},
};

/// A value that is written under its type id or alias, as .NET writes a root declared `object`.
///
/// Decoding refuses any other type with `UnknownType`, and accepts a value with no type.
///
/// ```
/// use polywire::Typed;
///
/// assert_eq!(polywire::to_vec(&5)?, [0x00, 0x15]);
/// assert_eq!(polywire::to_vec(&Typed(5))?, [0x08, 0x03, 0x15]);
/// # Ok::<(), polywire::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Typed<T>(pub T);

impl<T: Describe> Describe for Typed<T> {
    const SHAPE: &'static Shape =
        &Shape::new::<Self>(T::SHAPE.name, Form::Dynamic { shared: false }).labelled(None, &[], &[shape_of::<T>]);
}

impl<T: Encode> Encode for Typed<T> {
    fn encode<W: Writer>(&self, writer: &mut W, slot: W::Slot) -> Result<()> {
        check_has_type(&self.0).and_then(|()| writer.typed(slot, &self.0))
    }
}

impl<'de, T: Decode<'de>> Decode<'de> for Typed<T> {
    fn decode<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Self> {
        let tag = reader.type_tag(slot)?;
        if tag != TypeTag::Untyped && !T::SHAPE.answers_to(&tag) {
            return Err(error!(UnknownType, "expected a `{}`, found the type {tag}", T::SHAPE.name));
        }
        reader.typed(slot).map(Self)
    }
}
