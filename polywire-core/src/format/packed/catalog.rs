//! An index of a message's schemas, shared objects and repeated strings. It takes an extra pass,
//! so it is built only when a reference, a trailer or a preserved value needs it.

use alloc::{sync::Arc, vec::Vec};

use hashbrown::{HashMap, HashSet};

use super::{
    layout::{self, Layout, NodeId},
    syntax::{ObjectRef, OpenHeader},
    walk::{Visitor, Walker},
};
use crate::{
    buffer::Input,
    error::{Result, error},
    limits::Budget,
};

/// A layout with its key in [`Layouts`].
#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    pub layout: &'a Layout,
    pub key: usize,
}

/// Where a value is, and which node of which layout describes it.
#[derive(Clone, Copy)]
pub(super) struct Location {
    pub at: usize,
    pub layout_key: usize,
    pub node: NodeId,
}

impl Location {
    /// Packs the layout key and the node into the `detail` of a preserved value.
    pub(super) fn detail(self) -> u64 {
        (self.layout_key as u64) << 24 | u64::from(self.node)
    }

    pub(super) fn from_detail(at: usize, detail: u64) -> Self {
        Self { at, layout_key: (detail >> 24) as usize, node: detail as NodeId & layout::OPEN }
    }
}

/// The layouts of a message. An open value's key is twice its header's offset; a root's is twice its
/// body's offset plus 1. The map is shared, since each comparison of a preserved value clones it.
#[derive(Clone, Default)]
pub(super) struct Layouts(Option<Arc<HashMap<usize, Arc<Layout>>>>);

impl Layouts {
    pub(super) fn root_key(body_at: usize) -> usize {
        2 * body_at + 1
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    pub(super) fn get(&self, key: usize) -> Result<Arc<Layout>> {
        self.0
            .as_ref()
            .and_then(|known| known.get(&key).cloned())
            .ok_or_else(|| error!(Malformed, "a value lies outside its message"))
    }

    /// What a message pays for each schema that its open values write in full.
    pub(super) fn cost_of_open(schema: &[u8]) -> usize {
        Layout::cost(schema).saturating_add(4 * Budget::STEP + schema.len())
    }

    pub(super) fn of_open(&mut self, header: &OpenHeader<'_>, budget: &mut Budget) -> Result<(Arc<Layout>, usize)> {
        // A one-byte back-reference can repeat a long type name, whose UTF-8 was just checked again.
        budget.charge((header.bytes.len() - header.schema.len()) / 4)?;
        let key = 2 * header.at;
        if let Some(layout) = self.0.as_ref().and_then(|known| known.get(&key)) {
            return Ok((layout.clone(), key));
        }
        let layout = budget
            .charge(Self::cost_of_open(header.schema))
            .and_then(|()| layout::foreign(layout::fingerprint(header.schema), header.schema))
            .map_err(|error| error.at(header.at))?;
        self.insert(key, Arc::clone(&layout));
        Ok((Arc::clone(&layout), key))
    }

    fn insert(&mut self, key: usize, layout: Arc<Layout>) {
        Arc::make_mut(self.0.get_or_insert_default()).insert(key, layout);
    }
}

#[derive(Clone, Default)]
pub(super) struct Catalog {
    pub layouts: Layouts,
    pub targets: Targets,
    /// The bodies that have not been walked yet, and whether each has a trailer.
    unwalked: Vec<(usize, bool)>,
    /// The end of the last body that was walked, with its trailer.
    pub end: usize,
}

/// What the references of a message lead to.
#[derive(Clone, Default)]
pub(super) struct Targets {
    objects: Option<HashMap<u64, Location>>,
    /// The offsets of the strings that a back-reference repeats.
    strings: Option<HashSet<usize>>,
    referred_to: Vec<u64>,
}

impl Catalog {
    pub(super) fn add_body(&mut self, at: usize, layout: Arc<Layout>, has_trailer: bool) {
        self.layouts.insert(Layouts::root_key(at), layout);
        // In a scope, a body may be added twice, or begin at the offset of an empty one.
        if self.unwalked.last().is_some_and(|last| last.0 == at) {
            self.unwalked.pop();
        }
        self.unwalked.push((at, has_trailer));
    }

    /// Indexes the bodies that have not been walked. The depth in `budget` must be that of the root.
    pub(super) fn complete(&mut self, message: Input<'_>, budget: &mut Budget) -> Result<()> {
        let (bodies, top) = (core::mem::take(&mut self.unwalked), budget.depth.clone());
        let Some((&(at, has_trailer), earlier)) = bodies.split_last() else { return Ok(()) };
        for &(at, has_trailer) in earlier {
            // A fault in an earlier message of a scope was reported then, and must not fail this one.
            _ = self.walk(message.moved_to(at), has_trailer, budget);
            budget.depth = top.clone();
        }
        self.targets.referred_to.clear();
        self.end = self.walk(message.moved_to(at), has_trailer, budget)?;
        core::mem::take(&mut self.targets.referred_to).into_iter().try_for_each(|id| self.targets.object(id).map(drop))
    }

    /// Returns where the body, or its trailer, ends.
    fn walk(&mut self, body: Input<'_>, has_trailer: bool, budget: &mut Budget) -> Result<usize> {
        let key = Layouts::root_key(body.position());
        let layout = self.layouts.get(key)?;
        let mut walker = Walker { input: body, layouts: &mut self.layouts, budget };
        walker.value(&mut self.targets, View { layout: &layout, key }, 0)?;
        if has_trailer {
            walker.trailer(&mut self.targets, View { layout: &layout, key })?;
        }
        Ok(walker.input.position())
    }

    /// The heap memory that a clone may need.
    pub(super) fn size(&self) -> usize {
        let Targets { objects, strings, .. } = &self.targets;
        self.layouts.0.as_deref().map_or(0, HashMap::allocation_size)
            + objects.as_ref().map_or(0, HashMap::allocation_size)
            + strings.as_ref().map_or(0, HashSet::allocation_size)
    }
}

impl Targets {
    pub(super) fn object(&self, id: u64) -> Result<Location> {
        let location = self.objects.as_ref().and_then(|objects| objects.get(&id).copied());
        location.ok_or_else(|| error!(Malformed, "a reference leads to object {id}, which is not in the message"))
    }

    pub(super) fn is_repeated(&self, string_at: usize) -> bool {
        self.strings.as_ref().is_some_and(|strings| strings.contains(&string_at))
    }
}

impl Visitor for Targets {
    fn text(&mut self, at: usize, first_at: usize, text: &[u8], budget: &mut Budget) -> Result<()> {
        // Charged once, since writing the value back spells the text once.
        if at != first_at && self.strings.get_or_insert_default().insert(first_at) {
            budget.charge(Budget::STEP + text.len())
        } else {
            Ok(())
        }
    }

    fn pointer(&mut self, pointer: ObjectRef, body: Location, budget: &mut Budget) -> Result<bool> {
        if !pointer.defines {
            self.referred_to.push(pointer.id);
            return budget.charge(2 * size_of::<u64>()).map(|()| false);
        }
        budget.charge(2 * size_of::<(u64, Location)>())?;
        match self.objects.get_or_insert_default().insert(pointer.id, body) {
            None => Ok(true),
            Some(_) => Err(error!(Malformed, "object {} is defined twice", pointer.id)),
        }
    }
}
