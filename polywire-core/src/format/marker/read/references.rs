//! Following references, and preserving unknown values.

use alloc::sync::Arc;

use super::{MarkerReader, Slot};
use crate::{
    Decode,
    buffer::{Filled, Place},
    codec::AbsentFn,
    error::{Error, Result},
    format::{
        common::replay::ResumePoint,
        marker::{Directory, Emit, Token, origin},
    },
    shape::Shape,
    unknown::{Raw, Source},
};

impl<'de, S: Emit> MarkerReader<'de, S> {
    #[inline(never)]
    pub(super) fn indirect_value<'p, T: Decode<'de>>(
        &mut self,
        absent: AbsentFn<T>,
        place: Place<'p, T>,
    ) -> Result<Filled<'p>> {
        let Some((slot, resume_point)) = self.follow(T::SHAPE)? else { return place.take(absent(&mut self.state)) };
        let value = T::decode(self, slot)?;
        if let Some(resume_point) = resume_point {
            self.replays.end(resume_point, &mut self.input, &mut self.state.budget)?;
        }
        Ok(place.fill(value))
    }

    /// Moves to the target if a reference comes next. Returns `None`, having consumed it, for a value that
    /// counts as absent.
    #[inline(never)]
    fn follow(&mut self, shape: &'static Shape) -> Result<Option<(Slot, Option<ResumePoint>)>> {
        let head = self.head()?;
        let is_absent = |token| matches!((token, shape.is_nullable()), (Token::Omitted(_), _) | (Token::Null, false));
        let Token::Reference { target, .. } = head.token else {
            if is_absent(head.token) {
                return Ok(None);
            }
            self.seek(head.start);
            return Ok(Some((Slot(None), None)));
        };
        if is_absent(self.head_at(target)?.token) {
            return Ok(None);
        }
        let resume_point = self.replays.begin(shape, self.input.position(), target, &mut self.state)?;
        self.seek(target);
        Ok(Some((Slot(Some(head.start)), Some(resume_point))))
    }

    /// Preserves the value at an offset, as a position in the shared copy of the message.
    pub(super) fn preserve_at(&mut self, at: usize, detail: u64) -> Result<Raw> {
        Ok(Raw { source: self.source()?, at, detail })
    }

    /// The copy of the message that preserved values point into.
    fn source(&mut self) -> Result<Arc<Source>> {
        if let Some(source) = &self.state.tables().source {
            return Ok(source.clone());
        }
        if !self.keyed {
            return Err(Error::unsupported(S::NAME, "a Value or UnknownFields without metadata"));
        }
        // Skipping the root finds the message's end and every definition.
        let (here, depth) = (self.input, core::mem::replace(&mut self.state.budget.depth, self.root.1.clone()));
        self.seek(self.root.0);
        self.pass(None)?;
        let message = &here.all()[..self.input.position()];
        (self.input, self.state.budget.depth) = (here, depth);
        let directory = Directory::clone(&self.directory);
        let source = self.state.copy_input(origin::<S>(), message, directory)?;
        Ok(self.state.tables().source.insert(source).clone())
    }
}
