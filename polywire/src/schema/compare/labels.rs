//! Type ids and aliases.

use alloc::{collections::BTreeSet, format};

use polywire_core::__private::schema::Node;

use super::{Comparison, Direction, Location, Pair};

const WHERE: &str = "wherever the value is written under its type";

impl Comparison<'_> {
    pub(super) fn labels(&mut self, Pair { old, new }: Pair<&Node>) {
        if !self.spend(old.aliases.iter().chain(&new.aliases).map(|alias| 1 + alias.len() / 32).sum()) {
            return;
        }
        let location = Location::of(if new.type_id.is_none() && new.aliases.is_empty() { old } else { new });
        match (old.type_id, new.type_id) {
            (Some(before), after) if after != Some(before) => {
                let change = after.map_or_else(|| "was removed".into(), |after| format!("changed to {after}"));
                let fix = format!("restore `#[schema({before})]`");
                self.breaks(location, Direction::Both, format_args!("the type id {before} {change}"), fix);
            }
            (None, Some(id)) if !old.aliases.is_empty() => {
                let change = format!("the new type id {id} takes the place of the alias, {WHERE}");
                self.risks(location, Direction::Forward, change, "update every reader before any writer");
            }
            _ => {}
        }

        let kept: BTreeSet<_> = new.aliases.iter().collect();
        for (index, alias) in old.aliases.iter().enumerate().filter(|(_, alias)| !kept.contains(alias)) {
            let fix = format!("keep `alias = {alias:?}`; a type may have several");
            if index == 0 {
                self.breaks(location, Direction::Both, format_args!("the alias {alias:?} was changed or removed"), fix);
            } else {
                let change = format!("the former alias {alias:?} was removed, and older data may have it");
                self.risks(location, Direction::Backward, change, fix);
            }
        }
        let still_reads_old = old.aliases.first().is_some_and(|before| kept.contains(before));
        if let Some(written) = new.aliases.first().filter(|written| still_reads_old && !old.aliases.contains(written)) {
            let change = format!("the new alias {written:?} comes first, so it is used {WHERE}");
            self.risks(location, Direction::Forward, change, "list it last until every reader has it");
        }
    }
}
