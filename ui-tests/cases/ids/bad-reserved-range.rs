use polywire::Polywire;

#[derive(Polywire)]
#[schema(reserved(7..=5, -1, OLD))]
struct Order;

fn main() {}
