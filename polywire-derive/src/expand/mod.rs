//! Turns a checked model into impls.
//!
//! The output names the runtime as `__p` and everything else through it, so it depends on nothing
//! that the user's module defines. Its own names begin with two underscores.

mod compact;
mod descriptors;
mod enums;
mod fast_path;
mod former;
mod forwarding;
mod gate;
mod hidden_borrows;
mod impls;
mod on_heap;
mod polymorphic;
mod read;
mod reuse;
mod structs;
mod stub;
mod validation;
mod write;

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote};
use syn::spanned::Spanned;

use crate::bounds::Bounds;
use crate::model::{Body, Field, Item};
use impls::Impls;
pub use stub::stub;

pub fn codecs(item: &Item) -> TokenStream {
    let bounds = Bounds::of(item);
    let assertions = hidden_borrows::assertions(item, &bounds);
    let impls = Impls::new(item, bounds, fast_path::FastPath::of(item));
    let code = match (&item.attrs.via, &item.body) {
        (Some(via), _) => forwarding::via(&impls, &via.0),
        (None, Body::Struct(fields)) if item.attrs.transparent.is_present() => forwarding::transparent(&impls, fields),
        (None, Body::Struct(fields)) => structs::expand(&impls, fields),
        (None, Body::Enum(variants)) if item.attrs.polymorphic.is_present() => polymorphic::expand(&impls, variants),
        (None, Body::Enum(variants)) => enums::expand(&impls, variants),
        (None, Body::Union(_)) => return stub(item),
    };
    scoped(item, &quote!(#code #assertions))
}

fn scoped(item: &Item, code: &TokenStream) -> TokenStream {
    let polywire =
        item.attrs.krate.as_ref().map_or_else(|| quote!(::polywire), |path| quote::ToTokens::to_token_stream(&path.0));
    // The output repeats the item's types and expressions, so it needs the same lints allowed.
    let allowed = &item.allowed_lints;
    let gate = gate::definition(item);
    quote! {
        #[allow(deprecated)]
        #(#[allow(#allowed)])*
        const _: () = {
            use #polywire::__private as __p;
            #gate
            #code
        };
    }
}

/// Makes errors point at the user's syntax, while lints still see generated code.
fn at(syntax: &impl Spanned) -> Span {
    Span::call_site().located_at(syntax.span())
}

/// The variable that holds a field, or a reference to it.
fn local(field: &Field) -> Ident {
    format_ident!("__f{}", field.position, span = at(field.ty))
}

/// The variable that holds a field's descriptor.
fn descriptor_of(field: &Field) -> Ident {
    format_ident!("__d{}", field.position)
}

/// A statement that binds `__section` and the descriptor of each of its fields.
fn bind_section(record: &TokenStream, index: usize, fields: &[&Field]) -> TokenStream {
    let (index, descriptor) = (number(index), fields.iter().copied().map(descriptor_of));
    quote!(let (__section, [#(#descriptor),*]) = __p::section_of(#record, #index);)
}

/// `result?`, without the conversions that the compiler would have to check and then optimize away.
fn attempt(result: TokenStream) -> TokenStream {
    quote!(match #result { __p::Ok(__value) => __value, __p::Err(__error) => return __p::Err(__error) })
}

fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

fn optional(value: Option<impl quote::ToTokens>) -> TokenStream {
    value.map_or_else(|| quote!(__p::None), |value| quote!(__p::Some(#value)))
}
