//! Standard types that serde supports and that need more than a plain codec.

mod os_strings;
mod static_cows;

use std::{
    cell::RefCell,
    collections::{HashMap, HashSet},
    hash::{BuildHasher, DefaultHasher},
    sync::Mutex,
};

use polywire::to_vec;

#[test]
fn types_that_only_encode() {
    struct Seeded(u64);

    impl BuildHasher for Seeded {
        type Hasher = DefaultHasher;

        fn build_hasher(&self) -> DefaultHasher {
            let mut hasher = DefaultHasher::new();
            std::hash::Hasher::write_u64(&mut hasher, self.0);
            hasher
        }
    }

    let number = std::hint::black_box(7);
    assert_eq!(to_vec(&format_args!("n{number}")).unwrap(), [0x40, 0x05, b'n', b'7']);
    assert_eq!(to_vec::<RefCell<[u8]>>(&RefCell::new([1, 2])).unwrap(), [0x40, 0x05, 1, 2]);
    assert_eq!(to_vec::<Mutex<[u8]>>(&Mutex::new([1, 2])).unwrap(), [0x40, 0x05, 1, 2]);

    let (mut map, mut set) = (HashMap::with_hasher(Seeded(1)), HashSet::with_hasher(Seeded(2)));
    map.insert(1, 2);
    set.insert(3);
    assert_eq!(to_vec(&(map, set)).unwrap(), to_vec(&(HashMap::from([(1, 2)]), HashSet::from([3]))).unwrap());
}
