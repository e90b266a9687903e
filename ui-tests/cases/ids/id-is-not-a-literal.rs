use polywire::Polywire;

const FIRST: isize = 1;

#[derive(Polywire)]
enum Status {
    Open = FIRST,
    #[schema(id = FIRST + 1)]
    Shipped,
}

fn main() {}
