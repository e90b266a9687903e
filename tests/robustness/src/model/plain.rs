//! Values that are trees.

use std::{
    collections::{BTreeMap, BTreeSet, HashMap},
    fmt,
    num::NonZeroU32,
    time::{Duration, SystemTime},
};

use polywire::{Polywire, UnknownFields};

crate::polywire_types! {
    pub struct Scalars {
        #[field(0)] pub flag: bool,
        #[field(1)] pub byte: u8,
        #[field(2)] pub short: i16,
        #[field(3)] pub count: NonZeroU32,
        #[field(4)] pub long: i64,
        #[field(5)] pub huge: u128,
        #[field(6)] pub single: f32,
        #[field(7)] pub double: f64,
        #[field(8)] pub letter: char,
        #[field(9)] pub span: Duration,
        #[field(10)] pub time: SystemTime,
        #[field(200)] pub maybe: Option<Option<u16>>,
    }

    pub struct Collections {
        #[field(0)] pub list: Vec<Option<i32>>,
        #[field(1)] pub array: [u16; 2],
        #[field(2)] pub set: BTreeSet<u32>,
        #[field(3)] pub map: BTreeMap<String, Point>,
        #[field(4)] pub hashed: Hashed,
        #[field(5, dense)] pub dense: Vec<f32>,
        #[field(6)] pub points: Vec<Point>,
        #[field(7)] pub units: Vec<()>,
    }

    #[repr(C)]
    #[schema(201)]
    pub struct Point { #[field(0)] pub x: i32, #[field(1)] pub y: i32 }

    pub struct Records {
        #[field(0)] pub person: Person,
        #[field(1)] pub frugal: Frugal,
        #[field(2)] pub fixed: Fixed,
        #[field(3)] pub tuple: (u8, Result<u32, String>),
        #[field(4)] pub tree: Tree,
    }

    #[schema(record)]
    pub struct Person { #[field(0, name = "Name")] pub name: String, #[field(0, sub)] pub age: u8 }

    #[schema(omit_defaults)]
    pub struct Frugal { #[field(0)] pub count: u32, #[field(1, default = 5)] pub level: u8 }

    #[schema(positional)]
    pub struct Fixed { pub step: Step, pub count: u16 }

    #[schema(positional)]
    pub enum Step { #[schema(0, default)] Stay, #[schema(1)] Go(u8) }

    pub struct Tree { #[field(0)] pub branches: Vec<Tree> }

    pub enum Status {
        #[schema(0, default)] Open,
        #[schema(1)] Shipped { #[field(1)] carrier: String, #[field(unknown)] rest: UnknownFields },
        #[schema(2)] Held(u8, bool),
        #[schema(other)] Other(UnknownFields),
    }
}

impl Tree {
    pub(super) fn depth(&self) -> u32 {
        1 + self.branches.iter().map(Self::depth).max().unwrap_or(0)
    }
}

/// A hash map that shows its entries in order.
#[derive(Polywire)]
#[schema(transparent)]
pub struct Hashed(pub HashMap<u32, bool>);

impl fmt::Debug for Hashed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().collect::<BTreeMap<_, _>>().fmt(f)
    }
}
