//! Sets and dictionaries with a comparer.

use std::collections::{BTreeMap, BTreeSet};

use polywire::{ErrorKind::*, Format, format::Packed, from_slice, to_vec, with::*};
use polywire_tests::dotnet::json;

use crate::{
    case::{Of, read, rows, vector},
    collections::{Map, Named},
};

type Words = WithComparer<BTreeSet<String>>;
type Counts = WithComparer<BTreeMap<String, i32>>;
type Set = WithComparer<BTreeSet<i32>>;
type Dictionary = WithComparer<Map>;

polywire_tests::polywire_types! {
    struct WrappedSets(
        #[field(with = WithComparer<ImmutableHashSet>)] Set,
        #[field(with = WithComparer<FrozenSet>)] Set,
        #[field(with = WithComparer<SortedSet>)] Set,
        #[field(with = WithComparer<ImmutableSortedSet>)] Set,
    );
    struct WrappedMaps(
        #[field(with = WithComparer<ImmutableDictionary>)] Dictionary,
        #[field(with = WithComparer<FrozenDictionary>)] Dictionary,
        #[field(with = WithComparer<ConcurrentDictionary>)] Dictionary,
        #[field(with = WithComparer<SortedDictionary>)] Dictionary,
        #[field(with = WithComparer<SortedList>)] Dictionary,
        #[field(with = WithComparer<ImmutableSortedDictionary>)] Dictionary,
    );
    struct OfValues(
        #[field(with = WithComparer<ImmutableDictionary>)] Dictionary,
        #[field(with = WithComparer<ImmutableDictionary>)] Dictionary,
        #[field(with = WithComparer<SortedDictionary>)] Dictionary,
    );
}

fn ignoring_case() -> Counts {
    Counts { collection: [("a".into(), 1)].into(), comparer: Comparer::ORDINAL_IGNORE_CASE }
}

rows! {
    comparers: "A set or dictionary with a comparer" => |cases| {
        cases.twin("ignoring case", Of(ignoring_case()));
        cases.twin("ignoring case", Of(ignoring_case().collection)).becomes(json!({ "It": [["a", 1]] }));
        cases.twin("ignoring case, as IDictionary", Of(ignoring_case()));
        cases.twin("ignoring case, as IDictionary", Named(ignoring_case()));
        let built_in = [
            Comparer::DEFAULT,
            Comparer::ORDINAL,
            Comparer::ORDINAL_IGNORE_CASE,
            Comparer::INVARIANT_CULTURE,
            Comparer::INVARIANT_CULTURE_IGNORE_CASE,
        ];
        cases.twin("string comparers", built_in.map(|comparer| Words { comparer, ..Words::default() }));
        cases.through::<Words>("culture with options");
        cases.through::<(Set, WithComparer<BTreeMap<i32, Words>>)>("one comparer object twice");
        cases.through::<WrappedSets>("comparers of wrapped sets");
        cases.through::<WrappedMaps>("comparers of wrapped maps");
        cases.through::<OfValues>("comparers of values");
    };
}

#[test]
fn a_comparer_is_written_as_dotnet_writes_it() {
    assert_eq!(to_vec(&Of(ignoring_case())).unwrap(), vector("ignoring case").bytes);
}

#[test]
fn a_comparer_is_never_dropped() {
    let list = WithComparer { collection: vec![BTreeSet::from([1])], comparer: Comparer::ORDINAL };
    assert_eq!(to_vec(&list).unwrap_err().kind(), Unsupported);
    // A plain dictionary has no field for the comparer of its values.
    assert_eq!(to_vec(&read::<OfValues>("comparers of values").0).unwrap_err().kind(), Unsupported);

    let packed = Packed::default();
    assert_eq!(packed.encode(&ignoring_case()).unwrap_err().kind(), Unsupported);
    let plain = Counts { comparer: Comparer::DEFAULT, ..ignoring_case() };
    let bytes = packed.encode(&plain).unwrap();
    assert_eq!(bytes, packed.encode(&plain.collection).unwrap());
    assert_eq!(packed.decode::<Counts>(&bytes).unwrap(), plain);
}

#[test]
fn a_cut_message_is_refused() {
    let bytes = &vector("comparers of wrapped maps").bytes;
    for len in 0..bytes.len() {
        assert!(from_slice::<WrappedMaps>(&bytes[..len]).is_err(), "{len} bytes");
    }
}
