//! One message of about 100 bytes, where a codec's cost for each call shows.

use fastrand::Rng;
use polywire_benches::text::PROBE;

use super::{Workload, one_of};

choice! {
    enum Delivery { 0 Standard, 1 Express, 2 Collect }
}

record! {
    struct Order {
        0 id: u64,
        1 placed: u64,
        2 customer: String,
        3 discount: Option<u32>,
        4 product: String,
        5 quantity: u32,
        6 price: f64,
        7 delivery: Delivery,
        8 gift: bool,
        9 address: String,
    }

    struct OtherOrder {
        0 id: u64,
        1 placed: u64,
        2 customer: String,
        4 product: String,
        5 quantity: u16,
        6 price: f64,
        7 delivery: Delivery,
        8 gift: bool,
        9 address: String,
        10 currency: String,
    }
}

pub mod borrowed {
    use super::Delivery;

    view! {
        struct Order<'a> {
            0 id: u64,
            1 placed: u64,
            2 customer: &'a str,
            3 discount: Option<u32>,
            4 product: &'a str,
            5 quantity: u32,
            6 price: f64,
            7 delivery: Delivery,
            8 gift: bool,
            9 address: &'a str,
        }
    }
}

impl Workload for Order {
    const NAME: &str = polywire_benches::names::MESSAGE;
    const SEED: u64 = 5;
    type Other = OtherOrder;

    fn random(rng: &mut Rng, _scale: usize) -> Self {
        Self {
            id: rng.u64(..1 << 40),
            placed: 1_700_000_000_000 + rng.u64(..86_400_000),
            customer: format!("buyer{}@shop.example", rng.u16(1000..10_000)),
            discount: Some(rng.u32(5..50)),
            product: format!("lantern-{}", rng.u16(100..1000)),
            quantity: rng.u32(1..10),
            price: f64::from(rng.u16(100..)) / 100.0,
            delivery: one_of(rng, Delivery::ALL),
            gift: true,
            address: format!("{} {PROBE} road, north quay", rng.u8(10..100)),
        }
    }

    fn split_other(&mut self) -> OtherOrder {
        self.discount = None;
        let Self { id, placed, customer, product, quantity, price, delivery, gift, address, .. } = self.clone();
        let (quantity, currency) = (quantity as u16, "EUR".into());
        OtherOrder { id, placed, customer, product, quantity, price, delivery, gift, address, currency }
    }
}
