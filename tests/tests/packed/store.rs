//! Detached schemas.

use std::sync::{
    Arc,
    atomic::{AtomicUsize, Ordering::Relaxed},
};

use polywire::{
    Error, ErrorKind, Format, Result, Schema,
    format::{MemoryStore, Packed, SchemaStore},
};

use crate::wire::{decode, encode};

#[derive(Default)]
struct Counting {
    inner: MemoryStore,
    calls: AtomicUsize,
    failures_left: AtomicUsize,
}

impl SchemaStore for Counting {
    fn load(&self, fingerprint: u64) -> Result<Option<Vec<u8>>> {
        self.calls.fetch_add(1, Relaxed);
        self.inner.load(fingerprint)
    }

    fn save(&self, fingerprint: u64, schema: &[u8]) -> Result<()> {
        self.calls.fetch_add(1, Relaxed);
        if self.failures_left.swap(0, Relaxed) > 0 {
            return Err(Error::new(ErrorKind::Io, "the disk is full"));
        }
        self.inner.save(fingerprint, schema)
    }
}

#[test]
fn a_store_is_asked_once_and_only_for_another_schema() {
    let store = Arc::new(Counting::default());
    let format = Packed::default().with_store(store.clone());
    for _ in 0..3 {
        let bytes = format.encode(&7_u8).unwrap();
        assert_eq!(bytes, [&[0x10][..], &Schema::of::<u8>().fingerprint().to_le_bytes(), &[7]].concat());
        assert_eq!((format.decode::<u8>(&bytes).unwrap(), format.decode::<u64>(&bytes).unwrap()), (7, 7));
    }
    assert_eq!(format.decode::<u64>(&encode(&8_u16)).unwrap(), 8);
    assert_eq!(store.calls.load(Relaxed), 2);
}

#[test]
fn nothing_is_written_until_the_schema_is_saved() {
    let store = Arc::new(Counting { failures_left: 1.into(), ..Counting::default() });
    let format = Packed::default().with_store(store.clone());
    assert_eq!(format.encode(&7_u8).unwrap_err().kind(), ErrorKind::Io);
    format.save_schema::<u8>().unwrap();
    assert_eq!(store.inner.load(Schema::of::<u8>().fingerprint()).unwrap(), Some(vec![0x01]));
}

#[test]
fn a_failing_store_is_named_with_the_schema() {
    struct Offline;
    impl SchemaStore for Offline {
        fn load(&self, _: u64) -> Result<Option<Vec<u8>>> {
            Err(Error::new(ErrorKind::Io, "offline"))
        }

        fn save(&self, _: u64, _: &[u8]) -> Result<()> {
            Err(Error::new(ErrorKind::Io, "offline"))
        }
    }
    let format = Packed::default().with_store(Offline);
    let bytes = Packed::default().with_store(MemoryStore::new()).encode(&7_u8).unwrap();
    let fingerprint = Schema::of::<u8>().fingerprint();
    for (action, error) in
        [("save", format.encode(&7_u8).unwrap_err()), ("load", format.decode::<u16>(&bytes).unwrap_err())]
    {
        assert_eq!(error.kind(), ErrorKind::Io);
        assert_eq!(error.message(), format!("offline (the store could not {action} the schema {fingerprint:016x})"));
    }
}

#[test]
fn an_unknown_fingerprint_is_given_in_the_error() {
    let bytes = Packed::default().with_store(MemoryStore::new()).encode(&7_u8).unwrap();
    let fingerprint = format!("{:016x}", Schema::of::<u8>().fingerprint());
    for error in [
        decode::<u16>(&bytes).unwrap_err(),
        Packed::default().with_store(MemoryStore::new()).decode::<u16>(&bytes).unwrap_err(),
    ] {
        assert_eq!((error.kind(), error.offset()), (ErrorKind::UnknownSchema, Some(1)));
        assert!(error.to_string().contains(&fingerprint), "{error}");
    }
}

#[test]
fn a_store_that_answers_with_another_schema_is_not_believed() {
    let bytes = Packed::default().with_store(MemoryStore::new()).encode(&7_u8).unwrap();
    let store = MemoryStore::new();
    store.save(Schema::of::<u8>().fingerprint(), &Schema::of::<i8>().to_packed()).unwrap();
    assert_eq!(Packed::default().with_store(store).decode::<i16>(&bytes).unwrap_err().kind(), ErrorKind::Malformed);
}
