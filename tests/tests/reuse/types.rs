//! A message with every kind of field, an older version of it, and random values of both.

use std::{
    collections::{BTreeMap, BTreeSet, VecDeque},
    rc::Rc,
};

use fastrand::Rng;
use polywire::{UnknownFields, with::Text};

polywire_tests::polywire_types! {
    pub struct Order {
        #[field(base)] pub header: Header,
        #[field(0)] pub note: Option<String>,
        #[field(1)] pub lines: Vec<Line>,
        #[field(2, dense)] pub prices: Vec<u32>,
        #[field(3, omit_none)] pub gift: Option<Box<Line>>,
        #[field(4, default = "EUR".to_owned())] pub currency: String,
        #[field(5, was(15))] pub address: String,
        #[field(6)] pub status: Status,
        #[field(7)] pub pair: (Name, Option<Option<String>>),
        #[field(8)] pub corners: [String; 2],
        #[field(9, intern)] pub tags: VecDeque<Box<str>>,
        #[field(10)] pub index: BTreeMap<String, (BTreeSet<u8>, BTreeSet<String>)>,
        #[field(11, with = Text)] pub port: u16,
        #[field(12)] pub shared: Rc<String>,
        #[field(13)] pub span: Span,
        #[field(14)] pub payment: Option<Payment>,
        #[field(17)] pub stock: Stock,
        #[field(skip, default = 9)] pub cache: u8,
        #[field(unknown)] pub rest: UnknownFields,
    }

    pub struct Header { #[field(0, required)] pub id: String }

    #[schema(200, omit_defaults)]
    pub struct Line { #[field(0)] pub name: String, #[field(1)] pub count: u32, #[field(2)] pub parts: Vec<Line> }

    #[schema(transparent)]
    pub struct Name(pub String);

    #[schema(compact)]
    pub struct Stock { #[field(0)] pub shelves: Vec<(String, Vec<u32>)>, #[field(1)] pub serials: Serials }

    #[schema(transparent, compact)]
    pub struct Serials(pub Vec<u64>);

    #[schema(validate = Span::check)]
    pub struct Span { #[field(0)] pub from: String, #[field(1)] pub to: String }

    pub enum Status {
        #[schema(0, default)] Open,
        #[schema(1)] Shipped { #[field(1)] carrier: String, #[field(skip)] seen: bool },
        #[schema(2)] Held(Vec<u8>),
        #[schema(other)] Other(UnknownFields),
    }

    #[schema(polymorphic)]
    pub enum Payment { Code(String), Goods(Line), #[schema(other)] Other(UnknownFields) }

    /// It lacks fields, has one that is gone, and differs in the types of others.
    pub struct OldOrder {
        #[field(base)] header: Header,
        #[field(1)] lines: Vec<OldLine>,
        #[field(2, dense)] prices: Vec<u32>,
        #[field(6)] status: OldStatus,
        #[field(8)] corners: Vec<String>,
        #[field(11)] port: String,
        #[field(15)] address: String,
        #[field(16)] fax: String,
    }

    pub struct OldLine { #[field(1)] count: u16, #[field(3)] color: String }

    pub enum OldStatus { #[schema(1)] Shipped, #[schema(3)] Lost(String) }
}

impl Span {
    pub fn check(&self) -> Result<(), &'static str> {
        if self.from <= self.to { Ok(()) } else { Err("it ends before it begins") }
    }
}

/// Some are too long for the fast path, and some are not ASCII.
fn text(rng: &mut Rng) -> String {
    ["ab", "ü", "c"][rng.usize(..3)].repeat([0, 1, 3, 9, 40][rng.usize(..5)])
}

fn some<T, C: FromIterator<T>>(rng: &mut Rng, most: usize, mut item: impl FnMut(&mut Rng) -> T) -> C {
    (0..rng.usize(..=most)).map(|_| item(rng)).collect()
}

fn line(rng: &mut Rng, depth: usize) -> Line {
    Line { name: text(rng), count: rng.u32(..3), parts: some(rng, depth, |rng| line(rng, depth - 1)) }
}

pub fn order(rng: &mut Rng) -> Order {
    let (from, to) = (text(rng), text(rng));
    Order {
        header: Header { id: text(rng) },
        note: rng.bool().then(|| text(rng)),
        lines: some(rng, 3, |rng| line(rng, 2)),
        prices: some(rng, 6, |rng| rng.u32(..)),
        gift: rng.bool().then(|| line(rng, 1).into()),
        currency: text(rng),
        address: text(rng),
        status: match rng.u8(..4) {
            0 => Status::Open,
            1 => Status::Held(some(rng, 5, |rng| rng.u8(..))),
            _ => Status::Shipped { carrier: text(rng), seen: true },
        },
        pair: (Name(text(rng)), (rng.u8(..4) > 0).then(|| rng.bool().then(|| text(rng)))),
        corners: [text(rng), text(rng)],
        tags: some(rng, 4, |rng| text(rng).into()),
        index: some(rng, 2, |rng| (text(rng), (some(rng, 3, |rng| rng.u8(..)), some(rng, 2, text)))),
        port: rng.u16(..),
        shared: text(rng).into(),
        span: Span { from: from.clone().min(to.clone()), to: from.max(to) },
        payment: (rng.u8(..4) > 0)
            .then(|| if rng.bool() { Payment::Code(text(rng)) } else { Payment::Goods(line(rng, 1)) }),
        stock: Stock {
            shelves: some(rng, 2, |rng| (text(rng), some(rng, 3, |rng| rng.u32(..300)))),
            serials: Serials(some(rng, 3, |rng| rng.u64(..300))),
        },
        cache: 1,
        rest: UnknownFields::new(),
    }
}

pub fn old_order(rng: &mut Rng) -> OldOrder {
    OldOrder {
        header: Header { id: text(rng) },
        lines: some(rng, 3, |rng| OldLine { count: rng.u16(..), color: text(rng) }),
        prices: some(rng, 6, |rng| rng.u32(..)),
        status: if rng.bool() { OldStatus::Shipped } else { OldStatus::Lost(text(rng)) },
        corners: (0..[1, 2, 2, 2, 2, 3][rng.usize(..6)]).map(|_| text(rng)).collect(),
        port: rng.u16(..).to_string(),
        address: text(rng),
        fax: text(rng),
    }
}
