//! One value of a message, with what a lock adds to it.

use polywire::inspect::{Content, Key, Node};

pub struct Item<'a> {
    pub offset: usize,
    pub key: Key,
    pub section: u32,
    /// The type that the message gives it.
    pub type_id: Option<u32>,
    pub type_name: Option<String>,
    pub object: Option<u64>,
    pub content: Content,
    pub children: Vec<Item<'a>>,
    /// The name of its field, or its role in a collection, such as `key` or `count`.
    pub name: Option<&'a str>,
    /// The index of its type in the lock.
    pub declared: Option<u32>,
    /// The name of its variant or case.
    pub variant: Option<&'a str>,
}

impl Item<'_> {
    pub fn new(offset: usize, content: Content) -> Self {
        Self {
            offset,
            key: Key::Root,
            section: 0,
            type_id: None,
            type_name: None,
            object: None,
            content,
            children: Vec::new(),
            name: None,
            declared: None,
            variant: None,
        }
    }

    pub fn of(node: Node) -> Self {
        let Node { offset, key, section, type_id, type_name, object, content, children, .. } = node;
        let children = children.into_iter().map(Self::of).collect();
        Self { key, section, type_id, type_name, object, children, ..Self::new(offset, content) }
    }

    /// Adds to the offsets of this item and its descendants.
    pub fn shift(&mut self, distance: usize) {
        self.offset = self.offset.saturating_add(distance);
        self.children.iter_mut().for_each(|child| child.shift(distance));
    }

    /// Visits this item and its descendants.
    pub fn for_each(&self, visit: &mut impl FnMut(&Self)) {
        visit(self);
        self.children.iter().for_each(|child| child.for_each(visit));
    }
}

/// The signed number that a zigzag varint stands for.
pub fn unzigzag(varint: u64) -> i64 {
    (varint >> 1) as i64 ^ -((varint & 1) as i64)
}

pub fn to_hex(bytes: &[u8], separator: &str) -> String {
    let mut text = String::with_capacity(3 * bytes.len());
    for &byte in bytes {
        text += if text.is_empty() { "" } else { separator };
        text.extend([byte >> 4, byte & 15].map(|digit| char::from(b"0123456789ABCDEF"[usize::from(digit)])));
    }
    text
}
