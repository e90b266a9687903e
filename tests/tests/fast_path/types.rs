//! One set of types, with its fields either as they are or boxed.

use std::fmt::Debug;

use fastrand::Rng;
use polywire::{DecodeOwned, Encode, Polywire};

pub trait Random {
    fn random(rng: &mut Rng) -> Self;
}

pub fn random<T: Random>(seed: u64) -> T {
    T::random(&mut Rng::with_seed(seed))
}

pub trait Holding: Debug {
    type Of<T: Encode + DecodeOwned + Random + Debug>: Encode + DecodeOwned + Random + Debug;
}

#[derive(Debug)]
pub struct Plain;
#[derive(Debug)]
pub struct Boxed;

impl Holding for Plain {
    type Of<T: Encode + DecodeOwned + Random + Debug> = T;
}

impl Holding for Boxed {
    type Of<T: Encode + DecodeOwned + Random + Debug> = Box<T>;
}

macro_rules! records {
    ($($name:ident { $($id:literal $field:ident: $type:ty),* $(,)? })*) => {$(
        #[derive(Polywire, Debug)]
        #[schema(bound = "")]
        pub struct $name<H: Holding> { $(#[field($id)] $field: H::Of<$type>),* }

        impl<H: Holding> Random for $name<H> {
            fn random(rng: &mut Rng) -> Self {
                Self { $($field: Random::random(rng)),* }
            }
        }
    )*};
}

records! {
    Pair { 1 near: i32, 300 far: Option<u8> }
    Wide { 0 a: u64, 1 b: i64, 2 c: f64, 3 d: Option<u64>, 4 e: Option<i64>, 5 f: Option<f64> }
    Message {
        0 id: u64, 1 text: String, 2 note: Option<String>, 3 pair: Option<Pair<H>>, 4 words: Vec<u32>, 5 name: Name,
        6 inner: Option<Inner<H>>, 7 colour: Colour
    }
    Inner { 0 text: String, 1 bytes: Option<Vec<u8>> }
    Before {
        0 gone: Option<u16>, 1 short: u16, 2 tiny: i8, 3 plain: u32, 4 shade: Option<Colour>, 5 dropped: Warm,
        6 pair: Option<Narrow<H>>, 7 flag: bool, 8 array: [H::Of<i16>; 2], 10 colour: Warm, 11 wide: Option<i32>,
        12 last: Option<u8>, 13 end: f32
    }
    Narrow { 0 gone: u8, 1 near: i16, 2 after: u16 }
    After {
        1 short: u64, 2 tiny: i32, 3 plain: Option<u32>, 4 shade: Option<Colour>, 6 pair: Option<Pair<H>>,
        7 flag: bool, 8 array: [H::Of<i64>; 2], 9 new: Pair<H>, 10 colour: Colour, 11 wide: Option<i64>
    }
    Everything {
        0 flag: bool, 1 byte: u8, 2 tiny: i8, 3 short: u16, 4 signed: i16, 5 word: u32, 6 float: f32,
        7 text: String, 8 note: Option<String>, 9 colour: Colour, 10 shade: Option<Colour>, 11 id: Id,
        12 pair: Pair<H>, 13 spare: Option<Pair<H>>, 14 first: Wide<H>, 15 second: Wide<H>, 16 third: Wide<H>,
        22 array: [H::Of<i16>; 3], 29 nested: [H::Of<Pair<H>>; 2], 30 twice: Option<Option<u8>>,
        31 pairs: Vec<H::Of<Pair<H>>>, 32 texts: Vec<H::Of<Option<String>>>, 33 words: Vec<H::Of<Option<i32>>>,
        34 bytes: Vec<u8>, 35 shorts: Vec<i16>, 36 longs: Option<Vec<u64>>, 37 rows: Vec<H::Of<Vec<f32>>>,
        40 late: String, 200 size: usize, 100000 choice: Option<bool>, 4294967295 last: u32,
    }
}

#[derive(Polywire, Debug)]
pub enum Colour {
    #[schema(0, default)]
    Red,
    #[schema(5)]
    Green,
    #[schema(63)]
    Blue,
}

/// An earlier version of [`Colour`].
#[derive(Polywire, Debug)]
pub enum Warm {
    #[schema(0)]
    Red,
    #[schema(5)]
    Green,
}

#[derive(Polywire, Debug)]
#[schema(transparent)]
pub struct Id(u32);

#[derive(Polywire, Debug)]
#[schema(transparent)]
pub struct Name(String);

/// At or beside a power of two, where the length of a varint changes, or anywhere below one.
fn bits(rng: &mut Rng) -> u64 {
    let power = 1_u64 << rng.u8(..64);
    let magnitude = [power - 1, power, power + 1, rng.u64(..=power)][rng.usize(..4)];
    if rng.bool() { magnitude } else { magnitude.wrapping_neg() }
}

macro_rules! random_by {
    ($([$($generics:tt)*] $type:ty, |$rng:ident| $value:expr;)*) => {$(
        impl<$($generics)*> Random for $type {
            fn random($rng: &mut Rng) -> Self {
                $value
            }
        }
    )*};
    ($($type:ty),*) => { random_by!($([] $type, |rng| bits(rng) as Self;)*); };
}

random_by!(u8, u16, u32, usize, i8, i16, i32, i64, f32, f64);
random_by! {
    [] u64, |rng| bits(rng);
    [] Warm, |rng| if rng.bool() { Warm::Red } else { Warm::Green };
    [] Name, |rng| Name(Random::random(rng));
    [] bool, |rng| rng.bool();
    [] Id, |rng| Self(Random::random(rng));
    [] Colour, |rng| rng.choice([Self::Red, Self::Green, Self::Blue]).unwrap();
    [] String, |rng| (0..rng.usize(..150) >> rng.u8(..5)).map(|_| if rng.u8(..40) == 0 { 'é' } else { 'a' }).collect();
    [T: Random] Box<T>, |rng| Self::new(T::random(rng));
    [T: Random] Option<T>, |rng| rng.bool().then(|| T::random(rng));
    [T: Random] Vec<T>, |rng| (0..[0, 1, 1, 2, 4, 5][rng.usize(..6)]).map(|_| T::random(rng)).collect();
    [T: Random, const N: usize] [T; N], |rng| std::array::from_fn(|_| T::random(rng));
}
