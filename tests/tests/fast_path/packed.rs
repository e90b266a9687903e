//! Packed's own fast paths: a whole message without a writer, and small records across a change.

use polywire::{
    ErrorKind, Format, Limits, Polywire,
    format::{MemoryStore, Packed},
};

use crate::{
    outcome,
    types::{After, Before, Boxed, Message, Plain, random},
};

#[test]
fn a_message_has_the_same_bytes_in_any_room() {
    for format in [Packed::default(), Packed::default().with_store(MemoryStore::new())] {
        for seed in 0..200 {
            let (message, expected) = (random::<Message<Plain>>(seed), format.encode(&random::<Message<Boxed>>(seed)));
            let expected = expected.unwrap();
            for room in [0, expected.len() - 1, expected.len(), expected.len() + 7, expected.len() + 8, 4000] {
                let (mut vector, mut slice) = (Vec::with_capacity(1 + room), vec![0; room]);
                vector.push(0xAB);
                format.encode_into(&message, &mut vector).unwrap();
                assert_eq!((vector[0], &vector[1..]), (0xAB, &expected[..]), "seed {seed}");
                let written = format.encode_to_slice(&message, &mut slice).map_err(|error| error.kind());
                let fitted = if room >= expected.len() { Ok(&expected[..]) } else { Err(ErrorKind::BufferFull) };
                assert_eq!(written.map(|len| &slice[..len]), fitted, "seed {seed}");
            }
        }
    }
}

#[derive(Polywire)]
struct Note {
    #[field(0)]
    text: String,
    #[field(1)]
    marks: Option<Vec<u16>>,
}

#[test]
fn a_message_spells_each_length_and_keeps_the_depth_limit() {
    let format = Packed::default().with_store(MemoryStore::new());
    let lengths: [(usize, &[u8]); 5] =
        [(0, &[0]), (63, &[126]), (64, &[0x80, 1]), (8191, &[0xFE, 0x7F]), (8192, &[0x80, 0x80, 1])];
    format.save_schema::<Note>().unwrap();
    let mut slice = [0; 9000];
    for (len, spelled) in lengths {
        let note = Note { text: "a".repeat(len), marks: Some(vec![1, 258]) };
        let written = format.encode_to_slice(&note, &mut slice).unwrap();
        assert_eq!(slice[9..written], [spelled, note.text.as_bytes(), &[1, 2, 1, 0, 2, 1]].concat());
        let shallow = format.clone().with_limits(Limits::default().with_depth(1));
        assert_eq!(shallow.encode_to_slice(&note, &mut slice).unwrap_err().kind(), ErrorKind::LimitExceeded);
    }
}

#[test]
fn changed_records_read_as_on_the_general_path() {
    let (format, mut rng) = (Packed::default().with_store(MemoryStore::new()), fastrand::Rng::with_seed(3));
    let mut refusals = 0;
    for seed in 0..60 {
        let records: Vec<Before<Plain>> = (0..20).map(|index| random(20 * seed + index)).collect();
        let bytes = format.encode(&records).unwrap();
        let read = outcome::<Vec<After<Plain>>>(&format, &bytes);
        assert_eq!(read, Ok(outcome::<Vec<After<Boxed>>>(&format, &bytes).unwrap()));
        for _ in 0..50 {
            let mut damaged = bytes.clone();
            damaged[rng.usize(10..bytes.len() / 2)] = rng.u8(..4);
            let expected = outcome::<Vec<After<Boxed>>>(&format, &damaged);
            refusals += usize::from(expected.is_err());
            assert_eq!(outcome::<Vec<After<Plain>>>(&format, &damaged), expected, "seed {seed}");
        }
    }
    assert!((300..2_000).contains(&refusals), "{refusals} of 3,000 were refused");
}

#[derive(Polywire, Clone, Copy)]
struct Old {
    #[field(0)]
    gone: Option<u16>,
    #[field(1)]
    narrow: i8,
    #[field(3)]
    optional: Option<u8>,
}

#[derive(Polywire, Clone, Copy, Debug, PartialEq)]
struct New {
    #[field(1)]
    wide: i64,
    #[field(2)]
    added: u32,
    #[field(3)]
    optional: Option<u32>,
}

#[test]
fn a_changed_record_keeps_its_values() {
    let old = [Old { gone: Some(7), narrow: -2, optional: None }, Old { gone: None, narrow: 5, optional: Some(200) }];
    let new = [New { wide: -2, added: 0, optional: None }, New { wide: 5, added: 0, optional: Some(200) }];
    let bytes = Packed::default().encode(&old.repeat(100)).unwrap();
    assert_eq!(Packed::default().decode::<Vec<New>>(&bytes).unwrap(), new.repeat(100));
}

#[test]
fn a_wrapper_may_refer_to_itself() {
    #[derive(Polywire)]
    #[schema(transparent)]
    struct Chain<'a>(Option<&'a Chain<'a>>);

    let format = Packed::default().with_store(MemoryStore::new());
    assert_eq!(format.encode(&Chain(Some(&Chain(None)))).unwrap()[9..], [1, 0]);
}
