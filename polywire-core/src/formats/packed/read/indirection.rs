//! What may stand between a slot and its value: an `Option`, a shared pointer, an open value.

use super::{
    super::{
        catalog::View,
        layout::{Node, NodeId, OPEN},
    },
    Confident, Guided,
};
use crate::{
    Decode,
    codec::{AbsentFn, missing},
    error::{Result, error},
    shape::{Form, Shape, TypeTag},
};

impl<'de> Guided<'_, 'de> {
    /// Reads a value whose layout is not that of a `T`.
    #[inline(never)]
    pub(super) fn changed<T: Decode<'de>>(&mut self, node: NodeId, absent: AbsentFn<T>) -> Result<T> {
        if matches!(self.node(node), Node::Option(_) | Node::Shared(_) | Node::Open)
            && !self.is_for_type(node, T::SHAPE)
        {
            return self.unwrap(node, absent);
        }
        T::decode(self, node)
    }

    /// Whether a type with this shape deals with the indirection itself.
    fn is_for_type(&self, node: NodeId, shape: &'static Shape) -> bool {
        match (shape.resolved().form, self.node(node)) {
            (Form::Value, _) | (Form::Option(_), Node::Option(_)) | (Form::Shared { .. }, Node::Shared(_)) => true,
            (Form::Option(_), &Node::Shared(body)) => !matches!(self.node(body), Node::Option(_)),
            (Form::Shared { .. }, Node::Option(_)) => shape.is_nullable(),
            // Null and a tag concern the type; an untagged open value is only an envelope.
            (
                form @ (Form::Option(_) | Form::Dynamic { .. } | Form::Polymorphic(_) | Form::Shared { .. }),
                Node::Open,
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

    #[inline(never)]
    fn unwrap<T: Decode<'de>>(&mut self, node: NodeId, absent: AbsentFn<T>) -> Result<T> {
        self.core.state.budget.depth.watch_stack()?;
        let inner = match *self.node(node) {
            Node::Option(inner) => self.core.input.presence()?.then_some(inner),
            Node::Shared(body) => match self.core.input.pointer()? {
                pointer if pointer.defines => Some(body),
                pointer => return self.core.replay(pointer.id, absent),
            },
            _ if self.core.input.peek() == Some(0) => self.core.input.byte().map(|_| None)?,
            _ => return self.inside_open(|inner| inner.changed(0, absent)),
        };
        match inner {
            Some(inner) => self.read(inner, absent),
            None => absent(&mut self.core.state.budget),
        }
    }

    /// Whether an open value with no type tag comes next.
    pub(super) fn is_envelope(&self, node: NodeId) -> Result<bool> {
        Ok(matches!(self.node(node), Node::Open)
            && self.core.input.clone().open_header()?.is_some_and(|header| header.tag == TypeTag::Untyped))
    }

    /// Reads the header of an open value, and then its root with a reader of its own.
    pub(super) fn inside_open<T>(&mut self, read: impl FnOnce(&mut Guided<'_, 'de>) -> Result<T>) -> Result<T> {
        let core = &mut *self.core;
        core.state.budget.depth.watch_stack()?;
        let header = core.input.open_header()?.ok_or_else(missing)?;
        let (layout, key) =
            core.detours.get_or_insert_default().catalog.layouts.of_open(&header, &mut core.state.budget)?;
        read(&mut Guided { core, view: View { layout: &layout, key } })
    }

    /// Reads up to the type tag, through any envelopes.
    pub(super) fn read_type_tag(&mut self, node: NodeId) -> Result<TypeTag<'de>> {
        let tag = match self.node(node) {
            Node::Polymorphic { open, cases } => match self.core.input.choice(cases.len(), *open)? {
                Some(index) => cases[index].0.clone(),
                None => return self.read_type_tag(OPEN),
            },
            Node::Open => match self.core.input.clone().open_header()? {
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

impl<'de> Confident<'de> {
    /// Reads the object with this number where it stands, before or after the input's position.
    #[inline(never)]
    pub(super) fn replay<T: Decode<'de>>(&mut self, id: u64, absent: AbsentFn<T>) -> Result<T> {
        let catalog = self.catalog()?;
        let place = catalog.found.object(id)?;
        let layout = catalog.layouts.get(place.layout_key)?;
        let replays = &mut self.detours.get_or_insert_default().replays;
        if replays.iter().filter(|&&replay| replay == (id, T::SHAPE.identity)).count() == 2 {
            return Err(error!(
                Cycle,
                "a `{}` contains itself; a cycle needs `Rc` or `Arc` with `Weak` or a cell",
                T::SHAPE.name
            ));
        }
        replays.push((id, T::SHAPE.identity));
        let value = Guided { core: self, view: View { layout: &layout, key: place.layout_key } }
            .read_at(place.at, place.node, absent)?;
        self.detours.get_or_insert_default().replays.pop();
        Ok(value)
    }
}

impl<'de> Guided<'_, 'de> {
    /// Reads a value that stands elsewhere, and comes back.
    pub(super) fn read_at<T: Decode<'de>>(&mut self, at: usize, node: NodeId, absent: AbsentFn<T>) -> Result<T> {
        let (resume, memory_before) = (self.core.input, self.core.state.budget.begin_replay()?);
        self.core.input = resume.moved_to(at);
        let value = self.read(node, absent)?;
        self.core.state.budget.end_replay(memory_before, self.core.input.position() - at)?;
        self.core.input = resume;
        Ok(value)
    }
}
