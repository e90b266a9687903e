use polywire::__private::Filled;

fn shorten<'short, 'long: 'short>(proof: Filled<'long>) -> Filled<'short> {
    proof
}

fn lengthen<'short, 'long: 'short>(proof: Filled<'short>) -> Filled<'long> {
    proof
}

fn main() {}
