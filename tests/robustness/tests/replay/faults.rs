//! Faults that the checks have found, each cut down and with its right result.

use std::collections::BTreeSet;

use polywire::{
    ErrorKind, Format, Limits, UnknownFields, Value,
    format::*,
    inspect::Node,
    stream::{Reader, Scope, Writer},
};
use polywire_robustness::count_allocations;

#[test]
fn a_kept_type_name_that_is_no_text_goes_back_as_it_came() {
    let (utf8, utf16) = (0x85, 0x89);
    for encoding in [utf8, utf16] {
        let bytes = [0xE0, 0x18, 16, encoding, 1, 0xFF, 1, 0xE0, 0x1C, 16, 0, 0];
        let value: Value = Hyperion::default().decode(&bytes).unwrap();
        assert_eq!(Hyperion::default().encode(&value).unwrap(), bytes);
    }
}

#[test]
fn a_scope_lays_a_fault_of_the_schema_at_the_fingerprint() {
    // With no window each message begins a scope, and the second counts on the schema in the first.
    let scope = Scope::new(Packed::default(), 0);
    let mut writer = Writer::new(Vec::new(), scope.clone());
    writer.write(&()).unwrap();
    let second = writer.get_ref().len();
    writer.write(&()).unwrap();

    let error = Reader::new(&writer.get_ref()[second..], scope).read::<u8>().unwrap_err();
    assert_eq!((error.kind(), error.offset()), (ErrorKind::UnknownSchema, Some(11)));
}

#[test]
fn an_only_child_in_an_inspection_has_no_spare_room() {
    let root = Orleans::default().inspect(&[0x20, 0x20, 0xE0, 0xE0]).root.unwrap();
    assert_eq!(root.children.capacity(), 1);

    let deep = [[0x20; 129], [0xE0; 129]].concat();
    let limits = Limits::default().with_memory(129 * size_of::<Node>()).with_memory_per_input_byte(0);
    let (inspection, used) = count_allocations(|| Orleans::default().with_limits(limits).inspect(&deep));
    assert_eq!(inspection.error.unwrap().kind(), ErrorKind::LimitExceeded);
    assert!(used.peak.unsigned_abs() <= 2 * limits.memory, "{used:?}");
}

#[test]
fn an_inspection_pays_for_numbering_the_fields() {
    // The last of 129 fields doubles both the list of nodes and that of numbers.
    let wide = [&[0x20][..], &[0x01; 2 * 129], &[0xE0]].concat();
    for nodes in 128..180 {
        let limits = Limits::default().with_memory(nodes * size_of::<Node>()).with_memory_per_input_byte(0);
        let (inspection, used) = count_allocations(|| Orleans::default().with_limits(limits).inspect(&wide));
        assert!(used.peak.unsigned_abs() <= 2 * limits.memory, "{nodes}: {used:?}");
        assert!(nodes < 179 || inspection.error.is_none());
    }
}

#[test]
fn a_set_of_one_item_pays_for_a_whole_node() {
    fn check<F: Format>() {
        let bytes = F::default().encode(&vec![BTreeSet::from([1_u128]); 100]).unwrap();
        let within = |memory| {
            let limits = Limits::default().with_memory(memory).with_memory_per_input_byte(0);
            F::default().with_limits(limits).decode::<Vec<BTreeSet<u128>>>(&bytes).map_err(|error| error.kind())
        };
        let (sets, used) = count_allocations(|| within(1 << 20));
        assert_eq!(sets.unwrap().len(), 100);
        assert_eq!(within(used.peak.unsigned_abs() * 3 / 4), Err(ErrorKind::LimitExceeded));
    }
    check::<Orleans>();
    check::<Packed>();
    check::<Calltable>();
}

#[test]
fn a_packed_field_that_is_in_the_unknown_slot_too_is_malformed() {
    polywire_robustness::polywire_types! {
        struct Same { #[field(0)] x: u8, #[field(unknown)] rest: UnknownFields }
        struct Wider { #[field(0)] x: u16 }
        struct Keeper { #[field(unknown)] rest: UnknownFields }
    }
    let format = Packed::default();
    let intact = format.encode(&Same { x: 7, rest: UnknownFields::new() }).unwrap();
    // The slot gains one entry, a null.
    let with_entry = |id| [intact.strip_suffix(&[0, 7]).unwrap(), &[1, id, 0, 7]].concat();
    assert_eq!(format.decode::<Same>(&with_entry(1)).unwrap().rest.len(), 1);

    let bytes = with_entry(0);
    let errors = [
        format.decode::<Same>(&bytes).err(),
        format.decode::<Wider>(&bytes).err(),
        format.decode::<Keeper>(&bytes).err(),
        format.decode::<Value>(&bytes).err(),
        format.inspect(&bytes).error,
    ];
    let found = errors.map(|error| error.map(|error| (error.kind(), error.offset())));
    assert_eq!(found, [Some((ErrorKind::Malformed, Some(bytes.len() - 3))); 5]);
}

#[test]
fn a_value_whose_tree_passes_the_limit_is_still_written_back() {
    let bytes = Hyperion::default().encode(&vec![1_u16; 2000]).unwrap();
    let value: Value = Hyperion::default().with_limits(Limits::default().with_memory(32 << 10)).decode(&bytes).unwrap();
    assert_eq!(value.tree().unwrap_err().kind(), ErrorKind::LimitExceeded);
    assert_eq!(Hyperion::default().encode(&value).unwrap(), bytes);
    assert!(!polywire_robustness::targets::hyperion(&bytes), "it is a value, but no message of the model");
}
