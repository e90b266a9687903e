//! Nesting far beyond the stack, under a depth limit that allows it.

use std::rc::Rc;

use polywire::{
    ErrorKind::{LimitExceeded, TrailingBytes},
    Format, Limits, Polywire, UnknownFields, Value,
    format::{Orleans, Packed},
};

use super::{fails, on_usual_thread};

const LEVELS: usize = 100_000;

fn unlimited<F: Format>(format: F) -> F {
    format.with_limits(Limits::default().with_depth(u32::MAX))
}

#[derive(Polywire)]
struct Link {
    #[field(1)]
    next: Option<Rc<Link>>,
}

#[test]
fn a_failed_decode_frees_a_long_chain_without_recursing() {
    fn check(format: impl Format) {
        let mut links = Vec::<Rc<Link>>::new();
        (0..LEVELS).for_each(|_| links.push(Rc::new(Link { next: links.last().cloned() })));
        let mut bytes = format.encode(&links).unwrap();
        links.into_iter().rev().for_each(drop);
        bytes.push(0);
        fails(format.decode::<Vec<Rc<Link>>>(&bytes), TrailingBytes, "1 bytes");
        fails(format.decode::<Rc<Vec<Rc<Link>>>>(&bytes), TrailingBytes, "1 bytes");
    }
    on_usual_thread(|| {
        check(unlimited(Orleans::default()));
        check(unlimited(Packed::default()));
    });
}

#[derive(Polywire)]
struct Skipper;

#[derive(Polywire, PartialEq, Debug)]
struct Keeper {
    #[field(unknown)]
    rest: UnknownFields,
}

#[derive(Polywire)]
struct Nest {
    #[field(1)]
    inner: Option<Box<Nest>>,
}

/// A message of nested objects, which only a thread with a very large stack can write.
fn nested(format: &impl Format) -> Vec<u8> {
    let format = format.clone().with_limits(Limits::default().with_depth(u32::MAX).with_stack(usize::MAX));
    // An optimised level can take under 50 bytes of stack.
    let levels = if cfg!(debug_assertions) { 20_000 } else { 70_000 };
    let nest = || (0..levels).fold(Nest { inner: None }, |inner, _| Nest { inner: Some(Box::new(inner)) });
    super::on_thread(256 << 20, || format.encode(&nest()).unwrap())
}

#[test]
fn deep_unknown_data_is_read_or_refused() {
    fn check(format: impl Format) {
        let (format, bytes) = (unlimited(format.clone()), nested(&format));
        let allowed = |result: polywire::Result<()>| {
            if let Err(error) = result {
                assert!(matches!(error.kind(), LimitExceeded | polywire::ErrorKind::Unsupported), "{error}");
            }
        };
        on_usual_thread(|| {
            fails(format.decode::<Nest>(&bytes), LimitExceeded, "with_stack");
            allowed(format.decode::<Skipper>(&bytes).map(drop));
            allowed(format.decode::<Keeper>(&bytes).and_then(|keeper| {
                assert_eq!(keeper, keeper);
                assert!(format!("{keeper:?}").starts_with("Keeper"));
                format.encode(&keeper).map(drop)
            }));
            allowed(format.decode::<Value>(&bytes).and_then(|value| value.tree().map(drop)));
            let inspection = format.inspect(&bytes);
            allowed(inspection.error.map_or(Ok(()), Err));
        });
    }
    in_every_format!(check);
}
