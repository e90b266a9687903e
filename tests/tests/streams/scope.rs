//! The connection scope.

use std::{
    cell::RefCell,
    io,
    rc::Rc,
    sync::atomic::{AtomicU8, Ordering::Relaxed},
};

use polywire::{
    ErrorKind, Format, Polywire, UnknownFields,
    format::Packed,
    stream::{Reader, Scope, Writer},
};
use polywire_tests::{count_allocations, to_hex};

use crate::frames_of;

fn scope(window: usize) -> Scope {
    Scope::new(Packed::default(), window)
}

#[test]
fn a_string_and_an_object_cross_once() {
    let shared = Rc::new(7_u8);
    let frames = frames_of(scope(1024), [("text", shared.clone()), ("text", shared)]);
    assert!(to_hex(&frames[0]).ends_with("08 74 65 78 74 00 07"));
    assert_eq!((frames[1][10], &frames[1][19..]), (0x1C, &[0x0F, 0x01][..]));
    assert_eq!(Packed::default().decode::<(String, u8)>(&frames[1][10..]).unwrap_err().kind(), ErrorKind::Unsupported);

    let bytes = frames.concat();
    let mut reader = Reader::new(&bytes[..], scope(1024));
    let (_, first) = reader.read::<(&str, Rc<u16>)>().unwrap().unwrap();
    let (text, second) = reader.read::<(&str, Rc<u16>)>().unwrap().unwrap();
    assert!(text == "text" && *second == 7 && Rc::ptr_eq(&first, &second));
}

#[test]
fn an_object_that_may_have_changed_is_sent_again() {
    let (cell, atomic) = (Rc::new(RefCell::new(0_u8)), Rc::new(AtomicU8::new(0)));
    let value = (cell.clone(), Rc::new((cell.clone(),)), atomic.clone());
    let mut writer = Writer::new(Vec::new(), scope(1024));
    for round in 1..4 {
        *cell.borrow_mut() = round;
        atomic.store(round, Relaxed);
        writer.write(&value).unwrap();
    }
    let bytes = writer.into_inner();
    let mut reader = Reader::new(&bytes[..], scope(1024));
    for round in 1..4_u8 {
        assert_eq!(reader.read().unwrap(), Some((round, (round,), round)));
    }
}

#[test]
fn a_weak_pointer_in_an_object_expires_with_its_target() {
    type Message = (Option<Rc<u8>>, Rc<(std::rc::Weak<u8>,)>);
    let target = Rc::new(5_u8);
    let watcher = Rc::new((Rc::downgrade(&target),));
    let mut writer = Writer::new(Vec::new(), scope(1024));
    writer.write::<Message>(&(Some(target), watcher.clone())).unwrap();
    writer.write::<Message>(&(None, watcher)).unwrap();

    let bytes = writer.into_inner();
    let mut reader = Reader::new(&bytes[..], scope(1024));
    for watched in [Some(Rc::new(5)), None] {
        let (_target, watcher) = reader.read::<Message>().unwrap().unwrap();
        assert_eq!(watcher.0.upgrade(), watched);
    }
}

#[test]
fn an_object_from_a_skipped_field_or_a_failed_message_is_found_later() {
    #[derive(Polywire)]
    struct New(Option<Rc<str>>, Option<Rc<str>>, u16);
    #[derive(Polywire)]
    struct Old(#[field(2)] Option<Rc<str>>, #[field(3)] u8, #[field(unknown)] UnknownFields);

    let (first, second): (Rc<str>, Rc<str>) = ("first".into(), "second".into());
    let values = [
        New(Some(first.clone()), None, 0),
        New(None, Some(second.clone()), 300),
        New(Some(second.clone()), Some(first), 0),
        New(None, Some(second), 0),
    ];
    let bytes = frames_of(scope(1024), values).concat();
    let mut reader = Reader::new(&bytes[..], scope(1024));
    assert!(reader.read::<Old>().unwrap().unwrap().0.is_none());
    assert_eq!(reader.read::<Old>().map(drop).unwrap_err().kind(), ErrorKind::Overflow);
    let third = reader.read::<Old>().unwrap().unwrap();
    let rewritten: New = Packed::default().decode(&Packed::default().encode(&third).unwrap()).unwrap();
    assert_eq!((rewritten.0.as_deref(), rewritten.1.as_deref()), (Some("second"), Some("first")));
    assert_eq!(reader.read::<Old>().unwrap().unwrap().0.as_deref(), Some("second"));
}

#[test]
fn memory_is_bounded_by_the_window() {
    let peaks = |count: u32| {
        let value = |number: u32| Rc::new((number, format!("text {number}")));
        let bytes = frames_of(scope(2048), (0..count).map(value)).concat();
        let (mut reader, mut writer) = (Reader::new(&bytes[..], scope(2048)), Writer::new(io::sink(), scope(2048)));
        let reading =
            count_allocations(|| (0..count).for_each(|number| assert_eq!(reader.read().unwrap(), Some(value(number)))))
                .1;
        let writing = count_allocations(|| (0..count).for_each(|number| writer.write(&value(number)).unwrap())).1;
        reading.peak + writing.peak
    };
    let (short, long) = (peaks(300), peaks(3_000));
    assert!(long < short + short / 4, "{short} bytes, then {long}");
}

#[test]
fn nothing_is_misread_after_a_lost_frame_or_past_the_window() {
    let mut frames = frames_of(scope(55), ["aaaa", "bbbb", "aaaa", "aaaa"]);
    let outcomes = |frames: &[Vec<u8>], window| {
        let bytes = frames.concat();
        let mut reader = Reader::new(&bytes[..], scope(window));
        [(); 4].map(|()| reader.read::<String>().map(Option::unwrap).map_err(|error| error.kind()))
    };
    let text = |text: &str| Ok(String::from(text));
    assert_eq!(outcomes(&frames, 30), [text("aaaa"), text("bbbb"), Err(ErrorKind::LimitExceeded), text("aaaa")]);
    frames[1][20] ^= 1;
    assert_eq!(
        outcomes(&frames, 55),
        [text("aaaa"), Err(ErrorKind::Malformed), Err(ErrorKind::Malformed), text("aaaa")]
    );
}

#[test]
fn a_cell_that_unknown_fields_lead_to_is_sent_again() {
    type Counter = Rc<RefCell<u8>>;
    #[derive(Polywire)]
    struct Watcher(Counter);
    #[derive(Polywire)]
    struct OldWatcher(#[field(unknown)] UnknownFields);

    let counter = Rc::new(RefCell::new(1));
    let bytes = Packed::default().encode(&(counter.clone(), Rc::new(Watcher(counter)))).unwrap();
    let old: (Counter, Rc<OldWatcher>) = Packed::default().decode(&bytes).unwrap();
    let mut writer = Writer::new(Vec::new(), scope(1024));
    writer.write(&old).unwrap();
    *old.0.borrow_mut() = 2;
    writer.write(&old).unwrap();

    let bytes = writer.into_inner();
    let mut reader = Reader::new(&bytes[..], scope(1024));
    for expected in [1, 2] {
        let (counter, watcher) = reader.read::<(Counter, Rc<Watcher>)>().unwrap().unwrap();
        assert_eq!((*counter.borrow(), *watcher.0.borrow()), (expected, expected));
    }
}

#[test]
fn a_message_past_the_limits_does_not_fail_later_ones() {
    let shared = Rc::new(7_u8);
    let mut writer = Writer::new(Vec::new(), scope(1024));
    writer.write(&vec![vec![vec!["deep"]]]).unwrap();
    (0..3).for_each(|_| writer.write(&shared).unwrap());

    let bytes = writer.into_inner();
    let shallow = Packed::default().with_limits(polywire::Limits::default().with_depth(2));
    let mut reader = Reader::new(&bytes[..], Scope::new(shallow, 1024));
    assert_eq!(reader.read::<Vec<Vec<Vec<String>>>>().unwrap_err().kind(), ErrorKind::LimitExceeded);
    (0..3).for_each(|_| assert_eq!(reader.read::<u8>().unwrap(), Some(7)));
}
