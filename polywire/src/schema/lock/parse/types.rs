//! Types where they are mentioned: by name, or spelled out.

use alloc::{format, string::String, vec::Vec};

use polywire_core::__private::schema::{Node, NodeKind};

use super::{
    super::{
        Retired,
        expression::{is_built_in, node_of},
        tokens::{Line, Token},
    },
    MAX_DEPTH, Parser, Result,
};

/// Bounds memory: a type can take two bytes of text, but takes hundreds once parsed.
const MAX_TYPES: usize = 100_000;

impl Parser {
    fn add(&mut self, node: Node, line: &Line) -> Result<u32> {
        if self.nodes.len() == MAX_TYPES {
            return Err(line.error(format_args!("a lock has at most {MAX_TYPES} types; lock the parts separately")));
        }
        self.nodes.push(node);
        self.retired.push(Retired::default());
        Ok(self.nodes.len() as u32 - 1)
    }

    /// The root must be node 0, although a built-in type is read after its arguments.
    pub(super) fn root(&mut self, line: &mut Line) -> Result {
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

    pub(super) fn mention(&mut self, line: &mut Line, depth: u32) -> Result<u32> {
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

    pub(super) fn named(&mut self, name: String, line: &Line) -> Result<u32> {
        if let Some(&index) = self.named.get(&name) {
            return Ok(index);
        }
        let index = self.add(Node::new("", NodeKind::Unit), line)?;
        self.undefined.insert(name.clone(), line.number);
        self.named.insert(name, index);
        Ok(index)
    }

    pub(super) fn structure(&mut self, line: &mut Line) -> Result<Node> {
        if !starts_built_in(line) {
            return Err(line.expected("a built-in type such as `u32` or `list<T>`"));
        }
        built_in(&self.spelling(line, MAX_DEPTH)?, line)
    }

    /// A built-in type's word, its arguments and the length of an array.
    fn spelling(&mut self, line: &mut Line, depth: u32) -> Result<(String, Vec<u32>, u64)> {
        let too_deep =
            || line.error(format_args!("types nest more than {MAX_DEPTH} deep; name an inner one with `type`"));
        let depth = depth.checked_sub(1).ok_or_else(too_deep)?;
        let (word, mut arguments, mut len) = (line.name()?, Vec::new(), 0);
        if word == "varint" {
            let integer = line.sign('<').and_then(|()| line.name())?;
            return line.sign('>').map(|()| (format!("varint<{integer:.60}>"), arguments, len));
        }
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
}

fn starts_built_in(line: &Line) -> bool {
    matches!(line.peek(), Some(Token::Word(word)) if is_built_in(word) || word == "varint" && line.second_is('<'))
}

fn built_in((word, arguments, len): &(String, Vec<u32>, u64), line: &Line) -> Result<Node> {
    node_of(word, arguments, *len).map_err(|form| line.error(format_args!("`{word}` is written {form}")))
}
