//! Borrowing from the input, and work that needs no allocation once a type has been used.

use std::borrow::Cow;

use polywire::{Format, Result};

use crate::{
    count_allocations,
    kit::{
        Run,
        sample::{Holder, Neighbours},
        samples::types::{Borrowing, Point, Status},
    },
};

crate::polywire_types! {
    struct Twice<'a> { #[field(0, intern)] a: &'a str, #[field(1, intern)] b: Cow<'a, str> }
    struct Second { #[field(1)] b: String }
}

const NONE: &str = "no allocation";

fn allocations(work: &mut dyn FnMut() -> Result<()>) -> Result<String> {
    work()?;
    let (result, allocations) = count_allocations(work);
    result.map(|()| if allocations.count == 0 { NONE } else { "allocates" }.to_owned())
}

/// Runs the suite.
pub fn run<F: Format>(run: &mut Run<F>) {
    let borrowing = Borrowing { text: "naïve", bytes: &[1, 2], either: Cow::Borrowed("cow"), number: 1 << 40 };
    run.holds("from_input", &|format| {
        let bytes = format.encode(&borrowing)?;
        let back: Borrowing<'_> = format.decode(&bytes)?;
        for part in [back.text.as_bytes(), back.bytes, back.either.as_bytes()] {
            assert!(bytes.as_ptr_range().contains(&part.as_ptr()), "{part:?} is a copy");
        }
        Ok(())
    });
    run.holds("through_a_reference", &|format| {
        let bytes = format.encode(&Twice { a: "repeated", b: "repeated".into() })?;
        assert_eq!(format.decode::<Second>(&bytes)?.b, "repeated");
        let back: Twice<'_> = format.decode(&bytes)?;
        for part in [back.a, &back.b] {
            assert!(part == "repeated" && bytes.as_ptr_range().contains(&part.as_ptr()), "{back:?} holds a copy");
        }
        Ok(())
    });

    let nested =
        Holder::new(vec![Status::Shipped { carrier: "post".to_owned(), at: Point { x: 1, y: 2 } }, Status::Open]);
    run.gives("allocations/encode_to_slice", NONE, &|format| {
        allocations(&mut || format.encode_to_slice(&nested, &mut [0; 2048]).map(drop))
    });
    run.gives("allocations/encode_into", NONE, &|format| {
        let mut bytes = Vec::with_capacity(4096);
        allocations(&mut || format.encode_into(&nested, &mut bytes))
    });
    run.gives("allocations/decode", NONE, &|format| {
        let bytes = format.encode(&borrowing)?;
        allocations(&mut || format.decode::<Borrowing<'_>>(&bytes).map(drop))
    });
    run.gives("allocations/skip", NONE, &|format| {
        let bytes = format.encode(&nested)?;
        allocations(&mut || format.decode::<Neighbours>(&bytes).map(drop))
    });
}
