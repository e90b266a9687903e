//! The derived types of the catalogue, which the suites use too.

use std::{
    borrow::Cow,
    collections::VecDeque,
    fmt::{Debug, Display},
    fs::File,
    marker::PhantomData,
    net::Ipv4Addr,
    str::FromStr,
};

use polywire::{Adapter, Error, ErrorKind, Result, UnknownFields};

crate::polywire_types! {
    #[derive(Clone, Copy)]
    #[schema(reserved(2, 5..=7))]
    pub struct Point { #[field(0)] pub x: i32, #[field(1)] pub y: i32 }

    pub struct Unit;

    #[schema(crate = ::polywire)]
    pub struct Pair(pub u32, pub String);

    pub struct Shuffled {
        #[field(40)] pub last: String,
        #[field(id = 6)] pub first: u64,
        #[field(21)] pub flag: bool,
        #[field(13)] pub middle: Option<u32>,
    }

    pub struct Sparse { #[field(1)] pub near: u8, #[field(300)] pub far: u8 }
    pub struct Sparser { #[field(1)] pub near: u8, #[field(4_000_000_000)] pub far: u8 }

    pub struct Generic<T, const N: usize> {
        #[field(0)] pub items: [T; N],
        #[field(skip)] pub marker: PhantomData<T>,
    }

    /// Its fields need no codec of `T`, and are not spelled as the types that they are.
    pub struct Associated<T: Keyed = File, const N: usize = 2> where T: Debug {
        #[field(0)] pub ids: [T::Id; N],
        #[field(1)] pub marker: PhantomData<T>,
        #[allow(dead_code, reason = "compared through `Debug`")]
        #[field(skip)] pub handle: Option<T>,
        #[field(2)] pub alias: Option<Alias>,
        #[field(3)] pub next: Option<Box<Self>>,
    }

    pub struct Tree {
        #[field(0)] pub value: i32,
        #[field(1)] pub left: Option<Box<Tree>>,
        #[field(2)] pub others: Vec<Tree>,
    }

    pub struct Borrowing<'a> {
        #[field(0)] pub text: &'a str,
        #[field(1)] pub bytes: &'a [u8],
        #[field(2)] pub either: Cow<'a, str>,
        #[field(3)] pub number: u64,
    }

    #[schema(transparent)]
    pub struct Maybe(pub Option<u32>);

    #[schema(positional)]
    pub struct Positional { pub name: String, pub count: u32, pub at: Option<Point> }

    #[schema(positional)]
    pub enum Step { #[schema(0)] Stay, #[schema(1)] Go(u32, String) }

    #[schema(via = u32, validate = Even::check)]
    pub struct Even(pub u32);

    pub struct Base { #[field(0)] pub id: u32, #[field(1)] pub name: String }
    pub struct Middle { #[field(base)] pub base: Base, #[field(0, name = "middle_id")] pub id: u32 }
    pub struct Bottom { #[field(base)] pub middle: Middle, #[field(1, name = "bottom_name")] pub name: String }

    /// The same sections as a [`Middle`].
    pub struct Flat {
        #[field(0)] pub id: u32,
        #[field(1)] pub name: String,
        #[field(0, sub, name = "middle_id")] pub own_id: u32,
    }

    #[schema(record)]
    pub struct Record { #[field(0)] pub name: String, #[field(1)] pub age: i32 }

    #[schema(record)]
    pub struct SubRecord {
        #[field(base)] pub base: Record,
        #[field(2)] pub title: u32,
        #[field(0, sub)] pub pages: u32,
    }

    #[schema(compact)]
    pub struct Compact { #[field(0)] pub count: u64, #[field(1)] pub changes: Vec<i32> }

    #[schema(omit_defaults)]
    pub struct Frugal {
        #[field(0)] pub count: u32,
        #[field(1)] pub note: Option<String>,
        #[field(2, default = 5)] pub level: u32,
        #[field(3)] pub at: Point,
        #[field(9)] pub ratio: f64,
    }

    pub struct Defaults {
        #[field(0, required)] pub id: u64,
        #[field(1, default = 1)] pub quantity: u32,
        #[field(2, default = Some(5))] pub limit: Option<u32>,
        #[field(3, default)] pub tags: Vec<String>,
        #[allow(dead_code, reason = "compared through `Debug`")]
        #[field(skip, default = 9)] pub cache: u32,
    }

    pub struct OmitNone {
        #[field(0, omit_none)] pub count: Option<u32>,
        #[field(1, omit_none)] pub nested: Option<Option<u32>>,
    }

    pub struct Adapted {
        #[field(0, with = AsText)] pub host: Ipv4Addr,
        #[field(1, with = Option<Vec<AsText>>)] pub hops: Option<Vec<Ipv4Addr>>,
    }

    pub struct Interned { #[field(0, intern)] pub first: String, #[field(1, intern)] pub rest: Vec<String> }

    pub struct Dense {
        #[field(0, dense)] pub floats: Vec<f32>,
        #[field(1, dense)] pub array: [u16; 2],
        #[field(2, dense)] pub deque: VecDeque<bool>,
    }

    pub struct Named { #[polywire(0, name = "Value")] pub value: u32 }
    pub struct Keeping { #[field(0)] pub value: u32, #[field(unknown)] pub rest: UnknownFields }

    pub enum Colour { Red = 0, Blue = 70 }

    #[schema(reserved(4))]
    pub enum Status {
        #[schema(0, default)] Open,
        #[schema(1, reserved(3))] Shipped { #[field(1)] carrier: String, #[field(2)] at: Point },
        #[schema(2)] Held(u32, bool),
        #[schema(id = 3)] Bare {},
        #[schema(200, other)] Other,
    }

    pub enum Sum { #[schema(0)] Number(i32), #[schema(1)] Add(Box<Sum>, Box<Sum>) }
    pub enum Wide { #[schema(256)] Unit, #[schema(2_147_483_647)] Data(u8) }
    pub enum Zeroth { #[schema(0)] Only { #[field(0)] value: u8 } }

    #[schema(200)]
    pub struct Circle { #[field(0)] pub radius: u32 }

    #[schema(alias = "square")]
    pub struct Square { #[field(0)] pub side: u32 }

    #[schema(polymorphic)]
    pub enum Figure { Circle(Circle), Square(Square) }
}

type Alias = Option<u32>;

pub trait Keyed {
    type Id: Debug;
}

impl Keyed for File {
    type Id = u16;
}

impl Even {
    fn check(&self) -> Result<(), String> {
        if self.0 % 2 == 0 { Ok(()) } else { Err(format!("{} is odd", self.0)) }
    }
}

impl From<&Even> for u32 {
    fn from(even: &Even) -> Self {
        even.0
    }
}

impl From<u32> for Even {
    fn from(number: u32) -> Self {
        Self(number)
    }
}

pub struct AsText;

impl<'a, T: Display + FromStr<Err: Display>> Adapter<'a, T> for AsText {
    type Wire = String;

    fn to_wire(value: &'a T) -> Result<String> {
        Ok(value.to_string())
    }

    fn from_wire(text: String) -> Result<T> {
        text.parse().map_err(|error| Error::new(ErrorKind::InvalidValue, error))
    }
}
