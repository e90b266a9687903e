//! Attributes that cannot stand together, or not on this kind of item.

use syn::Ident;

use crate::attr::{DefaultValue, Keys};
use crate::errors::Errors;
use crate::model::{Body, Field, Item, Role};

/// An attribute, the attributes that it excludes, and the reason to show the user.
type Rule = (&'static str, &'static [&'static str], &'static str);

const ON_TYPES: &[Rule] = &[
    (
        "via",
        &["transparent", "positional", "record", "polymorphic", "omit_defaults", "reserved"],
        "the surrogate decides the layout",
    ),
    ("transparent", &["positional", "record", "omit_defaults", "reserved"], "the one field decides the layout"),
    ("polymorphic", &["positional", "omit_defaults"], "each payload decides its own layout"),
    ("polymorphic", &["reserved"], "a case has no id of its own, and a schema lock remembers retired ones"),
    ("positional", &["omit_defaults"], "without ids no field can be left out"),
    ("by_name", &["in_order"], "ids come either from the names or from the order"),
    ("via", &["by_name", "in_order"], "the surrogate decides the ids"),
    ("transparent", &["by_name", "in_order"], "the one field is written with no id"),
    ("polymorphic", &["by_name", "in_order"], "a case is known by its payload's type, and has no id"),
];

const ON_FIELDS: &[Rule] = &[
    ("required", &["default"], "an absent field is either an error or a value"),
    ("omit_none", &["required"], "an absent field must read as `None`"),
    ("dense", &["with", "intern"], "a dense block holds plain numbers"),
];

fn conflict(key: &Ident, cause: &str, reason: &str, errors: &mut Errors) {
    let key_name = if key == "id" { "an id".to_owned() } else { format!("`{key}`") };
    let message = format!("{key_name} conflicts with {cause}: {reason}; remove one of them");
    errors.at(key.span(), message);
}

fn apply(rules: &[Rule], keys: &Keys, errors: &mut Errors) {
    for (cause, excluded, reason) in rules.iter().filter(|rule| keys.get(rule.0).is_some()) {
        forbid(keys, excluded, &format!("`{cause}`"), reason, errors);
    }
}

/// Reports each of the `excluded` keys that is present, as conflicting with `cause`.
pub fn forbid(keys: &Keys, excluded: &[&str], cause: &str, reason: &str, errors: &mut Errors) {
    for key in excluded.iter().filter_map(|name| keys.get(name)) {
        conflict(key, cause, reason, errors);
    }
}

/// Reports each key that is not `allowed`, as conflicting with `cause`.
pub fn allow_only(keys: &Keys, allowed: &[&str], cause: &str, reason: &str, errors: &mut Errors) {
    for key in keys.iter().filter(|key| !allowed.iter().any(|name| key == name)) {
        conflict(key, cause, reason, errors);
    }
}

pub fn type_attributes_agree(item: &Item, errors: &mut Errors) {
    apply(ON_TYPES, &item.keys, errors);
    let (misplaced, home): (&[&str], _) = match item.body {
        Body::Enum(_) => (&["transparent", "record"], "a struct"),
        Body::Struct(_) | Body::Union(_) => (&["polymorphic"], "an enum"),
    };
    for key in misplaced.iter().filter_map(|name| item.keys.get(name)) {
        errors.at(key.span(), format!("`{key}` goes on {home}; remove it"));
    }
    if item.attrs.positional.is_present() {
        let of_struct = matches!(item.body, Body::Struct(_)).then_some(&item.keys);
        if let Some(keys) = of_struct {
            forbid(keys, &["by_name", "in_order"], "`positional`", "its fields have no ids", errors);
        }
        for keys in of_struct.into_iter().chain(item.variants().iter().map(|v| &v.keys)) {
            forbid(keys, &["reserved"], "`positional`", "there are no field ids to retire", errors);
        }
    }
}

pub fn surrogate_decides_the_layout(item: &Item, errors: &mut Errors) {
    let variants = item.variants().iter().map(|variant| &variant.keys);
    for keys in variants.chain(item.fields().map(|field| &field.keys)) {
        allow_only(keys, &[], "`via`", "the surrogate decides the layout", errors);
    }
}

pub fn field_attributes_agree(item: &Item, field: &Field, errors: &mut Errors) {
    let keys = &field.keys;
    match field.role {
        Role::Skipped => {
            // Under `in_order` a skipped field keeps its number, which may have been written.
            let is_counted = item.attrs.in_order.is_present() && field.syntax.ident.is_some();
            let allowed: &[_] =
                if is_counted { &["skip", "default", "sub", "id"] } else { &["skip", "default", "sub"] };
            return allow_only(keys, allowed, "`skip`", "the field is never on the wire", errors);
        }
        Role::Base => {
            let reason = "a base is written as its own sections, not as a field";
            return allow_only(keys, &["base"], "`base`", reason, errors);
        }
        Role::Unknown => {
            let reason = "the field holds other versions' fields and is not one itself";
            allow_only(keys, &["unknown", "sub"], "`unknown`", reason, errors);
        }
        Role::Data => apply(ON_FIELDS, keys, errors),
    }
    if field.attrs.omit_none.is_present() && matches!(field.attrs.default, Some(DefaultValue::Expr(_))) {
        forbid(keys, &["default"], "`omit_none`", "an absent field must read as `None`", errors);
    }
    if item.attrs.positional.is_present() {
        let reason = "its fields have no ids and are all written, in declared order";
        forbid(keys, &["id", "omit_none", "unknown", "was"], "a `positional` type", reason, errors);
    }
}
