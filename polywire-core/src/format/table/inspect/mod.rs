//! A message as a tree of tables. Slots carry no types, so their content is a guess from its size.

mod typed;

pub use self::typed::{SlotInspector, TableFormat};
use super::{ReadDialect, Row, Rows, Table};
use crate::{
    Limits,
    buffer::Input,
    error::Result,
    format::engine::trailing,
    inspect::{Content, Inspection, Key, Node, TreeBuilder},
};

pub(in crate::format) fn inspect<D: ReadDialect>(bytes: &[u8], limits: &Limits) -> Inspection {
    TreeBuilder::build(bytes.len(), limits, |tree| {
        let end = record_or_null::<D>(tree, Input::new(bytes), Node::new(0, Key::Root, Content::Null))?;
        if end == bytes.len() { Ok(()) } else { Err(trailing(end, bytes.len())) }
    })
}

/// Adds `null` or, in its place, the record that comes next. Returns where that ends.
fn record_or_null<D: ReadDialect>(tree: &mut TreeBuilder, mut input: Input<'_>, null: Node) -> Result<usize> {
    if D::take_null_table(&mut input) {
        return tree.leaf(null).map(|()| input.position());
    }
    record::<D>(tree, input, Node { content: Content::Record, ..null })
}

/// Adds a record's rows up to any fault, and returns where it ends.
fn record<D: ReadDialect>(tree: &mut TreeBuilder, input: Input<'_>, mut node: Node) -> Result<usize> {
    let rows =
        D::Rows::read_header(input).map_err(|error| error.with_hint("only a record with a table can be inspected"))?;
    if let Ok(Some((tag, _))) = Table::scan(input, rows, |_| Ok(())).and_then(|table| table.typed::<D>(input.all())) {
        node = node.with_type(&tag);
    }
    tree.open(node)?;
    let table = Table::scan(input, rows, |row| field::<D>(tree, input.all(), row))?;
    tree.close();
    Ok(table.end)
}

fn field<D: ReadDialect>(tree: &mut TreeBuilder, message: &[u8], row: Row) -> Result<()> {
    let (slot, key) = (row.slot(message), Key::Field(row.id));
    // Zero bytes also parse as an empty table, so only a table with rows counts as a record.
    if Table::<D::Rows<'_>>::filling(slot).is_ok_and(|table| table.len > 0) {
        return record::<D>(tree, slot, Node::new(row.start, key, Content::Record)).map(drop);
    }
    // The node will hold a copy of the slot, so one that cannot fit is refused before it is made.
    if slot.remaining() > tree.budget.memory_left() {
        return tree.budget.charge(slot.remaining()).map_err(|error| error.at(row.start));
    }
    tree.leaf(Node::new(row.start, key, content::<D>(slot)))
}

fn content<D: ReadDialect>(slot: Input<'_>) -> Content {
    let (mut null, mut text) = (slot, slot);
    if D::take_null_table(&mut null) && null.remaining() == 0 {
        return Content::Null;
    }
    let is_printable = |text: &&str| text.chars().all(|letter| !letter.is_control() || letter.is_whitespace());
    let is_counted = super::read::length::<D>(&mut text).is_ok_and(|len| len > 0 && len == text.remaining());
    if let Some(text) = is_counted.then(|| core::str::from_utf8(text.rest()).ok().filter(is_printable)).flatten() {
        return Content::Text(text.into());
    }
    let bytes = slot.rest();
    (bytes.try_into().map(|bytes| Content::Fixed32(u32::from_le_bytes(bytes))))
        .or_else(|_| bytes.try_into().map(|bytes| Content::Fixed64(u64::from_le_bytes(bytes))))
        .unwrap_or_else(|_| Content::Bytes(bytes.into()))
}
