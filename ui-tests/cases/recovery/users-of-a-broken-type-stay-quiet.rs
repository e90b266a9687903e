use polywire::Polywire;

#[derive(Polywire)]
struct Broken<'a, T> {
    name: &'a str,
    #[field(0)]
    value: T,
}

#[derive(Polywire)]
struct User<'a> {
    #[field(base)]
    base: Broken<'a, u8>,
    #[field(0)]
    items: Vec<Broken<'a, u8>>,
}

fn main() {
    let user: User = polywire::from_slice(&[]).unwrap();
    polywire::to_vec(&user.items).unwrap();
}
