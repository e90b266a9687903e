//! The worked bytes of `docs/formats/orleans.md`, read from the page itself.

use std::{
    collections::{BTreeMap, BTreeSet},
    net::{Ipv4Addr, Ipv6Addr, SocketAddrV4, SocketAddrV6},
    ops::Bound,
    rc::Rc,
    time::{Duration, SystemTime, UNIX_EPOCH},
};

use polywire::{ErrorKind::*, Typed};
use polywire_tests::literal::{reads, refuses, spells};

polywire_tests::polywire_types! {
    #[derive(PartialEq)] struct Point { #[field(0)] x: i32, #[field(1)] y: i32 }
    #[derive(PartialEq)] struct Sparse { #[field(6)] near: u8, #[field(300)] far: u8 }
    #[derive(PartialEq)] struct Dog { #[field(0)] legs: u8, #[field(0, sub)] age: u8 }
    #[derive(PartialEq)] #[schema(record)] struct Person { #[field(0)] age: i32 }
    #[derive(PartialEq)] #[schema(200)] struct Circle { #[field(0)] radius: u32 }
    #[derive(PartialEq)] enum Mark { #[schema(1)] Dot, #[schema(2)] Line { #[field(1)] length: u8 } }
    #[derive(PartialEq)] struct Samples { #[field(0, dense)] items: Vec<u16> }
}

fn without_spaces(text: &str) -> String {
    text.split_whitespace().collect()
}

/// The first two cells of each row in the page's tables of values and bytes.
fn worked_bytes() -> BTreeMap<String, &'static str> {
    let tables = include_str!("../../../docs/formats/orleans.md").split("| Value | Bytes |").skip(1);
    let rows = tables.flat_map(|table| table.lines().skip(2).take_while(|line| line.starts_with('|')));
    rows.map(|row| row.split('`').collect::<Vec<_>>()).map(|cells| (without_spaces(cells[1]), cells[3])).collect()
}

#[test]
fn every_worked_value() {
    let mut rows = worked_bytes();
    macro_rules! worked {
        ($($value:expr),* $(,)?) => {$(
            spells($value, rows.remove(&without_spaces(stringify!($value))).expect(stringify!($value)));
        )*};
    }
    worked! {
        true, 300_u32, 1_u32 << 21, -1_i32, 1.5_f32,
        "hi", vec![1_u8, 2], Duration::from_secs(1), UNIX_EPOCH,
        SocketAddrV4::new(Ipv4Addr::LOCALHOST, 80),
        Sparse { near: 1, far: 2 }, Dog { legs: 4, age: 1 }, Person { age: 2 }, (1, 2), (),
        vec![1, 2], BTreeMap::from([("a", 1)]),
        None::<i32>, Some(5), vec![Rc::<str>::from("hi"); 2],
        Typed(5), Typed(Circle { radius: 2 }),
        Mark::Dot, Mark::Line { length: 3 }, Ok::<u8, u8>(1), Some(None::<u8>),
        '🦀', [1_u8, 2], 1_u8..3, Bound::Excluded(1_u8), Duration::from_nanos(1),
        Samples { items: vec![1, 2] },
    }
    assert!(rows.is_empty(), "rows with no test: {rows:?}");
}

#[test]
fn values_that_the_page_only_describes() {
    spells(5_u32, "00 0B");
    spells(5_i32, "00 15");
    spells(1_u64 << 32, "00 10 00 00 00 20");
    spells(u64::MAX, "80 FF FF FF FF FF FF FF FF");
    spells(1_u128 << 64, "40 21 00 00 00 00 00 00 00 00 01 00 00 00 00 00 00 00");
    spells(1.5_f64, "80 00 00 00 00 00 00 F8 3F");
    spells(Ipv4Addr::LOCALHOST, "40 09 7F 00 00 01");
    spells(Point { x: 3, y: -4 }, "20 00 0D 01 0F E0");
    spells(Vec::<i32>::new(), "20 E0");
    spells(BTreeSet::from([1, 2]), "20 01 05 01 05 00 09 E0");
    spells(Err::<u8, u8>(1), "20 02 03 E0");
    spells(Some(Some(1_u8)), "20 00 03 E0");
    spells(UNIX_EPOCH - Duration::from_nanos(1), "40 19 FF FF FF FF FF FF FF FF FF FF FF FF");
    let name = polywire_tests::to_hex(b"System.Collections.Generic.List`1[[int]]");
    spells(Typed(Vec::<i32>::new()), &format!("30 01 0D 3B 90 77 51 {name} E0"));
}

#[test]
fn every_variant_reads_both_forms() {
    reads("20 00 05 E8 E0", Mark::Dot);
    reads("20 00 05 E8 01 07 E0", Mark::Dot);
    reads("00 09", Mark::Line { length: 0 });
    // .NET names the underlying type of an enum that has no attribute.
    reads("08 03 05", Mark::Dot);
    refuses::<Mark>("20 00 05 01 07 E0", TypeMismatch, "Mark");
}

#[test]
fn a_result_has_exactly_one_side() {
    refuses::<Result<u8, u8>>("20 E0", TypeMismatch, "Result");
    refuses::<Result<u8, u8>>("20 03 03 E0", TypeMismatch, "Result");
}

#[test]
fn nullability_is_seen_through_pointers() {
    spells(None::<Box<Option<u8>>>, "C0 01");
    spells(Some(Box::new(None::<u8>)), "20 C0 01 E0");
    spells(Some(Some(None::<u8>)), "20 20 C0 01 E0 E0");
    refuses::<Option<Option<u8>>>("00 03", TypeMismatch, "Option");
}

#[test]
fn padded_varints_are_read() {
    reads("00 16 00", 5_u32);
    reads("40 0A 00 68 69", "hi");
    reads("C0 02 00", None::<u8>);
}

#[test]
fn every_kind_of_date_time_is_read_as_utc() {
    for kind in ["08", "48", "88"] {
        reads(&format!("80 00 80 B5 F7 F5 7F 9F {kind}"), UNIX_EPOCH);
    }
    let now = SystemTime::now();
    assert_eq!(polywire::from_slice::<SystemTime>(&polywire::to_vec(&now).unwrap()).unwrap(), now);
}

#[test]
fn whole_ticks_beyond_dotnets_range_take_the_exact_form() {
    // 2^40 seconds are 2^49 * 5^9 nanoseconds.
    let exact = "40 19 00 00 00 00 00 00 CA 9A 3B 00 00 00";
    spells(Duration::from_secs(1 << 40), exact);
    spells(UNIX_EPOCH + Duration::from_secs(1 << 40), exact);
}

#[test]
fn an_ipv6_endpoint_keeps_its_flow_and_scope() {
    let address = format!("40 21 {} 01", "00".repeat(15));
    spells(SocketAddrV6::new(Ipv6Addr::LOCALHOST, 80, 1, 2), &format!("20 {address} 01 A1 01 03 01 05 E0"));
}

#[test]
fn a_dense_block_names_its_items() {
    // [1, 2] as `uint`, as `short`, and cut in the middle of an item.
    reads("20 48 0F 11 01 00 00 00 02 00 00 00 E0", Samples { items: vec![1, 2] });
    refuses::<Samples>("20 48 09 09 01 00 02 00 E0", TypeMismatch, "Samples.items[0]");
    refuses::<Samples>("20 48 11 07 01 00 02 E0", Malformed, "Samples.items");

    let shorts = "48 11 09 01 00 02 00";
    reads(shorts, vec![1_u8, 2]);
    reads(shorts, [1_u64, 2]);
    reads(shorts, BTreeSet::from([1_u16, 2]));
    refuses::<&[u8]>(shorts, TypeMismatch, "slice");
    refuses::<String>(shorts, TypeMismatch, "String");
    refuses::<u128>(&format!("48 11 21 {}", "01".repeat(16)), TypeMismatch, "u128");
    // A second field refers to the first one's block.
    reads("20 49 11 09 01 00 02 00 C1 05 E0", (vec![1_u16, 2], vec![1_u32, 2]));
}
