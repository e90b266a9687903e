//! The fields of structs and variants.

use alloc::{
    collections::{BTreeMap, BTreeSet},
    format,
    vec::Vec,
};

use polywire_core::__private::{
    Absence, Style,
    schema::{Field, Former, Section},
};

use super::{
    super::lock::IdSpace,
    Comparison, Direction, Location, Pair, READERS_FIRST,
    former::former_ids,
    history::{Member, Members},
    in_order::{Counterparts, counterpart},
    names::has_name,
    values::Context,
    version::{Empty, Type},
};

/// A struct or a variant, in both versions.
#[derive(Clone, Copy)]
pub(super) struct Records<'a> {
    pub location: Location<'a>,
    /// The struct, or the enum of the variant.
    pub owners: Pair<Type<'a>>,
    pub variant: Option<u32>,
    pub sections: Pair<&'a [Section]>,
    pub in_key: bool,
}

/// The formats that refuse a type with a larger field id.
const LARGEST_IDS: [(&str, u32); 2] = [("Calltable", 65535), ("Hyperion", 255)];

impl<'a> From<&'a Field> for Member<'a> {
    fn from(field: &'a Field) -> Self {
        Self { id: field.id, name: &field.name, wire_name: &field.wire_name }
    }
}

/// The section and id of each named field.
fn addresses(sections: &[Section]) -> BTreeMap<&str, Vec<(usize, u32)>> {
    let mut addresses = BTreeMap::<_, Vec<_>>::new();
    for (index, section) in sections.iter().enumerate() {
        for field in section.fields.iter().filter(|field| has_name(&field.name)) {
            addresses.entry(&*field.name).or_default().push((index, field.id));
        }
    }
    addresses
}

impl<'a> Comparison<'a> {
    pub(super) fn structs(&mut self, owners: Pair<Type<'a>>, in_key: bool) {
        let location = Location::of(owners.new.node());
        if self.has_same_style(location, owners) {
            let sections = owners.map(|owner| &*owner.node().sections);
            self.records(Records { location, owners, variant: None, sections, in_key });
        }
    }

    pub(super) fn has_same_style(&mut self, location: Location<'_>, types: Pair<Type<'_>>) -> bool {
        if types.old.style != types.new.style {
            let verb = if types.new.style == Style::Positional { "added" } else { "removed" };
            self.breaks(
                location,
                Direction::Both,
                format_args!("`positional` was {verb}"),
                "undo that, or make a new type",
            );
        }
        types.old.style == types.new.style
    }

    pub(super) fn records(&mut self, records: Records<'a>) {
        let Records { location, owners, variant, sections, .. } = records;
        let Pair { old: before, new: after } = sections.map(<[_]>::len);
        let ids = |sections: &'a [Section]| -> Vec<Vec<u32>> {
            sections.iter().map(|section| section.fields.iter().map(|field| field.id).collect()).collect()
        };
        if owners.new.style == Style::Positional && sections.differ(ids) {
            return self.positional_fields_changed(location);
        }
        // A unit variant has no sections, and is compatible with any number of them. But stored data
        // has as many as the variant had before it became a unit, so the lock remembers that count.
        let once = variant.and_then(|id| self.old_retired[owners.old.index as usize].sections.get(&id).copied());
        let before = if before == 0 { once.unwrap_or(0) } else { before };
        if let Some(id) = variant.filter(|_| before != 0 && after == 0) {
            self.new_retired[owners.new.index as usize].sections.insert(id, before);
        }
        if before != after && before != 0 && after != 0 {
            let change =
                format!("the number of sections changed from {before} to {after}, which is a `SectionMismatch`");
            let fix = "undo the change to `base`, `sub` or `record`, and add fields to a section that is there";
            return self.breaks(location, Direction::Both, change, fix);
        }

        let mut has_shifted = false;
        let space = |section| IdSpace::Fields { variant, section };
        let present = sections.old.len().max(after);
        let remembered = self.old_retired[owners.old.index as usize].ids.range(space(present)..=space(usize::MAX));
        for space in (0..present).map(space).chain(remembered.map(|(&space, _)| space)) {
            let IdSpace::Fields { section, .. } = space else { continue };
            let former = owners.map(|owner| owner.node().former(variant, section));
            let section = sections.map(|sections| sections.get(section));
            let fields = section.map(|section| section.map_or(&[][..], |section| &section.fields));
            let mut members = section.zip(fields, |section, fields| Members {
                listed: fields.iter().map(Member::from).collect(),
                former: Vec::new(),
                reserved: section.map_or(&[], |section| &section.reserved),
            });
            (members.old.former, members.new.former) = (former_ids(former.old), former_ids(former.new));
            let is_alike = |this: &mut Self, ids: Pair<u32>| match fields.zip(ids, Field::find) {
                Pair { old: Some(old), new: Some(new) } => {
                    this.types_are_alike(owners.zip(Pair { old, new }, Type::of))
                }
                _ => false,
            };
            let shifted = self.ids(location, owners, space, &members, is_alike);
            has_shifted |= shifted.is_some();
            self.section(records, fields, former.new, shifted.as_ref());
            self.former_fields(records, space, fields, former, &members);
        }
        // A shift has been reported as a whole, and these would report each field of it again.
        if !has_shifted {
            self.moved_fields(records);
            self.names(records);
        }
    }

    /// Finds fields that keep their name under another id: the only sign of a change, not a removal.
    fn moved_fields(&mut self, Records { location, owners, variant, sections, .. }: Records<'a>) {
        let Pair { old, new } = sections.map(addresses);
        for (name, before) in old {
            let Some(after) = new.get(name) else { continue };
            let vacated = before.iter().find(|address| after.binary_search(address).is_err());
            let taken = after.iter().find(|address| before.binary_search(address).is_err());
            let (Some(&(old_section, old_id)), Some(&(new_section, new_id))) = (vacated, taken) else { continue };
            if owners.new.style == Style::Positional {
                return self.positional_fields_changed(location);
            }
            let former = owners.new.node().former(variant, old_section);
            if !self.spend(former.len() / 16) || former.iter().any(|former| former.field.id == old_id) {
                continue;
            }
            let change = if old_section == new_section {
                format!("the id changed from {old_id} to {new_id}")
            } else {
                format!(
                    "the field moved from id {old_id} of section {old_section} to id {new_id} of section {new_section}"
                )
            };
            let change = format!("{change}, so its value is not carried over");
            let reserved = sections.new.get(old_section).map_or(&[][..], |section| &section.reserved);
            self.spend(reserved.len() / 16);
            if (Members { listed: Vec::new(), reserved, former: Vec::new() }).reserves((old_id, old_id)) {
                let fix = format!(
                    "if stored values matter, add `was({old_id})` to the field, with `from` if its type changed"
                );
                self.risks(location.field(name), Direction::Both, change, fix);
            } else {
                let Some(member) = Field::find(&sections.old[old_section].fields, old_id).map(Member::from) else {
                    continue;
                };
                let fix = format!(
                    "restore the id {old_id}, with `{}`; to move the field, add `was({key})`; if it is meant to be a new one, add `reserved({key})`",
                    member.attribute(IdSpace::Fields { variant: None, section: old_section }),
                    key = member.key()
                );
                self.breaks(location.field(name), Direction::Both, change, fix);
            }
        }
    }

    fn section(
        &mut self,
        records: Records<'a>,
        fields: Pair<&'a [Field]>,
        former: &'a [Former],
        shifted: Option<&Counterparts>,
    ) {
        let paired: BTreeSet<u32> = fields.new.iter().filter_map(|new| counterpart(shifted, new.id)).collect();
        // `former_fields` reports on both fields of a `was`.
        let moves = former.iter().filter(|former| Field::find(fields.old, former.field.id).is_some());
        let (moved_from, moved_to): (BTreeSet<u32>, BTreeSet<u32>) =
            moves.map(|former| (former.field.id, former.of)).unzip();
        let gone = fields.old.iter().filter(|old| !paired.contains(&old.id) && !moved_from.contains(&old.id));
        gone.for_each(|old| self.unpaired_field(records, old, Direction::Forward));
        for new in fields.new {
            if let Some(old) = counterpart(shifted, new.id).and_then(|id| Field::find(fields.old, id)) {
                self.field(records, Pair { old, new });
                continue;
            }
            if !moved_to.contains(&new.id) {
                self.unpaired_field(records, new, Direction::Backward);
            }
            let highest = fields.old.last().map_or(0, |old| old.id);
            for (format, largest) in LARGEST_IDS.into_iter().filter(|limit| new.id > limit.1 && highest <= limit.1) {
                let change = format!("field ids end at {largest}, so the type is refused with `Unsupported`");
                self.risks_in(
                    &[format],
                    records.location.field(&new.name),
                    change,
                    "use a smaller id, as `in_order` gives",
                );
            }
        }
    }

    /// A field that only the reader has.
    fn unpaired_field(&mut self, records: Records<'a>, field: &'a Field, direction: Direction) {
        let (location, own) = (records.location.field(&field.name), records.owners.roles(direction).1.of(field));
        let (id, event) = (field.id, direction.choose("is new", "was removed"));
        let fix = direction.choose(
            "give it a `default` in place of any `required`, or make it an `Option`",
            "keep writing it until every reader has a `default` for it",
        );
        match own.empty(field.absence) {
            Empty::Yes => {}
            Empty::No if field.absence == Absence::Required => {
                self.breaks(location, direction, format_args!("the required field {id} {event}"), fix);
            }
            Empty::No => {
                let change =
                    format!("field {id} {event}, and is in effect required: {} has no empty value", own.describe());
                self.breaks(location, direction, change, fix);
            }
            Empty::Maybe => {
                let change = format!("field {id} {event}, and {} may refuse the empty value", own.describe());
                self.risks(location, direction, change, fix);
            }
        }
        if records.in_key {
            let other_way = direction.choose(Direction::Forward, Direction::Backward);
            let change =
                format!("field {id} {event} in a key or set item; two that differ only in it are refused as repeated");
            self.risks(location, other_way, change, other_way.choose("keep the field", READERS_FIRST));
        }
    }

    fn field(&mut self, records: Records<'a>, fields: Pair<&'a Field>) {
        self.field_types(records, fields);
        self.absence(records.location.field(&fields.new.name), records.owners, fields);
    }

    pub(super) fn field_types(&mut self, records: Records<'a>, fields: Pair<&'a Field>) {
        let (location, style) = (records.location.field(&fields.new.name), records.owners.new.style);
        let context = Context {
            absence: fields.map(|field| field.absence),
            is_field: style == Style::Keyed,
            omit_none: fields.map(|field| field.omit_none && style == Style::Keyed),
            in_positional: style == Style::Positional,
            in_key: records.in_key,
        };
        self.values(location, records.owners.zip(fields, Type::of), context);
    }
}
