//! `by_name` and `in_order`: the ids that they give, the changes that they survive, and the
//! mistakes that a lock catches.

mod ids;
mod locks;

/// Derives for each type.
macro_rules! types {
    ($($item:item)*) => {$(#[derive(polywire::Polywire, Debug, PartialEq)] $item)*};
}
use types;
