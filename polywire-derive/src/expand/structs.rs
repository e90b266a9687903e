//! A struct with fields of its own on the wire.

use proc_macro2::TokenStream;
use quote::quote;

use super::impls::{Decoding, Encoding, Impls};
use super::{descriptors, former, on_heap, read, reuse, write};
use crate::bounds::Side;
use crate::model::Fields;

pub fn expand(impls: &Impls, fields: &Fields) -> TokenStream {
    let item = impls.item;
    let record = quote!(<Self as __p::Fields>::RECORD);
    let descriptor = descriptors::record(item, fields, &item.attrs.reserved, fields.sections);
    let (reads, construction) = (read::fields(fields, &record, true), read::construction(fields));
    let value = impls.validated(quote!(__p::Result::<Self>::Ok(Self #construction)));
    let on_heap = on_heap::may_be_large(fields).then(|| {
        let reads = read::fields_on_heap(fields, &record);
        let value = impls.validated_on_heap(on_heap::construction(fields, &quote!(__io.state())));
        former::guarded(fields, quote!(#reads #value))
    });
    let (over, fields_over) = reuse::of_struct(item, fields, &record);
    TokenStream::from_iter([
        impls.implement(Side::Describe, quote!(Fields), quote!(const RECORD: &'static __p::Record = &#descriptor;)),
        impls.describe(quote!(Record(#record)), descriptors::pod(item, fields)),
        impls.encode(Encoding {
            encode: write::guarded(item, [fields], quote!(__p::encode_record(self, __io, __slot))),
            is_empty: Some(quote!(__p::is_empty_record(self))),
            shared_text: None,
        }),
        impls.encode_fields(write::fields(item, fields, &record, quote!(__inherited))),
        impls.decode(Decoding {
            decode: quote!(__p::decode_record(__io, __slot)),
            absent: Some(quote!(__p::absent_record(__state))),
            from_number: None,
            decode_on_heap: on_heap.as_ref().map(|_| quote!(__p::decode_record_on_heap(__io, __slot))),
            absent_on_heap: on_heap.as_ref().map(|_| quote!(__p::absent_record_on_heap(__state))),
            over,
        }),
        impls.decode_fields(former::guarded(fields, quote!(#reads #value)), on_heap, &fields_over),
    ])
}
