//! The reader. When a type's `decode` is called, the input is at the start of its value.

mod cursor;
mod references;
mod skip;
mod values;

use alloc::borrow::Cow;

use smallvec::SmallVec;

pub(crate) use self::cursor::{Cursor, Found, Skipped};
use self::skip::SkipCache;
pub(super) use self::skip::needs_type;
use super::{Directory, Emit, Head, Parse, Space, Token};
use crate::{
    Decode,
    buffer::{Filled, Input, Place, in_place},
    codec::{AbsentFn, Options, ReadState, reuse::Loan},
    error::{Error, Result, error, or_return},
    format::{Extent, common::replay::Replays},
    limits::Depth,
    shape::TypeTag,
};

/// In Hyperion, the byte after a value that was prefixed with its type.
pub(super) const TERMINATOR: u8 = 0;

pub(crate) struct MarkerReader<'de, S: Parse> {
    pub input: Input<'de>,
    pub state: ReadState,
    /// Borrowed when re-reading a preserved message, whose directory is already complete.
    pub directory: Cow<'de, Directory>,
    pub memory: S::Memory,
    /// Whether the message's records give their keys.
    pub keyed: bool,
    /// The keys and offsets of known fields that were set aside on the way to another, outermost record first.
    passed: SmallVec<[(u32, usize); 96]>,
    replays: Replays,
    skip_cache: SkipCache,
    /// The root's offset and depth.
    root: (usize, Depth),
}

/// The offset of the reference that led to the value, if one did.
#[derive(Clone, Copy)]
pub(crate) struct Slot(Option<usize>);

#[inline]
pub(crate) fn read_message<'de, 'p, T: Decode<'de>, S: Emit>(
    options: &Options,
    input: &'de [u8],
    extent: Extent,
    loan: Loan<'_, T>,
    place: Place<'p, T>,
) -> Result<(Filled<'p>, usize)> {
    let mut reader = MarkerReader::<S>::new(options, input);
    let terminated = S::begin(&mut reader)?;
    reader.root.0 = reader.input.position();
    loan.grant(&mut reader.state);
    place.fill_and_check(
        &mut reader,
        |reader, place| reader.next_value(T::absent, place),
        |reader| {
            reader.close(terminated)?;
            extent.finish(reader.input.position(), input, &mut reader.state)
        },
    )
}

impl<'de, S: Parse> MarkerReader<'de, S> {
    #[inline]
    pub(super) fn new(options: &Options, input: &'de [u8]) -> Self {
        Self {
            input: Input::new(input),
            state: ReadState::new(options, input.len()),
            directory: Cow::Owned(Directory::default()),
            memory: S::Memory::default(),
            keyed: true,
            passed: SmallVec::new(),
            replays: Replays::default(),
            skip_cache: SkipCache::default(),
            root: (0, Depth::new(&options.limits)),
        }
    }

    #[inline]
    pub(super) fn seek(&mut self, position: usize) {
        self.input = self.input.moved_to(position);
    }

    /// Notes that `number` stands for what is at the offset `at`, from there on.
    #[inline]
    pub(crate) fn define(&mut self, space: Space, number: u32, at: usize) -> Result<()> {
        if self.directory.has_seen(space, at) {
            return Ok(());
        }
        self.directory.to_mut().add(space, number, at, &mut self.state.budget)
    }

    /// Reads a head, and with it all of a value that has no body.
    #[inline(never)]
    pub(crate) fn head(&mut self) -> Result<Head<'de>> {
        let start = self.input.position();
        let mut head = S::head(self).map_err(|error| error.at(start))?;
        if let (Token::Record(keys), Some(_)) = (&mut head.token, head.defines) {
            keys.owner = Some(start);
        }
        self.check_count(head.item_count(), start)?;
        if head.defines.is_some() && matches!(head.token, Token::Reference { .. } | Token::Omitted(_)) {
            return Err(error!(Malformed, "a number is given to something that is no value of its own").at(start));
        }
        self.close(head.enclosed && !head.has_body()).map(|()| head)
    }

    #[inline]
    fn check_count(&self, count: usize, start: usize) -> Result<()> {
        let left = self.input.remaining();
        if count > left { Err(too_many(count, left).at(start)) } else { Ok(()) }
    }

    /// [`Parse::plain_list`] with the checks of [`Self::head`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn plain_list(&mut self) -> Result<Option<usize>> {
        let start = self.input.position();
        let Some(len) = S::plain_list(self).map_err(|error| error.at(start))? else { return Ok(None) };
        self.check_count(len, start).map(|()| Some(len))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn plain_record(&mut self) -> Result<Option<(usize, usize)>> {
        let start = self.input.position();
        S::plain_record(self).map_err(|error| error.at(start))
    }

    /// The head at an offset; the input stays where it is.
    fn head_at(&mut self, position: usize) -> Result<Head<'de>> {
        let before = self.input;
        self.seek(position);
        let head = self.head();
        self.input = before;
        head
    }

    /// The head of the next value, or of its target if it is a reference. The input stays where it is.
    pub(crate) fn peek_target(&mut self) -> Result<Head<'de>> {
        match self.head_at(self.input.position())? {
            Head { token: Token::Reference { target, .. }, .. } => self.head_at(target),
            head => Ok(head),
        }
    }

    /// Reads the terminator of a value that is `enclosed`.
    #[inline]
    pub(super) fn close(&mut self, enclosed: bool) -> Result<()> {
        if enclosed && self.input.byte()? != TERMINATOR {
            return Err(error!(Malformed, "a value is not followed by its end marker").at(self.input.position() - 1));
        }
        Ok(())
    }

    pub(super) fn tag_of(&mut self, head: &Head<'de>) -> Result<TypeTag<'de>> {
        head.type_at.map_or(Ok(TypeTag::Untyped), |at| S::tag(self, at).map_err(|error| error.at(head.start)))
    }
}

impl<'de, S: Emit> MarkerReader<'de, S> {
    /// Reads a value of any form, references and nulls included.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn next_value<'p, T: Decode<'de>>(
        &mut self,
        absent: AbsentFn<T>,
        place: Place<'p, T>,
    ) -> Result<Filled<'p>> {
        let start = self.input.mark();
        let filled = if S::is_direct(&self.input) || T::NULLABLE && self.input.peek() == Some(S::NULL) {
            T::decode_in_place(self, Slot(None), place)
        } else {
            self.indirect_value(absent, place)
        };
        Ok(or_return!(filled, |error| self.input.with_offset(start, error)))
    }

    /// [`Self::next_value`] for a caller that has no place for it.
    #[inline]
    pub(super) fn take_value<T: Decode<'de>>(&mut self, absent: AbsentFn<T>) -> Result<T> {
        in_place(|place| self.next_value(absent, place))
    }
}

#[cold]
fn too_many(count: usize, left: usize) -> Error {
    error!(UnexpectedEnd, "a collection claims {count} values, but {left} bytes are left")
}
