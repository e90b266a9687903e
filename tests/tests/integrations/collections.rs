//! `SmallVec`, `IndexMap` and `IndexSet`, and other crates' types as keys.

use std::{
    collections::{BTreeMap, HashMap},
    hash::Hash,
    time::Duration,
};

use chrono::{DateTime, FixedOffset};
use indexmap::{IndexMap, IndexSet};
use polywire::{Encode, ErrorKind::*, Format, Limits, Polywire, format::Orleans, with::Ticks};
use polywire_tests::{count_allocations, hex};
use rust_decimal::Decimal;
use smallvec::{SmallVec, smallvec};
use uuid::Uuid;

use crate::{assert_bytes, read, read_as};

#[test]
fn a_small_vec_is_a_list_inline_or_spilled() {
    assert_bytes::<SmallVec<[i32; 2]>>(&smallvec![1, 2], "20 00 05 01 05 00 09 e0");
    assert_bytes::<SmallVec<[i32; 1]>>(&smallvec![1, 2], "20 00 05 01 05 00 09 e0");
    assert_bytes::<SmallVec<[u8; 2]>>(&smallvec![1, 2], "40 05 01 02");
    assert_bytes::<SmallVec<[u8; 1]>>(&smallvec![1, 2], "40 05 01 02");
}

#[test]
fn items_that_fit_inline_are_decoded_without_allocating() {
    #[derive(Polywire, Debug, PartialEq)]
    struct Small(SmallVec<[i32; 2]>, SmallVec<[u8; 2]>, #[field(dense)] SmallVec<[u16; 2]>);

    let bytes = hex("20 21 00 05 01 05 00 09 e0 41 05 0304 49 11 09 0500 0600 e0");
    let (small, allocations) = count_allocations(|| polywire::from_slice::<Small>(&bytes).unwrap());
    assert_eq!((&small, allocations.count), (&Small(smallvec![1, 2], smallvec![3, 4], smallvec![5, 6]), 0));
    assert_eq!(polywire::to_vec(&small).unwrap(), bytes);
}

#[test]
fn an_index_map_keeps_its_order_even_when_maps_are_sorted() {
    let map = IndexMap::from([("b".to_owned(), 2), ("a".to_owned(), 1)]);
    let set = IndexSet::from([2, 1]);
    assert_bytes(&map, "20 01 05 41 03 62 00 09 40 03 61 00 05 e0");
    assert_bytes(&set, "20 01 05 01 09 00 05 e0");

    let sorted = Orleans::default().with_sorted_maps(true);
    assert_eq!(sorted.encode(&(&map, &set)).unwrap(), polywire::to_vec(&(&map, &set)).unwrap());
}

#[test]
fn a_repeated_key_is_an_error() {
    assert_eq!(read::<IndexMap<String, i32>>("20 01 05 41 03 61 00 09 40 03 61 00 05 e0"), Err(InvalidValue));
    assert_eq!(read_as::<IndexSet<i32>>(&[1, 1]), Err(InvalidValue));
}

#[test]
fn an_index_pays_for_its_hashes() {
    let format = Orleans::default().with_limits(Limits::default().with_memory(16_000).with_memory_per_input_byte(0));
    let set = format.encode(&(0..1_000).collect::<IndexSet<u16>>()).unwrap();
    assert_eq!(format.decode::<IndexSet<u16>>(&set).unwrap_err().kind(), LimitExceeded);
    let map = format.encode(&(0..1_000).map(|key| (key, 0)).collect::<IndexMap<u16, u8>>()).unwrap();
    assert_eq!(format.decode::<IndexMap<u16, u8>>(&map).unwrap_err().kind(), LimitExceeded);
    assert_eq!(format.decode::<HashMap<u16, u8>>(&map).unwrap().len(), 1_000);
}

#[test]
fn adapters_reach_inside() {
    #[derive(Polywire)]
    struct Waits(
        #[field(with = SmallVec<[Ticks; 2]>)] SmallVec<[Duration; 2]>,
        #[field(with = IndexSet<Ticks>)] IndexSet<Duration>,
        #[field(with = IndexMap<_, Ticks>)] IndexMap<u8, Duration>,
    );

    let (exact, rounded) = (Duration::from_nanos(199), Duration::from_nanos(100));
    let Waits(list, set, map) = read_as(&Waits(smallvec![exact], [exact].into(), [(1, exact)].into())).unwrap();
    assert_eq!([list[0], set[0], map[0]], [rounded; 3]);
}

#[test]
fn a_sorted_hash_map_has_the_order_of_a_tree() {
    fn check<K: Encode + Ord + Hash + Clone>(mut key: impl FnMut(&mut fastrand::Rng) -> K) {
        let mut random = fastrand::Rng::with_seed(8);
        let tree: BTreeMap<K, u8> = (0..200).map(|value| (key(&mut random), value)).collect();
        let hashed: HashMap<K, u8> = tree.clone().into_iter().collect();
        let format = Orleans::default().with_sorted_maps(true);
        assert_eq!(format.encode(&hashed).unwrap(), format.encode(&tree).unwrap());
    }
    // Few values in each byte, so that keys share prefixes.
    check(|random| Uuid::from_u128(random.u128(..) & (u128::MAX / 255)));
    check(|random| Decimal::new(random.i64(-999..999), random.u32(..4)));
    check(|random| Decimal::from_i128_with_scale(random.i128(..) >> 33, random.u32(..=28)));
    check(|random| {
        let offset = FixedOffset::east_opt(random.i32(-50_000..50_000)).unwrap();
        DateTime::from_timestamp(random.i64(-99_999..99_999), 0).unwrap().with_timezone(&offset)
    });
}
