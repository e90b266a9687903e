//! The variants of enums.

use alloc::{collections::BTreeMap, format};

use polywire_core::__private::{Other, Style, schema::Caveat};

use super::{
    super::lock::IdSpace,
    Comparison, Direction, Location, Pair, READERS_FIRST, Severity, TABLE_FORMATS,
    fields::Records,
    history::{Member, Members},
    version::Type,
};

impl<'a> Comparison<'a> {
    pub(super) fn enums(&mut self, owners: Pair<Type<'a>>, in_key: bool) {
        let location = Location::of(owners.new.node());
        if !self.has_same_style(location, owners) {
            return;
        }
        let members = owners.map(|owner| Members {
            listed: owner
                .node()
                .variants
                .iter()
                .map(|variant| Member { id: variant.id, name: &variant.name, wire_name: &variant.name })
                .collect(),
            reserved: &owner.node().reserved,
        });
        self.history(location, owners, IdSpace::Variants, &members);

        let new_ids: BTreeMap<&str, u32> = members.new.listed.iter().map(|member| (member.name, member.id)).collect();
        for old in &owners.old.node().variants {
            if let Some(id) = new_ids.get(&*old.name).filter(|&&id| id != old.id) {
                let (change, fix) =
                    (format!("the id changed from {} to {id}", old.id), format!("restore the id {}", old.id));
                self.breaks(location.variant(&old.name), Direction::Both, change, fix);
            }
            if let Some(new) = owners.new.node().variant(old.id) {
                let sections = Pair { old: &*old.sections, new: &*new.sections };
                self.records(Records {
                    location: location.variant(&new.name),
                    owners,
                    variant: Some(old.id),
                    sections,
                    in_key,
                });
            }
        }
        for direction in Direction::EACH {
            let (writer, reader) = owners.roles(direction);
            for variant in writer.variants.iter().filter(|variant| reader.variant(variant.id).is_none()) {
                let location = location.variant(&variant.name);
                self.unknown_choice(location, &format!("variant {}", variant.id), direction, reader.other, in_key);
                if reader.style == Style::Positional && reader.other != Other::Refuses {
                    let change = "a positional enum does not show the size of a variant, so `other` may fail";
                    self.risks_in(TABLE_FORMATS, location, change, READERS_FIRST);
                }
            }
        }

        let has_retired =
            self.retired_ids(owners.old, IdSpace::Variants).next().is_some() || !owners.old.reserved.is_empty();
        self.other_changed(location, owners, has_retired);
        self.other_moved(
            location,
            owners,
            has_retired || members.old.listed.iter().any(|old| !members.new.has(old.id)),
        );
        let default = |owner: Type<'a>| match owner.default_variant() {
            Some(variant) => Some((Some(variant.id), &*variant.name)),
            None => (owner.caveat == Caveat::OtherIsDefault).then_some((None, "other")),
        };
        if let Some((old, new)) = default(owners.old).zip(default(owners.new)).filter(|(old, new)| old.0 != new.0) {
            let change =
                format!("the default changed from `{}` to `{}`, and an absent value changes with it", old.1, new.1);
            self.risks(location, Direction::Backward, change, "keep the default, unless all data has the field");
        }
    }

    /// A variant or case that only the writer has; `other` is the reader's.
    pub(super) fn unknown_choice(
        &mut self,
        location: Location<'_>,
        what: &str,
        direction: Direction,
        other: Other,
        in_key: bool,
    ) {
        let (event, side) = direction.choose(("was removed", "new"), ("is new", "old"));
        let fix = direction.choose("keep it, or have an `other` variant that holds `UnknownFields`", READERS_FIRST);
        match other {
            Other::Refuses => {
                let change =
                    format!("{what} {event}, and the {side} enum has no `other` variant, so it refuses such a value");
                self.report(direction.severity(), location, direction, change, fix);
            }
            Other::Drops if in_key => {
                let change =
                    format!("{what} {event} in a key or set item; two that read as `other` are refused as repeated");
                self.risks(location, direction, change, fix);
            }
            Other::Drops if direction == Direction::Backward => {
                self.risks(
                    location,
                    direction,
                    format_args!("{what} {event}, so it reads as `other` and its data is lost"),
                    fix,
                );
            }
            Other::Drops | Other::Keeps => {}
        }
    }

    pub(super) fn other_changed(&mut self, location: Location<'_>, owners: Pair<Type<'_>>, has_retired: bool) {
        let (direction, fix) = (Direction::Backward, "keep the `other` variant as it was");
        match (owners.old.other, owners.new.other) {
            (Other::Drops | Other::Keeps, Other::Refuses) if has_retired => {
                self.breaks(
                    location,
                    direction,
                    "the `other` variant was removed, so the retired variants are refused",
                    fix,
                );
            }
            (Other::Drops | Other::Keeps, Other::Refuses) => {
                self.risks(
                    location,
                    direction,
                    "the `other` variant was removed, so any unknown variant is refused",
                    fix,
                );
            }
            (Other::Keeps, Other::Drops) if has_retired => {
                let change = "the `other` variant became a unit, so the data of the retired variants is lost";
                self.risks(location, direction, change, fix);
            }
            _ => {}
        }
    }

    /// Reports an existing ordinary variant that has become the `other` variant.
    fn other_moved(&mut self, location: Location<'_>, owners: Pair<Type<'_>>, has_retired: bool) {
        let moved = owners.old.other != Other::Refuses && owners.differ(|owner| owner.other_id);
        if let Some(variant) = owners.new.other_id.filter(|_| moved).and_then(|id| owners.old.node().variant(id)) {
            let (severity, which) =
                if has_retired { (Severity::Breaking, "retired") } else { (Severity::Risk, "unknown") };
            let change = format!("`other` moved to `{}`, so {which} variants now read as that", variant.name);
            self.report(severity, location, Direction::Backward, change, "leave `other` on the variant that had it");
        }
    }
}
