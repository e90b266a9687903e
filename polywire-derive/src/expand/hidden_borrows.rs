//! The error for a field whose type hides a `'static` borrow behind an alias.
//!
//! Such a field fails the borrow checker with a message about the derive's own lifetime. This adds
//! one that names the attribute to use.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::visit::{self, Visit};

use super::{at, gate::checked};
use crate::bounds::Bounds;
use crate::model::{Field, Item, Role};

/// Whether a type could be hiding a borrow, and can be named outside the item.
#[derive(Default)]
struct Scan {
    has_unknown_name: bool,
    is_excluded: bool,
}

impl Visit<'_> for Scan {
    fn visit_path(&mut self, path: &syn::Path) {
        const KNOWN: [&str; 16] = [
            "String", "Vec", "Option", "Box", "bool", "f32", "f64", "usize", "u8", "u16", "u32", "u64", "i8", "i16",
            "i32", "i64",
        ];
        self.is_excluded |= path.segments.first().is_some_and(|first| first.ident == "Self");
        self.has_unknown_name |= path.segments.last().is_some_and(|last| KNOWN.iter().all(|name| last.ident != name));
        visit::visit_path(self, path);
    }

    fn visit_lifetime(&mut self, _: &syn::Lifetime) {
        self.is_excluded = true;
    }

    fn visit_macro(&mut self, _: &syn::Macro) {
        self.is_excluded = true;
    }
}

pub fn assertions(item: &Item, bounds: &Bounds) -> TokenStream {
    // In these cases the input may be `'static`, and then the borrow is no mistake.
    let has_written_bounds = item.attrs.bound.is_some()
        || item.generics.where_clause.is_some()
        || item.generics.lifetimes().any(|parameter| !parameter.bounds.is_empty());
    if has_written_bounds || bounds.may_need_static_input || bounds.write_only || item.attrs.via.is_some() {
        return TokenStream::new();
    }
    let may_hide_borrow = |field: &&Field| {
        let mut scan = Scan::default();
        scan.visit_type(field.ty);
        scan.has_unknown_name && !scan.is_excluded && !crate::bounds::is_generic(item, field.ty)
    };
    let fields = item.fields().filter(|field| field.role == Role::Data && field.adapter.is_none());
    let checks: TokenStream = fields
        .filter(may_hide_borrow)
        .map(|Field { ty, .. }| {
            let (span, ty) = (at(ty), checked(ty));
            quote_spanned!(span=> __p::refuse_hidden_borrow(<#ty as __p::Describe>::BORROWS);)
        })
        .collect();
    if checks.is_empty() { checks } else { quote!(const _: () = { #checks };) }
}
