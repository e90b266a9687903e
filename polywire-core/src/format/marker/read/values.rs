//! Values as their types ask for them. Heads are read out of line, which keeps the frames of a
//! recursive type small.

use alloc::{borrow::Cow, boxed::Box, vec::Vec};
use core::any::Any;

use super::{MarkerReader, Slot};
use crate::{
    Decode, Sealed,
    codec::{
        Absent, Collect, CollectMap, CollectionBuilder, DecodeFields, DecodeVariants, MapBuilder, ReadState, Reader,
        from_block, other_variant,
    },
    dynamic::{PointerKind, Registered},
    error::{Result, error, or_return},
    format::marker::{
        Emit, EntryPoints, Head, Items, Keys, Token,
        positional::{InOrder, count_fields},
        scalars,
    },
    scalar::{Kind, Number, Scalar},
    shape::{Enum, Record, Style, TypeTag, scalar_label},
    unknown::Raw,
};

enum Sequence<'de> {
    Block(Kind, &'de [u8]),
    List { len: usize, enclosed: bool },
}

impl<'de, S: Emit> MarkerReader<'de, S> {
    #[inline(never)]
    fn any_scalar<N: Scalar>(&mut self) -> Result<N> {
        let number = match S::number(&mut self.input)? {
            Some(number) => number,
            None => self.any_number(N::KIND)?,
        };
        scalars::convert::<N, S>(number)
    }

    #[inline(never)]
    fn any_number(&mut self, wanted: Kind) -> Result<Number> {
        let head = self.head()?;
        match head.token {
            Token::Number(number, _) => Some(number),
            Token::Bytes(bytes) => scalars::exact(bytes),
            _ => None,
        }
        .ok_or_else(|| head.mismatch(wanted.name()))
    }

    #[inline(never)]
    fn any_text(&mut self) -> Result<Cow<'de, str>> {
        match self.head()? {
            Head { token: Token::Text(text), .. } => text.decode(&self.input),
            head => Err(head.mismatch("a string")),
        }
    }

    #[inline(never)]
    fn open_sequence(&mut self) -> Result<Sequence<'de>> {
        if let Some(len) = self.plain_list()? {
            return Ok(Sequence::List { len, enclosed: false });
        }
        let head = self.head()?;
        match head.token {
            Token::List(items) => Ok(Sequence::List { len: items.len, enclosed: head.enclosed }),
            Token::Bytes(bytes) => {
                // A dense block goes under the type of its items.
                let kind = match self.tag_of(&head)? {
                    TypeTag::Builtin(id) => Kind::with_type_id(id),
                    TypeTag::Name(name) => {
                        Kind::ALL.into_iter().find(|&kind| scalar_label(kind).aliases.contains(&&*name))
                    }
                    _ => None,
                };
                Ok(Sequence::Block(kind.unwrap_or(Kind::U8), bytes))
            }
            _ => Err(head.mismatch("a sequence")),
        }
    }

    /// Gives the number of entries, and whether a terminator follows them.
    #[inline(never)]
    fn open_map(&mut self) -> Result<(usize, bool)> {
        let head = self.head()?;
        match head.token {
            Token::Map(Items { len, .. }) | Token::List(Items { len: len @ 0, .. }) => Ok((len, head.enclosed)),
            _ => Err(head.mismatch("a map")),
        }
    }

    /// Says whether a terminator follows the fields.
    #[inline(never)]
    fn open_positional(&mut self, count: usize) -> Result<bool> {
        let (len, enclosed) = match self.plain_list()? {
            Some(len) => (len, false),
            None => match self.head()? {
                Head { token: Token::List(items), enclosed, .. } => (items.len, enclosed),
                head => return Err(head.mismatch("a list of positional fields")),
            },
        };
        if len == count {
            Ok(enclosed)
        } else {
            Err(error!(TypeMismatch, "expected {count} positional fields, found {len}"))
        }
    }

    /// Reads the head of a struct and begins its fields. Says whether a terminator follows them.
    #[inline(never)]
    fn open_struct(fields: &mut S::Fields<'_, 'de>) -> Result<bool> {
        let reader = S::reader_of(fields);
        let Some((at, count)) = reader.plain_record()? else { return Self::open_any_struct(fields) };
        let keys = Keys::new(reader.keyed.then_some(at), count);
        S::open_fields(fields, keys).map(|()| false)
    }

    #[inline(never)]
    fn open_any_struct(fields: &mut S::Fields<'_, 'de>) -> Result<bool> {
        match S::reader_of(fields).head()? {
            Head { token: Token::Record(keys), variant: None, enclosed, .. } => {
                Self::open_fields(fields, keys).map(|()| enclosed)
            }
            head => Err(head.mismatch("an object")),
        }
    }

    #[inline(never)]
    fn open_fields(fields: &mut S::Fields<'_, 'de>, keys: Keys) -> Result<()> {
        S::open_fields(fields, keys)
    }

    /// Gives the variant's id, and its fields if it has any.
    #[inline(never)]
    fn open_variant(&mut self) -> Result<(i64, Option<(Keys, bool)>)> {
        if let Some(id) = scalars::read_short::<i32, S>(&mut self.input) {
            return Ok((id.into(), None));
        }
        match self.head()? {
            Head { token: Token::Number(number, _), .. } => Ok((scalars::convert::<i64, S>(number)?, None)),
            Head { token: Token::Record(keys), variant: Some(id), enclosed, .. } => {
                Ok((id.into(), Some((keys, enclosed))))
            }
            head => Err(head.mismatch("an enum")),
        }
    }

    /// Reads a null if one comes next.
    #[inline(never)]
    fn take_null(&mut self) -> Result<bool> {
        let head = self.head()?;
        let is_null = matches!(head.token, Token::Null);
        if !is_null {
            self.seek(head.start);
        }
        Ok(is_null)
    }
}

impl<S: Emit> Sealed for MarkerReader<'_, S> {}

impl<'de, S: Emit> Reader<'de> for MarkerReader<'de, S> {
    type Slot = Slot;
    type Object = Slot;

    const NAME: &'static str = S::NAME;

    #[inline(always)]
    fn state(&mut self) -> &mut ReadState {
        &mut self.state
    }

    fn unit(&mut self, _: Slot) -> Result<()> {
        self.open_positional(0).and_then(|enclosed| self.close(enclosed))
    }

    #[inline]
    fn scalar<N: Scalar>(&mut self, _: Slot) -> Result<N> {
        match scalars::read_short::<N, S>(&mut self.input) {
            Some(value) => Ok(value),
            None => Ok(or_return!(self.any_scalar())),
        }
    }

    #[inline]
    fn str(&mut self, _: Slot) -> Result<Cow<'de, str>> {
        match S::text(&mut self.input)? {
            Some(text) => text.decode(&self.input),
            None => self.any_text(),
        }
    }

    fn bytes(&mut self, slot: Slot) -> Result<Cow<'de, [u8]>> {
        let start = self.input;
        if let Sequence::Block(Kind::U8, bytes) = self.open_sequence()? {
            return Ok(Cow::Borrowed(bytes));
        }
        self.input = start;
        Vec::decode(self, slot).map(Cow::Owned)
    }

    #[inline]
    fn option<T: Decode<'de>>(&mut self, slot: Slot) -> Result<Option<T>> {
        if self.input.peek() == Some(S::NULL) {
            self.input.advance(1);
            return Ok(None);
        }
        if !S::is_direct(&self.input) && self.take_null()? { Ok(None) } else { T::decode(self, slot).map(Some) }
    }

    fn seq<C: Collect<'de>>(&mut self, _: Slot) -> Result<C> {
        let (len, enclosed) = match self.open_sequence()? {
            Sequence::Block(kind, bytes) => return from_block(kind, bytes, &mut self.state),
            Sequence::List { len, enclosed } => (len, enclosed),
        };
        let mut items = CollectionBuilder::<C>::new(len, self.input.remaining(), &mut self.state.budget)?;
        while items.len() < len {
            or_return!(items.add_with(|place| self.next_value(Decode::absent, place)));
        }
        self.close(enclosed).map(|()| items.finish())
    }

    fn map<C: CollectMap<'de>>(&mut self, _: Slot) -> Result<C> {
        let (len, enclosed) = self.open_map()?;
        let mut entries = MapBuilder::<C>::new(len, self.input.remaining(), &mut self.state.budget)?;
        while entries.len() < len {
            let start = self.input.position();
            let entry = self.take_value(Decode::absent).and_then(|key| Ok((key, self.take_value(Decode::absent)?)));
            entries.insert(entry).map_err(|error| error.at(start))?;
        }
        self.close(enclosed).map(|()| entries.finish())
    }

    #[inline]
    fn record<T: DecodeFields<'de>>(&mut self, _: Slot, record: &'static Record) -> Result<T> {
        let (value, enclosed);
        if record.style == Style::Keyed {
            let fields = &mut S::fields(self, record);
            enclosed = or_return!(Self::open_struct(fields));
            value = or_return!(T::decode_fields(fields, None));
        } else {
            enclosed = self.open_positional(count_fields(record))?;
            value = T::decode_fields(&mut InOrder(self), None)?;
        }
        or_return!(self.close(enclosed));
        Ok(value)
    }

    fn variant<T: DecodeVariants<'de>>(&mut self, slot: Slot, variants: &'static Enum) -> Result<T> {
        let start = self.input;
        let (id, fields) = self.open_variant()?;
        let Some(index) = u32::try_from(id).ok().and_then(|id| variants.index_of(id)) else {
            self.input = start;
            return other_variant(variants, id, |keep| {
                if keep { self.capture(slot).map(Some) } else { self.skip(slot).map(|()| None) }
            });
        };
        let variant = &variants.variants[index];
        match fields {
            Some((keys, enclosed)) if !variant.is_unit() => {
                let value = {
                    let fields = &mut S::fields(self, &variant.record);
                    or_return!(Self::open_fields(fields, keys));
                    or_return!(T::decode_variant(index, fields))
                };
                return self.close(enclosed).map(|()| value);
            }
            Some(_) => {
                self.input = start;
                self.skip(slot)?;
            }
            None if variants.style == Style::Tuple => {
                return Err(error!(TypeMismatch, "expected a Result, found a number"));
            }
            None => {}
        }
        T::decode_variant(index, &mut Absent(&mut self.state))
    }

    /// A reference carries a type only if its target was written without one.
    fn type_tag(&mut self, slot: Slot) -> Result<TypeTag<'de>> {
        let head = match slot.0.map(|at| self.head_at(at)).transpose()? {
            Some(reference) if reference.type_at.is_some() => reference,
            _ => self.head_at(self.input.position())?,
        };
        self.tag_of(&head)
    }

    fn dynamic(&mut self, slot: Slot, codec: &Registered, holder: PointerKind) -> Result<Box<dyn Any>> {
        (codec.entry::<EntryPoints<S>>(S::NAME)?.decode)(self, slot, holder)
    }

    /// A reference's target need not be skipped, since the reader resumes after the reference.
    fn skip(&mut self, slot: Slot) -> Result<()> {
        if slot.0.is_none() { self.pass(None) } else { Ok(()) }
    }

    fn capture(&mut self, slot: Slot) -> Result<Raw> {
        let raw = self.preserve_at(slot.0.unwrap_or(self.input.position()), 0)?;
        self.skip(slot).map(|()| raw)
    }

    /// An object's identity is the offset of its definition. A value that is not defined cannot be shared.
    fn identify(&mut self, slot: Slot) -> Result<(Option<u64>, Slot)> {
        let head = self.head_at(self.input.position())?;
        Ok((head.defines.map(|_| head.start as u64), slot))
    }

    fn object<T: Decode<'de>>(&mut self, slot: Slot) -> Result<T> {
        T::decode(self, slot)
    }

    fn pass_object<T: Decode<'de>>(&mut self, slot: Slot) -> Result<()> {
        if slot.0.is_none() { self.pass(Some(T::SHAPE)) } else { Ok(()) }
    }
}
