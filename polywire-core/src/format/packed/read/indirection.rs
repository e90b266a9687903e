//! What may wrap the value that a type asks for: an `Option`, a shared pointer, an open value, a case.

use core::marker::PhantomData;

use super::{
    super::{
        catalog::View,
        layout::{LayoutNode, NodeId, OPEN},
    },
    ExactReader, ResolvingReader,
};
use crate::{
    Decode, Describe, Value,
    buffer::{Filled, Place, in_place},
    codec::{
        AbsentFn, Reader,
        erased::{AnyPlace, Arguments, Decoder},
        missing,
    },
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

/// The arguments of a type's decoder under the writer's schema.
pub(super) struct Resolving<'de>(PhantomData<ExactReader<'de>>);

impl<'a, 'de> Arguments<'a> for Resolving<'de> {
    type Reader = ResolvingReader<'a, 'de>;
    type Slot = NodeId;
}

pub(super) type ChangedPlace<'t, 'p, 'de> = AnyPlace<'t, 'p, Resolving<'de>>;

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn erase<'t, 'p, 'de: 't, T: Decode<'de> + 't>(
    place: Place<'p, T>,
    absent: AbsentFn<T>,
) -> ChangedPlace<'t, 'p, 'de> {
    AnyPlace::new(place, absent, const { &Decoder::<Resolving<'de>, T>::new(decode_changed) })
}

/// `T::decode_in_place` itself would be a function for readers of just one lifetime.
fn decode_changed<'de, 'p, T: Decode<'de>>(
    reader: &mut ResolvingReader<'_, 'de>,
    node: NodeId,
    place: Place<'p, T>,
) -> Result<Filled<'p>> {
    T::decode_in_place(reader, node, place)
}

impl<'de> ResolvingReader<'_, 'de> {
    /// Reads a value whose layout is not that of its type.
    #[inline(never)]
    pub(super) fn changed<'p>(&mut self, node: NodeId, place: ChangedPlace<'_, 'p, 'de>) -> Result<Filled<'p>> {
        let start = self.exact.input.mark();
        let wraps = matches!(
            self.node(node),
            LayoutNode::Option(_) | LayoutNode::Shared(_) | LayoutNode::Open | LayoutNode::Polymorphic { .. }
        );
        let filled = if wraps && !self.type_unwraps(node, place.shape()) {
            self.follow(Indirection::Unwrap(node), place)
        } else {
            place.decode(self, node)
        };
        Ok(or_return!(filled, |error| self.exact.input.with_offset(start, error)))
    }

    pub(super) fn read_indirect<T: Decode<'de>>(&mut self, indirection: Indirection, absent: AbsentFn<T>) -> Result<T> {
        in_place(|place| self.follow(indirection, erase(place, absent)))
    }

    /// Reads the value behind an indirection, or the absent value if that ends in null.
    #[inline(never)]
    pub(super) fn follow<'p>(
        &mut self,
        indirection: Indirection,
        place: ChangedPlace<'_, 'p, 'de>,
    ) -> Result<Filled<'p>> {
        self.exact.state.budget.depth.watch_stack()?;
        match indirection {
            Indirection::OpenAt(at) => self.replay(at, OPEN, place),
            Indirection::Object(id) => {
                let catalog = self.exact.catalog()?;
                let location = catalog.targets.object(id)?;
                let layout = catalog.layouts.get(location.layout_key)?;
                let view = View { layout: &layout, key: location.layout_key };
                ResolvingReader { exact: self.exact, view }.replay(location.at, location.node, place)
            }
            Indirection::Unwrap(node) => match *self.node(node) {
                LayoutNode::Option(inner) => {
                    if self.exact.input.presence()? {
                        self.changed(inner, place)
                    } else {
                        place.absent(&mut self.exact.state)
                    }
                }
                LayoutNode::Shared(body) => match self.exact.input.pointer()? {
                    pointer if pointer.defines => self.changed(body, place),
                    pointer => self.follow(Indirection::Object(pointer.id), place),
                },
                LayoutNode::Polymorphic { open, ref cases } => {
                    let case = self.choose_case(open, cases)?;
                    self.changed(case.map_or(OPEN, |&(_, payload)| payload), place)
                }
                _ if self.takes_null(node) => place.absent(&mut self.exact.state),
                _ => self.inside_open(|inner| inner.changed(0, place)),
            },
        }
    }

    fn replay<'p>(&mut self, at: usize, node: NodeId, place: ChangedPlace<'_, 'p, 'de>) -> Result<Filled<'p>> {
        let exact = &mut *self.exact;
        let resume_point = exact.slow_path.get_or_insert_default().replays.begin(
            place.shape(),
            exact.input.position(),
            at,
            &mut exact.state,
        )?;
        exact.input = exact.input.moved_to(at);
        let read = place.fill_and_check(
            self,
            |reader, place| reader.changed(node, place).map_err(|error| error.at(at)),
            |Self { exact, .. }| {
                exact.slow_path.get_or_insert_default().replays.end(
                    resume_point,
                    &mut exact.input,
                    &mut exact.state.budget,
                )
            },
        );
        Ok(read?.0)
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
