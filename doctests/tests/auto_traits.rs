//! Auto traits are promised with the rest of the API, and a private field can take them away.

#![cfg(feature = "full")]

use std::{io::Empty, panic::RefUnwindSafe};

use polywire::{
    Error, Limits, Registry, Schema, UnknownFields, Value,
    format::{AcBinary, BinaryRecords, Calltable, Hyperion, MemoryStore, Orleans, Packed},
    inspect::{Inspection, Node},
    stream::{Codec, Reader, Scope, Writer},
};

fn crosses_threads<T: Send + Sync + Unpin + 'static>() {}
fn survives_a_panic<T: RefUnwindSafe>() {}
fn is_an_error<T: std::error::Error>() {}

macro_rules! each {
    ($check:ident: $($type:ty),*) => { $(const _: fn() = $check::<$type>;)* };
}

each!(crosses_threads: Error, Limits, Registry, Schema, UnknownFields, Value, Inspection, Node, MemoryStore, Scope);
each!(crosses_threads: Orleans, Packed, Calltable, BinaryRecords, AcBinary, Hyperion);
each!(crosses_threads: Reader<Empty, Packed>, Writer<Empty, Packed>, Codec<std::rc::Rc<u8>, Packed>);
each!(survives_a_panic: Limits, Registry, Schema, UnknownFields, Value, Node, MemoryStore, Scope);
each!(survives_a_panic: Orleans, Packed, Calltable, BinaryRecords, AcBinary, Hyperion);
each!(is_an_error: Error);
