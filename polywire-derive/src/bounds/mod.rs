//! The `where` clauses of the generated impls.
//!
//! Polywire's traits are asked of type parameters and their associated types, never of a whole
//! field's type, which the compiler could not prove for a recursive type.

mod usage;
mod written;

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Ident, Type};

use crate::attr::DefaultValue;
use crate::model::{Field, Item, Role};
use usage::{Need, Usage};
pub use usage::{is_generic, may_be_unsized};

/// The trait that an impl belongs to. Each needs its own bounds.
#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Describe,
    Encode,
    Decode,
}

impl Side {
    const ALL: [Self; 3] = [Self::Describe, Self::Encode, Self::Decode];

    fn codec(self) -> TokenStream {
        match self {
            Self::Describe => quote!(__p::Describe),
            Self::Encode => quote!(__p::Encode),
            Self::Decode => quote!(__p::Decode<'__de>),
        }
    }
}

#[derive(Default)]
pub struct Bounds {
    /// The predicates of each `Side`, each followed by a comma.
    predicates: [TokenStream; 3],
    /// The type parameters that are encoded, in declared order. They are part of the type's wire name.
    pub arguments: Vec<Ident>,
    /// The type gets no decoding impls.
    pub write_only: bool,
    /// The decoding impls name `'static`, or have bounds that could imply it.
    pub may_need_static_input: bool,
    /// Decoding asks a parameter for a trait, besides `Decode`, that encoding does not.
    pub decoding_asks_more: bool,
}

impl Bounds {
    pub fn of(item: &Item) -> Self {
        let usage = Usage::of(item);
        let mut bounds = Self { write_only: item.is_unsized() || usage.has_ambiguous_borrows(), ..Self::default() };
        bounds.may_need_static_input =
            !usage.borrows.is_empty() || usage.lifetimes.iter().any(|lifetime| lifetime.ident == "static");
        for lifetime in &usage.lifetimes {
            bounds.add(&[Side::Decode], quote!('__de: #lifetime));
        }
        // `&T` may have no `Decode`. Stated as a bound, that costs the type only its `Decode` impl.
        for reference in &usage.borrows {
            bounds.add(&[Side::Decode], quote!(#reference: __p::Decode<'__de>));
        }
        let described = match &item.attrs.bound {
            Some(bound) => written::apply(item, &bound.0, &mut bounds),
            None => bounds.infer(item, usage),
        };
        let parameters = item.generics.type_params().map(|parameter| &parameter.ident);
        bounds.arguments = parameters
            .filter(|parameter| described.iter().any(|ty| usage::is_named(ty, *parameter)))
            .cloned()
            .collect();
        bounds
    }

    pub fn on(&self, side: Side) -> &TokenStream {
        &self.predicates[side as usize]
    }

    fn add(&mut self, sides: &[Side], predicate: TokenStream) {
        for &side in sides {
            self.predicates[side as usize].extend(quote!(#predicate,));
        }
    }

    /// Returns the types that were given a codec bound.
    fn infer(&mut self, item: &Item, usage: Usage) -> Vec<Type> {
        for (ty, need) in &usage.encoded {
            let is_used_as = |need| usage.encoded.contains(&(ty.clone(), need));
            for side in Side::ALL {
                let codec = match (side, need) {
                    // Two bounds that differ only in their lifetimes would be ambiguous.
                    (Side::Decode, _) if is_used_as(Need::Detached) && is_used_as(Need::Value) => {
                        quote!(for<'__v> __p::Decode<'__v>)
                    }
                    (Side::Decode, Need::Detached) => quote!(__p::Decode<'static>),
                    (Side::Decode, Need::Pointee) => quote!(__p::Pointee<'__de>),
                    (Side::Decode, Need::Borrowed) => Side::Describe.codec(),
                    _ => side.codec(),
                };
                self.add(&[side], quote!(#ty: #codec));
            }
        }
        for predicate in usage.extra_bounds {
            self.add(&Side::ALL, predicate);
        }
        item.fields().for_each(|field| self.former_conversions(item, field));
        match &item.attrs.via {
            Some(via) => self.conversions(item, &via.0),
            None => item
                .fields()
                .filter(|field| usage::is_generic(item, field.ty))
                .for_each(|field| self.attributes(item, field)),
        }
        usage.encoded.into_iter().map(|(ty, _)| ty).collect()
    }

    /// Adds the bounds for converting to and from a `via` surrogate.
    fn conversions(&mut self, item: &Item, via: &Type) {
        if item.generics.type_params().next().is_some() && !usage::has_lifetimes(via) {
            self.add(&[Side::Encode], quote!(for<'__v> #via: __p::From<&'__v Self>));
            self.add(&[Side::Decode], quote!(Self: __p::TryFrom<#via, Error: __p::Display>));
        }
    }

    /// Adds the `TryFrom` of each `was` that has no `convert`, where either type is generic.
    fn former_conversions(&mut self, item: &Item, field: &Field) {
        let ty = field.ty;
        for from in field.attrs.was.iter().filter(|was| was.convert.is_none()).filter_map(|was| was.from.as_ref()) {
            if (usage::is_generic(item, ty) || usage::is_generic(item, from)) && !usage::has_lifetimes(from) {
                self.add(&[Side::Decode], quote!(#ty: __p::FromFormer<#from>));
            }
        }
    }

    /// Adds the bounds that a field's attributes need, for a field whose type is generic.
    fn attributes(&mut self, item: &Item, field: &Field) {
        let (ty, attrs) = (field.ty, &field.attrs);
        let uses_default = match attrs.default {
            Some(DefaultValue::Trait) => true,
            Some(DefaultValue::Expr(_)) => false,
            None => field.role == Role::Skipped,
        };
        if uses_default {
            let compared = item.attrs.omit_defaults.is_present() && field.role == Role::Data;
            let sides: &[_] = if compared { &[Side::Encode, Side::Decode] } else { &[Side::Decode] };
            self.add(sides, quote!(#ty: __p::Default));
            self.decoding_asks_more |=
                !compared && usage::is_parameter(item, ty) && !usage::is_declared_default(item, ty);
        }
        if item.packed && field.role == Role::Data {
            self.add(&[Side::Encode], quote!(#ty: __p::Copy));
        }
        if attrs.dense.is_present() && !attrs.omit_none.is_present() {
            self.add(&[Side::Encode], quote!(#ty: __p::DenseSequence));
        }
        if field.role == Role::Base && usage::is_parameter(item, ty) {
            self.add(&Side::ALL, quote!(#ty: __p::Fields));
            self.add(&[Side::Encode], quote!(#ty: __p::EncodeFields));
            self.add(&[Side::Decode], quote!(#ty: __p::DecodeFields<'__de>));
        }
        // `omit_none` must see that the adapter's wire type is an `Option`, which a bound would hide.
        let can_be_bounded =
            !attrs.omit_none.is_present() && !usage::has_lifetimes(ty) && !usage::is_recursive(item, ty);
        if let Some(adapter) = field.adapter.as_ref().filter(|_| can_be_bounded) {
            self.add(&Side::ALL, quote!(for<'__v> #adapter: __p::Adapter<'__v, #ty>));
        }
    }
}
