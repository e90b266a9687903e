use polywire::Polywire;

#[derive(Polywire)]
struct Animal;

#[derive(Polywire)]
struct Dog {
    #[field(base)]
    animal: Animal,
    #[field(base)]
    pet: Animal,
}

fn main() {}
