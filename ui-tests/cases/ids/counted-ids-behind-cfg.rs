use polywire::Polywire;

#[derive(Polywire)]
struct Sample(#[cfg(not(any()))] u8, u8);

fn main() {}
