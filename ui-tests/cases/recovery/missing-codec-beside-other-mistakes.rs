use polywire::Polywire;

struct Socket;

#[derive(Polywire)]
struct Session {
    id: u64,
    #[field(1)]
    socket: Socket,
}

fn main() {}
