//! Reading over an old value, for `decode_into`. A type that gets none of this is read by value and replaced.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::{GenericArgument, PathArguments, Type};

use super::gate::checked;
use super::{at, attempt, descriptor_of, enums, former, local, number, read};
use crate::attr::evaluate;
use crate::model::{Field, Fields, Item, Role, Variant, bare, is_primitive, last_segment};

/// Whether these fields are read in place. An error leaves them half read, which a `validate` might not accept.
fn applies(item: &Item, fields: &Fields) -> bool {
    let may_reuse = |field: &Field| match field.role {
        Role::Data => is_read_in_place(field) && !owns_nothing(field.ty),
        role => role == Role::Base,
    };
    !item.packed && item.attrs.validate.is_none() && fields.all.iter().any(may_reuse)
}

fn is_read_in_place(field: &Field) -> bool {
    field.adapter.is_none() && !field.detached
}

/// True for types that are spelled as holding no memory, to avoid generating code that would gain nothing.
fn owns_nothing(ty: &Type) -> bool {
    match (bare(ty), last_segment(ty)) {
        // A long array is read in place, since it would otherwise pass through a box.
        (Type::Array(array), _) => evaluate(&array.len).is_some_and(|len| len <= 256) && owns_nothing(&array.elem),
        (_, Some(last)) => match &last.arguments {
            PathArguments::AngleBracketed(inside) if last.ident == "Option" => {
                matches!(inside.args.first(), Some(GenericArgument::Type(ty)) if owns_nothing(ty))
            }
            _ => is_primitive(ty),
        },
        (ty, None) => matches!(ty, Type::Reference(_)),
    }
}

/// `Decode::decode_over`, as a call of one of the runtime's functions.
fn decode_over(function: TokenStream) -> TokenStream {
    method(&quote!(__p::#function(__old, __io, __slot)))
}

fn method(body: &TokenStream) -> TokenStream {
    quote! {
        #[inline]
        fn decode_over<__Io: __p::Reader<'__de>>(__old: &mut Self, __io: &mut __Io, __slot: __Io::Slot) -> __p::Result<()> { #body }
    }
}

/// A struct's methods of `Decode` and of `DecodeFields`.
pub fn of_struct(item: &Item, fields: &Fields, record: &TokenStream) -> (TokenStream, TokenStream) {
    if !applies(item, fields) {
        return Default::default();
    }
    let (pattern, body) = (pattern(fields), body(fields, record, true));
    let of_fields = quote! {
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn decode_fields_over<__Io: __p::FieldSource<'__de>>(
            Self #pattern: &mut Self,
            __io: &mut __Io,
            mut __inherited: __p::Option<&mut __p::UnknownFields>,
        ) -> __p::Result<()> { #body }
    };
    (decode_over(quote!(record_over)), of_fields)
}

/// A `transparent` struct's method of `Decode`.
pub fn of_transparent(item: &Item, fields: &Fields, field: &Field) -> TokenStream {
    if !applies(item, fields) {
        return TokenStream::new();
    }
    let (pattern, resets, old) = (pattern(fields), resets(fields), old(field));
    let call = if fields.compact {
        quote!(__p::compact_over::<__Checked<_>, __Io>(#old, __io, __slot))
    } else {
        read::decode_call(field, quote!(decode_over(#old, __io, __slot)))
    };
    method(&quote!(let Self #pattern = __old; #resets #call))
}

/// An enum's methods of `Decode` and of `DecodeVariants`. `numbered` is by ascending id.
pub fn of_enum(item: &Item, numbered: &[&Variant]) -> (TokenStream, TokenStream) {
    let read = |index, variant: &Variant| body(&variant.fields, &enums::record(index), false);
    let Some(body) = same_variant(item, numbered.iter().copied(), read) else { return Default::default() };
    let of_variants = quote! {
        #[inline]
        fn decode_variant_over<__Io: __p::FieldSource<'__de>>(
            __old: &mut Self,
            __index: __p::Usize,
            __io: &mut __Io,
        ) -> __p::Result<__p::Bool> { #body }
    };
    (decode_over(quote!(variant_over)), of_variants)
}

/// A `polymorphic` enum's methods of `Decode` and of `DecodeCases`.
pub fn of_cases(item: &Item, cases: &[(&Variant, &Field)]) -> (TokenStream, TokenStream) {
    let read = |index: usize, variant: &Variant| {
        let (name, payload, resets) = (variant.name(), cases[index].1, resets(&variant.fields));
        let (ty, old) = (checked(payload.ty), old(payload));
        quote_spanned!(at(payload.ty)=> #resets __p::payload_over::<Self, #ty, __Io>(#old, #name, __io, __slot))
    };
    let Some(body) = same_variant(item, cases.iter().map(|case| case.0), read) else { return Default::default() };
    let of_cases = quote! {
        #[inline]
        fn decode_case_over<__Io: __p::Reader<'__de>>(
            __old: &mut Self,
            __index: __p::Usize,
            __io: &mut __Io,
            __slot: __Io::Slot,
        ) -> __p::Result<__p::Bool> { #body }
    };
    (decode_over(quote!(cases_over)), of_cases)
}

/// A `Result<bool>` that runs `read` if `__old` is the variant at `__index`.
fn same_variant<'v, 'a: 'v>(
    item: &Item,
    variants: impl Iterator<Item = &'v Variant<'a>>,
    read: impl Fn(usize, &Variant) -> TokenStream,
) -> Option<TokenStream> {
    let arms = variants.enumerate().filter(|(_, variant)| applies(item, &variant.fields)).map(|(index, variant)| {
        let (path, pattern, read, index) =
            (enums::path(variant), pattern(&variant.fields), read(index, variant), number(index));
        quote!((#index, #path #pattern) => { #read })
    });
    let arms: Vec<_> = arms.collect();
    (!arms.is_empty())
        .then(|| quote!(__p::same_variant(match (__index, __old) { #(#arms)* _ => return __p::Ok(false) })))
}

/// The variable that holds a reference to a field's old value.
pub fn old(field: &Field) -> Ident {
    format_ident!("__o{}", field.position, span = at(field.ty))
}

/// The braces of a pattern that binds them all.
fn pattern(fields: &Fields) -> TokenStream {
    let (members, olds) = (fields.all.iter().map(|field| &field.member), fields.all.iter().map(old));
    quote!({ #(#members: #olds),* })
}

/// Statements that reset the `skip` fields. They go first, so that an error never leaves an old one beside new data.
fn resets(fields: &Fields) -> TokenStream {
    let resets = fields.with_role(Role::Skipped).map(|field| {
        let (ty, old, default) = (field.ty, old(field), read::default(field));
        attempt(quote!(__p::reset::<#ty>(#old, __io.state(), |_| __p::Ok(#default))))
    });
    quote!(#(#resets;)*)
}

/// Statements that read the fields, and end in a `Result<()>`. The arguments are those of [`read::fields`].
fn body(fields: &Fields, record: &TokenStream, inherits: bool) -> TokenStream {
    let is_plain = |field: &Field| {
        field.role == Role::Data
            && field.attrs.was.is_empty()
            && read::is_read_as_declared(field)
            && read::absent(field).is_none()
    };
    let resets = resets(fields);
    if fields.sections == 1 && fields.on_wire().all(is_plain) {
        let (tree, inherited) =
            (tree(&fields.section(0)), if inherits { quote!(__inherited) } else { quote!(__p::None) });
        let source = if fields.compact { quote!(&mut __p::CompactFields(__io)) } else { quote!(__io) };
        return quote!(#resets __p::fields_over::<__Checked<_>, _>(#tree, #source, #record, #inherited));
    }
    let base = |field: &Field, unknown| {
        let (old, (fields, source)) = (old(field), read::base_and_source(field));
        quote_spanned!(at(field.ty)=> #fields::decode_fields_over(#old, #source, #unknown)?;)
    };
    let reads = read::read_fields(fields, record, inherits, base, one, true);
    let (olds, locals): (Vec<_>, Vec<_>) =
        fields.with_role(Role::Unknown).map(|field| (old(field), local(field))).unzip();
    let reads = former::guarded(fields, quote!(#reads #(*#olds = #locals;)* __p::Ok(())));
    quote!(#resets #reads)
}

/// A `FieldTree`. It is balanced, so that a wide struct stays within the compiler's recursion limit.
fn tree(fields: &[&Field]) -> TokenStream {
    if let [field] = fields {
        let old = old(field);
        return quote!(#old);
    }
    let (first, second) = fields.split_at(fields.len() / 2);
    let (first, second) = (tree(first), tree(second));
    quote!((#first, #second))
}

/// A statement that reads a field without `was`.
fn one(field: &Field) -> TokenStream {
    let (span, ty, descriptor, old) = (at(field.ty), checked(field.ty), descriptor_of(field), old(field));
    let call = if !is_read_in_place(field) {
        let (by_value, local) = (read::one(field), local(field));
        quote!(__p::guard_field::<#ty, _, _>(__io, |__io| { #by_value *#old = #local; __p::Ok(()) }))
    } else if field.attrs.omit_none.is_present() {
        quote_spanned!(span=> __p::some_field_over::<#ty, _>(#old, __io, #descriptor))
    } else if let Some(absent) = read::absent(field) {
        quote_spanned!(span=> __p::field_over_or::<#ty, _>(#old, __io, #descriptor, #absent))
    } else {
        quote_spanned!(span=> __p::field_over::<#ty, _>(#old, __io, #descriptor))
    };
    let call = attempt(call);
    quote!(#call;)
}
