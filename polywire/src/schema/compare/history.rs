//! Retired ids: none may come back, and the new lock remembers them all.

use alloc::{collections::BTreeSet, format, string::String, vec::Vec};

use super::{
    super::lock::{IdSpace, RetiredIds},
    Comparison, Direction, Location, Pair,
    in_order::Counterparts,
    version::Type,
};

pub(super) const UNDO: &str = "to undo a removal, restore the lock from version control as well";

/// A field or a variant.
#[derive(Clone, Copy)]
pub(super) struct Member<'a> {
    pub id: u32,
    pub name: &'a str,
    /// The name that the lock records when it is retired.
    pub wire_name: &'a str,
}

/// The fields of a section or the variants of an enum.
pub(super) struct Members<'a> {
    /// By ascending id.
    pub listed: Vec<Member<'a>>,
    pub reserved: &'a [(u32, u32)],
    /// The ids that `was` reads, ascending.
    pub former: Vec<u32>,
}

impl Members<'_> {
    pub fn has(&self, id: u32) -> bool {
        self.listed.binary_search_by_key(&id, |member| member.id).is_ok()
    }

    pub fn reads_as_former(&self, id: u32) -> bool {
        self.former.binary_search(&id).is_ok()
    }

    pub fn reserves(&self, (first, last): (u32, u32)) -> bool {
        self.reserved.iter().any(|range| range.0 <= first && last <= range.1)
    }
}

impl<'a> Comparison<'a> {
    pub(super) fn retired_ids(
        &self,
        old: Type<'_>,
        space: IdSpace,
    ) -> impl Iterator<Item = ((u32, u32), &'a str)> + use<'a> {
        let ids: Option<&'a RetiredIds> = self.old_retired[old.index as usize].ids.get(&space);
        ids.into_iter().flatten().map(|(&range, name)| (range, &**name))
    }

    /// Runs the checks for `by_name` and `in_order`, and then [`Self::history`]. If ids have
    /// shifted, returns which members really correspond.
    pub(super) fn ids(
        &mut self,
        location: Location<'a>,
        types: Pair<Type<'a>>,
        space: IdSpace,
        members: &Pair<Members<'a>>,
        is_alike: impl Fn(&mut Self, Pair<u32>) -> bool,
    ) -> Option<Counterparts> {
        let mut shifted = None;
        if types.new.annotations.in_order {
            let retired: Vec<_> = self.retired_ids(types.old, space).map(|(range, _)| range).collect();
            shifted = self.shifted_ids(location, space, members, &retired);
        }
        self.renames(location, space, members, is_alike);
        self.history(location, types, space, members);
        shifted
    }

    fn history(&mut self, location: Location<'a>, types: Pair<Type<'a>>, space: IdSpace, members: &Pair<Members<'a>>) {
        let Pair { old, new } = members;
        if !self.spend(old.reserved.len().saturating_mul(new.reserved.len()) / 16) {
            return;
        }
        let removed = old.listed.iter().filter(|member| !new.has(member.id));
        let unreserved = old.reserved.iter().filter(|&&range| !new.reserves(range));
        let no_longer_read = old.former.iter().filter(|&&id| !new.reads_as_former(id)).map(|&id| (id, id));
        let gone = (unreserved.copied().chain(no_longer_read).map(|range| (range, "")))
            .chain(self.retired_ids(types.old, space))
            .chain(removed.map(|member| ((member.id, member.id), member.wire_name)));
        for ((first, last), former) in gone {
            // An id that comes back is reported, and is no longer retired if the change is accepted.
            let mut next = u64::from(first);
            let in_use = &new.listed[new.listed.partition_point(|member| member.id < first)..];
            for &member in in_use.iter().take_while(|member| member.id <= last) {
                if !self.spend(1) {
                    return;
                }
                self.reuse(location.member(space, member.name), member, former);
                self.retire(types.new, space, next..member.id.into(), former);
                next = u64::from(member.id) + 1;
            }
            self.retire(types.new, space, next..u64::from(last) + 1, former);
        }
    }

    fn reuse(&mut self, location: Location<'_>, member: Member<'_>, former: &str) {
        let Member { id, wire_name, .. } = member;
        let past =
            if former.is_empty() { "was reserved".into() } else { format!("is retired and belonged to `{former}`") };
        let change = format!("the id {id} is reused: it {past}, whose data would be read here");
        let undo = if former == wire_name { format!("; {UNDO}") } else { String::new() };
        let remedy = if member.is_hashed() { "give it a `name = \"...\"`" } else { "use an id" };
        let fix = format!("{remedy} that was never used, and add `reserved({})`{undo}", member.key());
        self.breaks(location, Direction::Both, change, fix);
    }

    /// Reports each type with retired ids that the new lock no longer contains.
    pub(super) fn dropped_history(&mut self, old: Type<'a>) {
        let kept: BTreeSet<u32> = self.seen.iter().map(|pair| pair.0).collect();
        for (retired, index) in self.old_retired.iter().zip(0..) {
            if !retired.is_empty() && !kept.contains(&index) {
                let change = "the type leaves the lock, which forgets what it has retired";
                self.risks(Location::of(old.at(index).node()), Direction::Backward, change, UNDO);
            }
        }
    }

    fn retire(&mut self, new: Type<'_>, space: IdSpace, ids: core::ops::Range<u64>, name: &str) {
        if self.spend(1 + name.len() / 16) && !ids.is_empty() {
            let retired = self.new_retired[new.index as usize].ids.entry(space).or_default();
            retired.insert((ids.start as u32, (ids.end - 1) as u32), String::from(name));
        }
    }
}
