//! A message as a tree, for people and tools.

use alloc::{string::String, vec::Vec};

use crate::{
    error::Error,
    scalar::{Category, Kind, Number},
    shape::TypeTag,
};

/// What [`Format::inspect`](crate::Format::inspect) found.
///
/// ```
/// use polywire::{ErrorKind, Format, format::Orleans};
///
/// // A record that is cut after its first field.
/// let inspection = Orleans::default().inspect(&[0x20, 0x00, 0x15]);
/// assert_eq!(inspection.root.unwrap().children.len(), 1);
/// assert_eq!(inspection.error.unwrap().kind(), ErrorKind::UnexpectedEnd);
/// ```
#[derive(Debug)]
#[non_exhaustive]
pub struct Inspection {
    /// Everything up to the fault, if there is one; `None` if not even the root could be read.
    pub root: Option<Node>,
    /// The fault.
    pub error: Option<Error>,
}

/// One value of a message.
///
/// ```
/// use polywire::{Format, format::Orleans};
///
/// let root = Orleans::default().inspect(&[0x20, 0x00, 0x15, 0x41, 0x05, b'h', b'i', 0xE0]).root.unwrap();
/// assert!(root.children.iter().map(|field| field.offset).eq([1, 3]));
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Node {
    /// Where it begins.
    pub offset: usize,
    /// Its field id or position in its parent.
    pub key: Key,
    /// The section of its parent that it is in, counting from the topmost base.
    pub section: u32,
    /// The id of its type, where the message gives one.
    pub type_id: Option<u32>,
    /// The name of its type, where the message gives one or the type is built in.
    pub type_name: Option<String>,
    /// The number by which references may name it.
    pub object: Option<u64>,
    /// What it holds.
    pub content: Content,
    /// The fields or items of a record, variant or list; a map's keys and values in turn.
    pub children: Vec<Node>,
}

/// The field id or position of a [`Node`] in its parent.
///
/// ```
/// use polywire::{Format, format::Orleans, inspect::Key};
///
/// let root = Orleans::default().inspect(&[0x20, 0x03, 0x15, 0xE0]).root.unwrap();
/// assert_eq!((root.key, root.children[0].key), (Key::Root, Key::Field(3)));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Key {
    /// It has no parent.
    Root,
    /// The field with this id.
    Field(u32),
    /// The field whose name has this hash.
    Hash(u32),
    /// The item, map key or map value at this position.
    Item(usize),
}

/// What a [`Node`] holds, as far as its format tells.
///
/// ```
/// use polywire::{Format, format::{Orleans, Packed}, inspect::Content};
///
/// let (orleans, packed) = (Orleans::default(), Packed::default());
/// assert_eq!(packed.inspect(&packed.encode(&-1)?).root.unwrap().content, Content::Signed(-1));
/// // Orleans does not record signedness.
/// assert_eq!(orleans.inspect(&orleans.encode(&-1)?).root.unwrap().content, Content::Varint(1));
/// # Ok::<(), polywire::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Content {
    /// Null.
    Null,
    /// `()`.
    Unit,
    /// A boolean.
    Bool(bool),
    /// An unsigned integer.
    Unsigned(u128),
    /// A signed integer.
    Signed(i128),
    /// A float of any width.
    Float(f64),
    /// Text.
    Text(String),
    /// Bytes, or a value that the format does not explain.
    Bytes(Vec<u8>),
    /// Another scalar, such as a time.
    #[non_exhaustive]
    Scalar {
        /// Its kind, as a schema lock names it.
        kind: &'static str,
        /// Its value as text.
        text: String,
    },
    /// A varint that may be unsigned or zigzag-coded.
    Varint(u64),
    /// Four bytes that may be an integer or a float.
    Fixed32(u32),
    /// Eight bytes that may be an integer, a float or a time.
    Fixed64(u64),
    /// A reference to the node with this [`object`](Node::object) number.
    Reference(u64),
    /// Fields.
    Record,
    /// The variant with this id, and its fields.
    Variant(u32),
    /// Items.
    List,
    /// Keys and values.
    Map,
}

impl Content {
    /// The scalar that exactly these little-endian bytes hold. For the `polywire` command.
    #[doc(hidden)]
    pub fn from_le_bytes(kind: Kind, bytes: &[u8]) -> Option<Self> {
        (bytes.len() == kind.width()).then(|| Self::of_number(Number::from_le_bytes(kind, bytes)))
    }

    pub(crate) fn of_number(number: Number) -> Self {
        let Number { kind, bits } = number;
        let words = match (kind.category(), kind) {
            (Category::Unsigned, _) => return Self::Unsigned(bits),
            (Category::Signed, _) => return Self::Signed(bits as i128),
            (_, Kind::Bool) if bits <= 1 => return Self::Bool(bits == 1),
            (_, Kind::F16 | Kind::F32 | Kind::F64) => {
                return number
                    .convert(Kind::F64)
                    .map_or(Self::Unsigned(bits), |bits| Self::Float(f64::from_bits(bits as u64)));
            }
            _ => alloc::format!("{number}"),
        };
        Self::Scalar { kind: kind.name(), text: words }
    }
}

impl Node {
    pub(crate) fn new(offset: usize, key: Key, content: Content) -> Self {
        Self { offset, key, section: 0, type_id: None, type_name: None, object: None, content, children: Vec::new() }
    }

    pub(crate) fn with_type(mut self, tag: &TypeTag<'_>) -> Self {
        (self.type_id, self.type_name) = match tag {
            TypeTag::Untyped => (None, None),
            TypeTag::Id(id) => (Some(*id), None),
            TypeTag::Builtin(id) => (Some(*id), crate::shape::builtin_name(*id).map(String::from)),
            TypeTag::Name(name) => (None, Some(String::from(&**name))),
        };
        self
    }
}
