//! The two types of one field, item or payload, down to the structs and enums inside them.

use alloc::{collections::BTreeSet, format, vec, vec::Vec};

use polywire_core::__private::{Absence, Kind, Style, schema::NodeKind};

use super::{
    super::{layers::wrapped, lock::written_as},
    CALLTABLE, Comparison, Direction, Location, NEW_ID, Pair, READERS_FIRST, TABLE_FORMATS, type_change,
    version::Type,
};

const POSITIONAL: &str = "undo the change; a `positional` type cannot evolve, so put a new type in a new field";
pub(super) const SAME_LAYOUT: &str = "keep the type, or retire the field and add one under a new id";

/// Where a value stands, which decides what changes to its type are safe.
#[derive(Clone, Copy)]
pub(super) struct Context {
    /// What null reads as, in a type that has no null.
    pub absence: Pair<Absence>,
    /// Whether it is a whole field. Only then do the table formats know its size.
    pub is_field: bool,
    /// Whether it is an `Option` that is left out or written bare.
    pub omit_none: Pair<bool>,
    /// Whether it is part of a `positional` type.
    pub in_positional: bool,
    /// Whether it is part of a map's key or a set's item, where two values must not become one.
    pub in_key: bool,
}

impl Context {
    pub const ROOT: Self = Self {
        absence: Pair { old: Absence::Empty, new: Absence::Empty },
        is_field: false,
        omit_none: Pair { old: false, new: false },
        in_positional: false,
        in_key: false,
    };

    fn inner(self, is_key: bool) -> Self {
        Self { in_positional: self.in_positional, in_key: self.in_key || is_key, ..Self::ROOT }
    }
}

fn is_wrapped(side: Type<'_>) -> bool {
    wrapped(&side.core()).is_some()
}

impl<'a> Comparison<'a> {
    pub(super) fn values(&mut self, location: Location<'a>, types: Pair<Type<'a>>, context: Context) {
        let (mut pending, mut seen) = (vec![(types, context)], BTreeSet::new());
        while let Some((types, context)) = pending.pop() {
            if !self.spend(1) || !seen.insert((types.old.index, types.new.index, context.in_key, context.is_field)) {
                continue;
            }
            match self.inner_types(location, types, context) {
                Some(parts) => {
                    self.spend(parts.len());
                    pending.extend(parts);
                    self.labels(types.map(Type::label));
                    self.nulls(location, types, context);
                    self.pointers(location, types, context);
                    self.checks(location, types);
                    self.flavors(location, types);
                }
                None => self.mismatch(location, types),
            }
        }
    }

    fn mismatch(&mut self, location: Location<'_>, types: Pair<Type<'_>>) {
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
        self.breaks(location, Direction::Both, format_args!("{}{reason}", type_change(types)), NEW_ID);
    }

    /// Compares what is inside any `Option` and pointer. Returns the parts that are still to be
    /// compared, or `None` if the two do not read each other at all.
    fn inner_types(
        &mut self,
        location: Location<'a>,
        types: Pair<Type<'a>>,
        context: Context,
    ) -> Option<Vec<(Pair<Type<'a>>, Context)>> {
        use NodeKind::*;
        let inner_types = types.map(Type::core);
        let part = |position, is_key| (inner_types.map(|core| core.child(position)), context.inner(is_key));
        match (inner_types.old.kind, inner_types.new.kind) {
            (Scalar(old), Scalar(new)) if old.converts_to(new) => {
                self.numbers(location, types, Pair { old, new }, context)
            }
            (Array(old), Array(new)) if old != new => return None,
            (List | Set | Array(_), List | Set | Array(_)) => {
                self.sequences(location, types, context);
                return Some(vec![part(0, inner_types.old.kind == Set || inner_types.new.kind == Set)]);
            }
            (old, new) if old != new => return None,
            // Both have a wrapper record, but one is between two `Option`s and the other between pointers.
            (Record, _) if types.differ(Type::is_nullable) && is_wrapped(types.old) => return None,
            (Map, _) => return Some(vec![part(0, true), part(1, false)]),
            (Option | Shared, _) => return Some(vec![part(0, false)]),
            (Record | Enum, _) if inner_types.old.style == Style::Tuple || inner_types.new.style == Style::Tuple => {
                self.spend(super::weight(&inner_types.old) + super::weight(&inner_types.new));
                match inner_types.map(|core| written_as(&core)) {
                    Pair { old: Some(old), new: Some(new) } => {
                        let parts = old.arguments.iter().zip(&new.arguments);
                        let parts = parts
                            .map(|(&old, &new)| (inner_types.zip(Pair { old, new }, Type::at), context.inner(false)));
                        return (old.word == new.word && old.arguments.len() == new.arguments.len())
                            .then(|| parts.collect());
                    }
                    Pair { old: None, new: None } if !inner_types.differ(|core| core.style) => {
                        self.compare_later(inner_types, context.in_key)
                    }
                    _ => return None,
                }
            }
            (Dynamic, _) if inner_types.differ(|core| core.cases.is_empty()) => return None,
            (Record | Enum | Polymorphic | Dynamic, _) => self.compare_later(inner_types, context.in_key),
            _ => {}
        }
        Some(Vec::new())
    }

    /// Reports any change inside a `positional` type, and says whether it did.
    pub(super) fn breaks_positional(
        &mut self,
        location: Location<'_>,
        types: Pair<Type<'_>>,
        context: Context,
    ) -> bool {
        if context.in_positional {
            self.breaks(
                location,
                Direction::Both,
                format_args!("{} in a positional type", type_change(types)),
                POSITIONAL,
            );
        }
        context.in_positional
    }

    pub(super) fn positional_fields_changed(&mut self, location: Location<'_>) {
        self.breaks(
            location,
            Direction::Both,
            "the fields of a positional type changed in number or order",
            POSITIONAL,
        );
    }

    fn numbers(&mut self, location: Location<'_>, types: Pair<Type<'_>>, kinds: Pair<Kind>, context: Context) {
        if kinds.old == kinds.new || self.breaks_positional(location, types, context) {
            return;
        }
        let change = type_change(types);
        if kinds.old.converts_to(Kind::Instant) {
            let change = format!("{change}, so a time with no zone is taken for one in UTC");
            return self.risks(location, Direction::Both, change, "make sure that those times are in UTC");
        }
        let is_float = kinds.old.converts_to(Kind::F32);
        let outcome = if is_float { "is rounded, or refused if out of range" } else { "is refused with `Overflow`" };
        for direction in Direction::EACH {
            let (written, read) = kinds.roles(direction);
            if read.width() < written.width() || read == Kind::Decimal {
                let change = format!("{change}; narrowing to {}, a value that does not fit {outcome}", read.name());
                let fix = direction.choose("keep the wider type, unless every stored value fits", READERS_FIRST);
                self.risks(location, direction, change, fix);
            }
        }
        if !context.is_field {
            self.risks_in(
                TABLE_FORMATS,
                location,
                format_args!("{change} where no slot shows a number's width"),
                SAME_LAYOUT,
            );
        } else if types.old.is_nullable() || types.new.is_nullable() {
            let is_ambiguous =
                kinds.old.width().max(kinds.new.width()) == 2 && !(context.omit_none.old && context.omit_none.new);
            if is_ambiguous {
                self.risks_in(
                    TABLE_FORMATS,
                    location,
                    format_args!("{change}, and a slot of two bytes may be either"),
                    SAME_LAYOUT,
                );
            }
        }
    }

    fn sequences(&mut self, location: Location<'_>, types: Pair<Type<'_>>, context: Context) {
        let kinds = types.map(|side| side.core().kind);
        if kinds.old == kinds.new || self.breaks_positional(location, types, context) {
            return;
        }
        let change = type_change(types);
        for direction in Direction::EACH {
            match kinds.roles(direction).1 {
                NodeKind::Set => {
                    let fix = direction.choose("keep the list, unless no stored one repeats an item", READERS_FIRST);
                    self.risks(
                        location,
                        direction,
                        format_args!("{change}; a set refuses a repeated item and loses the order"),
                        fix,
                    );
                }
                NodeKind::Array(len) => {
                    let change = format!("{change}; the array refuses any length but {len}");
                    let fix =
                        direction.choose("keep the sequence, and check its length with `validate`", READERS_FIRST);
                    self.report(direction.severity(), location, direction, &change, fix);
                    self.risks_in(
                        CALLTABLE,
                        location,
                        "an array is written with no length, and other sequences with one",
                        SAME_LAYOUT,
                    );
                }
                _ => {}
            }
        }
    }
}
