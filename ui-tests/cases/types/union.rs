use polywire::Polywire;

#[derive(Polywire)]
union Bits {
    float: f32,
    int: u32,
}

fn main() {}
