//! Finds the fields that hold a `Cow<'static, _>`. It could borrow only from `'static` input, so it
//! is decoded as owned.

use syn::visit::{self, Visit};
use syn::{GenericArgument, Lifetime, PathArguments, PathSegment, Type, parse_quote};

use super::{Body, Field, Item, Role, bare, last_segment};

/// What a type's syntax shows of its lifetimes.
#[derive(Default)]
struct Lifetimes {
    static_cows: usize,
    /// It names `'static` in any other way, so it decodes only from `'static` input anyway.
    other_static: bool,
    /// It names a lifetime parameter.
    borrows: bool,
    /// It has a reference that is neither `&str` nor `&[_]`, and may not decode at all.
    views: bool,
    names_self: bool,
}

impl Lifetimes {
    fn of(ty: &Type) -> Self {
        let mut lifetimes = Self::default();
        lifetimes.visit_type(ty);
        lifetimes
    }
}

impl Visit<'_> for Lifetimes {
    fn visit_type(&mut self, ty: &Type) {
        if let Type::Reference(reference) = ty {
            let target = &reference.elem;
            let is_bytes = matches!(bare(target), Type::Slice(slice) if is_called(&slice.elem, "u8"));
            self.views |= reference.mutability.is_some() || !(is_bytes || is_called(target, "str"));
        }
        if !matches!(ty, Type::TraitObject(_)) && !is_called(ty, "PhantomData") {
            visit::visit_type(self, ty);
        }
    }

    fn visit_path_segment(&mut self, segment: &PathSegment) {
        self.names_self |= segment.ident == "Self";
        if is_static_cow(segment) {
            self.static_cows += 1;
            type_arguments(segment).for_each(|target| self.visit_type(target));
        } else {
            visit::visit_path_segment(self, segment);
        }
    }

    fn visit_lifetime(&mut self, lifetime: &Lifetime) {
        *if lifetime.ident == "static" { &mut self.other_static } else { &mut self.borrows } = true;
    }
}

fn is_called(ty: &Type, name: &str) -> bool {
    last_segment(ty).is_some_and(|segment| segment.ident == name)
}

fn is_static_cow(segment: &PathSegment) -> bool {
    let PathArguments::AngleBracketed(arguments) = &segment.arguments else { return false };
    segment.ident == "Cow"
        && matches!(arguments.args.first(), Some(GenericArgument::Lifetime(lifetime)) if lifetime.ident == "static")
}

fn type_arguments(segment: &PathSegment) -> impl Iterator<Item = &Type> {
    let arguments = match &segment.arguments {
        PathArguments::AngleBracketed(arguments) => Some(&arguments.args),
        _ => None,
    };
    arguments.into_iter().flatten().filter_map(|argument| match argument {
        GenericArgument::Type(ty) => Some(ty),
        _ => None,
    })
}

fn relaxes_sized(generics: &syn::Generics) -> bool {
    struct Found(bool);

    impl Visit<'_> for Found {
        fn visit_trait_bound(&mut self, bound: &syn::TraitBound) {
            self.0 |= matches!(bound.modifier, syn::TraitBoundModifier::Maybe(_));
        }
    }

    let mut found = Found(false);
    found.visit_generics(generics);
    found.0
}

/// Marks each such field or surrogate as detached, or gives the field an adapter.
pub(super) fn resolve(item: &mut Item) {
    let is_plain = |field: &Field| matches!(field.role, Role::Data | Role::Base) && field.attrs.with.is_none();
    // Nothing is gained where the input is `'static` anyway, and written bounds may rely on borrowing.
    let may_change_bounds = item.attrs.bound.is_none()
        && !item.fields().any(|field| is_plain(field) && Lifetimes::of(field.ty).other_static);
    let (has_parameters, has_types) = (!item.generics.params.is_empty(), item.generics.type_params().next().is_some());
    let may_be_unsized = relaxes_sized(item.generics);
    // A conversion to a type that borrows may rely on a borrowed surrogate.
    let owns_all = may_change_bounds && !has_parameters;
    let can_detach = |ty| {
        matches!(
            Lifetimes::of(ty),
            Lifetimes { static_cows: 1.., other_static: false, borrows: false, views: false, .. }
        )
    };
    item.detached_via = owns_all && item.attrs.via.as_ref().is_some_and(|via| can_detach(&via.0));
    let fields: Vec<&mut Field> = match &mut item.body {
        Body::Struct(fields) => fields.all.iter_mut().collect(),
        Body::Enum(variants) => variants.iter_mut().flat_map(|variant| &mut variant.fields.all).collect(),
        Body::Union(_) => Vec::new(),
    };
    for field in fields.into_iter().filter(|field| is_plain(field)) {
        if field.role == Role::Base {
            field.detached = owns_all && can_detach(field.ty);
            continue;
        }
        let found = Lifetimes::of(field.ty);
        if found.static_cows == 1 && !field.attrs.dense.is_present() {
            field.adapter = sole_cow(field.ty);
        }
        let is_open = found.views || may_be_unsized || found.names_self && has_parameters;
        if field.adapter.is_some() || found.static_cows == 0 || !may_change_bounds || is_open {
            continue;
        }
        if !found.borrows {
            field.detached = true;
        } else if !has_types {
            field.adapter = mirror(field.ty);
        }
    }
}

/// The adapter for a `Cow<'static, _>` inside nothing but `Option` and `Vec`. It asks no bounds of the target.
fn sole_cow(ty: &Type) -> Option<Type> {
    let segment = last_segment(ty)?;
    if is_static_cow(segment) {
        return Some(parse_quote!(__p::Owning));
    }
    let container = Some(&segment.ident).filter(|&name| name == "Option" || name == "Vec")?;
    let inner = sole_cow(type_arguments(segment).next()?)?;
    Some(parse_quote!(__p::#container<#inner>))
}

/// The adapter for a type that also borrows: it owns the parts with a `Cow<'static, _>` and leaves the rest.
fn mirror(ty: &Type) -> Option<Type> {
    match Lifetimes::of(ty) {
        Lifetimes { static_cows: 0, .. } => return Some(parse_quote!(__p::AsIs)),
        // `omit_none` must see the `Option`.
        Lifetimes { borrows: false, .. } if !is_called(ty, "Option") => return Some(parse_quote!(__p::Owned)),
        _ => {}
    }
    if let Type::Tuple(tuple) = bare(ty) {
        let parts = tuple.elems.iter().map(mirror).collect::<Option<Vec<_>>>().filter(|parts| parts.len() <= 4)?;
        return Some(parse_quote!((#(#parts,)*)));
    }
    let segment = last_segment(ty)?;
    let (container, arity) = match segment.ident.to_string().as_str() {
        "Option" | "Vec" | "Box" => (&segment.ident, 1),
        "BTreeMap" | "HashMap" => (&segment.ident, 2),
        _ => return None,
    };
    let parts = type_arguments(segment).take(arity).map(mirror).collect::<Option<Vec<_>>>()?;
    (parts.len() == arity).then(|| parse_quote!(__p::#container<#(#parts),*>))
}
