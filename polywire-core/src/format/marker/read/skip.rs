//! Skipping values. A record without keys can be skipped only if its static shape is known.

use alloc::boxed::Box;

use hashbrown::HashMap;

use super::MarkerReader;
use crate::{
    error::{Error, Result},
    format::marker::{Head, Keys, Parse, Token, positional::fields_of},
    shape::{Form, Record, Shape},
};

/// An out-of-order field is skipped once for each record around it, which could be quadratic. Once skipping has
/// cost enough, the ends of larger values are cached, so the work stays linear.
#[derive(Default)]
pub(super) struct SkipCache {
    bytes_passed: usize,
    ends: Option<Box<HashMap<usize, usize>>>,
}

/// Caching begins when the bytes skipped add up to this many times the input.
const FREE_PASSES: usize = 8;
/// A shorter value is quicker to skip than to look up.
const MIN_CACHED_LEN: usize = 64;
/// Bounds the wrappers around a shape, since a `polymorphic` enum may hold itself.
const WRAPPERS: usize = 64;

#[cold]
pub(crate) fn needs_type<S: Parse>(at: usize) -> Error {
    Error::unsupported(S::NAME, "an object of unknown type without metadata").at(at)
}

impl<'de, S: Parse> MarkerReader<'de, S> {
    /// Skips the next value, which has this shape if one is given.
    pub(crate) fn pass(&mut self, shape: Option<&'static Shape>) -> Result<()> {
        let start = self.input.position();
        self.pass_value(shape)?;
        let skip_cache = &mut self.skip_cache;
        skip_cache.bytes_passed = skip_cache.bytes_passed.saturating_add(self.input.position() - start);
        if skip_cache.bytes_passed / FREE_PASSES > self.input.all().len() {
            skip_cache.ends.get_or_insert_default();
        }
        Ok(())
    }

    #[inline]
    fn pass_value(&mut self, shape: Option<&'static Shape>) -> Result<()> {
        if S::text(&mut self.input)?.is_some() { Ok(()) } else { self.pass_any(shape) }
    }

    fn pass_any(&mut self, shape: Option<&'static Shape>) -> Result<()> {
        let head = self.head()?;
        if !head.has_body() {
            return Ok(());
        }
        if let Some(&end) = self.skip_cache.ends.as_ref().and_then(|ends| ends.get(&head.start)) {
            self.seek(end);
            return Ok(());
        }
        let form = shape.map(|shape| self.form_of(shape, &head)).transpose()?.flatten();
        // An empty list adds no depth here, because `()` is one and adds none when decoded.
        if head.item_count() > 0 || matches!(head.token, Token::Record(_)) {
            self.state.budget.depth.descend().map_err(|error| error.at(head.start))?;
            match head.token {
                Token::Record(keys) => self.pass_fields(&head, keys, form),
                _ => self.pass_items(head.item_count(), form),
            }?;
            self.state.budget.depth.leave();
        }
        self.close(head.enclosed)?;
        let end = self.input.position();
        if let Some(ends) = self.skip_cache.ends.as_mut().filter(|_| end - head.start >= MIN_CACHED_LEN) {
            self.state.budget.charge(4 * size_of::<usize>())?;
            ends.insert(head.start, end);
        }
        Ok(())
    }

    fn pass_items(&mut self, count: usize, form: Option<Form>) -> Result<()> {
        (0..count).try_for_each(|index| {
            self.pass_value(match form {
                Some(Form::Seq(_, item)) => Some(item()),
                Some(Form::Map(key, value)) => Some([key, value][index % 2]()),
                Some(Form::Record(record)) => fields_of(record).nth(index).map(|field| (field.shape)()),
                _ => None,
            })
        })
    }

    fn pass_fields(&mut self, head: &Head<'de>, mut keys: Keys, form: Option<Form>) -> Result<()> {
        if keys.at.is_some() {
            while S::next_key(&mut self.input, &mut keys)?.is_some() {
                self.pass_value(None)?;
            }
            return Ok(());
        }
        let record: &'static Record = match (form, head.variant) {
            (Some(Form::Record(record)), None) => Some(record),
            (Some(Form::Enum(variants)), Some(id)) => {
                variants.index_of(id).map(|index| &variants.variants[index].record)
            }
            _ => None,
        }
        .ok_or_else(|| needs_type::<S>(head.start))?;
        let mut position = 0;
        while let Some(field) = S::field_at(&mut self.memory, record, position)? {
            self.pass_value(Some((field.shape)()))?;
            position += 1;
        }
        Ok(())
    }

    /// Looks through wrappers and polymorphism to the form of the value that has this head.
    fn form_of(&mut self, mut shape: &'static Shape, head: &Head<'de>) -> Result<Option<Form>> {
        for _ in 0..WRAPPERS {
            let inner = match shape.form {
                Form::Same(inner) | Form::Cell(inner) => Some(inner),
                Form::Option(inner) | Form::Shared { body: inner, .. } => Some(inner()),
                Form::Polymorphic(cases) => {
                    cases.index_of(&self.tag_of(head)?).map(|index| (cases.cases[index].shape)())
                }
                Form::Dynamic { .. } => match shape.label.arguments {
                    [typed] => Some(typed()),
                    _ => self.tag_of(head).map(|tag| self.state.registry.shape_by_tag(&tag))?,
                },
                form => return Ok(Some(form)),
            };
            let Some(inner) = inner else { break };
            shape = inner;
        }
        Ok(None)
    }
}
