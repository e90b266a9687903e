//! Collections, in members of their own type and of an interface.

use std::{
    collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque},
    rc::Rc,
};

use polywire::{ErrorKind::*, Format, UnknownFields, Value, format::Packed, with::*};
use polywire_tests::dotnet::json;

use crate::case::{Cat, Of, read, rows};

pub type Map = BTreeMap<i32, i32>;

polywire_tests::polywire_types! {
    struct ByItem(#[field(0, with = Vec<_>)] Vec<u8>);
    #[schema(polymorphic)] enum ListObject { It(#[field(with = Vec<_>)] Vec<u8>) }
    #[schema(polymorphic)] enum ArrayObject { It(#[field(with = [_; 2])] [u8; 2]) }
    #[schema(transparent)] struct Segment(#[field(with = Vec<_>)] Vec<u8>);
    struct Keeper<T>(T, #[field(unknown)] UnknownFields);
    struct Immutable(#[field(0, with = ImmutableArray)] Vec<i32>);
    struct WrappedLists(
        #[field(with = ImmutableArray)] Vec<i32>,
        #[field(with = ImmutableList)] Vec<i32>,
        #[field(with = ImmutableQueue)] Vec<i32>,
        #[field(with = ImmutableStack)] Vec<i32>,
        #[field(with = ReadOnlyCollection)] Vec<i32>,
        #[field(with = ConcurrentQueue)] Vec<i32>,
    );
    struct WrappedSets(
        #[field(with = ImmutableHashSet)] BTreeSet<i32>,
        #[field(with = FrozenSet)] BTreeSet<i32>,
        #[field(with = SortedSet)] BTreeSet<i32>,
        #[field(with = ImmutableSortedSet)] BTreeSet<i32>,
    );
    struct WrappedMaps(
        #[field(with = ImmutableDictionary)] Map,
        #[field(with = FrozenDictionary)] Map,
        #[field(with = ReadOnlyDictionary)] Map,
        #[field(with = ConcurrentDictionary)] Map,
        #[field(with = SortedDictionary)] Map,
        #[field(with = SortedList)] Map,
        #[field(with = ImmutableSortedDictionary)] Map,
    );
    pub struct Named<C>(#[field(0, with = Interface)] pub C);
    struct NamedSorted(#[field(0, with = Interface<SortedSet>)] BTreeSet<i32>);
    struct NamedImmutable(#[field(0, with = Option<Interface<ImmutableArray>>)] Option<Vec<i32>>);
}

fn numbers<C: From<[i32; 3]>>() -> C {
    C::from([10, 20, 30])
}

fn counts() -> BTreeMap<String, i32> {
    [("a".into(), 1)].into()
}

rows! {
    lists: "`T[]`, `List`, `Collection`, `Queue`, `Stack`, `ArraySegment`, `Memory`" => |cases| {
        cases.twin("lists", ([10, 20, 30], vec![10, 20, 30], vec![10, 20, 30], numbers::<VecDeque<_>>(), vec![30, 20, 10]));
        cases.twin("segments", (vec![10], vec![10, 20], vec![20, 30]));
        cases.twin("empty Memory", Of(Vec::<i32>::new()));
    };
    lists_of_bytes: "Those of bytes but `byte[]`, a generic `Memory<byte>` included" => |cases| {
        for name in ["List of bytes", "ArraySegment of bytes", "generic Memory of bytes"] {
            cases.twin(name, ByItem(vec![1, 200]));
            cases.twin(name, Of(vec![1_u8, 200])).throws();
        }
        cases.twin("List of bytes as object", Of(ListObject::It(vec![1, 200])));
        cases.twin("byte array as object", Of(ArrayObject::It([1, 200])));
    };
    shared_segments: "A `byte[]` and an `ArraySegment` of all of it" => |cases| {
        cases.through::<(Vec<u8>, Segment)>("bytes and their segment").becomes(json!(["01c8", [1, 200]]));
        cases.through::<Keeper<Rc<Vec<u8>>>>("bytes and their segment");
        cases.through::<Keeper<Rc<Segment>>>("segment and its bytes");
        cases.through::<Keeper<Value>>("segment and its bytes");
        cases.through::<Keeper<Vec<u8>>>("bytes and their segment").throws();
        cases.through::<Keeper<Segment>>("segment and its bytes").throws();
        cases.through::<Keeper<Vec<u8>>>("bytes and their segment as object")
            .becomes(json!(["01c8", { "$type": "byte[]", "$value": "01c8" }]));

        for (name, array) in [
            ("segment and its numbers as objects", json!({ "$type": "int[]", "$value": [10, 20, 30] })),
            ("segment and its bytes as objects", json!({ "$type": "byte[]", "$value": "01c8" })),
        ] {
            let Keeper::<Value>(_, rest) = read(name);
            cases.send(name, &Keeper(Value::NULL, rest)).becomes(json!([null, array]));
        }
    };
    hash_collections: "`HashSet`, `Dictionary`" => |cases| {
        cases.twin("HashSet", numbers::<BTreeSet<_>>());
        assert_eq!(read::<HashSet<i32>>("HashSet"), numbers());
        cases.twin("Dictionary", counts());
        cases.twin("Dictionary", HashMap::from([("a", 1)]));
    };
    wrapped_lists: "`ImmutableArray`, `ImmutableList`, `ImmutableQueue`, `ImmutableStack`, `ReadOnlyCollection`, `ConcurrentQueue`" => |cases| {
        cases.twin("wrapped lists", WrappedLists(numbers(), numbers(), numbers(), vec![30, 20, 10], numbers(), numbers()));
        cases.twin("empty ImmutableArray", Immutable(vec![]));
        cases.twin("empty ImmutableArray", Of(Vec::<i32>::new())).throws();
    };
    wrapped_sets: "`ImmutableHashSet`, `FrozenSet`, `SortedSet`, `ImmutableSortedSet`" => |cases| {
        cases.twin("wrapped sets", WrappedSets([1].into(), [1].into(), numbers(), numbers()));
    };
    wrapped_maps: "`ImmutableDictionary`, `FrozenDictionary`, `ReadOnlyDictionary`, `ConcurrentDictionary`, `SortedDictionary`, `SortedList`, `ImmutableSortedDictionary`" => |cases| {
        let one = || Map::from([(1, 2)]);
        cases.twin("wrapped maps", WrappedMaps(one(), one(), one(), one(), one(), one(), one()));
    };
    list_interfaces: "`IEnumerable`, `ICollection`, `IList`, and their read-only forms" => |cases| {
        let list = |items| json!({ "It": { "$type": "List<int>", "$value": items } });
        for name in ["set as IEnumerable", "set as ICollection", "set as IReadOnlyCollection"] {
            cases.twin(name, Named(numbers::<BTreeSet<_>>()));
            cases.twin(name, Of(numbers::<Vec<_>>())).becomes(list(json!([10, 20, 30])));
            cases.twin(name, Of(numbers::<BTreeSet<_>>())).becomes(list(json!([-2])));
        }
        cases.twin("list as IList", Of(numbers::<Vec<_>>()));
        cases.twin("cats as IEnumerable", Of(vec![Cat(9)]));
        cases.twin("cats as IEnumerable", Named(vec![Cat(9)]));
        cases.twin("ImmutableArray as IReadOnlyList", NamedImmutable(Some(numbers())));
        cases.twin("bytes as IReadOnlyList", Named(vec![1_u8, 200]));
        cases.twin("bytes as IReadOnlyList", Of(vec![1_u8, 200])).throws();
        cases.twin("bytes as IReadOnlyList", ByItem(vec![1, 200]))
            .becomes(json!({ "It": { "$type": "List<byte>", "$value": [1, 200] } }));
        cases.twin("map as IEnumerable", Named(counts()));
    };
    hash_interfaces: "`ISet`, `IDictionary`, and their read-only forms" => |cases| {
        cases.twin("set as ISet", Of(numbers::<BTreeSet<_>>()));
        cases.twin("set as IReadOnlySet", Of(numbers::<BTreeSet<_>>()));
        cases.twin("set as ISet", Of(numbers::<Vec<_>>())).throws();
        cases.twin("SortedSet as ISet", NamedSorted(numbers()));
        cases.twin("map as IDictionary", Of(counts()));
        cases.twin("map as IReadOnlyDictionary", Of(counts()));
    };
    array_lists: "`ArrayList`" => |cases| {
        cases.through::<Of<Vec<Value>>>("ArrayList");
    };
    opaque_collections: "`T[,]`; a subclass of a collection" => |cases| {
        for name in ["rank 2", "derived from a collection"] {
            cases.through::<Value>(name);
        }
        cases.refused::<Vec<i32>>("rank 2", TypeMismatch);
        cases.refused::<Vec<i32>>("derived from a collection", SectionMismatch);
    };
}

#[test]
fn an_interface_is_the_plain_collection_in_another_format() {
    let packed = Packed::default();
    let bytes = packed.encode(&Named(numbers::<BTreeSet<_>>())).unwrap();
    assert_eq!(bytes, packed.encode(&Of(numbers::<BTreeSet<_>>())).unwrap());
    assert_eq!(packed.decode::<Named<BTreeSet<i32>>>(&bytes).unwrap().0, numbers());
}
