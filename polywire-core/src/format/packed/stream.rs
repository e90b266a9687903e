//! Sends each schema once in a stream.
//!
//! Both ends bound their memory. The reader keeps twice what the writer counts on, so it has
//! every schema that it needs even if several writers have appended to one stream.

use alloc::sync::Arc;

use hashbrown::{HashMap, HashSet};

use super::{
    Packed,
    header::Header,
    layout::{self, Layout, SharedLayout},
};
use crate::{buffer::Input, error::Result, limits::Budget};

/// How many bytes of schemas a writer may assume that its reader remembers.
const CAPACITY: usize = 128 << 10;

/// What a schema counts against [`CAPACITY`], or `None` if it is too large to be remembered.
fn cost(schema: &[u8]) -> Option<usize> {
    Some(schema.len() + 64).filter(|&cost| cost <= CAPACITY)
}

#[derive(Default)]
pub(super) struct SchemasSent {
    fingerprints: HashSet<u64>,
    used: usize,
}

impl SchemasSent {
    pub(super) fn contains(&self, fingerprint: u64) -> bool {
        self.fingerprints.contains(&fingerprint)
    }

    /// Notes a message that has gone out, and returns the length of its header.
    pub(super) fn note(&mut self, message: &[u8]) -> Result<usize> {
        let mut input = Input::new(message);
        let header = Header::read(&mut input)?;
        if let Some(cost) = header.schema.and_then(cost) {
            if self.used + cost > CAPACITY {
                *self = Self::default();
            }
            self.used += cost;
            self.fingerprints.insert(header.fingerprint);
        }
        Ok(input.position())
    }
}

#[derive(Default)]
pub(super) struct SchemasReceived {
    newer: HashMap<u64, Remembered>,
    older: HashMap<u64, Remembered>,
    used: usize,
}

struct Remembered {
    bytes: Arc<[u8]>,
    /// Whether a message of the stream has paid in full for parsing it. Later ones may be much shorter,
    /// and so have less to pay with.
    is_paid: bool,
}

impl SchemasReceived {
    pub(super) fn note(&mut self, header: Header<'_>) {
        let Some((schema, cost)) = header.schema.and_then(|schema| Some((schema, cost(schema)?))) else { return };
        if self.used + cost > CAPACITY {
            (self.older, self.used) = (core::mem::take(&mut self.newer), 0);
        }
        self.used += cost;
        self.newer.insert(header.fingerprint, Remembered { bytes: schema.into(), is_paid: false });
    }

    /// The writer's layout, from earlier in the stream or from wherever the format finds it.
    /// [`Self::note`] must have seen the header.
    pub(super) fn layout_of(
        &mut self,
        format: &Packed,
        header: Header<'_>,
        budget: &mut Budget,
    ) -> Result<SharedLayout> {
        let fingerprint = header.fingerprint;
        let known = self.newer.get_mut(&fingerprint).or_else(|| self.older.get_mut(&fingerprint));
        let Some(known) = known.filter(|known| header.schema.is_none_or(|schema| *schema == *known.bytes)) else {
            return format.layout_of(header, budget);
        };
        if known.is_paid {
            Layout::charge_for_named(&known.bytes, budget)
        } else {
            Layout::charge_for(&known.bytes, budget)
        }
        .map_err(|error| error.at(1))?;
        known.is_paid = true;
        let layout = layout::foreign(fingerprint, &known.bytes).map_err(|error| error.at(1))?;
        // Holding the layout's own bytes lets the cache compare addresses next time.
        if !Arc::ptr_eq(&known.bytes, &layout.bytes) {
            known.bytes = layout.bytes.clone();
        }
        Ok(layout)
    }
}
