use polywire::Polywire;

#[derive(Polywire)]
#[schema(alias = "dog")]
struct Dog;

#[derive(Polywire)]
#[schema(polymorphic)]
enum Animal {
    Nothing,
    Dog(#[field(1)] Dog),
    Puppy(Dog),
}

#[derive(Polywire)]
#[schema(polymorphic, reserved(100))]
enum Retiring {
    Dog(Dog),
}

fn main() {}
