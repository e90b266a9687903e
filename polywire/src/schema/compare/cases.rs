//! The cases of polymorphic enums, which are known by the types of their payloads.

use alloc::{
    collections::{BTreeMap, BTreeSet},
    format,
};

use polywire_core::__private::{TypeTag, schema::NodeKind};

use super::{
    super::lock::aliases, Comparison, Direction, Location, Pair, TABLE_FORMATS, history::UNDO, tags::tag_weight,
    values::Context, version::Type,
};

/// The indexes of old and new cases that stand for each other.
type Matches = BTreeSet<(usize, usize)>;

impl<'a> Comparison<'a> {
    pub(super) fn cases(&mut self, owners: Pair<Type<'a>>, in_key: bool) {
        let location = Location::of(owners.new.node());
        let retyped = self.retyped_cases(location, owners);
        let mut matched = retyped.clone();
        for direction in Direction::EACH {
            let (writer, reader) = owners.roles(direction);
            let reported: BTreeSet<_> = retyped.iter().map(|&(old, new)| direction.choose(old, new)).collect();
            let has_value_case = reader.cases.iter().any(|case| {
                matches!(case.tag, TypeTag::Builtin(_)) && reader.at(case.node).core().kind == NodeKind::Value
            });
            for (index, case) in writer.node().cases.iter().enumerate() {
                // Skip a case that its own version cannot read back: it has no tag, or an earlier case's.
                if reported.contains(&index) || self.reader_of(writer, &case.tag) != Some(index) {
                    continue;
                }
                let (location, by_tag) = (location.variant(&case.name), self.reader_of(reader, &case.tag));
                // Packed writes the default case under its type, and the other formats with none.
                let is_default = writer.default == Some(index as u32);
                if is_default
                    && self.reader_of(reader, &TypeTag::Untyped) != by_tag
                    && (by_tag.is_some() || direction == Direction::Backward)
                {
                    let change =
                        "the default case, which is written with no type, is another or none in the other version";
                    self.breaks(location, direction, change, "leave `default` on the case that had it");
                } else if let Some(read) = by_tag {
                    matched.insert(direction.choose((index, read), (read, index)));
                } else if is_default && reader.default.is_some_and(|read| !matched.contains(&(read as usize, index))) {
                    let change = "the new default case is written with no type, and read as the old one";
                    self.breaks(location, direction, change, "leave `default` on the case that had it");
                } else if has_value_case {
                    let change = "only one version has the case, and the other reads it as a `Value`, which is refused";
                    self.risks_in(TABLE_FORMATS, location, change, "use an `other` variant that holds `UnknownFields`");
                } else {
                    let what = format!("the case with type {}", case.tag);
                    self.unknown_choice(location, &what, direction, reader.other, in_key);
                }
            }
        }
        for &(old, new) in &matched {
            let cases = owners.zip(Pair { old, new }, |owner, index| &owner.node().cases[index]);
            let payloads = owners.zip(cases, |owner, case| owner.at(case.node));
            self.values(
                location.variant(&cases.new.name),
                payloads,
                Context { in_key, is_field: true, ..Context::ROOT },
            );
        }
        self.former_tags(location, owners, &matched);
        self.other_changed(location, owners, !self.old_retired[owners.old.index as usize].cases.is_empty());
    }

    /// Finds cases that keep their name under another tag: the only sign of a change, not a removal.
    fn retyped_cases(&mut self, location: Location<'_>, owners: Pair<Type<'a>>) -> Matches {
        let cases = owners.map(|owner| &owner.node().cases);
        let by_name: BTreeMap<&str, usize> =
            cases.new.iter().zip(0..).map(|(case, index)| (&*case.name, index)).collect();
        let mut retyped = Matches::new();
        for (old, case) in cases.old.iter().enumerate() {
            let Some(&new) = by_name.get(&*case.name) else { continue };
            let reader = self.reader_of(owners.new, &case.tag).map(|index| &cases.new[index].name);
            if reader != Some(&case.name) && self.reader_of(owners.old, &case.tag) == Some(old) {
                let change = format!("the case was written under the type {}, which it no longer reads", case.tag);
                let fix = "restore the payload's type, id or alias; a new type needs a case of its own";
                self.breaks(location.variant(&case.name), Direction::Both, change, fix);
                retyped.insert((old, new));
            }
        }
        retyped
    }

    /// Stored data may have any tag that a case has ever answered to. One that no case reads any
    /// more is retired, and no other case may take it.
    fn former_tags(&mut self, location: Location<'_>, owners: Pair<Type<'a>>, matched: &Matches) {
        let cases = owners.map(|owner| &owner.node().cases);
        let mut successors: BTreeSet<_> = matched.iter().map(|&(old, new)| (&*cases.old[old].name, new)).collect();
        // A case that cannot be written is missing from `matched`. If unchanged, it succeeds itself.
        let before: BTreeSet<_> = cases.old.iter().map(|case| (&*case.name, &case.tag)).collect();
        let unchanged = cases.new.iter().zip(0..).filter(|(case, _)| before.contains(&(&*case.name, &case.tag)));
        successors.extend(unchanged.map(|(case, index)| (&*case.name, index)));
        for (tag, former) in &self.old_retired[owners.old.index as usize].cases {
            self.former_tag(location, owners.new, tag, former, &successors);
        }
        for (index, case) in cases.old.iter().enumerate() {
            // A tag of its own that another case now reads has been reported by `cases`.
            let is_default = owners.old.default == Some(index as u32);
            let own =
                [(case.tag != TypeTag::Untyped).then(|| case.tag.clone()), is_default.then_some(TypeTag::Untyped)];
            for tag in own.into_iter().flatten() {
                if self.reader_of(owners.new, &tag).is_none() {
                    self.retire_case(owners.new, &tag, &case.name);
                }
            }
            for alias in aliases(owners.old.nodes(), case) {
                let tag = TypeTag::Name(alias.concat().into());
                if !self.spend(tag_weight(&tag) / 16) {
                    return;
                }
                if tag != case.tag && self.reader_of(owners.old, &tag) == Some(index) {
                    self.former_tag(location, owners.new, &tag, &case.name, &successors);
                }
            }
        }
    }

    /// `successors` pairs the names of old cases with the new ones that stand for them.
    fn former_tag(
        &mut self,
        location: Location<'_>,
        new: Type<'a>,
        tag: &TypeTag<'static>,
        former: &str,
        successors: &BTreeSet<(&str, usize)>,
    ) {
        let Some(index) = self.reader_of(new, tag) else { return self.retire_case(new, tag, former) };
        if successors.contains(&(former, index)) {
            return;
        }
        let (name, past) =
            (&new.node().cases[index].name, format!("is reused: it is retired and belonged to `{former}`"));
        let (change, fix) = match tag {
            TypeTag::Untyped => (format!("`default` {past}"), "remove `default`"),
            _ => (format!("the type {tag} {past}"), "give the payload an id or alias that was never used"),
        };
        let fix = if name == former { format!("{fix}; {UNDO}") } else { fix.into() };
        self.breaks(location.variant(name), Direction::Both, change, fix);
    }

    fn retire_case(&mut self, new: Type<'_>, tag: &TypeTag<'static>, name: &str) {
        if self.spend(4 * tag_weight(tag) + name.len() / 16) {
            self.new_retired[new.index as usize].cases.insert(tag.clone(), name.into());
        }
    }
}
