//! Replays: decoding a reference by decoding its target again. That lets a field of any type read a
//! reference.

use alloc::vec::Vec;

use typeid::ConstTypeId;

use crate::{
    buffer::Input,
    codec::ReadState,
    error::{Result, error},
    limits::Budget,
    shape::Shape,
};

/// The replays in progress, outermost first.
#[derive(Default)]
pub(crate) struct Replays(Vec<Replay>);

#[derive(PartialEq, Eq)]
struct Replay {
    target_at: usize,
    /// The number of shared objects begun before it.
    objects: usize,
    read_as: ConstTypeId,
}

/// Where to continue after reading the target of a reference.
#[derive(Clone, Copy)]
pub(crate) struct ResumePoint {
    resume_at: usize,
    target_at: usize,
    memory_before: usize,
}

impl Replays {
    /// Begins to read the target as `shape`, unless that would never end.
    pub(crate) fn begin(
        &mut self,
        shape: &'static Shape,
        resume_at: usize,
        target_at: usize,
        state: &mut ReadState,
    ) -> Result<ResumePoint> {
        // Repeating an enclosing replay would loop forever, unless a shared object has begun since then.
        let replay = Replay { target_at, objects: state.object_count(), read_as: shape.identity };
        if self.0.iter().rev().take_while(|outer| outer.objects == replay.objects).any(|outer| *outer == replay) {
            return Err(error!(
                Cycle,
                "a `{}` contains itself; a cycle needs `Rc` or `Arc` with `Weak` or a cell", shape.name
            ));
        }
        self.0.push(replay);
        Ok(ResumePoint { resume_at, target_at, memory_before: state.budget.begin_replay()? })
    }

    /// Charges for the bytes read again, and moves back to the end of the reference.
    pub(crate) fn end(&mut self, resume_point: ResumePoint, input: &mut Input<'_>, budget: &mut Budget) -> Result<()> {
        budget.end_replay(resume_point.memory_before, input.position().saturating_sub(resume_point.target_at))?;
        self.0.pop();
        *input = input.moved_to(resume_point.resume_at);
        Ok(())
    }
}
