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
