//! `decode_into` finds the right old value, whatever a codec does meanwhile, and each value is dropped once.

use std::{
    collections::BTreeMap,
    panic::{AssertUnwindSafe, catch_unwind},
    rc::Rc,
};

use polywire::{
    __private::{Describe, Reader, Shape},
    Decode, Format, Result,
};

use crate::attempt;

thread_local!(static ALIVE: Rc<()> = Rc::new(()));

/// A list of strings, whose codec reads over a list of its own, and goes on after an error or a panic in there.
struct Meddler(Vec<Word>);

/// It counts itself, and panics on the word "panic".
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Word(String, Rc<()>);

impl Describe for Word {
    const SHAPE: &'static Shape = String::SHAPE;
}

impl<'de> Decode<'de> for Word {
    fn decode<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Self> {
        let text = String::decode(reader, slot)?;
        assert_ne!(text, "panic");
        Ok(Self(text, ALIVE.with(Rc::clone)))
    }
}

impl Describe for Meddler {
    const SHAPE: &'static Shape = Vec::<String>::SHAPE;
}

impl<'de> Decode<'de> for Meddler {
    fn decode<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Self> {
        let mut words = Box::new(Vec::new());
        _ = catch_unwind(AssertUnwindSafe(|| Decode::decode_over(&mut words, reader, slot)));
        Ok(Self(*words))
    }
}

type Lists<'a> = (Vec<Meddler>, Option<Box<[Word; 1]>>, BTreeMap<Word, &'a str>);

fn each_borrow_finds_its_own_value(format: impl Format) {
    let message = |first: &str, last: &str| {
        format.encode(&(vec![vec![first], vec!["b"]], Some([last]), BTreeMap::from([("d", "e")]))).unwrap()
    };
    let alive = || ALIVE.with(Rc::strong_count) - 1;
    let (whole, caught, uncaught) = (message("a", "c"), message("panic", "c"), message("a", "panic"));
    let mut lists: Lists<'_> = format.decode(&whole).unwrap();

    let cuts = (0..whole.len()).rev().take(30).map(|len| &whole[..len]);
    for bytes in cuts.chain([&caught[..], &uncaught[..]]) {
        attempt(|| format.decode_into(bytes, &mut lists));
        format.decode_into(&whole, &mut lists).unwrap();
        let (first, last) = (&lists.0[0].0[0].0, &lists.1.as_ref().unwrap()[0].0);
        assert_eq!((&**first, &**last, lists.2.values().next(), alive()), ("a", "c", Some(&"e"), 4));
    }
    drop(lists);
    assert_eq!(alive(), 0);
}
in_each_format!(each_borrow_finds_its_own_value);
