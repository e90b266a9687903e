//! Rules for the variants of an enum.

use super::{after_first, conflicts, fields, ids};
use crate::errors::Errors;
use crate::model::{Field, Item, Role, Variant};

pub fn check(item: &Item, variants: &[Variant], errors: &mut Errors) {
    let polymorphic = item.attrs.polymorphic.is_present();
    ids::variants_have_good_ids(item, variants, errors);
    at_most_one("default", variants, errors);
    at_most_one("other", variants, errors);
    for variant in variants {
        if let Some(name) = variant.attrs.name.as_ref().filter(|name| name.0.value().is_empty()) {
            errors.over(&name.0, "a name cannot be empty; give one, or remove `name`");
        }
        if variant.attrs.other.is_present() {
            other_is_unit_or_keeps_the_original(item, variant, errors);
        } else if polymorphic {
            polymorphic_variant_has_one_payload(item, variant, errors);
        } else {
            default_is_unit(variant, errors);
            fields::check(item, &variant.fields, &variant.attrs.reserved, errors);
        }
    }
    if polymorphic {
        payload_types_differ(variants, errors);
    }
}

fn at_most_one(flag: &str, variants: &[Variant], errors: &mut Errors) {
    for key in after_first(variants.iter().filter_map(|variant| variant.keys.get(flag))) {
        errors.at(key.span(), format!("an enum has at most one `{flag}` variant; remove one"));
    }
}

fn default_is_unit(variant: &Variant, errors: &mut Errors) {
    if variant.attrs.default.is_present() && !variant.fields.is_unit() {
        let message = "`default` goes on a unit variant; move it to one, or put \
                       `default = ...` on the fields that hold this enum";
        errors.at(variant.attrs.default.span(), message);
    }
}

fn other_is_unit_or_keeps_the_original(item: &Item, variant: &Variant, errors: &mut Errors) {
    const PRESERVING: &str = "an `other` variant that holds `UnknownFields`";
    if let Some(field) = after_first(variant.fields.on_wire()).next() {
        errors.at(field.span(), "an `other` variant holds nothing, or one `UnknownFields`; remove this field");
    }
    for field in &variant.fields.all {
        let allowed: &[_] = if field.role == Role::Skipped { &["skip", "default"] } else { &["unknown"] };
        let reason = "the variant has no fields of its own on the wire";
        conflicts::allow_only(&field.keys, allowed, "`other`", reason, errors);
    }
    if variant.keeps_unknown() {
        let reason = "it only writes back what it read";
        conflicts::allow_only(&variant.keys, &["other"], PRESERVING, reason, errors);
        if item.attrs.positional.is_present() {
            let message = format!(
                "{PRESERVING} conflicts with a `positional` type: without ids, unknown fields \
                 cannot be kept; make it a unit variant"
            );
            errors.at(variant.attrs.other.span(), message);
        }
    } else if item.attrs.polymorphic.is_present() {
        let reason = "in a `polymorphic` enum, `default` marks the slot's declared type";
        conflicts::forbid(&variant.keys, &["default"], "`other`", reason, errors);
    }
}

fn polymorphic_variant_has_one_payload(item: &Item, variant: &Variant, errors: &mut Errors) {
    if variant.fields.on_wire().count() != 1 {
        let name = variant.name();
        let message = format!(
            "a variant of a `polymorphic` enum holds exactly one value; \
             write `{name}(Payload)`, where the payload's type has an id or an alias"
        );
        errors.at(variant.ident.span(), message);
    }
    let reason = "the variant is encoded as its payload alone";
    conflicts::forbid(&variant.keys, &["reserved", "name"], "`polymorphic`", reason, errors);
    fields::only_codec_attributes(item, &variant.fields, "`polymorphic`", reason, errors);
}

/// A reader tells the variants apart by their payload's type alone.
fn payload_types_differ(variants: &[Variant], errors: &mut Errors) {
    fn codec<'a>(field: &'a Field) -> (&'a syn::Type, Option<&'a syn::Type>) {
        (field.ty, field.attrs.with.as_ref().map(|with| &with.0))
    }
    let payloads: Vec<_> =
        variants.iter().filter_map(|variant| Some((variant, variant.fields.with_role(Role::Data).next()?))).collect();
    for (index, (_, payload)) in payloads.iter().enumerate() {
        if let Some((first, _)) = payloads[..index].iter().find(|(_, earlier)| codec(earlier) == codec(payload)) {
            let message = format!(
                "variant `{}` holds this type too, so a reader could not tell them apart; \
                 give each a type of its own",
                first.name()
            );
            errors.over(payload.ty, message);
        }
    }
}
