//! The name that a type is written under.

use alloc::string::String;

use super::{
    builtin::NULLABLE,
    name_syntax::{NAME_DEPTH, Name},
};
use crate::{
    error::{Result, error},
    shape::{Form, Shape},
};

impl Shape {
    /// The full name, with arguments and assembly.
    pub fn wire_name(&'static self) -> Result<String> {
        let mut name = String::new();
        self.spell(&mut |piece| name.push_str(piece))?;
        Ok(name)
    }

    /// Passes the full name to `put` in pieces, without allocating.
    pub(crate) fn spell(&'static self, put: &mut dyn FnMut(&str)) -> Result<()> {
        self.spell_within(NAME_DEPTH, put)
    }

    /// Whether this is its full name.
    pub(crate) fn is_spelled(&'static self, name: &[u8]) -> bool {
        let mut rest = Some(name);
        let spelled = self.spell(&mut |piece| rest = rest.and_then(|rest| rest.strip_prefix(piece.as_bytes())));
        spelled.is_ok() && rest.is_some_and(<[u8]>::is_empty)
    }

    fn spell_within(&'static self, depth: u32, put: &mut dyn FnMut(&str)) -> Result<()> {
        let assembly = self.spell_before_assembly(depth, put)?;
        if !assembly.is_empty() {
            put(",");
            put(assembly);
        }
        Ok(())
    }

    fn spell_before_assembly(&'static self, depth: u32, put: &mut dyn FnMut(&str)) -> Result<&'static str> {
        let shape = self.labelled_shape();
        let unnamed =
            || error!(Unsupported, "`{0}` has no name on the wire; give it `#[schema(alias = \"...\")]`", shape.name);
        let depth = depth.checked_sub(1).ok_or_else(unnamed)?;
        if let Some(item) = shape.array_item() {
            let assembly = item.spell_before_assembly(depth, put)?;
            put("[]");
            return Ok(assembly);
        }
        let (name, arguments) = match (&shape.form, shape.label.aliases.first()) {
            (_, Some(alias)) => (Name::parse(alias), shape.label.arguments),
            (Form::Option(inner), None) if inner().scalar().is_some() => {
                (Name::parse(NULLABLE), core::slice::from_ref(inner))
            }
            (Form::Option(inner), None) => return inner().spell_before_assembly(depth, put),
            _ => return Err(unnamed()),
        };
        if !name.arguments.is_empty() || name.arity() == 0 && arguments.is_empty() {
            // The alias needs no arguments added: it is not generic, or lists its own, as in ``box`1[[int]]``.
            let brackets = if name.arguments.is_empty() { ["", ""] } else { ["[", "]"] };
            [name.head, brackets[0], name.arguments, brackets[1], name.arrays].into_iter().for_each(put);
            return Ok(name.assembly);
        }
        if name.arity() != arguments.len() {
            let (name, count) = (shape.name, arguments.len());
            return Err(error!(
                Unsupported,
                "`{name}` has {count} encoded type arguments, so its alias must end in `{count}"
            ));
        }
        put(name.head);
        for (index, argument) in arguments.iter().enumerate() {
            put(if index == 0 { "[[" } else { "],[" });
            argument().spell_within(depth, put)?;
        }
        put("]]");
        Ok(name.assembly)
    }
}
