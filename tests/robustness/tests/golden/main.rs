//! The files in `tests/golden`, which every later version must read and write as they are.

mod folder;
#[cfg(feature = "integrations")]
mod integrations;
mod messages;
mod newer;
mod schemas;
mod streams;
mod values;
