use polywire::Polywire;

#[derive(Polywire)]
struct Server {
    #[field(5, was(2, from = String))]
    port: u16,
}

fn main() {}
