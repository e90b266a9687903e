//! What may stand between a slot and its value: an `Option`, a shared pointer, an open value, a case.

use super::{
    super::{
        catalog::View,
        layout::{LayoutNode, NodeId, OPEN},
    },
    ResolvingReader,
};
use crate::{
    Decode, Describe, Value,
    buffer::{Filled, Place, in_place},
    codec::{AbsentFn, Reader, missing},
    error::{Result, or_return},
    format::common::typing::is_open,
    shape::{Form, Shape, TypeTag},
};

/// A way to a value that does not simply come next.
#[derive(Clone, Copy)]
pub(super) enum Detour {
    /// Through the `Option`, pointer, open value or case of this node.
    Unwrap(NodeId),
    /// To the shared object with this number, before or after the input's position.
    Object(u64),
    /// To the open value at this position.
    OpenAt(usize),
}

type Case = (TypeTag<'static>, NodeId);

/// Reads the value at the end of a detour. It is erased, so that slow_path are compiled once.
type Arrive<'a, 'de> = &'a mut dyn FnMut(&mut ResolvingReader<'_, 'de>, NodeId) -> Result<()>;

impl<'de> ResolvingReader<'_, 'de> {
    /// Reads a value whose layout is not that of a `T`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn changed<T: Decode<'de>>(&mut self, node: NodeId, absent: AbsentFn<T>) -> Result<T> {
        in_place(|place| self.changed_into(node, absent, place))
    }

    #[inline(never)]
    pub(super) fn changed_into<'p, T: Decode<'de>>(
        &mut self,
        node: NodeId,
        absent: AbsentFn<T>,
        place: Place<'p, T>,
    ) -> Result<Filled<'p>> {
        let start = self.core.input.mark();
        let wraps = matches!(
            self.node(node),
            LayoutNode::Option(_) | LayoutNode::Shared(_) | LayoutNode::Open | LayoutNode::Polymorphic { .. }
        );
        let filled = if wraps && !self.is_for_type(node, T::SHAPE) {
            place.take(self.by_detour(Detour::Unwrap(node), absent))
        } else {
            T::decode_in_place(self, node, place)
        };
        Ok(or_return!(filled, |error| self.core.input.with_offset(start, error)))
    }

    #[inline(never)]
    pub(super) fn by_detour<T: Decode<'de>>(&mut self, detour: Detour, absent: AbsentFn<T>) -> Result<T> {
        let mut value = None;
        self.follow(detour, T::SHAPE, &mut |reader, node| {
            value = Some(or_return!(reader.changed(node, absent)));
            Ok(())
        })?;
        match value {
            Some(value) => Ok(value),
            None => absent(&mut self.core.state),
        }
    }

    /// Calls `arrive` unless the detour ends in null.
    fn follow(&mut self, detour: Detour, shape: &'static Shape, arrive: Arrive<'_, 'de>) -> Result<()> {
        self.core.state.budget.depth.watch_stack()?;
        match detour {
            Detour::OpenAt(at) => self.replay(at, OPEN, shape, arrive),
            Detour::Object(id) => {
                let catalog = self.core.catalog()?;
                let place = catalog.found.object(id)?;
                let layout = catalog.layouts.get(place.layout_key)?;
                let view = View { layout: &layout, key: place.layout_key };
                ResolvingReader { core: self.core, view }.replay(place.at, place.node, shape, arrive)
            }
            Detour::Unwrap(node) => match *self.node(node) {
                LayoutNode::Option(inner) => {
                    if self.core.input.presence()? {
                        arrive(self, inner)
                    } else {
                        Ok(())
                    }
                }
                LayoutNode::Shared(body) => match self.core.input.pointer()? {
                    pointer if pointer.defines => arrive(self, body),
                    pointer => self.follow(Detour::Object(pointer.id), shape, arrive),
                },
                LayoutNode::Polymorphic { open, ref cases } => {
                    let case = self.choose_case(open, cases)?;
                    arrive(self, case.map_or(OPEN, |&(_, payload)| payload))
                }
                _ if self.takes_null(node) => Ok(()),
                _ => self.inside_open(|inner| arrive(inner, 0)),
            },
        }
    }

    fn replay(&mut self, at: usize, node: NodeId, shape: &'static Shape, arrive: Arrive<'_, 'de>) -> Result<()> {
        let core = &mut *self.core;
        let resume_point =
            core.slow_path.get_or_insert_default().replays.begin(shape, core.input.position(), at, &mut core.state)?;
        core.input = core.input.moved_to(at);
        arrive(self, node).map_err(|error| error.at(at))?;
        let core = &mut *self.core;
        core.slow_path.get_or_insert_default().replays.end(resume_point, &mut core.input, &mut core.state.budget)
    }

    /// Whether a type with this shape deals with the indirection itself.
    fn is_for_type(&mut self, node: NodeId, shape: &'static Shape) -> bool {
        match (shape.resolved().form, self.node(node)) {
            (Form::Value, _)
            | (Form::Option(_), LayoutNode::Option(_))
            | (Form::Shared { .. }, LayoutNode::Shared(_)) => true,
            (Form::Option(_), &LayoutNode::Shared(body)) => !matches!(self.node(body), LayoutNode::Option(_)),
            (Form::Shared { .. }, LayoutNode::Option(_)) => shape.is_nullable(),
            (Form::Option(_), LayoutNode::Polymorphic { .. }) => true,
            // A case may be read as its own type alone.
            (_, LayoutNode::Polymorphic { .. }) => {
                is_open(shape) || !self.type_tag(node).is_ok_and(|tag| shape.answers_to(&tag))
            }
            // Null and a tag concern the type; an untagged open value is only an envelope.
            (
                form @ (Form::Option(_) | Form::Dynamic { .. } | Form::Polymorphic(_) | Form::Shared { .. }),
                LayoutNode::Open,
            ) => match (self.core.input.clone().open_header(), form) {
                (Ok(None), _) => shape.is_nullable(),
                (Ok(Some(header)), Form::Shared { .. }) => {
                    header.tag != TypeTag::Untyped
                        && matches!(shape.innermost().form, Form::Dynamic { .. } | Form::Polymorphic(_))
                }
                (Ok(Some(header)), _) => header.tag != TypeTag::Untyped,
                (Err(_), _) => false,
            },
            _ => false,
        }
    }

    /// Whether an open value with no type tag comes next.
    pub(super) fn is_envelope(&self, node: NodeId) -> Result<bool> {
        Ok(matches!(self.node(node), LayoutNode::Open)
            && self.core.input.clone().open_header()?.is_some_and(|header| header.tag == TypeTag::Untyped))
    }

    /// Reads which case follows, or `None` for an open value. A case that holds a `Value` counts as
    /// one, since that has a type of its own.
    pub(super) fn choose_case<'c>(&mut self, open: bool, cases: &'c [Case]) -> Result<Option<&'c Case>> {
        let case = self.core.input.choice(cases.len(), open)?.map(|index| &cases[index]);
        Ok(case.filter(|(tag, node)| {
            !matches!(self.node(*node), LayoutNode::Open) || Value::SHAPE.id_tag().as_ref() != Some(tag)
        }))
    }

    /// Reads the header of an open value, and then its root with a reader of its own.
    pub(super) fn inside_open<T>(
        &mut self,
        read: impl FnOnce(&mut ResolvingReader<'_, 'de>) -> Result<T>,
    ) -> Result<T> {
        let core = &mut *self.core;
        core.state.budget.depth.watch_stack()?;
        let header = core.input.open_header()?.ok_or_else(missing)?;
        let (layout, key) =
            core.slow_path.get_or_insert_default().catalog.layouts.of_open(&header, &mut core.state.budget)?;
        read(&mut ResolvingReader { core, view: View { layout: &layout, key } })
    }

    /// Reads up to the type tag, through any envelopes.
    pub(super) fn read_type_tag(&mut self, node: NodeId) -> Result<TypeTag<'de>> {
        let tag = match self.node(node) {
            LayoutNode::Polymorphic { open, cases } => match self.choose_case(*open, cases)? {
                Some((tag, _)) => tag.clone(),
                None => return self.read_type_tag(OPEN),
            },
            LayoutNode::Open => match self.core.input.clone().open_header()? {
                Some(header) if header.tag == TypeTag::Untyped => {
                    return self.inside_open(|inner| inner.read_type_tag(0));
                }
                header => header.map_or(TypeTag::Untyped, |header| header.tag),
            },
            _ => TypeTag::Untyped,
        };
        if let TypeTag::Name(name) = &tag {
            // One byte can stand for a name of any length, and matching it is work.
            self.core.state.budget.charge(name.len())?;
        }
        Ok(tag)
    }
}
