//! Fields and sections.

use std::{collections::BTreeMap, num::NonZeroU32, rc::Rc, time::Duration};

use polywire::{ErrorKind::*, Format};

use crate::kit::{Run, samples::types::*};

crate::polywire_types! {
    struct OnlyX { #[field(0)] x: i32 }
    struct OnlyY { #[field(1)] y: i32 }
    struct Renamed { #[field(0)] east: i32, #[field(1)] y: i32 }
    struct RenamedKeepingName { #[field(0, name = "x")] east: i32, #[field(1)] y: i32 }
    struct Reordered { #[field(1)] y: i32, #[field(0)] x: i32 }
    #[schema(compact)] struct CompactPoint { #[field(0)] x: i32, #[field(1)] y: i32 }
    struct OnlyId { #[field(0)] id: u64 }
    struct NullQuantity { #[field(0)] id: u64, #[field(1)] quantity: Option<u32>, #[field(2)] limit: Option<u32> }
    struct NullId { #[field(0)] id: Option<u64> }
    struct Versioned<'a> { #[field(0, default = "1.0")] version: &'a str }
    struct Gated { #[cfg(any())] #[field(0)] x: i32, #[field(1)] y: i32 }
    struct Count { #[field(0)] count: u32 }

    struct WiderBase { #[field(0)] id: u64, #[field(2)] extra: String }
    struct WiderMiddle {
        #[field(base)] base: WiderBase,
        #[field(0, name = "middle_id")] id: u64,
        #[field(1)] more: String,
    }

    struct Class { #[field(0)] name: String, #[field(1)] age: i32 }

    #[schema(record)]
    struct RecordWithBody { #[field(0)] name: String, #[field(1)] age: i32, #[field(0, sub)] verified: bool }
}

pub(super) fn run<F: Format>(run: &mut Run<F>) {
    fields(run);
    absence(run);
    sections(run);
}

fn fields<F: Format>(run: &mut Run<F>) {
    let point = Point { x: 1, y: 2 };
    run.reads("add_last_field/forward", OnlyX { x: 1 }, Point { x: 1, y: 0 });
    run.reads("add_last_field/back", point, OnlyX { x: 1 });
    run.reads("add_first_field/forward", OnlyY { y: 2 }, Point { x: 0, y: 2 });
    run.reads("add_first_field/back", point, OnlyY { y: 2 });
    run.reads("compact/forward", point, CompactPoint { x: 1, y: 2 });
    run.reads("compact/back", CompactPoint { x: 1, y: 2 }, point);
    run.reads("add_only_field/forward", Unit, OnlyX { x: 0 });
    run.reads("add_only_field/back", OnlyX { x: 1 }, Unit);
    run.reads(
        "add_field_in_list/forward",
        vec![OnlyX { x: 1 }, OnlyX { x: 2 }],
        vec![Point { x: 1, y: 0 }, Point { x: 2, y: 0 }],
    );
    run.reads("add_field_in_list/back", vec![point; 2], vec![OnlyX { x: 1 }, OnlyX { x: 1 }]);
    run.reads("replace_field", OnlyX { x: 1 }, OnlyY { y: 0 });
    run.reads("field_behind_cfg/forward", Gated { y: 2 }, Point { x: 0, y: 2 });
    run.reads("field_behind_cfg/back", point, Gated { y: 2 });
    run.both_ways("rename_field", point, Renamed { east: 1, y: 2 });
    run.both_ways("rename_field_keeping_name", point, RenamedKeepingName { east: 1, y: 2 });
    run.both_ways("reorder_fields", point, Reordered { y: 2, x: 1 });
}

fn absence<F: Format>(run: &mut Run<F>) {
    run.absent("integer", 0_u32);
    run.absent("float", 0.0_f64);
    run.absent("bool", false);
    run.absent("char", '\0');
    run.absent("string", String::new());
    run.absent("str", "");
    run.absent("bytes", Vec::<u8>::new());
    run.absent("list", Vec::<u32>::new());
    run.absent("array", [0_u32; 3]);
    run.absent("map", BTreeMap::<String, u32>::new());
    run.absent("option", None::<u32>);
    run.absent("transparent", Maybe(None));
    run.absent("pointer", Rc::new(0_u32));
    run.absent("tuple", (0_u32, String::new()));
    run.absent("duration", Duration::ZERO);
    run.absent("struct", Middle { base: Base { id: 0, name: String::new() }, id: 0 });
    run.absent("enum", Status::Open);
    run.missing::<NonZeroU32>("non_zero");
    run.missing::<Colour>("enum");
    run.missing::<Result<u32, String>>("result");
    run.missing::<Defaults>("struct_with_required_field");

    let defaults = |limit| Defaults { id: 7, quantity: 1, limit, tags: Vec::new(), cache: 9 };
    run.reads("default", OnlyId { id: 7 }, defaults(Some(5)));
    run.reads("default_that_looks_like_a_number", Unit, Versioned { version: "1.0" });
    run.refuses::<Defaults>("required", Unit, MissingField);
    run.reads("null/as_default", NullQuantity { id: 7, quantity: None, limit: None }, defaults(None));
    run.refuses::<Defaults>("null/as_required", NullId { id: None }, MissingField);
    run.both_ways("omit_none", Count { count: 3 }, OmitNone { count: Some(3), nested: None });
    run.reads("omit_none/none", OmitNone { count: None, nested: None }, Count { count: 0 });
}

fn sections<F: Format>(run: &mut Run<F>) {
    let owned = str::to_owned;
    let base = |name| Base { id: 1, name: owned(name) };
    let middle = |name| Middle { base: base(name), id: 2 };
    let wider = |text| WiderMiddle { base: WiderBase { id: 1, extra: owned(text) }, id: 2, more: owned(text) };
    run.reads("sections/change_each/forward", middle("name"), wider(""));
    run.reads("sections/change_each/back", wider("new"), middle(""));
    run.both_ways("sections/base_as_sub", middle("name"), Flat { id: 1, name: owned("name"), own_id: 2 });

    let record = || Record { name: owned("Ada"), age: 36 };
    let with_body = |verified| RecordWithBody { name: owned("Ada"), age: 36, verified };
    run.reads("sections/record_gains_body/forward", record(), with_body(false));
    run.reads("sections/record_gains_body/back", with_body(true), record());

    run.refuses::<Middle>("section_mismatch/add_base/forward", base("name"), SectionMismatch);
    run.refuses::<Base>("section_mismatch/add_base/back", middle("name"), SectionMismatch);
    run.refuses::<Record>("section_mismatch/record/forward", Class { name: owned("Ada"), age: 36 }, SectionMismatch);
    run.refuses::<Class>("section_mismatch/record/back", record(), SectionMismatch);
}
