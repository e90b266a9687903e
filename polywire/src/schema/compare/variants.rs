//! The variants of enums.

use alloc::{collections::BTreeMap, format, vec::Vec};

use polywire_core::__private::{Other, Style, schema::Caveat};

use super::{
    super::lock::IdSpace,
    Comparison, Direction, Location, Pair, READERS_FIRST, Severity, TABLE_FORMATS,
    fields::Records,
    history::{Member, Members},
    in_order::counterpart,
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
                .map(|variant| Member {
                    id: variant.id,
                    name: &variant.name,
                    wire_name: owner.node().wire_name_of(variant),
                })
                .collect(),
            reserved: &owner.node().reserved,
            former: Vec::new(),
        });
        let is_alike = |this: &mut Self, ids| this.variants_are_alike(owners, ids);
        let shifted = self.ids(location, owners, IdSpace::Variants, &members, is_alike);
        if shifted.is_none() {
            self.moved_variants(location, &members);
        }
        for new in &owners.new.node().variants {
            if let Some(old) = counterpart(shifted.as_ref(), new.id).and_then(|id| owners.old.node().variant(id)) {
                let sections = Pair { old: &*old.sections, new: &*new.sections };
                self.records(Records {
                    location: location.variant(&new.name),
                    owners,
                    variant: Some(new.id),
                    sections,
                    in_key,
                });
            }
        }
        // After a shift, the ids that only one version has are not those of the variants that changed.
        for direction in Direction::EACH.into_iter().filter(|_| shifted.is_none()) {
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

    /// Finds variants that keep their name under another id.
    fn moved_variants(&mut self, location: Location<'a>, Pair { old, new }: &Pair<Members<'a>>) {
        let new_ids: BTreeMap<&str, u32> = new.listed.iter().map(|member| (member.name, member.id)).collect();
        for member in &old.listed {
            if let Some(id) = new_ids.get(member.name).filter(|&&id| id != member.id) {
                let change = format!("the id changed from {} to {id}", member.id);
                let fix = format!("restore the id {}, with `{}`", member.id, member.attribute(IdSpace::Variants));
                self.breaks(location.variant(member.name), Direction::Both, change, fix);
            }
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
