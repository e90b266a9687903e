//! From text to a lock. The text may be damaged or hostile.

mod members;
mod types;

use alloc::{
    collections::BTreeMap,
    string::{String, ToString},
    vec::Vec,
};

use polywire_core::__private::schema::{Caveat, Node, NodeKind};

use self::members::last_section;
use super::{
    CHECKS, Lock, MAGIC, OTHERS, Retired, STYLES, VERSION,
    tokens::{self, Line, error},
};
use crate::Schema;

/// How deep angle brackets may nest.
pub(super) const MAX_DEPTH: u32 = 64;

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
    /// The bytes of names that `was` lines have copied from their fields.
    copied_bytes: usize,
}

pub(super) fn parse(text: &str) -> Result<Lock> {
    let no_header = |line| error(line, format_args!("this is no schema lock, which begins `{MAGIC} {VERSION}`"));
    let mut lines = tokens::lines(text);
    let mut header = lines.next().ok_or_else(|| no_header(1))?.map_err(|_| no_header(1))?;
    if !header.take_word(MAGIC) {
        return Err(no_header(header.number));
    }
    let version: u32 = header.integer()?;
    if version != VERSION {
        return Err(header.error(format_args!("the lock has version {version}, not {VERSION}; update Polywire")));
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
                Some(line) => Err(line.error("text follows `end`; a file holds one lock, so remove it")),
                None => parser.finish(),
            };
        } else {
            parser.statement(&mut line)?;
        }
        line.end("an attribute of this kind of line or ")?;
    }
    Err(error(last, "the lock is cut short: its last line must be `end`"))
}

impl Parser {
    fn finish(mut self) -> Result<Lock> {
        self.close();
        if let Some((name, &line)) = self.undefined.iter().min_by_key(|&(_, line)| line) {
            return Err(error(
                line,
                format_args!("the type `{name:.60}` is not defined; correct the name or define it"),
            ));
        }
        Ok(Lock { schema: Schema::from_nodes(self.nodes).map_err(|error| error.to_string())?, retired: self.retired })
    }

    fn statement(&mut self, line: &mut Line) -> Result {
        let block = line.take_one_of(&BLOCKS);
        if block.is_some() || line.take_word("type") {
            return self.definition(line, block);
        }
        let Some(open) = self.open else {
            return Err(line.expected("`struct`, `enum`, `polymorphic`, `type` or `end`"));
        };
        self.member(open, line)
    }

    fn definition(&mut self, line: &mut Line, block: Option<NodeKind>) -> Result {
        self.close();
        let name = line.name()?;
        let index = self.named(name.clone(), line)? as usize;
        if self.undefined.remove(&name).is_none() {
            return Err(line.error(format_args!("`{name:.60}` is defined twice; remove or rename one")));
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
        } else if line.take_word("in_order") {
            node.annotations.in_order = true;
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
