//! What may wrap the value that a type asks for: an `Option`, a shared pointer, an open value, a case.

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

/// How to reach a value that does not come next in the input.
#[derive(Clone, Copy)]
pub(super) enum Indirection {
    /// Through the `Option`, pointer, open value or case of this node.
    Unwrap(NodeId),
    /// To the shared object with this number, before or after the input's position.
    Object(u64),
    /// To the open value at this position.
    OpenAt(usize),
}

type Case = (TypeTag<'static>, NodeId);

/// Reads the value behind an indirection. It is type-erased, so that `follow` is compiled only once.
type ReadTarget<'a, 'de> = &'a mut dyn FnMut(&mut ResolvingReader<'_, 'de>, NodeId) -> Result<()>;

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
        let start = self.exact.input.mark();
        let wraps = matches!(
            self.node(node),
            LayoutNode::Option(_) | LayoutNode::Shared(_) | LayoutNode::Open | LayoutNode::Polymorphic { .. }
        );
        let filled = if wraps && !self.type_unwraps(node, T::SHAPE) {
            place.take(self.read_indirect(Indirection::Unwrap(node), absent))
        } else {
            T::decode_in_place(self, node, place)
        };
        Ok(or_return!(filled, |error| self.exact.input.with_offset(start, error)))
    }

    #[inline(never)]
    pub(super) fn read_indirect<T: Decode<'de>>(&mut self, indirection: Indirection, absent: AbsentFn<T>) -> Result<T> {
        let mut value = None;
        self.follow(indirection, T::SHAPE, &mut |reader, node| {
            value = Some(or_return!(reader.changed(node, absent)));
            Ok(())
        })?;
        match value {
            Some(value) => Ok(value),
            None => absent(&mut self.exact.state),
        }
    }

    /// Calls `read_target` unless the indirection ends in null.
    fn follow(
        &mut self,
        indirection: Indirection,
        shape: &'static Shape,
        read_target: ReadTarget<'_, 'de>,
    ) -> Result<()> {
        self.exact.state.budget.depth.watch_stack()?;
        match indirection {
            Indirection::OpenAt(at) => self.replay(at, OPEN, shape, read_target),
            Indirection::Object(id) => {
                let catalog = self.exact.catalog()?;
                let location = catalog.targets.object(id)?;
                let layout = catalog.layouts.get(location.layout_key)?;
                let view = View { layout: &layout, key: location.layout_key };
                ResolvingReader { exact: self.exact, view }.replay(location.at, location.node, shape, read_target)
            }
            Indirection::Unwrap(node) => match *self.node(node) {
                LayoutNode::Option(inner) => {
                    if self.exact.input.presence()? {
                        read_target(self, inner)
                    } else {
                        Ok(())
                    }
                }
                LayoutNode::Shared(body) => match self.exact.input.pointer()? {
                    pointer if pointer.defines => read_target(self, body),
                    pointer => self.follow(Indirection::Object(pointer.id), shape, read_target),
                },
                LayoutNode::Polymorphic { open, ref cases } => {
                    let case = self.choose_case(open, cases)?;
                    read_target(self, case.map_or(OPEN, |&(_, payload)| payload))
                }
                _ if self.takes_null(node) => Ok(()),
                _ => self.inside_open(|inner| read_target(inner, 0)),
            },
        }
    }

    fn replay(
        &mut self,
        at: usize,
        node: NodeId,
        shape: &'static Shape,
        read_target: ReadTarget<'_, 'de>,
    ) -> Result<()> {
        let exact = &mut *self.exact;
        let resume_point = exact.slow_path.get_or_insert_default().replays.begin(
            shape,
            exact.input.position(),
            at,
            &mut exact.state,
        )?;
        exact.input = exact.input.moved_to(at);
        read_target(self, node).map_err(|error| error.at(at))?;
        let exact = &mut *self.exact;
        exact.slow_path.get_or_insert_default().replays.end(resume_point, &mut exact.input, &mut exact.state.budget)
    }

    /// Whether a type with this shape reads the wrapping node itself, as `Option` does an option.
    fn type_unwraps(&mut self, node: NodeId, shape: &'static Shape) -> bool {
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
            // The type must see a null or a type tag. An untagged open value is unwrapped for it.
            (
                form @ (Form::Option(_) | Form::Dynamic { .. } | Form::Polymorphic(_) | Form::Shared { .. }),
                LayoutNode::Open,
            ) => match (self.exact.input.clone().open_header(), form) {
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

    /// Whether an envelope comes next: an open value with no type tag.
    pub(super) fn is_envelope(&self, node: NodeId) -> Result<bool> {
        Ok(matches!(self.node(node), LayoutNode::Open)
            && self.exact.input.clone().open_header()?.is_some_and(|header| header.tag == TypeTag::Untyped))
    }

    /// Reads which case follows, or `None` for an open value. A case that holds a `Value` counts as
    /// one, since that has a type of its own.
    pub(super) fn choose_case<'c>(&mut self, open: bool, cases: &'c [Case]) -> Result<Option<&'c Case>> {
        let case = self.exact.input.choice(cases.len(), open)?.map(|index| &cases[index]);
        Ok(case.filter(|(tag, node)| {
            !matches!(self.node(*node), LayoutNode::Open) || Value::SHAPE.id_tag().as_ref() != Some(tag)
        }))
    }

    /// Reads the header of an open value, and then its root with a reader of its own.
    pub(super) fn inside_open<T>(
        &mut self,
        read: impl FnOnce(&mut ResolvingReader<'_, 'de>) -> Result<T>,
    ) -> Result<T> {
        let exact = &mut *self.exact;
        exact.state.budget.depth.watch_stack()?;
        let header = exact.input.open_header()?.ok_or_else(missing)?;
        let (layout, key) =
            exact.slow_path.get_or_insert_default().catalog.layouts.of_open(&header, &mut exact.state.budget)?;
        read(&mut ResolvingReader { exact, view: View { layout: &layout, key } })
    }

    /// Reads up to the type tag, through any envelopes.
    pub(super) fn read_type_tag(&mut self, node: NodeId) -> Result<TypeTag<'de>> {
        let tag = match self.node(node) {
            LayoutNode::Polymorphic { open, cases } => match self.choose_case(*open, cases)? {
                Some((tag, _)) => tag.clone(),
                None => return self.read_type_tag(OPEN),
            },
            LayoutNode::Open => match self.exact.input.clone().open_header()? {
                Some(header) if header.tag == TypeTag::Untyped => {
                    return self.inside_open(|inner| inner.read_type_tag(0));
                }
                header => header.map_or(TypeTag::Untyped, |header| header.tag),
            },
            _ => TypeTag::Untyped,
        };
        if let TypeTag::Name(name) = &tag {
            // A one-byte back-reference can repeat a long name, which must be compared each time.
            self.exact.state.budget.charge(name.len())?;
        }
        Ok(tag)
    }
}
