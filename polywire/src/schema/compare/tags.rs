//! Which case of a polymorphic enum reads the values that are written under a tag.

use alloc::collections::{BTreeMap, BTreeSet};

use polywire_core::__private::{
    TypeTag,
    schema::{Case, NAME_DEPTH, Name, Node},
};

use super::{super::lock::answers_to, Comparison, version::Type};

/// The head of a name, and its assembly.
type Stem<'a> = (&'a str, &'a str);

fn stem(name: Name<'_>) -> Stem<'_> {
    (name.head, name.assembly)
}

/// Maps each type's first alias to its other aliases.
pub(super) struct Synonyms<'a>(BTreeMap<Stem<'a>, BTreeSet<Stem<'a>>>);

impl<'a> Synonyms<'a> {
    pub fn new(nodes: &'a [Node]) -> Self {
        let mut synonyms = BTreeMap::<_, BTreeSet<_>>::new();
        for node in nodes {
            let mut stems = node.aliases.iter().map(|alias| stem(Name::parse(alias)));
            if let Some(first) = stems.next() {
                synonyms.entry(first).or_default().extend(stems);
            }
        }
        Self(synonyms)
    }

    /// Whether `written` is the name `own`, but for the choice among the aliases of each type in it.
    fn mean_the_same(&self, own: Name<'_>, written: Name<'_>, depth: u32) -> bool {
        let is_synonym = || self.0.get(&stem(own)).is_some_and(|others| others.contains(&stem(written)));
        let mut given = written.arguments();
        depth > 0
            && own.arrays == written.arrays
            && (stem(own) == stem(written) || is_synonym())
            && own
                .arguments()
                .all(|own| given.next().is_some_and(|written| self.mean_the_same(own, written, depth - 1)))
            && given.next().is_none()
    }
}

/// The name, if it is that of an array or a generic type, and so contains other names.
fn compound<'t>(tag: &'t TypeTag<'_>) -> Option<&'t str> {
    if let TypeTag::Name(name) = tag { name.contains('[').then_some(name) } else { None }
}

/// The work of comparing a tag. A compound name is taken apart again at each level.
pub(super) fn tag_weight(tag: &TypeTag<'_>) -> usize {
    let len = if let TypeTag::Name(name) = tag { name.len() } else { 0 };
    1 + if compound(tag).is_some() { 4 * len } else { len / 64 }
}

impl Comparison<'_> {
    /// The index of the case that reads a value with this tag.
    pub(super) fn reader_of(&mut self, owner: Type<'_>, tag: &TypeTag<'_>) -> Option<usize> {
        if *tag == TypeTag::Untyped {
            return owner.default.map(|index| index as usize);
        }
        let (cases, weight) = (&owner.node().cases, tag_weight(tag));
        self.spend(1 + cases.len().saturating_mul(weight) / 64).then_some(())?;
        if let Some(index) = cases.iter().position(|case| case.tag == *tag && !case.shadowed) {
            return Some(index);
        }
        // A lock does not keep the declared order. If several cases match, take the lowest tag, so that
        // a parsed lock and a fresh one agree.
        let mut reader: Option<usize> = None;
        for (index, case) in cases.iter().enumerate() {
            let aliases = owner.at(case.node).label().aliases.iter().map(|alias| 1 + alias.len() / 64).sum::<usize>();
            self.spend(1 + (weight + tag_weight(&case.tag)).saturating_mul(1 + aliases) / 16).then_some(())?;
            if reader.is_none_or(|other| case.tag < cases[other].tag)
                && (answers_to(owner.nodes(), case, tag) || has_other_aliases(owner, case, tag))
            {
                reader = Some(index);
            }
        }
        reader
    }
}

/// Whether the tag is the case's own, with other aliases for the types in it.
fn has_other_aliases(owner: Type<'_>, case: &Case, tag: &TypeTag<'_>) -> bool {
    let Some((own, written)) = compound(&case.tag).zip(compound(tag)) else { return false };
    own != written && owner.synonyms().mean_the_same(Name::parse(own), Name::parse(written), NAME_DEPTH)
}
