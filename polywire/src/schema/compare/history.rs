//! Retired ids: none may come back, and the new lock remembers them all.

use alloc::{format, string::String, vec::Vec};

use super::{
    super::lock::{IdSpace, RetiredIds},
    Comparison, Direction, Pair, Place,
    version::Type,
};

/// The fields of a section or the variants of an enum.
pub(super) struct Members<'a> {
    /// Ids and names, by ascending id.
    pub listed: Vec<(u32, &'a str)>,
    pub reserved: &'a [(u32, u32)],
}

impl<'a> Members<'a> {
    pub fn name_of(&self, id: u32) -> Option<&'a str> {
        self.listed.binary_search_by_key(&id, |member| member.0).ok().map(|index| self.listed[index].1)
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

    pub(super) fn history(
        &mut self,
        place: Place<'a>,
        types: Pair<Type<'a>>,
        space: IdSpace,
        members: &Pair<Members<'a>>,
    ) {
        let Pair { old, new } = members;
        if !self.spend(old.reserved.len() * new.reserved.len() / 16) {
            return;
        }
        let removed = old.listed.iter().filter(|member| new.name_of(member.0).is_none());
        let unreserved = old.reserved.iter().filter(|&&range| !new.reserves(range));
        let gone = (unreserved.map(|&range| (range, "")))
            .chain(self.retired_ids(types.old, space))
            .chain(removed.map(|&(id, name)| ((id, id), name)));
        for ((first, last), former) in gone {
            // An id that comes back is reported, and is no longer retired if the change is accepted.
            let mut next = u64::from(first);
            let in_use = &new.listed[new.listed.partition_point(|member| member.0 < first)..];
            for &(id, name) in in_use.iter().take_while(|member| member.0 <= last) {
                if !self.spend(1) {
                    return;
                }
                if old.name_of(id).is_none() {
                    self.reuse(
                        if space == IdSpace::Variants { place.variant(name) } else { place.field(name) },
                        id,
                        former,
                    );
                }
                self.retire(types.new, space, next..id.into(), former);
                next = u64::from(id) + 1;
            }
            self.retire(types.new, space, next..u64::from(last) + 1, former);
        }
    }

    fn reuse(&mut self, place: Place<'_>, id: u32, former: &str) {
        let past =
            if former.is_empty() { "was reserved".into() } else { format!("is retired and belonged to `{former}`") };
        let change = format!("the id {id} is reused: it {past}, whose data would be read here");
        self.breaks(
            place,
            Direction::Both,
            change,
            format_args!("use an id that was never used, and add `reserved({id})`"),
        );
    }

    fn retire(&mut self, new: Type<'_>, space: IdSpace, ids: core::ops::Range<u64>, name: &str) {
        if self.spend(1 + name.len() / 16) && !ids.is_empty() {
            let retired = self.new_retired[new.index as usize].ids.entry(space).or_default();
            retired.insert((ids.start as u32, (ids.end - 1) as u32), String::from(name));
        }
    }
}
