//! Where the schemas, shared objects and repeated strings of a message are. Nothing is noted
//! until something asks.

use alloc::{sync::Arc, vec::Vec};

use hashbrown::{HashMap, HashSet};

use super::{
    layout::{self, Layout, NodeId},
    syntax::{OpenHeader, Pointer},
    walk::{Visitor, Walker},
};
use crate::{
    buffer::Input,
    error::{Result, error},
    limits::Budget,
};

/// A layout, and the key by which a [`Layouts`] finds it again.
#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    pub layout: &'a Layout,
    pub key: usize,
}

/// A value: where it is and how it is laid out.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub at: usize,
    pub layout_key: usize,
    pub node: NodeId,
}

impl Place {
    /// All but `at`, for a kept value.
    pub(super) fn detail(self) -> u64 {
        (self.layout_key as u64) << 24 | u64::from(self.node)
    }

    pub(super) fn from_detail(at: usize, detail: u64) -> Self {
        Self { at, layout_key: (detail >> 24) as usize, node: detail as NodeId & layout::OPEN }
    }
}

/// The layouts met so far. An open value's key comes from where its header is, a root's from
/// where its body is. A clone is cheap, since each comparison of a kept value makes one.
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

    pub(super) fn of_open(&mut self, header: &OpenHeader<'_>, budget: &mut Budget) -> Result<(Arc<Layout>, usize)> {
        // One byte can stand for a name of any length, which has just been validated.
        budget.charge((header.bytes.len() - header.schema.len()) / 4)?;
        let key = 2 * header.at;
        if let Some(layout) = self.0.as_ref().and_then(|known| known.get(&key)) {
            return Ok((layout.clone(), key));
        }
        budget.charge(4 * Budget::STEP + header.schema.len())?;
        let layout = layout::foreign(layout::fingerprint(header.schema), header.schema, budget)
            .map_err(|error| error.at(header.at))?;
        self.insert(key, Arc::clone(&layout));
        Ok((layout.into_owned(), key))
    }

    fn insert(&mut self, key: usize, layout: Arc<Layout>) {
        Arc::make_mut(self.0.get_or_insert_default()).insert(key, layout);
    }
}

#[derive(Clone, Default)]
pub(super) struct Catalog {
    pub layouts: Layouts,
    pub found: Found,
    /// The bodies that have not been walked yet, and whether each has a trailer.
    unwalked: Vec<(usize, bool)>,
    /// Where the last one that was walked ends.
    pub end: usize,
}

#[derive(Clone, Default)]
pub(super) struct Found {
    objects: Option<HashMap<u64, Place>>,
    /// Where the strings begin that are repeated.
    strings: Option<HashSet<usize>>,
    referred_to: Vec<u64>,
}

impl Catalog {
    pub(super) fn add_body(&mut self, at: usize, layout: Arc<Layout>, has_trailer: bool) {
        self.layouts.insert(Layouts::root_key(at), layout);
        // In a scope, a body may be added twice, or stand where an empty one did.
        self.unwalked.pop_if(|last| last.0 == at);
        self.unwalked.push((at, has_trailer));
    }

    /// Walks every body that is new. `budget` must stand at the top level.
    pub(super) fn complete(&mut self, message: Input<'_>, budget: &mut Budget) -> Result<()> {
        let (bodies, top) = (core::mem::take(&mut self.unwalked), budget.depth.clone());
        let Some((&(at, has_trailer), earlier)) = bodies.split_last() else { return Ok(()) };
        for &(at, has_trailer) in earlier {
            // An earlier message of a scope has had its own verdict, and must not fail this one.
            _ = self.walk(message.moved_to(at), has_trailer, budget);
            budget.depth = top.clone();
        }
        self.found.referred_to.clear();
        self.end = self.walk(message.moved_to(at), has_trailer, budget)?;
        core::mem::take(&mut self.found.referred_to).into_iter().try_for_each(|id| self.found.object(id).map(drop))
    }

    /// Returns where the body, or its trailer, ends.
    fn walk(&mut self, body: Input<'_>, has_trailer: bool, budget: &mut Budget) -> Result<usize> {
        let key = Layouts::root_key(body.position());
        let layout = self.layouts.get(key)?;
        let mut walker = Walker { input: body, layouts: &mut self.layouts, budget };
        walker.value(&mut self.found, View { layout: &layout, key }, 0)?;
        if has_trailer {
            walker.trailer(&mut self.found, View { layout: &layout, key })?;
        }
        Ok(walker.input.position())
    }

    /// The memory that a copy of it comes to hold.
    pub(super) fn size(&self) -> usize {
        let Found { objects, strings, .. } = &self.found;
        self.layouts.0.as_deref().map_or(0, HashMap::allocation_size)
            + objects.as_ref().map_or(0, HashMap::allocation_size)
            + strings.as_ref().map_or(0, HashSet::allocation_size)
    }
}

impl Found {
    pub(super) fn object(&self, id: u64) -> Result<Place> {
        let place = self.objects.as_ref().and_then(|objects| objects.get(&id).copied());
        place.ok_or_else(|| error!(Malformed, "a reference leads to object {id}, which is not in the message"))
    }

    pub(super) fn is_repeated(&self, string_at: usize) -> bool {
        self.strings.as_ref().is_some_and(|strings| strings.contains(&string_at))
    }
}

impl Visitor for Found {
    fn text(&mut self, at: usize, first_at: usize, text: &[u8], budget: &mut Budget) -> Result<()> {
        // Whoever copies the value will write the text once.
        if at != first_at && self.strings.get_or_insert_default().insert(first_at) {
            budget.charge(Budget::STEP + text.len())
        } else {
            Ok(())
        }
    }

    fn pointer(&mut self, pointer: Pointer, body: Place, budget: &mut Budget) -> Result<bool> {
        if !pointer.defines {
            self.referred_to.push(pointer.id);
            return budget.charge(2 * size_of::<u64>()).map(|()| false);
        }
        budget.charge(2 * size_of::<(u64, Place)>())?;
        match self.objects.get_or_insert_default().insert(pointer.id, body) {
            None => Ok(true),
            Some(_) => Err(error!(Malformed, "object {} is defined twice", pointer.id)),
        }
    }
}
