//! The mistake that `in_order` invites: an insertion, removal or swap shifts the ids after it.

use alloc::{
    collections::{BTreeMap, BTreeSet},
    format,
    string::String,
    vec::Vec,
};

use super::{
    Comparison, Direction, Location, Pair,
    history::{Member, Members},
    names::has_name,
};
use crate::schema::lock::IdSpace;

/// The old id of each new member that has an old counterpart, by its new id.
pub(super) type Counterparts = BTreeMap<u32, u32>;

/// The old id of the new member with this id: the same, unless ids have `shifted`.
pub(super) fn counterpart(shifted: Option<&Counterparts>, id: u32) -> Option<u32> {
    shifted.map_or(Some(id), |counterparts| counterparts.get(&id).copied())
}

impl<'a> Comparison<'a> {
    /// If ids have shifted, reports that once, and returns which members really correspond.
    /// `retired` are the ids that an earlier version gave up.
    pub(super) fn shifted_ids(
        &mut self,
        location: Location<'a>,
        space: IdSpace,
        members: &Pair<Members<'a>>,
        retired: &[(u32, u32)],
    ) -> Option<Counterparts> {
        let Pair { old, new } = members;
        let counterparts = counterparts(members);
        let mut shifted = new.listed.iter().filter_map(|member| {
            counterparts.get(&member.id).filter(|&&before| before != member.id).map(|before| (member, before))
        });
        let (first, before) = shifted.next()?;
        let others = match shifted.count() {
            0 => String::new(),
            more => format!(", and {more} more moved"),
        };
        let change = format!("under `in_order` the id shifted from {before} to {}{others}", first.id);
        let ranges = 1 + new.reserved.len() + retired.len() + old.listed.len();
        if self.spend((new.listed.len() + 1).saturating_mul(ranges) / 256) {
            let fix = repair(space, members, &counterparts, retired);
            self.breaks(location.member(space, first.name), Direction::Both, change, fix);
        }
        Some(counterparts)
    }
}

/// Pairs members by name. One with a new name pairs by id, as a rename, if that id's old name is gone.
fn counterparts(Pair { old, new }: &Pair<Members<'_>>) -> Counterparts {
    let named = old.listed.iter().filter(|member| has_name(member.name) && !new.reads_as_former(member.id));
    let old_ids: BTreeMap<&str, u32> = named.map(|member| (member.name, member.id)).collect();
    let mut pairs: Counterparts =
        new.listed.iter().filter_map(|member| Some((member.id, *old_ids.get(member.name)?))).collect();
    let taken: BTreeSet<u32> = pairs.values().copied().collect();
    for member in new.listed.iter().filter(|member| old.has(member.id) && !taken.contains(&member.id)) {
        pairs.entry(member.id).or_insert(member.id);
    }
    pairs
}

/// The attributes that give every member its old id back, and every new member an unused one.
fn repair(space: IdSpace, members: &Pair<Members<'_>>, counterparts: &Counterparts, retired: &[(u32, u32)]) -> String {
    let Pair { old, new } = members;
    let surviving: BTreeSet<u32> = counterparts.values().copied().collect();
    let is_free = |id: u32| !new.reserves((id, id)) && !new.reads_as_former(id);
    let removed: Vec<u32> =
        old.listed.iter().map(|member| member.id).filter(|&id| !surviving.contains(&id) && is_free(id)).collect();
    let mut steps: Vec<String> = removed.iter().map(|id| format!("add `#[schema(reserved({id}))]`")).collect();
    steps.extend(surviving.iter().filter(|&&id| !is_free(id)).map(|id| format!("take {id} out of `reserved`")));

    let mut reserved_now: Vec<(u32, u32)> =
        new.reserved.iter().copied().chain(new.former.iter().map(|&id| (id, id))).collect();
    reserved_now.sort_unstable();
    let mut reserved_then: Vec<_> =
        reserved_now.iter().copied().filter(|range| surviving.range(range.0..=range.1).next().is_none()).collect();
    reserved_then.extend(removed.iter().map(|&id| (id, id)));
    reserved_then.sort_unstable();
    let highest = old.listed.iter().map(|member| member.id).chain(retired.iter().map(|range| range.0)).max();
    let mut unused = highest.map_or(0, |id| u64::from(id) + 1);

    // Replays the count, as it is and as it would be, and pins each member that it would get wrong.
    let (mut next, mut inserted) = (Pair { old: 0, new: 0 }, Vec::new());
    for member in &new.listed {
        let wanted = counterparts.get(&member.id).map_or_else(
            || {
                let id = next_free(&reserved_then, unused);
                unused = id + 1;
                id
            },
            |&id| id.into(),
        );
        // A gap is a `skip` field or an explicit id, and the lock cannot tell which.
        let counted = if next_free(&reserved_now, next.new) == u64::from(member.id) {
            Some(next_free(&reserved_then, next.old))
        } else {
            (next.old == next.new).then_some(member.id.into())
        };
        if counted != Some(wanted) {
            let pinned = Member { id: wanted.try_into().unwrap_or(u32::MAX), ..*member };
            steps.push(format!("add `{}` to `{}`", pinned.attribute(space), member.name));
            inserted.extend((!counterparts.contains_key(&member.id)).then_some(member.name));
        }
        next = Pair { old: wanted + 1, new: u64::from(member.id) + 1 };
    }
    let alternative = match inserted[..] {
        [name] if removed.is_empty() => format!("; or declare `{name}` last"),
        _ => String::new(),
    };
    steps.join(", and ") + &alternative
}

/// The first id from `id` on that is in none of the sorted ranges.
fn next_free(reserved: &[(u32, u32)], id: u64) -> u64 {
    reserved.iter().fold(
        id,
        |id, &(first, last)| if (first.into()..=last.into()).contains(&id) { u64::from(last) + 1 } else { id },
    )
}
