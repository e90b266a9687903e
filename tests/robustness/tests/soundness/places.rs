//! Values decoded in place are dropped exactly once, even if decoding stops halfway.

use std::{cell::Cell, collections::VecDeque};

use polywire::{Adapter, Format, Result};

use crate::attempt;

thread_local!(static ALIVE: Cell<isize> = const { Cell::new(0) });

/// It counts itself, and owns memory so that Miri sees a second drop.
#[derive(Debug)]
struct Token(String);

impl Drop for Token {
    fn drop(&mut self) {
        ALIVE.set(ALIVE.get() - 1);
    }
}

impl<'a> Adapter<'a, Self> for Token {
    type Wire = &'a str;

    fn to_wire(token: &'a Self) -> Result<&'a str> {
        Ok(&token.0)
    }

    fn from_wire(text: &str) -> Result<Self> {
        assert_ne!(text, "panic");
        ALIVE.set(ALIVE.get() + 1);
        Ok(Self(text.to_owned()))
    }
}

polywire_robustness::polywire_types! {
    struct Item(#[field(with = Token)] Token, #[field(with = Token)] Token);
    struct Words<'a>(&'a str, &'a str);
    struct Lists<T>(Vec<T>, VecDeque<T>, Box<T>);
}

fn what_was_built_is_dropped_once(format: impl Format) {
    let message = |last| {
        let words = || Words("a", "b");
        format.encode(&Lists(vec![words(), Words("c", last)], [words()].into(), words().into())).unwrap()
    };
    let read = |bytes: &[u8]| attempt(|| format.decode::<Lists<Item>>(bytes)).map(|lists| (lists.0.len(), ALIVE.get()));
    let whole = message("d");
    assert_eq!((read(&whole), ALIVE.get()), (Some((2, 8)), 0));

    let cuts = (0..whole.len()).rev().take(40).map(|len| whole[..len].to_vec());
    for bytes in cuts.chain([message("panic"), [&whole[..], &[0]].concat()]) {
        assert_eq!((read(&bytes), ALIVE.get()), (None, 0));
    }
}
in_each_format!(what_was_built_is_dropped_once);
