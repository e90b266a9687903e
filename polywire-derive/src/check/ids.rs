//! Ids are present, in range, not reserved and not shared.

use std::collections::BTreeMap;

use proc_macro2::Span;
use syn::Attribute;

use crate::attr::{FieldAttrs, Id, Reserved, TypeAttrs, VariantAttrs, id_of_name};
use crate::errors::Errors;
use crate::model::{Body, Field, Fields, Item, Role, Variant};

const MAX_ID: i128 = u32::MAX as i128;

pub fn type_id_is_in_range(item: &Item, errors: &mut Errors) {
    if let Some(id) = item.attrs.id {
        is_in_range(id, "type", MAX_ID, errors);
    }
}

/// A name in `was` or `reserved` stands for its hash, which only `by_name` ever wrote. On another type it would match
/// nothing, and old data would be dropped without a word.
pub fn names_need_hashes(item: &Item, errors: &mut Errors) {
    let is_hash = |id: Option<Id>, name: String| id.is_some_and(|id| id.value == id_of_name(&name).into());
    // A type that has moved to explicit ids still has the hashes.
    if item.attrs.by_name.is_present()
        || item.fields().any(|field| is_hash(field.id, field.wire_name()))
        || item.variants().iter().any(|variant| is_hash(variant.id, variant.wire_name()))
    {
        return;
    }
    let reserved = item.attrs.reserved.iter().chain(item.variants().iter().flat_map(|variant| &variant.attrs.reserved));
    let former = item.fields().flat_map(|field| &field.attrs.was).filter(|was| was.is_hashed);
    for name in reserved.flat_map(Reserved::names).chain(former.filter_map(|was| was.name.as_ref())) {
        let hash = id_of_name(&name.value());
        errors.over(
            name,
            format!("only `by_name` makes a name an id; write the old number, which under `by_name` was {hash}"),
        );
    }
}

/// A field or variant that has no id.
struct Unnumbered {
    name: String,
    span: Span,
    /// An attribute that would give it one.
    attribute: String,
}

/// Reports all the missing ids of a type as one error, since one attribute mends them all.
pub fn none_is_missing(item: &Item, errors: &mut Errors) {
    if item.has_errors || item.attrs.transparent.is_present() || item.attrs.polymorphic.is_present() {
        return;
    }
    let mut missing = Vec::new();
    if let Body::Struct(fields) = &item.body {
        missing.extend(unnumbered_fields(item, fields, &item.attrs.reserved));
    }
    let space = IdSpace::of_variants(item);
    for variant in item.variants().iter().filter(|variant| !variant.attrs.other.is_present()) {
        if variant.id.is_none() && !variant.has_errors && variant.syntax.discriminant.is_none() {
            missing.push(Unnumbered {
                name: variant.name(),
                span: variant.ident.span(),
                attribute: space.suggestion(),
            });
        }
        missing.extend(unnumbered_fields(item, &variant.fields, &variant.attrs.reserved));
    }
    let Some(Unnumbered { name, span, attribute }) = missing.first() else { return };
    let subject = match missing.len() - 1 {
        0 => format!("`{name}` has no id"),
        more => format!("`{name}` and {more} more in `{}` have no id", item.name()),
    };
    let by_name = format!("`#[{}(by_name)]`", item.namespace.attribute::<TypeAttrs>());
    let message = if item.fields().all(|field| field.attrs.id.is_none()) {
        format!("{subject}; add {by_name} to the type to take ids from the names, or number each, as in {attribute}")
    } else {
        format!(
            "{subject}; add an unused one, such as {attribute}, or add {by_name} to the type to take missing ids from the names"
        )
    };
    errors.at(*span, message);
}

fn unnumbered_fields(item: &Item, fields: &Fields, reserved: &[Reserved]) -> Vec<Unnumbered> {
    let lacks_id = |field: &&Field| field.id.is_none() && !field.has_errors && field.syntax.ident.is_some();
    let unnumbered = |field: &Field| Unnumbered {
        name: field.name(),
        span: field.span(),
        attribute: IdSpace::of_fields(item, fields, field.section, reserved).suggestion(),
    };
    fields.with_role(Role::Data).filter(lacks_id).map(unnumbered).collect()
}

pub fn fields_have_good_ids(item: &Item, fields: &Fields, reserved: &[Reserved], errors: &mut Errors) {
    for section in 0..fields.sections {
        let mut space = IdSpace::of_fields(item, fields, section, reserved);
        let data = || fields.with_role(Role::Data).filter(|field| field.section == section);
        for field in data() {
            let is_hashed = item.attrs.by_name.is_present() && field.attrs.id.is_none() && field.syntax.ident.is_some();
            // Two fields of one name are reported as that.
            let is_namesake = |other: &Field| other.position < field.position && other.wire_name() == field.wire_name();
            if let Some(id) = field.id.filter(|_| !(is_hashed && data().any(is_namesake))) {
                space.claim(id, field.name(), is_hashed, errors);
            }
        }
        let lacks_id = |field: &&Field| field.id.is_none() && field.syntax.ident.is_none() && !field.has_errors;
        if let Some(field) = data().find(lacks_id).filter(|_| !item.has_errors) {
            let message = format!(
                "some fields of this tuple have an id and others do not; give each one, such as {}, \
                 or remove them all to count from 1",
                space.suggestion()
            );
            errors.at(field.span(), message);
            return;
        }
    }
}

/// A field that `#[cfg]` can remove would renumber the counted fields after it.
pub fn counted_ids_do_not_depend_on_cfg(item: &Item, fields: &Fields, errors: &mut Errors) {
    let is_tuple = fields.all.iter().any(|field| field.syntax.ident.is_none());
    if item.attrs.positional.is_present() {
        return;
    }
    if is_tuple {
        let counted = fields.all.iter().rfind(|field| field.id.is_some() && field.attrs.id.is_none());
        let before = &fields.all[..counted.map_or(0, |last| last.position)];
        for attr in before.iter().filter_map(|field| cfg(&field.syntax.attrs)) {
            errors.over(attr, "turning this field off would renumber the fields after it; give each field an id");
        }
    } else if item.attrs.in_order.is_present() {
        for section in fields.all.chunk_by(|one, next| one.section == next.section) {
            let counted = section.iter().filter(|field| matches!(field.role, Role::Data | Role::Skipped));
            let counted = counted.map(|field| Counted {
                name: field.name(),
                cfg: cfg(&field.syntax.attrs),
                id: field.id,
                has_explicit_id: field.attrs.id.is_some(),
            });
            count_survives_cfg(counted.collect(), "field", item.namespace.attribute::<FieldAttrs>(), errors);
        }
    }
}

/// A field or variant that takes a number under `in_order`.
struct Counted<'a> {
    name: String,
    cfg: Option<&'a Attribute>,
    /// `None` for a `skip` field.
    id: Option<Id>,
    has_explicit_id: bool,
}

fn count_survives_cfg(all: Vec<Counted>, noun: &str, attribute: &str, errors: &mut Errors) {
    for (index, gated) in all.iter().enumerate() {
        let Some(cfg) = gated.cfg else { continue };
        let mut dependents = all[index + 1..].iter().take_while(|later| !later.has_explicit_id);
        if let Some((name, id)) = dependents.find_map(|later| Some((&later.name, later.id?.value))) {
            let message = format!(
                "turning this {noun} off would renumber those after it; add `#[{attribute}({id})]` to `{name}`"
            );
            errors.over(cfg, message);
        }
    }
}

fn cfg(attrs: &[Attribute]) -> Option<&Attribute> {
    attrs.iter().find(|attr| attr.path().is_ident("cfg"))
}

pub fn variants_have_good_ids(item: &Item, variants: &[Variant], errors: &mut Errors) {
    let mut space = IdSpace::of_variants(item);
    for variant in variants {
        if let Some(id) = variant.id {
            space.claim(id, variant.name(), item.attrs.by_name.is_present() && !variant.has_explicit_id, errors);
        }
    }
    let needs_id =
        |variant: &&Variant| variant.id.is_none() && !variant.attrs.other.is_present() && !variant.has_errors;
    let unusable = variants.iter().filter(needs_id).find_map(|variant| variant.syntax.discriminant.as_ref());
    if let Some((_, expr)) = unusable.filter(|_| !item.attrs.polymorphic.is_present() && !item.has_errors) {
        let message = format!(
            "a discriminant serves as an id only if it is an integer literal, or arithmetic on such; \
             write the number, add {}, or add `#[{}(by_name)]` to the type",
            space.suggestion(),
            space.attribute,
        );
        errors.over(expr, message);
    }
    if item.attrs.in_order.is_present() {
        let counted = variants.iter().filter(|variant| variant.id.is_some()).map(|variant| Counted {
            name: variant.name(),
            cfg: cfg(&variant.syntax.attrs),
            id: variant.id,
            has_explicit_id: variant.has_explicit_id,
        });
        count_survives_cfg(counted.collect(), "variant", space.attribute, errors);
    }
}

pub fn is_in_range(id: Id, noun: &str, max: i128, errors: &mut Errors) -> bool {
    let fits = (0..=max).contains(&id.value);
    if !fits {
        errors.at(id.span, format!("{noun} id {} is out of range; use 0 to {max}", id.value));
    }
    fits
}

/// The ids of one section, or of one enum's variants.
struct IdSpace<'a> {
    noun: &'static str,
    attribute: &'static str,
    max: i128,
    reserved: &'a [Reserved],
    owners: BTreeMap<i128, String>,
    /// The next id to suggest. It is above the ids in use, since old data may still use one in a gap.
    unused: i128,
    /// Under `in_order`, one bad id makes those after it bad too, so only the first is reported.
    reports_once: bool,
    has_reported: bool,
}

impl<'a> IdSpace<'a> {
    fn of_fields(item: &Item, fields: &Fields, section: usize, reserved: &'a [Reserved]) -> Self {
        let is_counted = |field: &&Field| !item.attrs.by_name.is_present() || field.attrs.id.is_some();
        let former = fields.former(section).into_iter().filter(|(_, was)| !was.is_hashed).map(|(_, was)| was.id);
        let ids = fields.section(section).into_iter().filter(is_counted).filter_map(|field| field.id).chain(former);
        Self::new(item, "field", item.namespace.attribute::<FieldAttrs>(), MAX_ID, reserved, ids)
    }

    fn of_variants(item: &'a Item) -> Self {
        let is_counted = |variant: &&Variant| !item.attrs.by_name.is_present() || variant.has_explicit_id;
        let ids = item.variants().iter().filter(is_counted).filter_map(|variant| variant.id);
        let attribute = item.namespace.attribute::<VariantAttrs>();
        Self::new(item, "variant", attribute, Variant::MAX_ID, &item.attrs.reserved, ids)
    }

    fn new(
        item: &Item,
        noun: &'static str,
        attribute: &'static str,
        max: i128,
        reserved: &'a [Reserved],
        ids: impl Iterator<Item = Id>,
    ) -> Self {
        let highest = ids.map(|id| id.value).filter(|id| (0..max).contains(id)).max();
        let unused = Reserved::next_free(reserved, highest.map_or(0, |id| id + 1));
        let reports_once = item.attrs.in_order.is_present();
        Self { noun, attribute, max, reserved, owners: BTreeMap::new(), unused, reports_once, has_reported: false }
    }

    /// An attribute with an unused id.
    fn suggestion(&self) -> String {
        format!("`#[{}({})]`", self.attribute, self.unused)
    }

    fn claim(&mut self, id: Id, owner: String, is_hashed: bool, errors: &mut Errors) {
        let (noun, value) = (self.noun, id.value);
        if self.reports_once && self.has_reported {
            return;
        }
        if !is_in_range(id, noun, self.max, errors) {
            self.has_reported = true;
            return;
        }
        let is_reserved = self.reserved.iter().any(|reserved| reserved.contains(value));
        let problem = match (self.owners.get(&value), is_hashed) {
            (_, false) if is_reserved => format!("{noun} id {value} is reserved"),
            (_, true) if is_reserved => format!("the name of `{owner}` hashes to the id {value}, which is reserved"),
            (Some(first), false) => format!("duplicate {noun} id {value}, which `{first}` already has"),
            (Some(first), true) => format!("`{first}` and `{owner}` collide: under `by_name` both get the id {value}"),
            (None, _) => {
                self.owners.insert(value, owner);
                return;
            }
        };
        let fix = if is_hashed {
            let which = if is_reserved { "it" } else { "the newer one" };
            format!("give {which} another `name = \"...\"`, or an explicit id such as {}", self.suggestion())
        } else {
            format!("give `{owner}` an unused id, such as {}", self.unused)
        };
        errors.at(id.span, format!("{problem}; {fix}"));
        (self.unused, self.has_reported) = (Reserved::next_free(self.reserved, self.unused + 1), true);
    }
}
