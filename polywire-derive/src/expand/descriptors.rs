//! The constants that describe fields to formats and schemas.

use proc_macro2::{Delimiter, Literal, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::Type;

use super::gate::checked;
use super::{at, former, number, optional};
use crate::attr::{DefaultValue, Reserved};
use crate::bounds::may_be_unsized;
use crate::model::{Field, Fields, Item, Role, Variant, bare, last_segment};

/// A `Record` expression.
pub fn record(item: &Item, fields: &Fields, retired: &[Reserved], sections: usize) -> TokenStream {
    let (style, reserved) = (style(item), reserved(retired));
    let base = optional(fields.base().map(base_record));
    let keeps_unknown = fields.with_role(Role::Unknown).next().is_some();
    let sections = (0..sections).map(|index| {
        let section = fields.section(index);
        let descriptor = section.iter().map(|field| {
            let declared = section.iter().filter(|other| other.position < field.position).count();
            field_descriptor(item, field, declared)
        });
        let former = fields.former(index).into_iter().map(|(field, was)| former::descriptor(field, was));
        quote!(__p::Section { former: &[#(#former),*], keeps_unknown: #keeps_unknown, fields: &[#(#descriptor),*] })
    });
    let (in_order, compact) = (item.attrs.in_order.is_present(), fields.compact);
    quote!(__p::Record { in_order: #in_order, compact: #compact, style: #style, base: #base, reserved: #reserved, sections: &[#(#sections),*] })
}

pub fn base_record(base: &Field) -> TokenStream {
    let ty = checked(base.ty);
    quote_spanned!(at(base.ty)=> <#ty as __p::Fields>::RECORD)
}

pub fn style(item: &Item) -> TokenStream {
    if item.attrs.positional.is_present() { quote!(__p::Style::Positional) } else { quote!(__p::Style::Keyed) }
}

pub fn reserved(retired: &[Reserved]) -> TokenStream {
    let ranges = retired.iter().flat_map(Reserved::ranges).map(|(first, last)| quote!((#first, #last)));
    quote!(&[#(#ranges),*])
}

/// The type whose shape a field has.
pub fn described_type(field: &Field) -> TokenStream {
    checked(unchecked_type(field))
}

/// [`described_type`], for the one place where a missing codec is to be reported.
pub fn unchecked_type(field: &Field) -> TokenStream {
    let ty = field.ty;
    // The adapter that a `Cow<'static, _>` gets implicitly does not change its shape.
    match field.adapter.as_ref().filter(|_| field.attrs.with.is_some()) {
        Some(adapter) => quote_spanned!(at(adapter)=> __p::Adapt<'_, #adapter, #ty>),
        None => ty.to_token_stream(),
    }
}

fn field_descriptor(item: &Item, field: &Field, declared: usize) -> TokenStream {
    let (ty, name, attrs) = (described_type(field), field.name(), &field.attrs);
    let (id, declared) = (field.id.map(|id| Literal::i128_unsuffixed(id.value)), number(declared));
    let ordinary =
        quote_spanned!(at(field.ty)=> __p::Field::of(<#ty as __p::Describe>::SHAPE_FN, #id, #declared, #name));
    let mut special = TokenStream::new();
    if attrs.required.is_present() {
        special.extend(quote!(absence: __p::Absence::Required,));
    } else if attrs.omit_none.is_present() {
        special.extend(quote!(omit_none: true,));
    } else if attrs.default.is_some() {
        special.extend(quote!(absence: __p::Absence::Default,));
    }
    if let Some(DefaultValue::Expr(expr)) = &attrs.default {
        let mut spelling = String::new();
        spell(expr.to_token_stream(), &mut spelling);
        special.extend(quote!(default: #spelling,));
    }
    if item.attrs.omit_defaults.is_present() && !attrs.required.is_present() && !attrs.omit_none.is_present() {
        special.extend(quote!(omit_default: true,));
    }
    if attrs.dense.is_present() {
        special.extend(quote!(dense: true,));
    }
    if attrs.name.is_some() {
        let wire_name = field.wire_name();
        special.extend(quote!(wire_name: #wire_name,));
    }
    if special.is_empty() { ordinary } else { quote!(__p::Field { #special ..#ordinary }) }
}

/// Prints tokens with fixed spacing. Schema locks store this text, and `to_string` may space tokens
/// differently from one compiler to the next.
fn spell(tokens: TokenStream, text: &mut String) {
    let is_word = |letter: char| letter.is_alphanumeric() || letter == '_';
    for token in tokens {
        if let TokenTree::Group(group) = &token {
            let [open, close] = match group.delimiter() {
                Delimiter::Parenthesis => ["(", ")"],
                Delimiter::Brace => ["{", "}"],
                Delimiter::Bracket => ["[", "]"],
                Delimiter::None => ["", ""],
            };
            text.push_str(open);
            spell(group.stream(), text);
            text.push_str(close);
        } else {
            let token = token.to_string();
            if text.ends_with(is_word) && token.starts_with(is_word) {
                text.push(' ');
            }
            text.push_str(&token);
        }
    }
}

/// A variant of `Caveat`, if the item needs one.
pub fn caveat(item: &Item) -> Option<TokenStream> {
    if item.attrs.via.is_some() || item.attrs.validate.is_some() {
        // The probe needs `Decode`, whose bounds the `Describe` impl of a generic type lacks.
        let decodes = item.generics.params.is_empty() && !item.is_unsized();
        let probe = optional(decodes.then(|| quote!(__p::has_empty::<Self>)));
        return Some(quote!(Checked(#probe)));
    }
    let is_unnumbered_default = |variant: &Variant| {
        variant.attrs.default.is_present() && variant.attrs.other.is_present() && variant.id.is_none()
    };
    item.variants().iter().any(is_unnumbered_default).then(|| quote!(OtherIsDefault))
}

/// `Describe::POD` and the constants that go with it, which let a struct be copied as a block of memory. `None`
/// if an attribute or the syntax of a field's type already rules that out.
pub fn pod(item: &Item, fields: &Fields) -> Option<TokenStream> {
    if !is_only_data(item, fields) || !fields.all.iter().all(|field| may_be_pod(field.ty)) {
        return None;
    }
    let of_field = |name: &'static str| {
        let name = format_ident!("{name}");
        move |ty: &TokenStream| quote!(<#ty as __p::Describe>::#name)
    };
    let proof = if fields.compact {
        proof_of(fields, |ty| quote!(__p::compact_pod::<#ty>()))
    } else {
        proof_of(fields, of_field("POD"))
    };
    let mut constants = quote!(const POD: __p::Option<__p::Pod<Self>> = #proof;);
    // No other struct is a block in a format that ignores `compact`.
    if item.attrs.transparent.is_present() || item.attrs.positional.is_present() {
        let proof = proof_of(fields, of_field("FIXED_POD"));
        constants.extend(quote!(const FIXED_POD: __p::Option<__p::Pod<Self>> = #proof;));
    }
    if item.attrs.transparent.is_present() {
        let has_integers = of_field("HAS_INTEGERS")(&checked(fields.all[0].ty));
        constants.extend(quote!(const HAS_INTEGERS: __p::Bool = #has_integers;));
    }
    Some(constants)
}

/// An `Option<Pod<Self>>`, given that of each field's type.
fn proof_of(fields: &Fields, of_field: impl Fn(&TokenStream) -> TokenStream) -> TokenStream {
    // Why the generated `unsafe` is sound:
    // - Every field is data in the one section, so this lists them all, as `of_fields` requires.
    // - The closure ties each size to the field's real type. Its spelling is not enough, since an
    //   attribute macro below the derive can change the type after the derive has read it.
    // - Any field values make a valid struct, since `decode` builds it from any, with no `validate`.
    // - `__p` is Polywire's. That is taken on trust from `crate = path`, as the manual says.
    let layout = fields.section(0).into_iter().map(|Field { member, ty, .. }| {
        let proof = of_field(&checked(ty));
        let size = quote!(__p::Pod::size::<Self>(|__this| &raw const __this.#member, #proof));
        quote!((__p::offset_of!(Self, #member), #size))
    });
    // Under the macro's own span, this passes a user's `forbid(unsafe_code)`.
    quote!(unsafe { __p::Pod::of_fields(&[#(#layout),*]) })
}

fn may_be_pod(ty: &Type) -> bool {
    const NEVER: [&str; 11] =
        ["String", "Vec", "Option", "Box", "Rc", "Arc", "Cow", "HashMap", "BTreeMap", "bool", "char"];
    match bare(ty) {
        Type::Array(array) => may_be_pod(&array.elem),
        Type::Reference(_) => false,
        _ => last_segment(ty).is_none_or(|last| !NEVER.contains(&last.ident.to_string().as_str())),
    }
}

/// Whether a struct is one section of sized fields, each always written by its type's own codec.
pub fn is_only_data(item: &Item, fields: &Fields) -> bool {
    let is_data = |field: &Field| {
        let flagged =
            [field.attrs.omit_none, field.attrs.dense, field.attrs.intern].iter().any(|flag| flag.is_present());
        field.role == Role::Data && field.adapter.is_none() && !flagged && !may_be_unsized(item, field.ty)
    };
    let intervenes = item.attrs.validate.is_some() || item.attrs.omit_defaults.is_present() || fields.sections > 1;
    !intervenes && !item.is_unsized() && !fields.all.is_empty() && fields.all.iter().all(is_data)
}
