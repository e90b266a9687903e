//! The standard library's types that no other file holds.

use std::{
    borrow::Cow,
    cell::Cell,
    cmp::Reverse,
    collections::{BinaryHeap, HashSet, LinkedList},
    marker::PhantomData,
    net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddrV6},
    num::{NonZeroU8, Saturating, Wrapping},
    ops::{Bound, Range, RangeFrom, RangeFull, RangeTo, RangeToInclusive},
    path::PathBuf,
    sync::{RwLock, Weak, atomic::AtomicU8},
};

use polywire::Format;

use crate::folder::Folder;

polywire_robustness::polywire_types! {
    pub struct Standard {
        #[field(0)] size: isize,
        #[field(1)] wrappers: Reverse<Wrapping<Saturating<Cell<u8>>>>,
        #[field(2)] atomic: AtomicU8,
        #[field(3)] lock: RwLock<u8>,
        #[field(4)] dangling: Weak<u8>,
        #[field(5)] marker: PhantomData<u8>,
        #[field(6)] range: Range<u8>,
        #[field(7)] from: RangeFrom<u8>,
        #[field(8)] to: RangeTo<u8>,
        #[field(9)] up_to: RangeToInclusive<u8>,
        #[field(10)] full: RangeFull,
        #[field(11)] unbounded: Bound<u8>,
        #[field(12)] path: PathBuf,
        #[field(13)] text: Box<str>,
        #[field(14)] slice: Box<[u16]>,
        #[field(15)] linked: LinkedList<u8>,
        #[field(16)] heap: BinaryHeap<u16>,
        #[field(17)] set: HashSet<u8>,
        #[field(18)] address: IpAddr,
        #[field(19)] socket: SocketAddrV6,
    }

    #[schema(transparent)] struct Byte(u8);
}

pub fn check(folder: &mut Folder, format: &impl Format) {
    let standard = Standard {
        size: -1,
        wrappers: Reverse(Wrapping(Saturating(Cell::new(1)))),
        atomic: 2.into(),
        lock: 3.into(),
        dangling: Weak::new(),
        marker: PhantomData,
        range: 4..5,
        from: 6..,
        to: ..7,
        up_to: ..=8,
        full: ..,
        unbounded: Bound::Unbounded,
        path: "a/b".into(),
        text: "c".into(),
        slice: [9].into(),
        linked: [10, 11].into(),
        heap: [12].into(),
        set: [13].into(),
        address: Ipv4Addr::new(192, 0, 2, 1).into(),
        socket: SocketAddrV6::new(Ipv6Addr::LOCALHOST, 0, 14, 15),
    };
    folder.message(format, "standard_rest", &standard);

    // Only the first is a byte array where a format has those, but each reads the others.
    let bytes = (vec![Byte(3), Byte(4)], vec![Wrapping(2_u8)], vec![NonZeroU8::MIN]);
    folder.file("wrapped_bytes.bin", &format.encode(&bytes).unwrap(), &mut |bytes| {
        let (first, second, third): (Vec<Wrapping<u8>>, Vec<NonZeroU8>, Vec<Byte>) = format.decode(bytes).unwrap();
        assert_eq!(format!("{first:?} {second:?} {third:?}"), "[3, 4] [2] [Byte(1)]");
    });

    folder.file("root_text.bin", &format.encode(&Cow::from("hi")).unwrap(), &mut |bytes| {
        assert!(matches!(format.decode(bytes), Ok(Cow::<str>::Borrowed("hi"))));
    });
}
