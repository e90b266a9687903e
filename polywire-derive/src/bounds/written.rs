//! `bound = "..."`: the user's predicates, translated for each of the generated traits.

use quote::quote;
use syn::visit_mut::{self, VisitMut};
use syn::{BoundLifetimes, Ident, Lifetime, Type, TypeParamBound, WherePredicate};

use super::{Bounds, Side};
use crate::attr::Bound;
use crate::model::Item;

/// Adds the predicates, and returns the types that they give a codec.
pub fn apply(item: &Item, written: &Bound, bounds: &mut Bounds) -> Vec<Type> {
    let mut described = Vec::new();
    for predicate in &written.0 {
        let WherePredicate::Type(predicate) = predicate else {
            add(item, predicate.clone(), bounds);
            continue;
        };
        let (binder, ty) = (&predicate.lifetimes, &predicate.bounded_ty);
        for bound in &predicate.bounds {
            let name = trait_name(bound).map(Ident::to_string).unwrap_or_default();
            if matches!(name.as_str(), "Polywire" | "Encode" | "Decode" | "DecodeOwned") {
                described.push(ty.clone());
            }
            if name == "Polywire" {
                for side in Side::ALL {
                    let codec = side.codec();
                    bounds.add(&[side], quote!(#binder #ty: #codec));
                }
            } else {
                let mut single = predicate.clone();
                single.bounds = [bound.clone()].into_iter().collect();
                add(item, WherePredicate::Type(single), bounds);
            }
        }
    }
    described
}

fn trait_name(bound: &TypeParamBound) -> Option<&Ident> {
    let TypeParamBound::Trait(bound) = bound else { return None };
    bound.path.segments.last().map(|segment| &segment.ident)
}

/// A predicate about the input's lifetime applies to decoding alone.
fn add(item: &Item, mut predicate: WherePredicate, bounds: &mut Bounds) {
    let declared = item.generics.lifetimes().any(|parameter| parameter.lifetime.ident == "de");
    let mut input = InputLifetime { declared, found: false };
    input.visit_where_predicate_mut(&mut predicate);
    bounds.decoding_asks_more |= input.found && matches!(predicate, WherePredicate::Type(_));
    bounds.add(if input.found { &[Side::Decode] } else { &Side::ALL }, quote!(#predicate));
}

/// Renames an undeclared `'de` to `'__de`, which is the input's lifetime in the generated impls.
struct InputLifetime {
    declared: bool,
    found: bool,
}

impl VisitMut for InputLifetime {
    fn visit_bound_lifetimes_mut(&mut self, binder: &mut BoundLifetimes) {
        let is_de = |parameter: &_| matches!(parameter, syn::GenericParam::Lifetime(it) if it.lifetime.ident == "de");
        self.declared |= binder.lifetimes.iter().any(is_de);
        visit_mut::visit_bound_lifetimes_mut(self, binder);
    }

    fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
        if lifetime.ident == "de" && !self.declared {
            self.found = true;
            lifetime.ident = Ident::new("__de", lifetime.ident.span());
        }
    }
}
