//! `was`: a field changes its id or its type, and old data still opens.

mod formats;
mod locks;

/// Derives for each type.
macro_rules! types {
    ($($item:item)*) => {$(#[derive(polywire::Polywire, Debug, PartialEq)] $item)*};
}
use types;

fn parse(text: String) -> Result<u16, std::num::ParseIntError> {
    text.parse()
}
