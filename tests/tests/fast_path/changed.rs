//! Lists of small structs that another version wrote. Orleans has a lenient fast path for them, which a boxed
//! item never takes.

use std::fmt::Debug;

use polywire::{DecodeOwned, Encode, Format, Limits, Polywire, format::Orleans};

use crate::{
    outcome,
    types::{Colour, Random, random},
};

/// Declares a version of a struct, whose values are random.
macro_rules! versions {
    ($($name:ident { $($id:literal $field:ident: $type:ty),* $(,)? })*) => {$(
        #[derive(Polywire, Debug)]
        struct $name { $(#[field($id)] $field: $type),* }

        impl Random for $name {
            fn random(rng: &mut fastrand::Rng) -> Self {
                Self { $($field: Random::random(rng)),* }
            }
        }
    )*};
}

// Each that is read must stay small enough for the fast path's window.
versions! {
    OldInner { 0 gone: u8, 1 x: f32, 3 y: i16, 300 last: Option<u64> }
    NewInner { 1 x: f64, 2 added: Option<u8>, 3 y: i32 }
    Shorter { 0 gone: u8, 1 x: f32 }
    Longer { 0 gone: u8, 1 x: f32, 2 appended: Option<u32> }
    Old { 0 id: u16, 2 inner: OldInner, 3 gone: OldInner, 4 text: Option<String>, 9 spare: Option<OldInner>, 20 pair: [u16; 2] }
    New { 0 id: u32, 1 colour: Colour, 2 inner: NewInner, 5 added: NewInner, 9 spare: Option<NewInner>, 20 pair: [u16; 2], 21 flag: bool }
}

/// Followed by zeros, since the lenient path needs room ahead.
fn padded<T: Encode>(items: &[T]) -> Vec<u8> {
    polywire::to_vec(&(items, [0_u8; 500])).unwrap()
}

fn both_paths_agree<Old: Random + Encode, New: DecodeOwned + Debug>() {
    let (format, mut rng, mut refusals) = (Orleans::default(), fastrand::Rng::with_seed(3), 0);
    for seed in 0..100 {
        let bytes = padded(&random::<[Old; 3]>(seed));
        for round in 0..40 {
            let mut damaged = bytes.clone();
            damaged[rng.usize(..bytes.len() - 500)] ^= u8::from(round > 0) << rng.u8(..8);
            let expected = outcome::<(Vec<Box<New>>, Vec<u8>)>(&format, &damaged);
            assert!(round > 0 || expected.is_ok(), "{expected:?}");
            refusals += usize::from(expected.is_err());
            assert_eq!(outcome::<(Vec<New>, Vec<u8>)>(&format, &damaged), expected, "seed {seed}, round {round}");
        }
    }
    assert!((500..3_500).contains(&refusals), "{refusals} of 4,000 were refused");
}

#[test]
fn the_lenient_path_agrees_with_the_general_one() {
    both_paths_agree::<Old, New>();
    both_paths_agree::<Longer, Shorter>();
    both_paths_agree::<OldInner, Shorter>();
    both_paths_agree::<Shorter, Longer>();
}

fn first<T: DecodeOwned>(bytes: &[u8]) -> polywire::Result<T> {
    polywire::from_slice(bytes).map(|(mut items, _): (Vec<T>, Vec<u8>)| items.remove(0))
}

#[test]
fn absent_fields_follow_their_own_rules() {
    #[derive(Polywire, Debug, PartialEq)]
    struct Defaulted(#[field(2, default = 5)] u8);
    #[derive(Polywire, Debug)]
    struct Required(#[field(2, required)] u8);
    #[derive(Polywire, Debug, PartialEq)]
    struct Moved(#[field(2, was(0))] u8);

    let bytes = padded(&[OldInner { gone: 7, x: 1.5, y: -2, last: None }]);
    assert_eq!(format!("{:?}", first::<NewInner>(&bytes).unwrap()), "NewInner { x: 1.5, added: None, y: -2 }");
    assert_eq!(first::<Defaulted>(&bytes).unwrap(), Defaulted(5));
    assert_eq!(first::<Required>(&bytes).unwrap_err().kind(), polywire::ErrorKind::MissingField);
    assert_eq!(first::<Moved>(&bytes).unwrap(), Moved(7));

    #[derive(Polywire, Debug, PartialEq)]
    struct MovedBack(#[field(0)] u8, #[field(1)] f32, #[field(2, was(3))] i16);
    assert_eq!(first::<MovedBack>(&bytes).unwrap(), MovedBack(7, 1.5, -2));
}

#[test]
fn an_unknown_field_counts_against_the_depth_limit() {
    #[derive(Polywire)]
    struct Deep(#[field(0)] ((u8,),));

    let bytes = padded(&[Deep(((1,),))]);
    let at = |depth| Orleans::default().with_limits(Limits::default().with_depth(depth));
    assert_eq!((0..9).find(|&depth| at(depth).decode::<(Vec<NewInner>, Vec<u8>)>(&bytes).is_ok()), Some(5));
}
