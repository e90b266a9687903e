//! Reading under the reader's own schema: straight through, checking everything but the types.

use alloc::{borrow::Cow, boxed::Box};
use core::any::Any;

use super::{
    super::{
        NAME,
        catalog::View,
        layout::{CaseOrder, Description, OPEN},
        syntax::Pointer,
    },
    Confident,
    indirection::Detour,
};
use crate::{
    Decode, Sealed, UnknownFields,
    codec::{
        AbsentFn, Collect, CollectMap, DecodeCases, DecodeFields, DecodeVariants, FieldSource, Filling, FillingMap,
        ReadState, Reader,
    },
    error::{Result, or_return},
    registry::{Holder, Registered},
    scalar::Scalar,
    shape::{Describe, Enum, Field, Other, Polymorphic, Record, Section, SeqKind, TypeTag},
    untyped::{Raw, UnknownField},
};

impl<'de> Confident<'de> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn located<T: Decode<'de>>(&mut self) -> Result<T> {
        let start = self.input.mark();
        Ok(or_return!(T::decode(self, ()), |error| self.input.blame(start, error)))
    }

    #[inline]
    pub(super) fn items<C: Collect<'de>>(&mut self, count: usize) -> Result<C> {
        if const { C::Item::PLAIN.is_some() }
            && let Some(plain) = C::Item::PLAIN
        {
            let bytes = self.input.take(count.saturating_mul(size_of::<C::Item>()))?;
            Filling::<C>::pay(count, &mut self.state.budget)?;
            return C::from_plain(bytes, plain);
        }
        let mut items = Filling::<C>::new(count, self.input.remaining(), &mut self.state.budget)?;
        for _ in 0..count {
            let start = self.input.mark();
            let item =
                or_return!(C::Item::decode(self, ()), |error| self.input.blame(start, error).in_item(items.len()));
            items.add(item)?;
        }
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
        // Validating it again is work, though far less than building it.
        self.state.budget.charge(len / 8)?;
        earlier.utf8(len)
    }

    #[inline(never)]
    fn keep_unknown_slot(&mut self, section: u32) -> Result<()> {
        for _ in 0..self.input.count()? {
            let id = self.input.unknown_id()?;
            let raw = self.guided()?.capture(OPEN)?;
            self.state.keep(UnknownField { section, id, raw })?;
        }
        Ok(())
    }
}

impl Sealed for Confident<'_> {}

impl<'de> Reader<'de> for Confident<'de> {
    type Slot = ();
    type Object = Pointer;

    const NAME: &'static str = NAME;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn state(&mut self) -> &mut ReadState {
        &mut self.state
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
        let mut entries = FillingMap::<C>::new(count, self.input.remaining(), &mut self.state.budget)?;
        for _ in 0..count {
            entries.insert(self.located().and_then(|key| Ok((key, self.located()?))))?;
        }
        Ok(entries.finish())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn record<T: DecodeFields<'de>>(&mut self, (): (), _: &'static Record) -> Result<T> {
        T::decode_fields(&mut Fields { reader: self, begun: 0, kept_mark: 0 }, None)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn variant<T: DecodeVariants<'de>>(&mut self, (): (), variants: &'static Enum) -> Result<T> {
        match self.input.choice(variants.variants.len(), variants.other == Other::Keeps)? {
            Some(index) => T::decode_variant(index, &mut Fields { reader: self, begun: 0, kept_mark: 0 }),
            None => self.guided()?.variant(OPEN, variants),
        }
    }

    fn type_tag(&mut self, (): ()) -> Result<TypeTag<'de>> {
        self.guided()?.type_tag(OPEN)
    }

    fn typed<T: Decode<'de>>(&mut self, (): ()) -> Result<T> {
        self.guided()?.typed(OPEN)
    }

    #[inline]
    fn case<T: DecodeCases<'de>>(&mut self, (): (), cases: &'static Polymorphic) -> Result<T> {
        match self.input.choice(cases.cases.len(), cases.other == Other::Keeps)? {
            Some(number) => T::decode_case(CaseOrder::of(cases).declared[number], self, ()),
            None => self.guided()?.case(OPEN, cases),
        }
    }

    fn dynamic(&mut self, (): (), codec: &Registered, holder: Holder) -> Result<Box<dyn Any>> {
        self.guided()?.dynamic(OPEN, codec, holder)
    }

    fn value(&mut self, (): ()) -> Result<Option<Raw>> {
        Reader::value(&mut self.guided()?, OPEN)
    }

    #[inline]
    fn identify(&mut self, (): ()) -> Result<(Option<u64>, Pointer)> {
        self.input.pointer().map(|pointer| (Some(pointer.id), pointer))
    }

    fn object<T: Decode<'de>>(&mut self, pointer: Pointer) -> Result<T> {
        if pointer.defines {
            T::decode(self, ())
        } else {
            self.guided()?.by_detour(Detour::Object(pointer.id), T::absent)
        }
    }

    fn pass_object<T: Decode<'de>>(&mut self, pointer: Pointer) -> Result<()> {
        if pointer.defines {
            self.skip(View { layout: Description::of(T::SHAPE).layout()?, key: 0 }, 0)
        } else {
            Ok(())
        }
    }
}

struct Fields<'a, 'de> {
    reader: &'a mut Confident<'de>,
    /// The number of sections begun.
    begun: u32,
    kept_mark: usize,
}

impl Sealed for Fields<'_, '_> {}

impl<'de> FieldSource<'de> for Fields<'_, 'de> {
    const OMITS: bool = false;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn section(&mut self, _: &'static Section, keep: bool) -> Result<()> {
        self.begun += 1;
        if keep {
            self.kept_mark = self.reader.state.kept_mark();
            match self.reader.input.peek() {
                Some(0) => self.reader.input.advance(1),
                _ => self.reader.keep_unknown_slot(self.begun - 1)?,
            }
        }
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn field<T: Decode<'de>>(&mut self, _: &'static Field, _: AbsentFn<T>) -> Result<T> {
        self.reader.located()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end_section(&mut self, unknown: Option<&mut UnknownFields>) -> Result<()> {
        if let Some(unknown) = unknown {
            self.reader.state.hand_over(self.kept_mark, unknown);
        }
        Ok(())
    }
}
