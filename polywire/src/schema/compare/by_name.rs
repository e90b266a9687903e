//! The mistake that `by_name` invites: a rename changes the id, and so looks like one member
//! removed and another added.

use alloc::{format, string::String, vec, vec::Vec};

use polywire_core::__private::{
    Style,
    schema::{Field, NodeKind, Section},
};

use super::{
    Comparison, Direction, Location, Pair,
    history::{Member, Members},
    version::Type,
    weight,
};
use crate::schema::lock::IdSpace;

/// How far into two types to look for a difference.
const DEPTH: u32 = 8;

/// The derive's hash, which `docs/attributes.md` specifies.
fn id_of_name(name: &str) -> u32 {
    let fnv_1a = name.bytes().fold(0x811C_9DC5_u32, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193));
    (1 << 16) + fnv_1a % ((1 << 28) - (1 << 16))
}

impl Member<'_> {
    /// Whether its id is the one that `by_name` gives it.
    pub(super) fn is_hashed(&self) -> bool {
        self.id == id_of_name(self.wire_name)
    }

    /// How `reserved` and `was` refer to it.
    pub(super) fn key(&self) -> String {
        if self.is_hashed() { format!("{:?}", self.wire_name) } else { format!("{}", self.id) }
    }

    /// The attribute that gives a member this one's id.
    pub(super) fn attribute(&self, space: IdSpace) -> String {
        let (name, key) = (if space == IdSpace::Variants { "schema" } else { "field" }, self.key());
        if self.is_hashed() { format!("#[{name}(name = {key})]") } else { format!("#[{name}({key})]") }
    }
}

impl<'a> Comparison<'a> {
    /// Reports each member that is gone, without being reserved, while a new one could hold its
    /// data. `is_alike` takes the ids of the two.
    pub(super) fn renames(
        &mut self,
        location: Location<'a>,
        space: IdSpace,
        members: &Pair<Members<'a>>,
        is_alike: impl Fn(&mut Self, Pair<u32>) -> bool,
    ) {
        let Pair { old, new } = members;
        let added = new.listed.iter().filter(|member| !old.has(member.id));
        let mut added: Vec<_> = added.map(|member| (member, member.is_hashed())).collect();
        for gone in old.listed.iter().filter(|member| !new.has(member.id)) {
            if !self.spend(1 + added.len() + new.reserved.len() / 16) {
                return;
            }
            // A member that keeps its Rust name under another id is reported as that.
            if new.reserves((gone.id, gone.id))
                || new.reads_as_former(gone.id)
                || added.iter().any(|(member, _)| member.name == gone.name)
            {
                continue;
            }
            let was_hashed = gone.is_hashed();
            added.sort_by_key(|(member, _)| core::cmp::Reverse(likeness(member.name, gone.name)));
            let candidate = added.iter().position(|&(member, is_hashed)| {
                (was_hashed || is_hashed) && is_alike(self, Pair { old: gone.id, new: member.id })
            });
            let Some((member, _)) = candidate.map(|index| added.remove(index)) else { continue };
            let change = format!(
                "`{}` is gone and `{}` is new, with another id, so a rename would lose its data",
                gone.name, member.name
            );
            let fix = format!(
                "if it is a rename, add `{}` to `{}`; if not, add `#[schema(reserved({}))]`",
                gone.attribute(space),
                member.name,
                gone.key(),
            );
            self.breaks(location.member(space, member.name), Direction::Both, change, fix);
        }
    }

    /// Whether the new type would read the old one's data, as far as a short look shows.
    pub(super) fn types_are_alike(&mut self, types: Pair<Type<'a>>) -> bool {
        use NodeKind::*;
        let mut pending = vec![(types, DEPTH)];
        while let Some((types, depth)) = pending.pop() {
            let Pair { old, new } = types.map(Type::core);
            if !self.spend(weight(&old) + weight(&new)) {
                return false;
            }
            let has_parts = match (old.kind, new.kind) {
                (Scalar(old), Scalar(new)) if old.converts_to(new) => false,
                (List | Set | Array(_), List | Set | Array(_)) | (Map, Map) => true,
                (before, after) if before != after || old.style != new.style => return false,
                _ if old.style == Style::Tuple => true,
                (Record | Enum, _) if old.name != new.name && !share_a_member(old, new) => return false,
                _ => false,
            };
            if has_parts && depth > 0 {
                if old.parts().count() != new.parts().count() {
                    return false;
                }
                let parts = old.parts().zip(new.parts());
                pending
                    .extend(parts.map(|(before, after)| (Pair { old: old.at(before), new: new.at(after) }, depth - 1)));
            }
        }
        true
    }

    /// Whether two variants are both units, or have fields in common that are all alike.
    pub(super) fn variants_are_alike(&mut self, owners: Pair<Type<'a>>, ids: Pair<u32>) -> bool {
        let sections =
            owners.zip(ids, |owner, id| owner.node().variant(id).map_or(&[][..], |variant| &variant.sections));
        let fields = sections.old.iter().chain(sections.new).map(|section| 1 + section.fields.len()).sum::<usize>();
        let mut common = common_fields(sections).peekable();
        self.spend(1 + fields)
            && (fields == 0 || common.peek().is_some())
            && common.all(|fields| self.types_are_alike(owners.zip(fields, Type::of)))
    }
}

fn common_fields(sections: Pair<&[Section]>) -> impl Iterator<Item = Pair<&Field>> {
    sections.old.iter().zip(sections.new).flat_map(|(old, new)| {
        old.fields.iter().filter_map(|old| Some(Pair { old, new: Field::find(&new.fields, old.id)? }))
    })
}

fn share_a_member(old: Type<'_>, new: Type<'_>) -> bool {
    let sections = Pair { old: &*old.sections, new: &*new.sections };
    common_fields(sections).any(|fields| fields.old.wire_name == fields.new.wire_name)
        || (old.variants.iter()).any(|old_variant| {
            new.variant(old_variant.id)
                .is_some_and(|variant| new.wire_name_of(variant) == old.wire_name_of(old_variant))
        })
}

/// How many bytes two names share at their ends, to pair several renames made at once.
fn likeness(one: &str, other: &str) -> usize {
    const MOST: usize = 16;
    let start = one.bytes().zip(other.bytes()).take(MOST).take_while(|(a, b)| a == b).count();
    start + one.bytes().rev().zip(other.bytes().rev()).take(MOST).take_while(|(a, b)| a == b).count()
}
