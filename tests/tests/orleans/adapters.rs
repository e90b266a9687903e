//! A `with` type that mirrors its field gives the bytes of the same containers of wire values.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};

use polywire::{Adapter, Error, ErrorKind::*, Format, Polywire, Result, format::Orleans};
use polywire_tests::{
    kit::assert_conforms,
    literal::{reads, refuses, spells},
    to_hex,
};

/// Has no codec of its own. It goes on the wire as ten times its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Foreign(u32);

struct Tens;

impl Adapter<'_, Foreign> for Tens {
    type Wire = u32;

    fn to_wire(value: &Foreign) -> Result<u32> {
        value.0.checked_mul(10).ok_or_else(|| Error::new(Overflow, "too many tens"))
    }

    fn from_wire(wire: u32) -> Result<Foreign> {
        if wire % 10 == 0 { Ok(Foreign(wire / 10)) } else { Err(Error::new(InvalidValue, "not in tens")) }
    }
}

macro_rules! mirrors {
    ($($test:ident: $type:ty, with $adapter:ty, $value:expr => $bytes:literal;)*) => {$(
        #[test]
        fn $test() {
            #[derive(Polywire, Debug, PartialEq)]
            struct Mirrored(#[field(0, with = $adapter)] $type);

            spells(Mirrored($value), concat!("20 ", $bytes, " E0"));
            assert_conforms(Orleans::default(), [Mirrored($value)]);
        }
    )*};
}

const ONE: Foreign = Foreign(1);
const TWO: Foreign = Foreign(2);

mirrors! {
    boxed: Box<Foreign>, with Box<Tens>, Box::new(ONE) => "00 15";
    nested_option: Option<Option<Foreign>>, with Option<Option<Tens>>, Some(None) => "20 C0 01 E0";
    result: Result<u8, Foreign>, with Result<_, Tens>, Err(ONE) => "20 02 15 E0";
    tuple: (Foreign, u8), with (Tens, _), (ONE, 1) => "20 01 15 01 03 E0";
    list_of_options: Vec<Option<Foreign>>, with Vec<Option<Tens>>, vec![None, Some(TWO)] => "20 00 05 C1 01 00 29 E0";
    deque: VecDeque<Foreign>, with VecDeque<Tens>, [ONE, TWO].into() => "20 00 05 01 15 00 29 E0";
    array: [Foreign; 2], with [Tens; 2], [ONE, TWO] => "20 00 05 01 15 00 29 E0";
    btree_set: BTreeSet<Foreign>, with BTreeSet<Tens>, [ONE, TWO].into() => "20 01 05 01 15 00 29 E0";
    hash_set: HashSet<Foreign>, with HashSet<Tens>, [ONE].into() => "20 01 03 01 15 E0";
    map_keys: BTreeMap<Foreign, u8>, with BTreeMap<Tens, _>, [(ONE, 1)].into() => "20 01 03 01 15 00 03 E0";
    map_values: HashMap<u8, Foreign>, with HashMap<_, Tens>, [(1, TWO)].into() => "20 01 03 01 03 00 29 E0";
    byte_list: Vec<u8>, with Vec<_>, vec![1, 2] => "20 00 05 01 03 00 05 E0";
}

polywire_tests::polywire_types! {
    #[derive(Default, PartialEq)]
    struct Ledger {
        #[field(0, with = Vec<Tens>)] list: Vec<Foreign>,
        #[field(1, with = HashSet<Tens>)] set: HashSet<Foreign>,
    }

    #[derive(PartialEq)]
    #[schema(omit_defaults)]
    struct Fixed { #[field(0, with = [Tens; 2])] pair: [Foreign; 2] }
}

#[test]
fn a_mirror_is_absent_as_its_container_is() {
    reads("20 E0", Ledger::default());
    spells(Fixed { pair: [Foreign(0); 2] }, "20 E0");
}

#[test]
fn a_mirror_reads_a_dense_block() {
    reads("20 48 11 09 0A 00 14 00 E0", Ledger { list: vec![ONE, TWO], ..Ledger::default() });
}

#[test]
fn an_adapters_error_gains_its_place() {
    assert_eq!(refuses::<Ledger>("20 20 00 05 01 15 00 03 E0 E0", InvalidValue, "Ledger.list[1]").offset(), Some(6));
    let error = polywire::to_vec(&Ledger { list: vec![ONE, Foreign(u32::MAX)], ..Ledger::default() }).unwrap_err();
    assert_eq!(error.to_string(), "Ledger.list[1]: too many tens");
}

#[test]
fn a_mirrored_hash_set_is_sorted() {
    let ledger = Ledger { set: (1..=5).map(Foreign).collect(), ..Ledger::default() };
    let bytes = Orleans::default().with_sorted_maps(true).encode(&ledger).unwrap();
    assert_eq!(to_hex(&bytes), "20 20 E0 21 01 0B 01 15 00 29 00 3D 00 51 00 65 E0 E0");
}
