//! What a field that both versions have reads as when it is absent.

use alloc::{format, string::String};

use polywire_core::__private::{
    Absence,
    schema::{Field, NodeKind},
};

use super::{
    Comparison, Direction, Pair, Place, Severity,
    version::{Empty, Type},
};

/// What an absent field reads as, in words; `None` is the type's empty value.
fn default_of(owner: Type<'_>, field: &Field) -> Option<String> {
    let own = owner.of(field);
    // For these, `Default` is the empty value.
    let is_built_in =
        own.check().is_none() && !matches!(own.kind, NodeKind::Record | NodeKind::Enum | NodeKind::Polymorphic);
    match (field.absence, &*field.default) {
        (Absence::Empty | Absence::Required, _) => None,
        (_, "" | "0" | "0.0" | "false" | "None" | "\"\"" | "Default::default()") if is_built_in => None,
        (_, "") => Some("`Default::default()`".into()),
        (_, expression) => Some(format!("`{expression}`")),
    }
}

impl<'a> Comparison<'a> {
    /// A field can be absent from data that is older than the lock, and from a writer that omits it.
    pub(super) fn absence(&mut self, place: Place<'_>, owners: Pair<Type<'a>>, fields: Pair<&'a Field>) {
        let types = owners.zip(fields, Type::of);
        let empty = types.zip(fields, |own, field| own.empty(field.absence));
        if fields.new.absence == Absence::Required && empty.old != Empty::No {
            let change = "the field became required, and data from before it existed lacks it";
            return self.breaks(place, Direction::Backward, change, "remove `required`");
        }
        if fields.new.omit_none && fields.old.absence == Absence::Required && types.old.is_nullable() {
            let change = "`omit_none` leaves the field out, and old readers require it";
            self.breaks(place, Direction::Forward, change, "remove `required` from every reader first");
        }
        // What a struct has lost is reported at its own field.
        if empty.new == Empty::No && empty.old != Empty::No && types.new.core().kind != NodeKind::Record {
            let change = "the field no longer reads when absent, as it is in data from before it existed";
            self.risks(place, Direction::Backward, change, "give it a `default`");
        }

        let defaults = owners.zip(fields, default_of);
        let default_variant =
            |own: Type<'_>| own.default.and_then(|index| own.variants.get(index as usize)).map(|variant| variant.id);
        let has_changed = defaults.old != defaults.new || defaults.new.is_none() && types.differ(default_variant);
        for direction in Direction::EACH.into_iter().filter(|&direction| fields.roles(direction).0.omit_default) {
            let (written, read) = empty.roles(direction);
            let (severity, outcome) = match read {
                _ if written == Empty::No => continue,
                Empty::No => (Severity::Breaking, "the reader refuses its absence"),
                _ if types.differ(Type::is_nullable)
                    && !types.roles(direction).0.is_nullable()
                    && defaults.old == defaults.new =>
                {
                    (Severity::Risk, "the reader takes its absence for `None`")
                }
                _ if has_changed => (Severity::Breaking, "the reader takes its absence for another value"),
                _ => continue,
            };
            let change = format!("`omit_defaults` leaves the field out, and {outcome}");
            self.report(severity, place, direction, change, "keep the field's default as it was");
        }
        if defaults.old != defaults.new && empty.old != Empty::No && empty.new != Empty::No {
            let [old, new] = [defaults.old, defaults.new].map(|default| default.unwrap_or("the empty value".into()));
            let change = format!("the default changed from {old} to {new}, and data without the field changes with it");
            self.risks(place, Direction::Backward, change, "keep the default, unless all data has the field");
        }
    }
}
