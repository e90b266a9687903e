//! Decides when a writer puts a schema frame before a record.
//!
//! A record is unreadable to other versions of its type without its schema, so no one piece of damage may
//! take every copy. Each schema is written twice at first, and again at intervals.

use std::{collections::BTreeMap, vec::Vec};

use super::frame::{HEADER_LEN, Header, SchemaPayload};
use crate::{
    Describe, Error, ErrorKind, Limits, Result, Schema,
    format::{MemoryStore, SchemaStore},
};

const MIN_INTERVAL: u64 = 64 << 10;
/// The interval in lengths of the frame, which bounds the share of the log that its copies take.
const INTERVAL_IN_FRAMES: u64 = 64;

/// A fingerprint and a names id.
pub(super) type SchemaKey = (u64, u32);

#[derive(Default)]
pub(super) struct SchemasWritten {
    /// The Packed schemas of the records that have been encoded.
    pub store: MemoryStore,
    /// The names id of each type, by the address of its shape.
    ids: BTreeMap<usize, u32>,
    names: BTreeMap<u32, Vec<u8>>,
    /// The length of the log from which each schema is to be written again.
    due: BTreeMap<SchemaKey, u64>,
}

impl SchemasWritten {
    #[inline]
    pub(super) fn names_id<T: Describe + ?Sized>(&mut self) -> Result<u32> {
        let address = core::ptr::from_ref(T::SHAPE).addr();
        match self.ids.get(&address) {
            Some(&id) => Ok(id),
            None => self.add_type(address, &Schema::of::<T>()),
        }
    }

    #[cold]
    fn add_type(&mut self, address: usize, schema: &Schema) -> Result<u32> {
        let names = crate::to_vec(schema)?;
        let id = crc32fast::hash(&names);
        self.ids.insert(address, id);
        self.names.insert(id, names);
        Ok(id)
    }

    /// Notes a schema frame that opening the log has found.
    pub(super) fn found(&mut self, offset: u64, header: Header, payload: &[u8]) {
        let Some(schema) = SchemaPayload::parse(payload) else { return };
        let key = (schema.fingerprint, header.names_id);
        // After only one copy, another is due at once.
        if self.due.insert(key, 0).is_some() {
            self.written(key, offset, HEADER_LEN + header.len as usize);
        }
    }

    pub(super) fn written(&mut self, key: SchemaKey, offset: u64, len: usize) {
        self.due.insert(key, offset + MIN_INTERVAL.max(INTERVAL_IN_FRAMES * len as u64));
    }

    /// The frames that must go before a record at `offset`, usually none.
    pub(super) fn frames_due(
        &self,
        key @ (fingerprint, names_id): SchemaKey,
        offset: u64,
        limits: &Limits,
    ) -> Result<Vec<u8>> {
        let copies = match self.due.get(&key) {
            Some(&due) if offset < due => return Ok(Vec::new()),
            Some(_) => 1,
            None => 2,
        };
        let packed = self.store.load(fingerprint)?;
        let packed =
            packed.ok_or_else(|| Error::new(ErrorKind::UnknownSchema, "the record's schema was not stored"))?;
        let payload = SchemaPayload { fingerprint, packed: &packed, names: &self.names[&names_id] };
        payload.check_size(limits)?;
        Ok(payload.to_frame(names_id)?.repeat(copies))
    }
}
