//! Which case of a `polymorphic` enum a type on the wire belongs to.

use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use smallvec::SmallVec;

use super::{Case, Form, Polymorphic, TypeTag, dotnet::numbered};
use crate::error::{Result, error};

/// A cache of the cases that have passed `check_distinct`, by address. The check cannot run at compile time,
/// because shapes refer to each other through functions.
static DISTINCT: [AtomicUsize; 256] = [const { AtomicUsize::new(0) }; 256];

impl Polymorphic {
    /// The index of the case that a value with this type belongs to.
    pub(crate) fn index_of(&self, tag: &TypeTag<'_>) -> Option<usize> {
        let mut shapes = self.cases.iter().map(|case| (case.shape)().labelled_shape());
        match (tag, self.default) {
            (TypeTag::Untyped, None) => return shapes.position(|shape| matches!(shape.form, Form::Value)),
            (TypeTag::Untyped, default) => return default,
            // A name has wildcards only where the writer expected the reader to know the type: the default
            // case.
            (TypeTag::Name(name), Some(default))
                if name.contains(numbered::ANY) && (self.cases[default].shape)().answers_to(tag) =>
            {
                return Some(default);
            }
            _ => {}
        }
        let mut answering = shapes.enumerate().filter(|(_, shape)| shape.answers_to(tag));
        let (first, shape) = answering.next()?;
        // Any sequence can read a `T[]`, but an array case is preferred.
        if matches!(shape.form, Form::Seq(..)) && shape.array_item().is_none() {
            return answering.find(|(_, shape)| shape.array_item().is_some()).map(|(array, _)| array).or(Some(first));
        }
        Some(first)
    }

    /// Refuses a case that would be read back as another.
    #[inline]
    pub(crate) fn check_distinct(&'static self, index: usize) -> Result<()> {
        let address = core::ptr::from_ref(&self.cases[index]).addr();
        let known = &DISTINCT[address / size_of::<Case>() % DISTINCT.len()];
        if known.load(Relaxed) != address {
            self.read_back(index)?;
            known.store(address, Relaxed);
        }
        Ok(())
    }

    #[cold]
    fn read_back(&self, index: usize) -> Result<()> {
        let shape = (self.cases[index].shape)();
        let mut name = SmallVec::<[u8; 512]>::new();
        let is_default = self.default == Some(index);
        if is_default && matches!(shape.innermost().form, Form::Option(_) | Form::Dynamic { .. } | Form::Polymorphic(_))
        {
            return Err(error!(
                Unsupported,
                "a `default` variant must hold one type, not an `Option` or a polymorphic value"
            ));
        }
        let tag = match shape.id_tag() {
            Some(tag) => tag,
            None => match shape.spell(&mut |piece| name.extend_from_slice(piece.as_bytes())) {
                Ok(()) => TypeTag::Name(alloc::string::String::from_utf8_lossy(&name)),
                Err(_) if is_default => return Ok(()),
                Err(error) => return Err(error),
            },
        };
        match self.index_of(&tag).filter(|&other| other != index) {
            Some(other) => Err(error!(
                Unsupported,
                "its type, {tag}, would be read back as the variant `{}`", self.cases[other].name
            )),
            None => Ok(()),
        }
    }
}
