//! Hash maps and sets, with and without the option that sorts them.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use polywire::Format;

use crate::{
    kit::{Run, run::reread},
    to_hex,
};

/// Keys whose order by value is not that of their little-endian bytes.
fn keys() -> impl DoubleEndedIterator<Item = i32> {
    (-20..20).map(|key| key * 100)
}

/// Runs the suite.
pub fn run<F: Format>(run: &mut Run<F>) {
    let entry = |key: i32| (key.to_string(), keys().filter(|other| other % 700 == key % 700).collect::<HashSet<_>>());
    run.holds("unsorted_round_trip", &|format| {
        let map: HashMap<_, _> = keys().map(entry).collect();
        assert_eq!(reread::<HashMap<String, HashSet<i32>>>(format, &map)?, map);
        Ok(())
    });

    run.format = run.format.clone().with_sorted_maps(true);
    run.holds("opposite_orders", &|format| {
        let (up, down): (HashMap<_, _>, HashMap<_, _>) =
            (keys().map(entry).collect(), keys().rev().map(entry).collect());
        assert_eq!(to_hex(&format.encode(&up)?), to_hex(&format.encode(&down)?));
        assert_eq!(format.encoded_len(&up)?, format.encode(&up)?.len());
        Ok(())
    });
    run.holds("set_by_value", &|format| {
        let (hashed, tree): (HashSet<_>, BTreeSet<_>) = (keys().collect(), keys().collect());
        assert_eq!(to_hex(&format.encode(&hashed)?), to_hex(&format.encode(&tree)?));
        Ok(())
    });
    run.holds("map_by_key", &|format| {
        let entries = || keys().map(|key| (key.to_string(), key.unsigned_abs()));
        let (hashed, tree): (HashMap<_, _>, BTreeMap<_, _>) = (entries().collect(), entries().collect());
        assert_eq!(to_hex(&format.encode(&hashed)?), to_hex(&format.encode(&tree)?));
        Ok(())
    });
}
