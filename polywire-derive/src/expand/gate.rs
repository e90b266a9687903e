//! Reports a field whose type has no codec once, and not in every impl that uses it.
//!
//! The constant `__OK` checks each field. Everywhere else a type is named as `__Checked<T>`, which
//! is `T` unless that constant fails to compile; `codec/derived/gate.rs` in the core says how.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::Type;

use super::{at, descriptors};
use crate::model::{Field, Item, Role};

/// Names a type in generated code.
pub fn checked(ty: impl ToTokens) -> TokenStream {
    quote_spanned!(at(&ty)=> __Checked<#ty>)
}

/// The items that define `__Checked`.
pub fn definition(item: &Item) -> TokenStream {
    let mut checks = Vec::new();
    match &item.attrs.via {
        // An attribute that failed to parse may be `via`, and then the fields need no codec.
        _ if item.has_errors => {}
        Some(via) => checks.push(has_codec(&via.0)),
        None => item.fields().filter(|field| !field.has_errors).for_each(|field| field_checks(field, &mut checks)),
    }
    let substitution = Substitution { item, replaces_types: unit_fits_every_parameter(item) };
    let checks = checks.into_iter().filter_map(|check| substitution.apply(check));
    quote! {
        // The closure is type-checked with the constant, but never evaluated.
        const __OK: __p::Bool = { let _ = || { #(let _ = #checks;)* }; true };
        type __Checked<__T> = <__p::Gate<__OK> as __p::Pass<__T>>::Type;
    }
}

fn has_codec(ty: impl ToTokens) -> TokenStream {
    quote_spanned!(at(&ty)=> <#ty as __p::Describe>::SHAPE_FN)
}

/// Adds expressions that compile only if the field's type fits its attributes.
fn field_checks(field: &Field, checks: &mut Vec<TokenStream>) {
    let (ty, span, attrs) = (field.ty, at(field.ty), &field.attrs);
    match field.role {
        Role::Skipped => {}
        // A base that is no path has been reported.
        Role::Base if !matches!(crate::model::bare(ty), Type::Path(_)) => {}
        Role::Base => checks.push(quote_spanned!(span=> <#ty as __p::Fields>::RECORD)),
        Role::Unknown => checks.push(quote_spanned!(span=> <#ty as __p::HoldsUnknown>::CHECK)),
        Role::Data => {
            checks.push(has_codec(descriptors::unchecked_type(field)));
            checks.extend(attrs.was.iter().filter_map(|was| was.from.as_ref()).map(has_codec));
            if attrs.omit_none.is_present() && field.adapter.is_none() {
                checks.push(quote_spanned!(span=> <#ty as __p::Optional>::CHECK));
            }
        }
    }
}

/// Whether the type's impls hold with `()` for each type parameter. It has a codec and the usual
/// standard traits, so they do unless something asks more of a parameter.
fn unit_fits_every_parameter(item: &Item) -> bool {
    let asks_more = |field: &Field| field.role == Role::Base || field.adapter.is_some() || may_have_hasher(field.ty);
    item.attrs.bound.is_none()
        && item.attrs.via.is_none()
        && item.generics.where_clause.is_none()
        && item.generics.type_params().all(|parameter| parameter.bounds.is_empty())
        && !item.fields().any(asks_more)
}

fn may_have_hasher(ty: &Type) -> bool {
    let text = ty.to_token_stream().to_string();
    ["HashMap", "HashSet", "IndexMap", "IndexSet"].iter().any(|name| text.contains(name))
}

/// Rewrites a check so that it can stand in a constant, where the type's parameters are not in scope.
struct Substitution<'a> {
    item: &'a Item<'a>,
    replaces_types: bool,
}

impl Substitution<'_> {
    /// `None` if that cannot be done. The field then goes unchecked, and a mistake in it is reported in each impl.
    fn apply(&self, tokens: TokenStream) -> Option<TokenStream> {
        let generics = self.item.generics;
        let (tokens, mut output) = (Vec::from_iter(tokens), TokenStream::new());
        let mark_at = |index: usize| match tokens.get(index) {
            Some(TokenTree::Punct(mark)) => Some(mark.as_char()),
            _ => None,
        };
        for (index, token) in tokens.iter().cloned().enumerate() {
            let (before, after) = (index.checked_sub(1).and_then(mark_at), mark_at(index + 1));
            output.extend([match token {
                TokenTree::Group(group) => {
                    let mut inner = Group::new(group.delimiter(), self.apply(group.stream())?);
                    inner.set_span(group.span());
                    inner.into()
                }
                TokenTree::Ident(word) if before == Some('\'') => {
                    let is_declared = generics.lifetimes().any(|parameter| parameter.lifetime.ident == word);
                    if is_declared { Ident::new("static", word.span()) } else { word }.into()
                }
                TokenTree::Ident(word) if word == "Self" => {
                    generics.params.is_empty().then(|| self.item.ident.clone())?.into()
                }
                TokenTree::Ident(word) if generics.const_params().any(|parameter| parameter.ident == word) => {
                    return None;
                }
                TokenTree::Ident(word) if generics.type_params().any(|parameter| parameter.ident == word) => {
                    // In `module::T` or `Trait<T = u8>` the name is not the parameter.
                    if matches!(before, Some(':' | '.')) || matches!(after, Some(':' | '=')) {
                        return None;
                    }
                    let mut unit = Group::new(proc_macro2::Delimiter::Parenthesis, TokenStream::new());
                    unit.set_span(word.span());
                    self.replaces_types.then_some(unit)?.into()
                }
                // A macro may make anything of its input, such as the name of a parameter.
                TokenTree::Punct(mark) if mark.as_char() == '!' && !generics.params.is_empty() => return None,
                token => token,
            }]);
        }
        Some(output)
    }
}
