//! The checks behind each row of the table in `docs/formats/README.md`.

/// A row of the table.
pub struct Feature {
    /// Its first cell.
    pub title: &'static str,
    /// What a cell says where the rule holds.
    pub holds: &'static str,
    /// What it says where a format gives another value.
    pub otherwise: &'static str,
    /// The suite of its checks.
    pub suite: &'static str,
    /// Their names, parted by spaces. Every enrolled format asserts that the suite has them.
    pub checks: &'static str,
}

impl Feature {
    /// The full name of each check.
    pub fn checks(&self) -> impl Iterator<Item = String> {
        self.checks.split_whitespace().map(|check| format!("{}/{check}", self.suite))
    }
}

macro_rules! features {
    ($($suite:ident { $($title:literal $holds:literal $otherwise:literal: $checks:literal)* })*) => {
        &[$($(Feature { title: $title, holds: $holds, otherwise: $otherwise, suite: stringify!($suite), checks: $checks },)*)*]
    };
}

/// The rows, in order.
pub const FEATURES: &[Feature] = features! {
    evolution {
        "Add, remove or reorder fields" "yes" "misread":
            "add_last_field/forward add_last_field/back add_first_field/forward add_first_field/back replace_field
             add_field_in_list/forward add_field_in_list/back reorder_fields/forward reorder_fields/back
             absent/integer absent/struct default required"
        "Rename a field" "yes" "lost": "rename_field/forward rename_field/back"
        "Rename it, keeping its `name`" "yes" "lost": "rename_field_keeping_name/forward rename_field_keeping_name/back"
        "Add or retire variants, or give them fields" "yes" "misread":
            "add_variant/forward add_variant_with_data/forward other_variant/unit other_variant/with_data
             unknown_variant/unit unit_gains_fields/forward unit_gains_fields/back"
        "Change the width of a field" "yes" "misread":
            "widen/u8_u64/forward widen/u8_u64/back widen/i32_i64/forward widen/i32_i64/back widen/f32_f64/forward
             widen/f32_f64/back widen_inside/option/forward widen_inside/option/back overflow/unsigned"
        "Change the width of items" "yes" "misread":
            "widen_inside/list/forward widen_inside/list/back dense/widen/forward dense/widen/back dense/overflow"
        "`T` and `Option<T>`, with `omit_none`" "yes" "misread": "omit_none/forward omit_none/back omit_none/none"
        "`T` and `Option<T>`, as a field" "yes" "misread":
            "option/integer/forward option/integer/back option/string/forward option/string/back
             option/struct/forward option/struct/back option/enum/forward option/enum/back
             null/as_string null/as_struct null/as_enum"
        "`T` and `Option<T>`, as items" "yes" "misread": "option/items/forward option/items/back null/as_item"
        "`None` counts as an absent number" "yes" "reads as 0": "null/as_default null/as_required"
        "`None` read as a `NonZero`" "`MissingField`" "misread": "null/as_non_zero"
        "Among pointers, strings, sequences or maps" "yes" "misread":
            "pointer/box/forward pointer/rc/forward pointer/rc/back string/str/forward string/cow/back
             sequence/linked_list/forward sequence/btree_set/forward sequence/btree_set/back map/forward map/back
             dense/as_list/forward dense/as_list/back"
        "A list and an array" "yes" "misread": "array/as_list/forward array/as_list/back"
        "A list as an array of another length" "`InvalidValue`" "misread": "array/too_few array/too_many"
        "Another signedness" "`TypeMismatch`" "misread": "mismatch/signedness"
        "An integer as a float" "`TypeMismatch`" "misread": "mismatch/integer_as_float"
        "A string as an integer" "`TypeMismatch`" "misread": "mismatch/string_as_integer"
        "Sections that each evolve" "yes" "misread":
            "sections/change_each/forward sections/change_each/back sections/base_as_sub/forward
             sections/record_gains_body/forward sections/record_gains_body/back"
        "Another number of sections" "`SectionMismatch`" "read by name":
            "section_mismatch/add_base/forward section_mismatch/add_base/back
             section_mismatch/record/forward section_mismatch/record/back"
    }
    shared {
        "References and `intern`" "yes" "misread": "identity/rc identity/arc_str identity/arc_slice intern"
        "Cycles" "yes" "misread":
            "cycle/weak_parent cycle/weak_without_cell cycle/ref_cell cycle/mutex cycle/failure_leaks_nothing"
    }
    polymorphic {
        "Polymorphic enums" "yes" "misread": "by_id by_alias old_alias default_case generic_arguments other_keeps"
        "A shared payload" "yes" "misread": "identity"
    }
    dynamic {
        "`dyn Trait`" "yes" "misread": "box optional skipped unregistered_reader"
        "A shared `dyn Trait`" "yes" "misread": "identity"
    }
    unknown {
        "`UnknownFields`" "yes" "misread": "sections/one_keeper edited_list variant/fields variant/unit variant/with_data"
        "A base keeps its own" "yes" "the last keeps all": "sections/a_keeper_each"
        "References into and out of them" "yes" "misread":
            "reference/unknown_to_known reference/known_to_unknown reference/unknown_to_unknown"
    }
    value {
        "`Value`" "yes" "misread": "to_and_from null moved outputs_and_damage"
    }
    borrowing {
        "Borrowed strings and bytes" "yes" "allocates": "from_input allocations/decode"
    }
    limits {
        "Skipped or kept data counts as depth" "yes" "no": "depth/skip depth/keep"
    }
    samples {
        "Spans that are no whole ticks" "yes" "misread": "duration_beyond_ticks"
        "Field 0 in a variant" "yes" "misread": "enum_field_zero"
    }
};
