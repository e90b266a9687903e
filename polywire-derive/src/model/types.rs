//! What can be told about a field's type from its syntax alone.

use syn::visit_mut::{self, VisitMut};
use syn::{Type, parse_quote};

use crate::attr::FieldAttrs;

/// The type without parentheses, or the invisible ones that `macro_rules!` adds.
pub fn bare(ty: &Type) -> &Type {
    match ty {
        Type::Group(group) => bare(&group.elem),
        Type::Paren(paren) => bare(&paren.elem),
        _ => ty,
    }
}

/// The last segment of a path such as `std::vec::Vec<T>`.
pub fn last_segment(ty: &Type) -> Option<&syn::PathSegment> {
    let Type::Path(path) = bare(ty) else { return None };
    path.path.segments.last()
}

/// Whether it is spelled as a number, `bool` or `char`.
pub fn is_primitive(ty: &Type) -> bool {
    const NAMES: &str = "bool char f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize";
    last_segment(ty).is_some_and(|last| NAMES.split(' ').any(|name| last.ident == name))
}

/// The adapter that a field's `with` names.
pub(super) fn adapter(attrs: &FieldAttrs) -> Option<Type> {
    let mut adapter = attrs.with.as_ref()?.0.clone();
    Holes.visit_type_mut(&mut adapter);
    Some(adapter)
}

/// Turns each `_` of a `with` type into the adapter that changes nothing.
struct Holes;

impl VisitMut for Holes {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        match ty {
            Type::Infer(_) => *ty = parse_quote!(__p::AsIs),
            Type::Array(array) => self.visit_type_mut(&mut array.elem),
            _ => visit_mut::visit_type_mut(self, ty),
        }
    }
}
