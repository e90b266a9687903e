//! Single messages, in each format.

use std::{
    net::{Ipv4Addr, Ipv6Addr, SocketAddr},
    ops::Bound,
    rc::Rc,
    sync::Arc,
    time::{Duration, UNIX_EPOCH},
};

use polywire::{Format, Schema, Value, format::*};
use polywire_robustness::model::{Borrowed, Open, Owned, Point, registry};

use crate::{adapters, attributes, compact, folder::Folder, integrations, newer, standard, values};

polywire_robustness::polywire_types! {
    struct FarIds { #[field(70_000)] far: FarVariant }
    enum FarVariant { #[schema(70_000)] Far { #[field(0)] value: u8 } }
}

fn configured<F: Format>() -> F {
    F::default().with_registry(registry()).with_sorted_maps(true)
}

/// What all six formats hold.
fn common<F: Format>(name: &'static str, has_references: bool) -> (Folder, F) {
    let (mut folder, format) = (Folder::new(name), configured::<F>());
    folder.message(&format, "text", &values::text());
    folder.file("text.bin", &format.encode(&values::text()).unwrap(), &mut |bytes| {
        assert_eq!(format.decode::<Borrowed<'_>>(bytes).unwrap().words[..4], ["again", "", "once", "again"]);
    });
    folder.message(&format, "scalars", &values::scalars());
    folder.message(&format, "collections", &values::collections());
    folder.message(&format, "records", &values::records(2, Ok(1)));
    folder.message(&format, "nested", &values::records(6, Err("no".into())));
    folder.message(&format, "enums", &values::enums());
    folder.message(&format, "polymorphic", &values::polymorphic());

    let graph = folder.message(&format, "shared", &values::shared()).graph.unwrap();
    assert_eq!(Rc::ptr_eq(&graph.points[0], &graph.points[2]), has_references);
    assert_eq!(Arc::ptr_eq(&graph.names[0], &graph.names[1]), has_references);
    assert!(!Rc::ptr_eq(&graph.points[0], &graph.points[1]));
    newer::check(&mut folder, &format, has_references);

    folder.message(&format, "root_number", &-5_i32);
    folder.message(&format, "root_null", &None::<Point>);
    let numbers = (i8::MIN, 5_u64, u64::MAX, i128::MIN, usize::from(u16::MAX), 'é', f64::NAN, false);
    let addresses = (SocketAddr::from((Ipv4Addr::new(192, 0, 2, 33), 80)), Ipv6Addr::LOCALHOST);
    folder.message(&format, "standard", &(numbers, addresses, 1_u8..=2, Bound::Excluded(3_u8), [4_u8; 3]));
    folder.message(&format, "exact_time", &(UNIX_EPOCH + Duration::new(1_709_212_455, 1)));
    standard::check(&mut folder, &format);
    attributes::check(&mut folder, &format);
    integrations::check(&mut folder, &format);
    adapters::check(&mut folder, &format, has_references);
    (folder, format)
}

/// What the four formats with references and types on the wire hold.
fn self_describing<F: Format>(name: &'static str) -> (Folder, F) {
    let (mut folder, format) = common::<F>(name, true);
    let graph = folder.message(&format, "cycles", &values::cycles()).graph.unwrap();
    assert!(graph.links[0].next.as_ref().unwrap().back.ptr_eq(&Rc::downgrade(&graph.links[0])));
    let (root, child) = (&graph.folders[0], graph.folders[0].borrow().children[0].clone());
    assert!(child.borrow().parent.ptr_eq(&Rc::downgrade(root)) && Rc::ptr_eq(&child.borrow().children[0], root));

    let untyped = vec![format.to_value(&Point { x: 1, y: 2 }).unwrap(), format.to_value("hi").unwrap(), Value::NULL];
    let message = values::message(|message| message.open = Some(Box::new(Open { values: untyped, ..Open::default() })));
    let untyped = folder.message(&format, "values", &message).open.unwrap().values;
    assert!(matches!(format.from_value(&untyped[0]), Ok(Point { x: 1, y: 2 })));
    assert_eq!((format.from_value::<String>(&untyped[1]).unwrap(), untyped[2].is_null()), ("hi".into(), true));
    folder.message(&format, "exact_span", &Duration::from_nanos(1));
    (folder, format)
}

fn far_ids(folder: &mut Folder, format: &impl Format) {
    folder.message(format, "far_ids", &FarIds { far: FarVariant::Far { value: 1 } });
}

#[test]
fn orleans() {
    let (mut folder, format) = self_describing::<Orleans>("orleans");
    adapters::check_names(&mut folder, &format);
    adapters::check_dotnet(&mut folder, &format);
    far_ids(&mut folder, &format);
    folder.finish();
}

#[test]
fn packed() {
    let (mut folder, format) = self_describing::<Packed>("packed");
    folder.message(&format, "schema", &Schema::of::<Point>());
    compact::messages(&mut folder, &format);
    far_ids(&mut folder, &format);
    // Only what the file gives it is in the reader's store.
    let (schema, store) = (Schema::of::<Owned>(), MemoryStore::new());
    folder.file("stored.schema", &schema.to_packed(), &mut |bytes| store.save(schema.fingerprint(), bytes).unwrap());
    let written = format.clone().with_store(MemoryStore::new()).encode(&values::enums()).unwrap();
    folder.file("stored.bin", &written, &mut |bytes| {
        let reader = format.clone().with_store(store.clone());
        assert_eq!(format!("{:?}", reader.decode::<Owned>(bytes).unwrap()), format!("{:?}", values::enums()));
        assert!(reader.inspect(bytes).error.is_none());
    });
    folder.finish();
}

#[test]
fn calltable() {
    let (mut folder, format) = common::<Calltable>("calltable", false);
    folder.message(&format, "exact_span", &Duration::from_nanos(1));
    folder.finish();
}

#[test]
fn binary_records() {
    let (mut folder, format) = common::<BinaryRecords>("binary_records", false);
    far_ids(&mut folder, &format);
    folder.finish();
}

#[test]
fn acbinary() {
    let (mut folder, format) = self_describing::<AcBinary>("acbinary");
    far_ids(&mut folder, &format);
    let bare = format.clone().with_metadata(false);
    folder.message(&bare, "no_metadata", &values::collections());
    folder.message(&bare, "no_metadata_polymorphic", &values::polymorphic());
    folder.message(&format.with_interning(true), "interning", &vec![String::from("again"); 2]);
    folder.finish();
}

#[test]
fn hyperion() {
    self_describing::<Hyperion>("hyperion").0.finish();
}
