//! The rules that span several attributes. Each check is a function named for its rule.

mod conflicts;
mod fields;
mod ids;
mod variants;

use crate::errors::Errors;
use crate::model::{Body, Item};

pub fn check(item: &Item, errors: &mut Errors) {
    conflicts::type_attributes_agree(item, errors);
    ids::type_id_is_in_range(item, errors);
    aliases_are_distinct(item, errors);
    if item.attrs.via.is_some() {
        return conflicts::surrogate_decides_the_layout(item, errors);
    }
    ids::none_is_missing(item, errors);
    ids::names_need_hashes(item, errors);
    match &item.body {
        Body::Struct(all) if item.attrs.transparent.is_present() => {
            fields::transparent_has_one_field(item, all, errors);
        }
        Body::Struct(all) => fields::check(item, all, &item.attrs.reserved, errors),
        Body::Enum(all) => variants::check(item, all, errors),
        Body::Union(token) => errors.over(
            token,
            "a union does not know which of its fields is set; use an enum, \
             or encode it as another type with `#[schema(via = Surrogate)]`",
        ),
    }
}

fn aliases_are_distinct(item: &Item, errors: &mut Errors) {
    let aliases = &item.attrs.alias;
    for (index, alias) in aliases.iter().enumerate() {
        let name = alias.0.value();
        if name.is_empty() {
            errors.over(&alias.0, "an alias cannot be empty; give the type a name");
        } else if aliases[..index].iter().any(|earlier| earlier.0.value() == name) {
            errors.over(&alias.0, format!("alias {name:?} is given twice; remove one"));
        }
    }
}

/// The extra occurrences of something that may appear only once.
fn after_first<T>(all: impl Iterator<Item = T>) -> impl Iterator<Item = T> {
    all.skip(1)
}
