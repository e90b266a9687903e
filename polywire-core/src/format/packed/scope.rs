//! The connection scope: the bodies of a stream's messages, read as if they were one.

use alloc::{boxed::Box, sync::Arc, vec::Vec};

use hashbrown::HashMap;

use super::{
    Packed,
    header::{CONTINUES, Header, SCOPED},
    layout::{Layout, OwnSchema, PROCESS_CAPACITY, SharedLayout},
    read::{ExactReader, SlowPathState},
    stream::{SchemasReceived, SchemasSent},
    write::{ObjectTables, PackedWriter, Placement},
};
use crate::{
    Decode, Encode, Limits,
    buffer::{Input, Target, in_place},
    codec::reuse::Loan,
    error::{Result, error},
    format::Extent,
    refs::{Identities, Objects},
    stream::{Messages, Protocol},
};

/// What a message counts against the window besides its body, which may be empty.
const MESSAGE_COST: usize = 16;

/// [`Packed`] for a stream in which a repeated string or shared object crosses once, and is
/// referred to in later messages.
///
/// Both ends remember about `window` bytes of messages, and then start afresh. An object with a
/// cell, a lock or an atomic in it may have changed, so it is sent again in each message. The two
/// ends hold pointers to the objects, and so stay on their threads.
///
/// ```
/// use polywire::{format::Packed, stream::{Reader, Scope, Writer}};
/// use std::rc::Rc;
///
/// let scope = Scope::new(Packed::default(), 64 << 10);
/// let map: Rc<[u8]> = vec![7; 1000].into();
/// let mut writer = Writer::new(Vec::new(), scope.clone());
/// writer.write(&map)?;
/// writer.write(&map)?;
/// let bytes = writer.into_inner();
/// assert!(bytes.len() < 1100);
///
/// let mut reader = Reader::new(&bytes[..], scope);
/// let first: Rc<[u8]> = reader.read()?.unwrap();
/// let second: Rc<[u8]> = reader.read()?.unwrap();
/// assert!(Rc::ptr_eq(&first, &second));
/// # Ok::<(), polywire::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Scope {
    format: Packed,
    window: usize,
}

impl Scope {
    /// A scope that remembers about `window` bytes. A reader's must be at least its writer's.
    pub fn new(format: Packed, window: usize) -> Self {
        Self { format, window }
    }
}

/// What the writing end remembers.
#[derive(Default)]
pub struct Sent {
    schemas: SchemasSent,
    scope: Option<Written>,
}

#[derive(Default)]
struct Written {
    bodies_len: usize,
    messages: usize,
    identities: Identities,
    tables: Option<Box<ObjectTables>>,
}

/// What the reading end remembers.
#[derive(Default)]
pub struct Received {
    schemas: SchemasReceived,
    bodies: Vec<u8>,
    layouts: HeldLayouts,
    /// 0 when no scope has begun, or a message of it is lost.
    messages: usize,
    slow_path: Option<Box<SlowPathState>>,
    objects: Objects,
    /// An upper bound on the memory that `objects` holds.
    spent: usize,
}

/// The layouts of a scope's bodies. Each is held once, however often the cache evicts it.
#[derive(Default)]
struct HeldLayouts {
    by_fingerprint: HashMap<u64, Arc<Layout>>,
    heap_size: usize,
}

impl HeldLayouts {
    /// The window counts only bodies, so this bounds what short ones under long schemas can pin.
    fn hold(&mut self, fingerprint: u64, layout: &Arc<Layout>, limits: &Limits) -> Result<&Arc<Layout>> {
        if self.by_fingerprint.get(&fingerprint).is_none_or(|held| !held.has_bytes(&layout.bytes)) {
            self.heap_size += layout.heap_size;
            if self.heap_size > limits.memory.max(PROCESS_CAPACITY) && !self.by_fingerprint.is_empty() {
                return Err(error!(
                    LimitExceeded,
                    "the schemas of the scope pass the memory limit; raise it with Limits::with_memory"
                ));
            }
            self.by_fingerprint.insert(fingerprint, layout.clone());
        }
        Ok(&self.by_fingerprint[&fingerprint])
    }
}

impl Protocol for Scope {}

impl Messages for Scope {
    type Sent = Sent;
    type Received = Received;

    fn limits(&self) -> Limits {
        self.format.options.limits
    }

    fn send<T: Encode + ?Sized>(
        &self,
        sent: &mut Sent,
        value: &T,
        bytes: &mut Vec<u8>,
        accept: &dyn Fn(usize) -> Result<()>,
    ) -> Result<()> {
        // Put back only on success, so that the message after a failure begins a new scope.
        let mut scope =
            sent.scope.take().filter(|scope| self.has_room(scope.bodies_len, scope.messages)).unwrap_or_default();
        let (start, is_known) = (bytes.len(), |fingerprint| sent.schemas.contains(fingerprint));
        let mut writer = PackedWriter::new(&self.format.options, Target::Vector(bytes), Placement::Once(&is_known));
        writer.flags = if scope.messages == 0 { SCOPED } else { SCOPED | CONTINUES };
        (writer.earlier, *writer.tables, writer.state.interning) = (scope.bodies_len, scope.tables.take(), true);
        core::mem::swap(writer.state.identities(), &mut scope.identities);
        let len = writer.message(value).map_err(|error| error.in_root(T::SHAPE.name))?;
        core::mem::swap(writer.state.identities(), &mut scope.identities);
        scope.tables = writer.tables.take();
        drop(writer);

        accept(len)?;
        scope.bodies_len += len - sent.schemas.note(&bytes[start..])?;
        scope.messages += 1;
        scope.identities.forget_changeable();
        scope.tables.iter_mut().for_each(|tables| tables.forget_sources());
        sent.scope = Some(scope);
        Ok(())
    }

    fn receive<'a, T: Decode<'a>>(
        &self,
        received: &'a mut Received,
        message: &'a [u8],
        loan: Loan<'_, T>,
    ) -> Result<T> {
        let mut input = Input::new(message);
        let header = Header::read(&mut input).and_then(|header| self.admit(received, header).map(|()| header));
        let header = header.inspect_err(|_| self.lose(received))?;
        let (header_len, body_at) = (input.position(), received.bodies.len());
        received.bodies.extend_from_slice(input.rest());
        self.read_body(received, header, header_len, body_at, loan).map_err(|error| error.in_root(T::SHAPE.name))
    }

    fn lose(&self, received: &mut Received) {
        *received = Received { schemas: core::mem::take(&mut received.schemas), ..Received::default() };
    }
}

impl Scope {
    fn has_room(&self, bodies_len: usize, messages: usize) -> bool {
        bodies_len + messages * MESSAGE_COST < self.window
    }

    fn admit(&self, received: &mut Received, header: Header<'_>) -> Result<()> {
        received.schemas.note(header);
        if !header.has(CONTINUES) {
            self.lose(received);
        } else if received.messages == 0 {
            return Err(error!(Malformed, "the message builds on earlier ones that were not received").at(0));
        } else if !self.has_room(received.bodies.len(), received.messages) {
            return Err(error!(
                LimitExceeded,
                "the writer's scope passes this reader's window; raise it in Scope::new"
            )
            .at(0));
        }
        received.messages += 1;
        Ok(())
    }

    fn read_body<'a, T: Decode<'a>>(
        &self,
        received: &'a mut Received,
        header: Header<'_>,
        header_len: usize,
        body_at: usize,
        loan: Loan<'_, T>,
    ) -> Result<T> {
        let Received { schemas, bodies, layouts, messages, slow_path, objects, spent } = received;
        let mut reader = ExactReader::new(&self.format.options, Input::new(bodies).moved_to(body_at), header);
        let budget = &mut reader.state.budget;
        let memory_before = budget.memory_left();
        // Later messages may refer into this one even if it cannot be decoded.
        let own = OwnSchema::of(T::SHAPE);
        let layout = if own.matches(header) {
            own.layout()
        } else {
            schemas
                .layout_of(&self.format, header, budget)
                .and_then(|layout| layouts.hold(header.fingerprint, &layout, &self.format.options.limits))
        };
        let layout = layout.inspect_err(|_| *messages = 0)?;
        reader.resume(slow_path.take(), layout.clone());
        let layout = |_: &mut _| Ok(SharedLayout::from(layout.clone()));
        core::mem::swap(&mut reader.state.tables().objects, objects);

        loan.grant(&mut reader.state);
        let value = in_place(|place| {
            reader.message(header, Extent::Whole, layout, ExactReader::erase(place)).map(|(filled, _)| filled)
        });
        *slow_path = reader.slow_path.take();
        *spent = spent.saturating_add(memory_before - reader.state.budget.memory_left());
        // Dropping the table of objects frees memory and loses only identity: an object that is
        // referred to again is decoded anew from the bodies.
        if value.is_ok() && *spent <= memory_before {
            core::mem::swap(&mut reader.state.tables().objects, objects);
        } else {
            *spent = 0;
        }
        value.map_err(|error| {
            // A fault in an earlier message is reported at the start of this one's body.
            let offset = header_len + error.offset().unwrap_or(0).saturating_sub(body_at);
            error.without_offset().at(offset)
        })
    }
}
