//! Frames, through a reader that gives one byte a call.

use std::io::{self, Read};

use polywire::{
    ErrorKind::{Malformed, UnexpectedEnd},
    Format, Result,
    stream::{Reader, Writer},
};

use crate::kit::{Run, run::text};

struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        Read::take(&mut self.0, 1).read(buffer)
    }
}

/// Writes three frames, edits the stream, and gives what follows the first two values.
fn after_two<F: Format>(format: &F, edit: fn(&mut Vec<u8>)) -> Result<String> {
    let mut writer = Writer::new(Vec::new(), format.clone());
    ["one", "two", "three"].iter().try_for_each(|word| writer.write(word))?;
    let mut bytes = writer.into_inner();
    edit(&mut bytes);

    let mut reader = Reader::new(Trickle(&bytes), format.clone());
    for word in ["one", "two"] {
        assert_eq!(reader.read::<&str>().map_err(|error| error.to_string()), Ok(Some(word)));
    }
    Ok(text(&[reader.read::<String>()?, reader.read()?]))
}

/// Runs the suite.
pub fn run<F: Format>(run: &mut Run<F>) {
    run.gives("clean_end", r#"[Some("three"), None]"#, &|format| after_two(format, |_| ()));
    run.fails("cut", UnexpectedEnd, &|format| after_two(format, |bytes| _ = bytes.pop()));
    run.fails("damaged", Malformed, &|format| after_two(format, |bytes| *bytes.last_mut().expect("a frame") ^= 1));
}
