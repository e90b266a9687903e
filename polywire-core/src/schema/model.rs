//! The parts of a schema. Types refer to each other by index, so that they can be recursive.

use alloc::{collections::BTreeMap, string::String, vec::Vec};

use crate::{
    scalar::Kind,
    shape::{Absence, Flavor, Other, Style, TypeTag},
};

/// One type. Boxes, cells, surrogates and `transparent` structs are the type that they stand for,
/// under their own name if they add a label or a caveat.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Node {
    /// The Rust name.
    pub name: String,
    /// What it is.
    pub kind: NodeKind,
    /// The id from `#[schema(id)]`.
    pub type_id: Option<u32>,
    /// The aliases from `#[schema(alias)]`.
    pub aliases: Vec<String>,
    /// The content of an option, sequence or shared pointer; a map's key and value.
    pub children: Vec<u32>,
    /// How a record or enum evolves.
    pub style: Style,
    /// The sections of a record, from the topmost base down.
    pub sections: Vec<Section>,
    /// The variants of an enum, by ascending id.
    pub variants: Vec<Variant>,
    /// The cases of a polymorphic enum, or the one type that a `Typed` holds.
    pub cases: Vec<Case>,
    /// The index of the default variant or case.
    pub default: Option<u32>,
    /// What becomes of an unknown variant or case.
    pub other: Other,
    /// Retired variant ids, as inclusive ranges.
    pub reserved: Vec<(u32, u32)>,
    /// The type arguments that tell it from others of its name, as in `u32, Vec<Item>`.
    pub arguments: String,
    /// How it reads differently from other types of its kind.
    pub caveat: Caveat,
    /// Which of the built-in types of its kind it is.
    pub flavor: Flavor,
    /// The id of the `other` variant, if it has one.
    pub other_id: Option<u32>,
    /// Empty except in a lock.
    pub annotations: Annotations,
}

/// What a schema lock records of a [`Node`] beyond the schema. None of it changes what is written,
/// so it is no part of an encoded schema, which cannot gain fields.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Annotations {
    /// Whether the type or one of its bases has `in_order`.
    pub in_order: bool,
    /// The `name` of each variant that has one, by id.
    pub variant_names: BTreeMap<u32, String>,
    /// What `was` reads, by variant id and section. Those of one field are in the order listed.
    pub former: BTreeMap<(Option<u32>, usize), Vec<Former>>,
}

/// A field that `was` reads in place of a current one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Former {
    /// The id of the current field.
    pub of: u32,
    /// The old id, wire name and type, with the Rust name of the current field.
    pub field: Field,
}

/// A way in which a [`Node`] reads differently from what its kind suggests.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Caveat {
    /// There is none.
    None,
    /// It may refuse some values, and has an empty one.
    Checked,
    /// It may refuse some values, and has no empty one.
    CheckedNeverEmpty,
    /// It may refuse some values, the empty one perhaps among them.
    CheckedMaybeEmpty,
    /// It is a pointer that does not keep its target alive.
    Weak,
    /// It is an enum whose default is an `other` variant with no id.
    OtherIsDefault,
}

/// What a [`Node`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum NodeKind {
    Unit,
    Scalar(Kind),
    Str,
    Option,
    List,
    Set,
    Array(u64),
    Map,
    Record,
    Enum,
    Polymorphic,
    Shared,
    Dynamic,
    Value,
}

/// One level of a record or variant.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Section {
    /// By ascending id.
    pub fields: Vec<Field>,
    /// Whether an `UnknownFields` covers it.
    pub keeps_unknown: bool,
    /// Retired field ids, as inclusive ranges.
    pub reserved: Vec<(u32, u32)>,
}

/// One field; see the static [`Field`](crate::shape::Field). A `default` that is known to be the
/// empty value counts as none.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Field {
    pub id: u32,
    pub name: String,
    pub wire_name: String,
    pub node: u32,
    pub absence: Absence,
    pub omit_none: bool,
    pub dense: bool,
    pub default: String,
    pub omit_default: bool,
}

/// One variant of an enum.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Variant {
    /// Its id.
    pub id: u32,
    /// The Rust name.
    pub name: String,
    /// None in a unit variant.
    pub sections: Vec<Section>,
    /// The retired field ids of a unit variant, which has no section to hold them.
    pub reserved: Vec<(u32, u32)>,
}

/// One case of a polymorphic enum.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Case {
    /// The Rust name of the variant.
    pub name: String,
    /// What its payload is written under.
    pub tag: TypeTag<'static>,
    /// Its payload.
    pub node: u32,
    /// Whether another case reads the values that have its tag.
    pub shadowed: bool,
}

impl Field {
    /// The one with this id among the fields of a section.
    pub fn find(fields: &[Self], id: u32) -> Option<&Self> {
        fields.binary_search_by_key(&id, |field| field.id).ok().map(|index| &fields[index])
    }
}

impl Node {
    /// A node with nothing in it.
    pub fn new(name: &str, kind: NodeKind) -> Self {
        Self {
            name: name.into(),
            kind,
            type_id: None,
            aliases: Vec::new(),
            children: Vec::new(),
            style: Style::Keyed,
            sections: Vec::new(),
            variants: Vec::new(),
            cases: Vec::new(),
            default: None,
            other: Other::Refuses,
            reserved: Vec::new(),
            arguments: String::new(),
            caveat: Caveat::None,
            flavor: Flavor::None,
            other_id: None,
            annotations: Annotations::default(),
        }
    }

    /// The variant with this id.
    pub fn variant(&self, id: u32) -> Option<&Variant> {
        self.variants.binary_search_by_key(&id, |variant| variant.id).ok().map(|index| &self.variants[index])
    }

    /// The name that `by_name` hashes for one of its variants.
    pub fn wire_name_of<'a>(&'a self, variant: &'a Variant) -> &'a str {
        self.annotations.variant_names.get(&variant.id).unwrap_or(&variant.name)
    }

    /// What `was` reads in one section of the record or of a variant.
    pub fn former(&self, variant: Option<u32>, section: usize) -> &[Former] {
        self.annotations.former.get(&(variant, section)).map_or(&[], Vec::as_slice)
    }

    /// Its own sections, or those of all its variants.
    pub fn all_sections(&self) -> impl Iterator<Item = &Section> + Clone {
        self.sections.iter().chain(self.variants.iter().flat_map(|variant| &variant.sections))
    }

    /// The index of each type that it holds directly.
    pub fn parts(&self) -> impl Iterator<Item = u32> {
        let fields = self.all_sections().flat_map(|section| &section.fields).map(|field| field.node);
        fields.chain(self.children.iter().copied()).chain(self.cases.iter().map(|case| case.node))
    }

    /// Checks its invariants as part of a schema of `count` nodes.
    pub(super) fn check(&self, count: usize) -> Result<(), &'static str> {
        let children = match self.kind {
            NodeKind::Option | NodeKind::List | NodeKind::Set | NodeKind::Array(_) | NodeKind::Shared => 1,
            NodeKind::Map => 2,
            _ => 0,
        };
        let former = self.annotations.former.values().flatten().map(|former| former.field.node);
        if self.children.len() != children {
            Err("has the wrong number of type arguments")
        } else if self.flavor == Flavor::Varint
            && !matches!(self.kind, NodeKind::Scalar(kind) if kind.is_wide_integer())
        {
            Err("is a varint, but no integer of 16 bits or more")
        } else if self.parts().chain(former).any(|node| node as usize >= count) {
            Err("refers to a type that is not there")
        } else if !self.all_sections().all(|section| section.fields.is_sorted_by(|a, b| a.id < b.id))
            || !self.variants.is_sorted_by(|a, b| a.id < b.id)
        {
            Err("has ids that do not ascend")
        } else if self.default.is_some_and(|index| index as usize >= self.variants.len().max(self.cases.len())) {
            Err("has a default that is not there")
        } else {
            Ok(())
        }
    }
}
