//! What a field that both versions have reads as when it is absent.

use alloc::{format, string::String};

use polywire_core::__private::{
    Absence, Style,
    schema::{Field, NodeKind},
};

use super::{
    Comparison, Direction, Location, Pair,
    version::{Empty, Type},
};

/// What an absent field reads as, in words; `None` is the type's empty value.
pub(super) fn default_of(field: &Field) -> Option<String> {
    let expression = if field.default.is_empty() { "Default::default()" } else { &field.default };
    (field.absence == Absence::Default).then(|| format!("`{expression}`"))
}

impl<'a> Comparison<'a> {
    /// Checked even for a field that both versions write, since data older than the lock may lack it.
    pub(super) fn absence(&mut self, location: Location<'_>, owners: Pair<Type<'a>>, fields: Pair<&'a Field>) {
        let types = owners.zip(fields, Type::of);
        let empty = types.zip(fields, |own, field| own.empty(field.absence));
        if fields.new.absence == Absence::Required && empty.old != Empty::No {
            let change = "the field became required, and data from before it existed lacks it";
            return self.breaks(location, Direction::Backward, change, "remove `required`");
        }
        // A struct that loses its empty value is reported at the field inside it that caused that.
        let core = types.new.core();
        let is_struct = core.kind == NodeKind::Record && core.style != Style::Tuple;
        if empty.new == Empty::No && empty.old != Empty::No && (!is_struct || fields.old.absence == Absence::Default) {
            let change = "the field no longer reads when absent, as it is in data from before it existed";
            self.risks(location, Direction::Backward, change, "give it a `default`");
        }
        self.omissions(location, types, fields);

        let defaults = fields.map(default_of);
        if defaults.old != defaults.new && empty.old != Empty::No && empty.new != Empty::No {
            let [old, new] = [defaults.old, defaults.new].map(|default| default.unwrap_or("the empty value".into()));
            let change = format!("the default changed from {old} to {new}, and data without the field changes with it");
            self.risks(location, Direction::Backward, change, "keep the default, unless all data has the field");
        }
    }
}
