//! A second message, for the codecs that reach a format through a conversion: the types of other
//! crates, the adapters, and what the standard library has beyond the common types.

use std::{
    collections::{BTreeMap, BTreeSet},
    fmt,
    net::SocketAddr,
    ops::Bound,
    rc::Rc,
    sync::{Arc, Mutex},
    time::Duration,
};

use bytes::{Bytes, BytesMut};
use chrono::{DateTime, FixedOffset, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta, Utc};
use half::{bf16, f16};
use indexmap::{IndexMap, IndexSet};
use jiff::{SignedDuration, Span, Timestamp, ZonedDateTime, civil};
use polywire::{
    Error, ErrorKind, Polywire, Result,
    with::{CasperUint, ImmutableDictionary, ImmutableList, Payload, Serializer, SortedDictionary, SortedSet, Ticks},
};
use rust_decimal::Decimal;
use smallvec::SmallVec;
use uuid::Uuid;

/// The fields are many and the structs few, since each struct is compiled for six formats.
#[derive(Polywire, Debug, Default)]
#[schema(omit_defaults)]
pub struct Extras {
    #[field(0)]
    pub uuid: Uuid,
    #[field(1, omit_none)]
    pub decimal: Option<Decimal>,
    #[field(2)]
    pub half: f16,
    #[field(3)]
    pub brain_float: bf16,
    #[field(4, dense)]
    pub halves: SmallVec<[f16; 2]>,
    #[field(5)]
    pub bytes: Bytes,
    #[field(6)]
    pub buffer: BytesMut,
    #[field(7)]
    pub index_map: IndexMap<u8, IndexSet<u8>>,
    #[field(8, omit_none)]
    pub chrono: Option<Box<ChronoTimes>>,
    #[field(9, omit_none)]
    pub jiff: Option<Box<JiffTimes>>,
    #[field(10, omit_none)]
    pub adapted: Option<Box<Adapted>>,
    #[field(11, omit_none)]
    pub address: Option<SocketAddr>,
    #[field(12, omit_none)]
    pub bound: Option<Box<Bound<u8>>>,
    #[field(13)]
    pub locks: Vec<Arc<Mutex<u8>>>,
    #[field(14)]
    pub sets: Vec<BTreeSet<u128>>,
}

crate::polywire_types! {
    pub struct ChronoTimes {
        #[field(0)] pub instant: DateTime<Utc>,
        #[field(1)] pub civil: NaiveDateTime,
        #[field(2)] pub zoned: DateTime<FixedOffset>,
        #[field(3)] pub date: NaiveDate,
        #[field(4)] pub time: NaiveTime,
        #[field(5)] pub delta: TimeDelta,
    }

    pub struct JiffTimes {
        #[field(0)] pub instant: Timestamp,
        #[field(1)] pub civil: civil::DateTime,
        #[field(2)] pub zoned: ZonedDateTime,
        #[field(3)] pub date: civil::Date,
        #[field(4)] pub time: civil::Time,
        #[field(5)] pub delta: SignedDuration,
        #[field(6)] pub span: Span,
    }

    /// One collection adapter for each layout.
    #[derive(Default)]
    pub struct Adapted {
        #[field(0, with = ImmutableList)] pub wrapped: Vec<u8>,
        #[field(1, with = SortedSet)] pub with_comparer: BTreeSet<u8>,
        #[field(2, with = ImmutableDictionary)] pub wrapped_map: BTreeMap<u8, bool>,
        #[field(3, with = SortedDictionary)] pub pairs: BTreeMap<u8, bool>,
        #[field(4, with = Vec<Rc<CasperUint>>)] pub motes: Vec<Rc<u128>>,
        #[field(5, with = Payload<Digits>, default)] pub payload: u32,
        #[field(6)] pub lap: Lap,
        #[field(7)] pub even: Even,
    }

    #[derive(Default)]
    #[schema(via = u16, validate = Self::check)]
    pub struct Even(pub u8);
}

/// A serializer that writes a number as text.
pub struct Digits;

impl Serializer<u32> for Digits {
    const ALIAS: &'static str = "digits";

    fn serialize(number: &u32) -> Result<Vec<u8>> {
        Ok(number.to_string().into_bytes())
    }

    fn deserialize(bytes: &[u8]) -> Result<u32> {
        String::from_utf8_lossy(bytes).parse().map_err(|error| Error::new(ErrorKind::InvalidValue, error))
    }
}

#[derive(Polywire, Default)]
#[schema(transparent)]
pub struct Lap(#[field(with = Ticks)] pub Duration);

/// Shows whole ticks, since the rest is rounded away by design.
impl fmt::Debug for Lap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ticks", self.0.as_nanos() / 100)
    }
}

impl Even {
    fn check(&self) -> Result<(), &'static str> {
        if self.0 % 2 == 0 { Ok(()) } else { Err("odd") }
    }
}

impl From<&Even> for u16 {
    fn from(even: &Even) -> Self {
        even.0.into()
    }
}

impl TryFrom<u16> for Even {
    type Error = std::num::TryFromIntError;

    fn try_from(wide: u16) -> Result<Self, Self::Error> {
        wide.try_into().map(Self)
    }
}
