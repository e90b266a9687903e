//! An older reader of [`Message`](super::Message), which holds things otherwise than they were written.

use std::{
    collections::{BTreeMap, BTreeSet},
    rc::Rc,
};

use polywire::{
    Typed, UnknownFields, Value,
    with::{ImmutableSortedDictionary, WithComparer},
};

use super::{Header, Point};

crate::polywire_types! {
    pub struct Relay {
        #[field(base)] header: Header,
        #[field(8, omit_none)] graph: Option<PlainGraph>,
        #[field(9, omit_none)] open: Option<LooseOpen>,
        #[field(40, omit_none)] compared: Option<Compared>,
    }

    struct Compared(WithComparer<BTreeSet<u8>>, #[field(with = WithComparer<ImmutableSortedDictionary>)] WithComparer<BTreeMap<u8, u8>>);

    // Plain values in the place of shared ones, which kept data may refer to.
    struct PlainGraph { #[field(0)] points: Vec<Keeper>, #[field(2)] links: Vec<Keeper>, #[field(unknown)] rest: UnknownFields }
    struct Keeper { #[field(unknown)] rest: UnknownFields }

    struct LooseOpen {
        #[field(0)] figures: Vec<PointOrValue>,
        #[field(1)] shapes: Vec<PointOrValue>,
        #[field(2)] typed: Vec<Typed<Value>>,
    }
    #[schema(polymorphic)]
    enum PointOrValue { Point(Rc<Point>), Rest(Value) }
}
