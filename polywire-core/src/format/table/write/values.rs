//! Values as their types offer them.

use core::any::Any;

use super::{TableWriter, WriteDialect};
use crate::{
    Encode, Sealed,
    codec::{EncodeFields, MapLayout, Seq, WriteState, Writer, each_in_runs, each_item},
    dynamic::Registered,
    error::{Error, Result},
    format::table::{EntryPoints, shapes::block_of, stands_untyped},
    refs::Identity,
    scalar::{Kind, Scalar, ticks},
    shape::{Describe, Enum, Polymorphic, Record, Style},
    unknown::Raw,
};

#[cfg_attr(not(debug_assertions), inline(always))]
fn last_section(record: &Record) -> Option<u32> {
    (record.section_count() as u32).checked_sub(1)
}

#[cold]
#[inline(never)]
fn no_ticks(format: &str, nanos: i128) -> Error {
    Error::unsupported(format, format_args!("a span of {nanos} ns, only 64 bits of whole ticks of 100 ns"))
}

impl<D> Sealed for TableWriter<'_, D> {}

impl<D: WriteDialect> Writer for TableWriter<'_, D> {
    type Slot = ();

    const NAME: &'static str = D::NAME;
    const SORTS: bool = D::SORTS;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn state(&mut self) -> &mut WriteState {
        &mut self.state
    }

    #[inline]
    fn unit(&mut self, (): ()) -> Result<()> {
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn scalar<N: Scalar>(&mut self, (): (), value: N) -> Result<()> {
        if const { D::LAYOUT.in_ticks(N::KIND) } {
            let nanos = value.to_bits();
            let ticks = ticks::to_dotnet(Kind::Span, nanos).ok_or_else(|| no_ticks(D::NAME, nanos as i128))?;
            return self.out.put_scalar(ticks);
        }
        self.out.put_scalar(value)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn str(&mut self, (): (), value: &str) -> Result<()> {
        let len = Self::check_width("the length", value.len(), D::LAYOUT.length_width)?;
        self.out.put_headed(len, D::LAYOUT.length_width, value.as_bytes())
    }

    #[inline]
    #[cfg(feature = "calltable")]
    fn big_integer(&mut self, (): (), digits: &[u8]) -> Result<()> {
        D::big_integer(self, digits)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn none<T: Describe + ?Sized>(&mut self, (): ()) -> Result<()> {
        D::presence::<T>(self, false)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn some<T: Encode + ?Sized>(&mut self, (): (), value: &T) -> Result<()> {
        D::presence::<T>(self, true)?;
        value.encode(self, ())
    }

    #[inline]
    fn seq<T: Encode>(&mut self, (): (), seq: Seq, items: impl Iterator<Item = T>) -> Result<()> {
        self.count(seq)?;
        each_item(items, |item| item.encode(self, ()))
    }

    #[inline]
    fn runs<'a, T: Encode + 'a>(&mut self, (): (), seq: Seq, mut runs: impl Iterator<Item = &'a [T]>) -> Result<()> {
        self.count(seq)?;
        if let Some(pod) = block_of::<D, T>() {
            return runs.try_for_each(|run| self.out.put(pod.bytes(run)));
        }
        each_in_runs(runs, |item| item.encode(self, ()))
    }

    #[inline]
    fn map<K: Encode, V: Encode>(
        &mut self,
        (): (),
        _: MapLayout,
        len: usize,
        entries: impl Iterator<Item = (K, V)>,
    ) -> Result<()> {
        self.length(len)?;
        each_item(entries, |(key, value)| key.encode(self, ()).and_then(|()| value.encode(self, ())))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn record<T: EncodeFields + ?Sized>(&mut self, (): (), record: &'static Record, value: &T) -> Result<()> {
        match record.style {
            Style::Keyed => D::section(self, value, last_section(record).unwrap_or(0)),
            Style::Positional => D::positional(self, value),
            Style::Tuple => self.bare::<true, true, T>(value),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn variant<T: EncodeFields + ?Sized>(
        &mut self,
        (): (),
        variants: &'static Enum,
        index: usize,
        value: &T,
    ) -> Result<()> {
        let id = variants.id_of(index);
        if variants.style == Style::Keyed {
            return D::variant(self, id, last_section(&variants.variants[index].record), value);
        }
        let width = D::LAYOUT.id_width(variants.style);
        self.out.put_first(Self::check_variant_id(id, width)?, width)?;
        self.bare::<true, true, T>(value)
    }

    fn unknown_variant(&mut self, (): (), _: &'static Enum, raw: &Raw) -> Result<()> {
        self.preserved(raw)
    }

    fn typed<T: Encode + ?Sized>(&mut self, (): (), value: &T) -> Result<()> {
        self.with_type(Some(T::SHAPE), value)
    }

    fn case<T: Encode + ?Sized>(&mut self, (): (), cases: &'static Polymorphic, index: usize, value: &T) -> Result<()> {
        let is_declared = cases.default == Some(index);
        if is_declared && stands_untyped::<D>(T::SHAPE) {
            return value.encode(self, ());
        }
        self.with_type((!is_declared).then_some(T::SHAPE), value)
    }

    fn unknown_case(&mut self, (): (), _: &'static Polymorphic, raw: &Raw) -> Result<()> {
        self.preserved(raw)
    }

    fn dynamic(&mut self, (): (), codec: &Registered, value: &dyn Any, identity: Option<Identity<'_>>) -> Result<()> {
        (codec.entry::<EntryPoints<D>>(D::NAME)?.encode)(self, (), value, identity)
    }

    fn null_value(&mut self, (): ()) -> Result<()> {
        Err(Error::unsupported(D::NAME, "a Value"))
    }
}
