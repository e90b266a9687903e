//! 1,000 state updates of a game server: small integers, enums and short lists.

use fastrand::Rng;

use super::{Workload, exactly, magnitude, one_of, sometimes, up_to};

choice! {
    enum Class { 0 Scout, 1 Miner, 2 Hauler, 3 Guard, 4 Medic, 5 Turret }
    enum Stance { 0 Idle, 1 Moving, 2 Working, 3 Fleeing }
}

record! {
    struct Updates {
        0 updates: Vec<Update> [bilrost(encoding(packed))],
    }

    struct Update {
        0 tick: u32,
        1 latency: Option<u16>,
        2 score: u32,
        3 units: Vec<Unit> [bilrost(encoding(packed))],
        4 departed: Vec<u32> [bilrost(encoding(packed)), fory(array)],
    }

    struct Unit {
        0 id: u32,
        1 class: Class,
        2 stance: Stance,
        3 x: i16,
        4 y: i16,
        5 heading: u8 [bilrost(encoding(varint))],
        6 health: u8 [bilrost(encoding(varint))],
        7 visible: bool,
        8 target: Option<u32>,
        9 cooldowns: Vec<u16> [bilrost(encoding(packed)), fory(array)],
    }

    struct OtherUpdates {
        0 updates: Vec<OtherUpdate> [bilrost(encoding(packed))],
    }

    struct OtherUpdate {
        0 tick: u32,
        2 score: u16,
        3 units: Vec<Unit> [bilrost(encoding(packed))],
        4 departed: Vec<u32> [bilrost(encoding(packed)), fory(array)],
        5 checksum: u32,
    }
}

fn id(rng: &mut Rng) -> u32 {
    magnitude(rng, 16)
}

fn unit(rng: &mut Rng) -> Unit {
    Unit {
        id: id(rng),
        class: one_of(rng, Class::ALL),
        stance: one_of(rng, Stance::ALL),
        x: rng.i16(-2000..2000),
        y: rng.i16(-2000..2000),
        heading: rng.u8(..),
        health: rng.u8(..=100),
        visible: rng.bool(),
        target: sometimes(rng, 30, id),
        cooldowns: up_to(rng, 3, |rng| rng.u16(..300)),
    }
}

fn update(rng: &mut Rng) -> Update {
    Update {
        tick: rng.u32(..100_000),
        latency: sometimes(rng, 50, |rng| rng.u16(5..250)),
        score: magnitude(rng, 14),
        units: up_to(rng, 16, unit),
        departed: up_to(rng, 4, id),
    }
}

impl Workload for Updates {
    const NAME: &str = "updates";
    const SEED: u64 = 4;
    type Other = OtherUpdates;

    fn random(rng: &mut Rng, scale: usize) -> Self {
        Self { updates: exactly(rng, 1_000 * scale, update) }
    }

    fn split_other(&mut self) -> OtherUpdates {
        let other = |update: &mut Update| {
            update.latency = None;
            let Update { tick, score, units, departed, .. } = update.clone();
            OtherUpdate { tick, score: score as u16, units, departed, checksum: !tick }
        };
        OtherUpdates { updates: self.updates.iter_mut().map(other).collect() }
    }
}
