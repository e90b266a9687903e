//! `save` and `append` refuse what reading under the same limits would, and little more.

use std::{
    cell::RefCell,
    collections::{BTreeMap, BTreeSet, HashMap, LinkedList, VecDeque},
    rc::Rc,
};

use polywire::{
    DecodeOwned, Encode, ErrorKind, Format, Limits, Polywire, Registry, UnknownFields, Value, file::Options,
    format::Packed, load, save, with::AsIs,
};

use crate::{Event, NewEvent, event, scratch};

trait Setting: polywire::Dynamic {}
polywire::dynamic!(dyn Setting);
impl Setting for u64 {}

fn registry() -> Registry {
    let mut registry = Registry::new();
    polywire::register!(registry, dyn Setting: u64).unwrap();
    registry
}

/// The least limit under which `passes` holds.
fn least(mut high: usize, passes: &mut dyn FnMut(usize) -> bool) -> usize {
    let mut low = 0;
    assert!(passes(high));
    while low < high {
        let middle = (low + high) / 2;
        if passes(middle) { high = middle } else { low = middle + 1 }
    }
    high
}

/// The least limits under which a value is written, and read.
fn needs<T: Encode + DecodeOwned>(value: &T, high: usize, limits: fn(usize) -> Limits) -> (usize, usize) {
    let format = |limit| Packed::default().with_registry(registry()).with_limits(limits(limit));
    let (mut bytes, (_folder, path)) = (Vec::new(), scratch());
    let to_write = least(high, &mut |limit| {
        let (footprint, limits) = (format(limit).encode_metered(value, &mut Vec::new()), limits(limit));
        footprint.and_then(|footprint| footprint.check(limits.memory, limits.stack)).is_ok()
    });
    format(high).encode_into(value, &mut bytes).unwrap();
    let to_read = least(high, &mut |limit| format(limit).decode::<T>(&bytes).is_ok());

    let options = |limit| Options::new().with_registry(registry()).with_limits(limits(limit));
    assert_eq!(options(to_read - 1).save(&path, value).unwrap_err().kind(), ErrorKind::LimitExceeded);
    assert_eq!(
        options(to_read - 1).open_log(&path).unwrap().append(value).unwrap_err().kind(),
        ErrorKind::LimitExceeded
    );
    options(to_write).save(&path, value).unwrap();
    assert!(options(to_write).load::<T>(&path).is_ok());
    (to_write, to_read)
}

#[track_caller]
fn assert_memory_within<T: Encode + DecodeOwned>(percent: usize, value: T) {
    let (to_write, to_read) =
        needs(&value, 1 << 24, |limit| Limits::default().with_memory(limit).with_memory_per_input_byte(0));
    assert!((to_read..=to_read * percent / 100).contains(&to_write), "{to_write} to write, {to_read} to read");
}

type Sparse = Option<[u64; 19]>;

#[test]
fn memory_of_collections_and_pointers() {
    const NONE: Sparse = None;
    assert_memory_within(102, vec![NONE; 500]);
    assert_memory_within(102, vec![0_u64; 500]);
    assert_memory_within(102, vec![(); 500]);
    assert_memory_within(102, "x".repeat(5000));
    assert_memory_within(120, (0..200).map(event).collect::<Vec<_>>());
    assert_memory_within(102, VecDeque::from(vec![Box::new(NONE); 200]));
    assert_memory_within(105, LinkedList::from([0_u8; 200]));
    assert_memory_within(120, vec![BTreeSet::from([1_u64]); 200]);
    assert_memory_within(102, vec![HashMap::from([(1_u8, NONE)]); 200]);
    assert_memory_within(102, (0..200).map(|_| Rc::new(NONE)).collect::<Vec<_>>());
    assert_memory_within(120, (0..200).map(|_| Rc::<str>::from("text")).collect::<Vec<_>>());
    assert_memory_within(105, (0..200).map(|_| Rc::new(RefCell::new(Box::new(NONE)))).collect::<Vec<_>>());
    assert_memory_within(200, Vec::from_iter(std::iter::repeat_n(Rc::downgrade(&Rc::<[u8]>::from([])), 200)));
    assert_memory_within(200, (0..200_u64).map(|number| Box::new(number) as Box<dyn Setting>).collect::<Vec<_>>());
}

#[test]
fn memory_of_attributes_and_preserved_data() {
    #[derive(Polywire, Default)]
    struct Attributes {
        #[field(0, intern)]
        words: Vec<String>,
        #[field(1, dense)]
        numbers: Vec<u64>,
        #[field(2, with = Vec<AsIs>)]
        adapted: Vec<Sparse>,
        #[field(3, with = BTreeMap<AsIs, AsIs>)]
        map: BTreeMap<u16, Sparse>,
    }
    #[derive(Polywire)]
    struct Old {
        #[field(unknown)]
        rest: UnknownFields,
    }

    assert_memory_within(105, Attributes { words: vec!["x".repeat(500); 100], ..Attributes::default() });
    assert_memory_within(105, Attributes { numbers: vec![0; 500], ..Attributes::default() });
    assert_memory_within(105, Attributes { adapted: vec![None; 500], ..Attributes::default() });
    assert_memory_within(105, Attributes { map: (0..200).map(|key| (key, None)).collect(), ..Attributes::default() });

    let format = Packed::default();
    let new = vec![NewEvent { number: 1, text: "text".into(), urgent: true }; 200];
    assert_memory_within(200, format.decode::<Vec<Old>>(&format.encode(&new).unwrap()).unwrap());
    assert_memory_within(300, format.decode::<Vec<Value>>(&format.encode(&new).unwrap()).unwrap());
    assert_memory_within(300, format.to_value(&vec![(None::<u8>, ()); 5000]).unwrap());
}

#[test]
fn the_default_limits_refuse_a_sparse_vector_and_keep_the_old_file() {
    let (_folder, path) = scratch();
    save(&path, &event(1)).unwrap();
    let error = save(&path, &vec![None::<[u64; 19]>; 1_000_000]).unwrap_err();
    assert!(error.kind() == ErrorKind::LimitExceeded && error.message().contains("with_memory"), "{error}");
    let references: Vec<&Sparse> = vec![&None; 1_000_000];
    assert_eq!(save(&path, &references).unwrap_err().kind(), ErrorKind::LimitExceeded);
    assert_eq!(load::<Event>(&path).unwrap(), event(1));
}

#[test]
fn stack_of_large_values() {
    type Block = [u8; 200_000];
    #[derive(Polywire)]
    struct Machine {
        #[field(0)]
        ram: Block,
        #[field(1)]
        events: Vec<Event>,
    }
    #[derive(Polywire)]
    #[allow(clippy::large_enum_variant)]
    enum Slot {
        #[schema(0)]
        Empty,
        #[schema(1)]
        Full(Block),
    }
    #[derive(Polywire)]
    struct Cached {
        #[field(0)]
        name: String,
        #[field(skip)]
        _cache: Option<Block>,
    }
    /// Whether the default limits write it, which must be whether it is read with no more stack than they promise.
    fn is_saved<T: Encode + DecodeOwned>(value: T) -> bool {
        let ((_folder, path), roomy) = (scratch(), Limits::default().with_stack(24 << 20));
        let is_saved = save(&path, &value).is_ok();
        Options::new().with_limits(roomy).save(&path, &value).unwrap();
        let strict = Options::new().with_limits(Limits::default().with_stack((1 << 20) - 1));
        assert_eq!(strict.load::<T>(&path).is_ok(), is_saved, "{}", std::any::type_name::<T>());
        needs(&(value, vec![(0_u8,)]), 24 << 20, |limit| Limits::default().with_stack(limit));
        is_saved
    }

    let measure = || {
        let machine = || Machine { ram: [0; 200_000], events: vec![event(1)] };
        assert!(is_saved(Box::new(machine())) && is_saved(vec![machine()]) && is_saved(Box::new([0_u8; 200_000])));
        assert!(!is_saved(vec![Slot::Empty]) && !is_saved(Box::new((1_u8, None::<Block>))));
        assert!(!is_saved(BTreeMap::<u8, Block>::new()) && !is_saved(LinkedList::<Block>::new()));
        assert!(!is_saved(Rc::new(RefCell::new(machine()))));
        assert!(!is_saved(Box::new(Cached { name: String::new(), _cache: None })));
    };
    std::thread::Builder::new().stack_size(64 << 20).spawn(measure).unwrap().join().unwrap();
}

#[test]
fn stack_of_recursive_types() {
    #[derive(Polywire)]
    struct Link<T> {
        #[field(0)]
        payload: T,
        #[field(1)]
        next: Option<Box<Link<T>>>,
    }
    #[derive(Polywire)]
    enum Tree {
        #[schema(0)]
        Leaf(String, u64),
        #[schema(1)]
        List(Vec<Tree>),
        #[schema(2)]
        Map(BTreeMap<String, Tree>),
        #[schema(3)]
        Shared(Rc<Tree>),
    }
    fn chain<T: Clone>(payload: T, len: usize) -> Link<T> {
        let last = Link { payload: payload.clone(), next: None };
        (1..len).fold(last, |next, _| Link { payload: payload.clone(), next: Some(Box::new(next)) })
    }
    fn tree(wrap: fn(Tree) -> Tree, len: usize) -> Tree {
        (0..len).fold(Tree::Leaf("leaf".into(), 1), |inner, _| wrap(inner))
    }
    fn stack<T: Encode + DecodeOwned>(value: T) -> (usize, usize) {
        needs(&value, 24 << 20, |limit| Limits::default().with_stack(limit))
    }

    let measure = || {
        let ordinary = [
            stack(chain(0_u8, 250)),
            stack(chain(event(1), 250)),
            stack(tree(|inner| Tree::List(vec![inner]), 125)),
            stack(tree(|inner| Tree::Map([(String::new(), inner)].into()), 125)),
            stack(tree(|inner| Tree::Shared(inner.into()), 125)),
        ];
        let large =
            [stack(chain([0_u64; 30], 100)), stack(chain([0_u64; 500], 100)), stack(chain(None::<[u64; 512]>, 100))];
        assert!(large.iter().all(|&(to_write, to_read)| to_write > to_read), "{large:?}");
        assert!(ordinary.iter().all(|&(to_write, _)| to_write <= Limits::default().stack), "{ordinary:?}");
    };
    std::thread::Builder::new().stack_size(32 << 20).spawn(measure).unwrap().join().unwrap();
}

#[cfg(feature = "zstd")]
#[test]
fn unpacking_is_bounded_and_save_keeps_within_the_bound() {
    let (_folder, path) = scratch();
    let (zeros, small) = (vec![0_u8; 1 << 20], Options::new().with_limits(Limits::default().with_memory(64 << 10)));
    Options::new().with_compression(1).save(&path, &zeros).unwrap();
    assert!(crate::len_of(&path) < 1000 && load::<Vec<u8>>(&path).unwrap() == zeros);
    let (error, used) = polywire_tests::count_allocations(|| small.load::<Vec<u8>>(&path).unwrap_err());
    assert!(error.kind() == ErrorKind::LimitExceeded && used.peak < 64 << 10, "{error}, {used:?}");

    small.clone().with_compression(1).save(&path, &zeros).unwrap();
    assert!(crate::len_of(&path) > 1 << 20 && small.load::<Vec<u8>>(&path).unwrap() == zeros);
}

#[cfg(feature = "payloads")]
#[test]
fn memory_of_payloads() {
    use polywire::with::{Json, Serde};

    #[derive(serde::Serialize, serde::Deserialize)]
    #[serde(untagged)]
    enum Nested {
        Number(u8),
        List(Vec<Nested>),
    }
    #[derive(Polywire, Default)]
    struct Payloads {
        #[field(0, with = Serde)]
        serde: Option<Nested>,
        #[field(1, with = Vec<Json>)]
        json: Vec<Vec<u8>>,
    }

    let nested = (0..20).fold(Nested::Number(0), |inner, _| Nested::List(vec![inner, Nested::Number(1)]));
    assert_memory_within(110, Payloads { serde: Some(nested), ..Payloads::default() });
    assert_memory_within(110, Payloads { json: vec![vec![0; 100]; 20], ..Payloads::default() });
    assert_memory_within(110, vec![serde_json::json!({ "key": [null, 1] }); 100]);
}
