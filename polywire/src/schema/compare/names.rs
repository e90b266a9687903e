//! The names of fields, by which AcBinary matches them across all sections.

use alloc::{
    borrow::Cow,
    collections::{BTreeMap, BTreeSet},
    format,
};

use polywire_core::__private::{
    Style,
    schema::{Field, Former},
};

use super::{super::lock::IdSpace, Comparison, fields::Records};

const ACBINARY: &[&str] = &["AcBinary"];

/// The fields of a tuple struct are named by their position, which says nothing of what they mean.
pub(super) fn has_name(name: &str) -> bool {
    !name.starts_with(|letter: char| letter.is_ascii_digit())
}

/// The name that AcBinary uses. For a tuple field it makes one from the id and the section.
fn matched_by(name: &str, is_given: bool, section: usize, id: u32) -> Cow<'_, str> {
    match section {
        _ if is_given || has_name(name) => name.into(),
        0 => format!("Item{id}").into(),
        _ => format!("Item{id}_{section}").into(),
    }
}

fn name_of(field: &Field, section: usize) -> Cow<'_, str> {
    matched_by(&field.wire_name, field.wire_name != field.name, section, field.id)
}

impl<'a> Comparison<'a> {
    pub(super) fn names(&mut self, Records { location, owners, variant, sections, .. }: Records<'a>) {
        if owners.new.style != Style::Keyed {
            return;
        }
        // The section and id of the field that has or had each name.
        let mut holders = BTreeMap::new();
        for section in 0..sections.new.len() {
            for ((id, _), name) in self.retired_ids(owners.old, IdSpace::Fields { variant, section }) {
                if !self.spend(1 + name.len() / 32) {
                    return;
                }
                holders.insert(matched_by(name, false, section, id), (section, id));
            }
            let fields = sections.old.get(section).into_iter().flat_map(|section| &section.fields);
            holders.extend(fields.map(|field| (name_of(field, section), (section, field.id))));
        }
        for (index, section) in sections.new.iter().enumerate() {
            let former = owners.new.node().former(variant, index);
            let moved: BTreeSet<_> = former.iter().map(|former| ((index, former.field.id), former.of)).collect();
            for Former { field, .. } in former {
                let old = sections.old.get(index).and_then(|old| Field::find(&old.fields, field.id));
                if let Some(old) = old.map(|old| name_of(old, index)).filter(|old| *old != name_of(field, index)) {
                    let change = format!(
                        "`was({})` does not have the old name {old:?}, and fields are matched by name",
                        field.id
                    );
                    let fix = format!("write `was({}, name = {old:?}, ...)`", field.id);
                    self.risks_in(ACBINARY, location.field(&field.name), change, fix);
                }
            }
            for field in &section.fields {
                let (location, new) = (location.field(&field.name), name_of(field, index));
                if let Some(old) = sections.old.get(index).and_then(|old| Field::find(&old.fields, field.id)) {
                    let old = name_of(old, index);
                    if old != new {
                        let change =
                            format!("the name changed from {old:?} to {new:?}, and fields are matched by name");
                        self.risks_in(ACBINARY, location, change, format_args!("add `name = {old:?}` to the field"));
                    }
                } else if let Some((_, id)) = holders
                    .get(&new)
                    .filter(|&&holder| holder != (index, field.id) && !moved.contains(&(holder, field.id)))
                {
                    let change = format!("field {id} has or had the name {new:?}, and fields are matched by name");
                    self.risks_in(ACBINARY, location, change, "give the new field another `name = \"...\"`");
                }
            }
        }
    }
}
