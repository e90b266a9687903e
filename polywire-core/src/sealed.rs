/// Keeps the format-side traits ours to change.
pub trait Sealed {}
