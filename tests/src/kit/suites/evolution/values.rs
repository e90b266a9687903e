//! Types that read each other, and types that must not.

use std::{
    borrow::Cow,
    collections::{BTreeMap, BTreeSet, HashMap, HashSet, LinkedList, VecDeque},
    num::NonZeroU32,
    rc::Rc,
    sync::Arc,
};

use polywire::{ErrorKind::*, Format};

use crate::kit::{Run, samples::types::*};

crate::polywire_types! {
    struct DenseShorts { #[field(0, dense)] items: Vec<u16> }
    struct DenseLongs { #[field(0, dense)] items: Vec<u64> }
    struct Shorts { #[field(0)] items: Vec<u16> }

    #[schema(transparent)]
    struct Metres(u32);
}

pub(super) fn run<F: Format>(run: &mut Run<F>) {
    numbers(run);
    options(run);
    containers(run);
}

fn numbers<F: Format>(run: &mut Run<F>) {
    run.both_ways("widen/u8_u64", u8::MAX, 255_u64);
    run.both_ways("widen/u32_u64", u32::MAX, u64::from(u32::MAX));
    run.both_ways("widen/i8_i32", i8::MIN, -128_i32);
    run.both_ways("widen/i32_i64", i32::MIN, i64::from(i32::MIN));
    run.both_ways("widen/seven", 7_u32, 7_u64);
    run.both_ways("widen/minus_one", -1_i32, -1_i64);
    run.both_ways("widen/i16_i64", -1_i16, -1_i64);
    run.both_ways("widen/u64_u128", u64::MAX, u128::from(u64::MAX));
    run.both_ways("widen/i64_i128", i64::MIN, i128::from(i64::MIN));
    run.both_ways("widen/f32_f64", 0.1_f32, f64::from(0.1_f32));
    run.both_ways("widen/infinity", f32::NEG_INFINITY, f64::NEG_INFINITY);
    run.both_ways("widen/nan", f32::NAN, f64::NAN);
    run.reads("widen/nearest_float", 0.1_f64, 0.1_f32);
    run.refuses::<u32>("overflow/unsigned", 1_u64 << 32, Overflow);
    run.refuses::<u8>("overflow/byte", 256_u16, Overflow);
    run.refuses::<i32>("overflow/above", 1_i64 << 31, Overflow);
    run.refuses::<i8>("overflow/below", -129_i64, Overflow);
    run.refuses::<u64>("overflow/u128", 1_u128 << 64, Overflow);
    run.refuses::<f32>("overflow/float", 1e39_f64, Overflow);

    run.both_ways("widen_inside/option", Some(7_u32), Some(7_u64));
    run.both_ways("widen_inside/list", vec![1_u32, u32::MAX], vec![1_u64, u32::MAX.into()]);
    run.both_ways("widen_inside/bytes", vec![1_u8, 255], vec![1_u32, 255]);
    run.refuses::<Vec<u32>>("widen_inside/overflow", vec![1_u64, 1 << 32], Overflow);
    run.both_ways("dense/as_list", Shorts { items: vec![1, 300] }, DenseShorts { items: vec![1, 300] });
    run.both_ways("dense/widen", DenseShorts { items: vec![1, 2, 3, 4] }, DenseLongs { items: vec![1, 2, 3, 4] });
    run.refuses::<DenseShorts>("dense/overflow", DenseLongs { items: vec![1 << 16] }, Overflow);

    run.both_ways("non_zero", u32::MAX, NonZeroU32::MAX);
    run.both_ways("transparent", 7_u32, Metres(7));

    run.refuses::<i32>("mismatch/signedness", 7_u32, TypeMismatch);
    run.refuses::<f32>("mismatch/integer_as_float", 7_u32, TypeMismatch);
    run.refuses::<u32>("mismatch/string_as_integer", "twelve", TypeMismatch);
    run.refuses::<String>("mismatch/integer_as_string", 12_u32, TypeMismatch);
    run.refuses::<Point>("mismatch/integer_as_struct", 12_u32, TypeMismatch);
    run.refuses::<Vec<u32>>("mismatch/map_as_list", BTreeMap::from([(1_u32, 2_u32)]), TypeMismatch);
    run.refuses::<BTreeMap<u32, u32>>("mismatch/list_as_map", vec![1_u32, 2], TypeMismatch);
    run.refuses::<BTreeMap<u32, u32>>("mismatch/set_as_map", BTreeSet::from([1_u32, 2]), TypeMismatch);
}

fn options<F: Format>(run: &mut Run<F>) {
    let point = Point { x: 1, y: 2 };
    run.both_ways("option/integer", 7_u32, Some(7_u32));
    run.both_ways("option/string", "text".to_owned(), Some("text".to_owned()));
    run.both_ways("option/struct", point, Some(point));
    run.both_ways("option/enum", Status::Held(1, true), Some(Status::Held(1, true)));
    run.both_ways("option/items", vec![1_u32, 2], vec![Some(1_u32), Some(2)]);
    run.reads("null/as_integer", None::<u32>, 0_u32);
    run.reads("null/as_string", None::<String>, String::new());
    run.reads("null/as_struct", None::<Point>, Point { x: 0, y: 0 });
    run.reads("null/as_enum", None::<Status>, Status::Open);
    run.reads("null/as_item", vec![None, Some(2_u32)], vec![0_u32, 2]);
    run.refuses::<NonZeroU32>("null/as_non_zero", None::<u32>, MissingField);
}

fn containers<F: Format>(run: &mut Run<F>) {
    let (point, text) = (Point { x: 1, y: 2 }, || "text".to_owned());
    run.both_ways("pointer/box", point, Box::new(point));
    run.both_ways("pointer/rc", point, Rc::new(point));
    run.both_ways("pointer/rc_integer", 7_u32, Rc::new(7_u32));
    run.both_ways("pointer/rc_arc", Rc::new(point), Arc::new(point));
    run.both_ways("string/str", text(), "text");
    run.both_ways("string/cow", text(), Cow::Borrowed("text"));
    run.both_ways("string/arc", text(), Arc::<str>::from("text"));
    run.both_ways("bytes/slice", vec![1_u8, 2], &[1_u8, 2][..]);
    run.both_ways("bytes/deque", vec![1_u8, 2], VecDeque::from([1_u8, 2]));
    run.both_ways("bytes/set", vec![1_u8, 2], BTreeSet::from([1_u8, 2]));
    run.both_ways("sequence/linked_list", vec![1_u32, 2], LinkedList::from([1_u32, 2]));
    run.both_ways("sequence/btree_set", vec![1_u32, 2], BTreeSet::from([1_u32, 2]));
    run.both_ways("sequence/hash_set", vec![1_u32], HashSet::from([1_u32]));
    run.both_ways("sequence/empty_set", Vec::<u32>::new(), BTreeSet::<u32>::new());
    run.both_ways("array/as_list", vec![1_u32, 2, 3], [1_u32, 2, 3]);
    run.refuses::<[u32; 3]>("array/too_few", vec![1_u32, 2], InvalidValue);
    run.refuses::<[u32; 3]>("array/too_many", vec![1_u32, 2, 3, 4], InvalidValue);
    run.both_ways("map", BTreeMap::from([(text(), 1_u32)]), HashMap::from([(text(), 1_u32)]));
}
