//! An older reader of [`Message`](super::Message), which holds things otherwise than they were written.

use std::rc::Rc;

use polywire::{Typed, UnknownFields, Value};

use super::{Header, Point};

crate::polywire_types! {
    pub struct Relay {
        #[field(base)] header: Header,
        #[field(8, omit_none)] graph: Option<PlainGraph>,
        #[field(9, omit_none)] open: Option<LooseOpen>,
    }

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
