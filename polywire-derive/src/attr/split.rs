//! Splits an attribute into the items that darling parses.
//!
//! darling's own splitter rejects a leading id and `via = Wire<T>`, and reinterprets string
//! literals. This one turns a bare id into `id = ...` and passes each value on as raw tokens.

use darling::ast::NestedMeta;
use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Expr, Ident, Meta, MetaList, MetaNameValue, Token, Type, token};

use crate::errors::Errors;

const REPEATABLE: [&str; 3] = ["alias", "reserved", "was"];
const FLAGS: [&str; 16] = [
    "by_name",
    "in_order",
    "transparent",
    "positional",
    "record",
    "polymorphic",
    "omit_defaults",
    "other",
    "base",
    "sub",
    "required",
    "skip",
    "omit_none",
    "intern",
    "dense",
    "unknown",
];

/// Appends the items of `attr`, and says whether all of it could be read.
pub fn split(attr: &Attribute, items: &mut Vec<NestedMeta>, errors: &mut Errors) -> bool {
    let mut intact = true;
    let outcome = attr.parse_args_with(|input: ParseStream| {
        while !input.is_empty() {
            match item(input) {
                Ok(meta) => push_once(NestedMeta::Meta(meta), items, errors),
                Err(error) => {
                    errors.push(error);
                    intact = false;
                    while !input.is_empty() && !input.peek(Token![,]) {
                        input.parse::<TokenTree>()?;
                    }
                }
            }
            input.parse::<Option<Token![,]>>()?;
        }
        Ok(())
    });
    outcome.map_err(|error| errors.push(error)).is_ok() && intact
}

pub fn key(item: &NestedMeta) -> Option<&Ident> {
    match item {
        NestedMeta::Meta(meta) => meta.path().get_ident(),
        _ => None,
    }
}

fn push_once(item: NestedMeta, items: &mut Vec<NestedMeta>, errors: &mut Errors) {
    match key(&item) {
        Some(name)
            if items.iter().any(|earlier| key(earlier) == Some(name))
                && !REPEATABLE.iter().any(|repeatable| name == repeatable) =>
        {
            errors.at(name.span(), format!("`{name}` is given twice; remove one"));
        }
        _ => items.push(item),
    }
}

fn item(input: ParseStream) -> syn::Result<Meta> {
    let meta = if input.peek(Ident::peek_any) {
        keyed(input)?
    } else {
        let key = Ident::new("id", input.span());
        name_value(key, tokens_of::<Expr>(input)?)
    };
    if input.is_empty() || input.peek(Token![,]) { Ok(meta) } else { Err(input.error("expected `,`")) }
}

fn keyed(input: ParseStream) -> syn::Result<Meta> {
    let key = input.call(Ident::parse_any)?;
    if !input.peek(Token![=]) && !input.peek(token::Paren) {
        return Ok(Meta::Path(key.into()));
    }
    if FLAGS.iter().any(|flag| key == flag) {
        return Err(input.error(format!("`{key}` takes no value; write `{key}` alone")));
    }
    if input.parse::<Option<Token![=]>>()?.is_some() {
        let is_type = key == "via" || key == "with";
        let value =
            if is_type && !input.peek(syn::LitStr) { tokens_of::<Type>(input)? } else { tokens_of::<Expr>(input)? };
        return Ok(name_value(key, value));
    }
    let content;
    let paren = syn::parenthesized!(content in input);
    Ok(Meta::List(MetaList {
        path: key.into(),
        delimiter: syn::MacroDelimiter::Paren(paren),
        tokens: content.parse()?,
    }))
}

fn tokens_of<T: Parse + ToTokens>(input: ParseStream) -> syn::Result<TokenStream> {
    input.parse::<T>().map(T::into_token_stream)
}

fn name_value(key: Ident, value: TokenStream) -> Meta {
    Meta::NameValue(MetaNameValue { eq_token: Token![=](key.span()), path: key.into(), value: Expr::Verbatim(value) })
}
