//! 6,000 short lists of small records, about 30,000 in all: mixed small numbers and options.

use fastrand::Rng;

use super::{Workload, exactly, magnitude, sometimes, up_to};

record! {
    struct Lists {
        0 batches: Vec<Batch> [bilrost(encoding(packed))],
    }

    struct Batch {
        0 station: u32,
        1 readings: Vec<Reading> [bilrost(encoding(packed))],
    }

    struct Reading {
        0 sensor: u16,
        1 quality: u8 [bilrost(encoding(varint))],
        2 change: i32,
        3 battery: Option<u16>,
        4 count: u32,
        5 offset: Option<i16>,
        6 alarm: bool,
        7 uptime: Option<u64>,
    }

    struct OtherLists {
        0 batches: Vec<OtherBatch> [bilrost(encoding(packed))],
    }

    struct OtherBatch {
        0 station: u32,
        1 readings: Vec<OtherReading> [bilrost(encoding(packed))],
    }

    struct OtherReading {
        0 sensor: u16,
        1 quality: u8 [bilrost(encoding(varint))],
        2 change: i32,
        4 count: u16,
        5 offset: Option<i16>,
        6 alarm: bool,
        7 uptime: Option<u64>,
        8 channel: u32,
    }
}

fn reading(rng: &mut Rng) -> Reading {
    Reading {
        sensor: rng.u16(..500),
        quality: rng.u8(..=100),
        change: magnitude(rng, 12) as i32 * if rng.bool() { 1 } else { -1 },
        battery: sometimes(rng, 50, |rng| rng.u16(..4200)),
        count: magnitude(rng, 14),
        offset: sometimes(rng, 30, |rng| rng.i16(-300..300)),
        alarm: rng.u8(..10) == 0,
        uptime: sometimes(rng, 70, |rng| magnitude(rng, 24).into()),
    }
}

impl Workload for Lists {
    const NAME: &str = "lists";
    const SEED: u64 = 7;
    type Other = OtherLists;

    fn random(rng: &mut Rng, scale: usize) -> Self {
        let batch = |rng: &mut Rng| Batch { station: magnitude(rng, 16), readings: up_to(rng, 10, reading) };
        Self { batches: exactly(rng, 6_000 * scale, batch) }
    }

    fn split_other(&mut self) -> OtherLists {
        let reading = |reading: &mut Reading| {
            reading.battery = None;
            let Reading { sensor, quality, change, count, offset, alarm, uptime, .. } = *reading;
            let (count, channel) = (count as u16, count % 200);
            OtherReading { sensor, quality, change, count, offset, alarm, uptime, channel }
        };
        let batch = |Batch { station, readings }: &mut Batch| OtherBatch {
            station: *station,
            readings: readings.iter_mut().map(reading).collect(),
        };
        OtherLists { batches: self.batches.iter_mut().map(batch).collect() }
    }
}
