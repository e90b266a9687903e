//! Matches the type ids and names on the wire against Rust types.

use super::{
    builtin::NULLABLE,
    name_syntax::{NAME_DEPTH, Name},
    numbered,
};
use crate::shape::{Form, Label, Shape, TypeTag, label::array_id};

impl Shape {
    /// Whether a value with this tag is of this type.
    pub fn answers_to(&'static self, tag: &TypeTag<'_>) -> bool {
        let shape = self.labelled_shape();
        match (tag, shape.list_item()) {
            (TypeTag::Untyped, _) => false,
            _ if matches!(shape.form, Form::Value) => true,
            (TypeTag::Name(name), _) => {
                shape.quick_match(name).unwrap_or_else(|| shape.answers_to_name(Name::parse(name), NAME_DEPTH))
            }
            (TypeTag::Builtin(id), Some(item)) => array_id(item) == Some(*id),
            (TypeTag::Id(id), _) => shape.own_id() == Some(*id),
            _ => shape.id_tag().as_ref() == Some(tag),
        }
    }

    /// Decides most names without parsing them, in time independent of their length. `None` means undecided.
    #[inline]
    fn quick_match(&'static self, name: &str) -> Option<bool> {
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

    /// The item type, if this is a sequence. Every sequence matches the name `T[]`.
    pub(in crate::shape) fn list_item(&'static self) -> Option<&'static Self> {
        let Form::Seq(_, item) = self.form else { return None };
        Some(item())
    }

    pub(in crate::shape) fn answers_to_name(&'static self, name: Name<'_>, depth: u32) -> bool {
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
                    shape.arguments_match(name, depth)
                } else {
                    alias.arguments == name.arguments
                }
        })
    }

    fn arguments_match(&'static self, name: Name<'_>, depth: u32) -> bool {
        let mut given = name.arguments();
        self.label.arguments.iter().all(|own| given.next().is_some_and(|name| own().answers_to_name(name, depth)))
            && given.next().is_none()
    }

    /// Calls `put` with the [head](Name::head) of each name that this type can match, to index types by name.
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
