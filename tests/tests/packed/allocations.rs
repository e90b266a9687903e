//! Nothing is allocated after a type's first use.

use polywire::{
    Format, Polywire, UnknownFields,
    format::{MemoryStore, Packed},
};
use polywire_tests::count_allocations;

#[derive(Polywire, Debug, PartialEq)]
struct Entry<'a, T> {
    #[field(0)]
    name: &'a str,
    #[field(1)]
    data: &'a [u8],
    #[field(2)]
    extra: Option<(T, [f32; 3])>,
    #[field(3)]
    mark: Mark<'a>,
    #[field(unknown)]
    rest: UnknownFields,
}

#[derive(Polywire, Debug, PartialEq)]
#[schema(polymorphic)]
enum Mark<'a> {
    Text(&'a str),
    Number(i32),
}

#[derive(Polywire, Debug, PartialEq)]
struct Narrower<'a> {
    #[field(1)]
    data: &'a [u8],
    #[field(7)]
    added: u64,
}

#[test]
fn encoding_decoding_and_skipping_allocate_nothing() {
    let entry = Entry {
        name: "name",
        data: &[1, 2],
        extra: Some((5_u64, [1.0; 3])),
        mark: Mark::Text("mark"),
        rest: UnknownFields::new(),
    };
    for format in [Packed::default(), Packed::default().with_store(MemoryStore::new())] {
        let round = || {
            let mut buffer = [0; 256];
            let len = format.encode_to_slice(&entry, &mut buffer).unwrap();
            assert_eq!(format.decode::<Entry<u64>>(&buffer[..len]).unwrap(), entry);
            assert_eq!(format.decode::<Narrower>(&buffer[..len]).unwrap(), Narrower { data: &[1, 2], added: 0 });
        };
        round();
        round();
        assert_eq!(count_allocations(round).1.count, 0);
    }
}

#[test]
fn comparing_a_preserved_value_costs_the_same_however_many_schemas_its_message_has() {
    let peak = |count: u8| {
        let items = (0..count).flat_map(|number| [0x01, 0x00, 0x01, 0x01, number]);
        let bytes = crate::wire::message(&[0x23, 0x01, 0x2A], &[count].into_iter().chain(items).collect::<Vec<_>>());
        let values: Vec<polywire::Value> = Packed::default().decode(&bytes).unwrap();
        count_allocations(|| assert!(values[0] != values[1])).1.peak
    };
    assert_eq!(peak(2), peak(120));
}
