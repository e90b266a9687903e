//! An enum whose variants have ids.

use proc_macro2::{Literal, TokenStream};
use quote::{quote, quote_spanned};

use super::impls::{Decoding, Encoding, Impls};
use super::{at, descriptors, former, local, number, optional, read, reuse, write};
use crate::bounds::Side;
use crate::model::{Item, Variant};

pub fn expand(impls: &Impls, variants: &[Variant]) -> TokenStream {
    let numbered = numbered(variants);
    let default = variants.iter().find(|variant| variant.attrs.default.is_present());
    let descriptor = enum_descriptor(impls.item, &numbered);
    let (decode_variants, (over, variant_over)) =
        (decode_variants(impls.item, &numbered), reuse::of_enum(impls.item, &numbered));
    TokenStream::from_iter([
        impls.implement(Side::Describe, quote!(Variants), quote!(const ENUM: &'static __p::Enum = &#descriptor;)),
        impls.describe(quote!(Enum(<Self as __p::Variants>::ENUM)), None),
        impls.encode(Encoding {
            encode: encode(impls.item, &numbered),
            is_empty: default.map(path).map(|path| quote!(match *self { #path { .. } => true, _ => false })),
            shared_text: None,
        }),
        impls.encode_fields(encode_fields(impls.item, &numbered)),
        impls.validated_decode(Decoding {
            decode: quote!(__p::decode_variant::<Self, __Io>(__io, __slot)),
            absent: default.map(built),
            from_number: Some(quote!(__p::variant_from_number::<Self>(__number, __state))),
            decode_on_heap: Some(quote!(__p::decode_variant_on_heap::<Self, __Io>(__io, __slot))),
            absent_on_heap: None,
            over,
        }),
        impls.implement(Side::Decode, quote!(DecodeVariants), quote!(#decode_variants #variant_over)),
    ])
}

/// The variants that have an id, by ascending id. The runtime refers to them by index in this list.
pub fn numbered<'v, 'a>(variants: &'v [Variant<'a>]) -> Vec<&'v Variant<'a>> {
    let mut numbered: Vec<_> = variants.iter().filter(|variant| variant.id.is_some()).collect();
    numbered.sort_by_key(|variant| variant.id.map(|id| id.value));
    numbered
}

fn enum_descriptor(item: &Item, numbered: &[&Variant]) -> TokenStream {
    let variants = numbered.iter().map(|variant| {
        let (id, name) = (variant.id.map(|id| Literal::i128_unsuffixed(id.value)), variant.name());
        let sections = if variant.fields.is_unit() { 0 } else { variant.fields.sections };
        let record = descriptors::record(item, &variant.fields, &variant.attrs.reserved, sections);
        let wire_name = variant.wire_name();
        quote!(__p::Variant { id: #id, name: #name, wire_name: #wire_name, record: #record })
    });
    let default = optional(numbered.iter().position(|variant| variant.attrs.default.is_present()).map(number));
    let (style, reserved, other) =
        (descriptors::style(item), descriptors::reserved(&item.attrs.reserved), other_policy(item));
    let other_id =
        optional(self::other(item).and_then(|variant| variant.id).map(|id| Literal::i128_unsuffixed(id.value)));
    quote! {
        __p::Enum {
            style: #style, variants: &[#(#variants),*], default: #default, other: #other, other_id: #other_id, reserved: #reserved
        }
    }
}

fn encode(item: &Item, numbered: &[&Variant]) -> TokenStream {
    let other = encode_other(item, &quote!(encode_other_variant));
    if numbered.is_empty() {
        return quote!(match *self { #other });
    }
    let (paths, indexes) = (numbered.iter().copied().map(path), (0..numbered.len()).map(number));
    let fields = numbered.iter().map(|variant| &variant.fields);
    let encode = write::guarded(item, fields, quote!(__p::encode_variant(self, __index, __io, __slot)));
    quote! {
        let __index = match *self { #(#paths { .. } => #indexes,)* #other };
        #encode
    }
}

/// Whether the enum has so many variants with fields that inlining them all would make a large frame.
pub fn has_many(item: &Item) -> bool {
    item.variants().iter().filter(|variant| !variant.fields.is_unit()).count() > 12
}

fn encode_fields(item: &Item, numbered: &[&Variant]) -> TokenStream {
    let many = has_many(item);
    let arms = numbered.iter().enumerate().filter(|(_, variant)| !variant.fields.is_unit()).map(|(index, variant)| {
        let (path, bindings) = (path(variant), write::bindings(&variant.fields));
        let writes = write::fields(item, &variant.fields, &record(index), quote!(__p::None));
        quote! {
            #path { .. } => __p::variant_frame::<#many, &'__v Self, __Io, ()>(
                self,
                __io,
                #[cfg_attr(not(debug_assertions), inline(always))]
                |__this, __io| match *__this { #path #bindings => #writes _ => __p::Ok(()) },
            ),
        }
    });
    quote!(match *self { #(#arms)* _ => __p::Ok(()) })
}

fn decode_variants(item: &Item, numbered: &[&Variant]) -> TokenStream {
    let many = has_many(item);
    let (units, others): (Vec<_>, Vec<_>) =
        numbered.iter().enumerate().partition(|(_, variant)| variant.fields.is_unit());
    let has_fields = !others.is_empty();
    let arms = others.into_iter().map(|(index, variant)| {
        let (pattern, name, value) = (number(index), variant.name(), built(variant));
        let reads = read::fields(&variant.fields, &record(index), false);
        let body = former::guarded(&variant.fields, quote!(#reads #value));
        quote!(#pattern => __p::in_variant::<#many, __Io, Self>(#name, __io, |__io| { #body }),)
    });
    // One `Ok` around all unit variants, since a debug build gives each its own copy of `Self`.
    let mut unit = quote!(__p::Err(__p::no_such_variant()));
    if !units.is_empty() {
        let arms = units.into_iter().map(|(index, variant)| {
            let (pattern, path, construction) = (number(index), path(variant), read::construction(&variant.fields));
            quote!(#pattern => #path #construction,)
        });
        unit = quote!(__p::Result::<Self>::Ok(match __index { #(#arms)* _ => return #unit }));
        if has_fields {
            unit = quote! {
                __p::variant_frame::<false, _, _, Self>(
                    __index,
                    __io,
                    #[cfg_attr(not(debug_assertions), inline(always))]
                    |__index, _| #unit,
                )
            };
        }
    }
    let other = decode_other(item);
    quote! {
        #[inline]
        fn decode_variant<__Io: __p::FieldSource<'__de>>(__index: __p::Usize, __io: &mut __Io) -> __p::Result<Self> {
            match __index { #(#arms)* _ => #unit }
        }
        #other
    }
}

pub fn record(index: usize) -> TokenStream {
    let index = number(index);
    quote!(&<Self as __p::Variants>::ENUM.variants[#index].record)
}

pub fn path(variant: &Variant) -> TokenStream {
    let ident = variant.ident;
    quote!(Self::#ident)
}

/// A `Result<Self>` from the variant's locals.
fn built(variant: &Variant) -> TokenStream {
    let (path, construction) = (path(variant), read::construction(&variant.fields));
    quote!(__p::Result::<Self>::Ok(#path #construction))
}

fn other<'a>(item: &'a Item) -> Option<&'a Variant<'a>> {
    item.variants().iter().find(|variant| variant.attrs.other.is_present())
}

pub fn other_policy(item: &Item) -> TokenStream {
    match other(item).map(Variant::keeps_unknown) {
        None => quote!(__p::Other::Refuses),
        Some(false) => quote!(__p::Other::Drops),
        Some(true) => quote!(__p::Other::Keeps),
    }
}

/// The match arm of an `other` variant that is not written under an id; `function` writes it back.
pub fn encode_other(item: &Item, function: &TokenStream) -> Option<TokenStream> {
    let variant = other(item).filter(|variant| variant.id.is_none() || item.attrs.polymorphic.is_present())?;
    let (path, bindings) = (path(variant), write::bindings(&variant.fields));
    let result = match variant.fields.on_wire().next() {
        Some(field) => {
            let original = local(field);
            quote_spanned!(at(field.ty)=> __p::#function::<Self, __Io>(#original, __io, __slot))
        }
        None => {
            let name = format!("{}::{}", item.name(), variant.name());
            quote!(__p::Err(__p::unwritable_variant(#name)))
        }
    };
    Some(quote!(#path #bindings => return #result,))
}

/// The function that makes the `other` variant.
pub fn decode_other(item: &Item) -> Option<TokenStream> {
    let variant = other(item)?;
    let original = variant.fields.on_wire().next().map(local).map_or_else(|| quote!(_), |local| quote!(#local));
    let value = built(variant);
    Some(quote!(#[inline] fn other(#original: __p::UnknownFields) -> __p::Result<Self> { #value }))
}
