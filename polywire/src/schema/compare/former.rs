//! `was`: fields that new code reads under an id that it no longer writes.

use alloc::{collections::BTreeMap, format, vec::Vec};

use polywire_core::__private::{
    Absence,
    schema::{Field, Former},
};

use super::{
    Comparison, Direction, Pair, Severity,
    fields::Records,
    history::{Member, Members},
    version::Empty,
};
use crate::schema::lock::IdSpace;

pub(super) fn former_ids(former: &[Former]) -> Vec<u32> {
    let mut ids: Vec<u32> = former.iter().map(|former| former.field.id).collect();
    ids.sort_unstable();
    ids
}

impl<'a> Comparison<'a> {
    /// Compares the `was` attributes of one section.
    pub(super) fn former_fields(
        &mut self,
        records: Records<'a>,
        space: IdSpace,
        fields: Pair<&'a [Field]>,
        former: Pair<&'a [Former]>,
        members: &Pair<Members<'a>>,
    ) {
        let read_before: BTreeMap<u32, &Field> = former.old.iter().map(|old| (old.field.id, &old.field)).collect();
        for Former { of, field: was } in former.new {
            let written = Field::find(fields.old, was.id);
            if let Some(old) = written.or_else(|| read_before.get(&was.id).copied()) {
                let outer = core::mem::replace(&mut self.backward_only, true);
                self.field_types(records, Pair { old, new: was });
                self.backward_only = outer;
            } else {
                self.unrecorded(records, space, was, members);
            }
            if let Some((old, new)) = written.zip(Field::find(fields.new, *of)) {
                self.moved(records, Pair { old, new });
            }
        }
        for Former { of, field: was } in former.old {
            let is_still_wanted = members.new.has(*of) || members.new.reads_as_former(*of);
            if is_still_wanted && !members.new.reads_as_former(was.id) {
                let key = Member::from(was).key();
                let change = format!("`was({key})` was removed, so data that still has the old field loses it");
                let fix = format!("keep `was({key}, ...)` until all stored data has been read and written again");
                self.breaks(records.location.field(&was.name), Direction::Backward, change, fix);
            }
        }
    }

    /// A field that the old version writes, and the new one reads only through `was`.
    fn moved(&mut self, Records { location, owners, in_key, .. }: Records<'a>, fields: Pair<&'a Field>) {
        let (location, id) = (location.field(&fields.new.name), fields.old.id);
        let empty = owners.zip(fields, |owner, field| owner.of(field).empty(field.absence));
        let (severity, outcome, fix) = if empty.old == Empty::No {
            let fix = "give the old field a `default` in every reader first, or update them all at once";
            (Severity::Breaking, "cannot do without it, so they refuse the data", fix)
        } else if in_key {
            (Severity::Risk, "may then find two keys or set items equal", "update every reader before any writer")
        } else {
            (Severity::Risk, "read it as absent", "update every reader before any writer")
        };
        let change = format!("field {id} is no longer written; old programs lose the field, and {outcome}");
        self.report(severity, location, Direction::Forward, change, fix);

        if fields.old.omit_default || fields.old.omit_none && empty.new == Empty::No {
            let change = format!("old data may leave field {id} out, and an absent field is not converted");
            let severity = if empty.new == Empty::No { Severity::Breaking } else { Severity::Risk };
            self.report(
                severity,
                location,
                Direction::Backward,
                change,
                "give the field the `default` that the omitted value stands for",
            );
        } else if empty.new == Empty::No && empty.old != Empty::No {
            let change = format!("data from before field {id} existed has neither field, and is now refused");
            let fix = if fields.new.absence == Absence::Required { "remove `required`" } else { "give it a `default`" };
            self.risks(
                location,
                Direction::Backward,
                change,
                format_args!("{fix}, unless all data has one of the two"),
            );
        }
    }

    /// A `was` whose id the old version neither wrote nor read. Unless it is retired, it may be a slip.
    fn unrecorded(&mut self, records: Records<'a>, space: IdSpace, was: &'a Field, members: &Pair<Members<'a>>) {
        let Pair { old, new } = members;
        let retired: Vec<_> = self.retired_ids(records.owners.old, space).map(|(range, _)| range).collect();
        if !self.spend(1 + (retired.len() + old.reserved.len() + old.listed.len() * (1 + new.reserved.len())) / 16)
            || retired.iter().chain(old.reserved).any(|range| (range.0..=range.1).contains(&was.id))
        {
            return;
        }
        let (location, key) = (records.location.field(&was.name), Member::from(was).key());
        let change = format!("`was({key})` names a field that the lock has never had");
        let is_lost = |id| !new.has(id) && !new.reads_as_former(id) && !new.reserves((id, id));
        match old.listed.iter().find(|member| is_lost(member.id)) {
            Some(gone) => {
                let fix = format!(
                    "if it means `{}`, write `was({meant})`; if not, add `reserved({meant})`",
                    gone.name,
                    meant = gone.key()
                );
                self.breaks(location, Direction::Backward, change, fix);
            }
            None => self.risks(location, Direction::Backward, change, "check it against the old type"),
        }
    }
}
