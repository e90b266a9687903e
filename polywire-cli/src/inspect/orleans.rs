//! Reinterprets Orleans fields by their declared types, since a wire type gives little more than a size.

use polywire::{
    __private::{
        Kind, Style,
        schema::{Node, NodeKind},
    },
    format::Orleans,
    inspect::{Content, Key},
};

use super::{
    item::Item,
    naming::{Namer, dense_items, shortest},
};

impl<'a> Namer<'a> {
    /// Reinterprets a value that is neither a struct nor an enum.
    pub fn orleans(&mut self, item: &mut Item<'a>, own: &'a Node) -> Option<()> {
        match own.kind {
            NodeKind::Scalar(kind) => {
                item.content = shortest(Orleans::scalar_at(self.message, item.offset, kind)?, kind);
                item.children.clear();
            }
            NodeKind::Unit if item.content == Content::Varint(0) => item.content = Content::Unit,
            NodeKind::Str => {
                let (_, block) = Orleans::block_at(self.message, item.offset)?;
                item.content = Content::Text(std::str::from_utf8(&self.message[block]).ok()?.into());
            }
            NodeKind::List | NodeKind::Set | NodeKind::Array(_) if item.content != Content::Record => {
                self.block(item)?
            }
            NodeKind::List | NodeKind::Set | NodeKind::Array(_) | NodeKind::Map => self.collection(item, own)?,
            _ => {}
        }
        Some(())
    }

    /// Bytes, or a `dense` sequence.
    fn block(&self, item: &mut Item<'a>) -> Option<()> {
        let (kind, block) = Orleans::block_at(self.message, item.offset)?;
        if kind == Kind::U8 {
            item.content = Content::Bytes(self.message[block].into());
            return Some(());
        }
        item.children = dense_items(&self.message[block.clone()], kind, |within| block.start + within)?;
        item.content = Content::List;
        Some(())
    }

    /// `{0: count, 1: items}`, `{0: comparer, 1: count, 2: items}`, or a wrapper around either.
    fn collection(&mut self, item: &mut Item<'a>, own: &'a Node) -> Option<()> {
        (item.content == Content::Record).then_some(())?;
        let is_number = |child: &Item<'_>| matches!(child.content, Content::Varint(_) | Content::Fixed32(_));
        match item.children.iter().take(2).position(is_number) {
            Some(position) => {
                let (head, items) = item.children.split_at_mut(position + 1);
                let count = &mut head[position];
                (count.name, count.content) =
                    (Some("count"), Orleans::scalar_at(self.message, count.offset, Kind::U32)?);
                if own.kind == NodeKind::Map && count.key == Key::Field(0) {
                    items
                        .iter_mut()
                        .filter(|pair| pair.children.len() == 2)
                        .for_each(|pair| self.items(&mut pair.children, own));
                } else {
                    self.items(items, own);
                }
            }
            None => {
                item.children.iter_mut().take(1).for_each(|inner| _ = self.descend(|this| this.collection(inner, own)))
            }
        }
        item.content = if own.kind == NodeKind::Map { Content::Map } else { Content::List };
        Some(())
    }

    /// The id of a variant, and the section that its fields begin in.
    pub fn orleans_variant(&self, item: &mut Item<'a>, own: &Node) -> Option<(u32, u32)> {
        let id_at = |offset| match Orleans::scalar_at(self.message, offset, Kind::I32)? {
            Content::Signed(id) => u32::try_from(id).ok(),
            _ => None,
        };
        if own.style == Style::Tuple {
            return Some((result_id(item, own)?, 0));
        }
        let Some(first) = item.children.first_mut() else { return Some((id_at(item.offset)?, 0)) };
        let id = id_at(first.offset).filter(|_| (first.section, first.key) == (0, Key::Field(0)))?;
        (first.name, first.content) = (Some("variant"), Content::Unsigned(id.into()));
        Some((id, 1))
    }
}

/// The variant of a `Result` that is written as `{1: ok}` or `{2: error}`.
fn result_id(item: &Item<'_>, own: &Node) -> Option<u32> {
    match (own.style, item.children.first()?.key) {
        (Style::Tuple, Key::Field(id @ (1 | 2))) => Some(2 - id),
        _ => None,
    }
}
