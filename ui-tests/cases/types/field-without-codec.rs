use polywire::Polywire;

struct Socket;

#[derive(Polywire)]
struct Session {
    #[field(0)]
    id: u64,
    #[field(1)]
    socket: Socket,
}

fn main() {}
