use polywire::Polywire;

#[derive(Polywire)]
struct Numbered {
    #[field(0)]
    id: u8,
    #[field(1, was(0))]
    taken: u8,
    #[field(2, was(7), was(7))]
    twice: u8,
    #[field(3, was(8))]
    first: u8,
    #[field(4, was(8))]
    second: u8,
    #[field(5, was(-1))]
    negative: u8,
}

#[derive(Polywire)]
#[schema(by_name)]
struct Named {
    #[field(was("port", from = u32))]
    port: u16,
}

fn main() {}
