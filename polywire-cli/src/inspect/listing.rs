//! Prints the records of a log or a stream as they are read.

use std::io::{Result, Write};

use polywire::{Error, schema::__tools::escape};

use super::{Reading, json, tree};
use crate::{
    formats::Format,
    output::{Outcome, eprint, print},
};

pub struct Listing<'a> {
    out: &'a mut dyn Write,
    as_json: bool,
    records: u64,
    faults: u64,
    first_error: Option<Error>,
    is_empty: bool,
    /// The offset and length of what follows a log's last whole frame.
    tail: Option<(u64, u64)>,
}

impl Listing<'_> {
    /// `kind` says what the file is, and `list` goes through it.
    pub fn print(
        kind: &str,
        format: Format,
        len: u64,
        as_json: bool,
        list: impl FnOnce(&mut Listing<'_>) -> Result<()>,
    ) -> Outcome {
        let mut is_whole = true;
        print(|out| {
            if as_json {
                write!(out, r#"{{"container":"{kind}",{},"records":["#, json::head(format, len))?;
            }
            let mut listing =
                Listing { out, as_json, records: 0, faults: 0, first_error: None, is_empty: true, tail: None };
            let result = list(&mut listing).and_then(|()| listing.finish());
            is_whole = listing.faults == 0;
            result
        })?;
        Ok(is_whole)
    }

    /// A whole frame that begins at `offset`.
    pub(super) fn record(&mut self, offset: u64, reading: Reading<'_>) -> Result<()> {
        if self.as_json {
            self.json_entry(offset, &reading)?;
        } else {
            writeln!(self.out, "record {} at byte {offset}", self.records)?;
            tree::write(self.out, &reading)?;
        }
        self.records += 1;
        reading.error.map_or(Ok(()), |error| self.fault(error))
    }

    /// Bytes that hold no record that can be shown.
    pub fn damage(&mut self, error: Error) -> Result<()> {
        let offset = error.offset().unwrap_or(0) as u64;
        let reading = Reading { end: 0, root: None, types: &[], error: Some(error) };
        if self.as_json {
            self.json_entry(offset, &reading)?;
        }
        reading.error.map_or(Ok(()), |error| self.fault(error))
    }

    pub fn tail(&mut self, start: u64, end: u64) {
        self.tail = (start < end).then(|| (start, end - start));
    }

    fn json_entry(&mut self, offset: u64, reading: &Reading<'_>) -> Result<()> {
        writeln!(self.out, "{}", if std::mem::take(&mut self.is_empty) { "" } else { "," })?;
        json::object(self.out, &format!(r#""offset":{offset}"#), reading)
    }

    fn fault(&mut self, error: Error) -> Result<()> {
        let line = escape(&error.to_string());
        self.faults += 1;
        self.first_error.get_or_insert(error);
        if self.as_json { Ok(()) } else { writeln!(self.out, "error {line}") }
    }

    fn finish(&mut self) -> Result<()> {
        if self.as_json {
            let tail =
                self.tail.map_or("null".into(), |(offset, len)| format!(r#"{{"offset":{offset},"length":{len}}}"#));
            writeln!(self.out, "\n],\"tail\":{tail},\"error\":{}}}", json::error(self.first_error.as_ref()))?;
        } else if let Some((offset, len)) = self.tail {
            writeln!(self.out, "tail at byte {offset}: {len} bytes hold no whole record")?;
        }
        self.out.flush()?;
        if let Some((offset, _)) = self.tail {
            eprint(
                "note",
                &format!(
                    "the log is cut or damaged from byte {offset} to its end, as after a crash; Log::open cuts that off"
                ),
            );
        }
        if let Some(error) = &self.first_error {
            let more = if self.faults > 1 { format!(" (the first of {} errors)", self.faults) } else { String::new() };
            eprint("error", &format!("{error}{more}"));
        }
        Ok(())
    }
}
