//! The files in `tests/golden`, which every later version must read and write as they are.

mod adapters;
mod attributes;
mod compact;
mod folder;
mod foreign;
mod integrations;
mod messages;
mod newer;
mod numbering;
#[cfg(unix)]
mod os_strings;
mod schemas;
mod standard;
mod streams;
mod values;
mod widths;
