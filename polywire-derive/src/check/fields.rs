//! Rules for the fields of one struct or variant.

use std::collections::BTreeSet;

use syn::Type;

use super::{after_first, conflicts, ids};
use crate::attr::Reserved;
use crate::errors::Errors;
use crate::model::{Fields, Item, Role, bare};

pub fn check(item: &Item, fields: &Fields, reserved: &[Reserved], errors: &mut Errors) {
    for field in &fields.all {
        conflicts::field_attributes_agree(item, field, errors);
    }
    ids::fields_have_good_ids(item, fields, reserved, errors);
    former_ids_are_unused(item, fields, errors);
    ids::counted_ids_do_not_depend_on_cfg(item, fields, errors);
    at_most_one_base(fields, errors);
    base_is_another_named_type(fields, errors);
    if item.attrs.record.is_present() {
        record_has_two_sections(fields, errors);
    } else {
        sub_does_not_follow_base(fields, errors);
    }
    at_most_one_unknown_a_section(fields, errors);
    wire_names_are_distinct(fields, errors);
}

pub fn transparent_has_one_field(item: &Item, fields: &Fields, errors: &mut Errors) {
    if fields.is_unit() {
        let message = "a `transparent` struct needs one field that is not skipped; add one, or remove `transparent`";
        errors.at(item.attrs.transparent.span(), message);
    }
    if let Some(field) = after_first(fields.on_wire()).next() {
        let message = "a `transparent` struct is encoded as one field; mark the others `skip`, or remove `transparent`";
        errors.at(field.span(), message);
    }
    only_codec_attributes(item, fields, "`transparent`", "the struct is encoded as the field's value alone", errors);
}

/// For a field that stands for its whole struct or variant, and so is never absent or numbered.
pub fn only_codec_attributes(item: &Item, fields: &Fields, cause: &str, reason: &str, errors: &mut Errors) {
    for field in &fields.all {
        if field.role == Role::Skipped {
            conflicts::forbid(&field.keys, &["sub"], cause, reason, errors);
        } else {
            conflicts::allow_only(&field.keys, &["with", "intern"], cause, reason, errors);
        }
        if matches!(field.role, Role::Data | Role::Skipped) {
            conflicts::field_attributes_agree(item, field, errors);
        }
    }
}

/// `was` reserves the old id, so no field and no other `was` of the section may have it.
fn former_ids_are_unused(item: &Item, fields: &Fields, errors: &mut Errors) {
    for section in (0..fields.sections).filter(|_| !item.attrs.positional.is_present()) {
        let (current, former) = (fields.section(section), fields.former(section));
        for (index, &(field, was)) in former.iter().enumerate() {
            if !ids::is_in_range(was.id, "field", u32::MAX.into(), errors) {
                continue;
            }
            let old = match &was.name {
                Some(name) if was.is_hashed => format!("the name {:?}", name.value()),
                _ => format!("the id {}", was.id.value),
            };
            let holder = current.iter().find(|other| other.id.is_some_and(|id| id.value == was.id.value));
            let reader = former[..index].iter().find(|(_, other)| other.id.value == was.id.value);
            let message = match (holder, reader) {
                (Some(holder), _) => {
                    let is_hashed = item.attrs.by_name.is_present() && holder.attrs.id.is_none();
                    let fix = if is_hashed { "a new `name = \"...\"`" } else { "an unused id" };
                    format!("`was` retires {old}, but `{0}` still has it; give `{0}` {fix}", holder.name())
                }
                (None, Some((reader, _))) if reader.position == field.position => {
                    format!("`was` lists {old} twice; remove one")
                }
                (None, Some((reader, _))) => format!("`{}` already reads {old} with `was`; remove one", reader.name()),
                (None, None) => continue,
            };
            errors.at(was.id.span, message);
        }
    }
}

fn at_most_one_base(fields: &Fields, errors: &mut Errors) {
    for field in after_first(fields.with_role(Role::Base)) {
        let message = "a type has at most one `base`; give this field an id, or make it the base of the other base";
        errors.at(field.attrs.base.span(), message);
    }
}

/// Catches what the syntax shows, such as a tuple. A trait bound catches the rest.
fn base_is_another_named_type(fields: &Fields, errors: &mut Errors) {
    let may_be_base = |ty| matches!(bare(ty), Type::Path(_) | Type::Macro(_));
    for field in fields.with_role(Role::Base).filter(|field| !may_be_base(field.ty)) {
        errors.over(field.ty, "a `base` must be a struct that derives `Polywire`; give this field an id instead");
    }
}

fn record_has_two_sections(fields: &Fields, errors: &mut Errors) {
    for field in after_first(fields.all.iter().filter(|field| field.attrs.sub.is_present())) {
        let message = "a `record` has two sections, parameters and body, so one `sub`; \
                       move inherited members to a `base` record";
        errors.at(field.attrs.sub.span(), message);
    }
}

fn sub_does_not_follow_base(fields: &Fields, errors: &mut Errors) {
    for (base, next) in fields.all.iter().zip(fields.all.iter().skip(1)) {
        if base.role == Role::Base && next.role != Role::Base && next.attrs.sub.is_present() {
            let message = "`base` ends a section by itself; remove `sub`, or mark the type `record` if it is one";
            errors.at(next.attrs.sub.span(), message);
        }
    }
}

fn at_most_one_unknown_a_section(fields: &Fields, errors: &mut Errors) {
    let mut sections = BTreeSet::new();
    for field in fields.with_role(Role::Unknown).filter(|field| !sections.insert(field.section)) {
        errors.at(field.attrs.unknown.span(), "this section already has an `unknown` field; remove one");
    }
}

fn wire_names_are_distinct(fields: &Fields, errors: &mut Errors) {
    let data = || fields.with_role(Role::Data);
    for field in data() {
        let Some(name) = &field.attrs.name else { continue };
        let text = name.0.value();
        // If both fields have a `name`, report only the later one.
        let clash = data().find(|other| {
            other.section == field.section
                && (other.attrs.name.is_none() || other.position < field.position)
                && other.wire_name() == text
        });
        if text.is_empty() {
            errors.over(&name.0, "a name cannot be empty; give one, or remove `name`");
        } else if let Some(clash) = clash {
            let message = format!("field `{}` already goes by the name {text:?}; choose another", clash.name());
            errors.over(&name.0, message);
        }
    }
}
