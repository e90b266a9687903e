//! Decides which values get a reference number. Each value that could repeat is a *candidate*, and its *handle*
//! is its index among them. The second pass numbers those that repeated in the first. If it meets them in
//! another order, a third pass numbers them all.

use alloc::{boxed::Box, vec::Vec};

use hashbrown::HashMap;

use super::{MarkerWriter, Prefix, Role, Slot, TypePrefix};
use crate::{
    error::{Error, Result},
    format::{common::typing::check_one_type, marker::Emit},
    shape::Shape,
    unknown::copies::Copies,
};

#[derive(Default)]
pub(super) struct Repeats {
    candidates: Vec<Candidate>,
    numbered: Numbered,
    /// Whether any numbered candidate is not a string, which AcBinary's header must announce.
    of_objects: bool,
    /// The handles of interned strings that were written under a type.
    typed_strings: HashMap<Box<str>, u64>,
    pub copies: Copies,
}

/// The candidates that a pass gives numbers to.
#[derive(Default)]
enum Numbered {
    /// The first pass, which only finds out which candidates repeat.
    #[default]
    None,
    /// Those that repeated in the first pass, by handle.
    Repeating(Vec<bool>),
    All,
}

#[derive(Clone, Copy, Default)]
struct Candidate {
    /// Where it begins in the output.
    at: usize,
    number: Option<u32>,
    repeats: bool,
    is_text: bool,
    typing: Typing,
}

/// The type written with a value's definition, which references to it can then omit.
#[derive(Clone, Copy, Default)]
enum Typing {
    #[default]
    None,
    /// A type that is not known to be exactly one of ours.
    Some,
    Exactly(&'static Shape),
}

/// What follows a prefix.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Payload {
    Text,
    Record,
    Other,
}

impl Repeats {
    /// The state for another pass, or `None` if this pass wrote the final message.
    pub(super) fn for_next_pass(&self) -> Option<Self> {
        let mut repeating: Vec<bool> = self.candidates.iter().map(|candidate| candidate.repeats).collect();
        for &(copy, live) in &self.copies.stale {
            (repeating[copy as usize], repeating[live as usize]) = (true, true);
        }
        let of_objects =
            self.candidates.iter().zip(&repeating).any(|(candidate, &repeats)| repeats && !candidate.is_text);
        let (numbered, of_objects) = match &self.numbered {
            Numbered::None if repeating.contains(&true) => (Numbered::Repeating(repeating), of_objects),
            // A `via` value is rebuilt on each pass, and a hash map in it then iterates in another order.
            Numbered::Repeating(expected) if (expected, self.of_objects) != (&repeating, of_objects) => {
                (Numbered::All, true)
            }
            _ => return None,
        };
        Some(Self { numbered, of_objects, ..Self::default() })
    }

    pub(super) fn end_owner(&mut self, handle: u32) {
        self.copies.end_owner(self.candidates[handle as usize].repeats);
    }

    pub(super) fn offset_of(&self, handle: u32) -> usize {
        self.candidates[handle as usize].at
    }
}

impl<S: Emit> MarkerWriter<'_, S> {
    pub(super) fn repeats(&mut self) -> &mut Repeats {
        self.repeats.get_or_insert_default()
    }

    /// Whether the message is known to refer to anything but strings.
    pub(crate) fn refers_to_objects(&self) -> bool {
        self.repeats.as_ref().is_some_and(|repeats| repeats.of_objects)
    }

    /// Gives a handle to the value that goes into the slot, unless a pointer around it has one.
    pub(super) fn candidate(&mut self, slot: Slot) -> Result<(u32, Slot)> {
        if let Some(handle) = slot.object.checked_sub(1) {
            return Ok((handle, slot));
        }
        let candidates = &mut self.repeats().candidates;
        candidates.push(Candidate::default());
        let object = Self::length(candidates.len())?;
        Ok((object - 1, Slot { object, ..slot }))
    }

    /// The interned strings that a slot may refer to. Typed and untyped strings are kept apart, since an
    /// untyped reference takes on its target's type.
    pub(super) fn interned(&mut self, slot: Slot) -> &mut HashMap<Box<str>, u64> {
        if slot.role == Role::Typed { &mut self.repeats().typed_strings } else { &mut self.state.identities().strings }
    }

    /// What goes before the value that is written next.
    #[inline(always)]
    pub(super) fn prefix<'a>(&mut self, slot: Slot, label: TypePrefix<'a>, content: Payload) -> Prefix<'a> {
        let defines = slot.object.checked_sub(1).and_then(|handle| self.begin_candidate(handle, label, content));
        Prefix { defines, label, root: slot.role == Role::Root }
    }

    #[inline(never)]
    fn begin_candidate(&mut self, handle: u32, label: TypePrefix<'_>, content: Payload) -> Option<u32> {
        let typing = match label {
            TypePrefix::Needed(shape) => Typing::Exactly(shape.labelled_shape()),
            TypePrefix::Expected(shape) if S::NAMES_RECORDS && content == Payload::Record => {
                let shape = shape.labelled_shape();
                match shape.label {
                    label if label.is_none() || label.builtin => Typing::None,
                    label if label.arguments.is_empty() => Typing::Exactly(shape),
                    _ => Typing::Some,
                }
            }
            TypePrefix::Preserved(_) => Typing::Some,
            TypePrefix::Expected(_) | TypePrefix::Unknown => Typing::None,
        };
        let repeats = self.repeats.get_or_insert_default();
        let number = match &repeats.numbered {
            Numbered::None => false,
            Numbered::Repeating(repeating) => repeating.get(handle as usize) == Some(&true),
            Numbered::All => true,
        }
        .then_some(self.next_number);
        self.next_number += u32::from(number.is_some());
        let (at, is_text) = (self.out.position(), content == Payload::Text);
        repeats.candidates[handle as usize] = Candidate { at, number, repeats: false, is_text, typing };
        number
    }

    /// Whether the value with this handle was written under a type.
    pub(super) fn is_typed(&mut self, handle: u32) -> bool {
        !matches!(self.repeats().candidates[handle as usize].typing, Typing::None)
    }

    pub(super) fn put_reference(&mut self, slot: Slot, label: TypePrefix<'_>, handle: u32) -> Result<()> {
        if slot.object != 0 {
            return Err(Error::unsupported(
                S::NAME,
                "a shared polymorphic enum whose payload is shared with another value",
            ));
        }
        let target = &mut self.repeats().candidates[handle as usize];
        target.repeats = true;
        let Candidate { number, is_text, typing, .. } = *target;
        if let (Role::Declared, Typing::Exactly(given)) = (slot.role, typing) {
            check_one_type(S::NAME, slot.shape, given)?;
        }
        let label = match (label, typing) {
            (TypePrefix::Needed(shape), Typing::Exactly(given))
                if shape.labelled_shape().identity == given.identity =>
            {
                TypePrefix::Unknown
            }
            _ => label,
        };
        let enclosed = S::open(self, Prefix { defines: None, label, root: false })?;
        // If the target has no number, another pass follows.
        S::put_reference(&mut self.out, number.unwrap_or(0), is_text)?;
        self.close(enclosed)
    }
}
