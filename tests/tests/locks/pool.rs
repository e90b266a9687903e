//! Real types with generated values, and a view of those values that two types can share.

use std::{
    collections::{BTreeMap, BTreeSet},
    net::{IpAddr, Ipv4Addr},
    num::NonZeroU32,
    ops::{Range, RangeInclusive},
    rc::Rc,
    time::Duration,
};

use fastrand::Rng;
use polywire::{Polywire, UnknownFields};

/// What a value means, whatever its type.
#[derive(Clone, Debug, PartialEq)]
pub enum Meaning {
    Null,
    Present(Box<Meaning>),
    /// A variant that the type does not know.
    Unknown,
    Leaf(String),
    Items(Vec<Meaning>),
    Fields(BTreeMap<u32, Meaning>),
    Variant(u32, Box<Meaning>),
}

impl Meaning {
    /// Whether the reader got everything that both sides know.
    pub fn survives_as(&self, read: &Self) -> bool {
        match (self, read) {
            (Self::Null, Self::Present(_)) => false,
            (Self::Present(written), Self::Present(read)) => written.survives_as(read),
            (Self::Present(written), _) => written.survives_as(read),
            (_, Self::Present(read)) => self.survives_as(read),
            (Self::Null, _) | (Self::Variant(..), Self::Unknown) => true,
            (Self::Items(written), Self::Items(read)) => {
                written.len() == read.len() && written.iter().zip(read).all(|(a, b)| a.survives_as(b))
            }
            (Self::Fields(written), Self::Fields(read)) => {
                written.iter().all(|(id, written)| read.get(id).is_none_or(|read| written.survives_as(read)))
            }
            (Self::Variant(a, written), Self::Variant(b, read)) => a == b && written.survives_as(read),
            _ => self == read,
        }
    }
}

pub trait Sample: Sized {
    fn generate(rng: &mut Rng) -> Self;
    fn meaning(&self) -> Meaning;
}

macro_rules! samples {
    ($([$($generics:tt)*] $type:ty, |$rng:pat_param| $generate:expr, |$this:ident| $meaning:expr;)*) => {$(
        impl<$($generics)*> Sample for $type {
            fn generate($rng: &mut Rng) -> Self {
                $generate
            }

            fn meaning(&self) -> Meaning {
                let $this = self;
                $meaning
            }
        }
    )*};
}

macro_rules! integers {
    ($($int:ident),*) => {samples! {$(
        [] $int, |rng| [0, 1, $int::MIN, $int::MAX, rng.$int(..)][rng.usize(..5)], |this| leaf(this);
    )*}};
}

fn leaf(value: impl std::fmt::Debug) -> Meaning {
    Meaning::Leaf(format!("{value:?}"))
}

fn items<'a, T: Sample + 'a>(items: impl IntoIterator<Item = &'a T>) -> Meaning {
    Meaning::Items(items.into_iter().map(T::meaning).collect())
}

fn some<T: Sample, C: FromIterator<T>>(rng: &mut Rng) -> C {
    (0..rng.usize(..4)).map(|_| T::generate(rng)).collect()
}

integers!(u8, u16, u32, u64, u128, i32, i64);

samples! {
    [] (), |_| (), |this| leaf(this);
    [] bool, |rng| rng.bool(), |this| leaf(this);
    [] char, |rng| rng.char(..), |this| leaf(this);
    [] f32, |rng| [0.0, f32::MAX, rng.f32()][rng.usize(..3)], |this| leaf(f64::from(*this));
    [] f64, |rng| [0.0, f64::MAX, rng.f64()][rng.usize(..3)], |this| leaf(this);
    [] Duration, |rng| Duration::from_micros(rng.u32(..).into()), |this| leaf(this);
    [] String, |rng| some::<char, _>(rng), |this| leaf(this);
    [] NonZeroU32, |rng| NonZeroU32::new(rng.u32(1..)).unwrap(), |this| leaf(this);
    [] Ipv4Addr, |rng| rng.u32(..).into(), |this| items(&this.octets());
    [] IpAddr, |rng| if rng.bool() { Self::V4(rng.u32(..).into()) } else { Self::V6(rng.u128(..).into()) }, |this| match this {
        Self::V4(address) => address.meaning(),
        Self::V6(address) => items(&address.octets()),
    };
    [] Even, |rng| Self(rng.u32(..) & !1), |this| leaf(this.0);
    [] Odd, |rng| Self(rng.u32(..) | 1), |this| leaf(this.0);
    [] Retries, |rng| Self(rng.u32(..4)), |this| leaf(this.0);
    [] Range<u32>, |rng| 0..rng.u32(..), |this| leaf(this);
    [] RangeInclusive<u32>, |rng| 0..=rng.u32(..), |this| leaf(this);
    [T: Sample] Option<T>, |rng| (rng.u8(..3) > 0).then(|| T::generate(rng)), |this| this.as_ref().map_or(Meaning::Null, |some| Meaning::Present(some.meaning().into()));
    [T: Sample] Box<T>, |rng| Self::new(T::generate(rng)), |this| T::meaning(this);
    [T: Sample] Rc<T>, |rng| Self::new(T::generate(rng)), |this| T::meaning(this);
    [T: Sample] Vec<T>, |rng| some::<T, _>(rng), |this| items(this);
    [T: Sample + Ord] BTreeSet<T>, |rng| some::<T, _>(rng), |this| items(this);
    [T: Sample, const N: usize] [T; N], |rng| std::array::from_fn(|_| T::generate(rng)), |this| items(this);
    [K: Sample + Ord, V: Sample] BTreeMap<K, V>, |rng| some::<(K, V), _>(rng), |this| Meaning::Items(vec![items(this.keys()), items(this.values())]);
    [A: Sample, B: Sample] (A, B), |rng| (A::generate(rng), B::generate(rng)), |this| Meaning::Items(vec![this.0.meaning(), this.1.meaning()]);
    [A: Sample, B: Sample] Result<A, B>, |rng| if rng.bool() { Ok(A::generate(rng)) } else { Err(B::generate(rng)) },
        |this| Meaning::Variant(this.is_ok().into(), this.as_ref().map_or_else(B::meaning, A::meaning).into());
}

#[derive(Polywire)]
#[schema(transparent, validate = |even: &Self| if even.0 & 1 == 0 { Ok(()) } else { Err("odd") })]
pub struct Even(u32);

#[derive(Polywire)]
#[schema(transparent, validate = |odd: &Self| if odd.0 & 1 == 1 { Ok(()) } else { Err("even") })]
pub struct Odd(u32);

/// Its `Default` is not its empty value.
#[derive(Polywire)]
#[schema(transparent)]
pub struct Retries(pub u32);

impl Default for Retries {
    fn default() -> Self {
        Self(3)
    }
}

/// The number before a field is its key in the `Meaning`.
macro_rules! structs {
    ($($(#[$outer:meta])* $name:ident $(<$param:ident>)? { $($(#[$inner:meta])* $key:literal $field:ident: $type:ty),* })*) => {$(
        #[derive(Polywire)]
        $(#[$outer])*
        pub struct $name $(<$param>)? { $($(#[$inner])* pub $field: $type),* }

        samples! {
            [$($param: Sample)?] $name $(<$param>)?, |_rng| Self { $($field: Sample::generate(_rng)),* },
                |_this| Meaning::Fields([$(($key, _this.$field.meaning())),*].into());
        }
    )*};
}

structs! {
    Holder<T> { #[field(0)] 0 before: u8, #[field(1)] 1 value: T, #[field(2)] 2 after: String }
    Lacking { #[field(0)] 0 before: u8, #[field(2)] 2 after: String }
    Requiring<T> { #[field(0)] 0 before: u8, #[field(1, required)] 1 value: T }
    #[schema(omit_defaults)] Omitting<T> { #[field(1)] 1 value: T }
    Seven { #[field(1, default = 7)] 1 value: u32 }
    #[schema(omit_defaults)] OmittingOne { #[field(1, default = 1)] 1 value: u32 }
    OmittingNone { #[field(1, omit_none)] 1 value: Option<u32> }
    OmittingNested { #[field(1, omit_none)] 1 value: Option<Option<u32>> }
    SomeFive { #[field(1, default = Some(5))] 1 value: Option<u32> }
    #[schema(omit_defaults)] OmittingRetries { #[field(1, default)] 1 value: Retries }
    Lone<T> { #[field(1)] 1 value: T }
    Dense { #[field(1, dense)] 1 value: Vec<u32> }

    #[derive(PartialEq, Eq, PartialOrd, Ord)] X { #[field(0)] 0 x: bool }
    #[derive(PartialEq, Eq, PartialOrd, Ord)] Xy { #[field(0)] 0 x: bool, #[field(1)] 1 y: u32 }
    Yx { #[field(1)] 1 x: u32, #[field(0)] 0 y: bool }
    Renamed { #[field(0)] 0 left: bool, #[field(1)] 1 right: u64 }
    NeedsY { #[field(0)] 0 x: bool, #[field(1, required)] 1 y: u32 }
    #[schema(record)] Record { #[field(0)] 0 x: bool }
    Derived { #[field(base)] 9 base: X, #[field(0)] 10 z: u8 }
    Flat { #[field(0)] 0 x: bool, #[field(1)] 1 y: u32, #[field(0, sub)] 10 z: u16 }
    #[schema(positional)] Fixed<T> { 0 x: bool, 1 y: T }
    #[schema(positional)] FixedX { 0 x: bool }
    Chain { #[field(0)] 0 x: bool, #[field(5)] 5 next: Option<Box<Chain>> }
    SharedChain { #[field(0)] 0 x: bool, #[field(1)] 1 y: u32, #[field(5)] 5 next: Option<Rc<SharedChain>> }

    #[schema(100)] Cat { #[field(0)] 0 lives: u8 }
    #[schema(100)] OlderCat { #[field(0)] 0 lives: u16, #[field(1)] 1 name: String }
    #[schema(alias = "dog")] Dog { #[field(0)] 0 tricks: u8 }
    #[schema(alias = "hound", alias = "dog")] Hound { #[field(0)] 0 tricks: u8 }
}

/// The number before a variant is its id in the `Meaning`; `other` variants follow the semicolon.
macro_rules! enums {
    ($($(#[$outer:meta])* $name:ident {
        $($(#[$inner:meta])* $key:literal $variant:ident $(($value:ident: $type:ty))?),* $(; $($other:tt)*)?
    })*) => {$(
        #[derive(Polywire)]
        $(#[$outer])*
        pub enum $name { $($(#[$inner])* $variant $(($type))?,)* $($($other)*)? }

        samples! {
            [] $name, |rng| {
                let makers: &[fn(&mut Rng) -> Self] = &[$(|_rng| Self::$variant $((<$type>::generate(_rng)))?),*];
                makers[rng.usize(..makers.len())](rng)
            }, |this| {
                $(#[allow(irrefutable_let_patterns)] if let Self::$variant $(($value))? = this {
                    return Meaning::Variant($key, Meaning::Fields([$((1, $value.meaning()))?].into()).into());
                })*
                Meaning::Unknown
            };
        }
    )*};
}

enums! {
    Two { #[schema(0)] 0 A, #[schema(1)] 1 B }
    TwoOrA { #[schema(0, default)] 0 A, #[schema(1)] 1 B }
    TwoOrB { #[schema(0)] 0 A, #[schema(1, default)] 1 B }
    Three { #[schema(0)] 0 A, #[schema(1)] 1 B(v: u32), #[schema(2)] 2 C(v: String) }
    Strict { #[schema(0)] 0 A, #[schema(1)] 1 B(v: NonZeroU32) }
    Dropping { #[schema(0)] 0 A, #[schema(1)] 1 B(v: u64); #[schema(other, default)] Other }
    Keeping { #[schema(0)] 0 A, #[schema(2)] 2 C; #[schema(other)] Other(UnknownFields) }
    #[schema(positional)] FixedTwo { #[schema(0)] 0 A, #[schema(1)] 1 B(v: u32) }
    #[schema(positional)] FixedOne { #[schema(0)] 0 A, #[schema(2)] 2 C; #[schema(other)] Other }

    #[schema(polymorphic)] Cats { 0 Cat(v: Cat) }
    #[schema(polymorphic)] Pets { 0 Cat(v: OlderCat), 1 Dog(v: Dog) }
    #[schema(polymorphic)] Pack { 1 Dog(v: Hound), 0 Cat(v: Cat); #[schema(other)] Other }
    #[schema(polymorphic)] MostlyCats { #[schema(default)] 0 Cat(v: Cat), 1 Dog(v: Dog) }
    #[schema(polymorphic)] MostlyDogs { 0 Cat(v: Cat), #[schema(default)] 1 Dog(v: Dog) }
    #[schema(polymorphic)] OnlyDogs { #[schema(default)] 1 Dog(v: Dog); #[schema(other)] Other(UnknownFields) }
    #[schema(polymorphic)] Unnamed { #[schema(default)] 2 Plain(v: X), 0 Cat(v: Cat) }
}
