//! `validate` on the encoding side, of the type and of its base.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::gate::checked;
use super::impls::Impls;
use super::{at, enums, write};
use crate::bounds::Side;
use crate::model::{Body, Field, Item, Role};

/// The type's function, unless calling it here might not compile: it may need a bound that only decoding has, or
/// have been ignored so far, on a type that is never decoded.
fn function<'a>(impls: &'a Impls) -> Option<&'a syn::Expr> {
    let check = impls.item.attrs.validate.as_ref()?;
    (!impls.bounds.decoding_asks_more && !impls.bounds.write_only).then_some(&check.0)
}

/// The impl of `Validate`.
pub fn implementation(impls: &Impls) -> Option<TokenStream> {
    let check = function(impls)?;
    let call = quote_spanned!(at(check)=> __p::validate::<Self, _>(self, #check));
    let skips = impls.item.attrs.via.is_none() && impls.item.fields().any(|field| field.role == Role::Skipped);
    let is_owned = impls.item.generics.params.is_empty() && impls.bounds.on(Side::Decode).is_empty();
    let read_back = (is_owned && impls.item.generics.where_clause.is_none()).then(|| {
        quote! {
            #[inline]
            fn read_back(&self, __state: &__p::WriteState) -> __p::Option<__p::Result<()>> { __p::read_back(self, __state) }
        }
    });
    let members = quote! {
        const SKIPS: __p::Bool = #skips;
        #[inline]
        fn validate(&self) -> __p::Result<()> { #call }
        #read_back
    };
    Some(impls.implement(Side::Encode, quote!(Validate), members))
}

pub fn applies(impls: &Impls) -> bool {
    function(impls).is_some()
}

/// Wraps `write`, a block that sees `__io`, in the validation of the type and of its base.
pub fn around(impls: &Impls, is_base: bool, mut write: TokenStream) -> TokenStream {
    let item = impls.item;
    let as_base = |base: &Field, write: &TokenStream| {
        let (ty, reference) = (checked(base.ty), write::reference(item, base));
        quote_spanned!(at(base.ty)=> <#ty as __p::EncodeFields>::encode_as_base(#reference, __io, #write))
    };
    let closure = quote!(|__io: &mut __Io| -> __p::Result<()> { #write });
    if let Some(base) = struct_base(item) {
        write = as_base(base, &closure);
    } else if item.attrs.via.is_none() && item.fields().any(|field| field.role == Role::Base) {
        let arms = item.variants().iter().filter_map(|variant| {
            let base = variant.fields.base()?;
            let (path, member, local) = (enums::path(variant), &base.member, super::local(base));
            let call = as_base(base, &quote!(__write));
            Some(quote!(#path { #member: ref #local, .. } => #call,))
        });
        write = quote!(let __write = #closure; match *self { #(#arms)* _ => __write(__io) });
    }
    if applies(impls) { quote!(__p::encode_validated(self, #is_base, __io, |__io| { #write })) } else { write }
}

/// The methods of `EncodeFields` that validate this struct and check its stack where `encode` is not called: as a
/// base, and when it may be left out.
pub fn base_methods(impls: &Impls) -> Option<TokenStream> {
    let item = impls.item;
    let Body::Struct(fields) = &item.body else { return None };
    if fields.base().is_none() && !applies(impls) && write::held(item, [fields]).is_none() {
        return None;
    }
    let is_empty = fields.base().map_or(quote!(__is_empty()), |base| {
        let (ty, reference) = (checked(base.ty), write::reference(item, base));
        quote_spanned!(at(base.ty)=> <#ty as __p::EncodeFields>::check_empty(#reference, __is_empty))
    });
    let is_empty = write::guarded_is_empty(item, fields, is_empty);
    let is_valid = applies(impls).then(|| quote!(&&__p::is_valid(self)));
    let encode = around(impls, true, write::guarded(item, [fields], quote!(__write(__io))));
    Some(quote! {
        #[inline]
        fn encode_as_base<__Io: __p::Writer>(
            &self,
            __io: &mut __Io,
            __write: impl __p::FnOnce(&mut __Io) -> __p::Result<()>,
        ) -> __p::Result<()> { #encode }
        #[inline]
        fn check_empty(&self, __is_empty: impl __p::FnOnce() -> __p::Bool) -> __p::Bool { #is_empty #is_valid }
    })
}

fn struct_base<'a>(item: &'a Item) -> Option<&'a Field<'a>> {
    match &item.body {
        Body::Struct(fields) if item.has_own_fields() => fields.base(),
        _ => None,
    }
}
