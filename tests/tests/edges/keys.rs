//! Set items and map keys that differ only in what is not written.

use std::{
    cell::Cell,
    collections::{BTreeMap, BTreeSet, HashMap, HashSet},
    rc::Rc,
    time::Duration,
};

use polywire::{
    Encode, ErrorKind, Polywire, from_slice, to_vec,
    with::{ImmutableHashSet, Ticks},
};
use rust_decimal::Decimal;

use crate::{refused, survive};

macro_rules! keys {
    ($($item:item)*) => {$(
        #[derive(Polywire, Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        $item
    )*};
}

keys! {
    struct Tagged<T>(T, #[field(skip)] u8);
    struct Rounded(#[field(with = Ticks)] Duration);
    #[schema(via = u8)] struct Truncated(u16);
    #[schema(omit_defaults)] struct Sparse(Tagged<u8>);
    struct Derived(#[field(base)] Tagged<u8>);
    enum Event { #[schema(0)] Tick(#[field(skip)] u8) }
}

impl From<&Truncated> for u8 {
    fn from(value: &Truncated) -> Self {
        value.0 as u8
    }
}

impl From<u8> for Truncated {
    fn from(value: u8) -> Self {
        Self(value.into())
    }
}

#[test]
fn every_format_refuses_keys_that_would_repeat() {
    refused(ErrorKind::InvalidValue, [BTreeSet::from([Tagged(1_u8, 1), Tagged(2, 0), Tagged(1, 2)])]);
    survive([BTreeSet::from([Tagged(1_u8, 0), Tagged(2, 0)])]);
    refused(ErrorKind::InvalidValue, [BTreeMap::from([(Truncated(1), 1_u8), (Truncated(257), 2)])]);
    survive([BTreeMap::from([(Truncated(1), 1_u8), (Truncated(2), 1)])]);
}

#[track_caller]
fn assert_repeats(collection: &impl Encode) {
    let error = to_vec(collection).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidValue);
    assert!(error.path().ends_with("[1]") && error.to_string().contains("`skip`, `via` or `with`"), "{error}");
}

fn twins<T: Ord>(make: impl Fn(u8) -> T) -> BTreeSet<T> {
    let set = BTreeSet::from([make(1), make(2)]);
    assert_eq!(set.len(), 2);
    set
}

#[test]
#[allow(clippy::mutable_key_type)]
fn wherever_the_difference_is() {
    assert_repeats(&twins(|n| Rounded(Duration::from_nanos(n.into()))));
    assert_repeats(&twins(Event::Tick));
    assert_repeats(&twins(|n| Sparse(Tagged(0, n))));
    assert_repeats(&twins(|n| Derived(Tagged(0, n))));
    assert_repeats(&twins(|n| (7, Some(vec![Tagged((), n)]))));
    assert_repeats(&twins(|n| Rc::new(Tagged(1, n))));
    assert_repeats(&twins(|n| Tagged(Rc::new([1, 2]), n)));
    assert_repeats(&twins(|n| (Rc::<str>::from("a"), Tagged(1, n))));
    let long = |end: u8, n| Rc::new(Tagged(format!("{}{end}", "a".repeat(5000)), n));
    assert_repeats(&twins(|n| long(0, n)));
    assert!(to_vec(&twins(|n| long(n, 0))).is_ok());
    // 1.0 and 1.00 are written differently, and are equal.
    assert_repeats(&twins(|n| Tagged(Decimal::new(10_i64.pow(n.into()), n.into()), n)));

    let cells = twins(Cell::new);
    cells.iter().for_each(|cell| cell.set(0));
    assert_repeats(&cells);
}

#[test]
fn in_every_kind_of_collection() {
    #[derive(Polywire)]
    struct Adapted(#[field(with = ImmutableHashSet)] BTreeSet<Tagged<u8>>);
    #[derive(Polywire)]
    struct AdaptedValues(#[field(with = BTreeMap<_, Ticks>)] BTreeMap<Tagged<u8>, Duration>);

    let keys = [Tagged(1_u8, 1), Tagged(1, 2)];
    let entries = keys.clone().map(|key| (key, Duration::ZERO));
    assert_repeats(&HashSet::from(keys.clone()));
    assert_repeats(&indexmap::IndexSet::from(keys.clone()));
    assert_repeats(&Adapted(keys.into()));
    assert_repeats(&HashMap::from(entries.clone()));
    assert_repeats(&indexmap::IndexMap::from(entries.clone()));
    assert_repeats(&AdaptedValues(entries.into()));
}

/// Equal only to itself, as a NaN key or a node of a graph may be.
#[derive(Polywire, Debug)]
#[schema(transparent)]
struct Unique<T>(T);

impl<T> PartialEq for Unique<T> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl<T> Eq for Unique<T> {}

impl<T> std::hash::Hash for Unique<T> {
    fn hash<H: std::hash::Hasher>(&self, _: &mut H) {}
}

#[test]
fn keys_that_are_written_alike_and_stay_distinct_are_accepted() {
    let nans = HashMap::from([
        (Unique(Some(Box::new(f64::NAN))), Tagged(1_u8, 1)),
        (Unique(Some(Box::new(f64::NAN))), Tagged(1, 2)),
    ]);
    assert_eq!(from_slice::<HashMap<Unique<Option<Box<f64>>>, Tagged<u8>>>(&to_vec(&nans).unwrap()).unwrap().len(), 2);
    let nodes = HashSet::from([1, 2].map(|n| Unique(Rc::new(Tagged(String::from("same"), n)))));
    assert_eq!(from_slice::<HashSet<Unique<Rc<Tagged<String>>>>>(&to_vec(&nodes).unwrap()).unwrap().len(), 2);
}

#[test]
fn a_key_that_leads_into_a_large_graph_is_not_followed_to_its_end() {
    #[derive(Polywire)]
    struct Diamond(Vec<Rc<Diamond>>);

    // Written without references, this has 2^60 nodes.
    let top = (0..60).fold(Rc::new(Diamond(vec![])), |below, _| Rc::new(Diamond(vec![below.clone(), below])));
    let keys = HashSet::from([1, 2].map(|n| Unique(Tagged(top.clone(), n))));
    assert_eq!(from_slice::<HashSet<Unique<Tagged<Rc<Diamond>>>>>(&to_vec(&keys).unwrap()).unwrap().len(), 2);
}
