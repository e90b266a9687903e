//! The two readers: a confident one for the reader's own schema, and one that is guided by the
//! writer's. The guided one hands every unchanged subtree back to the confident one.

mod exact;
mod fast_path;
mod fields;
mod gather;
mod indirection;
mod resolving;

use alloc::{boxed::Box, sync::Arc, vec::Vec};

pub(super) use self::resolving::ResolvingReader;
use super::{
    VTABLE,
    catalog::{Catalog, Layouts, Place, View},
    header::{Header, TRAILER},
    layout::{Description, Layout, LayoutNode, NodeId, SharedLayout},
    walk::{Skip, Walker},
};
use crate::{
    Decode, Value,
    buffer::{self, Filled, Input},
    codec::{LazyBox, Options, ReadState},
    error::{Result, or_return},
    format::{Extent, common::replay::Replays},
    limits::{Budget, Depth},
    shape::Describe,
    unknown::{Raw, Source},
};

/// The confident reader, and the state of both.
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
    Own(&'static Description),
    Foreign(SharedLayout),
}

/// What it takes to leave the straight path through a message.
#[derive(Default)]
pub(super) struct SlowPathState {
    catalog: Catalog,
    replays: Replays,
    /// The id and position of each field that waits in an unknown slot, outermost section first.
    waiting: Vec<(u32, usize)>,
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

    /// Reads the body, and asks for the writer's layout only if it is not that of a `T`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn message<'p, T: Decode<'de>>(
        &mut self,
        header: Header<'_>,
        extent: Extent,
        layout: impl FnOnce(&mut Budget) -> Result<SharedLayout>,
        place: buffer::Place<'p, T>,
    ) -> Result<(Filled<'p>, usize)> {
        let own = Description::of(T::SHAPE);
        place.fill_and_check(
            self,
            |reader, place| {
                let filled = if own.is_named_by(header) {
                    reader.root = Some(Root::Own(own));
                    T::decode_in_place(reader, (), place)
                } else {
                    let layout = or_return!(layout(&mut reader.state.budget), |error| error.at(reader.body_at));
                    reader.guided_body(&layout).changed_into(0, T::absent, place)
                };
                Ok(or_return!(filled, |error| error.at(reader.body_at)))
            },
            |reader| reader.finish(extent),
        )
    }

    fn guided_body<'a>(&'a mut self, layout: &'a SharedLayout) -> ResolvingReader<'a, 'de> {
        self.root = Some(Root::Foreign(layout.clone()));
        let view = View { layout, key: Layouts::root_key(self.body_at) };
        ResolvingReader { core: self, view }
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

    /// A guided reader for the open value that comes next; any layout will do for that.
    fn guided(&mut self) -> Result<ResolvingReader<'_, 'de>> {
        let view = View { layout: Description::of(Value::SHAPE).layout()?, key: Layouts::root_key(self.body_at) };
        Ok(ResolvingReader { core: self, view })
    }

    /// Takes up what the earlier messages of a connection scope have left, and adds this one.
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
            Some(Root::Foreign(layout)) => Some(layout.into_owned()),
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
        // Writing the value back will spell out its schema, which this pays for.
        view.layout.fingerprint_of(node, &mut self.state.budget)?;
        let place = Place { at: self.input.position(), layout_key: view.key, node };
        let raw = Raw { source: self.source()?, at: place.at, detail: place.detail() };
        self.skip(view, node).map(|()| raw)
    }

    /// The copy of the message that kept values point into.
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
