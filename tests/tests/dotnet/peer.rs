//! Against Orleans itself.

use std::{
    fmt::Debug,
    net::{Ipv6Addr, SocketAddrV6},
    time::Duration,
};

use polywire::{DecodeOwned, Encode, Polywire, to_vec};
use polywire_tests::{
    dotnet::{Peer, Twin, expand, json, orleans_vectors},
    to_hex,
};

use crate::twins::*;

fn random_values<T: Twin + Encode + DecodeOwned + Debug>(type_name: &str) {
    for vector in Peer::from_env().random(type_name, 1000, 7) {
        assert!(vector.exact, "{}", vector.name);
        vector.check::<T>();
        let decoded: T = polywire::from_slice(&vector.bytes).unwrap();
        assert_eq!(to_hex(&to_vec(&decoded).unwrap()), to_hex(&vector.bytes), "{}", vector.name);
    }
}

macro_rules! random_values {
    ($($test:ident: $type:ident),*) => {$(
        #[test]
        #[ignore = "needs ORLEANS_PEER"]
        fn $test() {
            random_values::<$type>(stringify!($type));
        }
    )*};
}
random_values!(primitives: Primitives, shelves: Shelves, tree: Tree, tanker: Tanker, document: Document, cart: Cart);

#[test]
#[ignore = "needs ORLEANS_PEER"]
fn capped_counts_hide_no_item() {
    let vectors = Peer::from_env().with_types("Capped.cs").vectors();
    assert_eq!(vectors.len(), 4);
    for vector in vectors {
        assert_eq!(expand(vector.value())["Counts"].as_array().map(Vec::len), vector.name.parse().ok());
        vector.check::<Lazy>();
    }
}

#[test]
#[ignore = "needs ORLEANS_PEER"]
fn orleans_reads_what_it_would_have_written_otherwise() {
    #[derive(Polywire)]
    #[schema(transparent)]
    struct ByteList(#[field(with = Vec<_>)] Vec<u8>);

    #[derive(Polywire)]
    enum RustOnly {
        #[schema(0)]
        All(Result<u8, u8>, Option<Option<u8>>, char, Duration, #[field(dense)] Vec<u16>),
    }

    let rust_only = RustOnly::All(Ok(1), Some(None), '🦀', Duration::MAX, vec![1, 2]);
    let cart = &orleans_vectors("cart")[0];
    let without_references = to_vec(&Cart::from_json(cart.value())).unwrap();
    assert_ne!(without_references, cart.bytes);
    let cases = [
        ("Cart", without_references, Some(cart.value().clone())),
        ("List<byte>", to_vec(&ByteList(vec![3, 200])).unwrap(), Some(json!([3, 200]))),
        ("IPEndPoint", to_vec(&SocketAddrV6::new(Ipv6Addr::LOCALHOST, 80, 1, 2)).unwrap(), Some(json!("[::1]:80"))),
        ("Empty", to_vec(&(rust_only,)).unwrap(), Some(json!({}))),
        // What .NET cannot hold, it refuses; it does not misread it.
        ("TimeSpan", to_vec(&Duration::from_nanos(1)).unwrap(), None),
        ("char", to_vec(&'🦀').unwrap(), None),
    ];
    let answers = Peer::from_env().read(cases.iter().map(|(type_name, bytes, _)| (*type_name, &bytes[..])));
    for ((type_name, _, expected), answer) in cases.iter().zip(answers) {
        assert_eq!(answer.outcome.as_ref().ok(), expected.as_ref(), "{type_name}: {answer:?}");
    }
}
