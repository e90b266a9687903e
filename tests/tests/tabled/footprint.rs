//! Work that needs no heap.

use polywire::{Format, Polywire};
use polywire_tests::count_allocations;

use crate::Tabled;

#[derive(Polywire, Debug, PartialEq)]
#[schema(alias = "note")]
struct Note<'a>(&'a str, #[field(omit_none)] Option<u8>);

#[derive(Polywire, Debug, PartialEq)]
#[schema(polymorphic)]
enum Attachment<'a> {
    Note(Note<'a>),
}

#[derive(Polywire, Debug, PartialEq)]
enum State<'a> {
    #[schema(1)]
    Sent(&'a [u8]),
}

#[derive(Polywire, Debug, PartialEq)]
struct Letter<'a> {
    #[field(5)]
    to: &'a str,
    #[field(1)]
    id: u64,
    #[field(0, sub)]
    state: State<'a>,
    #[field(1)]
    reply: Option<Note<'a>>,
    #[field(2)]
    attachment: Attachment<'a>,
}

#[derive(Polywire, Debug, PartialEq)]
struct OnlyId(#[field(1)] u64, #[field(9, sub)] u8);

#[test]
fn a_slice_is_written_read_and_skipped_without_allocating() {
    let attachment = Attachment::Note(Note("hi", None));
    let letter = Letter { to: "Ada", id: 3, state: State::Sent(&[1, 2]), reply: None, attachment };
    let (format, mut buffer) = (Tabled::default(), [0; 512]);
    let ((), allocations) = count_allocations(|| {
        let len = format.encode_to_slice(&letter, &mut buffer).unwrap();
        assert_eq!(format.encoded_len(&letter).unwrap(), len);
        assert_eq!(format.decode::<Letter>(&buffer[..len]).unwrap(), letter);
        assert_eq!(format.decode::<OnlyId>(&buffer[..len]).unwrap(), OnlyId(3, 0));
        assert_eq!(format.decode_field::<&[u8]>(&buffer[..len], &[9]).unwrap(), None);
    });
    assert_eq!(allocations.count, 0);
}
