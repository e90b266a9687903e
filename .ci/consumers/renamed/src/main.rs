//! Reaches Polywire only through another crate's re-export.

use std::time::Duration;

use facade::{Status, wire, wire::with::Ticks};

#[derive(Debug, PartialEq, wire::Polywire)]
#[schema(200, crate = facade::wire)]
struct Order {
    #[field(0)]
    status: Status,
    #[field(1, with = Option<Ticks>)]
    wait: Option<Duration>,
}

trait Event: wire::Dynamic {}

impl Event for Order {}

wire::dynamic!(dyn Event);

fn main() -> wire::Result<()> {
    let order = Order { status: Status::Open, wait: None };
    let bytes = wire::to_vec(&order)?;
    assert_eq!(bytes, [0x20, 0x00, 0x01, 0xC1, 0x01, 0xE0]);
    assert_eq!(wire::from_slice::<Order>(&bytes)?, order);

    wire::register!(wire::Registry::new(), dyn Event: Order)
}
