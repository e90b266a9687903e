use polywire::Polywire;

#[derive(Polywire)]
struct Server {
    #[field(0, was)]
    bare: u8,
    #[field(1, was(from = u16))]
    no_id: u8,
    #[field(2, was(12, type = u16))]
    unknown_key: u8,
    #[field(3, was(13, from = "u16"))]
    quoted_type: u8,
    #[field(4, was(14, convert = "parse"))]
    quoted_function: u8,
    #[field(5, was(15, from = u16, from = u32))]
    repeated: u8,
}

fn main() {}
