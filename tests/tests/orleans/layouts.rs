//! .NET's collection layouts are told apart, and never read as one another.

use std::{
    borrow::Cow,
    collections::{BTreeMap, BTreeSet},
    fmt::Debug,
};

use polywire::{
    Decode,
    ErrorKind::{SectionMismatch, TypeMismatch},
};
use polywire_tests::{
    hex,
    literal::{decode, reads, refuses},
    to_hex,
};

const COMPARER: &str = "01 31 2C D4 2E 1D 53 74 72 69 6E 67 43 6F 6D 70 61 72 65 72 00 03 01 01 E0";

/// The items 1 and 2 in each layout.
fn sequences() -> Vec<(&'static str, String)> {
    let list = "20 00 05 01 05 00 09 E0";
    vec![
        ("List", list.to_owned()),
        ("HashSet", "20 01 05 01 05 00 09 E0".to_owned()),
        ("HashSet with a comparer", format!("20 30 {COMPARER} 01 05 01 05 00 09 E0")),
        ("ImmutableList", format!("20 {list} E0")),
        ("SortedSet", format!("20 {list} C1 01 E0")),
        ("SortedSet with a comparer", format!("20 {list} 31 {COMPARER} E0")),
    ]
}

/// The key 1 with the value 2 in each layout.
fn maps() -> Vec<(&'static str, String)> {
    let (dictionary, pairs) = ("20 01 03 01 05 00 09 E0", "20 00 03 21 00 05 01 09 E0 E0");
    vec![
        ("Dictionary", dictionary.to_owned()),
        ("Dictionary with a comparer", format!("20 30 {COMPARER} 01 03 01 05 00 09 E0")),
        ("ConcurrentDictionary", format!("20 {dictionary} E0")),
        ("ImmutableDictionary", format!("20 {dictionary} C1 01 E0")),
        ("SortedDictionary", format!("20 {pairs} C1 01 E0")),
        ("ImmutableSortedDictionary", format!("20 {pairs} C1 01 C1 01 E0")),
    ]
}

#[track_caller]
fn mismatches<T: Decode<'static> + Debug>(layout: &str, bytes: &str) {
    let result = decode::<T>(bytes);
    assert!(result.as_ref().is_err_and(|error| error.kind() == TypeMismatch), "{layout} gives {result:?}");
}

#[test]
fn a_sequence_is_read_only_as_a_sequence() {
    for (layout, bytes) in sequences() {
        assert_eq!(decode::<Vec<i32>>(&bytes).unwrap(), [1, 2], "{layout}");
        assert_eq!(decode::<[i32; 2]>(&bytes).unwrap(), [1, 2], "{layout}");
        assert_eq!(decode::<BTreeSet<i32>>(&bytes).unwrap(), [1, 2].into(), "{layout}");
        mismatches::<BTreeMap<i32, i32>>(layout, &bytes);
        mismatches::<Vec<Vec<i32>>>(layout, &bytes);
        mismatches::<(i32, i32)>(layout, &bytes);
    }
}

#[test]
fn a_map_is_read_only_as_a_map() {
    for (layout, bytes) in maps() {
        assert_eq!(decode::<BTreeMap<i32, i32>>(&bytes).unwrap(), [(1, 2)].into(), "{layout}");
        mismatches::<Vec<i32>>(layout, &bytes);
        mismatches::<BTreeSet<i32>>(layout, &bytes);
        mismatches::<Vec<(i32, i32)>>(layout, &bytes);
        mismatches::<(i32, i32)>(layout, &bytes);
    }
}

#[test]
fn a_tuple_is_neither_a_key_value_pair_nor_a_list_of_one() {
    mismatches::<(i32, i32)>("KeyValuePair", "20 00 05 01 09 E0");
    mismatches::<(i32, i32)>("List", "20 00 03 01 05 E0");
}

#[test]
fn empty_collections_of_every_layout() {
    // The last two are an empty `Memory<T>` and the default `ImmutableArray<T>`.
    for bytes in
        ["20 E0", &format!("20 30 {COMPARER} E0"), "20 20 E0 E0", "20 20 E0 C1 01 E0", "20 00 01 E0", "20 C0 01 E0"]
    {
        reads(bytes, Vec::<i32>::new());
        reads(bytes, BTreeMap::<i32, i32>::new());
    }
}

#[test]
fn a_wrapper_may_hold_its_list_by_reference() {
    reads("20 21 00 03 01 05 E0 21 C0 05 E0 E0", (vec![1], vec![1]));
}

#[test]
fn collections_with_no_rust_counterpart_are_refused() {
    mismatches::<Vec<i32>>("int[,]", "20 20 00 05 01 09 00 09 E0 01 05 00 09 00 0D 00 11 E0");
    refuses::<Vec<i32>>("20 00 03 01 05 E8 00 01 E0", SectionMismatch, "Vec");
}

#[test]
fn a_count_is_held_to_exactly() {
    mismatches::<Vec<i32>>("an item too many", "20 00 03 01 05 00 09 E0");
    mismatches::<Vec<i32>>("an item too few", "20 00 07 01 05 00 09 E0");
    mismatches::<BTreeMap<i32, i32>>("a key with no value", "20 01 03 01 05 E0");
}

#[test]
fn only_an_interfaces_codec_caps_its_count() {
    let map: BTreeMap<u32, u32> = (0..16_384).map(|key| (key, 0)).collect();
    let body = to_hex(&polywire::to_vec(&map).unwrap()[1..]);
    let named =
        |name: &str| format!("30 01 00 00 00 00 {:02X} {} {body}", name.len() << 1 | 1, to_hex(name.as_bytes()));
    let len = |bytes: &str| decode::<Vec<u32>>(bytes).map(|items| items.len()).map_err(|error| error.kind());
    assert_eq!(len(&format!("20 {body}")), Err(TypeMismatch));
    assert_eq!(len(&named("DictionaryInterfaceCodec`2[[uint],[uint]]")), Err(TypeMismatch));
    assert_eq!(len(&named("SetInterfaceCodec`1[[uint]]")), Ok(32_768));
}

#[test]
fn bytes_in_a_list_are_read_but_cannot_be_borrowed() {
    let list = "20 00 05 01 03 00 05 E0";
    reads(list, vec![1_u8, 2]);
    reads(list, [1_u8, 2]);
    assert!(matches!(polywire::from_slice(&hex(list)), Ok(Cow::<[u8]>::Owned(bytes)) if bytes == [1, 2]));
    mismatches::<&[u8]>("List<byte>", list);
}
