//! Block copies, which only a type with no padding, no invalid bits and no cell may have.

use std::{cell::Cell, num::NonZeroU8};

use polywire::{__private::Describe, Format, format::Packed};

polywire_robustness::polywire_types! {
    #[derive(Clone, Copy, PartialEq)] #[repr(C, packed)] struct Unaligned(u8, u64);
    #[derive(PartialEq)] #[repr(C)] struct Padded(u8, u32);
    #[repr(C, align(8))] struct Overaligned(u32);
    #[repr(C)] struct Backwards { #[field(1)] a: u8, #[field(0)] b: u8 }
    #[expect(dead_code)] struct Skipping(#[field(1)] u8, #[field(skip)] u8);
    struct Generic<T>(T);
    #[schema(transparent)] struct Wrapper<T>(T);
    #[schema(validate = Self::check)] struct Checked(u8);

    #[repr(C)] struct Narrow(u8, u8);
    #[derive(PartialEq)] #[repr(C)] struct Counted(u8, u8, u8);
}

impl Checked {
    fn check(&self) -> Result<(), &'static str> {
        if self.0 == 0 { Err("zero") } else { Ok(()) }
    }
}

const fn is_block<T: Describe>() -> bool {
    T::POD.is_some()
}

#[test]
fn only_a_type_that_is_its_bytes_moves_as_a_block() {
    assert_eq!([is_block::<Unaligned>(), is_block::<Generic<[u16; 2]>>(), is_block::<Wrapper<f32>>()], [true; 3]);
    let layouts = [is_block::<Padded>(), is_block::<Overaligned>(), is_block::<Backwards>(), is_block::<Skipping>()];
    assert_eq!(layouts, [false; 4]);
    let contents = [
        is_block::<Generic<bool>>(),
        is_block::<Generic<Checked>>(),
        is_block::<Generic<&[u8]>>(),
        is_block::<Generic<[u8; 0]>>(),
        is_block::<Wrapper<char>>(),
        is_block::<Wrapper<NonZeroU8>>(),
        is_block::<Wrapper<Cell<u8>>>(),
    ];
    assert_eq!(contents, [false; 7]);
}

fn odd_layouts_survive(format: impl Format) {
    let value = (vec![Unaligned(1, u64::MAX), Unaligned(2, 3)], vec![Padded(4, 5)], [Unaligned(6, 7)]);
    let bytes = format.encode(&value).unwrap();
    assert_eq!(format.decode::<(Vec<Unaligned>, Vec<Padded>, [Unaligned; 1])>(&bytes).unwrap(), value);
}
in_each_format!(odd_layouts_survive);

thread_local!(static DROPS: Cell<usize> = const { Cell::new(0) });

impl Drop for Counted {
    fn drop(&mut self) {
        DROPS.set(DROPS.get() + 1);
    }
}

#[test]
fn each_item_of_a_block_is_dropped_once() {
    assert!(is_block::<Counted>());
    let format = Packed::default();
    let same = format.encode(&Vec::from_iter((0..40).map(|n| Counted(n, 1, 0)))).unwrap();
    // From an older schema, the items are gathered into zeroed memory.
    let older = format.encode(&Vec::from_iter((0..40).map(|n| Narrow(n, 1)))).unwrap();
    for bytes in [same, older] {
        DROPS.set(0);
        let items: Vec<Counted> = format.decode(&bytes).unwrap();
        assert!(matches!(items[39], Counted(39, 1, 0)));
        assert_eq!(DROPS.get(), 0);
        drop(items);
        assert_eq!(DROPS.get(), 40);
    }
}
