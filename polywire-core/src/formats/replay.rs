//! Reads a reference by reading its target again, so that any type can stand where one is.

use alloc::vec::Vec;

use typeid::ConstTypeId;

use crate::{
    buffer::Input,
    codec::ReadState,
    error::{Result, error},
    limits::Budget,
    shape::Shape,
};

/// The targets that are being read.
#[derive(Default)]
pub(super) struct Replays(Vec<Replay>);

#[derive(PartialEq, Eq)]
struct Replay {
    target_at: usize,
    /// The number of shared objects begun before it.
    objects: usize,
    read_as: ConstTypeId,
}

/// How to go on after reading the target of a reference.
#[derive(Clone, Copy)]
pub(super) struct WayBack {
    resume_at: usize,
    target_at: usize,
    memory_before: usize,
}

impl Replays {
    /// Begins to read the target as `shape`, unless that would never end.
    pub(super) fn begin(
        &mut self,
        shape: &'static Shape,
        resume_at: usize,
        target_at: usize,
        state: &mut ReadState,
    ) -> Result<WayBack> {
        // Only a new shared object can make a reading end differently from the one around it.
        let replay = Replay { target_at, objects: state.object_count(), read_as: shape.identity };
        if self.0.iter().rev().take_while(|outer| outer.objects == replay.objects).any(|outer| *outer == replay) {
            return Err(error!(
                Cycle,
                "a `{}` contains itself; a cycle needs `Rc` or `Arc` with `Weak` or a cell", shape.name
            ));
        }
        self.0.push(replay);
        Ok(WayBack { resume_at, target_at, memory_before: state.budget.begin_replay()? })
    }

    /// Pays for what was read again, and moves back to the end of the reference.
    pub(super) fn end(&mut self, way_back: WayBack, input: &mut Input<'_>, budget: &mut Budget) -> Result<()> {
        budget.end_replay(way_back.memory_before, input.position().saturating_sub(way_back.target_at))?;
        self.0.pop();
        *input = input.moved_to(way_back.resume_at);
        Ok(())
    }
}
