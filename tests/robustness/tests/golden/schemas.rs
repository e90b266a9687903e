//! A schema as a value, and as a lock.

use polywire::{Schema, format::Orleans};
use polywire_robustness::model::{Extras, Owned, Point};

use crate::{adapters::Payloads, attributes::Attributes, folder::Folder, standard::Standard};

#[test]
fn encoded_schemas() {
    let (mut folder, format) = (Folder::new("schema"), Orleans::default());
    assert_eq!(folder.message(&format, "message", &Schema::of::<Owned>()).nodes()[0].name, "Message");
    let point = folder.message(&format, "point", &Schema::of::<Point>());
    assert_eq!(point.to_packed(), [0x26, 1, 4, 0, 1, 1, 1, 8]);
    crate::compact::schema(&mut folder, &format);
    folder.finish();
}

#[test]
fn locks() {
    use polywire::schema::__tools::{Lock, compare};
    use polywire_robustness::model::Header;

    polywire_robustness::polywire_types! {
        struct Before { #[field(0)] kind: KindBefore, #[field(1)] fax: String, #[field(2)] case: CaseBefore }
        enum KindBefore { #[schema(0)] Kept, #[schema(1)] Gone, #[schema(other)] Other }
        #[schema(polymorphic)] enum CaseBefore { Point(Point), Text(String), #[schema(other)] Other }

        struct After { #[field(0)] kind: KindAfter, #[field(2)] case: CaseAfter, #[field(3)] header: Option<Header> }
        enum KindAfter { #[schema(0)] Kept, #[schema(other)] Other }
        #[schema(polymorphic)] enum CaseAfter { Point(Point), #[schema(other)] Other }

        enum Full { #[schema(0)] Variant { #[field(1)] first: u8, #[field(2, sub)] second: u8 } }
        enum Emptied { #[schema(0)] Variant }

        #[schema(validate = Self::check)]
        struct Checked<T>(T);
        // A second type of the name.
        struct Plain;
        struct Rest(Attributes, Standard, Payloads, Checked<u8>, Plain, polywire_robustness::model::Plain);
    }

    impl<T> Checked<T> {
        fn check(&self) -> Result<(), &'static str> {
            Ok(())
        }
    }

    let mut folder = Folder::new("lock");
    let types = [
        ("message.lock", Lock::of::<Owned>(), Schema::of::<Owned>()),
        ("extras.lock", Lock::of::<Extras>(), Schema::of::<Extras>()),
        ("rest.lock", Lock::of::<Rest>(), Schema::of::<Rest>()),
        ("schema.lock", Lock::of::<Schema>(), Schema::of::<Schema>()),
    ];
    for (name, mut lock, schema) in types {
        folder.file(name, lock.render().as_bytes(), &mut |bytes| {
            let stored = Lock::parse(bytes).unwrap();
            assert_eq!(stored.schema().to_packed(), schema.to_packed());
            assert!(compare(&stored, &mut lock).unwrap().findings.is_empty());
        });
    }

    // The tests of locks hold this one to its type.
    let every_feature = Lock::parse(include_bytes!("../../../golden/lock/every_feature.lock")).unwrap();
    folder.file("every_feature.lock", every_feature.render().as_bytes(), &mut |_| ());

    let mut after = Lock::of::<After>();
    compare(&Lock::of::<Before>(), &mut after).unwrap();
    folder.file("retired.lock", after.render().as_bytes(), &mut |bytes| {
        let stored = Lock::parse(bytes).unwrap();
        assert!(compare(&stored, &mut Lock::of::<After>()).unwrap().findings.is_empty());
        let report = compare(&stored, &mut Lock::of::<Before>()).unwrap();
        assert!(!report.is_compatible());
        for retired in ["fax", "Gone", "Text"] {
            assert!(report.to_string().contains(retired), "{report}");
        }
    });

    let mut emptied = Lock::of::<Emptied>();
    compare(&Lock::of::<Full>(), &mut emptied).unwrap();
    folder.file("emptied.lock", emptied.render().as_bytes(), &mut |bytes| {
        let report = compare(&Lock::parse(bytes).unwrap(), &mut Lock::of::<Full>()).unwrap().to_string();
        assert!(report.contains("first") && report.contains("second"), "{report}");
    });
    crate::compact::lock(&mut folder);
    crate::numbering::lock(&mut folder);
    folder.finish();
}
