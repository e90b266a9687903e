//! Straight-line code that asks a source for fields.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};

use super::gate::checked;
use super::{at, attempt, bind_section, compact, descriptor_of, former, local, on_heap};
use crate::attr::DefaultValue;
use crate::model::{Field, Fields, Role};

/// Statements that read each field into its local. `record` is the `Record` that describes them.
/// With `inherits`, a type that has no `unknown` field passes unknown fields to `__inherited`.
pub fn fields(fields: &Fields, record: &TokenStream, inherits: bool) -> TokenStream {
    read_fields(fields, record, inherits, |field, unknown| base(field, &quote!(decode_fields), &unknown), one, false)
}

/// As [`fields`] for a struct, with each data field and the base in a box.
pub fn fields_on_heap(fields: &Fields, record: &TokenStream) -> TokenStream {
    read_fields(
        fields,
        record,
        true,
        |field, unknown| base(field, &quote!(decode_fields_on_heap), &unknown),
        on_heap::field,
        false,
    )
}

fn base(field: &Field, function: &TokenStream, unknown: &TokenStream) -> TokenStream {
    let (local, (fields, source)) = (local(field), base_and_source(field));
    quote_spanned!(at(field.ty)=> let #local = #fields::#function(#source, #unknown)?;)
}

/// A base as its `DecodeFields`, and the source to read it from.
pub fn base_and_source(field: &Field) -> (TokenStream, TokenStream) {
    let (span, ty) = (at(field.ty), checked(field.ty));
    if field.detached {
        (quote_spanned!(span=> <#ty as __p::DecodeFields<'static>>), quote!(&mut __p::copying(__io)))
    } else {
        (quote_spanned!(span=> <#ty as __p::DecodeFields<'__de>>), quote!(__io))
    }
}

/// `read_base` is given the expression for where the base's unknown fields go. `over` is as for
/// [`former::reads`].
pub fn read_fields(
    fields: &Fields,
    record: &TokenStream,
    inherits: bool,
    read_base: fn(&Field, TokenStream) -> TokenStream,
    one: fn(&Field) -> TokenStream,
    over: bool,
) -> TokenStream {
    let mut code = TokenStream::new();
    for field in fields.with_role(Role::Unknown) {
        let (local, ty) = (local(field), field.ty);
        code.extend(quote_spanned!(at(ty)=> let mut #local: __Checked<_> = __p::UnknownFields::new();));
    }
    let first = fields.with_role(Role::Unknown).next();
    // Whether unknown fields are wanted, and where they go.
    let unknown_target = |own: Option<&Field>, is_last: bool| match own.or(first).map(local) {
        Some(local) => (quote!(true), quote!(__p::Some(&mut #local))),
        None if !inherits => (quote!(false), quote!(__p::None)),
        None if is_last => (quote!(__inherited.is_some()), quote!(__inherited)),
        None => (quote!(__inherited.is_some()), quote!(__inherited.as_deref_mut())),
    };
    code.extend(fields.base().map(|base| read_base(base, unknown_target(None, false).1)));
    code.extend(compact::fields_io(fields, &quote!(FieldSource)));
    for section in 0..fields.sections {
        let own = fields.with_role(Role::Unknown).find(|field| field.section == section);
        let (members, (keep, unknown)) = (fields.section(section), unknown_target(own, section + 1 == fields.sections));
        let bindings = bind_section(record, section, &members);
        let begin = attempt(quote!(__io.section(__section, #keep)));
        let end = attempt(quote!(__io.end_section(#unknown)));
        let (reads, choices) = former::reads(fields, section, one, over);
        code.extend(quote!(#bindings #begin; #reads #end; #choices));
    }
    code
}

/// Whether the format is asked for the field's own type. Other fields are converted by value.
pub fn is_read_as_declared(field: &Field) -> bool {
    field.adapter.is_none() && !field.detached && !field.attrs.omit_none.is_present()
}

/// A statement that reads a field without `was` into its local.
pub fn one(field: &Field) -> TokenStream {
    let (span, ty, descriptor, attrs) = (at(field.ty), checked(field.ty), descriptor_of(field), &field.attrs);
    let read_as = decoded_type(field);
    let call = if attrs.omit_none.is_present() {
        match field.adapter.as_ref().map(checked) {
            Some(adapter) => quote_spanned!(span=> __p::read_some_with::<#adapter, _, _>(__io, #descriptor)),
            None if field.detached => quote_spanned!(span=> __p::read_some_detached::<#ty, _>(__io, #descriptor)),
            None => quote_spanned!(span=> __p::read_some::<#ty, _>(__io, #descriptor)),
        }
    } else if let Some(absent) = absent(field) {
        quote_spanned!(span=> __p::read_or::<#read_as, _>(__io, #descriptor, #absent))
    } else {
        decode_call(field, quote!(decode_field(__io, #descriptor)))
    };
    let (local, value, unwrap) = (local(field), attempt(call), unwrap(field).filter(|_| !attrs.omit_none.is_present()));
    quote!(let #local = #value #unwrap;)
}

/// The `AbsentFn` of a field that is `required` or has a `default`.
pub fn absent(field: &Field) -> Option<TokenStream> {
    let (span, default) = (at(field.ty), default(field));
    match (&field.attrs.default, &field.adapter) {
        _ if field.attrs.required.is_present() => Some(quote_spanned!(span=> __p::required)),
        (Some(_), Some(_)) => Some(quote_spanned!(span=> |_| __p::Ok(__p::adapt(#default)))),
        (Some(_), None) if field.detached => Some(quote_spanned!(span=> |_| __p::Ok(__p::Detached(#default)))),
        (Some(_), None) => Some(quote_spanned!(span=> |_| __p::Ok(#default))),
        (None, _) => None,
    }
}

/// The type that is decoded for a field.
pub fn decoded_type(field: &Field) -> TokenStream {
    match &field.adapter {
        // The field's type is inferred, so that a borrow for `'__de` can shrink to the field's lifetime.
        Some(adapter) => checked(quote_spanned!(at(adapter)=> __p::Adapt<'__de, #adapter, _>)),
        None if field.detached => {
            let ty = checked(field.ty);
            quote_spanned!(at(field.ty)=> __p::Detached<#ty>)
        }
        None => checked(field.ty),
    }
}

/// What turns a `decoded_type` into the field's type.
pub fn unwrap(field: &Field) -> Option<TokenStream> {
    (field.adapter.is_some() || field.detached).then(|| quote!(.0))
}

/// The value of a field that is skipped, or absent with a `default`.
pub fn default(field: &Field) -> TokenStream {
    let ty = field.ty;
    match &field.attrs.default {
        Some(DefaultValue::Expr(expr)) => expr.to_token_stream(),
        _ => quote_spanned!(at(ty)=> <#ty as __p::Default>::default()),
    }
}

/// The braces of an expression that builds the value from its locals.
pub fn construction(fields: &Fields) -> TokenStream {
    let members = fields.all.iter().map(|field| &field.member);
    let values = fields.all.iter().map(|field| match field.role {
        Role::Skipped => default(field),
        _ => local(field).into_token_stream(),
    });
    quote!({ #(#members: #values),* })
}

/// A `Result<Self>` for a struct or variant that stands for one field; `call` decodes that field.
pub fn sole_field(path: &TokenStream, fields: &Fields, field: &Field, call: TokenStream) -> TokenStream {
    let (local, unwrap, construction) = (local(field), unwrap(field), construction(fields));
    quote!({ let #local = #call? #unwrap; __p::Result::<Self>::Ok(#path #construction) })
}

/// A call of one of `Decode`'s functions for a field's type.
pub fn decode_call(field: &Field, call: TokenStream) -> TokenStream {
    let ty = decoded_type(field);
    quote_spanned!(at(field.ty)=> <#ty as __p::Decode<'__de>>::#call)
}
