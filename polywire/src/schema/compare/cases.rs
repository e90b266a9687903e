//! The cases of polymorphic enums, which are known by the types of their payloads.

use alloc::{collections::BTreeSet, format};

use polywire_core::__private::{TypeTag, schema::Case};

use super::{super::lock::answers_to, Comparison, Direction, Pair, Place, values::Setting, version::Type};

/// The index of the case that reads a value with this tag.
fn reader_of(owner: Type<'_>, tag: &TypeTag<'_>) -> Option<usize> {
    match tag {
        TypeTag::Untyped => owner.default.map(|index| index as usize),
        _ => owner.cases.iter().position(|case| answers_to(owner.nodes(), case, tag)),
    }
}

fn tag_weight(tag: &TypeTag<'_>) -> usize {
    if let TypeTag::Name(name) = tag { 1 + name.len() / 64 } else { 1 }
}

impl<'a> Comparison<'a> {
    pub(super) fn cases(&mut self, owners: Pair<Type<'a>>, in_key: bool) {
        let (place, retired) = (Place::of(owners.new.node()), &self.old_retired[owners.old.index as usize].cases);
        // Each tag is tried against each alias.
        let weights = owners.map(|owner| {
            let weight = |case: &Case| tag_weight(&case.tag) * (1 + owner.at(case.node).label().aliases.len());
            owner.cases.iter().map(weight).fold(0, usize::saturating_add)
        });
        let both = weights.old.saturating_add(weights.new);
        let tags = both.saturating_add(retired.keys().map(tag_weight).sum());
        if !self.spend(tags.saturating_mul(both.saturating_add(16)) / 16) {
            return;
        }

        let mut matched = BTreeSet::new();
        for direction in Direction::EACH {
            let (writer, reader) = owners.roles(direction);
            for (index, case) in writer.node().cases.iter().enumerate() {
                // Its own version cannot read a case that has no type, or the type of an earlier one.
                if reader_of(writer, &case.tag) != Some(index) {
                    continue;
                }
                let (place, by_tag) = (place.variant(&case.name), reader_of(reader, &case.tag));
                // Packed writes the default case under its type, and the other formats with none.
                let is_default = writer.default == Some(index as u32);
                if is_default
                    && reader_of(reader, &TypeTag::Untyped) != by_tag
                    && (by_tag.is_some() || direction == Direction::Backward)
                {
                    let change =
                        "the default case, which is written with no type, is another or none in the other version";
                    self.breaks(place, direction, change, "leave `default` on the case that had it");
                } else if let Some(read) = by_tag {
                    matched.insert(direction.choose((index, read), (read, index)));
                } else if is_default && reader.default.is_some_and(|read| !matched.contains(&(read as usize, index))) {
                    let change = "the new default case is written with no type, and read as the old one";
                    self.breaks(place, direction, change, "leave `default` on the case that had it");
                } else {
                    self.unknown_choice(
                        place,
                        &format!("the case with type {}", case.tag),
                        direction,
                        reader.other,
                        in_key,
                    );
                    if direction == Direction::Backward && case.tag != TypeTag::Untyped {
                        self.retire_case(owners.new, &case.tag, &case.name);
                    }
                }
            }
        }
        for (old, new) in matched {
            let cases = owners.zip(Pair { old, new }, |owner, index| &owner.node().cases[index]);
            let payloads = owners.zip(cases, |owner, case| owner.at(case.node));
            self.values(place.variant(&cases.new.name), payloads, Setting { in_key, is_field: true, ..Setting::ROOT });
        }

        for (tag, former) in retired {
            match reader_of(owners.new, tag) {
                Some(index) => {
                    let change = format!("the type {tag} is reused: it is retired and belonged to `{former}`");
                    let place = place.variant(&owners.new.node().cases[index].name);
                    self.breaks(place, Direction::Both, change, "give the payload an id or alias that was never used");
                }
                None => self.retire_case(owners.new, tag, former),
            }
        }
        self.other_removed(place, owners, !retired.is_empty());
    }

    fn retire_case(&mut self, new: Type<'_>, tag: &TypeTag<'static>, name: &str) {
        if self.spend(4 * tag_weight(tag) + name.len() / 16) {
            self.new_retired[new.index as usize].cases.insert(tag.clone(), name.into());
        }
    }
}
