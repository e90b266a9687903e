//! Changes to what wraps a value: an `Option`, a shared pointer or a check.

use alloc::{collections::BTreeSet, format, vec};

use polywire_core::__private::{Style, schema::NodeKind};

use super::{
    super::{layers::wrapped, lock::full_name},
    CALLTABLE, Comparison, Direction, Location, Pair, READERS_FIRST, Severity, TABLE_FORMATS, type_change,
    values::{Context, SAME_LAYOUT},
    version::{Empty, Type},
};

impl<'a> Comparison<'a> {
    pub(super) fn nulls(&mut self, location: Location<'_>, types: Pair<Type<'_>>, context: Context) {
        let has_tag = types.zip(context.omit_none, |side, omit_none| side.is_nullable() && !omit_none);
        if types.differ(Type::is_nullable) && self.breaks_positional(location, types, context) {
            return;
        }
        let drops_level = types.zip(context.omit_none, |side, omit_none| {
            omit_none && side.kind == NodeKind::Option && wrapped(&side.child(0)).is_some()
        });
        if drops_level.old != drops_level.new {
            let change = "in one version, `omit_none` drops the level that parts `None` from `Some` of a null";
            let fix = "undo the change, or retire the field and add one under a new id";
            return self.breaks(location, Direction::Both, change, fix);
        }
        if has_tag.old != has_tag.new {
            let fix = "give an `Option` that replaces a plain field `omit_none`, and never add or remove it otherwise";
            // In BinaryRecords a struct has a presence byte in any case.
            let is_struct = types.new.core().kind == NodeKind::Record && types.new.core().style == Style::Keyed;
            self.risks_in(
                if is_struct { CALLTABLE } else { TABLE_FORMATS },
                location,
                "one version writes a presence byte before the value and the other does not",
                fix,
            );
        }
        for direction in Direction::EACH {
            let (writer, reader) = types.roles(direction);
            if !writer.is_nullable() || reader.is_nullable() {
                continue;
            }
            let (severity, outcome) = match reader.empty(context.absence.roles(direction).1) {
                Empty::Yes if context.in_key => (Severity::Risk, "may become a key or item that is there already"),
                Empty::Yes => continue,
                Empty::Maybe => (Severity::Risk, "is refused unless the type's check accepts an empty value"),
                Empty::No => (direction.severity(), "is refused with `MissingField`"),
            };
            let fix = direction.choose("keep the `Option`, or give the field a `default`", READERS_FIRST);
            self.report(severity, location, direction, format_args!("{}; `None` {outcome}", type_change(types)), fix);
        }
    }

    pub(super) fn pointers(&mut self, location: Location<'_>, types: Pair<Type<'a>>, context: Context) {
        self.shared_objects(location, types);
        if types.differ(Type::is_weak) {
            let outcome = "a weak pointer drops what nothing else owns, and a strong one may refuse a cycle";
            return self.risks(
                location,
                Direction::Both,
                format_args!("{}; {outcome}", type_change(types)),
                SAME_LAYOUT,
            );
        }
        if !types.differ(Type::is_shared) || self.breaks_positional(location, types, context) {
            return;
        }
        let direction = if types.old.is_shared() { Direction::Backward } else { Direction::Forward };
        if self.contains_itself(types.roles(direction).0.core()) {
            let change = format!("{}; without the shared pointer, a cycle is refused", type_change(types));
            self.risks(
                location,
                direction,
                change,
                direction.choose("keep the pointer, unless no data has a cycle", READERS_FIRST),
            );
        }
    }

    /// An object is decoded once, so all pointers to it must agree on its type.
    fn shared_objects(&mut self, location: Location<'_>, types: Pair<Type<'a>>) {
        let inner_types = types.map(Type::core);
        let is_declared = matches!(inner_types.new.kind, NodeKind::Record | NodeKind::Enum | NodeKind::Polymorphic)
            && inner_types.new.style != Style::Tuple;
        if !(is_declared && types.old.is_shared() && types.new.is_shared()) {
            return;
        }
        for direction in Direction::EACH {
            let (written, read) = inner_types.roles(direction);
            let first = *self.pointees.entry((direction, written.index)).or_insert(read.index);
            if first != read.index {
                let change = format!(
                    "pointers to {} are read as both {} and {}, so an object that they share is a `TypeMismatch`",
                    written.describe(),
                    read.at(first).describe(),
                    read.describe()
                );
                let fix = direction.choose("keep one type, unless they never share an object", READERS_FIRST);
                self.risks(location, direction, change, fix);
            }
        }
    }

    fn contains_itself(&mut self, start: Type<'a>) -> bool {
        let (mut pending, mut seen) = (vec![start], BTreeSet::new());
        while let Some(outer) = pending.pop().filter(|outer| self.spend(super::weight(outer))) {
            pending.extend(outer.parts().filter(|&index| seen.insert(index)).map(|index| start.at(index)));
        }
        seen.contains(&start.index)
    }

    pub(super) fn checks(&mut self, location: Location<'_>, types: Pair<Type<'_>>) {
        let checks = types.map(Type::check);
        for direction in Direction::EACH {
            let (written, Some(read)) = checks.roles(direction) else { continue };
            self.spend(read.name.len() / 32);
            if written.is_none_or(|written| written.name != read.name) {
                let side = direction.choose("new", "old");
                let change =
                    format!("the {side} type {} checks its values, and may refuse the other's", full_name(&read));
                self.risks(
                    location,
                    direction,
                    change,
                    direction.choose("make sure that every stored value passes", READERS_FIRST),
                );
            }
        }
    }
}
