//! The fast path, for small types that hold only numbers. A type alias can hide what a field is, so
//! the code is generated wherever it may apply, and the constant `SIZE_BOUND` decides whether it runs.

use proc_macro2::{Literal, TokenStream};
use quote::{quote, quote_spanned};
use syn::{GenericArgument, PathArguments, Type};

use super::gate::checked;
use super::{at, descriptors, enums, local, number, read, write};
use crate::model::{Body, Field, Fields, Item, Variant, bare, is_primitive, last_segment};

/// `Describe::SIZE_BOUND`, and the bodies of `encode_fast` and `decode_fast`, which see `__io` and `__step`.
#[derive(Default)]
pub struct FastPath {
    pub size_bound: Option<TokenStream>,
    /// Further items of `Encode`, for a struct that may hold strings and lists.
    pub flat: Option<TokenStream>,
    pub encode: Option<TokenStream>,
    pub decode: Option<TokenStream>,
}

impl FastPath {
    pub fn of(item: &Item) -> Self {
        match &item.body {
            _ if item.attrs.via.is_some() || item.attrs.polymorphic.is_present() => Self::default(),
            Body::Struct(fields) if !may_be_bounded(item, fields) => of_unbounded(item, fields),
            Body::Struct(fields) if item.attrs.transparent.is_present() => of_transparent(item, fields),
            Body::Struct(fields) => of_struct(fields),
            Body::Enum(variants) => of_enum(item, &enums::numbered(variants)),
            Body::Union(_) => Self::default(),
        }
    }
}

fn of_struct(fields: &Fields) -> FastPath {
    let (members, mut before) = (fields.section(0), 0);
    let mut step = |field: &&Field| {
        let id = field.id.map_or(before, |id| id.value);
        Literal::i128_unsuffixed(id - std::mem::replace(&mut before, id))
    };
    let steps: Vec<_> = members.iter().map(&mut step).collect();
    let size_bounds = members.iter().map(|field| size_bound(fields, field));
    let reads = members.iter().zip(&steps).map(|(field, step)| read_one(fields, field, &quote!(#step)));
    let construction = read::construction(fields);
    let has_own_rule = |field: &&Field| read::absent(field).is_some() || !field.attrs.was.is_empty();
    let guard = members.iter().any(has_own_rule).then(|| quote!(__io.exactly()?;));
    FastPath {
        size_bound: Some(quote!(__p::SizeBound::of_fields(&[#((#size_bounds, #steps)),*]))),
        // A field that is another struct may hold strings.
        flat: (!fields.all.iter().all(|field| is_primitive(field.ty))).then(|| depth(fields)),
        encode: Some(encode_record()),
        decode: Some(quote!(#guard __io.open(__step)?; #(#reads)* __io.close()?; __p::Some(Self #construction))),
    }
}

/// Only writing has a fast path for such a struct, which Packed takes for a whole message.
fn of_unbounded(item: &Item, fields: &Fields) -> FastPath {
    let is_plain = descriptors::is_only_data(item, fields) && !item.packed;
    let is_transparent = item.attrs.transparent.is_present();
    if !is_plain || is_transparent && fields.compact || !fields.all.iter().all(|field| may_be_flat(field.ty)) {
        return FastPath::default();
    }
    if is_transparent {
        let (ty, reference) = (checked(fields.all[0].ty), write::reference(item, &fields.all[0]));
        let flat = quote! {
            const FLAT: __p::Option<__p::Flat> = __p::flat_unless_nullable::<#ty>();
            #[inline]
            fn flat_bytes(&self) -> __p::Option<&[__p::U8]> { <#ty as __p::Encode>::flat_bytes(#reference) }
        };
        return FastPath { flat: Some(flat), ..FastPath::default() };
    }
    FastPath { flat: Some(depth(fields)), encode: Some(encode_record()), ..FastPath::default() }
}

fn depth(fields: &Fields) -> TokenStream {
    let types = fields.all.iter().map(|field| checked(field.ty));
    let types = types.map(|ty| if fields.compact { quote!(__p::Compact<#ty>) } else { ty });
    quote!(const FAST_DEPTH: __p::Option<__p::U32> = __p::fast_depth_of(&[#(<#types as __p::Encode>::FAST_DEPTH),*]);)
}

fn encode_record() -> TokenStream {
    quote!(__p::encode_fast_record(self, __io, __step);)
}

fn of_transparent(item: &Item, fields: &Fields) -> FastPath {
    let field = &fields.all[0];
    let mut reference = write::reference(item, field);
    if fields.compact {
        reference = quote!(__p::Compact::of(#reference));
    }
    let (read, construction) = (read_one(fields, field, &quote!(__step)), read::construction(fields));
    FastPath {
        size_bound: Some(size_bound(fields, field)),
        flat: None,
        encode: Some(
            quote_spanned!(at(field.ty)=> <__Checked<_> as __p::Encode>::encode_fast(#reference, __io, __step);),
        ),
        decode: Some(quote!(#read __p::Some(Self #construction))),
    }
}

/// `numbered` is by ascending id.
fn of_enum(item: &Item, numbered: &[&Variant]) -> FastPath {
    let is_bare =
        numbered.len() == item.variants().len() && numbered.iter().all(|variant| variant.fields.all.is_empty());
    if !is_bare || numbered.is_empty() || item.attrs.validate.is_some() {
        return FastPath::default();
    }
    let (paths, indexes): (Vec<_>, Vec<_>) = (numbered.iter().copied().map(enums::path).zip((0..).map(number))).unzip();
    let descriptor = quote!(<Self as __p::Variants>::ENUM);
    FastPath {
        size_bound: Some(quote!(__p::SizeBound::of_variants(#descriptor))),
        flat: None,
        encode: Some(quote!(__io.variant(__step, #descriptor, match *self { #(#paths { .. } => #indexes,)* });)),
        decode: Some(
            quote!(match __io.variant(__step, #descriptor)? { #(#indexes => __p::Some(#paths {}),)* _ => __p::None }),
        ),
    }
}

fn size_bound(fields: &Fields, field: &Field) -> TokenStream {
    let ty = checked(field.ty);
    let plain = quote_spanned!(at(field.ty)=> <#ty as __p::Describe>::SIZE_BOUND);
    if fields.compact { quote!(__p::SizeBound::compact(#plain)) } else { plain }
}

fn read_one(fields: &Fields, field: &Field, step: &TokenStream) -> TokenStream {
    let (local, ty) = (local(field), read::decoded_type(field));
    let call = if fields.compact {
        quote_spanned!(at(field.ty)=> __io.compact::<#ty>(#step))
    } else {
        read::decode_call(field, quote!(decode_fast(__io, #step)))
    };
    quote!(let #local = #call?;)
}

fn may_be_bounded(item: &Item, fields: &Fields) -> bool {
    descriptors::is_only_data(item, fields) && fields.all.iter().all(|field| syntax_allows(field.ty))
}

/// False for types that never have a `FAST_DEPTH`, as [`syntax_allows`] is for a size bound.
fn may_be_flat(ty: &Type) -> bool {
    // Through any other reference a type could reach itself, and its constant would depend on itself.
    if let Type::Reference(reference) = bare(ty) {
        let target = &reference.elem;
        return matches!(bare(target), Type::Slice(_)) || last_segment(target).is_some_and(|last| last.ident == "str");
    }
    let Some(last) = last_segment(ty) else { return syntax_allows(ty) };
    let content = match &last.arguments {
        PathArguments::AngleBracketed(inside) => inside.args.first(),
        _ => None,
    };
    match (last.ident.to_string().as_str(), content) {
        ("Option", Some(GenericArgument::Type(content))) => may_be_flat(content),
        ("Vec", Some(GenericArgument::Type(item))) => is_primitive(item),
        (name, _) => ["String", "Cow"].contains(&name) || syntax_allows(ty),
    }
}

/// False for types that never have a size bound, to avoid generating code that could never run.
fn syntax_allows(ty: &Type) -> bool {
    const NEVER: [&str; 9] = ["String", "Vec", "Box", "Rc", "Arc", "Cow", "HashMap", "BTreeMap", "HashSet"];
    match (bare(ty), last_segment(ty)) {
        (Type::Array(array), _) => syntax_allows(&array.elem),
        (Type::Reference(_) | Type::Tuple(_), _) => false,
        (_, Some(last)) => match &last.arguments {
            PathArguments::AngleBracketed(inside) if last.ident == "Option" => {
                inside.args.iter().all(|argument| matches!(argument, GenericArgument::Type(ty) if syntax_allows(ty)))
            }
            _ => !NEVER.iter().any(|name| last.ident == name),
        },
        _ => true,
    }
}
