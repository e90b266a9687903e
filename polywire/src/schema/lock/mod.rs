//! A lock: a schema and the ids that it has retired. `docs/formats/lock.md` specifies its text,
//! which every later release must read.

mod expression;
mod parse;
mod render;
mod tokens;

use alloc::{collections::BTreeMap, format, string::String, vec::Vec};

use polywire_core::__private::{
    Describe, Other, Style, TypeTag,
    schema::{Case, Caveat, Node},
};

use super::{layers::labelled_node, text::decode_text};
use crate::Schema;

/// The longest lock that is read, in bytes.
pub const MAX_LOCK_LEN: usize = 16 << 20;

const MAGIC: &str = "polywire_lock";
const VERSION: u32 = 1;

const STYLES: [(&str, Style); 2] = [("positional", Style::Positional), ("tuple", Style::Tuple)];
const OTHERS: [(&str, Other); 2] = [("drops", Other::Drops), ("keeps", Other::Keeps)];
const CHECKS: [(&str, Caveat); 3] =
    [("has_empty", Caveat::Checked), ("no_empty", Caveat::CheckedNeverEmpty), ("unknown", Caveat::CheckedMaybeEmpty)];

/// A schema with its history.
#[derive(Clone, Debug)]
pub struct Lock {
    pub(super) schema: Schema,
    /// One for each node.
    pub(super) retired: Vec<Retired>,
}

/// The ids and cases that one type used to have.
#[derive(Clone, Debug, Default)]
pub(super) struct Retired {
    pub ids: BTreeMap<IdSpace, RetiredIds>,
    /// The number of sections that each variant had before it became a unit.
    pub sections: BTreeMap<u32, usize>,
    /// The last name of each case of a polymorphic enum.
    pub cases: BTreeMap<TypeTag<'static>, String>,
}

/// Inclusive ranges, each with its last name on the wire, or none if it was only reserved.
pub(super) type RetiredIds = BTreeMap<(u32, u32), String>;

/// A set of ids that must be unique: the variants of an enum, or the fields of one section.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum IdSpace {
    Variants,
    Fields { variant: Option<u32>, section: usize },
}

impl Retired {
    /// A unit variant has no section to reserve ids in, so those count as retired.
    fn of(node: &Node) -> Self {
        let ids = node.variants.iter().filter(|variant| !variant.reserved.is_empty()).map(|variant| {
            let ranges = variant.reserved.iter().map(|&range| (range, String::new()));
            (IdSpace::Fields { variant: Some(variant.id), section: 0 }, ranges.collect())
        });
        Self { ids: ids.collect(), ..Self::default() }
    }

    pub fn is_empty(&self) -> bool {
        self.ids.is_empty() && self.sections.is_empty() && self.cases.is_empty()
    }
}

impl Lock {
    /// The lock of a type with no history.
    pub fn of<T: Describe + ?Sized>() -> Self {
        // A type whose conversion panics on the empty value counts as having none.
        let schema = Schema::probed::<T>(|probe| std::panic::catch_unwind(probe).unwrap_or(false));
        Self { retired: schema.nodes().iter().map(Retired::of).collect(), schema }
    }

    /// Reads a lock file. An error names the line and the fix.
    pub fn parse(bytes: &[u8]) -> Result<Self, String> {
        if bytes.len() > MAX_LOCK_LEN {
            return Err(format!("it is larger than {} MiB, which no lock is", MAX_LOCK_LEN >> 20));
        }
        let not_text = || {
            let valid = core::str::from_utf8(bytes).err().map_or(0, |error| error.valid_up_to());
            let line = bytes[..valid].split(|&byte| byte == b'\n').count();
            format!("line {line}: the text is neither UTF-8 nor UTF-16; save it as UTF-8")
        };
        parse::parse(&decode_text(bytes).ok_or_else(not_text)?)
    }

    /// The schema.
    pub fn schema(&self) -> &Schema {
        &self.schema
    }
}

/// Whether a stored lock differs from a text only in encoding, spacing and comments.
pub(super) fn says_the_same(stored: &[u8], text: &str) -> bool {
    let content = |line: Result<tokens::Line, String>| line.map(tokens::Line::into_tokens);
    decode_text(stored).is_some_and(|stored| tokens::lines(&stored).map(content).eq(tokens::lines(text).map(content)))
}

/// Whether a value that is written under `tag` is read as this case.
pub fn answers_to(nodes: &[Node], case: &Case, tag: &TypeTag<'_>) -> bool {
    match tag {
        TypeTag::Untyped => false,
        _ if *tag == case.tag => !case.shadowed,
        TypeTag::Name(name) => aliases(nodes, case)
            .any(|parts| parts.into_iter().try_fold(&**name, |rest, part| rest.strip_prefix(part)) == Some("")),
        _ => false,
    }
}

/// The names that a case's payload goes by, each in three parts: the arguments of a generic type go
/// between the alias and its assembly.
pub(super) fn aliases<'a>(nodes: &'a [Node], case: &'a Case) -> impl Iterator<Item = [&'a str; 3]> {
    let arguments = match &case.tag {
        TypeTag::Name(own) => own.find("[[").zip(own.rfind("]]")).and_then(|(a, b)| own.get(a..b + 2)),
        _ => None,
    };
    labelled_node(nodes, case.node).aliases.iter().map(move |alias| {
        let (head, assembly) = alias.split_at(alias.find(',').unwrap_or(alias.len()));
        [head, if alias.contains("[[") { "" } else { arguments.unwrap_or("") }, assembly]
    })
}

/// The Rust name with its type arguments.
pub(super) fn full_name(node: &Node) -> String {
    if node.arguments.is_empty() { node.name.clone() } else { format!("{}<{}>", node.name, node.arguments) }
}

pub(super) use expression::{spelling, written_as};
