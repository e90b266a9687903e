//! Codecs that lie, change their minds or panic.

use std::{cell::Cell, rc::Rc};

use polywire::{
    __private::{Describe, Reader, Shape, Writer},
    Adapter, Decode, Encode, Format, Result, Value,
};

use crate::attempt;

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

/// Writes in every way. The memory around the message must stay as it was.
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

fn lie<F: Format, Claim: Encode, const TIMES: usize>(format: &F, honest: Claim) {
    let liar = || Liar::<Claim, TIMES>("é".repeat(9), None);
    let messages = [write_everywhere(format, &vec![liar(), liar()]), format.encode(&vec![honest]).ok()];
    for bytes in messages.into_iter().flatten() {
        for liar in attempt(|| format.decode::<Vec<Liar<Claim, TIMES>>>(&bytes)).unwrap_or_default() {
            assert!(str::from_utf8(liar.0.as_bytes()).is_ok());
        }
        attempt(|| format.encode(&format.decode::<Value>(&bytes)?));
    }
}

fn a_false_shape_moves_no_memory(format: impl Format) {
    lie::<_, u8, 1>(&format, 0xFF);
    lie::<_, u64, 0>(&format, u64::MAX);
    lie::<_, (u8, u8), 3>(&format, (0xFF, 0xFF));
}

fn a_false_identity_gives_no_pointer_of_another_type(format: impl Format) {
    let number = Rc::new(u64::MAX);
    let bytes = format.encode(&(&number, &number)).unwrap();
    if let Some((number, liar)) = attempt(|| format.decode::<(Rc<u64>, Rc<Liar<u64, 0>>)>(&bytes)) {
        assert_eq!((*number, &*liar.0), (u64::MAX, ""));
    }
}

thread_local!(static CALLS: Cell<usize> = const { Cell::new(0) });

/// Gives longer text at each call. It encodes meanwhile, and panics at every fifth.
struct Fickle;

impl Adapter<'_, u8> for Fickle {
    type Wire = Rc<str>;

    fn to_wire(_: &u8) -> Result<Rc<str>> {
        let calls = CALLS.replace(CALLS.get() + 1);
        assert!(calls % 5 != 4, "fickle");
        Ok("x".repeat(calls + polywire::to_vec(&calls)?.len()).into())
    }

    fn from_wire(_: Rc<str>) -> Result<u8> {
        Self::to_wire(&0).map(|_| 0)
    }
}

polywire_robustness::polywire_types! {
    #[schema(omit_defaults)]
    struct Moody { #[field(0)] shared: [Rc<u8>; 2], #[field(1, with = Fickle, default = 1)] value: u8 }
}

fn an_adapter_may_change_its_mind_or_panic(format: impl Format) {
    let shared = Rc::new(1);
    let value = Rc::new(Moody { shared: [shared.clone(), shared.clone()], value: 0 });
    let read = |_: &u8| {
        let bytes = write_everywhere(&format, &value)?;
        attempt(|| format.decode::<Rc<Moody>>(&bytes))
    };
    let outcomes = [0; 5].each_ref().map(read);
    assert!(outcomes.iter().flatten().all(|back| *back.shared[1] == 1));
    assert_eq!((Rc::strong_count(&shared), Rc::weak_count(&shared)), (3, 0));
}

in_each_format!(
    a_false_shape_moves_no_memory,
    a_false_identity_gives_no_pointer_of_another_type,
    an_adapter_may_change_its_mind_or_panic
);
