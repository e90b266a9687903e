//! How the fields use the type's parameters, as far as the syntax of their types shows.

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::visit::{self, Visit};
use syn::visit_mut::VisitMut;
use syn::{
    GenericArgument, Ident, Lifetime, PathArguments, PathSegment, TraitBoundModifier, Type, TypeParamBound, TypePath,
    WherePredicate,
};

use crate::model::{Item, Role, bare, last_segment};

/// What decoding asks of a type parameter.
#[derive(Clone, Copy, PartialEq)]
pub enum Need {
    Value,
    /// It may be unsized, and a pointer owns it.
    Pointee,
    /// It is behind a reference, so it is never decoded.
    Borrowed,
    /// It is in a `detached` field, which is decoded as if from `'static` input.
    Detached,
}

pub struct Usage<'a> {
    item: &'a Item<'a>,
    /// Type parameters and associated types that need a codec.
    pub encoded: Vec<(Type, Need)>,
    /// Predicates that the containers around them ask for, such as `K: Ord`.
    pub extra_bounds: Vec<TokenStream>,
    /// What the input must outlive.
    pub lifetimes: Vec<Lifetime>,
    /// References and `Cow`s that may not implement `Decode`, such as `&[u32]`.
    pub borrows: Vec<Type>,
    /// What a parameter needs at the point being visited; `None` inside a field with an adapter.
    need: Option<Need>,
}

impl<'a> Usage<'a> {
    pub fn of(item: &'a Item<'a>) -> Self {
        let (encoded, extra_bounds, lifetimes, borrows) = Default::default();
        let mut usage = Self { item, encoded, extra_bounds, lifetimes, borrows, need: Some(Need::Value) };
        if let Some(via) = &item.attrs.via {
            usage.need = Some(if item.detached_via { Need::Detached } else { Need::Value });
            usage.visit_type(&via.0);
            return usage;
        }
        for field in item.fields().filter(|field| matches!(field.role, Role::Data | Role::Base)) {
            usage.need = field.adapter.is_none().then_some(if field.detached { Need::Detached } else { Need::Value });
            usage.visit_type(field.ty);
            if field.adapter.is_some() {
                usage.require_static(field.ty);
            }
            usage.need = Some(Need::Value);
            field.attrs.was.iter().filter_map(|was| was.from.as_ref()).for_each(|from| usage.visit_type(from));
        }
        usage
    }

    /// Whether two borrows differ only in their lifetimes. rustc rejects `Decode` bounds on both as
    /// ambiguous, so such a type gets no `Decode` impl.
    pub fn has_ambiguous_borrows(&self) -> bool {
        struct Erase;
        impl VisitMut for Erase {
            fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
                lifetime.ident = Ident::new("_", lifetime.ident.span());
            }
        }
        let mut distinct = Vec::new();
        for mut borrow in self.borrows.iter().cloned() {
            Erase.visit_type_mut(&mut borrow);
            push_new(&mut distinct, borrow);
        }
        distinct.len() < self.borrows.len()
    }

    fn needs_codec(&mut self, ty: &Type) {
        if let Some(need) = self.need {
            push_new(&mut self.encoded, (ty.clone(), need));
        }
    }

    fn require(&mut self, ty: &Type, bound: TokenStream) {
        if is_generic(self.item, ty) {
            self.extra_bounds.push(quote!(#ty: #bound));
        }
    }

    fn require_static(&mut self, ty: &Type) {
        for parameter in self.item.generics.type_params().map(|parameter| &parameter.ident) {
            if mentions(ty.to_token_stream(), &|word| word == parameter || word == "Self") {
                self.extra_bounds.push(quote!(#parameter: 'static));
            }
        }
    }

    fn borrow(&mut self, pointer: &Type, target: &Type) {
        if self.need != Some(Need::Borrowed) {
            push_new(&mut self.borrows, pointer.clone());
        }
        let outer = self.need.replace(Need::Borrowed);
        self.visit_type(target);
        self.need = outer;
    }

    /// Visits the arguments of `Vec<T>`, `Rc<T>` and the like.
    fn container(&mut self, segment: &PathSegment) {
        let PathArguments::AngleBracketed(arguments) = &segment.arguments else { return };
        let name = segment.ident.to_string();
        if name == "PhantomData" {
            return;
        }
        let mut index = 0;
        for argument in &arguments.args {
            match argument {
                GenericArgument::Type(ty) => {
                    self.argument(&name, index, ty);
                    index += 1;
                }
                // An adapter decides for itself whether `'static` data is borrowed.
                GenericArgument::Lifetime(lifetime)
                    if matches!(self.need, None | Some(Need::Detached)) && lifetime.ident == "static" => {}
                GenericArgument::Lifetime(lifetime) => self.visit_lifetime(lifetime),
                _ => {}
            }
        }
    }

    fn argument(&mut self, container: &str, index: usize, ty: &Type) {
        match (container, index) {
            ("HashMap" | "IndexMap", 2) | ("HashSet" | "IndexSet", 1) => {
                return self.require(ty, quote!(__p::BuildHasher + __p::Default));
            }
            ("HashMap" | "IndexMap" | "HashSet" | "IndexSet", 0) => self.require(ty, quote!(__p::Hash + __p::Eq)),
            ("BTreeMap" | "BTreeSet" | "BinaryHeap", 0) => self.require(ty, quote!(__p::Ord)),
            ("Cell", 0) => self.require(ty, quote!(__p::Copy)),
            ("Rc" | "Arc" | "Weak", 0) => self.require_static(ty),
            _ => {}
        }
        let is_pointer = matches!(container, "Box" | "Rc" | "Arc" | "Weak");
        if is_pointer && self.need == Some(Need::Value) && may_be_unsized(self.item, ty) {
            push_new(&mut self.encoded, (ty.clone(), Need::Pointee));
        } else {
            self.visit_type(ty);
        }
    }
}

impl<'ast> Visit<'ast> for Usage<'_> {
    fn visit_type(&mut self, ty: &'ast Type) {
        let is_encoded_directly = self.need.is_some() && self.item.attrs.via.is_none();
        if let Some(target) = borrowed_target(self.item, ty).filter(|_| is_encoded_directly) {
            return self.borrow(ty, target);
        }
        match ty {
            Type::Path(path) if is_parameter(self.item, ty) || path.qself.is_some() => {
                if is_generic(self.item, ty) {
                    self.needs_codec(ty);
                }
            }
            Type::Path(TypePath { path, .. }) => path.segments.iter().for_each(|segment| self.container(segment)),
            Type::Macro(call) => {
                let generics = self.item.generics;
                let used = |name: &Ident| mentions(call.mac.tokens.clone(), &|word| word == name);
                for name in generics.type_params().map(|parameter| &parameter.ident).filter(|name| used(name)) {
                    self.needs_codec(&syn::parse_quote!(#name));
                }
                for parameter in generics.lifetimes().filter(|parameter| used(&parameter.lifetime.ident)) {
                    self.visit_lifetime(&parameter.lifetime);
                }
            }
            Type::Array(array) => self.visit_type(&array.elem),
            Type::TraitObject(_) | Type::BareFn(_) => {}
            _ => visit::visit_type(self, ty),
        }
    }

    fn visit_lifetime(&mut self, lifetime: &'ast Lifetime) {
        if lifetime.ident != "_" && self.need != Some(Need::Borrowed) {
            push_new(&mut self.lifetimes, lifetime.clone());
        }
    }
}

fn push_new<T: PartialEq>(list: &mut Vec<T>, entry: T) {
    if !list.contains(&entry) {
        list.push(entry);
    }
}

/// What a reference or `Cow` points to, unless it is known to decode, as `&str` and `&[u8]` do.
fn borrowed_target<'t>(item: &Item, ty: &'t Type) -> Option<&'t Type> {
    if let Type::Reference(reference) = ty {
        let lies_in_input = match bare(&reference.elem) {
            Type::Slice(slice) => is_named(&slice.elem, "u8"),
            other => is_named(other, "str"),
        };
        return (reference.mutability.is_some() || !lies_in_input).then_some(&reference.elem);
    }
    let cow = last_segment(ty).filter(|segment| segment.ident == "Cow")?;
    let PathArguments::AngleBracketed(arguments) = &cow.arguments else { return None };
    let GenericArgument::Type(target) = arguments.args.last()? else { return None };
    may_be_unsized(item, target).then_some(target)
}

pub fn is_named<N: ?Sized>(ty: &Type, name: &N) -> bool
where
    Ident: PartialEq<N>,
{
    matches!(bare(ty), Type::Path(path) if path.qself.is_none() && path.path.is_ident(name))
}

/// Whether it is `T` or `T::Id` for a type parameter `T`.
pub fn is_parameter(item: &Item, ty: &Type) -> bool {
    let Type::Path(TypePath { qself: None, path, .. }) = bare(ty) else { return false };
    let first = path.segments.first().filter(|_| path.leading_colon.is_none());
    first.is_some_and(|first| item.generics.type_params().any(|parameter| parameter.ident == first.ident))
}

/// Whether it is a type parameter that is declared `?Sized`.
pub fn may_be_unsized(item: &Item, ty: &Type) -> bool {
    is_declared(item, ty, |bound| bound.modifier != TraitBoundModifier::None)
}

/// Whether the item's own generics ask `Default` of it.
pub fn is_declared_default(item: &Item, ty: &Type) -> bool {
    is_declared(item, ty, |bound| bound.path.segments.last().is_some_and(|last| last.ident == "Default"))
}

fn is_declared(item: &Item, ty: &Type, test: fn(&syn::TraitBound) -> bool) -> bool {
    let fits = |bound: &TypeParamBound| matches!(bound, TypeParamBound::Trait(bound) if test(bound));
    let mut predicates = item.generics.where_clause.iter().flat_map(|clause| &clause.predicates);
    item.generics.type_params().any(|parameter| is_named(ty, &parameter.ident) && parameter.bounds.iter().any(fits))
        || predicates.any(|predicate| {
            matches!(predicate, WherePredicate::Type(predicate) if predicate.bounded_ty == *ty && predicate.bounds.iter().any(fits))
        })
}

/// Whether it depends on a type or const parameter.
pub fn is_generic(item: &Item, ty: &Type) -> bool {
    let types = || item.generics.type_params().map(|parameter| &parameter.ident);
    let names = || types().chain(item.generics.const_params().map(|parameter| &parameter.ident));
    names().next().is_some()
        && mentions(ty.to_token_stream(), &|word| word == "Self" || names().any(|name| name == word))
}

pub fn is_recursive(item: &Item, ty: &Type) -> bool {
    mentions(ty.to_token_stream(), &|word| word == "Self" || word == item.ident)
}

/// Whether it has a lifetime, named or elided.
pub fn has_lifetimes(ty: &Type) -> bool {
    any_token(
        ty.to_token_stream(),
        &|token| matches!(token, TokenTree::Punct(mark) if matches!(mark.as_char(), '\'' | '&')),
    )
}

fn mentions(tokens: TokenStream, is_wanted: &dyn Fn(&Ident) -> bool) -> bool {
    any_token(tokens, &|token| matches!(token, TokenTree::Ident(word) if is_wanted(word)))
}

fn any_token(tokens: TokenStream, is_wanted: &dyn Fn(&TokenTree) -> bool) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Group(group) => any_token(group.stream(), is_wanted),
        token => is_wanted(&token),
    })
}
