use polywire::Polywire;

#[derive(Polywire)]
#[schema(record)]
struct Person {
    #[field(0)]
    age: i32,
    #[field(0, sub)]
    name: String,
    #[field(0, sub)]
    email: String,
}

fn main() {}
