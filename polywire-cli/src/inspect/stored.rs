//! Saved files and logs, which carry their own schemas and names.

use std::{
    collections::HashMap,
    io::{Read, Seek},
};

use polywire::{
    Format as _, Limits, Schema,
    file::{
        __tools::{Content, FileKind, Messages, is_log},
        Options,
    },
    format::Packed,
    inspect::Inspection,
};

use super::{Reading, json, listing::Listing, tree};
use crate::{
    formats::Format,
    input::MAX_MESSAGE_LEN,
    output::{Outcome, eprint, print},
};

/// A node of a tree takes far more memory than the value that it shows, so the default limit would cut off
/// files that load without trouble.
const MEMORY_PER_BYTE: usize = 512;
const MAX_TREE_MEMORY: usize = 1 << 30;

/// What the input is, if it is a saved file or a log.
pub fn kind_of(mut input: impl Read + Seek) -> Option<FileKind> {
    let mut start = Vec::new();
    input.by_ref().take(16).read_to_end(&mut start).ok()?;
    FileKind::of(&start).or_else(|| is_log(input).then_some(FileKind::Log))
}

fn limits_for(message: &[u8]) -> Limits {
    let memory = Limits::default().memory.saturating_add(message.len().saturating_mul(MEMORY_PER_BYTE));
    Limits::default().with_memory(memory.min(MAX_TREE_MEMORY)).with_memory_per_input_byte(0)
}

fn inspect(format: &Packed, message: &[u8]) -> Inspection {
    format.clone().with_limits(limits_for(message)).inspect(message)
}

/// Values can be shown without their names, so unreadable ones are only worth a note.
fn parse_names(names: Option<&[u8]>) -> Option<Schema> {
    let schema = names.and_then(|names| polywire::from_slice(names).ok());
    if schema.is_none() {
        eprint("note", "the names of a type cannot be read, so its fields are shown by id");
    }
    schema
}

/// `lock` replaces the file's own names.
pub fn saved(file: &[u8], lock: Option<&Schema>, as_json: bool) -> Outcome {
    let limits = Limits::default().with_memory(MAX_MESSAGE_LEN).with_memory_per_input_byte(0);
    let (content, damage) = match Content::read(&mut &file[..], file.len() as u64, &limits) {
        Ok(content) => (Some(content), None),
        Err(error) => (Content::salvage(file), Some(error)),
    };
    let names = content.as_ref().filter(|_| lock.is_none()).and_then(|content| parse_names(Some(content.names())));
    let mut reading = match &content {
        Some(content) => {
            let (message, schema) = (content.message(), lock.or(names.as_ref()));
            Reading::new(Format::Packed, message, inspect(&Packed::default(), message), schema)
                .at(content.message_offset())
        }
        None => Reading { end: 0, root: None, types: &[], error: None },
    };
    if damage.is_some() && reading.root.is_some() {
        eprint("note", "the values are shown as they stand in the damaged file, and may be wrong");
    }
    reading.error = damage.or(reading.error);
    let is_compressed = content.as_ref().is_some_and(Content::is_compressed);
    let head = format!(
        r#""container":"saved","compressed":{is_compressed},{}"#,
        json::head(Format::Packed, file.len() as u64)
    );
    print(|out| if as_json { json::message(out, &head, &reading) } else { tree::write(out, &reading) })?;
    reading.error.iter().for_each(|error| eprint("error", &error.to_string()));
    Ok(reading.error.is_none())
}

/// Holds one record at a time. `lock` replaces the log's own names.
pub fn log(mut input: impl Read + Seek, lock: Option<&Schema>, as_json: bool) -> Outcome {
    let len = input.seek(std::io::SeekFrom::End(0)).map_err(|error| error.to_string())?;
    let options = Options::new().with_limits(Limits::default().with_frame(MAX_MESSAGE_LEN));
    Listing::print("log", Format::Packed, len, as_json, |listing| {
        let mut messages = match Messages::new(input, &options, true) {
            Ok(messages) => messages,
            Err(error) => return listing.damage(error),
        };
        let mut names: HashMap<u32, Option<Schema>> = HashMap::new();
        while let Some(record) = messages.next_record() {
            let record = match record {
                Ok(record) => record,
                Err(error) => {
                    listing.damage(error)?;
                    continue;
                }
            };
            let own = names.entry(record.names_id).or_insert_with(|| parse_names(messages.names(record)));
            let (message, schema) = (messages.message(), lock.or(own.as_ref()));
            let reading = Reading::new(Format::Packed, message, inspect(messages.format(), message), schema);
            listing.record(record.offset, reading.at(record.message_offset()))?;
        }
        listing.tail(messages.position(), messages.file_len());
        Ok(())
    })
}
