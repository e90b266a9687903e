//! Impls for an item with mistakes, so that its users get no errors of their own.

use proc_macro2::TokenStream;
use quote::quote;

use super::fast_path::FastPath;
use super::impls::{Decoding, Encoding, Impls};
use super::scoped;
use crate::bounds::{Bounds, Side};
use crate::model::Item;

pub fn stub(item: &Item) -> TokenStream {
    // The fields matter only without `via`, and an attribute that failed to parse may be one.
    let is_clear = !item.has_errors && item.attrs.via.is_none();
    let impls = Impls::new(item, if is_clear { Bounds::of(item) } else { Bounds::default() }, FastPath::default());
    let record = quote!(
        const RECORD: &'static __p::Record = &__p::Record::new(__p::Style::Keyed, &[]);
    );
    let never = || quote!(loop {});
    let code = TokenStream::from_iter([
        impls.implement(Side::Describe, quote!(Fields), record),
        impls.describe(quote!(Unit), None),
        impls.encode(Encoding { encode: never(), is_empty: None, shared_text: None }),
        impls.encode_fields(never()),
        impls.decode(Decoding { decode: never(), ..Decoding::default() }),
        impls.decode_fields(never(), None, &TokenStream::new()),
    ]);
    scoped(item, &code)
}
