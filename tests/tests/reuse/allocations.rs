//! What a value that has grown still allocates.

use std::{
    collections::{HashMap, HashSet, VecDeque},
    fmt::Debug,
};

use polywire::{
    DecodeOwned, Encode, Format, Limits, Polywire,
    format::{Orleans, Packed},
    stream::{Reader, Writer},
};
use polywire_tests::count_allocations;

use crate::types::Line;

/// The allocations for each of the values in turn, once all have been read.
fn steady_in<T: Encode + DecodeOwned + Debug + PartialEq>(format: impl Format, values: &[T; 2]) -> [usize; 2] {
    let messages = values.each_ref().map(|value| format.encode(value).unwrap());
    let mut value: T = format.decode(&messages[0]).unwrap();
    format.decode_into(&messages[1], &mut value).unwrap();
    [0, 1].map(|turn| {
        let count = count_allocations(|| format.decode_into(&messages[turn], &mut value).unwrap()).1.count;
        assert_eq!(value, values[turn]);
        count
    })
}

fn steady<T: Encode + DecodeOwned + Debug + PartialEq>(values: [T; 2]) -> [usize; 2] {
    let counts = steady_in(Packed::default(), &values);
    assert_eq!(steady_in(Orleans::default(), &values), counts);
    counts
}

#[derive(Polywire, Debug, PartialEq)]
#[schema(in_order, omit_defaults)]
struct Post {
    title: String,
    #[field(omit_none)]
    body: Option<String>,
    #[field(was(99))]
    words: VecDeque<String>,
    numbers: Vec<u32>,
    flags: Vec<Option<bool>>,
    kind: Kind,
    boxed: Box<(u8, [String; 12])>,
    counts: HashMap<u8, u32>,
    seen: HashSet<u8>,
}

#[derive(Polywire, Debug, PartialEq)]
#[schema(in_order, compact)]
enum Kind {
    Draft,
    Reply(Vec<u32>, Option<Box<Kind>>),
}

fn post(len: u8) -> Post {
    let text = || "é".repeat(len.into());
    Post {
        title: text(),
        body: Some(text()),
        words: [text(), text()].into(),
        numbers: vec![7; len.into()],
        flags: vec![None; len.into()],
        kind: Kind::Reply(vec![1; len.into()], Some(Kind::Draft.into())),
        boxed: Box::new((1, [(); 12].map(|()| text()))),
        counts: (0..len).map(|key| (key, 1)).collect(),
        seen: (0..len).collect(),
    }
}

#[test]
fn a_value_that_has_grown_allocates_nothing() {
    assert_eq!(steady([1, 2].map(|item| Box::new(([item; 5000], [item == 1; 20_000])))), [0, 0]);
    assert_eq!(steady([post(0), post(100)]), [0, 0]);
    assert_eq!(steady([post(20), post(3)]), [0, 0]);
}

#[test]
fn what_has_no_place_in_the_new_value_is_freed() {
    let words = |count| vec!["word".to_owned(); count];
    assert_eq!(steady([words(5), words(2)]), [3, 0]);
    assert_eq!(steady([Some("word".to_owned()), None]), [1, 0]);
    assert_eq!(steady([Kind::Reply(vec![1], None), Kind::Draft]), [1, 0]);
}

#[test]
fn a_set_or_map_allocates_only_a_list_of_its_old_entries() {
    let words = |first: u8| (first..first + 20).map(|word| format!("{word:03}"));
    assert_eq!(steady([0, 100].map(|first| words(first).collect::<HashSet<_>>())), [1, 1]);
    assert_eq!(steady([0, 100].map(|first| words(first).zip(words(first)).collect::<HashMap<_, _>>())), [1, 1]);
    assert_eq!(steady([0, 100].map(|first| (first..).zip(words(first)).collect::<HashMap<_, _>>())), [1, 1]);
}

#[test]
fn a_string_that_keeps_growing_doubles() {
    let (format, mut text) = (Orleans::default(), String::new());
    let messages: Vec<_> = (1..=1000).map(|len| format.encode(&"x".repeat(len)).unwrap()).collect();
    let read_all = || messages.iter().for_each(|bytes| format.decode_into(bytes, &mut text).unwrap());
    assert_eq!(count_allocations(read_all).1.count, 11);
}

#[test]
fn a_stream_allocates_nothing() {
    let mut writer = Writer::new(Vec::new(), Packed::default());
    [60, 5, 40, 0].into_iter().for_each(|len| writer.write(&post(len)).unwrap());
    let (stream, mut value) = (writer.into_inner(), post(1));
    let mut reader = Reader::new(&stream[..], Packed::default());
    assert!(reader.read_into(&mut value).unwrap());
    let (frames, allocations) = count_allocations(|| (0..9).filter(|_| reader.read_into(&mut value).unwrap()).count());
    assert_eq!((frames, allocations.count, value), (3, 0, post(0)));
}

#[test]
fn the_deepest_message_is_read_over_itself() {
    let leaf = Line { name: "leaf".into(), count: 0, parts: vec![] };
    let deep = (0..126).fold(leaf, |part, _| Line { name: "branch".into(), count: 0, parts: vec![part] });
    fn check(format: impl Format, deep: &Line) {
        let bytes = format.encode(deep).unwrap();
        let mut value: Line = format.decode(&bytes).unwrap();
        assert_eq!(count_allocations(|| format.decode_into(&bytes, &mut value).unwrap()).1.count, 0);
    }
    check(Orleans::default(), &deep);
    check(Packed::default(), &deep);
}

#[test]
fn a_large_value_stays_off_the_stack() {
    #[derive(Polywire)]
    struct Frame(String, Pixels, Vec<[u64; 1 << 14]>);
    /// `validate` has it replaced whole.
    #[derive(Polywire)]
    #[schema(transparent, validate = accept)]
    struct Pixels([u8; 1 << 20]);
    fn accept(_: &Pixels) -> Result<(), String> {
        Ok(())
    }
    #[derive(Polywire)]
    struct Parts<'a>(&'a str, Vec<u8>, Vec<Vec<u64>>);

    let format = Orleans::default().with_limits(Limits::default().with_stack(64 << 10));
    let [first, second] = [1, 2]
        .map(|n| format.encode(&Parts("name", vec![n; 1 << 20], vec![vec![n.into(); 1 << 14]; n.into()])).unwrap());
    let read = move || {
        let mut frame: Box<Frame> = format.decode(&first).unwrap();
        format.decode_into(&second, &mut *frame).unwrap();
        (frame.0.clone(), frame.1.0[99], frame.2.len(), frame.2[1][99])
    };
    let thread = std::thread::Builder::new().stack_size(100 << 10).spawn(read);
    assert_eq!(thread.unwrap().join().unwrap(), ("name".to_owned(), 2, 2, 2));
}
