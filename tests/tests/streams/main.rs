//! Framed streams.

mod frames;
mod schemas;
mod scope;
#[cfg(feature = "tokio")]
mod tokio;

use polywire::{
    Encode,
    stream::{Protocol, Writer},
};

/// Each value's frame.
fn frames_of<T: Encode>(protocol: impl Protocol, values: impl IntoIterator<Item = T>) -> Vec<Vec<u8>> {
    let mut writer = Writer::new(Vec::new(), protocol);
    let frame = |value| {
        let start = writer.get_ref().len();
        writer.write(&value).unwrap();
        writer.get_ref()[start..].to_vec()
    };
    values.into_iter().map(frame).collect()
}
