//! `was`, in a format that has names and no ids.
//!
//! A former field that has a name of its own is one more property. One that shares its name with
//! the current field is told from it by the kind of value: a string, say, where there is now a
//! number. A type in which that cannot be done is refused, since it would misread old data.

use super::{NAME, properties::Name};
use crate::{
    error::{Error, Result},
    format::marker::Token,
    scalar::{Category, Kind},
    shape::{Conversion, Field, Form, Former, Record, Shape, Style},
};

/// A set of the kinds of value that the bytes tell apart.
type Kinds = u16;

const INTEGER: Kinds = 1;
const FLOAT: Kinds = 1 << 1;
const BOOL: Kinds = 1 << 2;
const OTHER_SCALAR: Kinds = 1 << 3;
const TEXT: Kinds = 1 << 4;
const BYTES: Kinds = 1 << 5;
const LIST: Kinds = 1 << 6;
const MAP: Kinds = 1 << 7;
const OBJECT: Kinds = 1 << 8;

/// A former field, as a property.
#[derive(Clone, Copy)]
pub(super) struct FormerProperty {
    pub field: &'static Field,
    pub hash: u32,
    pub section: u32,
    /// The field that it is read for.
    pub current: &'static Field,
}

/// The former fields of a record, without those that the current field reads just as well.
pub(super) fn former_properties(record: &'static Record) -> impl Iterator<Item = FormerProperty> {
    (0..record.section_count()).flat_map(move |index| {
        let section = record.section(index);
        let hash = move |field: &Field| Name::of(field.id, field.name, field.wire_name, record.style, index).hash();
        section.former.iter().filter_map(move |former| {
            let current = section.fields.iter().find(|field| field.id == former.of)?;
            let property =
                FormerProperty { field: &former.field, hash: hash(&former.field), section: index as u32, current };
            (property.hash != hash(current) || changes_the_value(former, current)).then_some(property)
        })
    })
}

/// False for a plain move, and for `TryFrom` between integers, which this format reads by value anyway.
fn changes_the_value(former: &Former, current: &Field) -> bool {
    let is_integer = |field: &Field| matches!((field.shape)().form, Form::Scalar(kind) if scalar_kind(kind) == INTEGER);
    match former.conversion {
        Conversion::None => false,
        Conversion::TryFrom => !is_integer(&former.field) || !is_integer(current),
        Conversion::Function => true,
    }
}

impl FormerProperty {
    /// Refuses to share its name with `other`, which is read for the field `other_current`, unless
    /// every value shows which of the two it belongs to.
    pub(super) fn check_sharing(&self, other: &Field, other_current: &Field) -> Result<()> {
        if core::ptr::eq(self.current, other_current) && kinds_of((self.field.shape)()) & kinds_of((other.shape)()) == 0
        {
            return Ok(());
        }
        let (field, id, name) = (self.current.name, self.field.id, self.field.wire_name);
        Err(Error::unsupported(
            NAME,
            format_args!(
                "`was({id})` of `{field}`: fields go by name, and old and new values of {name:?} look alike; \
                 give the field a new `name`, and the old one as `was({id}, name = {name:?})`"
            ),
        ))
    }
}

/// Which of the fields that share a name a value belongs to. The first takes what fits none, and reports it.
pub(super) fn owner_of(
    token: Token<'_>,
    mut sharers: impl Iterator<Item = &'static Field> + Clone,
) -> Option<&'static Field> {
    let kind = match token {
        Token::Number(number, _) => scalar_kind(number.kind),
        Token::Text(_) => TEXT,
        Token::Bytes(_) => BYTES,
        Token::List(_) => LIST,
        Token::Map(_) => MAP,
        Token::Record(_) => OBJECT,
        Token::Null | Token::Omitted(_) | Token::Reference { .. } => 0,
    };
    let fits = |field: &&Field| match token {
        Token::Null => (field.shape)().is_nullable(),
        _ => kinds_of((field.shape)()) & kind != 0,
    };
    sharers.clone().find(fits).or_else(|| sharers.next())
}

fn scalar_kind(kind: Kind) -> Kinds {
    match kind.category() {
        Category::Signed | Category::Unsigned => INTEGER,
        Category::Float => FLOAT,
        _ if kind == Kind::Bool => BOOL,
        _ => OTHER_SCALAR,
    }
}

/// Everything that a value of this type may be written as, apart from null.
fn kinds_of(shape: &'static Shape) -> Kinds {
    let shape = match shape.innermost().form {
        Form::Option(inner) => inner(),
        _ => shape,
    };
    match shape.innermost().form {
        Form::Scalar(Kind::Char) => OTHER_SCALAR | INTEGER | TEXT | BYTES,
        // A scalar that no marker holds exactly is written as bytes.
        Form::Scalar(kind) if kind.width() > 8 || scalar_kind(kind) == OTHER_SCALAR => scalar_kind(kind) | BYTES,
        Form::Scalar(kind) => scalar_kind(kind),
        Form::Str => TEXT,
        Form::Seq(..) => LIST | BYTES,
        Form::Map(..) => MAP,
        Form::Record(Record { style: Style::Keyed, .. }) => OBJECT,
        Form::Record(_) | Form::Unit => LIST,
        Form::Enum(variants) if variants.style == Style::Keyed => INTEGER | OBJECT,
        Form::Enum(_) => INTEGER | OBJECT | LIST,
        _ => Kinds::MAX,
    }
}
