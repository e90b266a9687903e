//! Reading under the writer's schema, by the evolution rules. A slot is a node of that schema.

use alloc::{borrow::Cow, boxed::Box, vec::Vec};
use core::any::Any;

use super::{
    super::{
        EntryPoints, NAME,
        catalog::View,
        layout::{LayoutNode, NodeId, OPEN},
        syntax::ObjectRef,
    },
    ExactReader,
    fields::Fields,
    gather::{FEWEST_ITEMS, Gather},
    indirection::{Indirection, erase},
    remapped::{can_remap, read_remapped},
};
use crate::{
    Decode, Sealed,
    buffer::{Filled, Place, in_place},
    codec::{
        Absent, AbsentFn, Collect, CollectMap, CollectionBuilder, DecodeCases, DecodeFields, DecodeVariants,
        MapBuilder, ReadState, Reader, case_by_tag, missing, only_if, other_variant,
    },
    dynamic::{PointerKind, Registered},
    error::{Error, Result, error, or_return},
    scalar::{Kind, Number, Scalar},
    shape::{Describe, Enum, Form, Polymorphic, Record, TypeTag},
    unknown::Raw,
};

pub(in super::super) struct ResolvingReader<'a, 'de> {
    pub(super) exact: &'a mut ExactReader<'de>,
    pub(super) view: View<'a>,
}

impl<'a, 'de> ResolvingReader<'a, 'de> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn node(&self, node: NodeId) -> &'a LayoutNode {
        self.view.layout.node(node)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn is_same<T: Describe>(&self, node: NodeId) -> bool {
        if const { !matches!(T::SHAPE.resolved().form, Form::Scalar(_) | Form::Str) } {
            return self.view.layout.is_same(node, T::SHAPE);
        }
        match const { T::SHAPE.resolved().form } {
            Form::Scalar(kind) if const { T::SHAPE.stands_for_compact() } && kind.is_wide_integer() => {
                matches!(self.node(node), &LayoutNode::Varint(written) if written == kind)
            }
            Form::Scalar(kind) => matches!(self.node(node), &LayoutNode::Scalar(written) if written == kind),
            _ => matches!(self.node(node), LayoutNode::Str),
        }
    }

    /// Reads any value, with the exact reader if its layout has not changed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn read<T: Decode<'de>>(&mut self, node: NodeId, absent: AbsentFn<T>) -> Result<T> {
        in_place(|place| self.read_into(node, absent, place))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn read_into<'p, T: Decode<'de>>(
        &mut self,
        node: NodeId,
        absent: AbsentFn<T>,
        place: Place<'p, T>,
    ) -> Result<Filled<'p>> {
        if self.is_same::<T>(node) { self.exact.value_into(place) } else { self.changed(node, erase(place, absent)) }
    }

    #[cold]
    #[inline(never)]
    pub(super) fn mismatch(&self, expected: &str, node: NodeId) -> Error {
        let found = match self.node(node) {
            LayoutNode::Scalar(kind) | LayoutNode::Varint(kind) => kind.name(),
            LayoutNode::Unit => "()",
            LayoutNode::Str => "a string",
            LayoutNode::Option(_) => "an Option",
            LayoutNode::List(_) | LayoutNode::Array(..) => "a sequence",
            LayoutNode::Map(..) => "a map",
            LayoutNode::Record(_) => "a record",
            LayoutNode::Enum { .. } => "an enum",
            LayoutNode::Polymorphic { .. } | LayoutNode::Open => "a polymorphic value",
            LayoutNode::Shared(_) => "a shared pointer",
        };
        error!(TypeMismatch, "expected {expected}, found {found}")
    }

    /// The length and the item of a sequence.
    #[inline]
    fn begin_seq(&mut self, node: NodeId) -> Result<(usize, NodeId)> {
        match *self.node(node) {
            LayoutNode::List(item) => Ok((self.exact.input.count()?, item)),
            LayoutNode::Array(len, item) => Ok((len.try_into().unwrap_or(usize::MAX), item)),
            _ => Err(self.mismatch("a sequence", node)),
        }
    }

    /// Whether null comes next, in which case it is consumed.
    pub(super) fn takes_null(&mut self, node: NodeId) -> bool {
        let is_null =
            matches!(self.node(node), LayoutNode::Option(_) | LayoutNode::Open) && self.exact.input.peek() == Some(0);
        self.exact.input.advance(is_null.into());
        is_null
    }
}

impl Sealed for ResolvingReader<'_, '_> {}

impl<'de> Reader<'de> for ResolvingReader<'_, 'de> {
    type Slot = NodeId;
    type Object = (Option<ObjectRef>, NodeId);

    const NAME: &'static str = NAME;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn state(&mut self) -> &mut ReadState {
        &mut self.exact.state
    }

    fn unit(&mut self, node: NodeId) -> Result<()> {
        if matches!(self.node(node), LayoutNode::Unit) { Ok(()) } else { Err(self.mismatch("()", node)) }
    }

    #[inline]
    fn scalar<N: Scalar>(&mut self, node: NodeId) -> Result<N> {
        let input = &mut self.exact.input;
        // The common widenings have their own arms, so that their widths are constants.
        match *self.view.layout.node(node) {
            LayoutNode::Scalar(Kind::U8) => N::from_number(Number::from_le_bytes(Kind::U8, input.take(1)?)),
            LayoutNode::Scalar(Kind::U16) => N::from_number(Number::from_le_bytes(Kind::U16, input.take(2)?)),
            LayoutNode::Scalar(Kind::U32) => N::from_number(Number::from_le_bytes(Kind::U32, input.take(4)?)),
            LayoutNode::Scalar(Kind::I32) => N::from_number(Number::from_le_bytes(Kind::I32, input.take(4)?)),
            LayoutNode::Scalar(kind) => N::from_number(Number::from_le_bytes(kind, input.take(kind.width())?)),
            LayoutNode::Varint(kind) => N::from_number(input.varint(kind)?),
            _ => Err(self.mismatch(N::KIND.name(), node)),
        }
    }

    #[inline]
    fn str(&mut self, node: NodeId) -> Result<Cow<'de, str>> {
        if matches!(self.node(node), LayoutNode::Str) {
            self.exact.str(())
        } else {
            Err(self.mismatch("a string", node))
        }
    }

    fn bytes(&mut self, node: NodeId) -> Result<Cow<'de, [u8]>> {
        let start = self.exact.input;
        let (count, item) = self.begin_seq(node)?;
        if self.is_same::<u8>(item) {
            return self.exact.input.take(count).map(Cow::Borrowed);
        }
        self.exact.input = start;
        Vec::decode(self, node).map(Cow::Owned)
    }

    #[inline]
    fn option<T: Decode<'de>>(&mut self, node: NodeId) -> Result<Option<T>> {
        let inner = match *self.node(node) {
            LayoutNode::Option(inner) => self.exact.input.presence()?.then_some(inner),
            _ => (!self.takes_null(node)).then_some(node),
        };
        inner.map(|inner| self.read(inner, |_| Err(missing()))).transpose()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn seq<C: Collect<'de>>(&mut self, node: NodeId) -> Result<C> {
        let (count, item) = self.begin_seq(node)?;
        let is_same = self.is_same::<C::Item>(item);
        if const { C::Item::POD.is_some() } && is_same {
            return self.exact.items(count);
        }
        if const { C::Item::POD.is_some() } && count >= FEWEST_ITEMS {
            let plan = Gather::plan(self.view.layout, item, C::Item::SHAPE, &mut self.exact.state.budget);
            if let (Some(pod), Some(gather)) = (C::Item::POD, plan) {
                let bytes = self.exact.input.take(count.saturating_mul(gather.stride))?;
                let budget = &mut self.exact.state.budget;
                return only_if!(C::Item::POD.is_some(), Gather::collect::<C>, &gather, bytes, pod, budget);
            }
        }
        let mut items = CollectionBuilder::<C>::new(count, self.exact.input.remaining(), &mut self.exact.state.budget)?;
        let remap = if const { can_remap::<C::Item>() } && !is_same {
            self.view.layout.remap(item, C::Item::SHAPE)
        } else {
            None
        };
        for _ in 0..count {
            if const { can_remap::<C::Item>() } {
                let ExactReader { input, state, .. } = &mut *self.exact;
                if let Some(value) = remap.and_then(|remap| read_remapped(remap, input, &mut state.budget)) {
                    or_return!(items.add(value));
                    continue;
                }
            }
            or_return!(items.add_with(|place| if is_same {
                self.exact.value_into(place)
            } else {
                self.changed(item, erase(place, C::Item::absent))
            }));
        }
        Ok(items.finish())
    }

    fn map<C: CollectMap<'de>>(&mut self, node: NodeId) -> Result<C> {
        let &LayoutNode::Map(key, value) = self.node(node) else { return Err(self.mismatch("a map", node)) };
        let count = self.exact.input.count()?;
        let mut entries = MapBuilder::<C>::new(count, self.exact.input.remaining(), &mut self.exact.state.budget)?;
        for _ in 0..count {
            entries.insert(
                self.read(key, C::Key::absent).and_then(|key| Ok((key, self.read(value, C::Value::absent)?))),
            )?;
        }
        Ok(entries.finish())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn record<T: DecodeFields<'de>>(&mut self, node: NodeId, record: &'static Record) -> Result<T> {
        let LayoutNode::Record(sections) = self.node(node) else { return Err(self.mismatch("a record", node)) };
        T::decode_fields(&mut Fields::new(self, sections, record)?, None)
    }

    fn variant<T: DecodeVariants<'de>>(&mut self, node: NodeId, own: &'static Enum) -> Result<T> {
        let start = self.exact.input;
        let choice = match self.node(node) {
            LayoutNode::Enum { open, variants } => {
                self.exact.input.choice(variants.len(), *open)?.map(|index| &variants[index])
            }
            LayoutNode::Open => None,
            _ => return Err(self.mismatch("an enum", node)),
        };
        let Some((id, sections)) = choice else { return self.inside_open(|inner| inner.variant(0, own)) };
        let Some(index) = own.index_of(*id) else {
            self.exact.input = start;
            return other_variant(own, (*id).into(), |keep| {
                if keep { self.capture(node).map(Some) } else { self.skip(node).map(|()| None) }
            });
        };
        let variant = &own.variants[index];
        if !sections.is_empty() {
            if !variant.is_unit() {
                return T::decode_variant(index, &mut Fields::new(self, sections, &variant.record)?);
            }
            self.exact.input = start;
            self.skip(node)?;
        }
        T::decode_variant(index, &mut Absent(&mut self.exact.state))
    }

    fn type_tag(&mut self, node: NodeId) -> Result<TypeTag<'de>> {
        let start = self.exact.input;
        let tag = self.read_type_tag(node);
        self.exact.input = start;
        tag
    }

    fn typed<T: Decode<'de>>(&mut self, node: NodeId) -> Result<T> {
        // A `Value` keeps the type with the value.
        let (keeps_type, start) = (matches!(T::SHAPE.labelled_shape().form, Form::Value), self.exact.input);
        match self.node(node) {
            LayoutNode::Polymorphic { open, cases } => match self.choose_case(*open, cases)? {
                Some(_) if keeps_type => {
                    self.exact.input = start;
                    self.read(node, T::absent)
                }
                Some(&(_, payload)) => self.read(payload, T::absent),
                None => self.typed(OPEN),
            },
            LayoutNode::Open if self.is_envelope(node)? => self.inside_open(|inner| inner.typed(0)),
            LayoutNode::Open if !keeps_type => self.inside_open(|inner| inner.read(0, T::absent)),
            _ => self.read(node, T::absent),
        }
    }

    fn payload<T: Decode<'de>>(&mut self, node: NodeId) -> Result<T> {
        self.typed(node)
    }

    fn case<T: DecodeCases<'de>>(&mut self, node: NodeId, cases: &'static Polymorphic) -> Result<T> {
        // An earlier reader may have wrapped an unknown case in an open value: look inside that.
        let start = self.exact.input;
        if let LayoutNode::Polymorphic { open, cases: written } = self.node(node) {
            if self.choose_case(*open, written)?.is_none() {
                return case_by_tag(self, OPEN, cases);
            }
        }
        self.exact.input = start;
        case_by_tag(self, node, cases)
    }

    fn dynamic(&mut self, node: NodeId, codec: &Registered, holder: PointerKind) -> Result<Box<dyn Any>> {
        (codec.entry::<EntryPoints>(NAME)?.decode)(self, node, holder)
    }

    fn skip(&mut self, node: NodeId) -> Result<()> {
        self.exact.skip(self.view, node)
    }

    fn capture(&mut self, node: NodeId) -> Result<Raw> {
        // Envelopes are stripped, so that a value compares equal however often it was written back.
        if self.is_envelope(node)? {
            self.inside_open(|inner| inner.capture(0))
        } else {
            self.exact.capture(self.view, node)
        }
    }

    fn value(&mut self, node: NodeId) -> Result<Option<Raw>> {
        // A message that is one `None` keeps its schema, so that it is written back as it was.
        let is_message = node == 0
            && self.exact.input.position() == self.exact.body_at
            && matches!(self.node(node), LayoutNode::Option(_));
        if !is_message && self.takes_null(node) { Ok(None) } else { self.capture(node).map(Some) }
    }

    fn identify(&mut self, node: NodeId) -> Result<(Option<u64>, Self::Object)> {
        let &LayoutNode::Shared(body) = self.node(node) else { return Ok((None, (None, node))) };
        self.exact.input.pointer().map(|pointer| (Some(pointer.id), (Some(pointer), body)))
    }

    fn object<T: Decode<'de>>(&mut self, object: Self::Object) -> Result<T> {
        match object {
            (Some(ObjectRef { id, defines: false }), _) => self.read_indirect(Indirection::Object(id), T::absent),
            (_, body) => self.read(body, T::absent),
        }
    }

    fn pass_object<T: Decode<'de>>(&mut self, (pointer, body): Self::Object) -> Result<()> {
        if pointer.is_none_or(|pointer| pointer.defines) { self.skip(body) } else { Ok(()) }
    }
}
