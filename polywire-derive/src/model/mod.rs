//! One description of the derived item, which the checks and the expansion share.
//!
//! Building it never fails. Mistakes stay in the model, for `check` to report.

mod fields;
mod numbering;
mod ownership;
mod types;

use proc_macro2::{TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::{Data, DeriveInput, Generics, Ident, Token};

pub use fields::{Field, Fields, Role};
pub use types::{bare, is_primitive, last_segment};

use self::numbering::Numbering;
use crate::attr::{self, Id, Keys, Namespace, TypeAttrs, VariantAttrs};
use crate::errors::Errors;

pub struct Item<'a> {
    pub ident: &'a Ident,
    pub generics: &'a Generics,
    pub attrs: TypeAttrs,
    pub keys: Keys,
    /// Some of the type's attributes were not understood.
    pub has_errors: bool,
    pub namespace: Namespace,
    /// `#[repr(packed)]`: fields cannot be borrowed in place.
    pub packed: bool,
    /// The `via` surrogate holds a `Cow<'static, _>`, and is decoded as owned.
    pub detached_via: bool,
    /// The contents of every `#[allow]` and `#[expect]` in the item.
    pub allowed_lints: Vec<&'a TokenStream>,
    pub body: Body<'a>,
}

pub enum Body<'a> {
    Struct(Fields<'a>),
    Enum(Vec<Variant<'a>>),
    Union(&'a Token![union]),
}

pub struct Variant<'a> {
    pub ident: &'a Ident,
    pub attrs: VariantAttrs,
    pub keys: Keys,
    pub has_errors: bool,
    pub syntax: &'a syn::Variant,
    /// Whether the id was written, in the attribute or as a discriminant.
    pub has_explicit_id: bool,
    pub id: Option<Id>,
    pub fields: Fields<'a>,
}

impl<'a> Item<'a> {
    pub fn has_own_fields(&self) -> bool {
        matches!(self.body, Body::Struct(_)) && self.attrs.via.is_none() && !self.attrs.transparent.is_present()
    }

    pub fn new(input: &'a DeriveInput, errors: &mut Errors) -> Self {
        let namespace = Namespace::of(input);
        let parsed = namespace.parse::<TypeAttrs>(&input.attrs, errors);
        let body = match &input.data {
            Data::Struct(data) => {
                Body::Struct(Fields::new(&data.fields, &parsed.attrs, &parsed.attrs.reserved, namespace, errors))
            }
            Data::Enum(data) => {
                let mut numbering = Numbering::new(&parsed.attrs, &parsed.attrs.reserved);
                let is_id = |expr| attr::evaluate(expr).is_some_and(|value| (0..=Variant::MAX_ID).contains(&value));
                let mut uses_discriminants = true;
                let variant = |syntax: &'a syn::Variant| {
                    // Counting `Less = -1` as 0 would collide with `Equal = 0`, so `in_order` only counts from there
                    // on. The ids before it stay, since appending a variant must change none.
                    let is_unusable = syntax.discriminant.as_ref().is_some_and(|(_, expr)| !is_id(expr));
                    uses_discriminants &= !(parsed.attrs.in_order.is_present() && is_unusable);
                    Variant::new(syntax, &parsed.attrs, &mut numbering, uses_discriminants, namespace, errors)
                };
                Body::Enum(data.variants.iter().map(variant).collect())
            }
            Data::Union(data) => Body::Union(&data.union_token),
        };
        let mut item = Self {
            ident: &input.ident,
            generics: &input.generics,
            attrs: parsed.attrs,
            keys: parsed.keys,
            has_errors: parsed.has_errors,
            namespace,
            packed: input.attrs.iter().any(is_repr_packed),
            detached_via: false,
            allowed_lints: attr::all_in(input).into_iter().filter_map(allowed_lints).collect(),
            body,
        };
        ownership::resolve(&mut item);
        item
    }

    /// Whether two unequal values may be written alike. A base or an omitted field is written
    /// without a call of its `encode`, so the item must answer for those too.
    pub fn may_be_lossy(&self) -> bool {
        let is_lossy = |field: &Field| matches!(field.role, Role::Skipped | Role::Base) || field.attrs.with.is_some();
        self.attrs.via.is_some() || self.attrs.omit_defaults.is_present() || self.fields().any(is_lossy)
    }

    pub fn name(&self) -> String {
        self.ident.unraw().to_string()
    }

    pub fn variants(&self) -> &[Variant<'a>] {
        match &self.body {
            Body::Enum(variants) => variants,
            Body::Struct(_) | Body::Union(_) => &[],
        }
    }

    /// Whether the last field is a slice or `str`, so that a value can be written but not read.
    pub fn is_unsized(&self) -> bool {
        let Body::Struct(fields) = &self.body else { return false };
        fields.all.last().is_some_and(|last| match bare(last.ty) {
            syn::Type::Path(path) => path.path.is_ident("str"),
            other => matches!(other, syn::Type::Slice(_) | syn::Type::TraitObject(_)),
        })
    }

    /// The fields of the struct, or of every variant.
    pub fn fields(&self) -> impl Iterator<Item = &Field<'a>> {
        let own = match &self.body {
            Body::Struct(fields) => &fields.all[..],
            Body::Enum(_) | Body::Union(_) => &[],
        };
        own.iter().chain(self.variants().iter().flat_map(|variant| &variant.fields.all))
    }
}

impl<'a> Variant<'a> {
    pub const MAX_ID: i128 = i32::MAX as i128;

    fn new(
        variant: &'a syn::Variant,
        owner: &TypeAttrs,
        numbering: &mut Numbering,
        uses_discriminants: bool,
        namespace: Namespace,
        errors: &mut Errors,
    ) -> Self {
        let parsed = namespace.parse::<VariantAttrs>(&variant.attrs, errors);
        let mut fields = Fields::new(&variant.fields, owner, &parsed.attrs.reserved, namespace, errors);
        let is_other = parsed.attrs.other.is_present();
        if is_other {
            fields.hold_unknown_variant();
        }
        let discriminant = variant.discriminant.as_ref().map(|(_, expr)| expr);
        let takes_id = !owner.polymorphic.is_present() && (!is_other || fields.is_unit());
        let needs_explicit_id = !is_other && !owner.by_name.is_present() && !owner.in_order.is_present();
        let from_discriminant = discriminant
            .filter(|_| takes_id && uses_discriminants)
            .and_then(|expr| {
                let span = syn::spanned::Spanned::span(expr);
                Some(Id { value: attr::evaluate(expr)?, span })
            })
            // `Unknown = -1` is no mistake in a variant that can do without an explicit id.
            .filter(|id| needs_explicit_id || (0..=Self::MAX_ID).contains(&id.value));
        let explicit = parsed.attrs.id.or(from_discriminant);
        let mut new = Self {
            ident: &variant.ident,
            id: explicit,
            has_explicit_id: explicit.is_some(),
            attrs: parsed.attrs,
            keys: parsed.keys,
            has_errors: parsed.has_errors,
            syntax: variant,
            fields,
        };
        if takes_id {
            new.id = numbering.id(explicit, &new.wire_name(), variant.ident.span());
        }
        new
    }

    pub fn name(&self) -> String {
        self.ident.unraw().to_string()
    }

    /// The name that `by_name` hashes.
    pub fn wire_name(&self) -> String {
        self.attrs.name.as_ref().map_or_else(|| self.name(), |name| name.0.value())
    }

    /// Whether this is an `other` variant that preserves the unknown variant.
    pub fn keeps_unknown(&self) -> bool {
        self.attrs.other.is_present() && !self.fields.is_unit()
    }
}

fn allowed_lints(attr: &syn::Attribute) -> Option<&TokenStream> {
    let syn::Meta::List(list) = &attr.meta else { return None };
    (list.path.is_ident("allow") || list.path.is_ident("expect")).then_some(&list.tokens)
}

fn is_repr_packed(attr: &syn::Attribute) -> bool {
    let is_packed = |token| matches!(token, TokenTree::Ident(word) if word == "packed");
    attr.path().is_ident("repr")
        && attr.meta.require_list().is_ok_and(|list| list.tokens.clone().into_iter().any(is_packed))
}
