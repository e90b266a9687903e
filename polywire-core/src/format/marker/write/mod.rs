//! The writer. A message with references is written twice: the first pass finds the values that
//! repeat, and the second gives numbers to those alone.

mod copy;
mod references;
mod unknown;
mod values;

use alloc::boxed::Box;

use self::references::Repeats;
pub(crate) use self::{copy::Preserved, unknown::unknown_fields};
use super::{Emit, read::TERMINATOR};
use crate::{
    Encode, Value,
    buffer::{Output, Target},
    codec::{Options, WriteState},
    error::{Error, Result},
    shape::{Describe, Shape},
};

pub(crate) struct MarkerWriter<'o, S: Emit> {
    pub out: Output<'o>,
    pub state: WriteState,
    pub settings: S::Settings,
    pub tables: S::Tables,
    /// The number of the next definition.
    pub next_number: u32,
    repeats: Option<Box<Repeats>>,
}

/// What the writer knows about the value that it writes next.
#[derive(Clone, Copy)]
pub(crate) struct Slot {
    /// The type of the value.
    shape: &'static Shape,
    /// One more than the handle of the shared object that begins here, or 0.
    object: u32,
    role: Role,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Plain,
    Root,
    /// The reader cannot know the type.
    Typed,
    /// The `default` case of a polymorphic enum, which the reader recognises by the absence of a type.
    Declared,
}

/// What goes before a value.
#[derive(Clone, Copy)]
pub(crate) struct Prefix<'a> {
    /// The number by which references will name it.
    pub defines: Option<u32>,
    pub label: TypePrefix<'a>,
    /// Whether it is the whole message.
    pub root: bool,
}

/// The type of a value that is being written.
#[derive(Clone, Copy)]
pub(crate) enum TypePrefix<'a> {
    Unknown,
    /// The reader knows the type, so it may be omitted or abbreviated.
    Expected(&'static Shape),
    /// The reader depends on it.
    Needed(&'static Shape),
    /// The type at this position of a preserved message.
    Preserved(Preserved<'a>),
}

/// A collection and the types of its items.
#[derive(Clone, Copy)]
pub(crate) enum Collection<'a> {
    /// The fields of a tuple.
    Mixed,
    List(&'static Shape),
    Map(&'static Shape, &'static Shape),
    /// A collection of a preserved message, with the position of its item types.
    Preserved {
        is_map: bool,
        types: Option<Preserved<'a>>,
    },
}

impl Slot {
    pub(super) const PRESERVED_ROOT: Self = Self { role: Role::Root, ..Self::of(Value::SHAPE) };

    #[inline(always)]
    pub(crate) const fn of(shape: &'static Shape) -> Self {
        Self { shape, object: 0, role: Role::Plain }
    }

    /// The slot for the content of an `Option` or a `polymorphic` enum.
    #[inline]
    fn holding(self, shape: &'static Shape) -> Self {
        if self.role == Role::Typed { self } else { Self { shape, ..self } }
    }

    #[inline(always)]
    fn is_plain(self) -> bool {
        self.object == 0 && self.role == Role::Plain
    }

    #[inline(always)]
    fn type_prefix(self) -> TypePrefix<'static> {
        if self.role == Role::Typed { TypePrefix::Needed(self.shape) } else { TypePrefix::Expected(self.shape) }
    }
}

impl Prefix<'_> {
    /// Whether nothing but the value itself need be written.
    #[inline(always)]
    pub(crate) fn is_empty(&self) -> bool {
        self.defines.is_none() && !self.root && matches!(self.label, TypePrefix::Unknown | TypePrefix::Expected(_))
    }
}

type Body<'b, S> = &'b dyn Fn(&mut MarkerWriter<'_, S>) -> Result<()>;

#[inline]
pub(crate) fn write_message<T: Encode + ?Sized, S: Emit>(
    options: &Options,
    settings: S::Settings,
    value: &T,
    target: Target<'_>,
) -> Result<usize> {
    write_with::<S>(options, settings, target, &|writer| {
        value.encode(writer, Slot { role: Role::Root, ..Slot::of(T::SHAPE) })
    })
}

pub(super) fn write_with<S: Emit>(
    options: &Options,
    settings: S::Settings,
    target: Target<'_>,
    body: Body<'_, S>,
) -> Result<usize> {
    let (out, state) = (Output::new(target), WriteState::new(options));
    let mut writer = MarkerWriter {
        out,
        state,
        settings,
        tables: S::Tables::default(),
        next_number: S::FIRST_NUMBER,
        repeats: None,
    };
    writer.passes(options, body)?;
    writer.replace_stale_copies(options)?;
    Ok(writer.out.finish())
}

impl<S: Emit> MarkerWriter<'_, S> {
    fn passes(&mut self, options: &Options, body: Body<'_, S>) -> Result<()> {
        loop {
            S::header(self)?;
            body(self)?;
            let Some(repeats) = self.repeats.as_ref().and_then(|repeats| repeats.for_next_pass()) else {
                return Ok(());
            };
            self.start_over(options, Some(Box::new(repeats)));
        }
    }

    fn start_over(&mut self, options: &Options, repeats: Option<Box<Repeats>>) {
        self.out.clear();
        (self.state, self.tables) = (WriteState::new(options), S::Tables::default());
        (self.next_number, self.repeats) = (S::FIRST_NUMBER, repeats);
    }

    /// Writes a value that is neither a record nor a string, with whatever its slot asks for.
    #[inline(always)]
    fn enclose(&mut self, slot: Slot, value: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        let enclosed = !slot.is_plain() && self.open(slot)?;
        value(self)?;
        self.close(enclosed)
    }

    #[cold]
    #[inline(never)]
    fn open(&mut self, slot: Slot) -> Result<bool> {
        let prefix = self.prefix(slot, slot.type_prefix(), references::Payload::Other);
        S::open(self, prefix)
    }

    #[inline(always)]
    pub(crate) fn close(&mut self, enclosed: bool) -> Result<()> {
        if enclosed { self.out.byte(TERMINATOR) } else { Ok(()) }
    }

    /// A length as both formats hold it.
    #[inline]
    pub(crate) fn length(len: usize) -> Result<u32> {
        u32::try_from(len).map_err(|_| Error::unsupported(S::NAME, format_args!("a length of {len}")))
    }
}
