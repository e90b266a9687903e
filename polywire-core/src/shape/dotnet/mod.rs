//! .NET's type ids and names, which every format uses to say what type a value has.

pub(super) mod builtin;
pub(super) mod matching;
pub(super) mod name_syntax;
pub(crate) mod numbered;
pub(super) mod spelling;
