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
    #[inline]
    pub(crate) fn pass(&mut self, shape: Option<&'static Shape>) -> Result<()> {
        if self.pass_short() { Ok(()) } else { self.pass_counting(shape) }
    }

    fn pass_counting(&mut self, shape: Option<&'static Shape>) -> Result<()> {
        let start = self.input.position();
        self.pass_long(shape)?;
        let skip_cache = &mut self.skip_cache;
        skip_cache.bytes_passed = skip_cache.bytes_passed.saturating_add(self.input.position() - start);
        if skip_cache.bytes_passed / FREE_PASSES > self.input.all().len() {
            skip_cache.ends.get_or_insert_default();
        }
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pass_short(&mut self) -> bool {
        S::short_len(self.input.rest())
            .filter(|&len| len <= self.input.remaining())
            .map(|len| self.input.advance(len))
            .is_some()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pass_value(&mut self, shape: Option<&'static Shape>) -> Result<()> {
        if self.pass_short() { Ok(()) } else { self.pass_long(shape) }
    }

    fn pass_long(&mut self, shape: Option<&'static Shape>) -> Result<()> {
        let start = self.input.position();
        if shape.is_none() && self.keyed {
            if let Some((at, count)) = self.plain_record()? {
                return self.pass_body(start, true, false, |reader| reader.pass_keyed(Keys::new(Some(at), count)));
            }
            if let Some(len) = self.plain_list()? {
                return self.pass_body(start, len > 0, false, |reader| reader.pass_items(len, None));
            }
        }
        if S::text(&mut self.input)?.is_some() { Ok(()) } else { self.pass_any(shape) }
    }

    #[inline(never)]
    fn pass_any(&mut self, shape: Option<&'static Shape>) -> Result<()> {
        let head = self.head()?;
        if !head.has_body() {
            return Ok(());
        }
        let form = shape.map(|shape| self.form_of(shape, &head)).transpose()?.flatten();
        let nests = head.item_count() > 0 || matches!(head.token, Token::Record(_));
        self.pass_body(head.start, nests, head.enclosed, |reader| match head.token {
            Token::Record(keys) => reader.pass_fields(&head, keys, form),
            _ => reader.pass_items(head.item_count(), form),
        })
    }

    /// Skips what follows the head at `start`. An empty list does not `nest`, because `()` is one and adds no
    /// depth when decoded.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pass_body(
        &mut self,
        start: usize,
        nests: bool,
        enclosed: bool,
        pass: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        if let Some(&end) = self.skip_cache.ends.as_ref().and_then(|ends| ends.get(&start)) {
            self.seek(end);
            return Ok(());
        }
        if nests {
            self.state.budget.depth.descend().map_err(|error| error.at(start))?;
            pass(self)?;
            self.state.budget.depth.leave();
        }
        self.close(enclosed)?;
        let end = self.input.position();
        if let Some(ends) = self.skip_cache.ends.as_mut().filter(|_| end - start >= MIN_CACHED_LEN) {
            self.state.budget.charge(4 * size_of::<usize>())?;
            ends.insert(start, end);
        }
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pass_keyed(&mut self, mut keys: Keys) -> Result<()> {
        while S::next_key(&mut self.input, &mut keys)?.is_some() {
            self.pass_value(None)?;
        }
        Ok(())
    }

    #[inline]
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

    fn pass_fields(&mut self, head: &Head<'de>, keys: Keys, form: Option<Form>) -> Result<()> {
        if keys.at.is_some() {
            return self.pass_keyed(keys);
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
