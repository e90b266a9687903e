//! Each entry of `Limits` refuses what passes it, says how to raise it, and can be raised.

use std::{collections::BTreeMap, rc::Rc};

use polywire::{Decode, Encode, ErrorKind::LimitExceeded, Format, Limits, Result, UnknownFields, stream};

use crate::kit::{
    Run,
    run::keep,
    sample::{Holder, Neighbours},
    samples::types::Unit,
};

crate::polywire_types! {
    struct Chain { #[field(0)] next: Option<Box<Chain>> }
    struct SharedChain { #[field(0)] next: Option<Rc<SharedChain>> }
    struct Nest { #[field(0)] inner: Vec<Nest> }
    struct Keeper { #[field(unknown)] rest: UnknownFields }
    struct Bulky { #[field(0)] block: [u64; 2048] }
    struct SharedFork { #[field(0)] branches: Vec<Rc<SharedFork>> }
    struct Fork { #[field(0)] branches: Vec<Fork> }
}

const ACCEPTED: &str = "accepted";

fn chain(levels: usize) -> Chain {
    (1..levels).fold(Chain { next: None }, |next, _| Chain { next: Some(Box::new(next)) })
}

/// Each link is listed before the one that points to it, so the message is flat and the value deep.
fn flat_chain(levels: usize) -> Vec<Rc<SharedChain>> {
    let mut links: Vec<Rc<SharedChain>> = Vec::new();
    for _ in 0..levels {
        links.push(Rc::new(SharedChain { next: links.last().cloned() }));
    }
    links
}

fn roomy() -> Limits {
    Limits::default().with_depth(10_000).with_stack(32 << 20)
}

fn write<F: Format>(format: &F, limits: Limits, value: &impl Encode) -> Result<String> {
    format.clone().with_limits(limits).encode(value).map(|_| ACCEPTED.to_owned())
}

/// Writes with room to spare, and reads under the limits.
fn read<T: Decode<'static>>(format: &impl Format, limits: Limits, value: &impl Encode) -> Result<String> {
    let bytes = keep(format.clone().with_limits(roomy()).encode(value)?);
    format.clone().with_limits(limits).decode::<T>(bytes).map(|_| ACCEPTED.to_owned())
}

/// Runs the suite.
pub fn run<F: Format>(run: &mut Run<F>) {
    depth(run);
    stack(run);
    memory(run);
    frame(run);
}

fn depth<F: Format>(run: &mut Run<F>) {
    let (usual, ten) = (Limits::default(), Limits::default().with_depth(10));
    run.gives("depth/default_is_usable", ACCEPTED, &|format| {
        write(format, usual, &chain(256)).and(read::<Chain>(format, usual, &chain(256)))
    });
    run.gives("depth/exact", ACCEPTED, &|format| {
        write(format, ten, &chain(10)).and(read::<Chain>(format, ten, &chain(10)))
    });
    run.gives("depth/raised", ACCEPTED, &|format| read::<Chain>(format, roomy(), &chain(400)));

    let mut refuses = |name: &str, check: &dyn Fn(&F) -> Result<String>| {
        run.fails_saying(&format!("depth/{name}"), LimitExceeded, "with_depth", check);
    };
    refuses("default", &|format| read::<Chain>(format, usual, &chain(257)));
    refuses("encode", &|format| write(format, ten, &chain(11)));
    refuses("decode", &|format| read::<Chain>(format, ten, &chain(11)));
    refuses("lists", &|format| {
        read::<Nest>(format, ten, &(0..6).fold(Nest { inner: Vec::new() }, |nest, _| Nest { inner: vec![nest] }))
    });
    refuses("skip", &|format| read::<Neighbours>(format, ten, &Holder::new(chain(30))));
    refuses("keep", &|format| read::<Keeper>(format, ten, &chain(30)));
    refuses("shared_encode", &|format| write(format, ten, &flat_chain(30)));
    refuses("shared_decode", &|format| read::<Vec<Rc<SharedChain>>>(format, ten, &flat_chain(30)));
}

fn stack<F: Format>(run: &mut Run<F>) {
    let small = roomy().with_stack(4096);
    run.fails_saying("stack/encode", LimitExceeded, "with_stack", &|format| write(format, small, &chain(400)));
    run.fails_saying("stack/decode", LimitExceeded, "with_stack", &|format| read::<Chain>(format, small, &chain(400)));
}

fn memory<F: Format>(run: &mut Run<F>) {
    let small = Limits::default().with_memory(32 << 10).with_memory_per_input_byte(0);
    let numbers = vec![1_u64; 8000];
    run.gives("memory/raised", ACCEPTED, &|format| read::<Vec<u64>>(format, small.with_memory(128 << 10), &numbers));
    run.gives("memory/grows_with_input", ACCEPTED, &|format| {
        read::<Vec<u64>>(format, small.with_memory_per_input_byte(64), &numbers)
    });

    let mut refuses = |name: &str, check: &dyn Fn(&F) -> Result<String>| {
        run.fails_saying(&format!("memory/{name}"), LimitExceeded, "with_memory", check);
    };
    refuses("list", &|format| read::<Vec<u64>>(format, small, &numbers));
    refuses("bytes", &|format| read::<Vec<u8>>(format, small, &vec![0_u8; 40_000]));
    refuses("string", &|format| read::<String>(format, small, &"x".repeat(40_000)));
    refuses("map", &|format| {
        read::<BTreeMap<u32, u32>>(format, small, &(0..8000_u32).map(|key| (key, 0_u32)).collect::<BTreeMap<_, _>>())
    });
    refuses("items_without_bytes", &|format| read::<Vec<()>>(format, small, &vec![(); 40_000]));
    refuses("absent_fields", &|format| {
        read::<Vec<Box<Bulky>>>(format, small, &(0..100).map(|_| Unit).collect::<Vec<_>>())
    });
    refuses("absent_fields_by_default", &|format| {
        read::<Vec<Box<Bulky>>>(format, Limits::default(), &(0..10_000).map(|_| Unit).collect::<Vec<_>>())
    });
    refuses("copies_of_references", &|format| {
        let leaf = Rc::new(SharedFork { branches: Vec::new() });
        read::<Fork>(format, small, &(0..11).fold(leaf, |fork, _| Rc::new(SharedFork { branches: vec![fork; 2] })))
    });
}

fn frame<F: Format>(run: &mut Run<F>) {
    let through_stream = |format: &F, writer_limit: usize, reader_limit: usize| {
        let limited = |frame| format.clone().with_limits(Limits::default().with_frame(frame));
        let mut writer = stream::Writer::new(Vec::new(), limited(writer_limit));
        writer.write(&"x".repeat(1000))?;
        let text = stream::Reader::new(&writer.get_ref()[..], limited(reader_limit)).read::<String>()?;
        assert_eq!(text, Some("x".repeat(1000)));
        Ok(ACCEPTED.to_owned())
    };
    run.gives("frame/raised", ACCEPTED, &|format| through_stream(format, 2000, 2000));
    run.fails_saying("frame/write", LimitExceeded, "with_frame", &|format| through_stream(format, 500, 2000));
    run.fails_saying("frame/read", LimitExceeded, "with_frame", &|format| through_stream(format, 2000, 500));
}
