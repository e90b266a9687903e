//! Reading under the reader's own schema: straight through, checking values but not types.

use alloc::{borrow::Cow, boxed::Box};
use core::any::Any;

use super::{
    super::{
        NAME,
        catalog::View,
        layout::{CaseOrder, OPEN, OwnSchema},
        syntax::ObjectRef,
    },
    ExactReader,
    compact::CompactReader,
    fast_path::{has_fast_path, try_fast_path},
    indirection::Indirection,
};
use crate::{
    Decode, Sealed, UnknownFields,
    buffer::{Ahead, Compact, Filled, Place, cold_path, in_place},
    codec::{
        AbsentFn, Collect, CollectMap, CollectionBuilder, DecodeCases, DecodeFields, DecodeVariants, FieldSource,
        MapBuilder, ReadState, Reader, is_plain_number,
    },
    dynamic::{PointerKind, Registered},
    error::{Error, Result, or_return},
    scalar::Scalar,
    shape::{Describe, Enum, Field, Other, Polymorphic, Record, Section, SeqKind, TypeTag},
    unknown::{Raw, UnknownField},
};

impl<'de> ExactReader<'de> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn any_value<'p, T: Decode<'de>>(&mut self, place: Place<'p, T>) -> Result<Filled<'p>> {
        let start = self.input.mark();
        Ok(or_return!(T::decode_in_place(self, (), place), |error| self.input.with_offset(start, error)))
    }

    /// Reads a field on the general path, from where the fast path `left` so many bytes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn field<'p, T: Decode<'de>>(
        &mut self,
        left: usize,
        field: &'static Field,
        place: Place<'p, T>,
    ) -> Result<Filled<'p>> {
        self.input.leave(left);
        let start = self.input.mark();
        Ok(or_return!(T::decode_in_place(self, (), place), |error| self
            .input
            .with_offset_and_field(start, field.name, error)))
    }

    #[inline(never)]
    fn fallback_field<'p, T: Decode<'de>>(
        &mut self,
        left: usize,
        field: &'static Field,
        place: Place<'p, T>,
    ) -> Result<Filled<'p>> {
        self.field(left, field, place)
    }

    #[cold]
    #[inline(never)]
    fn ended_in(&self, field: &Field) -> Error {
        self.input.ended().in_field(field.name)
    }

    /// Reads a value of an unchanged layout.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn value_into<'p, T: Decode<'de>>(&mut self, place: Place<'p, T>) -> Result<Filled<'p>> {
        if const { !has_fast_path::<T>() } {
            return self.any_value(place);
        }
        let mut ahead = Ahead::new(self.input.rest());
        let Some(value) = try_fast_path(&mut ahead, &mut self.state.budget) else { return self.fallback_value(place) };
        self.input.leave(ahead.left());
        Ok(place.fill(value))
    }

    #[cold]
    #[inline(never)]
    fn fallback_value<'p, T: Decode<'de>>(&mut self, place: Place<'p, T>) -> Result<Filled<'p>> {
        self.any_value(place)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn items<C: Collect<'de>>(&mut self, count: usize) -> Result<C> {
        if const { C::Item::POD.is_some() } {
            if let Some(pod) = C::Item::POD {
                let bytes = self.input.take(count.saturating_mul(size_of::<C::Item>()))?;
                CollectionBuilder::<C>::pay(count, &mut self.state.budget)?;
                return C::from_pod(bytes, pod, &mut self.state.budget);
            }
        }
        let mut items = CollectionBuilder::<C>::new(count, self.input.remaining(), &mut self.state.budget)?;
        if const { !has_fast_path::<C::Item>() } {
            for _ in 0..count {
                or_return!(items.add_with(|place| self.any_value(place)));
            }
            return Ok(items.finish());
        }
        let mut ahead = Ahead::new(self.input.rest());
        for _ in 0..count {
            or_return!(items.add_with(
                #[cfg_attr(not(debug_assertions), inline(always))]
                |place| {
                    if let Some(item) = try_fast_path(&mut ahead, &mut self.state.budget) {
                        return Ok(place.fill(item));
                    }
                    self.input.leave(ahead.left());
                    let filled = self.fallback_value(place);
                    ahead = Ahead::new(self.input.rest());
                    filled
                }
            ));
        }
        self.input.leave(ahead.left());
        Ok(items.finish())
    }

    #[inline(never)]
    fn long_str(&mut self) -> Result<&'de str> {
        let start = self.input.position();
        let word = self.input.count()?;
        if word & 1 == 0 {
            return self.input.utf8(word >> 1);
        }
        let (_, mut earlier, len) = self.input.repeated_str(start, word >> 1)?;
        // The text is validated again at each repeat, which costs less than building it.
        self.state.budget.charge(len / 8)?;
        earlier.utf8(len)
    }

    #[inline(never)]
    fn keep_unknown_slot(&mut self, own: &Section, section: u32) -> Result<()> {
        let mut last = None;
        for _ in 0..self.input.count()? {
            let id = self.input.unknown_id(&mut last, |id| own.declares(id))?;
            // A field that `was` names loses to the current one, which this layout always has.
            if own.reads(id) {
                Reader::skip(&mut self.resolving()?, OPEN)?;
                continue;
            }
            let raw = self.resolving()?.capture(OPEN)?;
            self.state.keep(UnknownField { section, id, raw })?;
        }
        Ok(())
    }
}

impl Sealed for ExactReader<'_> {}

impl<'de> Reader<'de> for ExactReader<'de> {
    type Slot = ();
    type Object = ObjectRef;

    const NAME: &'static str = NAME;
    const COMPACTS: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn state(&mut self) -> &mut ReadState {
        &mut self.state
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn compact<'p, T: Decode<'de>>(&mut self, (): (), place: Place<'p, T>) -> Result<Filled<'p>> {
        if const { T::HAS_INTEGERS } {
            T::decode_in_place(&mut CompactReader(self), (), place)
        } else {
            T::decode_in_place(self, (), place)
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn unit(&mut self, (): ()) -> Result<()> {
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn scalar<N: Scalar>(&mut self, (): ()) -> Result<N> {
        self.input.scalar()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn str(&mut self, (): ()) -> Result<Cow<'de, str>> {
        match self.input.peek() {
            Some(word) if word & 0x81 == 0 => {
                self.input.advance(1);
                self.input.utf8(usize::from(word >> 1))
            }
            _ => self.long_str(),
        }
        .map(Cow::Borrowed)
    }

    #[inline]
    fn bytes(&mut self, (): ()) -> Result<Cow<'de, [u8]>> {
        self.input.leb128_prefixed().map(Cow::Borrowed)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn option<T: Decode<'de>>(&mut self, (): ()) -> Result<Option<T>> {
        if self.input.presence()? { T::decode(self, ()).map(Some) } else { Ok(None) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn seq<C: Collect<'de>>(&mut self, (): ()) -> Result<C> {
        let count = if let SeqKind::Array(len) = C::KIND { len } else { self.input.count()? };
        self.items(count)
    }

    #[inline]
    fn map<C: CollectMap<'de>>(&mut self, (): ()) -> Result<C> {
        let count = self.input.count()?;
        let mut entries = MapBuilder::<C>::new(count, self.input.remaining(), &mut self.state.budget)?;
        for _ in 0..count {
            let key = in_place(|place| self.value_into(place));
            entries.insert(key.and_then(|key| Ok((key, in_place(|place| self.value_into(place))?))))?;
        }
        Ok(entries.finish())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn record<T: DecodeFields<'de>>(&mut self, (): (), _: &'static Record) -> Result<T> {
        T::decode_fields(&mut Fields::new(self), None)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn variant<T: DecodeVariants<'de>>(&mut self, (): (), variants: &'static Enum) -> Result<T> {
        match self.input.choice(variants.variants.len(), variants.other == Other::Keeps)? {
            Some(index) => T::decode_variant(index, &mut Fields::new(self)),
            None => self.resolving()?.variant(OPEN, variants),
        }
    }

    fn type_tag(&mut self, (): ()) -> Result<TypeTag<'de>> {
        self.resolving()?.type_tag(OPEN)
    }

    fn typed<T: Decode<'de>>(&mut self, (): ()) -> Result<T> {
        self.resolving()?.typed(OPEN)
    }

    #[inline]
    fn case<T: DecodeCases<'de>>(&mut self, (): (), cases: &'static Polymorphic) -> Result<T> {
        match self.input.choice(cases.cases.len(), cases.other == Other::Keeps)? {
            Some(number) => T::decode_case(CaseOrder::of(cases).declared[number], self, ()),
            None => self.resolving()?.case(OPEN, cases),
        }
    }

    fn dynamic(&mut self, (): (), codec: &Registered, holder: PointerKind) -> Result<Box<dyn Any>> {
        self.resolving()?.dynamic(OPEN, codec, holder)
    }

    fn value(&mut self, (): ()) -> Result<Option<Raw>> {
        Reader::value(&mut self.resolving()?, OPEN)
    }

    #[inline]
    fn identify(&mut self, (): ()) -> Result<(Option<u64>, ObjectRef)> {
        self.input.pointer().map(|pointer| (Some(pointer.id), pointer))
    }

    fn object<T: Decode<'de>>(&mut self, pointer: ObjectRef) -> Result<T> {
        if pointer.defines {
            T::decode(self, ())
        } else {
            self.resolving()?.read_indirect(Indirection::Object(pointer.id), T::absent)
        }
    }

    fn pass_object<T: Decode<'de>>(&mut self, pointer: ObjectRef) -> Result<()> {
        if pointer.defines { self.skip(View { layout: OwnSchema::of(T::SHAPE).layout()?, key: 0 }, 0) } else { Ok(()) }
    }
}

struct Fields<'a, 'de> {
    reader: &'a mut ExactReader<'de>,
    ahead: Ahead<'de>,
    /// The number of sections begun.
    begun: u32,
    preserved_mark: usize,
}

impl<'a, 'de> Fields<'a, 'de> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn new(reader: &'a mut ExactReader<'de>) -> Self {
        Self { reader, ahead: Ahead::new(&[]), begun: 0, preserved_mark: 0 }
    }
}

impl Sealed for Fields<'_, '_> {}

impl<'de> FieldSource<'de> for Fields<'_, 'de> {
    const OMITS: bool = false;
    const NAMES_FIELDS: bool = true;

    fn state(&mut self) -> &mut ReadState {
        &mut self.reader.state
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn section(&mut self, own: &'static Section, keep: bool) -> Result<()> {
        self.begun += 1;
        if keep {
            self.preserved_mark = self.reader.state.preserved_mark();
            match self.reader.input.peek() {
                Some(0) => self.reader.input.advance(1),
                _ => self.reader.keep_unknown_slot(own, self.begun - 1)?,
            }
        }
        self.ahead = Ahead::new(self.reader.input.rest());
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn field<T: Decode<'de>>(&mut self, field: &'static Field, _: AbsentFn<T>) -> Result<T> {
        if const { has_fast_path::<T>() } {
            match try_fast_path(&mut self.ahead, &mut self.reader.state.budget) {
                Some(value) => return Ok(value),
                None => cold_path(),
            }
        }
        // Only the input's end can fail a number. With no way back from here, the next field's offset is a constant.
        if const { is_plain_number::<T>() } {
            return Err(self.reader.ended_in(field));
        }
        let (reader, left) = (&mut *self.reader, self.ahead.left());
        let value = or_return!(in_place(|place| if const { has_fast_path::<T>() } {
            reader.fallback_field(left, field, place)
        } else {
            reader.field(left, field, place)
        }));
        self.ahead = Ahead::new(self.reader.input.rest());
        Ok(value)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn compact_field<T: Decode<'de>>(&mut self, field: &'static Field, _: AbsentFn<T>) -> Result<T> {
        Ok(or_return!(self.field::<Compact<T>>(field, Decode::absent)).0)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end_section(&mut self, unknown: Option<&mut UnknownFields>) -> Result<()> {
        self.reader.input.leave(self.ahead.left());
        if let Some(unknown) = unknown {
            self.reader.state.hand_over(self.preserved_mark, unknown);
        }
        Ok(())
    }
}
