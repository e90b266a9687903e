use polywire::Polywire;

#[derive(Polywire)]
struct Order {
    #[field(0, required, default)]
    id: u64,
    #[field(1, skip)]
    cache: u32,
    #[field(2, omit_none, required)]
    note: Option<String>,
    #[field(3, omit_none, default = Some(1))]
    count: Option<u32>,
    #[field(4, dense, intern)]
    samples: Vec<f32>,
    #[field(5, base)]
    entity: Entity,
}

#[derive(Polywire)]
struct Entity;

fn main() {}
