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
    Everything {
        0 flag: bool, 1 byte: u8, 2 tiny: i8, 3 short: u16, 4 signed: i16, 5 word: u32, 6 float: f32,
        7 text: String, 8 note: Option<String>, 9 colour: Colour, 10 shade: Option<Colour>, 11 id: Id,
        12 pair: Pair<H>, 13 spare: Option<Pair<H>>, 14 first: Wide<H>, 15 second: Wide<H>, 16 third: Wide<H>,
        22 array: [H::Of<i16>; 3], 29 nested: [H::Of<Pair<H>>; 2], 30 twice: Option<Option<u8>>,
        31 pairs: Vec<H::Of<Pair<H>>>, 32 texts: Vec<H::Of<Option<String>>>, 33 words: Vec<H::Of<Option<i32>>>,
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

#[derive(Polywire, Debug)]
#[schema(transparent)]
pub struct Id(u32);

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
    [] bool, |rng| rng.bool();
    [] Id, |rng| Self(Random::random(rng));
    [] Colour, |rng| rng.choice([Self::Red, Self::Green, Self::Blue]).unwrap();
    [] String, |rng| (0..rng.usize(..150) >> rng.u8(..5)).map(|_| if rng.u8(..40) == 0 { 'é' } else { 'a' }).collect();
    [T: Random] Box<T>, |rng| Self::new(T::random(rng));
    [T: Random] Option<T>, |rng| rng.bool().then(|| T::random(rng));
    [T: Random] Vec<T>, |rng| (0..rng.usize(1..3)).map(|_| T::random(rng)).collect();
    [T: Random, const N: usize] [T; N], |rng| std::array::from_fn(|_| T::random(rng));
}
