//! Numbers and short strings take a fast path through Orleans and Packed. A `Box` has the same
//! bytes and never takes it, so a twin with every field boxed says what each must give.

mod changed;
mod packed;
mod types;

use polywire::{
    DecodeOwned, Encode, ErrorKind, Format, Limits, Polywire,
    format::{MemoryStore, Orleans, Packed},
};
use types::{Boxed, Everything, Plain, random};

type Fast = Vec<Everything<Plain>>;
type General = Vec<Everything<Boxed>>;

/// The value as text, or the cause of the error. Its place may be finer for boxed items, which make no block.
fn outcome<T: DecodeOwned + std::fmt::Debug>(format: &impl Format, bytes: &[u8]) -> Result<String, String> {
    format
        .decode::<T>(bytes)
        .map(|value| format!("{value:?}"))
        .map_err(|error| format!("{:?}: {}", error.kind(), error.message()))
}

fn both_paths_agree(format: &impl Format) {
    let (mut rng, mut refusals) = (fastrand::Rng::with_seed(9), 0);
    for seed in 0..300 {
        let (fast, general): (Fast, General) = (random(seed), random(seed));
        let bytes = format.encode(&general).unwrap();
        assert_eq!(format.encode(&fast).unwrap(), bytes, "seed {seed}");
        assert_eq!(format.encoded_len(&fast).unwrap(), bytes.len());
        assert_eq!(outcome::<Fast>(format, &bytes), Ok(format!("{general:?}")));

        let mut slice = vec![0; bytes.len()];
        assert_eq!(format.encode_to_slice(&fast, &mut slice).unwrap(), bytes.len());
        assert_eq!(slice, bytes);
        let too_short = &mut slice[rng.usize(1..=bytes.len())..];
        assert_eq!(format.encode_to_slice(&fast, too_short).unwrap_err().kind(), ErrorKind::BufferFull);

        for _ in 0..40 {
            let mut damaged = bytes.clone();
            let at = rng.usize(..bytes.len());
            match rng.u8(..4) {
                0 => damaged.truncate(at),
                1 => damaged[at] = rng.u8(..),
                _ => damaged[at] ^= 1 << rng.u8(..8),
            }
            let expected = outcome::<General>(format, &damaged);
            refusals += usize::from(expected.is_err());
            assert_eq!(outcome::<Fast>(format, &damaged), expected, "seed {seed}, byte {at}");
        }
    }
    assert!((3_000..10_000).contains(&refusals), "{refusals} of 12,000 were refused");
}

#[test]
fn orleans_agrees_with_its_general_path() {
    both_paths_agree(&Orleans::default());
}

#[test]
fn packed_agrees_with_its_general_path() {
    both_paths_agree(&Packed::default().with_store(MemoryStore::new()));
}

#[derive(Polywire, Debug, PartialEq, Clone, Copy)]
struct Point {
    #[field(0)]
    x: f32,
    #[field(10)]
    tags: [Option<i16>; 2],
}

const POINT: Point = Point { x: 1.0, tags: [Some(-65), None] };

#[test]
fn a_flat_struct_has_the_bytes_of_any_other() {
    let point = [0x60, 0, 0, 0x80, 0x3F, 0x27, 0x15, 0x00, 0x05, 0x01, 0x06, 0x02, 0xC0, 0x01, 0xE0, 0xE0];
    let list = [&[0x20, 0x00, 0x03, 0x21][..], &point, &[0xE0]].concat();
    assert_eq!(polywire::to_vec(&vec![POINT]).unwrap(), list);
    // With more input after it, the reader has the room to take the fast path.
    let padded = [&list[..], &[0; 64]].concat();
    assert_eq!(Orleans::default().decode_prefix::<Vec<Point>>(&padded).unwrap(), (vec![POINT], &[0; 64][..]));

    let packed = Packed::default().with_store(MemoryStore::new());
    assert_eq!(packed.encode(&(POINT,)).unwrap()[9..], [0, 0, 0x80, 0x3F, 1, 0xBF, 0xFF, 0]);
}

fn least_depth<F: Format, T: Encode + DecodeOwned>(value: &T) -> [u32; 2] {
    let bytes = [F::default().encode(value).unwrap(), vec![0; 200]].concat();
    let at = |depth| F::default().with_limits(Limits::default().with_depth(depth));
    let writes = (0..9).find(|&depth| at(depth).encode(value).is_ok());
    let reads = (0..9).find(|&depth| at(depth).decode_prefix::<T>(&bytes).is_ok());
    [writes.unwrap(), reads.unwrap()]
}

#[test]
fn flat_levels_count_against_the_depth_limit() {
    assert_eq!(least_depth::<Orleans, _>(&vec![(POINT,)]), [4, 4]);
    assert_eq!(least_depth::<Packed, _>(&vec![(POINT,)]), [4, 4]);
}

#[test]
fn only_the_levels_that_a_value_has_count() {
    assert_eq!(least_depth::<Orleans, _>(&(None::<Point>,)), [1, 1]);
    assert_eq!(least_depth::<Packed, _>(&(None::<Point>,)), [1, 1]);
    // Packed moves the inner arrays as one block.
    assert_eq!(least_depth::<Orleans, _>(&([[1_u16; 2]; 2],)), [3, 3]);
    assert_eq!(least_depth::<Packed, _>(&([[1_u16; 2]; 2],)), [2, 2]);
}

#[test]
fn both_sides_give_a_shared_object_one_height() {
    fn depths<T: Encode + DecodeOwned + 'static>(content: T) -> [[u32; 2]; 2] {
        let shared = std::rc::Rc::new((content,));
        let value = (shared.clone(), ((shared,),));
        [least_depth::<Orleans, _>(&value), least_depth::<Packed, _>(&value)]
    }
    assert_eq!(depths([1_u16; 2]), [[3; 2]; 2]);
    assert_eq!(depths([1_u16; 17]), [[3; 2]; 2]);
    assert_eq!(depths([1_u8; 4]), [[3; 2]; 2]);
    assert_eq!(depths(Box::new(1_u16)), [[3; 2]; 2]);
    assert_eq!(depths(vec![1_u16]), [[5; 2]; 2]);
}

#[test]
fn short_strings_count_against_the_memory_limit() {
    fn refusal<F: Format>() -> String {
        let bytes = F::default().encode(&("four", "more")).unwrap();
        let limits = Limits::default().with_memory(7).with_memory_per_input_byte(0);
        let error = F::default().with_limits(limits).decode::<(String, String)>(&bytes).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::LimitExceeded);
        error.path().into()
    }
    assert!(refusal::<Orleans>().ends_with(".1"));
    assert!(refusal::<Packed>().ends_with(".1"));
}
