//! Type names that are put together from ids, for formats whose ids take type arguments.
//!
//! `#7[[@1],[?]]` is the type with id 7, applied to the built-in type 1 and to a type with no name.

use super::name_syntax::Name;
use crate::shape::{Shape, TypeTag};

/// Precedes the id of a `#[schema(id)]`.
pub(crate) const OWN: char = '#';
/// Precedes the id of a built-in type.
pub(crate) const BUILTIN: char = '@';
/// An argument that matches every type.
pub(crate) const ANY: &str = "?";
/// The head of `T[]`, with `T` as its argument.
pub(crate) const ARRAY: &str = "@array";

/// The id in a head such as `#7`.
pub(crate) fn own_id(head: &str) -> Option<u32> {
    head.strip_prefix(OWN)?.parse().ok()
}

impl Shape {
    /// The id from its `#[schema(id)]`, whatever its arguments.
    pub(crate) fn own_id(&'static self) -> Option<u32> {
        let label = self.labelled_shape().label;
        label.id.filter(|_| !label.builtin)
    }

    /// Matches a name that is made of ids; `None` for any other name. An argument that only one side
    /// has is ignored, so that a type may gain or lose parameters.
    pub(in crate::shape) fn answers_to_numbered(&'static self, name: Name<'_>, depth: u32) -> Option<bool> {
        let mut arguments = name.arguments();
        Some(match name.head {
            ANY => true,
            ARRAY => {
                self.list_item().zip(arguments.next()).is_some_and(|(item, name)| item.answers_to_name(name, depth))
            }
            head => match head.strip_prefix(BUILTIN) {
                Some(id) => self.answers_to(&TypeTag::Builtin(id.parse().ok()?)),
                None => {
                    self.own_id() == Some(own_id(head)?)
                        && self
                            .label
                            .arguments
                            .iter()
                            .zip(arguments)
                            .all(|(own, name)| own().answers_to_name(name, depth))
                }
            },
        })
    }
}
