//! Variants.

use std::any::TypeId;

use polywire::{ErrorKind::UnknownVariant, Format, format::Packed};

use crate::kit::{Run, run::reread_text};

crate::polywire_types! {
    enum Plain { #[schema(0)] A, #[schema(1)] B }
    enum Lenient { #[schema(0)] A, #[schema(1)] B, #[schema(other)] Other }
    enum MoreUnits { #[schema(0)] A, #[schema(1)] B, #[schema(77)] C }
    enum WithData { #[schema(0)] A, #[schema(1)] B, #[schema(77)] C { #[field(1)] n: u32 } }
    enum UnitWithFields { #[schema(0)] A, #[schema(1)] B { #[field(1)] n: u32 } }
    enum MoreFields { #[schema(0)] A, #[schema(1)] B { #[field(1)] n: u64, #[field(2)] note: String } }
    enum Gated { #[cfg(any())] #[schema(0)] A, #[schema(1)] B }
    enum Renamed { #[schema(1)] Second, #[schema(0)] First }
}

pub(super) fn run<F: Format>(run: &mut Run<F>) {
    run.both_ways("add_variant", Plain::B, MoreUnits::B);
    run.both_ways("add_variant_with_data", Plain::B, WithData::B);
    run.both_ways("rename_variant", Plain::B, Renamed::Second);
    run.both_ways("variant_behind_cfg", Plain::B, Gated::B);
    // Packed numbers the variants of the schema that comes with the value.
    if TypeId::of::<F>() != TypeId::of::<Packed>() {
        run.holds("variant_behind_cfg/same_bytes", &|format| {
            assert_eq!(format.encode(&Gated::B)?, format.encode(&Plain::B)?);
            Ok(())
        });
    }

    run.fails_saying("unknown_variant/unit", UnknownVariant, "77", &|format| {
        reread_text::<Plain>(format, &MoreUnits::C)
    });
    run.fails_saying("unknown_variant/with_data", UnknownVariant, "77", &|format| {
        reread_text::<Plain>(format, &WithData::C { n: 5 })
    });
    run.reads("other_variant/unit", vec![MoreUnits::C, MoreUnits::A], vec![Lenient::Other, Lenient::A]);
    run.reads("other_variant/with_data", vec![WithData::C { n: 5 }, WithData::A], vec![Lenient::Other, Lenient::A]);
    run.refuses::<Lenient>("other_variant/is_not_written", Lenient::Other, UnknownVariant);

    run.reads("unit_gains_fields/forward", Plain::B, UnitWithFields::B { n: 0 });
    run.reads("unit_gains_fields/back", UnitWithFields::B { n: 5 }, Plain::B);
    run.reads("variant_gains_field/forward", UnitWithFields::B { n: 5 }, MoreFields::B { n: 5, note: String::new() });
    run.reads("variant_gains_field/back", MoreFields::B { n: 5, note: "new".to_owned() }, UnitWithFields::B { n: 5 });
}
