//! Ids are present, in range, not retired and not shared.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use crate::attr::{FieldAttrs, Id, Reserved, VariantAttrs};
use crate::errors::Errors;
use crate::model::{Fields, Item, Role, Variant};

const MAX_ID: i128 = u32::MAX as i128;

pub fn type_id_is_in_range(item: &Item, errors: &mut Errors) {
    if let Some(id) = item.attrs.id {
        is_in_range(id, "type", MAX_ID, errors);
    }
}

pub fn fields_have_good_ids(item: &Item, fields: &Fields, reserved: &[Reserved], errors: &mut Errors) {
    let attribute = item.namespace.attribute::<FieldAttrs>();
    for section in 0..fields.sections {
        let data = || fields.with_role(Role::Data).filter(|field| field.section == section);
        let mut space = IdSpace::new("field", MAX_ID, reserved, data().filter_map(|field| field.id));
        for field in data() {
            match field.id {
                Some(id) => space.claim(id, field.name(), errors),
                None if field.has_errors || item.has_errors => {}
                None => {
                    let (name, free) = (field.name(), space.suggest());
                    let fix = match field.syntax.ident {
                        Some(_) => format!("or `#[{attribute}(skip)]` to keep it off the wire"),
                        None => "or remove the other fields' ids to count them from 1".to_owned(),
                    };
                    let message = format!("field `{name}` has no id; add `#[{attribute}({free})]`, {fix}");
                    errors.at(field.span(), message);
                }
            }
        }
    }
}

/// A field that `#[cfg]` can remove would renumber those after it.
pub fn counted_ids_do_not_depend_on_cfg(item: &Item, fields: &Fields, errors: &mut Errors) {
    if item.attrs.positional.is_present() {
        return;
    }
    let counted = fields.all.iter().rfind(|field| field.id.is_some() && field.attrs.id.is_none());
    let before = &fields.all[..counted.map_or(0, |last| last.position)];
    for attr in before.iter().flat_map(|field| &field.syntax.attrs) {
        if attr.path().is_ident("cfg") {
            errors.over(attr, "turning this field off would renumber the fields after it; give each field an id");
        }
    }
}

pub fn variants_have_good_ids(item: &Item, variants: &[Variant], errors: &mut Errors) {
    let attribute = item.namespace.attribute::<VariantAttrs>();
    let ids = variants.iter().filter_map(|variant| variant.id);
    let mut space = IdSpace::new("variant", Variant::MAX_ID, &item.attrs.reserved, ids);
    for variant in variants {
        if let Some(id) = variant.id {
            space.claim(id, variant.name(), errors);
            continue;
        }
        let needs_none = variant.attrs.other.is_present() || item.attrs.polymorphic.is_present();
        if needs_none || variant.has_errors || item.has_errors {
            continue;
        }
        match variant.discriminant {
            Some(expr) => errors.over(
                expr,
                format!(
                    "a discriminant serves as an id only if it is an integer literal, or \
                     arithmetic on such; write the number, or add `#[{attribute}(id)]`"
                ),
            ),
            None => {
                let (name, free) = (variant.name(), space.suggest());
                let message =
                    format!("variant `{name}` has no id; add `#[{attribute}({free})]` or an explicit discriminant");
                errors.at(variant.ident.span(), message);
            }
        }
    }
}

fn is_in_range(id: Id, noun: &str, max: i128, errors: &mut Errors) -> bool {
    let fits = (0..=max).contains(&id.value);
    if !fits {
        errors.at(id.span, format!("{noun} id {} is out of range; use 0 to {max}", id.value));
    }
    fits
}

/// The ids of one section, or of one enum's variants.
struct IdSpace<'a> {
    noun: &'static str,
    max: i128,
    reserved: &'a [Reserved],
    owners: BTreeMap<i128, (Id, String)>,
    /// The next id to suggest. It is above all ids in use, since old data may still use one in a gap.
    unused: i128,
}

impl<'a> IdSpace<'a> {
    fn new(noun: &'static str, max: i128, reserved: &'a [Reserved], ids: impl Iterator<Item = Id>) -> Self {
        let highest = ids.map(|id| id.value).filter(|id| (0..max).contains(id)).max();
        Self { noun, max, reserved, owners: BTreeMap::new(), unused: highest.map_or(0, |id| id + 1) }
    }

    fn suggest(&mut self) -> i128 {
        let ranges = || self.reserved.iter().flat_map(Reserved::ranges);
        let mut free = self.unused;
        while let Some((_, last)) = ranges().find(|&(first, last)| (first.into()..=last.into()).contains(&free)) {
            free = i128::from(last) + 1;
        }
        self.unused = free + 1;
        free
    }

    fn claim(&mut self, id: Id, owner: String, errors: &mut Errors) {
        let (noun, value) = (self.noun, id.value);
        if !is_in_range(id, noun, self.max, errors) {
            return;
        }
        if self.reserved.iter().any(|reserved| reserved.contains(value)) {
            let free = self.suggest();
            let message = format!("{noun} id {value} is reserved; give `{owner}` an unused id, such as {free}");
            return errors.at(id.span, message);
        }
        let (first, first_owner) = match self.owners.entry(value) {
            Entry::Occupied(entry) => entry.get().clone(),
            Entry::Vacant(entry) => {
                entry.insert((id, owner));
                return;
            }
        };
        let free = self.suggest();
        let message = format!("duplicate {noun} id {value}; give `{owner}` an unused id, such as {free}");
        errors.at(id.span, message);
        errors.at(first.span, format!("{noun} id {value} is first used here, by `{first_owner}`"));
    }
}
