use crate::{Limits, Registry};

/// The settings that every format has.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(crate) limits: Limits,
    pub(crate) registry: Registry,
    pub(crate) sorted: bool,
    pub(crate) validated: bool,
    /// The input, during [`Format::decode_bytes`](crate::Format::decode_bytes).
    #[cfg(feature = "bytes")]
    pub(crate) input: Option<bytes::Bytes>,
}
