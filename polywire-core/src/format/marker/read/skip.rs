//! Passing over values. A record that gives no keys can be passed only by its static shape.

use alloc::boxed::Box;

use hashbrown::HashMap;

use super::MarkerReader;
use crate::{
    error::{Error, Result},
    format::marker::{Head, Keys, Parse, Token, positional::fields_of},
    shape::{Form, Record, Shape},
};

/// Fields that come in another order than they are asked for are passed over once for each record
/// around them. When that adds up, the end of each larger value is noted, so the work stays linear.
#[derive(Default)]
pub(super) struct Shortcuts {
    bytes_passed: usize,
    ends: Option<Box<HashMap<usize, usize>>>,
}

/// Shortcuts begin when the input has been passed over this many times.
const FREE_PASSES: usize = 8;
/// A shorter value is quicker to pass over than to look up.
const SHORTCUT_LEN: usize = 64;
/// Bounds the wrappers around a shape, since a `polymorphic` enum may hold itself.
const WRAPPERS: usize = 64;

#[cold]
pub(crate) fn needs_type<S: Parse>(at: usize) -> Error {
    Error::unsupported(S::NAME, "an object of unknown type without metadata").at(at)
}

impl<'de, S: Parse> MarkerReader<'de, S> {
    /// Passes over the next value, which has this shape if one is given.
    pub(crate) fn pass(&mut self, shape: Option<&'static Shape>) -> Result<()> {
        let start = self.input.position();
        self.pass_value(shape)?;
        let shortcuts = &mut self.shortcuts;
        shortcuts.bytes_passed = shortcuts.bytes_passed.saturating_add(self.input.position() - start);
        if shortcuts.bytes_passed / FREE_PASSES > self.input.all().len() {
            shortcuts.ends.get_or_insert_default();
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
        if let Some(&end) = self.shortcuts.ends.as_ref().and_then(|ends| ends.get(&head.start)) {
            self.seek(end);
            return Ok(());
        }
        let form = shape.map(|shape| self.form_of(shape, &head)).transpose()?.flatten();
        // `()` is an empty list, and no level of nesting when it is read.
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
        if let Some(ends) = self.shortcuts.ends.as_mut().filter(|_| end - head.start >= SHORTCUT_LEN) {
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

    /// The structure that a value with this head has in a slot of this shape.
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
