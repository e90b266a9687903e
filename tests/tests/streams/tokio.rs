//! The tokio-util codec.

use polywire::{
    ErrorKind,
    format::Packed,
    stream::{Codec, Reader},
};
use tokio_util::{
    bytes::BytesMut,
    codec::{Decoder, Encoder},
};

use crate::frames_of;

#[test]
fn it_writes_the_frames_of_the_blocking_writer() {
    let (mut codec, mut buffer) = (Codec::<(), _>::new(Packed::default()), BytesMut::new());
    [1_u16, 2].into_iter().for_each(|value| codec.encode(value, &mut buffer).unwrap());
    assert_eq!(buffer, frames_of(Packed::default(), [1_u16, 2]).concat());
    assert_eq!(Reader::new(&buffer[..], Packed::default()).read().unwrap(), Some(1_u32));
}

#[test]
fn it_reads_byte_by_byte_on_another_thread_and_tells_a_cut_from_the_end() {
    let bytes = frames_of(Packed::default(), [1_u16, 2, 3]).concat();
    let (mut codec, mut buffer) = (Codec::<u32, _>::new(Packed::default()), BytesMut::new());
    let reading = std::thread::spawn(move || {
        let feed = |byte: &u8| {
            buffer.extend([byte]);
            codec.decode(&mut buffer).unwrap()
        };
        let values: Vec<u32> = bytes[..bytes.len() - 1].iter().filter_map(feed).collect();
        (values, codec.decode_eof(&mut buffer).unwrap_err().kind(), codec.decode_eof(&mut BytesMut::new()).unwrap())
    });
    assert_eq!(reading.join().unwrap(), (vec![1, 2], ErrorKind::UnexpectedEnd, None));
}

#[test]
fn per_frame_goes_on_after_a_bad_frame_and_ends_only_at_a_bad_header_or_a_cut() {
    let mut frames = frames_of(Packed::default(), [300_u16, 1, 301, 2, 3, 4]);
    *frames[4].last_mut().unwrap() ^= 1;
    for (tail, end) in
        [(&[][..], None), (&[1, 0], Some(ErrorKind::UnexpectedEnd)), (&[0; 120], Some(ErrorKind::Malformed))]
    {
        let mut codec = Codec::<u8, _>::new(Packed::default()).per_frame();
        let mut buffer = BytesMut::from(&[&frames.concat(), tail].concat()[..]);
        let items = [(); 6].map(|()| codec.decode(&mut buffer).unwrap().unwrap().map_err(|error| error.kind()));
        let (overflow, damaged) = (Err(ErrorKind::Overflow), Err(ErrorKind::Malformed));
        assert_eq!(items, [overflow, Ok(1), overflow, Ok(2), damaged, Ok(4)]);
        let last = codec.decode_eof(&mut buffer).map(|item| assert!(item.is_none()));
        assert_eq!(last.err().map(|error| error.kind()), end);
    }
}
