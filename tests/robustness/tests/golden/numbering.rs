//! The ids that `by_name` and `in_order` give, in messages and in a lock.

use polywire::{
    format::{AcBinary, BinaryRecords, Orleans, Packed},
    schema::__tools::{Lock, compare},
};

use crate::folder::Folder;

polywire_robustness::polywire_types! {
    #[schema(by_name, reserved("fax"))]
    struct Package {
        name: String,
        r#type: u8,
        größe: u32,
        #[field(name = "licence")] license: String,
        #[field(7)] explicit: bool,
        #[field(was("port", from = String, convert = |text| text.parse()))] tcp_port: u16,
        sources: Vec<Source>,
    }
    #[schema(by_name)]
    enum Source { Path, #[schema(name = "Repository")] Git(String), Registry { index: Index } }
    #[schema(in_order, reserved(1))]
    struct Index { first: u8, third: u8, #[field(skip)] _fourth: (), fifth: u8, #[field(9)] tenth: u8, eleventh: u8 }
}

fn package() -> Package {
    let index = Index { first: 1, third: 3, _fourth: (), fifth: 5, tenth: 10, eleventh: 11 };
    let sources = vec![Source::Path, Source::Git("main".into()), Source::Registry { index }];
    Package {
        name: "polywire".into(),
        r#type: 1,
        größe: 2,
        license: "MIT".into(),
        explicit: true,
        tcp_port: 80,
        sources,
    }
}

#[test]
fn messages() {
    let mut folder = Folder::new("numbering");
    folder.message(&Orleans::default(), "orleans", &package());
    folder.message(&Packed::default(), "packed", &package());
    folder.message(&BinaryRecords::default(), "binary_records", &package());
    folder.message(&AcBinary::default(), "acbinary", &package());
    folder.finish();
}

/// Its file is with the other locks, where it also seeds the fuzzer.
pub fn lock(folder: &mut Folder) {
    folder.file("numbering.lock", Lock::of::<Package>().render().as_bytes(), &mut |bytes| {
        assert!(compare(&Lock::parse(bytes).unwrap(), &mut Lock::of::<Package>()).unwrap().findings.is_empty());
    });
}
