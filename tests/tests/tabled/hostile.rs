//! Damaged and oversized input, on default limits.

use std::collections::BTreeMap;

use fastrand::Rng;
use polywire::{ErrorKind::*, Format, Polywire, UnknownFields};
use polywire_tests::count_allocations;

use super::{decode, encode, refusal};
use crate::{Tabled, nested};

#[derive(Polywire, Debug)]
struct Chain(#[field(omit_none)] Option<Box<Chain>>);

#[derive(Polywire, Debug)]
struct Nothing;

#[test]
fn deep_nesting_is_refused_where_it_is_read_and_costs_nothing_where_it_is_skipped() {
    assert_eq!(encode(&Chain(Some(Box::new(Chain(None))))).len(), nested(1).len());
    let bytes = nested(100_000);
    assert_eq!(refusal::<Chain>(&bytes).kind(), LimitExceeded);
    assert_eq!(Tabled::default().inspect(&bytes).error.unwrap().kind(), LimitExceeded);
    decode::<Nothing>(&bytes);
}

#[test]
fn a_claimed_count_buys_no_memory() {
    let bytes = [0xFF; 16];
    let (errors, allocations) = count_allocations(|| {
        [
            refusal::<Vec<u64>>(&bytes),
            refusal::<Vec<String>>(&bytes),
            refusal::<String>(&bytes),
            refusal::<BTreeMap<u32, u32>>(&bytes),
        ]
    });
    assert!(errors.iter().all(|error| matches!(error.kind(), UnexpectedEnd | LimitExceeded)), "{errors:?}");
    assert!(allocations.peak < 4096, "{allocations:?}");
    assert_eq!(refusal::<Vec<Vec<()>>>(&[0xFF; 4096]).kind(), LimitExceeded);
}

#[derive(Polywire, Debug)]
enum Shape {
    #[schema(0)]
    Dot,
    #[schema(1)]
    Path(Vec<u16>, Option<String>),
    #[schema(other)]
    Other(UnknownFields),
}

#[derive(Polywire, Debug)]
#[schema(positional)]
struct Label(String, u16);

#[derive(Polywire, Debug)]
struct Scene {
    #[field(0)]
    shapes: Vec<Shape>,
    #[field(3, sub)]
    label: Option<Label>,
    #[field(1)]
    size: u32,
    #[field(unknown)]
    rest: UnknownFields,
}

/// Whatever is accepted can be written, and reads back as the same.
#[test]
fn random_damage_is_refused_or_stable() {
    let shapes = vec![Shape::Path(vec![1, 2], Some("a".into())), Shape::Dot];
    let intact = encode(&Scene { shapes, label: Some(Label("b".into(), 3)), size: 4, rest: UnknownFields::new() });
    let (format, mut rng, mut accepted) = (Tabled::default(), Rng::with_seed(7), 0);
    for _ in 0..20_000 {
        let mut bytes = intact.clone();
        for _ in 0..rng.u8(1..4) {
            bytes[rng.usize(..intact.len())] = [0, 1, 2, 33, 0xFF, rng.u8(..)][rng.usize(..6)];
        }
        let inspection = format.inspect(&bytes);
        match format.decode::<Scene>(&bytes) {
            Ok(scene) => {
                accepted += 1;
                assert!(inspection.error.is_none(), "{inspection:?}");
                match format.encode(&scene) {
                    Ok(again) => assert_eq!(format!("{:?}", decode::<Scene>(&again)), format!("{scene:?}")),
                    // A kept field may have an id that is taken beside a base.
                    Err(error) => assert_eq!(error.kind(), Unsupported),
                }
            }
            Err(error) => assert!(error.offset().is_some_and(|at| at <= bytes.len()), "{error}"),
        }
    }
    assert!((100..19_900).contains(&accepted), "{accepted}");
}
