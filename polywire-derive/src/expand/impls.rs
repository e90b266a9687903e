//! The outer parts of the generated impls: generics, bounds and method signatures.

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

use super::{at, descriptors, fast_path::FastPath, optional, validation};
use crate::bounds::{Bounds, Side};
use crate::model::Item;

pub struct Impls<'a> {
    pub item: &'a Item<'a>,
    pub bounds: Bounds,
    fast_path: FastPath,
}

/// The bodies of `Encode`'s methods, which see `self`, `__io` and `__slot`.
pub struct Encoding {
    pub encode: TokenStream,
    pub is_empty: Option<TokenStream>,
    pub shared_text: Option<TokenStream>,
}

/// The bodies of `Decode`'s methods, which see `__io` and `__slot`, or `__state` and `__number`.
#[derive(Default)]
pub struct Decoding {
    pub decode: TokenStream,
    pub absent: Option<TokenStream>,
    pub from_number: Option<TokenStream>,
    /// `decode` and `absent` as a `Result<Box<Self>>`, if they can do better than to box the value.
    pub decode_on_heap: Option<TokenStream>,
    pub absent_on_heap: Option<TokenStream>,
    /// The whole of `decode_over`, or nothing.
    pub over: TokenStream,
}

impl<'a> Impls<'a> {
    pub fn new(item: &'a Item<'a>, bounds: Bounds, fast_path: FastPath) -> Self {
        Self { item, bounds, fast_path }
    }

    /// Implements one of the runtime's traits.
    pub fn implement(&self, side: Side, name: TokenStream, members: TokenStream) -> TokenStream {
        let (ident, mut generics) = (self.item.ident, self.item.generics.clone());
        let mut name = name;
        if side == Side::Decode {
            if self.bounds.write_only {
                return TokenStream::new();
            }
            let input = syn::Lifetime::new("'__de", proc_macro2::Span::call_site());
            name.extend(quote!(<#input>));
            generics.params.insert(0, syn::GenericParam::Lifetime(syn::LifetimeParam::new(input)));
        }
        let parameters = generics.split_for_impl().0;
        let (_, arguments, clause) = self.item.generics.split_for_impl();
        let declared = clause.into_iter().flat_map(|clause| &clause.predicates);
        let added = self.bounds.on(side);
        quote! {
            #[automatically_derived]
            impl #parameters __p::#name for #ident #arguments where #(#declared,)* #added {
                #members
            }
        }
    }

    /// `form` is a variant of `Form`; `pod` has the constants for block copies, if there may be any.
    pub fn describe(&self, form: TokenStream, pod: Option<TokenStream>) -> TokenStream {
        let (attrs, name) = (&self.item.attrs, self.item.name());
        let arguments = &self.bounds.arguments;
        let label = (attrs.id.is_some() || !attrs.alias.is_empty() || !arguments.is_empty()).then(|| {
            let id = optional(attrs.id.map(|id| Literal::i128_unsuffixed(id.value)));
            let aliases = attrs.alias.iter().map(|alias| &alias.0);
            quote!(.labelled(#id, &[#(#aliases),*], &[#(__p::shape_of::<#arguments>),*]))
        });
        let caveat = descriptors::caveat(self.item).map(|caveat| quote!(.with_caveat(__p::Caveat::#caveat)));
        let forwards = attrs.transparent.is_present() || attrs.via.is_some();
        let compact = (forwards && attrs.compact.is_present()).then(|| quote!(.compact()));
        let fast_path = self
            .fast_path
            .size_bound
            .as_ref()
            .map(|size_bound| quote!(const SIZE_BOUND: __p::Option<__p::SizeBound> = #size_bound;));
        let members = quote! {
            const SHAPE: &'static __p::Shape = &__p::Shape::new::<Self>(#name, __p::Form::#form) #label #caveat #compact;
            #pod
            #fast_path
        };
        self.implement(Side::Describe, quote!(Describe), members)
    }

    /// Only forwarding impls are inlined. One that has fields is compiled once and called.
    fn inline(&self) -> Option<TokenStream> {
        (self.item.attrs.transparent.is_present() || self.item.attrs.via.is_some()).then(|| quote!(#[inline]))
    }

    pub fn encode(&self, Encoding { encode, mut is_empty, mut shared_text }: Encoding) -> TokenStream {
        // A struct's `is_empty_record` asks for itself.
        if validation::applies(self) && !self.item.has_own_fields() {
            is_empty = is_empty.map(|body| quote!(__p::identity(#body) && __p::is_valid(self)));
            shared_text = shared_text.map(|body| quote!(#body.filter(|_| __p::is_valid(self))));
        }
        let is_empty = is_empty.map(|body| quote!(#[inline] fn is_empty_value(&self) -> __p::Bool { #body }));
        let lossy = self.item.may_be_lossy().then(|| quote!(__io.note_lossy();));
        let encode = validation::around(self, false, quote!(#lossy #encode));
        let shared_text =
            shared_text.map(|body| quote!(#[inline] fn as_shared_text(&self) -> __p::Option<&__p::Str> { #body }));
        let inline = self.inline();
        let fast_path = self.fast_path.encode.as_ref().map(|body| {
            quote! {
                #[cfg_attr(not(debug_assertions), inline(always))]
                fn encode_fast<__Io: __p::FastWriter>(&self, __io: &mut __Io, __step: __p::U32) { #body }
            }
        });
        let flat = &self.fast_path.flat;
        let members = quote! {
            #flat
            #fast_path
            #inline
            fn encode<__Io: __p::Writer>(&self, __io: &mut __Io, __slot: __Io::Slot) -> __p::Result<()> { #encode }
            #is_empty
            #shared_text
        };
        let (encode, validate) =
            (self.implement(Side::Encode, quote!(Encode), members), validation::implementation(self));
        quote!(#encode #validate)
    }

    pub fn decode(&self, decoding: Decoding) -> TokenStream {
        let Decoding { decode, absent, from_number, decode_on_heap, absent_on_heap, over } = decoding;
        let decode_on_heap = decode_on_heap.map(|body| {
            quote! {
                fn decode_on_heap<__Io: __p::Reader<'__de>>(__io: &mut __Io, __slot: __Io::Slot) -> __p::Result<__p::Box<Self>> { #body }
            }
        });
        let absent_on_heap = absent_on_heap.map(
            |body| quote!(fn absent_on_heap(__state: &mut __p::ReadState) -> __p::Result<__p::Box<Self>> { #body }),
        );
        let inline = self.inline();
        let absent =
            absent.map(|body| quote!(#inline fn absent(__state: &mut __p::ReadState) -> __p::Result<Self> { #body }));
        let from_number = from_number.map(|body| {
            quote!(#[inline] fn from_number(__number: __p::Number, __state: &mut __p::ReadState) -> __p::Result<Self> { #body })
        });
        let fast_path = self.fast_path.decode.as_ref().map(|body| {
            quote! {
                #[cfg_attr(not(debug_assertions), inline(always))]
                fn decode_fast<__Io: __p::FastReader>(__io: &mut __Io, __step: __p::U32) -> __p::Option<Self> { #body }
            }
        });
        let in_place = self.item.has_own_fields().then(|| {
            quote! {
                #[cfg_attr(not(debug_assertions), inline(always))]
                fn decode_in_place<'__p, __Io: __p::Reader<'__de>>(
                    __io: &mut __Io,
                    __slot: __Io::Slot,
                    __place: __p::Place<'__p, Self>,
                ) -> __p::Result<__p::Filled<'__p>> { __p::decode_record_into(__io, __slot, __place) }
            }
        });
        let inline =
            if in_place.is_some() { Some(quote!(#[cfg_attr(not(debug_assertions), inline(always))])) } else { inline };
        let members = quote! {
            #fast_path
            #in_place
            #inline
            fn decode<__Io: __p::Reader<'__de>>(__io: &mut __Io, __slot: __Io::Slot) -> __p::Result<Self> { #decode }
            #absent
            #from_number
            #decode_on_heap
            #absent_on_heap
            #over
        };
        self.implement(Side::Decode, quote!(Decode), members)
    }

    /// Like `decode`, with the type's `validate` run on whatever each method makes.
    pub fn validated_decode(&self, decoding: Decoding) -> TokenStream {
        self.decode(Decoding {
            decode: self.validated(decoding.decode),
            absent: decoding.absent.map(|body| self.validated(body)),
            from_number: decoding.from_number.map(|body| self.validated(body)),
            decode_on_heap: decoding.decode_on_heap.map(|body| self.validated_on_heap(body)),
            absent_on_heap: decoding.absent_on_heap.map(|body| self.validated_on_heap(body)),
            over: decoding.over,
        })
    }

    /// Runs the type's `validate` on a `Result<Self>`.
    pub fn validated(&self, result: TokenStream) -> TokenStream {
        self.validated_by(&quote!(validated), result)
    }

    /// The same for a `Result<Box<Self>>`.
    pub fn validated_on_heap(&self, result: TokenStream) -> TokenStream {
        self.validated_by(&quote!(validated_on_heap), result)
    }

    fn validated_by(&self, function: &TokenStream, result: TokenStream) -> TokenStream {
        match &self.item.attrs.validate {
            Some(check) => {
                let check = &check.0;
                quote_spanned!(at(check)=> __p::#function::<Self, _>({ #result }?, #check))
            }
            None => result,
        }
    }

    /// `body` sees `__io` and `__inherited`.
    pub fn encode_fields(&self, body: impl ToTokens) -> TokenStream {
        let as_base = validation::base_methods(self);
        let members = quote! {
            #as_base
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn encode_fields<'__v, __Io: __p::FieldSink<'__v>>(
                &'__v self,
                __io: &mut __Io,
                __inherited: __p::Option<&'__v __p::UnknownFields>,
            ) -> __p::Result<()> { #body }
        };
        self.implement(Side::Encode, quote!(EncodeFields), members)
    }

    /// Both bodies see `__io` and `__inherited`; `over` is a whole method, or nothing.
    pub fn decode_fields(&self, body: impl ToTokens, on_heap: Option<TokenStream>, over: &TokenStream) -> TokenStream {
        let on_heap = on_heap.map(|body| {
            quote! {
                fn decode_fields_on_heap<__Io: __p::FieldSource<'__de>>(
                    __io: &mut __Io,
                    mut __inherited: __p::Option<&mut __p::UnknownFields>,
                ) -> __p::Result<__p::Box<Self>> { #body }
            }
        });
        let members = quote! {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn decode_fields<__Io: __p::FieldSource<'__de>>(
                __io: &mut __Io,
                mut __inherited: __p::Option<&mut __p::UnknownFields>,
            ) -> __p::Result<Self> { #body }
            #on_heap
            #over
        };
        self.implement(Side::Decode, quote!(DecodeFields), members)
    }
}
