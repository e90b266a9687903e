//! Decodes each shared object once, and hands out pointers to it after that.

use core::any::Any;

use super::{
    Edge, EntryKind, Link, Objects, PointerFamily,
    cyclic::{UNWINDS, needs_unwinding},
    strong_cycle,
};
use crate::{
    Decode, Limits, Registry,
    codec::{
        Options, ReadState, Reader,
        derived::Wrap,
        large::{OnHeap, check_stack, guard_read, is_large, out_of_line, unbox},
    },
    error::Result,
    limits::too_large,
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
    // The constant keeps a large `T` that is no cell out of this frame.
    if const { matches!(T::SHAPE.form, Form::Cell(_)) } {
        let Some(cell) = strong_of::<F, T>(edge) else { return };
        let limits = Limits::default().with_memory(usize::MAX);
        let mut state = ReadState::new(&Options { limits, registry: registry.clone(), ..Options::default() }, 0);
        // A cell with no empty value was never shared while open, so it is in no cycle.
        _ = out_of_line(|| T::absent(&mut state).and_then(|empty| T::refill(cell, empty)));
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
        if const { is_large::<T>() } {
            read_large::<F, T, R>(reader, object, index)
        } else {
            read_small::<F, T, R>(reader, object, index)
        }
    })
}

/// Reads a new object. `index` is its entry, through which pointers inside it find it.
#[cfg_attr(not(debug_assertions), inline(always))]
fn read_small<'de, F: PointerFamily, T: Decode<'de> + 'static, R: Reader<'de>>(
    reader: &mut R,
    object: R::Object,
    index: Option<usize>,
) -> Result<F::Strong<T>> {
    let Some(index) = index else { return read_body(reader, object).map(F::share) };
    let Some(cell) = open_cell::<F, T>(reader.state(), index) else {
        return F::share_cyclic(reader, |reader, weak| {
            open_weak::<F, T>(reader.state(), index, weak);
            read_body(reader, object)
        });
    };
    T::refill(&cell, read_body(reader, object)?)?;
    Ok(cell)
}

/// [`read_small`] through a box. Only a cycle needs the value on the stack.
fn read_large<'de, F: PointerFamily, T: Decode<'de> + 'static, R: Reader<'de>>(
    reader: &mut R,
    object: R::Object,
    index: Option<usize>,
) -> Result<F::Strong<T>> {
    let read = |reader: &mut R| OnHeap::<T>::into_box(read_body(reader, object));
    // A type with nothing to drop holds no pointer.
    let may_cycle = core::mem::needs_drop::<T>() && check_stack::<T>(&reader.state().budget.depth).is_ok();
    let Some(index) = index.filter(|_| may_cycle) else { return read(reader).map(Into::into) };
    let Some(cell) = out_of_line(|| open_cell::<F, T>(reader.state(), index)) else {
        return out_of_line(|| {
            F::share_cyclic(reader, |reader, weak| {
                open_weak::<F, T>(reader.state(), index, weak);
                unbox(read(reader))
            })
        });
    };
    let content = read(reader)?;
    out_of_line(|| T::refill(&cell, *content))?;
    Ok(cell)
}

/// If `T` is a cell with an empty value, shares that while its content is read.
fn open_cell<'de, F: PointerFamily, T: Decode<'de> + 'static>(
    state: &mut ReadState,
    index: usize,
) -> Option<F::Strong<T>> {
    if const { !matches!(T::SHAPE.form, Form::Cell(_)) } {
        return None;
    }
    let cell = F::share(placeholder::<T>(state)?);
    state.tables().objects.set(index, Edge::<F, T>::Strong(cell.clone()));
    Some(cell)
}

fn open_weak<F: PointerFamily, T: 'static>(state: &mut ReadState, index: usize, weak: Option<&F::Weak<T>>) {
    if let Some(weak) = weak {
        state.tables().objects.set(index, Edge::<F, T>::Unfinished(weak.clone()));
    }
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
    find_or_read::<F, T, B, R>(reader, slot, strong, kind, |reader, object, _| {
        guard_read::<B, _, _>(reader, |reader| read_body(reader, object).map(share))
    })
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
    let Some(key) = key else {
        let budget = &mut reader.state().budget;
        budget.charge(2 * size_of::<usize>() + size_of::<B>())?;
        budget.depth.watch_stack()?;
        return read(reader, object, None).map(Edge::Strong);
    };
    // The steps are functions of their own, so that their locals stay out of this recursive frame.
    if let Some(index) = reader.state().tables().objects.find(key, kind)? {
        return refer::<F, T, B, R>(reader, object, index, strong, kind);
    }
    let index = begin(reader.state(), key, kind, strong, size_of::<B>())?;
    let pointer = read(reader, object, Some(index))?;
    finish(reader.state(), index, pointer)
}

/// Another pointer to the object at `index`.
#[inline]
fn refer<'de, F: PointerFamily, T: ?Sized + 'static, B: Decode<'de>, R: Reader<'de>>(
    reader: &mut R,
    object: R::Object,
    index: usize,
    strong: bool,
    kind: &EntryKind,
) -> Result<Edge<F, T>> {
    let (objects, budget) = reader.state().objects_and_budget();
    let Some(edge) = objects.edge::<F, T>(index).filter(|edge| !strong || matches!(edge, Edge::Strong(_))).cloned()
    else {
        // `read_large` offers no weak pointer to an object that the stack has no room for.
        let no_room = !strong && is_large::<B>() && check_stack::<B>(&budget.depth).is_err();
        return Err(match (no_room, !strong && F::ATOMIC && !UNWINDS && kind.shape.is(B::SHAPE)) {
            (true, _) => too_large(size_of::<B>()),
            (_, true) => needs_unwinding(kind.shape),
            _ => strong_cycle(kind.shape),
        });
    };
    if strong {
        objects.heights.refer(index, &mut budget.depth)?;
    }
    if B::SHAPE.has_identity() { reader.pass_object::<Wrap<B>>(object) } else { reader.pass_object::<B>(object) }?;
    Ok(edge)
}

/// Adds an entry for a new object of `size` bytes, and returns its index.
#[inline]
fn begin(state: &mut ReadState, key: u64, kind: &'static EntryKind, strong: bool, size: usize) -> Result<usize> {
    let (objects, budget) = state.objects_and_budget();
    budget.charge(Objects::ENTRY_COST + size)?;
    budget.depth.watch_stack()?;
    let index = objects.begin(key, kind, strong, &mut budget.depth);
    if index == 0 {
        state.tables().objects.registry = state.registry.clone();
    }
    Ok(index)
}

#[inline]
fn finish<F: PointerFamily, T: ?Sized + 'static>(
    state: &mut ReadState,
    index: usize,
    pointer: F::Strong<T>,
) -> Result<Edge<F, T>> {
    let (objects, budget) = state.objects_and_budget();
    objects.set(index, Edge::<F, T>::Strong(pointer.clone()));
    objects.heights.end(&mut budget.depth).map(|()| Edge::Strong(pointer))
}
