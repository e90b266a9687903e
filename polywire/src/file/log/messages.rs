//! The records of a log as Packed messages, with the schemas that they need.

use std::{
    collections::{BTreeMap, BTreeSet},
    io::{self, Read, Seek},
    vec::Vec,
};

use super::{
    frame::{self, HEADER_LEN, Header, RECORD, SCHEMA, SchemaPayload},
    scanner::{Scanner, Start, Step},
};
use crate::{
    DecodeOwned, Error, ErrorKind, Format, Limits, Result,
    file::{Options, Problem},
    format::{MemoryStore, Packed, SchemaStore},
};

/// The least memory for schemas, since a limit that suits small records may not fit one schema.
const MIN_SCHEMA_MEMORY: usize = 1 << 20;
/// What a table takes for a schema besides its bytes.
const ENTRY_COST: usize = 128;

/// Whether a file is a log, whole or damaged.
pub fn is_log(input: impl Read + Seek) -> bool {
    let Ok(mut scanner) = Scanner::new(input, 0) else { return false };
    matches!(scanner.start(), Ok(Start::Whole | Start::Damaged(_)))
}

/// The place of a record. Its bytes are [`Messages::message`].
#[derive(Clone, Copy, Debug)]
pub struct Record {
    /// Where its frame begins.
    pub offset: u64,
    /// The key for [`Messages::names`].
    pub names_id: u32,
}

impl Record {
    /// Where its message begins.
    pub fn message_offset(self) -> u64 {
        self.offset + HEADER_LEN as u64
    }
}

/// Reads a log without knowing the type of its records.
pub struct Messages<R> {
    scanner: Scanner<R>,
    format: Packed,
    store: MemoryStore,
    fingerprints: BTreeSet<u64>,
    /// Only the command wants them.
    names: Option<BTreeMap<u32, Vec<u8>>>,
    limits: Limits,
    /// What is left for the bytes of schemas.
    schema_memory: usize,
    has_searched_ahead: bool,
    header_damage: Option<Error>,
    is_done: bool,
}

impl<R: Read + Seek> Messages<R> {
    /// Checks that the input is a log.
    pub fn new(input: R, options: &Options, keeps_names: bool) -> Result<Self> {
        let (mut scanner, store) = (Scanner::new(input, options.limits.frame)?, MemoryStore::new());
        let start = scanner.start()?;
        Ok(Self {
            scanner,
            format: options.format().with_store(store.clone()),
            store,
            fingerprints: BTreeSet::new(),
            names: keeps_names.then(BTreeMap::new),
            limits: options.limits,
            schema_memory: options.limits.memory.max(MIN_SCHEMA_MEMORY),
            has_searched_ahead: false,
            is_done: matches!(start, Start::Unfinished),
            header_damage: if let Start::Damaged(error) = start { Some(error) } else { None },
        })
    }

    /// The next record or damage. Only an error of the input ends the log early.
    pub fn next_record(&mut self) -> Option<Result<Record>> {
        if let Some(error) = self.header_damage.take() {
            return Some(Err(error));
        }
        while !self.is_done {
            let error = match self.scanner.next() {
                Ok(Step::Frame { offset, header: header @ Header { kind: RECORD, names_id, .. } }) => {
                    if header.len as usize <= self.scanner.max_record_len {
                        return Some(Ok(Record { offset, names_id }));
                    }
                    frame::too_long(header.len as usize).in_stream(offset)
                }
                Ok(Step::Frame { offset, header: header @ Header { kind: SCHEMA, .. } }) => {
                    match self.add_schema(header) {
                        Ok(()) => continue,
                        Err(error) => error.in_stream(offset),
                    }
                }
                Ok(Step::Frame { header: Header { kind: frame::FIRST_OPTIONAL.., .. }, .. }) => continue,
                Ok(Step::Frame { offset, header: Header { kind, .. } }) => Problem::NewerVersion
                    .at(offset, format_args!("a frame has the kind {kind}, of a newer version of Polywire")),
                Ok(Step::Damage { offset, len }) => Problem::Damaged.at(
                    offset,
                    format_args!(
                        "the log is damaged for {len} bytes; the next whole frame is at byte {}",
                        offset + len
                    ),
                ),
                Ok(Step::End) => break,
                Err(error) => {
                    self.is_done = true;
                    Error::from(error).in_stream(self.scanner.position)
                }
            };
            return Some(Err(error));
        }
        self.is_done = true;
        None
    }

    /// The message of the last record.
    pub fn message(&self) -> &[u8] {
        &self.scanner.payload
    }

    /// The format, with the schemas found so far.
    pub fn format(&self) -> &Packed {
        &self.format
    }

    /// Decodes the last record.
    pub fn decode<T: DecodeOwned>(&mut self, record: Record) -> Result<T> {
        loop {
            match self.format.decode(self.message()) {
                Err(error) if error.kind() == ErrorKind::UnknownSchema && !self.has_searched_ahead => {
                    self.search_ahead()?
                }
                result => return result.map_err(|error| error.in_stream(record.message_offset())),
            }
        }
    }

    /// The writer's `Schema` for the last record, in the Orleans format.
    pub fn names(&mut self, record: Record) -> Option<&[u8]> {
        if !self.has_searched_ahead && !self.names.as_ref()?.contains_key(&record.names_id) {
            self.search_ahead().ok()?;
        }
        self.names.as_ref()?.get(&record.names_id).map(Vec::as_slice)
    }

    /// The length of the file.
    pub fn file_len(&self) -> u64 {
        self.scanner.len()
    }

    /// Where the last whole frame so far ends.
    pub fn position(&self) -> u64 {
        self.scanner.position
    }

    fn add_schema(&mut self, header: Header) -> Result<()> {
        let schema = SchemaPayload::parse(&self.scanner.payload);
        let schema = schema.ok_or_else(|| Problem::Damaged.error("a schema frame does not hold a schema"))?;
        let mut charge = |bytes: &[u8]| {
            let left = self.schema_memory.checked_sub(bytes.len() + ENTRY_COST);
            left.map(|left| self.schema_memory = left).ok_or_else(|| {
                Error::new(
                    ErrorKind::LimitExceeded,
                    "the log's schemas pass the memory limit; raise it with Limits::with_memory",
                )
            })
        };
        if !self.fingerprints.contains(&schema.fingerprint) {
            schema.check_size(&self.limits)?;
            charge(schema.packed)?;
            self.store.save(schema.fingerprint, schema.packed)?;
            self.fingerprints.insert(schema.fingerprint);
        }
        if let Some(names) = self.names.as_mut().filter(|names| !names.contains_key(&header.names_id)) {
            charge(schema.names)?;
            names.insert(header.names_id, schema.names.into());
        }
        Ok(())
    }

    /// Collects the schemas in the rest of the log, for a record whose earlier copies were all damaged.
    #[cold]
    fn search_ahead(&mut self) -> io::Result<()> {
        self.has_searched_ahead = true;
        let (position, message) = (self.scanner.position, core::mem::take(&mut self.scanner.payload));
        let max_record_len = core::mem::take(&mut self.scanner.max_record_len);
        let result = loop {
            match self.scanner.next() {
                // An error is reported when reading reaches the frame.
                Ok(Step::Frame { header, .. }) if header.kind == SCHEMA => _ = self.add_schema(header),
                Ok(Step::Frame { .. } | Step::Damage { .. }) => {}
                end => break end.map(drop),
            }
        };
        self.scanner.move_to(position);
        (self.scanner.payload, self.scanner.max_record_len) = (message, max_record_len);
        result
    }
}
