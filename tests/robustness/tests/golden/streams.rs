//! Streams of frames.

use std::rc::Rc;

use polywire::{
    Format,
    format::*,
    stream::{Protocol, Reader, Scope, Writer},
};
use polywire_robustness::{
    WINDOW,
    model::{Owned, Point, registry},
};

use crate::{folder::Folder, values};

fn stream(folder: &mut Folder, name: &str, protocol: impl Protocol, messages: &[&Owned]) -> Vec<Owned> {
    let mut writer = Writer::new(Vec::new(), protocol.clone());
    messages.iter().for_each(|message| writer.write(*message).unwrap());
    let mut read = Vec::new();
    folder.file(name, writer.get_ref(), &mut |bytes| {
        let mut reader = Reader::new(bytes, protocol.clone());
        read = std::iter::from_fn(|| reader.read::<Owned>().unwrap()).collect();
        assert_eq!(format!("{read:?}"), format!("{messages:?}"));
    });
    read
}

fn packed() -> Packed {
    Packed::default().with_registry(registry())
}

#[test]
fn frames() {
    let mut folder = Folder::new("stream");
    stream(&mut folder, "schema_once.bin", packed(), &[&values::enums(), &values::shared(), &values::polymorphic()]);
    stream(&mut folder, "orleans.bin", Orleans::default(), &[&values::enums(), &values::scalars()]);
    let messages = [&values::enums(), &values::shared()];
    stream(&mut folder, "calltable.bin", Calltable::default(), &messages);
    stream(&mut folder, "binary_records.bin", BinaryRecords::default(), &messages);
    stream(&mut folder, "acbinary.bin", AcBinary::default(), &messages);
    stream(&mut folder, "hyperion.bin", Hyperion::default(), &messages);

    // A reader of another type needs the first frame's schema for the second.
    let mut writer = Writer::new(Vec::new(), packed());
    [1_u16, 2].iter().for_each(|number| writer.write(number).unwrap());
    folder.file("widened.bin", writer.get_ref(), &mut |bytes| {
        let mut reader = Reader::new(bytes, packed());
        assert_eq!([(); 3].map(|()| reader.read::<u64>().unwrap()), [Some(1), Some(2), None]);
    });
    folder.finish();
}

#[test]
fn connection_scope() {
    let (mut folder, scope) = (Folder::new("scope"), Scope::new(packed(), WINDOW));
    let point = |message: &Owned| -> Rc<Point> { message.graph.as_ref().unwrap().points[0].clone() };
    // The long text fills the window, so the last message starts afresh.
    let shared = values::shared();
    let read = stream(&mut folder, "shared.bin", scope.clone(), &[&shared, &shared, &values::text(), &shared]);
    assert!(Rc::ptr_eq(&point(&read[0]), &point(&read[1])) && !Rc::ptr_eq(&point(&read[0]), &point(&read[3])));

    let (enums, polymorphic, cycles) = (values::enums(), values::polymorphic(), values::cycles());
    stream(&mut folder, "strings.bin", scope.clone(), &[&enums, &enums]);
    stream(&mut folder, "polymorphic.bin", scope.clone(), &[&polymorphic, &polymorphic]);
    stream(&mut folder, "cycles.bin", scope, &[&cycles, &cycles]);
    folder.finish();
}
