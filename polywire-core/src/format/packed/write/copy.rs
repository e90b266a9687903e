//! Writes preserved values back, each under its own schema, with references renumbered.

use alloc::sync::Arc;

use hashbrown::HashMap;

use super::{
    super::{
        NAME,
        catalog::{Catalog, Location, View},
        layout::{self, Layout, LayoutNode, OwnSchema},
        syntax::{ObjectRef, OpenHeader},
        walk::{Visitor, Walker},
    },
    PackedWriter,
    objects::CopyState,
};
use crate::{
    buffer::Input,
    error::Result,
    limits::Budget,
    shape::TypeTag,
    unknown::{Raw, Source, UnknownField},
};

/// Set in the key of a header that is copied from the source, to tell it from one made for a node.
const FROM_SOURCE: u64 = 1 << 63;

struct Copier<'a, 'o> {
    writer: &'a mut PackedWriter<'o>,
    catalog: &'a Catalog,
    copied: &'a mut CopyState,
}

impl PackedWriter<'_> {
    pub(super) fn write_raw(&mut self, raw: &Raw) -> Result<()> {
        let catalog: &Catalog = raw.index_for(NAME)?;
        if let Some(meter) = &mut self.meter {
            meter.has_preserved = true;
            meter.charge(2 * size_of::<UnknownField>());
            // The finished message will be walked.
            self.out.require_vector()?;
        }
        let key = Arc::as_ptr(&raw.source).addr();
        let mut copied = self.tables.get_or_insert_default().sources.remove(&key).unwrap_or_else(|| CopyState {
            source: raw.source.clone(),
            layouts: catalog.layouts.clone(),
            objects: HashMap::new(),
            strings: HashMap::new(),
            headers: HashMap::new(),
        });
        Copier { writer: self, catalog, copied: &mut copied }
            .copy(&raw.source, Location::from_detail(raw.at, raw.detail))?;
        self.tables.get_or_insert_default().sources.insert(key, copied);
        Ok(())
    }

    /// Writes the objects that only preserved values refer to, and says whether there were any.
    #[inline(never)]
    pub(super) fn write_trailer(&mut self) -> Result<bool> {
        let start = self.out.position();
        while let Some((id, source, location)) = self.tables.get_or_insert_default().next_pending() {
            self.out.leb128(id + 1)?;
            self.write_raw(&Raw { source, at: location.at, detail: location.detail() })?;
        }
        if self.out.position() == start { Ok(false) } else { self.out.byte(0).map(|()| true) }
    }
}

impl Copier<'_, '_> {
    fn copy(&mut self, source: &Source, location: Location) -> Result<()> {
        let layout = self.catalog.layouts.get(location.layout_key)?;
        self.write_schema(&layout, location)?;
        // The source passed its memory limit when it was read. Only the depth can differ here.
        let mut budget = Budget::new(&source.limits.with_memory(usize::MAX), 0);
        budget.depth = self.writer.state.depth.clone();
        let mut layouts = core::mem::take(&mut self.copied.layouts);
        let mut walker = Walker {
            input: Input::new(&source.bytes).moved_to(location.at),
            layouts: &mut layouts,
            budget: &mut budget,
        };
        walker
            .value(self, View { layout: &layout, key: location.layout_key }, location.node)
            .map_err(crate::Error::without_offset)?;
        self.copied.layouts = layouts;
        Ok(())
    }

    /// Writes the schema of a value that does not carry its own.
    fn write_schema(&mut self, layout: &Layout, location: Location) -> Result<()> {
        if matches!(layout.node(location.node), LayoutNode::Open) {
            return self.writer.before_open();
        }
        if self.writer.header_len == 0 {
            let schema = layout.bytes_of(location.node);
            return self.writer.header(layout::fingerprint(&schema), &schema);
        }
        self.header(location.detail(), || {
            OwnSchema::encode_open_header(&TypeTag::Untyped, &layout.bytes_of(location.node))
        })
    }

    fn header(&mut self, key: u64, spell: impl FnOnce() -> alloc::vec::Vec<u8>) -> Result<()> {
        if let Some(&at) = self.copied.headers.get(&key) {
            return self.writer.open_header(&[], Some(at));
        }
        let (header, here) = (spell(), self.writer.position());
        let at = *self.writer.tables.get_or_insert_default().headers.entry(header.clone()).or_insert(here);
        self.copied.headers.insert(key, at);
        self.writer.open_header(&header, (at != here).then_some(at))
    }
}

impl Visitor for Copier<'_, '_> {
    fn verbatim(&mut self, bytes: &[u8]) -> Result<()> {
        self.writer.out.put(bytes)
    }

    fn text(&mut self, _: usize, first_at: usize, text: &[u8], _: &mut Budget) -> Result<()> {
        let here = self.writer.position();
        let at = if self.catalog.targets.is_repeated(first_at) {
            *self.copied.strings.entry(first_at).or_insert(here)
        } else {
            here
        };
        if at == here { self.writer.literal(text) } else { self.writer.repeat_str(at) }
    }

    fn open_header(&mut self, header: &OpenHeader<'_>) -> Result<()> {
        self.header(FROM_SOURCE | header.at as u64, || header.bytes.into())
    }

    fn pointer(&mut self, pointer: ObjectRef, _: Location, _: &mut Budget) -> Result<bool> {
        let address = self.copied.source.linked_address(pointer.id);
        // The object was also decoded into a live pointer and may have changed since, so the live
        // one is referred to in place of the stale copy.
        self.writer.state.changeable_reads += usize::from(address.is_some());
        let pointer = match address.and_then(|address| self.writer.state.identities().handle_of(address)) {
            Some(id) => ObjectRef { id, defines: false },
            None => {
                let body = self.catalog.targets.object(pointer.id)?;
                self.writer.tables.get_or_insert_default().renumber(pointer, self.copied, body, address)
            }
        };
        self.writer.out.leb128(pointer.word()).map(|()| pointer.defines)
    }
}
