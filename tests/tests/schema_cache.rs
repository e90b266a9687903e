//! Packed's cache of other writers' schemas. The whole process shares it, so these tests have a binary
//! of their own and take turns.

use std::sync::{
    Mutex, MutexGuard,
    atomic::{AtomicU64, Ordering::Relaxed},
};

use polywire::{
    DecodeOwned, ErrorKind, Format, Limits, Polywire, UnknownFields, Value,
    format::{MemoryStore, Packed, SchemaStore},
    stream::{Reader, Scope},
};
use polywire_tests::count_allocations;
use xxhash_rust::{xxh32::xxh32, xxh64::xxh64};

/// The documented capacities: the process's and one thread's.
const CAPACITY: isize = (4 << 20) + (256 << 10);

#[derive(Polywire, Debug, PartialEq)]
struct Known(u16);

#[derive(Polywire, Debug)]
struct Preserving {
    #[field(1)]
    known: u16,
    #[field(unknown)]
    rest: UnknownFields,
}

#[derive(Polywire, Debug)]
struct Nested {
    #[field(2)]
    inner: Known,
}

fn turn() -> MutexGuard<'static, ()> {
    static TURN: Mutex<()> = Mutex::new(());
    TURN.lock().unwrap_or_else(|poisoned| poisoned.into_inner())
}

fn varint(mut value: u64) -> Vec<u8> {
    let mut bytes = Vec::new();
    while value >= 0x80 {
        bytes.push(value as u8 | 0x80);
        value >>= 7;
    }
    bytes.push(value as u8);
    bytes
}

/// A schema that no other has, always of the same length: a record of a byte as field 1, `node` as
/// field 2, and a byte under a new id.
fn novel(node: &[u8]) -> Vec<u8> {
    static NEXT_ID: AtomicU64 = AtomicU64::new(1 << 21);
    [&[0x26, 1, 6, 1, 1, 2, 2][..], &varint(NEXT_ID.fetch_add(1, Relaxed)), &[1, 0x01], node].concat()
}

/// An enum of `count` variants, each with `sections` empty sections. Parsed, it is many times longer.
fn wide_enum(count: u64, sections: u8) -> Vec<u8> {
    let variants = (0..count).flat_map(|id| [varint(id), vec![sections], vec![0; sections.into()]].concat());
    [vec![0x27], varint(2 * count), variants.collect()].concat()
}

/// The body for a [`novel`] schema whose field 2 is the one byte 0.
const BODY: &[u8] = &[7, 0, 0];

fn message(flags: u8, schema: &[u8], body: &[u8]) -> Vec<u8> {
    let embedded = if flags & 1 == 1 { [&varint(schema.len() as u64), schema].concat() } else { Vec::new() };
    [&[0x10 | flags][..], &xxh64(schema, 0).to_le_bytes(), &embedded, body].concat()
}

fn frame(message: &[u8]) -> Vec<u8> {
    let fields = [(message.len() as u32).to_le_bytes(), xxh32(message, 0x5057_0001).to_le_bytes()].concat();
    [&fields, &xxh32(&fields, 0x5057_0001).to_le_bytes()[..2], message].concat()
}

fn read(format: &Packed, message: &[u8]) {
    assert_eq!(format.decode::<Known>(message).unwrap(), Known(7));
}

fn flood(count: usize, node: &[u8]) {
    (0..count).for_each(|_| read(&Packed::default(), &message(1, &novel(node), BODY)));
}

fn is_cached(message: &[u8]) -> bool {
    count_allocations(|| read(&Packed::default(), message)).1.count == 0
}

#[test]
fn a_flood_stays_within_the_capacity() {
    let _turn = turn();
    let names = (0..200).flat_map(|_| [3 | 1 << 2, b'x', 3]);
    let named_cases = [vec![0x28], varint(400), names.collect(), vec![0x20]].concat();
    let chain = (3..2000).flat_map(|next| [vec![0x22], varint(next)].concat()).chain([0x20]).collect();
    let mut live = 0;
    for (count, node) in
        [(30_000, vec![0x01]), (100, wide_enum(100, 100)), (2, wide_enum(2000, 100)), (1000, named_cases), (100, chain)]
    {
        live += count_allocations(|| flood(count, &node)).1.live;
        assert!(live <= CAPACITY, "{live} bytes after {count} schemas");
    }
}

#[test]
fn a_peer_that_comes_after_a_flood_is_cached_and_stays_so() {
    let _turn = turn();
    flood(20_000, &[0x01]);
    let peer = message(1, &novel(&[0x01]), BODY);
    assert!(!is_cached(&peer));
    for _ in 0..200 {
        flood(100, &[0x01]);
        // Moving it to the newer generation may grow a table, but parsing would allocate more often.
        assert!(count_allocations(|| read(&Packed::default(), &peer)).1.count <= 1);
        assert!(is_cached(&peer));
    }
    flood(20_000, &[0x01]);
    assert!(!is_cached(&peer), "an unused schema is evicted");
}

#[test]
fn threads_share_a_schema_and_read_right_during_a_flood() {
    let _turn = turn();
    let large = message(1, &novel(&wide_enum(100, 100)), BODY);
    read(&Packed::default(), &large);
    std::thread::scope(|scope| {
        let allocated = scope.spawn(|| count_allocations(|| read(&Packed::default(), &large)).1.peak).join().unwrap();
        assert!(allocated < 1024, "{allocated}");
        for _ in 0..4 {
            scope.spawn(|| {
                for _ in 0..50 {
                    flood(100, &[0x01]);
                    read(&Packed::default(), &large);
                }
            });
        }
    });
}

#[test]
fn a_destructor_can_decode_while_its_thread_ends() {
    struct Last(std::sync::mpsc::Sender<Known>);
    impl Drop for Last {
        fn drop(&mut self) {
            self.0.send(Packed::default().decode(&message(1, &novel(&[0x01]), BODY)).unwrap()).unwrap();
        }
    }
    thread_local!(static LAST: std::cell::Cell<Option<Last>> = const { std::cell::Cell::new(None) });

    let _turn = turn();
    let (sender, receiver) = std::sync::mpsc::channel();
    std::thread::spawn(|| {
        LAST.set(Some(Last(sender)));
        flood(1, &[0x01]);
    });
    assert_eq!(receiver.recv().unwrap(), Known(7));
}

/// Under each memory limit, reads a new schema's message before and after it is cached.
fn assert_same_outcome<T: DecodeOwned>(make: impl Fn(&MemoryStore) -> Vec<u8>) {
    let (mut passed, mut failed) = (0, 0);
    for memory in (0..12_000).step_by(16) {
        let store = MemoryStore::new();
        let (bytes, generous) = (make(&store), Packed::default().with_store(store));
        let tight = generous.clone().with_limits(Limits::default().with_memory(memory).with_memory_per_input_byte(0));
        let outcome = || tight.decode::<T>(&bytes).map(drop).map_err(|error| format!("{error:?}"));
        let cold = outcome();
        generous.decode::<T>(&bytes).unwrap();
        assert_eq!(outcome(), cold, "with {memory} bytes");
        *if cold.is_ok() { &mut passed } else { &mut failed } += 1;
    }
    assert!(passed > 0 && failed > 0, "{passed} passed and {failed} failed");
}

#[test]
fn the_outcome_under_tight_limits_does_not_depend_on_the_cache() {
    let _turn = turn();
    let record = [0x26, 1, 2, 1, 1];
    let embedded = |node: &[u8]| message(1, &novel(node), BODY);
    assert_same_outcome::<Known>(|_| embedded(&wide_enum(8, 1)));
    assert_same_outcome::<Nested>(|_| embedded(&record));
    assert_same_outcome::<Preserving>(|_| embedded(&wide_enum(8, 1)));
    assert_same_outcome::<Value>(|_| embedded(&wide_enum(8, 1)));
    assert_same_outcome::<Known>(|_| {
        let schema = novel(&record);
        message(1, &[0x2A], &[&[1, 0, schema.len() as u8], &schema[..], BODY].concat())
    });
    assert_same_outcome::<Preserving>(|store| {
        let schema = novel(&wide_enum(8, 1));
        store.save(xxh64(&schema, 0), &schema).unwrap();
        message(0, &schema, BODY)
    });
}

#[test]
fn a_store_or_a_stream_does_not_pin_parsed_schemas() {
    let _turn = turn();
    let (store, mut messages) = (MemoryStore::new(), Vec::new());
    for _ in 0..100 {
        let schema = novel(&wide_enum(100, 100));
        store.save(xxh64(&schema, 0), &schema).unwrap();
        messages.push(message(0, &schema, BODY));
    }
    let format = Packed::default().with_store(store);
    let live = count_allocations(|| messages.iter().for_each(|message| read(&format, message))).1.live;
    assert!(live <= CAPACITY + 100 * 11_000, "{live}");

    let schemas = (0..40).map(|_| novel(&wide_enum(100, 100)));
    let bytes: Vec<u8> =
        schemas.flat_map(|schema| [1, 0].map(|flags| frame(&message(flags, &schema, BODY))).concat()).collect();
    let mut reader = Reader::new(&bytes[..], Packed::default());
    let live = count_allocations(|| (0..80).for_each(|_| assert_eq!(reader.read().unwrap(), Some(Known(7))))).1.live;
    assert!(live <= CAPACITY, "{live}");
}

#[test]
fn a_stream_pays_for_a_schema_once_even_if_it_is_evicted() {
    let _turn = turn();
    let schema = novel(&wide_enum(100, 1));
    let bytes = [1, 0].map(|flags| frame(&message(flags, &schema, BODY))).concat();
    let limits = Limits::default().with_memory(0).with_memory_per_input_byte(100);
    let mut reader = Reader::new(&bytes[..], Packed::default().with_limits(limits));
    assert_eq!(reader.read().unwrap(), Some(Known(7)));
    flood(40, &wide_enum(100, 100));
    assert_eq!(reader.read().unwrap(), Some(Known(7)));

    // A schema that its own message could not afford does not become free.
    let mut reader = Reader::new(&bytes[..], Packed::default().with_limits(limits.with_memory_per_input_byte(1)));
    for _ in 0..2 {
        assert_eq!(reader.read::<Known>().unwrap_err().kind(), ErrorKind::LimitExceeded);
    }
}

#[test]
fn each_message_pays_for_a_long_schema_that_it_only_names() {
    let _turn = turn();
    let (schema, store) = (novel(&wide_enum(200, 100)), MemoryStore::new());
    let limits = Limits::default().with_memory(1 << 20).with_memory_per_input_byte(100);
    let bytes = [1, 0].map(|flags| frame(&message(flags, &schema, BODY))).concat();
    let mut reader = Reader::new(&bytes[..], Packed::default().with_limits(limits));
    assert_eq!(reader.read().unwrap(), Some(Known(7)));
    assert_eq!(reader.read::<Known>().unwrap_err().kind(), ErrorKind::LimitExceeded);

    store.save(xxh64(&schema, 0), &schema).unwrap();
    flood(40, &wide_enum(100, 100));
    let (format, named) = (Packed::default().with_store(store), message(0, &schema, BODY));
    for _ in 0..2 {
        let (error, used) =
            count_allocations(|| format.clone().with_limits(limits).decode::<Known>(&named).unwrap_err());
        assert!(used.peak < 100_000, "it is refused before it is parsed");
        assert_eq!(error.kind(), ErrorKind::LimitExceeded);
        read(&format, &named);
    }
}

#[test]
fn a_scope_holds_each_schema_once_and_only_so_many() {
    let _turn = turn();
    let messages_read = |schemas: Vec<Vec<u8>>| {
        let flags = |index| if index == 0 { 1 | 4 } else { 1 | 4 | 8 };
        let bytes: Vec<u8> =
            (0..).zip(schemas).flat_map(|(index, schema)| frame(&message(flags(index), &schema, BODY))).collect();
        let format = Packed::default().with_limits(Limits::default().with_memory(12 << 20));
        let mut reader = Reader::new(&bytes[..], Scope::new(format, 1 << 20));
        let results = std::iter::from_fn(|| reader.read::<Known>().transpose());
        results
            .take_while(|result| {
                result.as_ref().inspect_err(|error| assert_eq!(error.kind(), ErrorKind::LimitExceeded)).is_ok()
            })
            .count()
    };
    // Too large for the cache, so each message parses it anew.
    let node = wide_enum(1100, 100);
    assert_eq!(messages_read(vec![novel(&node); 8]), 8);
    assert!((2..8).contains(&messages_read((0..8).map(|_| novel(&node)).collect())));
}

#[test]
fn a_stream_of_new_schemas_stops_growing() {
    let _turn = turn();
    let bytes: Vec<u8> = (0..60_000).flat_map(|_| frame(&message(1, &novel(&[0x01]), BODY))).collect();
    let mut reader = Reader::new(&bytes[..], Packed::default());
    let peak =
        count_allocations(|| (0..60_000).for_each(|_| assert_eq!(reader.read().unwrap(), Some(Known(7))))).1.peak;
    assert!(peak <= CAPACITY, "{peak}");
}

#[test]
fn fingerprints_chosen_to_share_a_bucket_do_not_make_a_store_deep() {
    // The inverse of the map's multiplier, so that the hashes are 0, 1, 2 and so on.
    const INVERSE: u64 = 0xF1DE_83E1_9937_733D;
    assert_eq!(INVERSE.wrapping_mul(0x9E37_79B9_7F4A_7C15), 1);
    let store = MemoryStore::new();
    (0..10_000_u64).for_each(|hash| store.save(hash.wrapping_mul(INVERSE), &hash.to_le_bytes()).unwrap());
    assert_eq!(store.load(300_u64.wrapping_mul(INVERSE)).unwrap(), Some(vec![44, 1, 0, 0, 0, 0, 0, 0]));
    // A chain of that length would overflow this stack when dropped.
    std::thread::Builder::new().stack_size(128 << 10).spawn(|| drop(store)).unwrap().join().unwrap();
}

/// Two schemas with one fingerprint: nested arrays of `()`, whose inner length is solved for so that it
/// cancels the outer one in XXH64.
fn colliding() -> [Vec<u8>; 2] {
    const PRIMES: [u64; 5] =
        [0x9E3779B185EBCA87, 0xC2B2AE3D27D4EB4F, 0x165667B19E3779F9, 0x85EBCA77C2B2AE63, 0x27D4EB2F165667C5];
    let inverse =
        |odd: u64| (0..6).fold(odd, |guess, _| guess.wrapping_mul(2_u64.wrapping_sub(odd.wrapping_mul(guess))));
    let mut schemas = (1 << 28..).filter_map(|outer| {
        let start = [&[0x24][..], &varint(outer), &[1, 0x24]].concat();
        let word = u64::from_le_bytes(start[..].try_into().unwrap());
        let round = word.wrapping_mul(PRIMES[1]).rotate_left(31).wrapping_mul(PRIMES[0]);
        let state = ((PRIMES[4] + 18) ^ round).rotate_left(27).wrapping_mul(PRIMES[0]).wrapping_add(PRIMES[3]);
        let inner = state.wrapping_mul(inverse(PRIMES[0])).rotate_right(31).wrapping_mul(inverse(PRIMES[1]));
        let is_varint = inner & 0x8080_8080_8080_8080 == 0x0080_8080_8080_8080 && inner >> 56 != 0;
        is_varint.then(|| [&start[..], &inner.to_le_bytes(), &[2, 0x20]].concat())
    });
    let pair = [schemas.next().unwrap(), schemas.next().unwrap()];
    assert_eq!(xxh64(&pair[0], 0), xxh64(&pair[1], 0));
    pair
}

#[test]
fn a_forged_fingerprint_poisons_neither_the_cache_nor_a_store() {
    let _turn = turn();
    let [forged, honest] = colliding();
    let relay = Packed::default().with_store(MemoryStore::new());
    let relayed = |schema: &[u8]| relay.encode(&relay.decode::<Value>(&message(1, schema, &[])).unwrap()).unwrap();
    for _ in 0..2 {
        assert_eq!(relayed(&forged), message(0, &forged, &[]));
        assert_eq!(relayed(&honest), message(1, &honest, &[]), "the store's fingerprint is taken, so it is embedded");
    }
}
