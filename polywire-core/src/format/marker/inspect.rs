//! A message as a tree.

use super::{Emit, MarkerReader, Token, read::needs_type};
use crate::{
    Limits,
    codec::Options,
    error::Result,
    format::engine::trailing,
    inspect::{Content, Inspection, Key, Node, TreeBuilder},
};

pub(crate) fn inspect<S: Emit>(bytes: &[u8], limits: &Limits) -> Inspection {
    TreeBuilder::build(bytes.len(), limits, |tree| {
        let mut reader = MarkerReader::<S>::new(&Options { limits: *limits, ..Options::default() }, bytes);
        let terminated = S::begin(&mut reader)?;
        walk(&mut reader, tree, Key::Root)?;
        reader.close(terminated)?;
        if reader.input.remaining() == 0 { Ok(()) } else { Err(trailing(reader.input.position(), bytes.len())) }
    })
}

fn walk<S: Emit>(reader: &mut MarkerReader<'_, S>, tree: &mut TreeBuilder, key: Key) -> Result<()> {
    let head = reader.head()?;
    let content = match head.token {
        Token::Null | Token::Omitted(_) => Content::Null,
        Token::Number(number, _) => Content::of_number(number),
        Token::Text(text) => Content::Text(text.decode(&reader.input)?.into_owned()),
        Token::Bytes(bytes) => Content::Bytes(bytes.into()),
        Token::List(_) => Content::List,
        Token::Map(_) => Content::Map,
        Token::Record(_) => head.variant.map_or(Content::Record, Content::Variant),
        Token::Reference { number, .. } => Content::Reference(number.into()),
    };
    let mut node = Node::new(head.start, key, content).with_type(&reader.tag_of(&head)?);
    node.object = head.defines.map(u64::from);
    if !head.has_body() {
        return tree.paid_by(&mut reader.state.budget, |tree| tree.leaf(node));
    }
    tree.paid_by(&mut reader.state.budget, |tree| tree.open(node))?;
    if let Token::Record(mut keys) = head.token {
        keys.at.ok_or_else(|| needs_type::<S>(head.start))?;
        while let Some(key) = S::next_key(&mut reader.input, &mut keys)? {
            walk(reader, tree, S::key(key))?;
        }
    }
    (0..head.item_count()).try_for_each(|index| walk(reader, tree, Key::Item(index)))?;
    tree.close();
    reader.close(head.enclosed)
}
