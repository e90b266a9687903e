//! A schema as a value, and as a lock.

use polywire::{Schema, format::Orleans};
use polywire_robustness::model::{Owned, Point};

use crate::folder::Folder;

#[test]
fn encoded_schemas() {
    let (mut folder, format) = (Folder::new("schema"), Orleans::default());
    assert_eq!(folder.message(&format, "message", &Schema::of::<Owned>()).name(), "Message");
    let point = folder.message(&format, "point", &Schema::of::<Point>());
    assert_eq!(point.to_packed(), [0x26, 1, 4, 0, 1, 1, 1, 8]);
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
    }

    let mut folder = Folder::new("lock");
    folder.file("message.lock", Lock::of::<Owned>().render().as_bytes(), &mut |bytes| {
        let stored = Lock::parse(bytes).unwrap();
        assert_eq!(stored.schema().to_packed(), Schema::of::<Owned>().to_packed());
        assert!(compare(&stored, &mut Lock::of::<Owned>()).unwrap().findings.is_empty());
    });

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
    folder.finish();
}
