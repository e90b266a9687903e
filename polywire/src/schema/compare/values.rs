//! The two types of one field, item or payload, down to the structs and enums inside them.

use alloc::{collections::BTreeSet, format, vec, vec::Vec};

use polywire_core::__private::{Absence, Kind, Style, schema::NodeKind};

use super::{
    super::{layers::wrapped, lock::written_as},
    CALLTABLE, Comparison, Direction, NEW_ID, Pair, Place, READERS_FIRST, TABLED, type_change,
    version::Type,
};

const POSITIONAL: &str = "undo the change; a `positional` type cannot evolve, so put a new type in a new field";
pub(super) const SAME_LAYOUT: &str = "keep the type, or retire the field and add one under a new id";

/// What surrounds a value.
#[derive(Clone, Copy)]
pub(super) struct Setting {
    /// What null reads as, in a type that has no null.
    pub absence: Pair<Absence>,
    /// Whether it is a whole field, which the formats with tables know the size of.
    pub is_field: bool,
    /// Whether it is an `Option` that is left out or written bare.
    pub omit_none: Pair<bool>,
    /// Whether it is part of a `positional` type.
    pub is_frozen: bool,
    /// Whether it is part of a map's key or a set's item, where two values must not become one.
    pub in_key: bool,
}

impl Setting {
    pub const ROOT: Self = Self {
        absence: Pair { old: Absence::Empty, new: Absence::Empty },
        is_field: false,
        omit_none: Pair { old: false, new: false },
        is_frozen: false,
        in_key: false,
    };

    fn inner(self, is_key: bool) -> Self {
        Self { is_frozen: self.is_frozen, in_key: self.in_key || is_key, ..Self::ROOT }
    }
}

fn is_wrapped(side: Type<'_>) -> bool {
    wrapped(&side.core()).is_some()
}

impl<'a> Comparison<'a> {
    pub(super) fn values(&mut self, place: Place<'a>, types: Pair<Type<'a>>, setting: Setting) {
        let (mut pending, mut seen) = (vec![(types, setting)], BTreeSet::new());
        while let Some((types, setting)) = pending.pop() {
            if !self.spend(1) || !seen.insert((types.old.index, types.new.index, setting.in_key, setting.is_field)) {
                continue;
            }
            match self.cores(place, types, setting) {
                Some(parts) => {
                    self.spend(parts.len());
                    pending.extend(parts);
                    self.labels(types.map(Type::label));
                    self.nulls(place, types, setting);
                    self.pointers(place, types, setting);
                    self.checks(place, types);
                    self.flavors(place, types);
                }
                None => self.mismatch(place, types),
            }
        }
    }

    fn mismatch(&mut self, place: Place<'_>, types: Pair<Type<'_>>) {
        let sign = |side: Type<'_>| match side.core().kind {
            NodeKind::Scalar(kind) if kind.converts_to(Kind::U8) || kind.converts_to(Kind::I8) => {
                Some(kind.is_signed())
            }
            _ => None,
        };
        let reason = match types.map(sign) {
            Pair { old: Some(_), new: Some(_) } => ", which differ in signedness",
            _ if is_wrapped(types.old) || is_wrapped(types.new) => {
                "; an `Option` around a nullable type, like a pointer around a pointer, adds a level"
            }
            _ => "",
        };
        self.spend(16);
        self.breaks(place, Direction::Both, format_args!("{}{reason}", type_change(types)), NEW_ID);
    }

    /// Compares what is inside any `Option` and pointer. Returns the parts that are still to be
    /// compared, or `None` if the two do not read each other at all.
    fn cores(
        &mut self,
        place: Place<'a>,
        types: Pair<Type<'a>>,
        setting: Setting,
    ) -> Option<Vec<(Pair<Type<'a>>, Setting)>> {
        use NodeKind::*;
        let cores = types.map(Type::core);
        let part = |position, is_key| (cores.map(|core| core.child(position)), setting.inner(is_key));
        match (cores.old.kind, cores.new.kind) {
            (Scalar(old), Scalar(new)) if old.converts_to(new) => {
                self.numbers(place, types, Pair { old, new }, setting)
            }
            (Array(old), Array(new)) if old != new => return None,
            (List | Set | Array(_), List | Set | Array(_)) => {
                self.sequences(place, types, setting);
                return Some(vec![part(0, cores.old.kind == Set || cores.new.kind == Set)]);
            }
            (old, new) if old != new => return None,
            // One level stands between two `Option`s, and the other between two pointers.
            (Record, _) if types.differ(Type::is_nullable) && is_wrapped(types.old) => return None,
            (Map, _) => return Some(vec![part(0, true), part(1, false)]),
            (Option | Shared, _) => return Some(vec![part(0, false)]),
            (Record | Enum, _) if cores.old.style == Style::Tuple || cores.new.style == Style::Tuple => {
                self.spend(super::weight(&cores.old) + super::weight(&cores.new));
                match cores.map(|core| written_as(&core)) {
                    Pair { old: Some(old), new: Some(new) } => {
                        let parts = old.arguments.iter().zip(&new.arguments);
                        let parts =
                            parts.map(|(&old, &new)| (cores.zip(Pair { old, new }, Type::at), setting.inner(false)));
                        return (old.word == new.word && old.arguments.len() == new.arguments.len())
                            .then(|| parts.collect());
                    }
                    Pair { old: None, new: None } if !cores.differ(|core| core.style) => {
                        self.compare_later(cores, setting.in_key)
                    }
                    _ => return None,
                }
            }
            (Dynamic, _) if cores.differ(|core| core.cases.is_empty()) => return None,
            (Record | Enum | Polymorphic | Dynamic, _) => self.compare_later(cores, setting.in_key),
            _ => {}
        }
        Some(Vec::new())
    }

    /// Reports any change inside a `positional` type, and says whether it did.
    pub(super) fn is_frozen(&mut self, place: Place<'_>, types: Pair<Type<'_>>, setting: Setting) -> bool {
        if setting.is_frozen {
            self.breaks(
                place,
                Direction::Both,
                format_args!("{} in a positional type", type_change(types)),
                POSITIONAL,
            );
        }
        setting.is_frozen
    }

    pub(super) fn frozen_fields_changed(&mut self, place: Place<'_>) {
        self.breaks(place, Direction::Both, "the fields of a positional type changed in number or order", POSITIONAL);
    }

    fn numbers(&mut self, place: Place<'_>, types: Pair<Type<'_>>, kinds: Pair<Kind>, setting: Setting) {
        if kinds.old == kinds.new || self.is_frozen(place, types, setting) {
            return;
        }
        let change = type_change(types);
        if kinds.old.converts_to(Kind::Instant) {
            let change = format!("{change}, so a time with no zone is taken for one in UTC");
            return self.risks(place, Direction::Both, change, "make sure that those times are in UTC");
        }
        let is_float = kinds.old.converts_to(Kind::F32);
        let outcome = if is_float { "is rounded, or refused if out of range" } else { "is refused with `Overflow`" };
        for direction in Direction::EACH {
            let (written, read) = kinds.roles(direction);
            if read.width() < written.width() || read == Kind::Decimal {
                let change = format!("{change}; narrowing to {}, a value that does not fit {outcome}", read.name());
                let fix = direction.choose("keep the wider type, unless every stored value fits", READERS_FIRST);
                self.risks(place, direction, change, fix);
            }
        }
        if !setting.is_field {
            self.risks_in(TABLED, place, format_args!("{change} where no slot shows a number's width"), SAME_LAYOUT);
        } else if types.old.is_nullable() || types.new.is_nullable() {
            let is_ambiguous =
                kinds.old.width().max(kinds.new.width()) == 2 && !(setting.omit_none.old && setting.omit_none.new);
            if is_ambiguous {
                self.risks_in(
                    TABLED,
                    place,
                    format_args!("{change}, and a slot of two bytes may be either"),
                    SAME_LAYOUT,
                );
            }
        }
    }

    fn sequences(&mut self, place: Place<'_>, types: Pair<Type<'_>>, setting: Setting) {
        let kinds = types.map(|side| side.core().kind);
        if kinds.old == kinds.new || self.is_frozen(place, types, setting) {
            return;
        }
        let change = type_change(types);
        for direction in Direction::EACH {
            match kinds.roles(direction).1 {
                NodeKind::Set => {
                    let fix = direction.choose("keep the list, unless no stored one repeats an item", READERS_FIRST);
                    self.risks(
                        place,
                        direction,
                        format_args!("{change}; a set refuses a repeated item and loses the order"),
                        fix,
                    );
                }
                NodeKind::Array(len) => {
                    let change = format!("{change}; the array refuses any length but {len}");
                    let fix =
                        direction.choose("keep the sequence, and check its length with `validate`", READERS_FIRST);
                    self.report(direction.severity(), place, direction, &change, fix);
                    self.risks_in(
                        CALLTABLE,
                        place,
                        "an array is written with no length, and other sequences with one",
                        SAME_LAYOUT,
                    );
                }
                _ => {}
            }
        }
    }
}
