//! The contents of `#[schema]`, `#[field]` and `#[polywire]`, as written.

mod hash;
mod integer;
mod split;
mod values;
mod was;

use darling::FromMeta;
use darling::ast::NestedMeta;
use darling::util::Flag;
use syn::{Attribute, Data, DeriveInput, LitStr, Path, Type};

pub use hash::id_of_name;
pub use integer::evaluate;
pub use values::{Bound, DefaultValue, Id, Keyed, Reserved};
pub use was::Was;

use crate::errors::Errors;

#[derive(Default, FromMeta)]
pub struct TypeAttrs {
    pub id: Option<Id>,
    #[darling(multiple)]
    pub alias: Vec<Keyed<LitStr>>,
    #[darling(multiple)]
    pub reserved: Vec<Reserved>,
    pub by_name: Flag,
    pub in_order: Flag,
    pub transparent: Flag,
    pub positional: Flag,
    pub record: Flag,
    pub polymorphic: Flag,
    pub omit_defaults: Flag,
    pub compact: Flag,
    pub via: Option<Keyed<Type>>,
    pub validate: Option<Keyed<syn::Expr>>,
    pub bound: Option<Keyed<Bound>>,
    #[darling(rename = "crate")]
    pub krate: Option<Keyed<Path>>,
}

#[derive(Default, FromMeta)]
pub struct VariantAttrs {
    pub id: Option<Id>,
    pub default: Flag,
    pub other: Flag,
    pub name: Option<Keyed<LitStr>>,
    #[darling(multiple)]
    pub reserved: Vec<Reserved>,
}

#[derive(Default, FromMeta)]
pub struct FieldAttrs {
    pub id: Option<Id>,
    pub base: Flag,
    pub sub: Flag,
    pub required: Flag,
    pub default: Option<DefaultValue>,
    pub skip: Flag,
    pub omit_none: Flag,
    pub with: Option<Keyed<Type>>,
    pub intern: Flag,
    pub dense: Flag,
    pub name: Option<Keyed<LitStr>>,
    pub unknown: Flag,
    #[darling(multiple)]
    pub was: Vec<Was>,
}

/// The attributes that a type, a variant or a field accepts.
pub trait AttrSet: FromMeta + Default {
    const ATTRIBUTE: &'static str;
    const NOUN: &'static str;
}

impl AttrSet for TypeAttrs {
    const ATTRIBUTE: &'static str = "schema";
    const NOUN: &'static str = "a type";
}

impl AttrSet for VariantAttrs {
    const ATTRIBUTE: &'static str = "schema";
    const NOUN: &'static str = "a variant";
}

impl AttrSet for FieldAttrs {
    const ATTRIBUTE: &'static str = "field";
    const NOUN: &'static str = "a field";
}

/// The attributes of one type, variant or field, as far as they could be parsed.
pub struct Parsed<T> {
    pub attrs: T,
    /// Every key that was understood, in the order written, for the conflict checks.
    pub keys: Keys,
    /// An attribute failed to parse. It may have been the id, so a missing id is not reported too.
    pub has_errors: bool,
}

pub struct Keys(Vec<syn::Ident>);

impl Keys {
    pub fn get(&self, name: &str) -> Option<&syn::Ident> {
        self.0.iter().find(|key| *key == name)
    }

    pub fn iter(&self) -> impl Iterator<Item = &syn::Ident> {
        self.0.iter()
    }
}

/// Every attribute on the type, its variants and its fields.
pub fn all_in(input: &DeriveInput) -> Vec<&Attribute> {
    let mut all: Vec<_> = input.attrs.iter().collect();
    match &input.data {
        Data::Struct(data) => all.extend(data.fields.iter().flat_map(|field| &field.attrs)),
        Data::Union(data) => all.extend(data.fields.named.iter().flat_map(|field| &field.attrs)),
        Data::Enum(data) => {
            for variant in &data.variants {
                all.extend(variant.attrs.iter().chain(variant.fields.iter().flat_map(|field| &field.attrs)));
            }
        }
    }
    all
}

/// Which attribute names are ours in one item.
#[derive(Clone, Copy, PartialEq)]
pub enum Namespace {
    /// `#[schema]` and `#[field]`.
    Bare,
    /// `#[polywire]` alone: the bare names belong to another derive.
    Namespaced,
}

impl Namespace {
    pub fn of(input: &DeriveInput) -> Self {
        let namespaced = all_in(input).iter().any(|attr| attr.path().is_ident("polywire"));
        if namespaced { Self::Namespaced } else { Self::Bare }
    }

    /// The attribute to name in a suggested fix.
    pub fn attribute<T: AttrSet>(self) -> &'static str {
        match self {
            Self::Bare => T::ATTRIBUTE,
            Self::Namespaced => "polywire",
        }
    }

    pub fn parse<T: AttrSet>(self, attrs: &[Attribute], errors: &mut Errors) -> Parsed<T> {
        let ours = self.attribute::<T>();
        let mut items = Vec::new();
        let mut has_errors = false;
        for attr in attrs {
            let path = attr.path();
            if path.is_ident(ours) {
                has_errors |= !split::split(attr, &mut items, errors);
            } else if self == Self::Bare && (path.is_ident("schema") || path.is_ident("field")) {
                has_errors = true;
                errors.over(
                    path,
                    format!(
                        "{} takes `#[{ours}(...)]`; if this attribute is another derive's, \
                         write Polywire's as `#[polywire(...)]` throughout the item",
                        T::NOUN
                    ),
                );
            }
        }
        let attrs = T::from_list(&items).unwrap_or_else(|_| {
            // darling returns nothing if any item is bad. Drop the bad ones, so that the checks still run.
            has_errors = true;
            items.retain(|item| is_understood::<T>(item, errors));
            T::from_list(&items).unwrap_or_default()
        });
        let keys = Keys(items.iter().filter_map(split::key).cloned().collect());
        Parsed { attrs, keys, has_errors }
    }
}

fn is_understood<T: AttrSet>(item: &NestedMeta, errors: &mut Errors) -> bool {
    let Err(error) = T::from_list(std::slice::from_ref(item)) else {
        return true;
    };
    for error in error.flatten() {
        let span = error.span();
        let message = error.to_string();
        match (split::key(item), message.strip_prefix("Unknown field: ")) {
            (Some(key), Some(rest)) => errors.at(key.span(), unknown_key::<T>(key, rest)),
            _ => errors.push(error.with_span(&span).into()),
        }
    }
    false
}

/// Rewords darling's "Unknown field", which would mislead in an error about `#[field]`.
fn unknown_key<T: AttrSet>(key: &syn::Ident, darling_says: &str) -> String {
    fn home<T: AttrSet>(key: &syn::Ident) -> Option<&'static str> {
        let bare = NestedMeta::Meta(syn::Meta::Path(key.clone().into()));
        let unknown = T::from_list(&[bare]).is_err_and(|e| e.to_string().starts_with("Unknown"));
        (!unknown).then_some(T::NOUN)
    }
    let home = home::<TypeAttrs>(key).or_else(|| home::<VariantAttrs>(key)).or_else(|| home::<FieldAttrs>(key));
    let fix = match (home, darling_says.split_once("Did you mean")) {
        (Some(home), _) => format!("it goes on {home}"),
        (None, Some((_, suggestion))) => format!("did you mean{suggestion}"),
        (None, None) => "the documentation of `#[derive(Polywire)]` lists them all".to_owned(),
    };
    format!("unknown attribute `{key}` on {}; {fix}", T::NOUN)
}
