//! Types that are encoded as another: `transparent` and `via`.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::Type;

use super::gate::checked;
use super::impls::{Decoding, Encoding, Impls};
use super::{at, compact, descriptors, local, on_heap, read, reuse, write};
use crate::model::{Fields, Role};

pub fn transparent(impls: &Impls, fields: &Fields) -> TokenStream {
    let item = impls.item;
    let Some(field) = fields.with_role(Role::Data).next() else { return TokenStream::new() };
    let (span, ty, value) = (at(field.ty), descriptors::described_type(field), write::value(item, field));
    let forward = |call| read::sole_field(&quote!(Self), fields, field, read::decode_call(field, call));
    let forward_on_heap = |call: TokenStream, state| {
        (on_heap::may_be_large(fields) && read::is_read_as_declared(field)).then(|| {
            let (local, value) = (local(field), on_heap::construction(fields, &state));
            impls.validated_on_heap(quote!({ let #local = #call?; #value }))
        })
    };
    let decode = compact::decode(item, &read::decoded_type(field));
    let decode_on_heap = if fields.compact {
        quote_spanned!(span=> __p::OnHeap::into_box(__p::decode_compact::<__p::OnHeap<#ty>, _>(__io, __slot)))
    } else {
        read::decode_call(field, quote!(decode_on_heap(__io, __slot)))
    };
    let absent_on_heap = read::decode_call(field, quote!(absent_on_heap(__state)));
    let lends_text = !item.packed && field.adapter.is_none();
    let reference = write::reference(item, field);
    TokenStream::from_iter([
        impls.describe(quote_spanned!(span=> Same(<#ty as __p::Describe>::SHAPE)), descriptors::pod(item, fields)),
        impls.encode(Encoding {
            encode: write::guarded(item, [fields], compact::encode(item, &value)),
            is_empty: Some(write::guarded_is_empty(item, fields, is_empty(&value))),
            shared_text: lends_text
                .then(|| quote_spanned!(span=> <__Checked<_> as __p::Encode>::as_shared_text(#reference))),
        }),
        impls.decode(Decoding {
            decode: impls.validated(read::sole_field(&quote!(Self), fields, field, decode)),
            absent: Some(or_missing(impls.validated(forward(quote!(absent(__state)))))),
            from_number: Some(impls.validated(forward(quote!(from_number(__number, __state))))),
            decode_on_heap: forward_on_heap(decode_on_heap, quote!(__io.state())),
            absent_on_heap: forward_on_heap(absent_on_heap, quote!(__state)).map(or_missing),
            over: reuse::of_transparent(item, fields, field),
        }),
    ])
}

pub fn via(impls: &Impls, surrogate: &Type) -> TokenStream {
    let (span, surrogate) = (at(surrogate), checked(surrogate));
    let value = quote_spanned!(span=> &<#surrogate as __p::From<&Self>>::from(self));
    let (decoded, unwrap) = if impls.item.detached_via {
        (quote_spanned!(span=> __p::Detached<#surrogate>), Some(quote!(.map(|__value| __value.0))))
    } else {
        (surrogate.clone(), None)
    };
    let convert =
        |result: TokenStream| impls.validated(quote_spanned!(span=> __p::from_surrogate::<_, Self>(#result #unwrap)));
    let forward = |call: TokenStream| convert(quote_spanned!(span=> <#decoded as __p::Decode<'__de>>::#call));
    let (decode, absent) = (convert(compact::decode(impls.item, &decoded)), forward(quote!(absent(__state))));
    let (encode, is_empty) = (compact::encode(impls.item, &value), is_empty(&value));
    TokenStream::from_iter([
        impls.describe(quote_spanned!(span=> Same(<#surrogate as __p::Describe>::SHAPE)), None),
        impls.encode(Encoding {
            encode: quote_spanned!(span=> __p::guard_write::<#surrogate, _, _>(__io, |__io| #encode)),
            is_empty: Some(quote_spanned!(span=> __p::guard_empty::<#surrogate>(|| #is_empty))),
            shared_text: None,
        }),
        impls.decode(Decoding {
            decode: quote!(__p::guard_read::<#surrogate, _, _>(__io, |__io| #decode)),
            absent: Some(or_missing(quote!(__p::guard_state::<#surrogate, _>(__state, |__state| #absent)))),
            from_number: Some(forward(quote!(from_number(__number, __state)))),
            ..Decoding::default()
        }),
    ])
}

fn is_empty(value: &TokenStream) -> TokenStream {
    quote_spanned!(at(value)=> <__Checked<_> as __p::Encode>::is_empty_value(#value))
}

/// Turns a failed check of the inner type's empty value into `MissingField`.
fn or_missing(result: TokenStream) -> TokenStream {
    quote!(__p::empty_or_missing(|| #result))
}
