use crate::{Limits, Registry};

/// The settings that every format has.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(crate) limits: Limits,
    pub(crate) registry: Registry,
    pub(crate) sorted: bool,
}
