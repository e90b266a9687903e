//! The standard library's types.

use std::{
    borrow::Cow,
    cell::RefCell,
    collections::{BTreeMap, VecDeque},
    ffi::CString,
    net::{Ipv4Addr, Ipv6Addr, SocketAddr, SocketAddrV6},
    num::NonZero,
    ops::Bound,
    path::PathBuf,
    rc::Rc,
    sync::{Mutex, RwLock},
    time::{Duration, UNIX_EPOCH},
};

use polywire::{ErrorKind, Format, with::CasperUint};
use polywire_tests::{each_format, polywire_types};

use crate::{number, refused, survive, with_random};

#[test]
fn integers() {
    let narrowed =
        |n: i128| (n as u8, n as i8, n as u16, n as i16, n as u32, n as i32, n as u64, n as i64, n as u128, n);
    survive(
        with_random([0, -1, i128::MIN, i128::MAX, i64::MIN.into()], |rng| Some(number(rng))).into_iter().map(narrowed),
    );
    survive([(usize::MAX, isize::MIN, NonZero::<i64>::MIN, true)]);
}

polywire_types! {
    #[schema(omit_defaults)] struct Sparse(f32, #[field(default = 0.0)] f64);
    #[schema(transparent)] struct Big(#[field(with = CasperUint)] [u64; 8]);
}

#[test]
fn floats_keep_their_bits() {
    let edges = [-0.0, f64::NAN, -f64::NAN, f64::INFINITY, f64::MAX, 5e-324, f32::MAX.into(), 0.1, 1.0];
    let signalling = (f32::from_bits(0x7F80_0001), f64::from_bits(0x7FF0_0000_0000_0001));
    let pairs = with_random(edges.map(|x| (x as f32, x)).into_iter().chain([signalling]), |rng| {
        Some((f32::from_bits(rng.u32(..)), f64::from_bits(rng.u64(..))))
    });
    fn bits(format: &impl Format, (narrow, wide): (f32, f64)) {
        let back: Sparse = format.decode(&format.encode(&Sparse(narrow, wide)).unwrap()).unwrap();
        assert_eq!((back.0.to_bits(), back.1.to_bits()), (narrow.to_bits(), wide.to_bits()));
    }
    pairs.iter().for_each(|&pair| each_format!(bits, pair));
    survive(pairs.into_iter().map(|pair| pair.1));
}

#[test]
fn text() {
    let letters = ['\0', '\u{7F}', '\u{80}', '\u{D7FF}', '\u{E000}', '\u{FEFF}', '\u{FFFF}', '\u{10000}', char::MAX];
    survive(with_random(letters, |rng| Some(rng.char(..))));
    let texts = with_random([String::new()], |rng| (0..rng.usize(..70)).map(|_| rng.choice(letters)).collect());
    survive(texts.iter().map(|text| (text.clone(), PathBuf::from(text))));
    survive(with_random([CString::default()], |rng| {
        CString::new(Vec::from_iter((0..rng.u8(..)).map(|_| rng.u8(1..)))).ok()
    }));
}

#[test]
fn times() {
    let spans = with_random([Duration::ZERO, Duration::MAX, Duration::from_nanos(1)], |rng| {
        Some(Duration::new(number(rng) as u64, rng.choice([0, 1, 100, 999_999_999])?))
    });
    survive(spans.iter().flat_map(|&span| [UNIX_EPOCH.checked_add(span), UNIX_EPOCH.checked_sub(span)]).flatten());
    survive(spans);
}

#[test]
fn addresses() {
    let mapped = Ipv4Addr::LOCALHOST.to_ipv6_mapped();
    let edges =
        [SocketAddr::from((Ipv4Addr::UNSPECIFIED, 0)), (Ipv6Addr::UNSPECIFIED, 0).into(), (mapped, u16::MAX).into()];
    survive(with_random(edges, |rng| {
        Some(SocketAddrV6::new(rng.u128(..).into(), rng.u16(..), number(rng) as u32, number(rng) as u32).into())
    }));
}

#[test]
fn nested_empty_values_stay_apart() {
    survive([None, Some(Box::new(None)), Some(Box::new(Some(())))]);
    survive([None, Some(Rc::new(RefCell::new(None))), Some(Rc::new(RefCell::new(Some(String::new()))))]);
    survive([Bound::Unbounded, Bound::Included(None), Bound::Excluded(None), Bound::Excluded(Some(0_u8))]);
    survive([Ok(None::<u8>), Err(Vec::new()), Err(vec![(); 3])]);
    survive([BTreeMap::from([(None, [0_u8; 0]), (Some(String::new()), [])])]);
}

#[test]
fn collections_in_any_state() {
    let mut wrapped = VecDeque::from([1_u16, 2, 3, 4]);
    wrapped.pop_back();
    wrapped.push_front(0);
    survive([wrapped]);
    survive([Cow::<u8>::Borrowed(&7)]);
    survive([Big([0; 8]), Big([u64::MAX; 8]), Big([0, 0, 0, 0, 0, 0, 0, 1])]);
}

#[test]
#[allow(clippy::reversed_empty_ranges)]
fn only_an_exhausted_range_is_refused() {
    let mut exhausted = 1_u8..=1;
    exhausted.next();
    survive([0..=u8::MAX, 9..=1, 1..=1]);
    refused(ErrorKind::InvalidValue, [exhausted]);
}

#[test]
fn poisoned_locks_and_borrowed_cells_are_refused() {
    let (mutex, lock, cell) = (Mutex::new(1_u8), RwLock::new(1_u8), RefCell::new(1_u8));
    let poisoning = std::panic::catch_unwind(|| {
        let _guards = (mutex.lock(), lock.write());
        std::panic::resume_unwind(Box::new(()));
    });
    assert!(poisoning.is_err());
    std::mem::forget(cell.borrow_mut());
    refused(ErrorKind::InvalidValue, [mutex]);
    refused(ErrorKind::InvalidValue, [lock]);
    refused(ErrorKind::InvalidValue, [cell]);
}
