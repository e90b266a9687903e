//! Decodes each shared object once, and hands out pointers to it after that.

use core::any::Any;

use super::{Edge, EntryKind, Link, Objects, PointerFamily, cyclic::read_cyclic, strong_cycle};
use crate::{
    Decode, Limits, Registry,
    codec::{Options, ReadState, Reader, derived::Wrap},
    error::Result,
    shape::{Describe, Form},
};

fn strong_of<F: PointerFamily, T: ?Sized + 'static>(edge: &dyn Any) -> Option<&F::Strong<T>> {
    match edge.downcast_ref::<Edge<F, T>>()? {
        Edge::Strong(strong) => Some(strong),
        Edge::Unfinished(_) => None,
    }
}

fn link<F: PointerFamily, T: ?Sized + 'static>(edge: &dyn Any) -> Option<Link> {
    Link::to::<F, T>(strong_of::<F, T>(edge)?)
}

/// Empties a cell after a failed decode, which breaks the cycles through it.
fn reset<'de, F: PointerFamily, T: Decode<'de> + 'static>(edge: &dyn Any, registry: &Registry) {
    if let (Form::Cell(_), Some(cell)) = (T::SHAPE.form, strong_of::<F, T>(edge)) {
        let limits = Limits::default().with_memory(usize::MAX);
        let mut state = ReadState::new(&Options { limits, registry: registry.clone(), ..Options::default() }, 0);
        // A cell with no empty value was never shared while open, so it is in no cycle.
        _ = T::absent(&mut state).and_then(|empty| T::refill(cell, empty));
    }
}

/// The empty value of `T`, if it has one. A failed attempt leaves the depth as it was.
pub(super) fn placeholder<'de, T: Decode<'de>>(state: &mut ReadState) -> Option<T> {
    let depth = state.budget.depth.clone();
    let value = T::absent(state).ok();
    state.budget.depth = depth;
    value
}

/// Reads the target of an `Rc`, an `Arc` or, if not `strong`, a `Weak`.
pub(crate) fn decode_object<'de, F: PointerFamily, T: Decode<'de> + 'static, R: Reader<'de>>(
    reader: &mut R,
    slot: R::Slot,
    strong: bool,
) -> Result<Edge<F, T>> {
    let kind = &const { EntryKind { shape: T::SHAPE, atomic: F::ATOMIC, link: link::<F, T>, reset: reset::<F, T> } };
    find_or_read::<F, T, T, R>(reader, slot, strong, kind, |reader, object, index| {
        let Some(index) = index else { return read_body(reader, object).map(F::share) };
        let empty = if matches!(T::SHAPE.form, Form::Cell(_)) { placeholder::<T>(reader.state()) } else { None };
        let Some(cell) = empty.map(F::share) else {
            return read_cyclic::<F, T, R>(reader, |reader, weak| {
                if let Some(weak) = weak {
                    reader.state().tables().objects.set(index, Edge::<F, T>::Unfinished(weak.clone()));
                }
                read_body(reader, object)
            });
        };
        reader.state().tables().objects.set(index, Edge::<F, T>::Strong(cell.clone()));
        T::refill(&cell, read_body(reader, object)?)?;
        Ok(cell)
    })
}

/// [`decode_object`] for a target that is converted from a finished `B`, and so cannot be part of a cycle:
/// `str`, a slice, or a type behind an adapter. The shape of `S` is its key in the table of objects.
pub(crate) fn decode_whole<'de, F, T, S, B, R>(
    reader: &mut R,
    slot: R::Slot,
    strong: bool,
    share: fn(B) -> F::Strong<T>,
) -> Result<Edge<F, T>>
where
    F: PointerFamily,
    T: ?Sized + 'static,
    S: Describe + ?Sized,
    B: Decode<'de>,
    R: Reader<'de>,
{
    let kind = &const { EntryKind { shape: S::SHAPE, atomic: F::ATOMIC, link: link::<F, T>, reset: |_, _| {} } };
    find_or_read::<F, T, B, R>(reader, slot, strong, kind, |reader, object, _| read_body(reader, object).map(share))
}

fn read_body<'de, T: Decode<'de>, R: Reader<'de>>(reader: &mut R, object: R::Object) -> Result<T> {
    if T::SHAPE.has_identity() { reader.object(object).map(|Wrap(body)| body) } else { reader.object(object) }
}

fn find_or_read<'de, F: PointerFamily, T: ?Sized + 'static, B: Decode<'de>, R: Reader<'de>>(
    reader: &mut R,
    slot: R::Slot,
    strong: bool,
    kind: &'static EntryKind,
    read: impl FnOnce(&mut R, R::Object, Option<usize>) -> Result<F::Strong<T>>,
) -> Result<Edge<F, T>> {
    let (key, object) = reader.identify(slot)?;
    let budget = &mut reader.state().budget;
    let Some(key) = key else {
        budget.charge(2 * size_of::<usize>() + size_of::<B>())?;
        budget.depth.watch_stack()?;
        return read(reader, object, None).map(Edge::Strong);
    };

    let (objects, budget) = reader.state().objects_and_budget();
    if let Some(index) = objects.find(key, kind)? {
        let edge = objects.edge::<F, T>(index);
        let edge = edge.filter(|edge| !strong || matches!(edge, Edge::Strong(_))).cloned();
        let edge = edge.ok_or_else(|| strong_cycle(kind.shape))?;
        if strong {
            objects.heights.refer(index, &mut budget.depth)?;
        }
        if B::SHAPE.has_identity() { reader.pass_object::<Wrap<B>>(object) } else { reader.pass_object::<B>(object) }?;
        return Ok(edge);
    }

    budget.charge(Objects::ENTRY_COST + size_of::<B>())?;
    budget.depth.watch_stack()?;
    let index = objects.begin(key, kind, strong, &mut budget.depth);
    if index == 0 {
        reader.state().tables().objects.registry = reader.state().registry.clone();
    }
    let pointer = read(reader, object, Some(index))?;
    let (objects, budget) = reader.state().objects_and_budget();
    objects.set(index, Edge::<F, T>::Strong(pointer.clone()));
    objects.heights.end(&mut budget.depth).map(|()| Edge::Strong(pointer))
}
