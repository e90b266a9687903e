use polywire::Polywire;

#[derive(Polywire)]
struct Animal;

#[derive(Polywire)]
struct Dog {
    #[field(base)]
    animal: Animal,
    #[field(0, sub)]
    breed: String,
}

fn main() {}
