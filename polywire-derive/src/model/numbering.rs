//! The ids of fields and variants that were not given one.

use proc_macro2::Span;

use crate::attr::{Id, Reserved, TypeAttrs, id_of_name};

/// Numbers the fields of one section, or the variants of one enum, in declared order.
pub(super) struct Numbering<'a> {
    owner: &'a TypeAttrs,
    reserved: &'a [Reserved],
    next: i128,
}

impl<'a> Numbering<'a> {
    pub fn new(owner: &'a TypeAttrs, reserved: &'a [Reserved]) -> Self {
        Self { owner, reserved, next: 0 }
    }

    /// The id of the next item: the explicit one, or else what `by_name` or `in_order` gives it.
    pub fn id(&mut self, explicit: Option<Id>, name: &str, span: Span) -> Option<Id> {
        let id = match explicit {
            Some(id) => id,
            None if self.owner.by_name.is_present() => Id { value: id_of_name(name).into(), span },
            None if self.owner.in_order.is_present() => {
                Id { value: Reserved::next_free(self.reserved, self.next), span }
            }
            None => return None,
        };
        self.next = id.value.saturating_add(1);
        Some(id)
    }
}
