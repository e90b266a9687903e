//! The lines under a definition: sections, fields, variants, cases and unused ids.

use alloc::{string::String, vec::Vec};

use polywire_core::__private::{
    Absence, TypeTag,
    schema::{Case, Former, Node, NodeKind, Section, Variant},
};

use super::{
    super::{
        IdSpace, MAX_LOCK_LEN,
        expression::{bare_field, empty_section},
        tokens::Line,
    },
    MAX_DEPTH, Parser, Result,
};

#[derive(Clone, Copy)]
enum Unused {
    Reserved,
    Retired,
}

impl Parser {
    /// Reads a line of the definition that is `open`.
    pub(super) fn member(&mut self, open: usize, line: &mut Line) -> Result {
        let (kind, has_variant) = (self.nodes[open].kind, !self.nodes[open].variants.is_empty());
        let unused = line.take_one_of(&[("reserved", Unused::Reserved), ("retired", Unused::Retired)]);
        let has_fields = kind == NodeKind::Record || has_variant;
        let has_cases = matches!(kind, NodeKind::Polymorphic | NodeKind::Dynamic);
        match unused {
            None if has_fields && line.take_word("section") => {
                let keeps_unknown = line.take_word("keeps_unknown");
                sections(&mut self.nodes[open]).push(Section { keeps_unknown, ..empty_section() });
                Ok(())
            }
            None if has_fields && line.take_word("field") => self.field(open, line),
            None if has_fields && line.take_word("was") => self.former(open, line),
            None if kind == NodeKind::Enum && line.take_word("variant") => variant(&mut self.nodes[open], line),
            None if has_cases && line.take_word("case") => self.case(open, line),
            Some(Unused::Reserved) if has_fields && line.take_word("field") => {
                line.range().map(|range| last_section(&mut self.nodes[open]).reserved.push(range))
            }
            Some(Unused::Reserved) if kind == NodeKind::Enum && line.take_word("variant") => {
                line.range().map(|range| self.nodes[open].reserved.push(range))
            }
            Some(Unused::Retired) if has_fields && line.take_word("field") => self.retire(open, line, true),
            Some(Unused::Retired) if kind == NodeKind::Enum && line.take_word("variant") => {
                self.retire(open, line, false)
            }
            Some(Unused::Retired) if has_variant && line.take_word("sections") => {
                let variant = self.nodes[open].variants.last().map_or(0, |variant| variant.id);
                line.integer().map(|count: u32| _ = self.retired[open].sections.insert(variant, count as usize))
            }
            Some(Unused::Retired) if has_cases && line.take_word("case") => {
                let name = line.name()?;
                tag(line).map(|tag| _ = self.retired[open].cases.insert(tag, name))
            }
            _ => Err(line.expected(match kind {
                NodeKind::Record => "`field`, `section` or the next type",
                NodeKind::Enum if has_variant => "`variant`, `field`, `section` or the next type",
                NodeKind::Enum => "`variant` or the next type",
                _ => "`case` or the next type",
            })),
        }
    }

    fn field(&mut self, open: usize, line: &mut Line) -> Result {
        let (id, name) = (line.integer()?, line.name()?);
        line.sign(':')?;
        let mut field = bare_field(id, &name, self.mention(line, MAX_DEPTH)?);
        loop {
            if line.take_key("default") {
                (field.absence, field.default) = (Absence::Default, line.name()?);
            } else if let Some(absence) =
                line.take_one_of(&[("required", Absence::Required), ("default", Absence::Default)])
            {
                field.absence = absence;
            } else if line.take_key("name") {
                field.wire_name = line.name()?;
            } else if line.take_word("omit_default") {
                field.omit_default = true;
            } else if line.take_word("omit_none") {
                field.omit_none = true;
            } else if line.take_word("dense") {
                field.dense = true;
            } else {
                break;
            }
        }
        let fields = &mut last_section(&mut self.nodes[open]).fields;
        ascends(fields.last().map(|last| last.id), id, line).map(|()| fields.push(field))
    }

    fn former(&mut self, open: usize, line: &mut Line) -> Result {
        let id = line.integer()?;
        line.sign(':')?;
        let old_type = self.mention(line, MAX_DEPTH)?;
        let node = &mut self.nodes[open];
        let (variant, sections) = (node.variants.last().map(|variant| variant.id), sections(node));
        let current = sections.last().and_then(|section| section.fields.last());
        let current =
            current.ok_or_else(|| line.error("`was` follows no field; put it under the field that reads it"))?;
        // Each line copies the names of its field, so a short text could otherwise fill memory.
        self.copied_bytes += 2 * current.name.len() + current.wire_name.len();
        if self.copied_bytes > MAX_LOCK_LEN {
            return Err(line.error("there are too many `was` lines for names this long"));
        }
        let mut field = bare_field(id, &current.name, old_type);
        field.omit_none = line.take_word("omit_none");
        field.wire_name = if line.take_key("name") { line.name()? } else { current.wire_name.clone() };
        let (key, former) = ((variant, sections.len() - 1), Former { of: current.id, field });
        node.annotations.former.entry(key).or_default().push(former);
        Ok(())
    }

    fn case(&mut self, open: usize, line: &mut Line) -> Result {
        let name = line.name()?;
        line.sign(':')?;
        let case =
            Case { name, node: self.mention(line, MAX_DEPTH)?, tag: tag(line)?, shadowed: line.take_word("shadowed") };
        let node = &mut self.nodes[open];
        node.cases.push(case);
        take_default(&mut node.default, node.cases.len(), line)
    }

    fn retire(&mut self, open: usize, line: &mut Line, is_field: bool) -> Result {
        let range = line.range()?;
        let mut placed = line.take_key("section");
        let name = if placed || line.peek().is_none() { String::new() } else { line.name()? };
        placed = placed || line.take_key("section");
        let node = &mut self.nodes[open];
        let section = if placed { line.integer::<u16>()?.into() } else { sections(node).len().saturating_sub(1) };
        let variant = node.variants.last().map(|variant| variant.id);
        let space = if is_field { IdSpace::Fields { variant, section } } else { IdSpace::Variants };
        self.retired[open].ids.entry(space).or_default().insert(range, name);
        Ok(())
    }
}

/// The sections of the struct, or of the enum's last variant.
fn sections(node: &mut Node) -> &mut Vec<Section> {
    node.variants.last_mut().map_or(&mut node.sections, |variant| &mut variant.sections)
}

/// Creates the first section if there is none, since that one needs no `section` line.
pub(super) fn last_section(node: &mut Node) -> &mut Section {
    let sections = sections(node);
    let last = sections.len().saturating_sub(1);
    sections.resize_with(last + 1, empty_section);
    &mut sections[last]
}

fn variant(node: &mut Node, line: &mut Line) -> Result {
    let id = line.integer()?;
    ascends(node.variants.last().map(|last| last.id), id, line)?;
    node.variants.push(Variant { id, name: line.name()?, sections: Vec::new(), reserved: Vec::new() });
    if line.take_key("name") {
        node.annotations.variant_names.insert(id, line.name()?);
    }
    if line.take_word("other") && node.other_id.replace(id).is_some() {
        return Err(line.error("the type has two `other` variants; remove one"));
    }
    take_default(&mut node.default, node.variants.len(), line)
}

fn ascends(last: Option<u32>, id: u32, line: &Line) -> Result {
    match last.filter(|&last| last >= id) {
        Some(last) if last == id => {
            Err(line.error(format_args!("the id {id} is used twice; give one of the two another")))
        }
        Some(last) => {
            Err(line.error(format_args!("the id {id} follows {last}; put the lines in the order of their ids")))
        }
        None => Ok(()),
    }
}

/// Makes the last of `count` variants or cases the default, if the line says so.
fn take_default(default: &mut Option<u32>, count: usize, line: &mut Line) -> Result {
    if line.take_word("default") && default.replace(count as u32 - 1).is_some() {
        return Err(line.error("the type has two defaults; remove one"));
    }
    Ok(())
}

fn tag(line: &mut Line) -> Result<TypeTag<'static>> {
    if line.take_key("id") {
        line.integer().map(TypeTag::Id)
    } else if line.take_key("builtin") {
        line.integer().map(TypeTag::Builtin)
    } else if line.take_key("name") {
        line.name().map(|name| TypeTag::Name(name.into()))
    } else {
        Ok(TypeTag::Untyped)
    }
}
