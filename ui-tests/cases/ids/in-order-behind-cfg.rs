use polywire::Polywire;

#[derive(Polywire)]
#[schema(in_order)]
struct Settings {
    #[cfg(not(any()))]
    gated: u8,
    next: u8,
    last: u8,
}

#[derive(Polywire)]
#[schema(in_order)]
enum Backend {
    #[cfg(not(any()))]
    Gated,
    Next,
}

fn main() {}
