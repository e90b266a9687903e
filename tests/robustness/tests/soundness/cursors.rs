//! Wide loads and stores, at each distance from the end of a buffer that has no byte to spare.

use polywire::{ErrorKind, Format};

/// Around each length at which a copy or the ASCII test switches to another algorithm.
const LENGTHS: [usize; 12] = [0, 1, 3, 4, 8, 9, 16, 17, 33, 63, 64, 65];

fn nothing_passes_the_end(format: impl Format) {
    for len in LENGTHS {
        let value = (u64::MAX >> len.min(63), "x".repeat(len), 0.5_f64);
        let bytes = format.encode(&value).unwrap().into_boxed_slice();
        assert_eq!(format.decode::<(u64, String, f64)>(&bytes).unwrap(), value);
        for missing in [0, 1, 8, 9] {
            let mut room = Box::<[u8]>::from(&bytes[..bytes.len() - missing]);
            assert_eq!(format.decode::<(u64, String, f64)>(&room).is_ok(), missing == 0);
            let expected = if missing == 0 { Ok(bytes.len()) } else { Err(ErrorKind::BufferFull) };
            assert_eq!(format.encode_to_slice(&value, &mut room).map_err(|error| error.kind()), expected);

            let mut growing = Vec::with_capacity(room.len());
            format.encode_into(&value, &mut growing).unwrap();
            assert_eq!(*growing, *bytes);
        }
    }
}
in_each_format!(nothing_passes_the_end);

fn a_failure_after_growing_restores_the_vector(format: impl Format) {
    let borrowed = std::cell::RefCell::new(1_u8);
    let _guard = borrowed.borrow_mut();
    let mut bytes = vec![1, 2];
    let error = format.encode_into(&(vec!["x".repeat(300); 9], &borrowed), &mut bytes).unwrap_err();
    assert_eq!((error.kind(), &bytes[..]), (ErrorKind::InvalidValue, &[1, 2][..]));
}
in_each_format!(a_failure_after_growing_restores_the_vector);

#[test]
fn one_high_byte_anywhere_is_no_ascii() {
    for len in LENGTHS {
        // With and without enough input behind it for the widest load.
        for behind in [0, 64] {
            let intact = polywire::to_vec(&("x".repeat(len), vec![b'y'; behind])).unwrap();
            for at in (0..intact.len()).filter(|&at| intact[at] == b'x') {
                let mut bytes = intact.clone();
                bytes[at] = 0x80;
                let error = polywire::from_slice::<(&str, &[u8])>(&bytes).unwrap_err();
                assert_eq!((error.kind(), error.offset()), (ErrorKind::InvalidValue, Some(at)));
            }
        }
    }
}
