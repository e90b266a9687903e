//! The operations of one codec on one workload.

use std::{cell::RefCell, fmt::Debug, hint::black_box, rc::Rc};

use super::suite::{Job, Prepare};
use super::{Decoder, Encoder, Key, Operation, Outcome, Reuser, Suite, verify};

/// Decodes one message, with a kept value at hand, and shows the result to a check.
type Step<C, T> = fn(&mut C, &'static [u8], &mut T, &dyn Fn(&T) -> bool) -> Outcome<bool>;

/// One codec on one workload; see [`Suite::compare`].
pub struct Entry<'a, C, T: 'static> {
    suite: &'a mut Suite,
    workload: String,
    name: &'static str,
    codec: Rc<RefCell<C>>,
    value: &'static T,
}

impl<'a, C: Encoder<T> + Decoder<T>, T: PartialEq> Entry<'a, C, T> {
    pub(super) fn new(suite: &'a mut Suite, workload: &str, name: &'static str, codec: C, value: &'static T) -> Self {
        let shared = Rc::new(RefCell::new(codec));
        let (writer, reader) = (shared.clone(), shared.clone());
        let encoding = move || {
            let bytes = encoded(&mut *writer.borrow_mut(), value)?;
            let size = decoding(writer.clone(), bytes, &|back: &T| back == value)?.size;
            let run = Box::new(move |count| {
                let codec = &mut *writer.borrow_mut();
                for _ in 0..count {
                    black_box(&encode(codec, black_box(value)));
                }
            });
            Ok(Job { run, size, messages: 1 })
        };
        let owned = move || {
            let bytes = encoded(&mut *reader.borrow_mut(), value)?;
            decoding(reader, bytes, &|back: &T| back == value)
        };
        Self { suite, workload: workload.into(), name, codec: shared, value }
            .with(Operation::Encode, Box::new(encoding))
            .with(Operation::Decode, Box::new(owned))
    }

    /// Also measures decoding as `B`, a borrowing twin whose `Debug` output is the value's.
    pub fn borrowed<B: Debug + 'static>(self) -> Self
    where
        C: Decoder<B>,
        T: Debug,
    {
        let (codec, value) = (self.codec.clone(), self.value);
        let prepare = move || {
            let bytes = encoded(&mut *codec.borrow_mut(), value)?;
            decoding(codec, bytes, &|back: &B| format!("{back:?}") == format!("{value:?}"))
        };
        self.with(Operation::Borrowed, Box::new(prepare))
    }

    /// Also measures decoding what `writer` makes of `other`, another version of the type.
    pub fn changed<O>(self, mut writer: impl Encoder<O>, other: &'static O, expected: &'static T) -> Self {
        let codec = self.codec.clone();
        let prepare = move || decoding(codec, encoded(&mut writer, other)?, &|back: &T| back == expected);
        self.with(Operation::Changed, Box::new(prepare))
    }

    /// Also measures decoding the messages of `turns`, one after another, each to a new value.
    pub fn fresh(self, turns: &'static [T]) -> Self {
        self.in_turn(Operation::Fresh, turns, |codec, bytes, _, see| decode(codec, bytes).map(|back| see(&back)))
    }

    /// Also measures decoding them into one kept value.
    pub fn reused(self, turns: &'static [T]) -> Self
    where
        C: Reuser<T>,
    {
        self.in_turn(Operation::Into, turns, |codec, bytes, kept, see| {
            codec.decode_into(bytes, kept).map(|()| see(kept))
        })
    }

    fn in_turn(self, operation: Operation, turns: &'static [T], step: Step<C, T>) -> Self {
        let (shared, first) = (self.codec.clone(), self.value);
        let prepare = move || {
            let codec = &mut *shared.borrow_mut();
            let bytes = encoded(codec, first)?;
            let mut kept = decode(codec, bytes)?;
            let messages: Vec<_> = turns.iter().map(|value| encoded(codec, value)).collect::<Outcome<_>>()?;
            for (bytes, value) in messages.iter().zip(turns) {
                verify::decoder(bytes, &mut |input| step(codec, input, &mut kept, &|back| back == value))?;
            }
            let size = messages.iter().map(|bytes| bytes.len()).sum::<usize>() / turns.len();
            let shared = shared.clone();
            let run = Box::new(move |count| {
                let codec = &mut *shared.borrow_mut();
                for _ in 0..count {
                    for bytes in &messages {
                        black_box(&step(codec, black_box(bytes), &mut kept, &|_| true));
                    }
                }
            });
            Ok(Job { run, size, messages: turns.len() })
        };
        self.with(operation, Box::new(prepare))
    }

    fn with(self, operation: Operation, prepare: Prepare) -> Self {
        let key = Key { workload: self.workload.clone(), codec: self.name, operation };
        self.suite.add(key, prepare);
        self
    }
}

// Out of line, so that the code that is verified is the code that is timed, and a profile names it.
#[inline(never)]
fn encode<'a, T>(codec: &'a mut impl Encoder<T>, value: &T) -> Outcome<&'a [u8]> {
    codec.encode(value)
}

#[inline(never)]
fn decode<T>(codec: &mut impl Decoder<T>, bytes: &'static [u8]) -> Outcome<T> {
    codec.decode(bytes)
}

/// The bytes of a second call, since the calls that are timed reuse the buffer too.
fn encoded<T>(codec: &mut impl Encoder<T>, value: &T) -> Outcome<&'static [u8]> {
    encode(codec, value)?;
    Ok(verify::leak_aligned(encode(codec, value)?))
}

fn decoding<T: 'static>(
    codec: Rc<RefCell<impl Decoder<T>>>,
    bytes: &'static [u8],
    is_expected: &dyn Fn(&T) -> bool,
) -> Outcome<Job> {
    verify::decoder(bytes, &mut |input| decode(&mut *codec.borrow_mut(), input).map(|back| is_expected(&back)))?;
    let run = Box::new(move |count| {
        let codec = &mut *codec.borrow_mut();
        for _ in 0..count {
            black_box(&decode(codec, black_box(bytes)));
        }
    });
    Ok(Job { run, size: bytes.len(), messages: 1 })
}
