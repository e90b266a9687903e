//! An enum whose values are written under their payload's type.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::enums::{self, path};
use super::impls::{Decoding, Encoding, Impls};
use super::{at, descriptors, number, optional, read, reuse, write};
use crate::bounds::Side;
use crate::model::{Field, Item, Role, Variant};

/// A variant and its payload.
type Case<'a> = (&'a Variant<'a>, &'a Field<'a>);

pub fn expand(impls: &Impls, variants: &[Variant]) -> TokenStream {
    let item = impls.item;
    let cases: Vec<Case> =
        variants.iter().filter_map(|variant| Some((variant, variant.fields.with_role(Role::Data).next()?))).collect();
    let default = cases.iter().position(|(variant, _)| variant.attrs.default.is_present());
    let declared = default.map(|index| cases[index]);
    let as_declared = |call: TokenStream| {
        declared.map(|(variant, payload)| {
            read::sole_field(&path(variant), &variant.fields, payload, read::decode_call(payload, call))
        })
    };
    let descriptor = case_descriptor(item, &cases, default);
    let (decode_cases, (over, case_over)) = (decode_cases(item, &cases), reuse::of_cases(item, &cases));
    TokenStream::from_iter([
        impls.implement(Side::Describe, quote!(Cases), quote!(const CASES: &'static __p::Polymorphic = &#descriptor;)),
        impls.describe(quote!(Polymorphic(<Self as __p::Cases>::CASES)), None),
        impls.encode(Encoding {
            encode: encode(item, &cases),
            is_empty: declared.map(|case| is_empty(item, case)),
            shared_text: None,
        }),
        impls.validated_decode(Decoding {
            decode: quote!(__p::decode_cases::<Self, __Io>(__io, __slot)),
            absent: as_declared(quote!(absent(__state))),
            from_number: as_declared(quote!(from_number(__number, __state))),
            over,
            ..Decoding::default()
        }),
        impls.implement(Side::Decode, quote!(DecodeCases), quote!(#decode_cases #case_over)),
    ])
}

fn case_descriptor(item: &Item, cases: &[Case], default: Option<usize>) -> TokenStream {
    let cases = cases.iter().map(|(variant, payload)| {
        let (name, ty) = (variant.name(), descriptors::described_type(payload));
        quote!(__p::Case { name: #name, shape: __p::shape_of::<#ty> })
    });
    let (default, other) = (optional(default.map(number)), enums::other_policy(item));
    let compact = item.attrs.compact.is_present();
    quote!(__p::Polymorphic { cases: &[#(#cases),*], default: #default, other: #other, compact: #compact })
}

fn encode(item: &Item, cases: &[Case]) -> TokenStream {
    let many = enums::has_many(item);
    let arms = cases.iter().enumerate().map(|(index, (variant, payload))| {
        let (path, bindings) = (path(variant), write::bindings(&variant.fields));
        let (index, value) = (number(index), write::value(item, payload));
        let call =
            quote_spanned!(at(payload.ty)=> __p::encode_case::<Self, __Checked<_>, __Io>(#index, #value, __io, __slot));
        quote! {
            #path { .. } => __p::variant_frame::<#many, _, _, _>(self, &mut __both, |__this, __both| {
                let (__io, __slot) = (&mut *__both.0, __both.1);
                match *__this { #path #bindings => #call, _ => __p::Ok(()) }
            }),
        }
    });
    let other = enums::encode_other(item, &quote!(encode_other_case));
    quote!(let mut __both = (&mut *__io, __slot); match *self { #(#arms)* #other })
}

fn is_empty(item: &Item, (variant, payload): Case) -> TokenStream {
    let (path, bindings, value) = (path(variant), write::bindings(&variant.fields), write::value(item, payload));
    quote_spanned!(at(payload.ty)=> match *self { #path #bindings => <__Checked<_> as __p::Encode>::is_empty_value(#value), _ => false })
}

fn decode_cases(item: &Item, cases: &[Case]) -> TokenStream {
    let many = enums::has_many(item);
    let arms = cases.iter().enumerate().map(|(index, (variant, payload))| {
        let (index, name, ty) = (number(index), variant.name(), read::decoded_type(payload));
        let call = quote_spanned!(at(payload.ty)=> __p::decode_payload::<Self, #ty, __Io>(#name, __io, __slot));
        let value = read::sole_field(&path(variant), &variant.fields, payload, call);
        quote!(#index => __p::variant_frame::<#many, _, _, Self>(&__slot, __io, |&__slot, __io| #value),)
    });
    let other = enums::decode_other(item);
    quote! {
        #[inline]
        fn decode_case<__Io: __p::Reader<'__de>>(__index: __p::Usize, __io: &mut __Io, __slot: __Io::Slot) -> __p::Result<Self> {
            match __index { #(#arms)* _ => __p::Err(__p::no_such_variant()) }
        }
        #other
    }
}
