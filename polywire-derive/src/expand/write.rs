//! Straight-line code that offers fields to a sink.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};

use super::gate::checked;
use super::{at, attempt, bind_section, compact, descriptor_of, local, read};
use crate::model::{Body, Field, Fields, Item, Role};

/// A `Result<()>` block. `record` is the `Record` that describes the fields, and `inherited` the
/// `UnknownFields` for sections that have none.
pub fn fields(item: &Item, fields: &Fields, record: &TokenStream, inherited: TokenStream) -> TokenStream {
    let unknown_source = |field: &Field| {
        let reference = reference(item, field);
        quote_spanned!(at(field.ty)=> __p::Some::<&__Checked<_>>(#reference))
    };
    let fallback = fields.with_role(Role::Unknown).next().map_or(inherited, unknown_source);
    let mut code = TokenStream::new();
    if let Some(base) = fields.base() {
        let (ty, reference) = (checked(base.ty), reference(item, base));
        code.extend(
            quote_spanned!(at(base.ty)=> <#ty as __p::EncodeFields>::encode_fields(#reference, __io, #fallback)?;),
        );
    }
    code.extend(compact::fields_io(fields, &quote!(FieldSink)));
    for section in 0..fields.sections {
        let own = fields.with_role(Role::Unknown).find(|field| field.section == section);
        let (members, unknown) = (fields.section(section), own.map_or_else(|| fallback.clone(), unknown_source));
        let bindings = bind_section(record, section, &members);
        let begin = attempt(quote!(__io.section(__section, #unknown)));
        let writes = members.iter().map(|field| attempt(one(item, field)));
        code.extend(quote!(#bindings #begin; #(#writes;)*));
    }
    quote!({ #code __p::Ok(()) })
}

/// A tuple of the types that writing holds by value: the copies of a packed struct's fields, or the defaults that
/// `omit_defaults` compares with.
pub fn held<'a>(item: &Item, fields: impl IntoIterator<Item = &'a Fields<'a>>) -> Option<TokenStream> {
    let is_held =
        |field: &&Field| item.packed || item.attrs.omit_defaults.is_present() && field.attrs.default.is_some();
    let held = fields.into_iter().flat_map(|fields| fields.with_role(Role::Data)).filter(is_held);
    let types: Vec<_> = held.map(|field| checked(field.ty)).collect();
    (!types.is_empty()).then(|| quote!((#(#types,)*)))
}

/// Checks that the stack has room for what is [`held`], before `encode`.
pub fn guarded<'a>(item: &Item, fields: impl IntoIterator<Item = &'a Fields<'a>>, encode: TokenStream) -> TokenStream {
    match held(item, fields) {
        Some(held) => quote!(__p::guard_write::<#held, _, _>(__io, |__io| #encode)),
        None => encode,
    }
}

/// The same before `is_empty`.
pub fn guarded_is_empty(item: &Item, fields: &Fields, is_empty: TokenStream) -> TokenStream {
    match held(item, [fields]) {
        Some(held) => quote!(__p::guard_empty::<#held>(|| #is_empty)),
        None => is_empty,
    }
}

/// The call that writes one field.
fn one(item: &Item, field: &Field) -> TokenStream {
    let (span, descriptor, attrs) = (at(field.ty), descriptor_of(field), &field.attrs);
    if attrs.omit_none.is_present() {
        let option = option(item, field);
        return quote_spanned!(span=> __p::write_some::<__Checked<_>, _>(__io, #descriptor, #option));
    }
    let value = value(item, field);
    if !item.attrs.omit_defaults.is_present() || attrs.required.is_present() {
        quote_spanned!(span=> __p::write::<__Checked<_>, _>(__io, #descriptor, #value))
    } else if attrs.default.is_some() {
        let (ty, default) = (field.ty, read::default(field));
        let default = wrapped(field, quote_spanned!(span=> &__p::identity::<#ty>(#default)));
        quote_spanned!(span=> __p::write_unless_equal::<__Checked<_>, _>(__io, #descriptor, #value, #default))
    } else {
        quote_spanned!(span=> __p::write_unless_empty::<__Checked<_>, _>(__io, #descriptor, #value))
    }
}

/// A reference to what is encoded for a field.
pub fn value(item: &Item, field: &Field) -> TokenStream {
    wrapped(field, reference(item, field))
}

pub fn reference(item: &Item, field: &Field) -> TokenStream {
    let (span, mut member) = (at(field.ty), field.member.clone());
    match &mut member {
        syn::Member::Named(name) => name.set_span(name.span().located_at(span)),
        syn::Member::Unnamed(index) => index.span = span,
    }
    match item.body {
        Body::Enum(_) => local(field).into_token_stream(),
        // The braces copy the field to an aligned place.
        _ if item.packed && field.role == Role::Data => quote_spanned!(span=> &{ self.#member }),
        _ => quote_spanned!(span=> &self.#member),
    }
}

fn wrapped(field: &Field, mut reference: TokenStream) -> TokenStream {
    let span = at(field.ty);
    if let Some(adapter) = &field.adapter {
        reference = quote_spanned!(span=> &__p::adapt_ref::<__Checked<#adapter>, _>(#reference));
    }
    match wrapper(field) {
        Some(wrapper) => quote_spanned!(span=> &#wrapper(#reference)),
        None => reference,
    }
}

/// A reference to the `Option` of an `omit_none` field, with its codec applied to the content.
fn option(item: &Item, field: &Field) -> TokenStream {
    let (span, descriptor, mut reference) = (at(field.ty), descriptor_of(field), reference(item, field));
    if let Some(adapter) = &field.adapter {
        reference = quote_spanned!(span=> &__p::wire_of::<__Checked<#adapter>, _>(#descriptor, #reference)?);
    }
    match wrapper(field) {
        Some(wrapper) => {
            quote_spanned!(span=> &<__Checked<_> as __p::Optional>::as_option(#reference).as_ref().map(#wrapper))
        }
        None => reference,
    }
}

fn wrapper(field: &Field) -> Option<TokenStream> {
    let span = at(field.ty);
    if field.attrs.intern.is_present() {
        Some(quote_spanned!(span=> __p::Interned))
    } else {
        field.attrs.dense.is_present().then(|| quote_spanned!(span=> __p::Dense))
    }
}

/// The braces of a pattern that binds a variant's fields for `reference`.
pub fn bindings(fields: &Fields) -> TokenStream {
    let (members, locals) = (fields.on_wire().map(|field| &field.member), fields.on_wire().map(local));
    quote!({ #(#members: ref #locals,)* .. })
}
