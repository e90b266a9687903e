//! The adapters in `polywire::with`.

use std::{
    collections::{BTreeMap, BTreeSet},
    rc::Rc,
    time::Duration,
};

use polywire::{Format, Polywire, Typed, Value, with::*};
use polywire_robustness::model::{Adapted, Even, Extras, Header, Lap};

use crate::folder::Folder;

struct Numbers;

impl PayloadType for Numbers {
    const NAME: &'static str = "int[]";
}

polywire_robustness::polywire_types! {
    pub struct Payloads {
        #[field(0, with = Json<Numbers>)] json: Vec<i32>,
        #[field(1, with = Protobuf)] protobuf: u32,
        #[field(2, with = CasperUint)] zero: u64,
        #[field(3, with = CasperUint)] wide: [u64; 4],
    }
}

pub fn check(folder: &mut Folder, format: &impl Format, has_references: bool) {
    let motes = Rc::new(1024);
    let adapted = Adapted {
        wrapped: vec![2, 1],
        with_comparer: [3].into(),
        wrapped_map: [(4, true)].into(),
        pairs: [(5, false), (6, true)].into(),
        motes: vec![motes; 2],
        payload: 42,
        lap: Lap(Duration::from_nanos(1_299)),
        even: Even(8),
    };
    let extras = Extras { adapted: Some(Box::new(adapted)), ..Extras::default() };
    let read = folder.message(format, "adapted", &extras).adapted.unwrap();
    assert_eq!((read.lap.0.as_nanos(), Rc::ptr_eq(&read.motes[0], &read.motes[1])), (1_200, has_references));

    folder.message(format, "payloads", &Payloads { json: vec![-3, 4], protobuf: 150, zero: 0, wide: [1, 2, 0, 0] });
}

/// What only the Orleans format writes: comparers, an interface's collection, and a corrected `System.Type`.
pub fn check_dotnet(folder: &mut Folder, format: &polywire::format::Orleans) {
    polywire_robustness::polywire_types! {
        // The ids of a `Relay`, so that the fuzzers start from this file.
        struct Comparers { #[field(base)] header: Header, #[field(40)] compared: Compared }
        struct Compared(
            #[field(with = Interface)] WithComparer<BTreeSet<u8>>,
            #[field(with = WithComparer<ImmutableSortedDictionary>)] WithComparer<BTreeMap<u8, u8>>,
        );
    }
    let compared = Compared(
        WithComparer { collection: [1].into(), comparer: Comparer::ORDINAL_IGNORE_CASE },
        WithComparer { collection: [(2, 3)].into(), comparer: Comparer::INVARIANT_CULTURE },
    );
    folder.message(format, "dotnet_comparers", &Comparers { header: Header::default(), compared });

    // `(new Dog(), new Cat(), typeof(Cat))`, of which the last two are written back.
    let dog_cat_type =
        b"\x20\x31\x01\x79\xE3\x11\x5B\x07dog\xE0\x31\x01\x0B\x1A\xF4\x2C\x07cat\xE0\x21\x00\x31\x02\x05\xE0\xE0";
    let (_, cat, kind): (Value, Value, Value) = format.decode(dog_cat_type).unwrap();
    folder.message(format, "dotnet_type", &(cat, kind));
}

macro_rules! collections {
    ($($adapter:ident),*; $($map_adapter:ident),*) => {
        /// Each of .NET's collections under its name. The other formats write the plain collection.
        pub fn check_names(folder: &mut Folder, format: &polywire::format::Orleans) {
            $(collections!(@one folder, format, $adapter, Vec<i32>, vec![1, 2]);)*
            $(collections!(@one folder, format, $map_adapter, BTreeMap<i32, bool>, [(1, true)].into());)*
        }
    };
    (@one $folder:ident, $format:ident, $adapter:ident, $type:ty, $value:expr) => {{
        #[derive(Polywire, Debug)]
        #[schema(transparent)]
        struct Collection(#[field(with = $adapter)] $type);

        $folder.message($format, concat!("dotnet_", stringify!($adapter)), &Typed(Collection($value)));
    }};
}

collections!(
    ImmutableArray, ImmutableList, ImmutableQueue, ImmutableStack, ImmutableHashSet, ImmutableSortedSet, FrozenSet,
    SortedSet, ReadOnlyCollection, ConcurrentQueue;
    ImmutableDictionary, ImmutableSortedDictionary, FrozenDictionary, SortedDictionary, SortedList, ReadOnlyDictionary,
    ConcurrentDictionary
);
