//! What can be told about a field's type from its syntax alone.

use syn::visit_mut::{self, VisitMut};
use syn::{GenericArgument, PathArguments, Type, parse_quote};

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

/// The adapter that a field goes through, if any.
pub(super) fn adapter(ty: &Type, attrs: &FieldAttrs) -> Option<Type> {
    match &attrs.with {
        Some(with) => {
            let mut adapter = with.0.clone();
            Holes.visit_type_mut(&mut adapter);
            Some(adapter)
        }
        None if attrs.dense.is_present() => None,
        None => owning_adapter(ty),
    }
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

/// A `Cow<'static, _>` could borrow only from input that lives for ever, so it is read as owned.
fn owning_adapter(ty: &Type) -> Option<Type> {
    let segment = last_segment(ty)?;
    let PathArguments::AngleBracketed(arguments) = &segment.arguments else { return None };
    match arguments.args.first()? {
        GenericArgument::Lifetime(lifetime) if segment.ident == "Cow" && lifetime.ident == "static" => {
            Some(parse_quote!(__p::Owning))
        }
        GenericArgument::Type(inner) if segment.ident == "Option" || segment.ident == "Vec" => {
            let (container, inner) = (&segment.ident, owning_adapter(inner)?);
            Some(parse_quote!(__p::#container<#inner>))
        }
        _ => None,
    }
}
