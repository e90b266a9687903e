//! The ids and aliases of a type, and the tag that it is written under.

use alloc::borrow::Cow;
use core::fmt;

use super::{
    Form, SeqKind, Shape, ShapeFn,
    dotnet::{builtin::ARRAY_IDS, name_syntax::Name},
};
use crate::{error::Result, scalar::Kind};

/// The id and names of a type.
#[derive(Clone, Copy)]
pub struct Label {
    /// The type id.
    pub id: Option<u32>,
    /// The first is written, all are read.
    pub aliases: &'static [&'static str],
    /// The type arguments.
    pub arguments: &'static [ShapeFn],
    /// Whether the id and names are .NET's own.
    pub builtin: bool,
}

impl Label {
    pub(crate) const NONE: Self = Self { id: None, aliases: &[], arguments: &[], builtin: false };

    pub(crate) const fn is_none(&self) -> bool {
        self.id.is_none() && self.aliases.is_empty()
    }
}

/// The type that a value has on the wire.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum TypeTag<'a> {
    /// None is given.
    Untyped,
    /// The id of a built-in type.
    Builtin(u32),
    /// The id from a `#[schema(id)]`.
    Id(u32),
    /// A name with its arguments.
    Name(Cow<'a, str>),
}

impl fmt::Display for TypeTag<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Untyped => f.write_str("(no type given)"),
            Self::Builtin(id) => write!(f, "built-in id {id}"),
            Self::Id(id) => write!(f, "id {id}"),
            Self::Name(name) => write!(f, "\"{}\"", name.escape_debug()),
        }
    }
}

impl TypeTag<'_> {
    pub(crate) fn into_owned(self) -> TypeTag<'static> {
        match self {
            Self::Untyped => TypeTag::Untyped,
            Self::Builtin(id) => TypeTag::Builtin(id),
            Self::Id(id) => TypeTag::Id(id),
            Self::Name(name) => TypeTag::Name(name.into_owned().into()),
        }
    }

    /// The part of a name that all instantiations and arrays of a type share.
    pub(crate) fn head_of(name: &str) -> &str {
        Name::parse(name).head
    }

    pub(crate) fn names_array(name: &str) -> bool {
        !Name::parse(name).arrays.is_empty()
    }
}

impl Shape {
    /// Looks through pointers and cells for the first shape with a label; without one, gives the innermost.
    pub fn labelled_shape(&'static self) -> &'static Self {
        match self.form {
            Form::Same(inner) | Form::Cell(inner) | Form::Shared { pointee: inner, .. } if self.label.is_none() => {
                inner.labelled_shape()
            }
            _ => self,
        }
    }

    /// The item of a sequence that .NET calls `T[]`.
    pub(super) fn array_item(&'static self) -> Option<&'static Self> {
        let Form::Seq(SeqKind::List | SeqKind::Array(_), item) = self.form else { return None };
        (self.label.is_none() || item().scalar() == Some(Kind::U8)).then(item)
    }

    fn builtin_id(&'static self) -> Option<u32> {
        let label = self.labelled_shape().label;
        label.id.filter(|_| label.builtin)
    }

    /// The id that stands for exactly this type, if there is one.
    pub(crate) fn id_tag(&'static self) -> Option<TypeTag<'static>> {
        let shape = self.labelled_shape();
        if let Some(item) = shape.array_item() {
            return array_id(item).map(TypeTag::Builtin);
        }
        let id = shape.label.id.filter(|_| shape.label.arguments.is_empty())?;
        Some(if shape.label.builtin { TypeTag::Builtin(id) } else { TypeTag::Id(id) })
    }

    /// What a header says of this type: its id, or else its name.
    pub fn tag(&'static self) -> Result<TypeTag<'static>> {
        self.id_tag().map_or_else(|| self.wire_name().map(|name| TypeTag::Name(name.into())), Ok)
    }
}

pub(super) fn array_id(item: &'static Shape) -> Option<u32> {
    let item = match item.labelled_shape().form {
        // `string?[]` is `string[]`, but `int?[]` is not `int[]`.
        Form::Option(inner) if inner().scalar().is_none() => inner(),
        _ => item,
    };
    let id = item.builtin_id()?;
    ARRAY_IDS.iter().find(|&&(_, element)| element == id).map(|&(array, _)| array)
}
