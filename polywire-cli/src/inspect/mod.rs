//! `polywire inspect`.

mod item;
mod json;
mod naming;
mod orleans;
mod tree;

use std::path::PathBuf;

use clap::ValueEnum;
use polywire::{
    __private::FrameDecoder,
    Error, ErrorKind, Schema,
    format::{MemoryStore, Orleans, SchemaStore},
};

use self::{item::Item, naming::Namer};
use crate::{
    formats::Format,
    input::{self, Encoding},
    output::{Outcome, eprint, print},
};

/// Computing a fingerprint is quadratic at worst (one pass over the schema for each type), so bound it.
const MAX_FINGERPRINT_WORK: usize = 200_000_000;

/// Prints a message as a tree, with offsets, ids, types and references.
#[derive(clap::Args)]
#[command(after_help = "Exits with 0 for a whole message, 1 for a damaged one, and 2 on bad usage or input.")]
pub struct Inspect {
    /// The message as raw bytes, hex or base64, or - for standard input
    file: PathBuf,
    /// The wire format [default: orleans]
    #[arg(long, short, ignore_case = true)]
    format: Option<Format>,
    /// A schema lock, for names and exact types
    #[arg(long, short, value_name = "LOCK")]
    schema: Option<PathBuf>,
    /// How the file spells the bytes [default: guessed]
    #[arg(long, short, ignore_case = true, value_name = "ENCODING")]
    input: Option<Encoding>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

/// A message as far as it could be read.
struct Reading<'a> {
    format: Format,
    len: usize,
    root: Option<Item<'a>>,
    error: Option<Error>,
}

impl Inspect {
    pub fn run(self) -> Outcome {
        self.schema.as_ref().map_or(Ok(()), |lock| input::one_standard_input(lock, &self.file))?;
        let lock = self.schema.as_deref().map(input::read_lock).transpose()?;
        let (format, schema) = (self.format.unwrap_or(Format::Orleans), lock.as_ref().map(|lock| lock.schema()));
        let store = schema.filter(|_| format == Format::Packed).and_then(store_of);
        let is_whole = |bytes: &[u8]| read(format, bytes, schema, store.as_ref()).error.is_none();
        let bytes = input::message(input::read(&self.file, input::MAX_MESSAGE_LEN)?, self.input, is_whole)
            .map_err(|error| format!("{}: {error}", input::name(&self.file)))?;

        let reading = read(format, &bytes, schema, store.as_ref());
        let types = schema.map_or(&[][..], Schema::nodes);
        print(|out| if self.json { json::write(out, &reading, types) } else { tree::write(out, &reading, types) })?;
        if let Some(error) = &reading.error {
            eprint("error", &error.to_string());
            self.advice(error, &bytes, schema.filter(|_| store.is_some()))
                .into_iter()
                .for_each(|advice| eprint("note", &advice));
        }
        Ok(reading.error.is_none())
    }

    /// A hint for a message that failed. `offered` is the lock's schema, if Packed was given it.
    fn advice(&self, error: &Error, bytes: &[u8], offered: Option<&Schema>) -> Option<String> {
        if begins_with_frame(bytes) {
            return Some(
                "it begins with a stream's frame; inspect reads one message, and stream::Reader a stream".into(),
            );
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

fn begins_with_frame(bytes: &[u8]) -> bool {
    FrameDecoder::new(Orleans::default()).frame_len(bytes).is_ok_and(|len| len <= bytes.len())
}

fn read<'a>(format: Format, bytes: &'a [u8], schema: Option<&'a Schema>, store: Option<&MemoryStore>) -> Reading<'a> {
    let inspection = format.inspect(bytes, store);
    let (mut root, mut error) = (inspection.root.map(Item::of), inspection.error);
    if let Some(mut namer) = schema.map(|schema| Namer::new(format, schema.nodes(), bytes)) {
        // In the table formats, a message that does not begin with a table can be parsed only by its type.
        match namer.whole_message() {
            Some(whole) => (root, error) = (Some(whole), None),
            None => root.iter_mut().for_each(|root| namer.root(root)),
        }
    }
    Reading { format, len: bytes.len(), root, error }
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
