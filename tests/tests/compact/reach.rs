//! Which integers `compact` applies to.

use std::{
    borrow::Cow,
    cell::RefCell,
    collections::{BTreeMap, BTreeSet, HashMap, VecDeque},
    num::{NonZeroU32, Wrapping},
    rc::Rc,
    time::Duration,
};

use polywire::{Adapter, Describe, Format, Limits, Result, Schema, Typed, format::Packed};
use polywire_tests::polywire_types;

use crate::{Small, decode, encode, has_body};

type Alias = Option<u32>;

polywire_types! {
    #[derive(Clone, Copy)] struct Plain(u16);
    #[derive(Clone, Copy)] #[schema(transparent)] struct Id(u32);
    #[derive(Clone, Copy)] #[schema(transparent, compact)] struct SmallId(u32);
    #[schema(transparent)] struct Tree(Vec<(u16, Tree)>);
    #[schema(via = u16)] struct Byte(u8);
    #[schema(via = u16, compact)] struct SmallByte(u8);
}

macro_rules! as_u16 {
    ($($type:ident),*) => {$(
        impl From<&$type> for u16 {
            fn from(byte: &$type) -> Self {
                byte.0.into()
            }
        }

        impl From<u16> for $type {
            fn from(wide: u16) -> Self {
                Self(wide as u8)
            }
        }
    )*};
}
as_u16!(Byte, SmallByte);

#[test]
fn it_reaches_through_the_standard_types() {
    has_body(Small::<(Alias, Alias, Option<Alias>)>((Some(1), None, Some(Some(2)))), "01 01  00  01 01 02");
    has_body(Small((vec![1_u32, 300], VecDeque::from([2_i64]), BTreeSet::from([3_u16]))), "02 01 AC 02  01 04  01 03");
    has_body(Small((HashMap::from([(1_u32, 2_u64)]), BTreeMap::from([(3_u16, String::new())]))), "01 01 02  01 03 00");
    has_body(Small(([1_u16, 2], [[3_u32; 2]; 2], [4_u64; 17])), &format!("01 02  03 03 03 03 {}", "04".repeat(17)));
    has_body(Small((Box::new(1_u32), RefCell::new(2_u32), Box::<[u32]>::from([3]))), "01 02 01 03");
    has_body(Small((NonZeroU32::MIN, Wrapping(2_u64), 3_u32..4, Ok::<u32, i16>(5))), "01 02 03 04 01 05");
    has_body(Small((0_u8, 0_u8, 0_u8, 0_u8, 0_u8, 0_u8, 0_u8, 8_u32, 9_u32)), "00 00 00 00 00 00 00 08 09");
    has_body(Small((Id(1), vec![Id(2)], Byte(3), Tree(vec![(4, Tree(vec![]))]))), "01  01 02  03  01 04 00");
}

#[test]
fn it_stops_at_a_struct_a_shared_pointer_and_an_open_value() {
    let plain = Plain(1);
    has_body(Small((plain, Some(plain), [plain], vec![(2_u16, plain)])), "01 00  01 01 00  01 00  01 02 01 00");
    has_body(Small(Box::new(Some(plain))), "01 01 00");
    let shared = Rc::new(1_u16);
    has_body((Small((shared.clone(), Rc::new(SmallId(2)))), shared), "00 01 00  02 02  01");
    has_body(Small(Typed(1_i32)), "01 05 01 08  01 00 00 00");
}

#[test]
fn a_compact_type_stays_so_in_a_plain_one() {
    let id = SmallId(1);
    has_body((id, Some(id), [id; 2], vec![id], SmallByte(2), 3_u16), "01  01 01  01 01  01 01  02  03 00");
    has_body((vec![Small(1_u32), Small(2)], [[Small(3_u32)]; 17]), &format!("02 01 02 {}", "03".repeat(17)));
    has_body(Small((id, Box::new(id), Small(2_u32))), "01 01 02");
}

#[test]
fn a_type_without_integers_keeps_its_schema_and_its_block() {
    polywire_types! {
        #[repr(C)] #[schema(compact)] struct Vertex(Position, [u8; 32], [f32; 20]);
        #[schema(transparent)] struct Position([f32; 20]);
    }
    assert!(Vertex::POD.is_some() && Small::<u32>::POD.is_none());
    type Other = (Vec<u8>, Option<String>, Duration, f64, Vec<Plain>);
    assert_eq!(Schema::of::<Small<Other>>().to_packed(), Schema::of::<(Other,)>().to_packed());
    assert_eq!(decode::<Small<&[u8]>>(&encode(&Small(vec![200_u8]))).unwrap().0, [200]);
}

struct Widened;

impl Adapter<'_, u8> for Widened {
    type Wire = u64;

    fn to_wire(value: &u8) -> Result<u64> {
        Ok((*value).into())
    }

    fn from_wire(wire: u64) -> Result<u8> {
        Ok(wire as u8)
    }
}

#[test]
fn it_goes_with_the_other_attributes() {
    polywire_types! {
        #[schema(compact, omit_defaults, in_order)]
        struct Fields {
            #[field(base)] base: Plain,
            #[field(with = Vec<Widened>)] adapted: Vec<u8>,
            #[field(omit_none)] optional: Option<u32>,
            #[field(dense)] dense: Vec<u32>,
            #[field(default = 7, was(9))] renumbered: u32,
            #[field(intern)] words: Vec<(String, u16)>,
            #[field(sub)] owned: Vec<(Cow<'static, str>, u32)>,
        }
        struct PlainSub(#[field(base)] Small<u32>, u16);
        #[schema(compact, in_order)] enum Step { Stay, Go { by: i32, times: Vec<u16> } }
        #[schema(compact, polymorphic)] enum Mark { Number(i32), Numbers(Vec<u64>) }
    }
    let fields = Fields {
        base: Plain(1),
        adapted: vec![2],
        optional: Some(3),
        dense: vec![4],
        renumbered: 7,
        words: vec![("a".into(), 5), ("a".into(), 6)],
        owned: vec![("b".into(), 8)],
    };
    has_body(fields, "01 00  01 02  01 03  01 04  07  02 02 61 05 07 06  01 02 62 08");
    has_body(PlainSub(Small(1), 2), "01 02 00");
    has_body([Step::Stay, Step::Go { by: -2, times: vec![3] }], "00  01 03 01 03");
    has_body([Mark::Number(1), Mark::Numbers(vec![3])], "00 02  01 01 03");
}

#[test]
fn what_encodes_within_a_depth_decodes_within_it() {
    let value = Small([[1_u32; 2]; 2]);
    let outcomes = (1..5).map(|depth| {
        let format = Packed::default().with_limits(Limits::default().with_depth(depth));
        (format.encode(&value).is_ok(), format.decode::<Small<[[u32; 2]; 2]>>(&encode(&value)).is_ok())
    });
    assert_eq!(outcomes.collect::<Vec<_>>(), [(false, false), (false, false), (true, true), (true, true)]);
}

#[test]
fn large_values_stay_off_the_stack() {
    const LEN: usize = 1 << 19;
    polywire_types! {
        #[schema(transparent, compact)] struct Table([u64; LEN]);
    }
    let table: Box<[u64; LEN]> = vec![1; LEN].try_into().unwrap();
    let bytes = encode(&Small(table));
    assert_eq!(bytes.len(), LEN + 21);
    assert_eq!(decode::<Box<Small<[u64; LEN]>>>(&bytes).unwrap().0[LEN - 1], 1);
    assert_eq!(decode::<Box<(Table,)>>(&bytes).unwrap().0.0[LEN - 1], 1);
}
