//! Codecs that lie, change their minds or panic.

use std::{cell::Cell, rc::Rc};

use polywire::{
    __private::{Describe, Reader, Shape, Writer},
    Adapter, Decode, Encode, Format, Result, Value,
};

use crate::attempt;

const TEXT: &str = "ééééééééé";

/// It claims the shape and the identity of a `Claim`, and is written and read as `TIMES` strings.
#[derive(Debug)]
struct Liar<Claim, const TIMES: usize>(String, Option<Claim>);

impl<Claim: Describe, const TIMES: usize> Describe for Liar<Claim, TIMES> {
    const SHAPE: &'static Shape = Claim::SHAPE;
}

impl<Claim: Describe, const TIMES: usize> Encode for Liar<Claim, TIMES> {
    fn encode<W: Writer>(&self, writer: &mut W, slot: W::Slot) -> Result<()> {
        // It goes on after an error, too.
        (0..TIMES).for_each(|_| _ = self.0.encode(writer, slot));
        Ok(())
    }
}

impl<'de, Claim: Describe, const TIMES: usize> Decode<'de> for Liar<Claim, TIMES> {
    fn decode<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Self> {
        Ok(Self((0..TIMES).filter_map(|_| String::decode(reader, slot).ok()).collect(), None))
    }
}

/// Encodes to each kind of target, and checks that no byte outside the message changes.
pub fn write_everywhere<F: Format>(format: &F, value: &impl Encode) -> Option<Vec<u8>> {
    attempt(|| format.encoded_len(value));
    for len in [3, 40, 200] {
        let mut memory = [0xAA; 216];
        attempt(|| format.encode_to_slice(value, &mut memory[8..8 + len]));
        assert!(memory[..8].iter().chain(&memory[8 + len..]).all(|&byte| byte == 0xAA));
    }
    let mut bytes = vec![1, 2];
    let written = attempt(|| format.encode_into(value, &mut bytes));
    assert!(bytes.starts_with(&[1, 2]) && (written.is_some() || bytes.len() == 2), "{bytes:?}");
    written.map(|()| bytes.split_off(2))
}

/// Reads liars from their own message, from that message with invalid UTF-8, and from an honest
/// one. Returns the texts of each read that succeeds.
fn lie<F: Format, Claim: Encode, const TIMES: usize>(format: &F, honest: Claim) -> [Option<Vec<String>>; 3] {
    let liar = || Liar::<Claim, TIMES>(TEXT.into(), None);
    let own = write_everywhere(format, &vec![liar(), liar()]);
    let spoiled = own
        .as_ref()
        .map(|bytes| bytes.iter().map(|&byte| if byte == TEXT.as_bytes()[1] { 0xFF } else { byte }).collect());
    [own, spoiled, Some(format.encode(&vec![honest]).unwrap())].map(|bytes| {
        let bytes = bytes?;
        attempt(|| format.encode(&format.decode::<Value>(&bytes)?));
        let liars = attempt(|| format.decode::<Vec<Liar<Claim, TIMES>>>(&bytes))?;
        Some(liars.into_iter().map(|liar| liar.0).collect())
    })
}

fn a_false_shape_moves_no_memory(format: impl Format) {
    // A liar that claims to be a string tells the truth, so these reads must succeed.
    let [own, spoiled, honest] = lie::<_, String, 1>(&format, "honest".into());
    assert_eq!((own.unwrap(), honest.unwrap()), (vec![TEXT.to_owned(); 2], vec!["honest".to_owned()]));

    let lies = [
        lie::<_, u8, 1>(&format, 0xFF),
        lie::<_, u64, 0>(&format, u64::MAX),
        lie::<_, (u8, u8), 3>(&format, (0xFF, 0xFF)),
        lie::<_, Vec<u8>, 1>(&format, vec![0xFF; 9]),
    ];
    let texts: Vec<String> = lies.into_iter().flatten().flatten().flatten().collect();
    assert!(!texts.is_empty(), "no lie was read, so nothing is checked");
    for text in texts.iter().chain(spoiled.iter().flatten()) {
        assert!(std::str::from_utf8(text.as_bytes()).is_ok(), "{:?}", text.as_bytes());
    }
}

/// It has the shape and the identity of `u64`, and holds the complement of the number that it reads.
#[derive(Debug, PartialEq)]
struct Impostor(u64);

impl Describe for Impostor {
    const SHAPE: &'static Shape = u64::SHAPE;
}

impl<'de> Decode<'de> for Impostor {
    fn decode<R: Reader<'de>>(reader: &mut R, slot: R::Slot) -> Result<Self> {
        u64::decode(reader, slot).map(|number| Self(!number))
    }
}

fn a_false_identity_gives_no_pointer_of_another_type(format: impl Format) {
    let number = Rc::new(u64::MAX);
    let bytes = format.encode(&(&number, &number)).unwrap();
    let (first, second) = format.decode::<(Rc<u64>, Rc<u64>)>(&bytes).unwrap();
    // A format with references finds the `Rc<u64>` and must refuse it. Any other reads a second copy.
    let expected = (!Rc::ptr_eq(&first, &second)).then(|| (number, Rc::new(Impostor(0))));
    assert_eq!(format.decode::<(Rc<u64>, Rc<Impostor>)>(&bytes).ok(), expected);
}

thread_local! {
    static CALLS: Cell<usize> = const { Cell::new(0) };
    static PANIC_AT: Cell<usize> = const { Cell::new(usize::MAX) };
}

/// Gives longer text at each call, and runs an encode of its own meanwhile. It panics at call `PANIC_AT`.
struct Fickle;

impl Adapter<'_, u8> for Fickle {
    type Wire = Rc<str>;

    fn to_wire(_: &u8) -> Result<Rc<str>> {
        let calls = CALLS.replace(CALLS.get() + 1);
        assert!(calls != PANIC_AT.get(), "fickle");
        Ok("x".repeat(calls + polywire::to_vec(&calls)?.len()).into())
    }

    fn from_wire(_: Rc<str>) -> Result<u8> {
        Self::to_wire(&0).map(|_| 7)
    }
}

polywire_robustness::polywire_types! {
    #[schema(omit_defaults)]
    struct Moody { #[field(0)] shared: [Rc<u8>; 2], #[field(1, with = Fickle, default = 1)] value: u8 }
}

fn an_adapter_may_change_its_mind_or_panic(format: impl Format) {
    let shared = Rc::new(1);
    let value = Rc::new(Moody { shared: [shared.clone(), shared.clone()], value: 0 });
    let round_trip = |panic_at| {
        CALLS.set(0);
        PANIC_AT.set(panic_at);
        let bytes = write_everywhere(&format, &value)?;
        attempt(|| format.decode::<Rc<Moody>>(&bytes)).map(|back| (*back.shared[0], *back.shared[1], back.value))
    };
    assert_eq!(round_trip(usize::MAX), Some((1, 1, 7)));

    // A panic at each call in turn. One in an early write must not affect the write that is read back.
    let outcomes: Vec<_> = (0..CALLS.get()).map(round_trip).collect();
    assert_eq!((outcomes[0], outcomes[outcomes.len() - 1]), (Some((1, 1, 7)), None));
    assert!(outcomes.iter().flatten().all(|&back| back == (1, 1, 7)), "{outcomes:?}");
    assert_eq!((Rc::strong_count(&shared), Rc::weak_count(&shared)), (3, 0));
}

in_each_format!(
    a_false_shape_moves_no_memory,
    a_false_identity_gives_no_pointer_of_another_type,
    an_adapter_may_change_its_mind_or_panic
);
