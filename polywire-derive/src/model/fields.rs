//! The fields of a struct or variant, with their ids and sections worked out.

use proc_macro2::Span;
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Index, Member, Type};

use super::numbering::Numbering;
use crate::attr::{FieldAttrs, Id, Keys, Namespace, Reserved, TypeAttrs, Was};
use crate::errors::Errors;

pub struct Fields<'a> {
    /// In declared order.
    pub all: Vec<Field<'a>>,
    /// How many sections there are, not counting a base's.
    pub sections: usize,
    /// Whether their type has `compact`.
    pub compact: bool,
}

pub struct Field<'a> {
    pub syntax: &'a syn::Field,
    pub member: Member,
    /// Position among all declared fields.
    pub position: usize,
    pub ty: &'a Type,
    /// From `with`, ready to be named in generated code.
    pub adapter: Option<Type>,
    /// It holds a `Cow<'static, _>`, and is decoded without borrowing from the input.
    pub detached: bool,
    pub attrs: FieldAttrs,
    pub keys: Keys,
    pub has_errors: bool,
    pub role: Role,
    pub section: usize,
    /// Written or implied; only a `Role::Data` field has one.
    pub id: Option<Id>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Data,
    Base,
    Unknown,
    Skipped,
}

impl<'a> Fields<'a> {
    pub(super) fn new(
        syntax: &'a syn::Fields,
        owner: &TypeAttrs,
        reserved: &[Reserved],
        namespace: Namespace,
        errors: &mut Errors,
    ) -> Self {
        let mut section = 0;
        let mut all = Vec::with_capacity(syntax.len());
        for (position, syntax) in syntax.iter().enumerate() {
            let mut field = Field::new(syntax, position, namespace, errors);
            section += usize::from(field.attrs.sub.is_present());
            field.section = section;
            all.push(field);
        }
        let least = if owner.record.is_present() { 2 } else { 1 };
        let mut fields = Self { all, sections: least.max(section + 1), compact: owner.compact.is_present() };
        let is_tuple = matches!(syntax, syn::Fields::Unnamed(_));
        if owner.positional.is_present() {
            fields.number_each_section_from(is_tuple.into());
        } else if is_tuple && fields.with_role(Role::Data).all(|field| field.id.is_none()) {
            fields.number_by_position();
        } else if !is_tuple {
            fields.number_named(owner, reserved);
        }
        fields
    }

    fn data_mut(&mut self) -> impl Iterator<Item = &mut Field<'a>> {
        self.all.iter_mut().filter(|field| field.role == Role::Data)
    }

    fn number_each_section_from(&mut self, first: i128) {
        let mut next = vec![first; self.sections];
        for field in self.data_mut() {
            field.id = Some(Id { value: next[field.section], span: field.span() });
            next[field.section] += 1;
        }
    }

    /// Every field counts, so that retiring one with `skip` renumbers no other.
    fn number_by_position(&mut self) {
        for field in self.data_mut() {
            field.id = Some(Id { value: field.position as i128 + 1, span: field.span() });
        }
    }

    /// A `skip` field takes part in the count, so that skipping one renumbers no other.
    fn number_named(&mut self, owner: &TypeAttrs, reserved: &[Reserved]) {
        for section in self.all.chunk_by_mut(|one, next| one.section == next.section) {
            let former = section.iter().flat_map(|field| &field.attrs.was).map(|was| was.id);
            let reserved = [reserved, &[Reserved::of(former)]].concat();
            let mut numbering = Numbering::new(owner, &reserved);
            for field in section.iter_mut().filter(|field| matches!(field.role, Role::Data | Role::Skipped)) {
                let id = numbering.id(field.attrs.id, &field.wire_name(), field.span());
                field.id = id.filter(|_| field.role == Role::Data);
            }
        }
    }

    /// Treats the field of an `other` variant as its `UnknownFields`, even without `unknown`.
    pub(super) fn hold_unknown_variant(&mut self) {
        for field in self.data_mut() {
            field.role = Role::Unknown;
            field.id = None;
        }
    }

    pub fn with_role(&self, role: Role) -> impl Iterator<Item = &Field<'a>> {
        self.all.iter().filter(move |field| field.role == role)
    }

    pub fn on_wire(&self) -> impl Iterator<Item = &Field<'a>> {
        self.all.iter().filter(|field| field.role != Role::Skipped)
    }

    pub fn is_unit(&self) -> bool {
        self.on_wire().next().is_none()
    }

    pub fn base(&self) -> Option<&Field<'a>> {
        self.with_role(Role::Base).next()
    }

    /// The data fields of one section, by ascending id.
    pub fn section(&self, section: usize) -> Vec<&Field<'a>> {
        let mut fields: Vec<_> = self.with_role(Role::Data).filter(|field| field.section == section).collect();
        fields.sort_by_key(|field| field.id.map(|id| id.value));
        fields
    }

    /// The `was` attributes of one section, in the order of `Section::former`.
    pub fn former(&self, section: usize) -> Vec<(&Field<'a>, &Was)> {
        self.section(section)
            .into_iter()
            .flat_map(|field| field.attrs.was.iter().map(move |was| (field, was)))
            .collect()
    }
}

impl<'a> Field<'a> {
    fn new(syntax: &'a syn::Field, position: usize, namespace: Namespace, errors: &mut Errors) -> Self {
        let parsed = namespace.parse::<FieldAttrs>(&syntax.attrs, errors);
        let attrs = parsed.attrs;
        let role = if attrs.skip.is_present() {
            Role::Skipped
        } else if attrs.base.is_present() {
            Role::Base
        } else if attrs.unknown.is_present() {
            Role::Unknown
        } else {
            Role::Data
        };
        Self {
            syntax,
            member: match &syntax.ident {
                Some(ident) => Member::Named(ident.clone()),
                None => Member::Unnamed(Index::from(position)),
            },
            position,
            ty: &syntax.ty,
            adapter: super::types::adapter(&attrs).filter(|_| role == Role::Data),
            detached: false,
            id: attrs.id.filter(|_| role == Role::Data),
            attrs,
            keys: parsed.keys,
            has_errors: parsed.has_errors,
            role,
            section: 0,
        }
    }

    /// The field's name in Rust, as errors and schemas show it.
    pub fn name(&self) -> String {
        match &self.member {
            Member::Named(ident) => ident.unraw().to_string(),
            Member::Unnamed(index) => index.index.to_string(),
        }
    }

    /// The name that `by_name` hashes, and that AcBinary matches by.
    pub fn wire_name(&self) -> String {
        self.attrs.name.as_ref().map_or_else(|| self.name(), |name| name.0.value())
    }

    /// Where an error about the whole field points.
    pub fn span(&self) -> Span {
        self.syntax.ident.as_ref().map_or_else(|| self.ty.span(), syn::Ident::span)
    }
}
