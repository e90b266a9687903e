//! Our own format: a positional body under a fingerprinted schema. `docs/formats/packed.md`
//! specifies it.

mod catalog;
mod header;
mod inspect;
mod layout;
mod metered;
mod read;
mod scope;
mod store;
mod stream;
mod syntax;
mod walk;
mod write;

use alloc::{sync::Arc, vec::Vec};

pub use self::{
    header::packed_header,
    layout::fingerprint,
    scope::Scope,
    store::{MemoryStore, SchemaStore},
};
use self::{
    header::{CONTINUES, Header, SCOPED},
    layout::{Layout, NodeId, SharedLayout},
    read::{ExactReader, ResolvingReader},
    store::{CachedStore, unknown_schema},
    stream::{SchemasReceived, SchemasSent},
    write::{PackedWriter, Placement, root_shape, write_directly},
};
use super::{Engine, Extent, Format, StreamMemory};
use crate::{
    Decode, Encode, Schema,
    buffer::{Filled, Input, Place, Target, in_place},
    codec::{
        Options, Writer,
        erased::{AnyPlace, AnyValue},
        reuse::Loan,
    },
    dynamic::entry_points,
    error::{Result, error, or_return},
    inspect::Inspection,
    limits::Budget,
    shape::{Describe, Shape},
    unknown::{FormatVtable, Raw},
};

const NAME: &str = "Packed";

/// The fastest format: no tags, and evolution through the fingerprint of the writer's schema.
///
/// A reader with the same schema decodes straight through; any other resolves the writer's against its own.
/// The schema travels in each message, unless it goes to a [store](Self::with_store).
///
/// ```
/// use polywire::{Format, format::Packed};
///
/// let format = Packed::default();
/// let bytes = format.encode(&vec![1_u16, 2])?;
/// assert!(bytes.ends_with(&[2, 1, 0, 2, 0]));
/// assert_eq!(format.decode::<Vec<u64>>(&bytes)?, [1, 2]);
/// # Ok::<(), polywire::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Packed {
    options: Options,
    store: Option<Arc<CachedStore>>,
}

impl Packed {
    /// Keeps schemas in a store, which leaves each message a header of 9 bytes. Messages that
    /// carry their own schema are still read.
    ///
    /// ```
    /// use polywire::{Format, format::{MemoryStore, Packed}};
    ///
    /// let bytes = Packed::default().with_store(MemoryStore::new()).encode(&7_u16)?;
    /// assert_eq!(bytes[9..], [7, 0]);
    /// # Ok::<(), polywire::Error>(())
    /// ```
    #[must_use]
    pub fn with_store(self, store: impl SchemaStore + 'static) -> Self {
        Self { store: Some(Arc::new(CachedStore::new(store))), ..self }
    }

    /// Saves the schema of `T` in the store now, which encoding a `T` would do the first time.
    /// Call it ahead of a transaction during which the store could not write.
    ///
    /// ```
    /// use polywire::{Schema, format::{MemoryStore, Packed, SchemaStore}};
    ///
    /// let store = MemoryStore::new();
    /// Packed::default().with_store(store.clone()).save_schema::<u16>()?;
    /// assert!(store.load(Schema::of::<u16>().fingerprint())?.is_some());
    /// # Ok::<(), polywire::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of [`SchemaStore::save`]. A format with no store does nothing.
    pub fn save_schema<T: Describe + ?Sized>(&self) -> Result<()> {
        self.store.as_ref().map_or(Ok(()), |store| store.save_own(T::SHAPE).map(drop))
    }

    #[inline(never)]
    fn write_any<'o>(
        &'o self,
        shape: Option<&'static Shape>,
        value: &dyn AnyValue<PackedWriter<'o>>,
        target: Target<'o>,
    ) -> Result<usize> {
        PackedWriter::new(&self.options, target, self.placement()).any_message(shape, value)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn placement(&self) -> Placement<'_> {
        self.store.as_deref().map_or(Placement::Embedded, Placement::Store)
    }

    #[inline(never)]
    fn read_any<'de, 'p>(
        &self,
        bytes: &'de [u8],
        extent: Extent,
        loan: Loan<'_, ()>,
        place: AnyPlace<'_, 'p, ExactReader<'de>>,
    ) -> Result<(Filled<'p>, usize)> {
        let (header, input) = unscoped_header(bytes)?;
        let mut reader = ExactReader::new(&self.options, input, header);
        loan.grant(&mut reader.state);
        reader.message(header, extent, |budget| self.layout_of(header, budget), place)
    }

    /// The writer's layout, from the message or the store.
    #[inline]
    fn layout_of(&self, header: Header<'_>, budget: &mut Budget) -> Result<SharedLayout> {
        let fingerprint = header.fingerprint;
        let bytes = match (header.schema, &self.store) {
            (Some(bytes), _) => Layout::charge_for(bytes, budget).map(|()| bytes),
            (None, Some(store)) => {
                store.load(fingerprint).and_then(|bytes| Layout::charge_for_named(bytes, budget).map(|()| bytes))
            }
            (None, None) => Err(unknown_schema(fingerprint)),
        };
        bytes.and_then(|bytes| layout::foreign(fingerprint, bytes)).map_err(|error| error.at(1))
    }
}

impl Schema {
    /// A hash of the ids and types, whatever their names and declared order. It is the same in
    /// every build and release.
    ///
    /// ```
    /// use polywire::Schema;
    ///
    /// assert_eq!(Schema::of::<Vec<u32>>().fingerprint(), Schema::of::<Box<[u32]>>().fingerprint());
    /// assert_ne!(Schema::of::<Vec<u32>>().fingerprint(), Schema::of::<Vec<u64>>().fingerprint());
    /// ```
    pub fn fingerprint(&self) -> u64 {
        layout::fingerprint(&self.to_packed())
    }

    /// The bytes that a Packed message or a [`SchemaStore`] holds for this schema.
    ///
    /// ```
    /// assert_eq!(polywire::Schema::of::<Vec<u8>>().to_packed(), [0x23, 0x01, 0x01]);
    /// ```
    pub fn to_packed(&self) -> Vec<u8> {
        layout::canonical_bytes(self)
    }
}

impl Format for Packed {}

impl Engine for Packed {
    fn options_mut(&mut self) -> &mut Options {
        &mut self.options
    }

    #[inline]
    fn write<T: Encode + ?Sized>(&self, value: &T, mut target: Target<'_>) -> Result<usize> {
        if const { T::FAST_DEPTH.is_some() } {
            if let Some(len) = or_return!(write_directly(value, &mut target, self.placement(), &self.options.limits)) {
                return Ok(len);
            }
        }
        self.write_any(const { root_shape::<T>() }, &value, target)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read<'de, 'p, T: Decode<'de>>(
        &self,
        bytes: &'de [u8],
        extent: Extent,
        loan: Loan<'_, T>,
        place: Place<'p, T>,
    ) -> Result<(Filled<'p>, usize)> {
        self.read_any(bytes, extent, loan.erase(), ExactReader::erase(place))
    }

    fn write_in_stream<T: Encode + ?Sized>(
        &self,
        value: &T,
        memory: &mut StreamMemory,
        bytes: &mut Vec<u8>,
        accept: &dyn Fn(usize) -> Result<()>,
    ) -> Result<()> {
        memory.with(|sent: &mut SchemasSent| {
            let (start, is_known) = (bytes.len(), |fingerprint| sent.contains(fingerprint));
            accept(
                PackedWriter::new(&self.options, Target::Vector(bytes), Placement::Once(&is_known)).message(value)?,
            )?;
            sent.note(&bytes[start..]).map(drop)
        })
    }

    fn read_in_stream<'de, T: Decode<'de>>(
        &self,
        message: &'de [u8],
        memory: &mut StreamMemory,
        loan: Loan<'_, T>,
    ) -> Result<T> {
        let (header, input) = unscoped_header(message)?;
        memory.with(|schemas: &mut SchemasReceived| {
            schemas.note(header);
            let mut reader = ExactReader::new(&self.options, input, header);
            loan.grant(&mut reader.state);
            in_place(|place| {
                reader
                    .message(
                        header,
                        Extent::Whole,
                        |budget| schemas.layout_of(self, header, budget),
                        ExactReader::erase(place),
                    )
                    .map(|(filled, _)| filled)
            })
        })
    }

    fn walk(&self, input: &[u8]) -> Inspection {
        inspect::inspect(self, input)
    }
}

/// Reads the header of a message outside a connection scope, and returns a cursor at the body.
#[cfg_attr(not(debug_assertions), inline(always))]
fn unscoped_header(message: &[u8]) -> Result<(Header<'_>, Input<'_>)> {
    let mut input = Input::new(message);
    let header = Header::read(&mut input)?;
    if header.has(SCOPED | CONTINUES) { Err(outside_scope()) } else { Ok((header, input)) }
}

#[cold]
fn outside_scope() -> crate::Error {
    error!(Unsupported, "the message is part of a connection scope, and must be read in one").at(0)
}

static VTABLE: FormatVtable = FormatVtable {
    name: NAME,
    write: write_raw,
    inspect: |bytes, limits| Packed::default().with_limits(*limits).walk(bytes),
};

fn write_raw(raw: &Raw, options: &Options, bytes: &mut Vec<u8>) -> Result<()> {
    let mut writer = PackedWriter::new(options, Target::Vector(bytes), Placement::Embedded);
    writer.raw((), raw)?;
    writer.finish().map(drop)
}

// A `dyn` value carries its own schema, so the resolving reader reads it.
entry_points!([] PackedWriter<'_>, (), ResolvingReader<'_, '_>, NodeId);
