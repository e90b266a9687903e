//! The peers, each in its fastest safe mode.

#[macro_use]
mod derives;
mod copy;
mod evolving;
mod fixed;
mod protobuf;
mod slice;
#[path = "../../workloads/mod.rs"]
mod workloads;

use polywire_benches::names::{self, COPY, MESH, POSTCARD, PROST, WINCODE};
use polywire_benches::{Data, Suite, Workload};

use copy::PlainCopy;
use evolving::{Bilrost, Fory, Minicbor, Prost};
use fixed::{Bitcode, InPlace, Postcard, Rkyv, Savefile, Wincode};
use protobuf::ToProto;
use workloads::{lists, logs, mesh, message, saves, updates};

fn twin<T: ToProto>(value: &T) -> &'static T::Proto {
    Box::leak(Box::new(value.to_proto()))
}

fn twins<T: ToProto>(values: &[T]) -> &'static [T::Proto] {
    Vec::from_iter(values.iter().map(T::to_proto)).leak()
}

/// Enters every peer for one workload. One with text has a borrowing twin, and is decoded in turn.
macro_rules! enter {
    ($suite:ident, $owned:ty $(, $view:ty, $turns:ident)?) => {
        if let Some(Data { value, other, expected, $(turns: $turns,)? .. }) = Data::<$owned>::generate($suite) {
            let name = <$owned>::NAME;
            $suite.compare(name, PROST, Prost::default(), twin(value))
                .changed(Prost::default(), twin(other), twin(expected))
                $(.fresh(twins($turns)).reused(twins($turns)))?;
            $suite.compare(name, "bilrost", Bilrost::default(), value)
                .changed(Bilrost::default(), other, expected)
                $(.borrowed::<$view>().fresh($turns).reused($turns))?;
            $suite.compare(name, "minicbor", Minicbor::default(), value)
                .changed(Minicbor::default(), other, expected)
                $(.borrowed::<$view>().fresh($turns))?;
            $suite.compare(name, "fory", Fory::ours(), value)
                .changed(Fory::other(), other, expected)
                $(.fresh($turns))?;
            $suite.compare(name, "bitcode", Bitcode::default(), value)$(.borrowed::<$view>().fresh($turns))?;
            $suite.compare(name, WINCODE, Wincode::default(), value)$(.borrowed::<$view>().fresh($turns))?;
            $suite.compare(name, "rkyv", Rkyv::default(), value)$(.borrowed::<InPlace<$owned>>().fresh($turns))?;
            $suite.compare(name, POSTCARD, Postcard::default(), value)
                $(.borrowed::<$view>().fresh($turns).reused($turns))?;
            $suite.compare(name, "savefile", Savefile::default(), value)$(.fresh($turns))?;
        }
    };
}

/// Adds the peers' cells.
pub fn register(suite: &mut Suite) {
    enter!(suite, logs::Logs, logs::borrowed::Logs, turns);
    enter!(suite, mesh::Mesh);
    enter!(suite, saves::Saves, saves::borrowed::Saves, turns);
    enter!(suite, updates::Updates);
    enter!(suite, lists::Lists);
    enter!(suite, message::Order, message::borrowed::Order, turns);

    // At ten times the size, these show what outgrowing the caches costs any codec.
    macro_rules! tenfold {
        ($($workload:ty),*) => {$(
            let name = names::tenfold(<$workload>::NAME);
            if let Some(value) = suite.generate(&name, || <$workload>::generate(10)) {
                suite.compare(&name, WINCODE, Wincode::default(), value);
            }
        )*};
    }
    tenfold!(logs::Logs, saves::Saves, updates::Updates, lists::Lists);
    for (name, scale) in [(MESH.into(), 1), (names::tenfold(MESH), 10)] {
        if let Some(mesh) = suite.generate(&name, || mesh::Mesh::generate(scale)) {
            suite.compare(&name, COPY, PlainCopy::default(), mesh);
        }
    }
}
