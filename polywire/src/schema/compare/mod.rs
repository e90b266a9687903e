//! Compares two versions of a type under the evolution rules.
//!
//! Types are paired by the fields that hold them, never by name, so renaming and moving them is free.

mod absence;
mod by_name;
mod cases;
mod fields;
mod flavors;
mod former;
mod history;
mod in_order;
mod labels;
mod names;
mod omission;
mod report;
mod tags;
mod values;
mod variants;
mod version;
mod wrappers;

use alloc::{
    collections::{BTreeMap, BTreeSet},
    format,
    string::{String, ToString},
    vec::Vec,
};
use core::fmt::{self, Display};

use polywire_core::__private::schema::{Node, NodeKind};

pub use self::report::{Direction, Finding, Report, Severity};
pub use self::version::describe;
use self::{
    values::Context,
    version::{Type, Version},
};
use super::lock::{IdSpace, Lock, Retired, full_name};

/// Bounds the steps of a comparison, since two hostile locks can pair every type with every other.
const WORK_LIMIT: usize = 4_000_000;

const NEW_ID: &str = "restore the type; to change it, give the field a new id (or `name`, under `by_name`) \
    and read the old one with `was(..., from = OldType)`";
const READERS_FIRST: &str = "update every reader before anything writes such a value";
const CALLTABLE: &[&str] = &["Calltable"];
const TABLE_FORMATS: &[&str] = &["Calltable", "BinaryRecords"];

/// Finds what breaks between two locks, and adds to `new` the ids that `old` has or had and it lacks.
pub fn compare(old: &Lock, new: &mut Lock) -> Result<Report, String> {
    let versions = [Version::new(old.schema.nodes()), Version::new(new.schema.nodes())];
    let roots = Pair { old: versions[0].root(), new: versions[1].root() };
    let mut comparison = Comparison {
        old_retired: &old.retired,
        new_retired: &mut new.retired,
        pending: Vec::new(),
        seen: BTreeSet::new(),
        backward_only: false,
        pointees: BTreeMap::new(),
        findings: BTreeSet::new(),
        work: 0,
    };
    comparison.values(Location::of(roots.new.node()), roots, Context::ROOT);
    while let Some((types, Reach { in_key, backward_only })) = comparison.pending.pop() {
        comparison.backward_only = backward_only;
        if !comparison.spend(weight(&types.old) + weight(&types.new)) {
            break;
        }
        match types.new.kind {
            NodeKind::Record => comparison.structs(types, in_key),
            NodeKind::Enum => comparison.enums(types, in_key),
            _ => comparison.cases(types, in_key),
        }
    }
    comparison.dropped_history(roots.old);
    if comparison.work > WORK_LIMIT {
        return Err("the two versions pair up in too many ways; lock the parts of the type separately".into());
    }
    Ok(Report { findings: comparison.findings.into_iter().collect() })
}

struct Comparison<'a> {
    old_retired: &'a [Retired],
    new_retired: &'a mut [Retired],
    /// The structs and enums still to compare.
    pending: Vec<(Pair<Type<'a>>, Reach)>,
    seen: BTreeSet<(u32, u32, Reach)>,
    /// Set while comparing the type of a `was`, which new code reads and never writes.
    backward_only: bool,
    /// For each type written behind a shared pointer, the first type that reads it behind one.
    pointees: BTreeMap<(Direction, u32), u32>,
    findings: BTreeSet<Finding>,
    work: usize,
}

/// How a pair of types was reached.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Reach {
    /// As part of a map's key or a set's item.
    in_key: bool,
    /// Through a `was`.
    backward_only: bool,
}

/// The old and the new version of something.
#[derive(Clone, Copy)]
struct Pair<T> {
    old: T,
    new: T,
}

impl<T: Copy> Pair<T> {
    fn map<U>(self, function: impl Fn(T) -> U) -> Pair<U> {
        Pair { old: function(self.old), new: function(self.new) }
    }

    fn zip<U: Copy, V>(self, other: Pair<U>, function: impl Fn(T, U) -> V) -> Pair<V> {
        Pair { old: function(self.old, other.old), new: function(self.new, other.new) }
    }

    fn differ<U: PartialEq>(self, fact: impl Fn(T) -> U) -> bool {
        fact(self.old) != fact(self.new)
    }

    /// The writer and the reader.
    fn roles(self, direction: Direction) -> (T, T) {
        if direction == Direction::Backward { (self.old, self.new) } else { (self.new, self.old) }
    }
}

impl Direction {
    const EACH: [Self; 2] = [Self::Backward, Self::Forward];

    /// How bad it is that the reader refuses some values. Backward it breaks, since stored data may
    /// already hold one. Forward it is a risk, since new code can avoid writing one.
    fn severity(self) -> Severity {
        if self == Self::Forward { Severity::Risk } else { Severity::Breaking }
    }

    fn choose<T>(self, backward: T, forward: T) -> T {
        if self == Self::Forward { forward } else { backward }
    }
}

/// The type, variant or field that a finding is about.
#[derive(Clone, Copy)]
struct Location<'a> {
    owner: &'a Node,
    variant: Option<&'a str>,
    field: Option<&'a str>,
}

impl<'a> Location<'a> {
    fn of(owner: &'a Node) -> Self {
        Self { owner, variant: None, field: None }
    }

    fn variant(self, name: &'a str) -> Self {
        Self { variant: Some(name), ..self }
    }

    fn member(self, space: IdSpace, name: &'a str) -> Self {
        if space == IdSpace::Variants { self.variant(name) } else { self.field(name) }
    }

    fn field(self, name: &'a str) -> Self {
        Self { field: Some(name), ..self }
    }
}

impl Display for Location<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&full_name(self.owner))?;
        self.variant.map_or(Ok(()), |variant| write!(f, "::{variant}"))?;
        self.field.map_or(Ok(()), |field| write!(f, ".{field}"))
    }
}

/// The steps that it takes to look at all of a node once, as charged against a work limit.
pub fn weight(node: &Node) -> usize {
    let sections = node.all_sections();
    let former = node.annotations.former.values().flatten().map(|former| &former.field);
    let fields = sections.clone().flat_map(|section| &section.fields).chain(former);
    let texts = (fields.flat_map(|field| [&field.name, &field.wire_name, &field.default]))
        .chain(node.variants.iter().map(|variant| &variant.name))
        .chain(node.annotations.variant_names.values())
        .chain(node.cases.iter().map(|case| &case.name));
    let ranges = node.reserved.len() + sections.map(|section| 1 + section.reserved.len()).sum::<usize>();
    1 + ranges + texts.map(|text| 1 + text.len() / 32).sum::<usize>()
}

impl<'a> Comparison<'a> {
    /// Charges steps against `WORK_LIMIT`, and says whether any are left.
    fn spend(&mut self, work: usize) -> bool {
        self.work = self.work.saturating_add(work);
        self.work <= WORK_LIMIT
    }

    fn compare_later(&mut self, types: Pair<Type<'a>>, in_key: bool) {
        let reach = Reach { in_key, backward_only: self.backward_only };
        if self.seen.insert((types.old.index, types.new.index, reach)) {
            self.pending.push((types, reach));
        }
    }

    fn report(
        &mut self,
        severity: Severity,
        location: Location<'_>,
        direction: Direction,
        change: impl Display,
        fix: impl Display,
    ) {
        self.record(severity, &[], location, direction, &change, &fix);
    }

    fn breaks(&mut self, location: Location<'_>, direction: Direction, change: impl Display, fix: impl Display) {
        self.record(Severity::Breaking, &[], location, direction, &change, &fix);
    }

    fn risks(&mut self, location: Location<'_>, direction: Direction, change: impl Display, fix: impl Display) {
        self.record(Severity::Risk, &[], location, direction, &change, &fix);
    }

    /// Reports a change that is safe except in these formats.
    fn risks_in(&mut self, formats: &[&'static str], location: Location<'_>, change: impl Display, fix: impl Display) {
        self.record(Severity::Risk, formats, location, Direction::Both, &change, &fix);
    }

    fn record(
        &mut self,
        severity: Severity,
        formats: &[&'static str],
        location: Location<'_>,
        direction: Direction,
        change: &dyn Display,
        fix: &dyn Display,
    ) {
        let direction = match direction {
            Direction::Forward if self.backward_only => return,
            _ if self.backward_only => Direction::Backward,
            _ => direction,
        };
        if self.spend(1) {
            let (location, change, fix) = (location.to_string(), change.to_string(), fix.to_string());
            self.spend((location.len() + change.len() + fix.len()) / 16);
            self.findings.insert(Finding {
                severity,
                place: location,
                direction,
                formats: formats.into(),
                change,
                fix,
            });
        }
    }
}

fn type_change(types: Pair<Type<'_>>) -> String {
    format!("the type changed from {} to {}", types.old.describe(), types.new.describe())
}
