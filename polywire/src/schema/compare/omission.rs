//! A field that the writer leaves out must read as the value that it had.

use alloc::{collections::BTreeSet, format, vec};

use polywire_core::__private::{
    Absence,
    schema::{Field, NodeKind},
};

use super::{
    Comparison, Direction, Location, Pair,
    absence::default_of,
    version::{Empty, Type},
    weight,
};

impl<'a> Comparison<'a> {
    pub(super) fn omissions(&mut self, location: Location<'_>, types: Pair<Type<'a>>, fields: Pair<&'a Field>) {
        for direction in Direction::EACH {
            let ((written, read), (writer, reader)) = (fields.roles(direction), types.roles(direction));
            let attribute = if written.omit_none { "omit_none" } else { "omit_defaults" };
            // To a type with no null, `None` counts as absent whether or not it is written.
            let omits = written.omit_default && writer.empty(written.absence) != Empty::No
                || written.omit_none && reader.is_nullable();
            if !omits {
                continue;
            }
            let (outcome, fix) = if reader.empty(read.absence) == Empty::No {
                ("refuses its absence", "keep writing the field until every reader has a default for it")
            } else if fields.differ(default_of)
                || written.absence == Absence::Empty && self.empties_differ(types, direction)
            {
                ("takes its absence for another value", "keep the field's default or empty value as it was")
            } else {
                continue;
            };
            let change = format!("`{attribute}` leaves the field out, and the reader {outcome}");
            self.breaks(location, direction, change, fix);
        }
    }

    /// Whether omitting the writer's empty value gives the reader another value than writing it would.
    fn empties_differ(&mut self, types: Pair<Type<'a>>, direction: Direction) -> bool {
        let (mut pending, mut seen, mut differ) = (vec![types], BTreeSet::new(), false);
        while let Some(types) = pending.pop() {
            let ((writer, reader), inner_types) = (types.roles(direction), types.map(Type::core));
            if writer.is_nullable() || !seen.insert((types.old.index, types.new.index)) {
                continue;
            }
            // A struct with a field that is always written is never left out.
            let mut written = inner_types.roles(direction).0.node().sections.iter().flat_map(|section| &section.fields);
            if !self.spend(weight(&inner_types.old) + weight(&inner_types.new))
                || written.any(|field| field.absence != Absence::Empty && !field.omit_default)
            {
                return false;
            }
            let has_items = |core: Type<'_>| matches!(core.kind, NodeKind::Array(1..));
            differ |= reader.is_nullable()
                || inner_types.differ(has_items)
                || inner_types.differ(|core| core.default_variant().map(|variant| variant.id));
            if has_items(inner_types.old) && has_items(inner_types.new) {
                pending.push(inner_types.map(|core| core.child(0)));
            }
            if let Pair { old: Some(old), new: Some(new) } = inner_types.map(Type::default_case) {
                pending.push(inner_types.zip(Pair { old, new }, |core, case| core.at(case.node)));
            }
            for (old, new) in inner_types.old.node().sections.iter().zip(&inner_types.new.node().sections) {
                for fields in
                    old.fields.iter().filter_map(|old| Some(Pair { old, new: Field::find(&new.fields, old.id)? }))
                {
                    differ |= fields.differ(default_of);
                    if fields.old.absence == Absence::Empty {
                        pending.push(inner_types.zip(fields, Type::of));
                    }
                }
            }
        }
        differ
    }
}
