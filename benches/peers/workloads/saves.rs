//! 500 game saves: deep, with optional fields and lists of strings.

use fastrand::Rng;
use polywire_benches::text::words;

use super::mesh::{Vector, vector};
use super::{Workload, exactly, magnitude, one_of, sometimes, up_to};

choice! {
    enum Difficulty { 0 Calm, 1 Normal, 2 Harsh }
}

record! {
    struct Saves {
        0 saves: Vec<Save> [bilrost(encoding(packed))],
    }

    struct Save {
        0 player: String,
        1 seed: u64,
        2 difficulty: Difficulty,
        3 deaths: Option<u32>,
        4 experience: u64,
        5 position: Vector,
        6 home: Option<Vector>,
        7 inventory: Vec<Item> [bilrost(encoding(packed))],
        8 mount: Option<Creature>,
        9 journal: Journal,
    }

    struct Item {
        0 kind: String,
        1 count: u8 [bilrost(encoding(varint))],
        2 wear: Option<u16>,
        3 label: Option<String>,
    }

    struct Creature {
        0 species: String,
        1 name: Option<String>,
        2 health: f32,
        3 tame: bool,
        4 position: Vector,
        5 load: Vec<Item> [bilrost(encoding(packed))],
    }

    struct Journal {
        0 recipes: Vec<String> [bilrost(encoding(packed))],
        1 quests: Vec<Quest> [bilrost(encoding(packed))],
        2 hours: f64,
    }

    struct Quest {
        0 title: String,
        1 done: bool,
        2 notes: Vec<String> [bilrost(encoding(packed))],
        3 reward: Option<Item>,
        4 giver: Option<Creature>,
    }

    struct OtherSaves {
        0 saves: Vec<OtherSave> [bilrost(encoding(packed))],
    }

    struct OtherSave {
        0 player: String,
        1 seed: u64,
        2 difficulty: Difficulty,
        4 experience: u32,
        5 position: Vector,
        6 home: Option<Vector>,
        7 inventory: Vec<Item> [bilrost(encoding(packed))],
        8 mount: Option<Creature>,
        9 journal: Journal,
        10 mods: Vec<String> [bilrost(encoding(packed))],
    }
}

pub mod borrowed {
    use super::{Difficulty, Vector};

    view! {
        struct Saves<'a> {
            0 saves: Vec<Save<'a>> [bilrost(encoding(packed))],
        }

        struct Save<'a> {
            0 player: &'a str,
            1 seed: u64,
            2 difficulty: Difficulty,
            3 deaths: Option<u32>,
            4 experience: u64,
            5 position: Vector,
            6 home: Option<Vector>,
            7 inventory: Vec<Item<'a>> [bilrost(encoding(packed))],
            8 mount: Option<Creature<'a>>,
            9 journal: Journal<'a>,
        }

        struct Item<'a> {
            0 kind: &'a str,
            1 count: u8 [bilrost(encoding(varint))],
            2 wear: Option<u16>,
            3 label: Option<&'a str>,
        }

        struct Creature<'a> {
            0 species: &'a str,
            1 name: Option<&'a str>,
            2 health: f32,
            3 tame: bool,
            4 position: Vector,
            5 load: Vec<Item<'a>> [bilrost(encoding(packed))],
        }

        struct Journal<'a> {
            0 recipes: Vec<&'a str> [bilrost(encoding(packed))],
            1 quests: Vec<Quest<'a>> [bilrost(encoding(packed))],
            2 hours: f64,
        }

        struct Quest<'a> {
            0 title: &'a str,
            1 done: bool,
            2 notes: Vec<&'a str> [bilrost(encoding(packed))],
            3 reward: Option<Item<'a>>,
            4 giver: Option<Creature<'a>>,
        }
    }
}

fn identifier(rng: &mut Rng) -> String {
    words(rng, 2, "_")
}

fn phrase(rng: &mut Rng) -> String {
    words(rng, 6, " ")
}

fn item(rng: &mut Rng) -> Item {
    Item {
        kind: identifier(rng),
        count: rng.u8(1..=64),
        wear: sometimes(rng, 40, |rng| rng.u16(..2000)),
        label: sometimes(rng, 10, phrase),
    }
}

fn creature(rng: &mut Rng) -> Creature {
    Creature {
        species: identifier(rng),
        name: sometimes(rng, 50, identifier),
        health: rng.f32() * 20.0,
        tame: rng.bool(),
        position: vector(rng),
        load: up_to(rng, 4, item),
    }
}

fn quest(rng: &mut Rng) -> Quest {
    Quest {
        title: phrase(rng),
        done: rng.bool(),
        notes: up_to(rng, 3, phrase),
        reward: sometimes(rng, 60, item),
        giver: sometimes(rng, 30, creature),
    }
}

fn save(rng: &mut Rng) -> Save {
    Save {
        player: identifier(rng),
        seed: rng.u64(..),
        difficulty: one_of(rng, Difficulty::ALL),
        deaths: sometimes(rng, 70, |rng| magnitude(rng, 8)),
        experience: magnitude(rng, 24).into(),
        position: vector(rng),
        home: sometimes(rng, 60, vector),
        inventory: up_to(rng, 30, item),
        mount: sometimes(rng, 40, creature),
        journal: Journal {
            recipes: up_to(rng, 30, identifier),
            quests: up_to(rng, 8, quest),
            hours: rng.f64() * 500.0,
        },
    }
}

impl Workload for Saves {
    const NAME: &str = "saves";
    const SEED: u64 = 3;
    type Other = OtherSaves;

    fn random(rng: &mut Rng, scale: usize) -> Self {
        Self { saves: exactly(rng, 500 * scale, save) }
    }

    fn split_other(&mut self) -> OtherSaves {
        let other = |save: &mut Save| {
            save.deaths = None;
            let save = save.clone();
            OtherSave {
                player: save.player,
                seed: save.seed,
                difficulty: save.difficulty,
                experience: save.experience as u32,
                position: save.position,
                home: save.home,
                inventory: save.inventory,
                mount: save.mount,
                journal: save.journal,
                mods: vec!["seasons".into(), "minimap".into()],
            }
        };
        OtherSaves { saves: self.saves.iter_mut().map(other).collect() }
    }
}
