//! The two readers. [`ExactReader`] reads data of the type's own schema. [`ResolvingReader`] follows
//! the writer's schema, and hands every unchanged subtree back to the exact one.

mod compact;
mod exact;
mod fast_path;
mod fields;
mod gather;
mod indirection;
mod remapped;
mod resolving;

use alloc::{boxed::Box, sync::Arc, vec::Vec};

use hashbrown::HashSet;

use self::indirection::ChangedPlace;
pub(super) use self::resolving::ResolvingReader;
use super::{
    VTABLE,
    catalog::{Catalog, Layouts, Location, View},
    header::{Header, TRAILER},
    layout::{Layout, LayoutNode, NodeId, OwnSchema, SharedLayout},
    walk::{Skip, Walker},
};
use crate::{
    Decode, Value,
    buffer::{Filled, Input, Place},
    codec::{
        LazyBox, Options, ReadState,
        erased::{AnyPlace, Arguments, Decoder},
    },
    error::{Result, or_return},
    format::{Extent, common::replay::Replays},
    limits::{Budget, Depth},
    shape::Describe,
    unknown::{Raw, Source},
};

/// Reads data of an unchanged schema, and holds the state of both readers.
pub(super) struct ExactReader<'de> {
    input: Input<'de>,
    pub state: ReadState,
    body_at: usize,
    has_trailer: bool,
    /// The layout of the body, until the catalog has it.
    root: Option<Root>,
    pub slow_path: LazyBox<SlowPathState>,
}

enum Root {
    Own(&'static OwnSchema),
    Foreign(SharedLayout),
}

/// The state for reading out of order, which most messages never allocate.
#[derive(Default)]
pub(super) struct SlowPathState {
    catalog: Catalog,
    replays: Replays,
    /// The id and offset of each field that was found in an unknown slot and is still to be read,
    /// outermost section first.
    deferred: Vec<(u32, usize)>,
    /// The nodes that [`ExactReader::charge_for_schema`] has paid for.
    paid_schemas: HashSet<u64>,
}

/// A message's body is read under the writer's layout, if that differs.
impl<'a> Arguments<'a> for ExactReader<'_> {
    type Reader = Self;
    type Slot = Option<&'a SharedLayout>;
}

impl<'de> ExactReader<'de> {
    /// `input` stands at the body.
    #[inline]
    pub(super) fn new(options: &Options, input: Input<'de>, header: Header<'_>) -> Self {
        let state = ReadState::new(options, input.all().len());
        Self {
            input,
            state,
            body_at: input.position(),
            has_trailer: header.has(TRAILER),
            root: None,
            slow_path: LazyBox::NONE,
        }
    }

    /// Reads the body, and asks for the writer's layout only if it is not that of the place's type.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn message<'p>(
        &mut self,
        header: Header<'_>,
        extent: Extent,
        layout: impl FnOnce(&mut Budget) -> Result<SharedLayout>,
        place: AnyPlace<'_, 'p, Self>,
    ) -> Result<(Filled<'p>, usize)> {
        let own = OwnSchema::of(place.shape());
        place.fill_and_check(
            self,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |reader, place| {
                let filled = if own.matches(header) {
                    reader.root = Some(Root::Own(own));
                    place.decode(reader, None)
                } else {
                    let layout = or_return!(layout(&mut reader.state.budget), |error| error.at(reader.body_at));
                    place.decode(reader, Some(&layout))
                };
                Ok(or_return!(filled, |error| error.at(reader.body_at)))
            },
            #[cfg_attr(not(debug_assertions), inline(always))]
            |reader| reader.finish(extent),
        )
    }

    /// A place for [`Self::message`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn erase<'t, 'p, T: Decode<'de> + 't>(place: Place<'p, T>) -> AnyPlace<'t, 'p, Self> {
        AnyPlace::new(place, T::absent, const { &Decoder::<Self, T>::new(Self::body) })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn body<'p, T: Decode<'de>>(&mut self, foreign: Option<&SharedLayout>, place: Place<'p, T>) -> Result<Filled<'p>> {
        match foreign {
            None => T::decode_in_place(self, (), place),
            Some(layout) => self.foreign_body(layout, indirection::erase(place, T::absent)),
        }
    }

    fn foreign_body<'p>(&mut self, layout: &SharedLayout, place: ChangedPlace<'_, 'p, 'de>) -> Result<Filled<'p>> {
        self.root = Some(Root::Foreign(layout.clone()));
        let view = View { layout, key: Layouts::root_key(self.body_at) };
        ResolvingReader { exact: self, view }.changed(0, place)
    }

    #[inline]
    fn finish(&mut self, extent: Extent) -> Result<usize> {
        if self.has_trailer {
            self.skip_trailer()?;
        }
        extent.finish(self.input.position(), self.input.all(), &mut self.state)
    }

    #[cold]
    fn skip_trailer(&mut self) -> Result<()> {
        let end = self.catalog()?.end;
        self.input = self.input.moved_to(end);
        Ok(())
    }

    /// A resolving reader for the open value that comes next. That carries its own schema, so the
    /// layout here is a placeholder.
    fn resolving(&mut self) -> Result<ResolvingReader<'_, 'de>> {
        let view = View { layout: OwnSchema::of(Value::SHAPE).layout()?, key: Layouts::root_key(self.body_at) };
        Ok(ResolvingReader { exact: self, view })
    }

    /// Continues the catalog of a connection scope's earlier messages, and adds this one.
    pub(super) fn resume(&mut self, slow_path: Option<Box<SlowPathState>>, layout: Arc<Layout>) {
        let mut catalog = slow_path.map(|slow_path| slow_path.catalog).unwrap_or_default();
        catalog.add_body(self.body_at, layout, self.has_trailer);
        *self.slow_path = Some(Box::new(SlowPathState { catalog, ..SlowPathState::default() }));
    }

    /// The catalog of the whole message.
    fn catalog(&mut self) -> Result<&Catalog> {
        let layout = match self.root.take() {
            None => None,
            Some(Root::Own(own)) => Some(own.layout()?.clone()),
            Some(Root::Foreign(layout)) => Some(Arc::clone(&layout)),
        };
        let (budget, catalog) = (&mut self.state.budget, &mut self.slow_path.get_or_insert_default().catalog);
        layout.into_iter().for_each(|layout| catalog.add_body(self.body_at, layout, self.has_trailer));
        let from_the_top = budget.depth.at_top(&self.state.limits);
        let here: Depth = core::mem::replace(&mut budget.depth, from_the_top);
        catalog.complete(self.input, budget)?;
        budget.depth = here;
        Ok(catalog)
    }

    #[inline]
    fn skip(&mut self, view: View<'_>, node: NodeId) -> Result<()> {
        match view.layout.fixed_size(node) {
            Some(size @ 1..) => self.input.take(size).map(drop),
            _ => match (view.layout.node(node), self.input.peek()) {
                (LayoutNode::Str, Some(word)) if word & 0x81 == 0 => {
                    self.input.take(1 + usize::from(word >> 1)).map(drop)
                }
                (&LayoutNode::Varint(kind), _) => self.input.varint(kind).map(drop),
                _ => self.walk_over(view, node),
            },
        }
    }

    #[inline(never)]
    fn walk_over(&mut self, view: View<'_>, node: NodeId) -> Result<()> {
        let mut first_layouts = Layouts::default();
        let layouts = self.slow_path.as_mut().map_or(&mut first_layouts, |slow_path| &mut slow_path.catalog.layouts);
        let mut walker = Walker { input: self.input, layouts, budget: &mut self.state.budget };
        walker.value(&mut Skip, view, node)?;
        self.input = walker.input;
        if !first_layouts.is_empty() {
            self.slow_path.get_or_insert_default().catalog.layouts = first_layouts;
        }
        Ok(())
    }

    fn capture(&mut self, view: View<'_>, node: NodeId) -> Result<Raw> {
        let location = Location { at: self.input.position(), layout_key: view.key, node };
        self.charge_for_schema(view.layout.schema_len(node), location)?;
        let raw = Raw { source: self.source()?, at: location.at, detail: location.detail() };
        self.skip(view, node).map(|()| raw)
    }

    /// Pays, once in a message for each node, for encoding the schema of a preserved value when it
    /// is written back. The charge for the value itself covers a short one.
    fn charge_for_schema(&mut self, len: usize, location: Location) -> Result<()> {
        let is_due = len > 16 && self.slow_path.get_or_insert_default().paid_schemas.insert(location.detail());
        self.state.budget.charge_each(if is_due { len } else { 0 }, Budget::STEP)
    }

    /// The copy of the message that preserved values point into.
    fn source(&mut self) -> Result<Arc<Source>> {
        if let Some(source) = &self.state.tables().source {
            return Ok(source.clone());
        }
        let catalog = self.catalog()?.clone();
        self.state.budget.charge(catalog.size())?;
        let source = self.state.copy_input(&VTABLE, &self.input.all()[..catalog.end], catalog)?;
        Ok(self.state.tables().source.insert(source).clone())
    }
}
