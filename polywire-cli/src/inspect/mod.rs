//! `polywire inspect`.

mod item;
mod json;
mod listing;
mod naming;
mod orleans;
mod stored;
mod stream;
mod tree;

use std::{io::Cursor, path::PathBuf};

use clap::ValueEnum;
use polywire::{
    __private::schema::Node,
    Error, ErrorKind, Schema,
    file::__tools::FileKind,
    format::{MemoryStore, SchemaStore},
    inspect::Inspection,
};

use self::{item::Item, naming::Namer};
use crate::{
    formats::Format,
    input::{self, Encoding},
    output::{Outcome, eprint, print},
};

/// Computing a fingerprint is quadratic at worst (one pass over the schema for each type), so bound it.
const MAX_FINGERPRINT_WORK: usize = 200_000_000;

/// Prints a message, a saved file, a log or a stream as a tree, with offsets, ids, types and references.
#[derive(clap::Args)]
#[command(after_help = "Exits with 0 if it is whole, 1 if it is damaged, and 2 on bad usage or input.")]
pub struct Inspect {
    /// The file, as raw bytes, hex or base64, or - for standard input
    file: PathBuf,
    /// The wire format [default: orleans; guessed for a stream]
    #[arg(long, short, ignore_case = true)]
    format: Option<Format>,
    /// A schema lock, for names and exact types
    #[arg(long, short, value_name = "LOCK")]
    schema: Option<PathBuf>,
    /// How the file spells the bytes [default: guessed]
    #[arg(long, short, ignore_case = true, value_name = "ENCODING")]
    input: Option<Encoding>,
    /// Read a stream of frames, as stream::Writer makes; saved files and logs need no flag
    #[arg(long)]
    stream: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

/// A message as far as it could be read.
struct Reading<'a> {
    /// Where the message ends in the file.
    end: u64,
    root: Option<Item<'a>>,
    /// The types that the items refer to.
    types: &'a [Node],
    error: Option<Error>,
}

impl<'a> Reading<'a> {
    fn new(format: Format, message: &'a [u8], inspection: Inspection, schema: Option<&'a Schema>) -> Self {
        let (mut root, mut error) = (inspection.root.map(Item::of), inspection.error);
        if let Some(mut namer) = schema.map(|schema| Namer::new(format, schema.nodes(), message)) {
            // In the table formats, a message that does not begin with a table can be parsed only by its type.
            match namer.whole_message() {
                Some(whole) => (root, error) = (Some(whole), None),
                None => root.iter_mut().for_each(|root| namer.root(root)),
            }
        }
        Self { end: message.len() as u64, root, types: schema.map_or(&[], Schema::nodes), error }
    }

    /// Counts offsets from the start of a file in which the message begins at `start`.
    fn at(mut self, start: u64) -> Self {
        self.root.iter_mut().for_each(|root| root.shift(usize::try_from(start).unwrap_or(usize::MAX)));
        Self { end: start + self.end, error: self.error.map(|error| error.in_stream(start)), ..self }
    }
}

impl Inspect {
    pub fn run(self) -> Outcome {
        self.schema.as_ref().map_or(Ok(()), |lock| input::one_standard_input(lock, &self.file))?;
        let lock = self.schema.as_deref().map(input::read_lock).transpose()?;
        let (format, schema) = (self.format.unwrap_or(Format::Orleans), lock.as_ref().map(|lock| lock.schema()));
        // A message in another format may begin with any bytes.
        let may_be_stored = self.format.is_none_or(|format| format == Format::Packed);
        let is_raw = self.input.is_none_or(|input| input == Encoding::Raw);

        // A log in a file is read from there, so it may be of any size.
        if let Some(file) = input::open_regular(&self.file).filter(|_| may_be_stored && is_raw) {
            if stored::kind_of(&file) == Some(FileKind::Log) {
                return stored::log(file, schema, self.json);
            }
        }

        let store = schema.filter(|_| format == Format::Packed && !self.stream).and_then(store_of);
        let kind_of = |bytes: &[u8]| stored::kind_of(Cursor::new(bytes)).filter(|_| may_be_stored);
        let is_whole = |bytes: &[u8]| match kind_of(bytes) {
            Some(_) => true,
            None if self.stream => stream::begins_with_frame(bytes),
            None => Reading::new(format, bytes, format.inspect(bytes, store.as_ref()), schema).error.is_none(),
        };
        let bytes = input::message(input::read(&self.file, input::MAX_MESSAGE_LEN)?, self.input, is_whole)
            .map_err(|error| format!("{}: {error}", input::name(&self.file)))?;
        match kind_of(&bytes) {
            Some(FileKind::Saved) => stored::saved(&bytes, schema, self.json),
            Some(FileKind::Log) => stored::log(Cursor::new(&bytes), schema, self.json),
            None if self.stream => stream::list(&bytes, self.format, schema, self.json),
            None => self.message(format, &bytes, schema, store.as_ref()),
        }
    }

    fn message(&self, format: Format, bytes: &[u8], schema: Option<&Schema>, store: Option<&MemoryStore>) -> Outcome {
        let reading = Reading::new(format, bytes, format.inspect(bytes, store), schema);
        let head = json::head(format, reading.end);
        print(|out| if self.json { json::message(out, &head, &reading) } else { tree::write(out, &reading) })?;
        if let Some(error) = &reading.error {
            eprint("error", &error.to_string());
            self.advice(error, bytes, schema.filter(|_| store.is_some()))
                .iter()
                .for_each(|advice| eprint("note", advice));
        }
        Ok(reading.error.is_none())
    }

    /// A hint for a message that failed. `offered` is the lock's schema, if Packed was given it.
    fn advice(&self, error: &Error, bytes: &[u8], offered: Option<&Schema>) -> Option<String> {
        if stream::begins_with_frame(bytes) {
            return Some("it begins with a stream's frame; try --stream".into());
        }
        if error.kind() == ErrorKind::UnknownSchema {
            let held =
                offered.map_or_else(String::new, |schema| format!("; this one has {:016x}", schema.fingerprint()));
            return Some(format!("--schema needs the lock of the version that wrote the message{held}"));
        }
        let fits = |format: &&Format| {
            format.inspect(bytes, None).error.is_none_or(|error| error.kind() == ErrorKind::UnknownSchema)
        };
        let other = Format::value_variants().iter().filter(|_| self.format.is_none()).find(fits)?;
        Some(format!("it looks like the {} format; try --format {}", other.name(), other.flag()))
    }
}

/// A store with the lock's schema, for Packed messages that do not carry theirs.
fn store_of(schema: &Schema) -> Option<MemoryStore> {
    let size: usize = schema.nodes().iter().map(polywire::schema::__tools::weight).sum();
    if size.saturating_mul(schema.nodes().len()) > MAX_FINGERPRINT_WORK {
        eprint("note", "the lock is too large to work out its fingerprint, so the message must carry its schema");
        return None;
    }
    let store = MemoryStore::new();
    store.save(schema.fingerprint(), &schema.to_packed()).ok().map(|()| store)
}
