use core::fmt;

use super::Raw;
use crate::{
    Decode, Encode,
    codec::{ReadState, Reader, Writer},
    error::{Result, error},
    inspect::{Content, Key, Node},
    shape::{Describe, Form, Shape, builtin_label},
};

/// Any value of a self-describing format, held without its Rust type: .NET's `object`.
///
/// It decodes as a whole message or as a field, and is written back as it was, in the format that
/// it was read from. [`Format::to_value`](crate::Format::to_value) and
/// [`Format::from_value`](crate::Format::from_value) convert to and from typed values. It has a
/// null of its own, so it needs no `Option`. It may keep a copy of its whole message alive.
///
/// ```
/// use polywire::{Format, Value, format::Orleans};
///
/// let bytes = [0x20, 0x40, 0x05, b'h', b'i', 0xE0];
/// let value: Value = polywire::from_slice(&bytes)?;
/// assert_eq!(value.tree()?.children.len(), 1);
/// assert_eq!(polywire::to_vec(&value)?, bytes);
///
/// let five = Orleans::default().to_value(&5)?;
/// assert_eq!(Orleans::default().from_value::<i64>(&five)?, 5);
/// # Ok::<(), polywire::Error>(())
/// ```
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Value(Option<Raw>);

impl Value {
    /// Null, which every format that holds values can write.
    ///
    /// ```
    /// assert_eq!(polywire::to_vec(&polywire::Value::NULL)?, polywire::to_vec(&None::<String>)?);
    /// # Ok::<(), polywire::Error>(())
    /// ```
    pub const NULL: Self = Self(None);

    /// Whether it is null.
    ///
    /// ```
    /// let value: polywire::Value = polywire::from_slice(&polywire::to_vec(&None::<String>)?)?;
    /// assert!(value.is_null());
    /// # Ok::<(), polywire::Error>(())
    /// ```
    pub fn is_null(&self) -> bool {
        self.0.is_none()
    }

    /// Its structure, with offsets as if it were a message of its own.
    ///
    /// ```
    /// use polywire::{Value, inspect::Content};
    ///
    /// let value: Value = polywire::from_slice(&polywire::to_vec("hi")?)?;
    /// assert_eq!(value.tree()?.content, Content::Text("hi".into()));
    /// # Ok::<(), polywire::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `LimitExceeded` if the tree passes the limits under which the value was read, or a fault in
    /// its bytes that only taking them apart shows.
    pub fn tree(&self) -> Result<Node> {
        let Some(raw) = &self.0 else { return Ok(Node::new(0, Key::Root, Content::Null)) };
        let inspection = raw.inspect();
        match (inspection.root, inspection.error) {
            (Some(root), None) => Ok(root),
            (_, error) => Err(error.unwrap_or_else(|| error!(Malformed, "the value is empty"))),
        }
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.tree() {
            Ok(tree) => f.debug_tuple("Value").field(&tree).finish(),
            Err(error) => f.debug_tuple("Value").field(&error).finish(),
        }
    }
}

impl Describe for Value {
    const SHAPE: &'static Shape = &Shape::new::<Self>("Value", Form::Value).with_label(builtin_label(
        Some(19),
        &["object", "System.Object"],
        &[],
    ));
}

impl Encode for Value {
    fn encode<W: Writer>(&self, writer: &mut W, slot: W::Slot) -> Result<()> {
        match &self.0 {
            Some(raw) => writer.raw(slot, raw),
            None => writer.null_value(slot),
        }
    }

    fn is_empty_value(&self) -> bool {
        self.is_null()
    }
}

impl<'de> Decode<'de> for Value {
    fn decode<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Self> {
        reader.value(slot).map(Self)
    }

    fn absent(_: &mut ReadState) -> Result<Self> {
        Ok(Self::NULL)
    }
}
