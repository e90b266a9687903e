//! Writes kept values back, each under its own schema, with references renumbered.

use alloc::sync::Arc;

use hashbrown::HashMap;

use super::{
    super::{
        NAME,
        catalog::{Catalog, Place, View},
        layout::{self, Description, Layout, LayoutNode},
        syntax::{OpenHeader, Pointer},
        walk::{Visitor, Walker},
    },
    PackedWriter,
    objects::Copied,
};
use crate::{
    buffer::Input,
    error::Result,
    limits::Budget,
    shape::TypeTag,
    unknown::{Raw, Source},
};

/// Marks the key of a header that the original spells out, apart from those of nodes.
const SPELLED: u64 = 1 << 63;

struct Copier<'a, 'o> {
    writer: &'a mut PackedWriter<'o>,
    catalog: &'a Catalog,
    copied: &'a mut Copied,
}

impl PackedWriter<'_> {
    pub(super) fn write_raw(&mut self, raw: &Raw) -> Result<()> {
        let catalog: &Catalog = raw.index_for(NAME)?;
        let key = Arc::as_ptr(&raw.source).addr();
        let mut copied = self.tables.get_or_insert_default().sources.remove(&key).unwrap_or_else(|| Copied {
            source: raw.source.clone(),
            layouts: catalog.layouts.clone(),
            objects: HashMap::new(),
            strings: HashMap::new(),
            headers: HashMap::new(),
        });
        Copier { writer: self, catalog, copied: &mut copied }
            .copy(&raw.source, Place::from_detail(raw.at, raw.detail))?;
        self.tables.get_or_insert_default().sources.insert(key, copied);
        Ok(())
    }

    /// Writes the objects that only kept values refer to, and says whether there were any.
    #[inline(never)]
    pub(super) fn write_trailer(&mut self) -> Result<bool> {
        let start = self.out.position();
        while let Some((id, source, place)) = self.tables.get_or_insert_default().next_owed() {
            self.out.leb128(id + 1)?;
            self.write_raw(&Raw { source, at: place.at, detail: place.detail() })?;
        }
        if self.out.position() == start { Ok(false) } else { self.out.byte(0).map(|()| true) }
    }
}

impl Copier<'_, '_> {
    fn copy(&mut self, source: &Source, place: Place) -> Result<()> {
        let layout = self.catalog.layouts.get(place.layout_key)?;
        self.announce(&layout, place)?;
        // The message has been walked within the memory limit before; only the depth is new.
        let mut budget = Budget::new(&source.limits.with_memory(usize::MAX), 0);
        budget.depth = self.writer.state.depth.clone();
        let mut layouts = core::mem::take(&mut self.copied.layouts);
        let mut walker =
            Walker { input: Input::new(&source.bytes).moved_to(place.at), layouts: &mut layouts, budget: &mut budget };
        walker
            .value(self, View { layout: &layout, key: place.layout_key }, place.node)
            .map_err(crate::Error::without_offset)?;
        self.copied.layouts = layouts;
        Ok(())
    }

    /// Writes the schema of a value that does not carry its own.
    fn announce(&mut self, layout: &Layout, place: Place) -> Result<()> {
        if matches!(layout.node(place.node), LayoutNode::Open) {
            return self.writer.before_open();
        }
        if self.writer.header_len == 0 {
            let schema = layout.bytes_of(place.node);
            return self.writer.header(layout::fingerprint(&schema), &schema);
        }
        self.header(place.detail(), || Description::spell_open_header(&TypeTag::Untyped, &layout.bytes_of(place.node)))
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
        let at = if self.catalog.found.is_repeated(first_at) {
            *self.copied.strings.entry(first_at).or_insert(here)
        } else {
            here
        };
        if at == here { self.writer.literal(text) } else { self.writer.repeat_str(at) }
    }

    fn open_header(&mut self, header: &OpenHeader<'_>) -> Result<()> {
        self.header(SPELLED | header.at as u64, || header.bytes.into())
    }

    fn pointer(&mut self, pointer: Pointer, _: Place, _: &mut Budget) -> Result<bool> {
        let address = self.copied.source.linked_address(pointer.id);
        // What a live pointer leads to may have changed, and a copy of it may never be written.
        self.writer.state.changeable_reads += usize::from(address.is_some());
        let pointer = match address.and_then(|address| self.writer.state.identities().handle_of(address)) {
            Some(id) => Pointer { id, defines: false },
            None => {
                let body = self.catalog.found.object(pointer.id)?;
                self.writer.tables.get_or_insert_default().renumber(pointer, self.copied, body, address)
            }
        };
        self.writer.out.leb128(pointer.word()).map(|()| pointer.defines)
    }
}
