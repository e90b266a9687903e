//! What `compact` adds to the generated code. The runtime decides by a field's shape what it reaches.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::at;
use crate::model::{Fields, Item};

/// Statements after which `__io` is the `side`, sink or source, for the fields of a compact type.
pub fn fields_io(fields: &Fields, side: &TokenStream) -> Option<TokenStream> {
    fields.compact.then(|| quote!(use __p::#side as _; let __io = &mut __p::CompactFields(__io);))
}

/// The call that writes the `value` that a `transparent` or `via` type stands for.
pub fn encode(item: &Item, value: &TokenStream) -> TokenStream {
    let span = at(value);
    if item.attrs.compact.is_present() {
        quote_spanned!(span=> __io.compact::<__Checked<_>>(__slot, #value))
    } else {
        quote_spanned!(span=> <__Checked<_> as __p::Encode>::encode(#value, __io, __slot))
    }
}

/// The call that reads it as a `ty`.
pub fn decode(item: &Item, ty: &TokenStream) -> TokenStream {
    let span = at(ty);
    if item.attrs.compact.is_present() {
        quote_spanned!(span=> __p::decode_compact::<#ty, _>(__io, __slot))
    } else {
        quote_spanned!(span=> <#ty as __p::Decode<'__de>>::decode(__io, __slot))
    }
}
