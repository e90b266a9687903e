//! From text to a lock. The text may be damaged or hostile.

use alloc::{
    collections::BTreeMap,
    string::{String, ToString},
    vec::Vec,
};

use polywire_core::__private::{
    Absence, TypeTag,
    schema::{Case, Caveat, Node, NodeKind, Section, Variant},
};

use super::{
    CHECKS, IdSpace, Lock, MAGIC, OTHERS, Retired, STYLES, VERSION,
    expression::{empty_section, is_built_in, node_of, plain_field},
    tokens::{self, Line, Token, fault},
};
use crate::Schema;

/// How deep angle brackets may nest.
pub(super) const MAX_DEPTH: u32 = 64;
/// A type can take two bytes of text, and takes hundreds in memory.
const MAX_TYPES: usize = 100_000;

const BLOCKS: [(&str, NodeKind); 4] = [
    ("struct", NodeKind::Record),
    ("enum", NodeKind::Enum),
    ("polymorphic", NodeKind::Polymorphic),
    ("typed", NodeKind::Dynamic),
];

type Result<T = ()> = core::result::Result<T, String>;

#[derive(Default)]
struct Parser {
    nodes: Vec<Node>,
    retired: Vec<Retired>,
    named: BTreeMap<String, u32>,
    built_in: BTreeMap<(String, Vec<u32>, u64), u32>,
    /// The names that are mentioned but not defined yet, each with its line.
    undefined: BTreeMap<String, usize>,
    /// The definition whose members are being read.
    open: Option<usize>,
}

pub(super) fn parse(text: &str) -> Result<Lock> {
    let no_header = |line| fault(line, format_args!("this is no schema lock, which begins `{MAGIC} {VERSION}`"));
    let mut lines = tokens::lines(text);
    let mut header = lines.next().ok_or_else(|| no_header(1))?.map_err(|_| no_header(1))?;
    if !header.take_word(MAGIC) {
        return Err(no_header(header.number));
    }
    let version: u32 = header.integer()?;
    if version != VERSION {
        return Err(header.fault(format_args!("the lock has version {version}, not {VERSION}; update Polywire")));
    }
    header.end("")?;

    let (mut parser, mut last) = (Parser::default(), header.number);
    while let Some(mut line) = lines.next().transpose()? {
        last = line.number;
        if parser.nodes.is_empty() {
            parser.root(&mut line)?;
        } else if line.take_word("end") {
            line.end("")?;
            return match lines.next().transpose()? {
                Some(line) => Err(line.fault("text follows `end`; a file holds one lock, so remove it")),
                None => parser.finish(),
            };
        } else {
            parser.statement(&mut line)?;
        }
        line.end("an attribute of this kind of line or ")?;
    }
    Err(fault(last, "the lock is cut short: its last line must be `end`"))
}

impl Parser {
    fn finish(mut self) -> Result<Lock> {
        self.close();
        if let Some((name, &line)) = self.undefined.iter().min_by_key(|&(_, line)| line) {
            return Err(fault(
                line,
                format_args!("the type `{name:.60}` is not defined; correct the name or define it"),
            ));
        }
        Ok(Lock { schema: Schema::from_nodes(self.nodes).map_err(|error| error.to_string())?, retired: self.retired })
    }

    fn add(&mut self, node: Node, line: &Line) -> Result<u32> {
        if self.nodes.len() == MAX_TYPES {
            return Err(line.fault(format_args!("a lock has at most {MAX_TYPES} types; lock the parts separately")));
        }
        self.nodes.push(node);
        self.retired.push(Retired::default());
        Ok(self.nodes.len() as u32 - 1)
    }

    /// The root must be node 0, although a built-in type is read after its arguments.
    fn root(&mut self, line: &mut Line) -> Result {
        if !line.take_word("root") {
            return Err(line.expected("`root` and a type"));
        }
        if starts_built_in(line) {
            self.add(Node::new("", NodeKind::Unit), line)?;
            self.nodes[0] = self.structure(line)?;
            return Ok(());
        }
        self.mention(line, MAX_DEPTH).map(drop)
    }

    fn mention(&mut self, line: &mut Line, depth: u32) -> Result<u32> {
        if starts_built_in(line) {
            let spelling = self.spelling(line, depth)?;
            if let Some(&index) = self.built_in.get(&spelling) {
                return Ok(index);
            }
            let index = self.add(built_in(&spelling, line)?, line)?;
            self.built_in.insert(spelling, index);
            return Ok(index);
        }
        let name = line.name().map_err(|_| line.expected("a type"))?;
        self.named(name, line)
    }

    fn named(&mut self, name: String, line: &Line) -> Result<u32> {
        if let Some(&index) = self.named.get(&name) {
            return Ok(index);
        }
        let index = self.add(Node::new("", NodeKind::Unit), line)?;
        self.undefined.insert(name.clone(), line.number);
        self.named.insert(name, index);
        Ok(index)
    }

    fn structure(&mut self, line: &mut Line) -> Result<Node> {
        if !starts_built_in(line) {
            return Err(line.expected("a built-in type such as `u32` or `list<T>`"));
        }
        built_in(&self.spelling(line, MAX_DEPTH)?, line)
    }

    /// A built-in type's word, its arguments and the length of an array.
    fn spelling(&mut self, line: &mut Line, depth: u32) -> Result<(String, Vec<u32>, u64)> {
        let too_deep =
            || line.fault(format_args!("types nest more than {MAX_DEPTH} deep; name an inner one with `type`"));
        let depth = depth.checked_sub(1).ok_or_else(too_deep)?;
        let (word, mut arguments, mut len) = (line.name()?, Vec::new(), 0);
        if line.take_sign('<') {
            arguments.push(self.mention(line, depth)?);
            if word == "array" {
                len = line.sign(',').and_then(|()| line.integer())?;
            }
            while line.take_sign(',') {
                arguments.push(self.mention(line, depth)?);
            }
            line.sign('>')?;
        }
        Ok((word, arguments, len))
    }

    fn statement(&mut self, line: &mut Line) -> Result {
        let block = line.take_one_of(&BLOCKS);
        if block.is_some() || line.take_word("type") {
            return self.definition(line, block);
        }
        let Some(open) = self.open else {
            return Err(line.expected("`struct`, `enum`, `polymorphic`, `type` or `end`"));
        };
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

    fn definition(&mut self, line: &mut Line, block: Option<NodeKind>) -> Result {
        self.close();
        let name = line.name()?;
        let index = self.named(name.clone(), line)? as usize;
        if self.undefined.remove(&name).is_none() {
            return Err(line.fault(format_args!("`{name:.60}` is defined twice; remove or rename one")));
        }
        let mut node = match block {
            Some(kind) => Node::new("", kind),
            None => line.sign('=').and_then(|()| self.structure(line))?,
        };
        let name = name.rsplit_once('#').map_or(&*name, |(name, _ordinal)| name);
        let (name, arguments) = name.strip_suffix('>').and_then(|name| name.split_once('<')).unwrap_or((name, ""));
        (node.name, node.arguments) = (name.into(), arguments.into());
        type_attributes(&mut node, line, block.is_some())?;
        (self.nodes[index], self.open) = (node, block.map(|_| index));
        Ok(())
    }

    /// A struct with no lines still has one section.
    fn close(&mut self) {
        if let Some(open) = self.open.take().filter(|&open| self.nodes[open].kind == NodeKind::Record) {
            last_section(&mut self.nodes[open]);
        }
    }

    fn field(&mut self, open: usize, line: &mut Line) -> Result {
        let (id, name) = (line.integer()?, line.name()?);
        line.sign(':')?;
        let mut field = plain_field(id, &name, self.mention(line, MAX_DEPTH)?);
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

    fn case(&mut self, open: usize, line: &mut Line) -> Result {
        let name = line.name()?;
        line.sign(':')?;
        let case = Case { name, node: self.mention(line, MAX_DEPTH)?, tag: tag(line)? };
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

#[derive(Clone, Copy)]
enum Unused {
    Reserved,
    Retired,
}

fn starts_built_in(line: &Line) -> bool {
    matches!(line.peek(), Some(Token::Word(word)) if is_built_in(word))
}

fn built_in((word, arguments, len): &(String, Vec<u32>, u64), line: &Line) -> Result<Node> {
    node_of(word, arguments, *len).map_err(|form| line.fault(format_args!("`{word}` is written {form}")))
}

fn type_attributes(node: &mut Node, line: &mut Line, is_block: bool) -> Result {
    loop {
        if line.take_key("id") {
            node.type_id = Some(line.integer()?);
        } else if line.take_key("alias") {
            node.aliases.push(line.name()?);
        } else if line.take_key("checked") {
            node.caveat =
                line.take_one_of(&CHECKS).ok_or_else(|| line.expected("`has_empty`, `no_empty` or `unknown`"))?;
        } else if !is_block {
            return Ok(());
        } else if let Some(style) = line.take_one_of(&STYLES) {
            node.style = style;
        } else if line.take_key("other") {
            node.other = line.take_one_of(&OTHERS).ok_or_else(|| line.expected("`drops` or `keeps`"))?;
        } else if line.take_key("default") {
            node.caveat =
                line.take_one_of(&[("other", Caveat::OtherIsDefault)]).ok_or_else(|| line.expected("`other`"))?;
        } else {
            return Ok(());
        }
    }
}

/// Those of the struct, or of the enum's last variant.
fn sections(node: &mut Node) -> &mut Vec<Section> {
    node.variants.last_mut().map_or(&mut node.sections, |variant| &mut variant.sections)
}

/// The first section needs no line of its own.
fn last_section(node: &mut Node) -> &mut Section {
    let sections = sections(node);
    let last = sections.len().saturating_sub(1);
    sections.resize_with(last + 1, empty_section);
    &mut sections[last]
}

fn variant(node: &mut Node, line: &mut Line) -> Result {
    let id = line.integer()?;
    ascends(node.variants.last().map(|last| last.id), id, line)?;
    node.variants.push(Variant { id, name: line.name()?, sections: Vec::new() });
    take_default(&mut node.default, node.variants.len(), line)
}

fn ascends(last: Option<u32>, id: u32, line: &Line) -> Result {
    match last.filter(|&last| last >= id) {
        Some(last) if last == id => {
            Err(line.fault(format_args!("the id {id} is used twice; give one of the two another")))
        }
        Some(last) => {
            Err(line.fault(format_args!("the id {id} follows {last}; put the lines in the order of their ids")))
        }
        None => Ok(()),
    }
}

/// Makes the last of `count` variants or cases the default, if the line says so.
fn take_default(default: &mut Option<u32>, count: usize, line: &mut Line) -> Result {
    if line.take_word("default") && default.replace(count as u32 - 1).is_some() {
        return Err(line.fault("the type has two defaults; remove one"));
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
