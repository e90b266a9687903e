//! The standard library's types, at their ends and where encodings change form.

use std::{
    borrow::Cow,
    cell::{Cell, RefCell},
    cmp::Reverse,
    collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap, HashSet, LinkedList, VecDeque},
    marker::PhantomData,
    net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, SocketAddrV4, SocketAddrV6},
    num::{NonZeroI64, NonZeroU8, Saturating, Wrapping},
    ops::Bound,
    path::PathBuf,
    rc::Rc,
    sync::{Arc, Mutex, RwLock, atomic::AtomicU32},
    time::{Duration, UNIX_EPOCH},
};

use polywire::Format;

/// A deque whose items lie in two runs.
fn wrapped_deque() -> VecDeque<u8> {
    let mut deque = VecDeque::with_capacity(4);
    deque.extend([2, 3]);
    deque.push_front(1);
    deque
}

fn shared_twice() -> Vec<Rc<String>> {
    let shared = Rc::new("shared".to_owned());
    vec![shared.clone(), Rc::default(), shared]
}

pub(super) fn samples<F: Format>() -> Vec<super::Sample<F>> {
    let owned = str::to_owned;
    let (v4, v6) = (Ipv4Addr::new(192, 0, 2, 33), Ipv6Addr::new(0x2001, 0xDB8, 0, 0, 0, 0, 8, 1));
    samples! {
        "unit": ();
        "phantom": PhantomData::<String>;
        "bool": false, true;
        "u8": 0_u8, 47_u8, 48_u8, 128_u8, u8::MAX;
        "u16": 0_u16, 1_u16 << 14, u16::MAX;
        "u32": 0_u32, (1_u32 << 21) - 1, 1_u32 << 21, u32::MAX;
        "u64": 0_u64, 1_u64 << 21, 1_u64 << 32, 1_u64 << 49, u64::MAX;
        "u128": 0_u128, 1_u128 << 64, u128::MAX;
        "i8": 0_i8, -16_i8, -17_i8, i8::MIN, i8::MAX;
        "i16": -1_i16, i16::MIN, i16::MAX;
        "i32": 0_i32, -1_i32 << 20, i32::MIN, i32::MAX;
        "i64": -1_i64, 1_i64 << 31, -1_i64 << 48, i64::MIN, i64::MAX;
        "i128": -1_i128, i128::MIN, i128::MAX;
        "sizes": (usize::MAX, isize::MIN);
        "f32": 0.0_f32, -0.0_f32, 1.5_f32, f32::MAX, f32::NEG_INFINITY, f32::NAN;
        "f64": 0.0_f64, -0.0_f64, 0.1_f64, f64::MIN_POSITIVE, f64::NAN;
        "char": '\0', 'é', '\u{FFFF}';
        "char_astral": '🦀', char::MAX;
        "non_zero": (NonZeroU8::MAX, NonZeroI64::MIN);
        "number_wrappers": (Wrapping(1_u32), Saturating(2_u32), Reverse(3_u32), AtomicU32::new(4));

        "string": owned(""), owned("a\0b"), owned("naïve 語 🦀"), "x".repeat(31), "x".repeat(32), "é".repeat(128);
        "string_huge": "x".repeat(65_536);
        "str": "", "borrowed é";
        "cow_str": Cow::Borrowed("cow");
        "path": PathBuf::from("a/b.txt");
        "bytes": Vec::<u8>::new(), vec![0_u8, 0xE0, 0xE8, 0xFF], vec![7_u8; 256];
        "byte_slice": &[0_u8; 0][..], &[1_u8, 2][..];
        "cow_bytes": Cow::Borrowed(&[1_u8, 2][..]);
        "byte_array": [1_u8, 2, 3, 4];

        "option": None::<u32>, Some(0_u32), Some(u32::MAX);
        "option_string": None::<String>, Some(owned("")), Some(owned("some"));
        "option_nested": None::<Option<u32>>, Some(None::<u32>), Some(Some(0_u32));
        "option_boxed_option": None::<Box<Option<u32>>>, Some(Box::new(None::<u32>)), Some(Box::new(Some(1_u32)));
        "option_unit": None::<()>, Some(());
        "result": Ok::<u32, String>(1), Err::<u32, String>(owned("no"));
        "boxes": (Box::new(5_u32), Box::<str>::from("boxed"), Box::<[u32]>::from([1, 2]));
        "cells": (Cell::new(1_u32), RefCell::new(2_u32), Mutex::new(3_u32), RwLock::new(4_u32));
        "rc": shared_twice();
        "arc": (Arc::new(1_u32), Arc::<str>::from("arc"), Arc::<[u32]>::from([1, 2]));

        "vec": Vec::<u32>::new(), vec![1_u32, u32::MAX], (0..130).collect::<Vec<u32>>();
        "vec_of_strings": vec![owned("same"), owned(""), owned("same")];
        "vec_of_options": vec![None, Some(1_u32), None];
        "vec_of_vecs": vec![vec![1_u32], vec![], vec![2, 3]];
        "vec_of_units": vec![(); 32];
        "vec_of_arrays": vec![[1.5_f32, 2.5, -0.0, 4.0], [0.0; 4]];
        "array": [1_u32, 2, 3];
        "array_empty": [0_u32; 0];
        "deque": wrapped_deque();
        "linked_list": LinkedList::from([1_u32, 2]);
        "heap": BinaryHeap::from([1_u32, 3, 2]);
        "btree_set": BTreeSet::<u32>::new(), BTreeSet::from([1_u32, 256, 2]);
        "btree_map": BTreeMap::<String, u32>::new(), BTreeMap::from([(owned("a"), 1_u32), (owned("b"), 0)]);
        "map_of_collections": BTreeMap::from([((1_u32, 2_u32), Some(vec![3_u32])), ((4, 5), None)]);
        // `Debug` shows several entries in any order; the suite `sorted` has those.
        "hash_set": HashSet::from([7_u32]);
        "hash_map": HashMap::from([(owned("key"), 1_u32)]);

        "tuple": (1_u32, owned("one"));
        "tuple_of_nine": (1_u8, 2_u8, 3_u8, 4_u8, 5_u8, 6_u8, 7_u8, 8_u8, 9_u8);
        "ranges": (1_u32..2, 3_u32..=4, 5_u32.., ..6_u32, ..=7_u32);
        "bound": Bound::Included(1_u32), Bound::Excluded(2_u32), Bound::<u32>::Unbounded;

        "duration": Duration::ZERO, Duration::new(93_784, 5_006_000);
        "duration_beyond_ticks": Duration::from_nanos(1), Duration::MAX;
        "system_time": UNIX_EPOCH, UNIX_EPOCH + Duration::new(1_709_212_455, 100), UNIX_EPOCH - Duration::from_secs(9);
        "system_time_beyond_ticks": UNIX_EPOCH + Duration::new(1_709_212_455, 1), UNIX_EPOCH + Duration::from_secs(1 << 40);
        "ip_address": IpAddr::V4(v4), IpAddr::V6(v6);
        "socket_address": SocketAddr::from((v4, 0)), SocketAddr::V6(SocketAddrV6::new(v6, 443, 0, 3));
        "addresses_of_one_version": (v4, v6, SocketAddrV4::new(v4, 80), SocketAddrV6::new(v6, 443, 0, 0));
    }
}
