//! What a type is called on the wire, and whether a name on the wire means it.

use alloc::{borrow::Cow, string::String};
use core::fmt;

use super::{
    Form, SeqKind, Shape, ShapeFn,
    builtin::{ARRAY_IDS, NULLABLE},
    name_syntax::Name,
    numbered,
};
use crate::{
    error::{Result, error},
    scalar::Kind,
};

/// Bounds the nesting of names, which a recursive type or hostile input could make endless.
const NAME_DEPTH: u32 = 32;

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
    /// The first shape on the way in that has a label, or else the innermost.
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

    /// The full name, with arguments and assembly.
    pub fn wire_name(&'static self) -> Result<String> {
        let mut name = String::new();
        self.spell(&mut |piece| name.push_str(piece))?;
        Ok(name)
    }

    /// Gives the full name piece by piece.
    pub(crate) fn spell(&'static self, put: &mut dyn FnMut(&str)) -> Result<()> {
        self.spell_within(NAME_DEPTH, put)
    }

    /// Whether this is its full name.
    pub(crate) fn is_spelled(&'static self, name: &[u8]) -> bool {
        let mut rest = Some(name);
        let spelled = self.spell(&mut |piece| rest = rest.and_then(|rest| rest.strip_prefix(piece.as_bytes())));
        spelled.is_ok() && rest.is_some_and(<[u8]>::is_empty)
    }

    fn spell_within(&'static self, depth: u32, put: &mut dyn FnMut(&str)) -> Result<()> {
        let assembly = self.spell_before_assembly(depth, put)?;
        if !assembly.is_empty() {
            put(",");
            put(assembly);
        }
        Ok(())
    }

    fn spell_before_assembly(&'static self, depth: u32, put: &mut dyn FnMut(&str)) -> Result<&'static str> {
        let shape = self.labelled_shape();
        let unnamed =
            || error!(Unsupported, "`{0}` has no name on the wire; give it `#[schema(alias = \"...\")]`", shape.name);
        let depth = depth.checked_sub(1).ok_or_else(unnamed)?;
        if let Some(item) = shape.array_item() {
            let assembly = item.spell_before_assembly(depth, put)?;
            put("[]");
            return Ok(assembly);
        }
        let (name, arguments) = match (&shape.form, shape.label.aliases.first()) {
            (_, Some(alias)) => (Name::parse(alias), shape.label.arguments),
            (Form::Option(inner), None) if inner().scalar().is_some() => {
                (Name::parse(NULLABLE), core::slice::from_ref(inner))
            }
            (Form::Option(inner), None) => return inner().spell_before_assembly(depth, put),
            _ => return Err(unnamed()),
        };
        if !name.arguments.is_empty() || name.arity() == 0 && arguments.is_empty() {
            // The alias is complete, such as that of a Rust type that mirrors one instantiation.
            let brackets = if name.arguments.is_empty() { ["", ""] } else { ["[", "]"] };
            [name.head, brackets[0], name.arguments, brackets[1], name.arrays].into_iter().for_each(put);
            return Ok(name.assembly);
        }
        if name.arity() != arguments.len() {
            let (name, count) = (shape.name, arguments.len());
            return Err(error!(
                Unsupported,
                "`{name}` has {count} encoded type arguments, so its alias must end in `{count}"
            ));
        }
        put(name.head);
        for (index, argument) in arguments.iter().enumerate() {
            put(if index == 0 { "[[" } else { "],[" });
            argument().spell_within(depth, put)?;
        }
        put("]]");
        Ok(name.assembly)
    }

    /// Whether a value with this tag is of this type.
    pub fn answers_to(&'static self, tag: &TypeTag<'_>) -> bool {
        let shape = self.labelled_shape();
        match (tag, shape.list_item()) {
            (TypeTag::Untyped, _) => false,
            _ if matches!(shape.form, Form::Value) => true,
            (TypeTag::Name(name), _) => {
                shape.answers_at_a_glance(name).unwrap_or_else(|| shape.answers_to_name(Name::parse(name), NAME_DEPTH))
            }
            (TypeTag::Builtin(id), Some(item)) => array_id(item) == Some(*id),
            (TypeTag::Id(id), _) => shape.own_id() == Some(*id),
            _ => shape.id_tag().as_ref() == Some(tag),
        }
    }

    /// Settles most names without taking them apart, in time that their length does not affect.
    #[inline]
    fn answers_at_a_glance(&'static self, name: &str) -> Option<bool> {
        let Label { aliases, arguments, .. } = self.label;
        if arguments.is_empty() && aliases.contains(&name) {
            return Some(true);
        }
        if name.starts_with(numbered::OWN) {
            return None;
        }
        let shares_head = |alias: &&str| {
            let head = alias.bytes().take_while(|byte| !b"[,".contains(byte));
            head.enumerate().all(|(index, byte)| name.as_bytes().get(index) == Some(&byte))
        };
        (!matches!(self.form, Form::Seq(..) | Form::Option(_)) && !aliases.iter().any(shares_head)).then_some(false)
    }

    /// The item of a built-in sequence; every one of those reads `T[]`.
    pub(super) fn list_item(&'static self) -> Option<&'static Self> {
        let Form::Seq(_, item) = self.form else { return None };
        Some(item())
    }

    pub(super) fn answers_to_name(&'static self, name: Name<'_>, depth: u32) -> bool {
        let shape = self.labelled_shape();
        let Some(depth) = depth.checked_sub(1) else { return false };
        if let Some(answer) = shape.answers_to_numbered(name, depth) {
            return answer;
        }
        if let (Some(item), Some(element)) = (shape.list_item(), name.element()) {
            return item.answers_to_name(element, depth);
        }
        if let (Form::Option(inner), true) = (shape.form, shape.label.is_none()) {
            let nullable = name.head == NULLABLE && name.arrays.is_empty();
            return name
                .arguments()
                .next()
                .filter(|_| nullable)
                .or(Some(name))
                .is_some_and(|name| inner().answers_to_name(name, depth));
        }
        shape.label.aliases.iter().map(|alias| Name::parse(alias)).any(|alias| {
            (alias.head, alias.arrays, alias.assembly) == (name.head, name.arrays, name.assembly)
                && if alias.arguments.is_empty() {
                    shape.arguments_answer(name, depth)
                } else {
                    alias.arguments == name.arguments
                }
        })
    }

    fn arguments_answer(&'static self, name: Name<'_>, depth: u32) -> bool {
        let mut given = name.arguments();
        self.label.arguments.iter().all(|own| given.next().is_some_and(|name| own().answers_to_name(name, depth)))
            && given.next().is_none()
    }

    /// The heads of every name that [`Self::answers_to`] may accept, for an index.
    pub(crate) fn heads(&'static self, put: &mut dyn FnMut(&'static str)) {
        let mut shape = self.labelled_shape();
        for _ in 0..NAME_DEPTH {
            shape.label.aliases.iter().for_each(|alias| put(Name::parse(alias).head));
            let (Form::Seq(_, inner) | Form::Option(inner)) = shape.form else { return };
            put(NULLABLE);
            shape = inner().labelled_shape();
        }
    }
}

fn array_id(item: &'static Shape) -> Option<u32> {
    let item = match item.labelled_shape().form {
        // `string?[]` is `string[]`, but `int?[]` is not `int[]`.
        Form::Option(inner) if inner().scalar().is_none() => inner(),
        _ => item,
    };
    let id = item.builtin_id()?;
    ARRAY_IDS.iter().find(|&&(_, element)| element == id).map(|&(array, _)| array)
}
