//! .NET's wrapper collections: plain collections read them, and adapters write them.

use std::{
    collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque},
    fmt::Debug,
};

use polywire::{DecodeOwned, Encode, Format, Polywire, Typed, from_slice, to_vec, with::*};
use polywire_tests::{
    dotnet::{Vector, orleans_vectors},
    to_hex,
};

use crate::{occurrences, reread, writes};

/// A value that is written through an adapter.
macro_rules! through {
    ($adapter:ty, $type:ty, $value:expr) => {{
        #[derive(Polywire, Debug, PartialEq)]
        #[schema(transparent)]
        struct Through(#[field(with = $adapter)] $type);
        Through($value)
    }};
}

type Counts = BTreeMap<String, i32>;

fn counts() -> Counts {
    BTreeMap::from([("a".to_owned(), 1)])
}

#[track_caller]
fn holds<P: DecodeOwned + Debug + PartialEq, A: Encode + DecodeOwned + Debug + PartialEq>(
    v: &Vector,
    plain: P,
    adapted: A,
) {
    assert_eq!(from_slice::<P>(&v.bytes).unwrap(), plain, "{}", v.name);
    assert_eq!(from_slice::<A>(&v.bytes).unwrap(), adapted, "{}", v.name);
    writes(&adapted, &to_hex(&v.bytes));
}

polywire_tests::polywire_types! {
    struct Interfaces {
        #[field(0)] first: Vec<i32>,
        #[field(1)] second: VecDeque<i32>,
        #[field(2)] words: Vec<String>,
        #[field(3)] counts: Counts,
        #[field(4)] set: BTreeSet<i32>,
    }

    #[schema(polymorphic)]
    enum Wrapper {
        List(#[field(with = ImmutableList)] Vec<i32>),
        ReadOnly(#[field(with = ReadOnlyCollection)] Vec<i32>),
        Array(#[field(with = ImmutableArray)] Vec<String>),
        Dictionary(#[field(with = SortedDictionary)] Counts),
        Set(#[field(with = SortedSet)] Vec<i32>),
    }

    struct Named { #[field(0)] a: Wrapper, #[field(1)] b: Wrapper, #[field(2)] c: Wrapper, #[field(3)] d: Wrapper, #[field(4)] e: Wrapper }
}

#[test]
fn wrappers() {
    let numbers = || vec![1, 2, 3];
    for v in &orleans_vectors("wrappers") {
        match v.name.as_str() {
            "ImmutableArray" => holds(v, numbers(), through!(ImmutableArray, [i32; 3], [1, 2, 3])),
            "ImmutableArray of bytes" => holds(v, vec![1_u8, 2], through!(ImmutableArray, Vec<u8>, vec![1, 2])),
            "ImmutableList" => holds(v, numbers(), through!(ImmutableList, Vec<i32>, numbers())),
            "ReadOnlyCollection" => holds(v, numbers(), through!(ReadOnlyCollection, Box<[i32]>, numbers().into())),
            "ConcurrentQueue" => holds(v, numbers(), through!(ConcurrentQueue, VecDeque<i32>, numbers().into())),
            "SortedSet" => holds(v, BTreeSet::from([1, 2, 3]), through!(SortedSet, HashSet<i32>, [3, 1, 2].into())),
            "ImmutableHashSet" => holds(v, HashSet::from([1]), through!(ImmutableHashSet, BTreeSet<i32>, [1].into())),
            "FrozenSet" => holds(v, HashSet::from([1]), through!(FrozenSet, HashSet<i32>, [1].into())),
            "SortedDictionary" => holds(v, counts(), through!(SortedDictionary, Counts, counts())),
            "SortedList" => holds(v, counts(), through!(SortedList, Counts, counts())),
            "ImmutableDictionary" => holds(v, counts(), through!(ImmutableDictionary, Counts, counts())),
            "ConcurrentDictionary" => holds(v, counts(), through!(ConcurrentDictionary, Counts, counts())),
            "ReadOnlyDictionary" => holds(v, counts(), through!(ReadOnlyDictionary, Counts, counts())),
            "interface slots holding wrappers" => {
                assert_eq!(
                    format!("{:?}", from_slice::<Interfaces>(&v.bytes).unwrap()),
                    r#"Interfaces { first: [1, 2, 3], second: [1, 2, 3], words: ["w"], counts: {"a": 1}, set: {1, 2, 3} }"#
                );
                // Under their .NET names, they are written back as they came.
                writes(&from_slice::<Named>(&v.bytes).unwrap(), &to_hex(&v.bytes));
            }
            other => panic!("no twin for {other}"),
        }
    }
}

#[test]
fn the_wrappers_that_have_no_vector() {
    let list = "20 20 00 05 01 05 00 09 E0";
    writes(&through!(ImmutableQueue, Vec<i32>, vec![1, 2]), &format!("{list} E0"));
    writes(&through!(ImmutableStack, Vec<i32>, vec![1, 2]), &format!("{list} E0"));
    writes(&through!(ImmutableSortedSet, Vec<i32>, vec![2, 1]), &format!("{list} C1 01 E0"));
    let pairs = "20 20 00 03 21 40 03 61 01 05 E0 E0 C1 01";
    writes(&through!(FrozenDictionary, Counts, counts()), &format!("{pairs} E0"));
    writes(&through!(ImmutableSortedDictionary, Counts, counts()), &format!("{pairs} C1 01 E0"));
    writes(&through!(SortedDictionary, Counts, Counts::new()), "20 20 E0 C1 01 E0");
}

#[test]
fn sorted_wrappers_sort_by_value() {
    let keys = || (-300..300).step_by(7);
    let map = through!(SortedList, HashMap<i32, bool>, keys().map(|key| (key, true)).collect());
    #[derive(Polywire)]
    struct Pair {
        #[field(0)]
        key: i32,
    }
    assert!(reread::<Vec<Pair>>(&map).iter().map(|pair| pair.key).eq(keys()));
}

#[test]
fn wrappers_nest_and_adapt_their_items() {
    let nested = through!(Option<ImmutableList<SortedSet>>, Option<Vec<Vec<u8>>>, Some(vec![vec![2, 1]]));
    writes(&nested, "20 20 00 03 21 20 00 05 01 03 00 05 E0 C1 01 E0 E0 E0");
}

#[test]
fn a_wrapper_of_bytes_does_not_pass_for_a_byte_array() {
    let bytes = to_vec(&Typed(through!(ImmutableArray, Vec<u8>, vec![1]))).unwrap();
    assert_eq!(occurrences(&bytes, "System.Collections.Immutable.ImmutableArray`1[[byte]],System.Collections."), 1);
}

#[test]
fn a_mirrored_boxed_slice_is_an_array() {
    writes(&Typed(through!(Box<[_]>, Box<[i32]>, [1].into())), "28 33 00 03 01 05 E0");
}

#[test]
fn other_formats_write_the_plain_collection() {
    polywire_tests::polywire_types! {
        struct Plain { #[field(1)] list: Vec<i32>, #[field(2)] map: Counts }
        struct Adapted { #[field(1, with = ImmutableList)] list: Vec<i32>, #[field(2, with = SortedDictionary)] map: Counts }
    }
    fn check(format: impl Format) {
        let plain = format.encode(&Plain { list: vec![2, 1], map: counts() }).unwrap();
        assert_eq!(format.encode(&format.decode::<Adapted>(&plain).unwrap()).unwrap(), plain);
        let bytes = format.encode(&through!(ImmutableArray, Vec<u8>, vec![2, 1])).unwrap();
        assert_eq!(format.decode::<Vec<u8>>(&bytes).unwrap(), [2, 1]);
    }
    in_other_formats!(check);
}

/// Each adapter under its type name, with the C# type that Orleans should make of it.
pub fn every_wrapper() -> Vec<(&'static str, Vec<u8>)> {
    macro_rules! typed {
        ($type:ty = $value:expr; $($adapter:ident)*) => {
            [$((stringify!($adapter), to_vec(&Typed(through!($adapter, $type, $value))).unwrap())),*]
        };
    }
    let sequences = typed!(Vec<i32> = vec![1, 2]; ImmutableArray ImmutableList ImmutableQueue ImmutableStack ImmutableHashSet
        ImmutableSortedSet FrozenSet SortedSet ReadOnlyCollection ConcurrentQueue);
    let maps = typed!(Counts = counts(); ImmutableDictionary ImmutableSortedDictionary FrozenDictionary SortedDictionary
        SortedList ReadOnlyDictionary ConcurrentDictionary);
    sequences.into_iter().chain(maps).collect()
}
