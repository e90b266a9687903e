use polywire::Polywire;

#[derive(Polywire)]
struct Order {
    #[field(0)]
    id: u64,
    #[field(1)]
    total: u32,
    #[field(1)]
    tax: u32,
    #[field(1, sub)]
    fine_in_the_next_section: u32,
}

fn main() {}
