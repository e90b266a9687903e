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

use polywire_benches::Suite;
use polywire_benches::names::{self, COPY, MESH, PROST, WINCODE};

use copy::PlainCopy;
use evolving::{Bilrost, Fory, Minicbor, Prost};
use fixed::{Bitcode, InPlace, Postcard, Rkyv, Wincode};
use protobuf::ToProto;
use workloads::{Data, Workload, logs, mesh, message, saves, updates};

fn twin<T: ToProto>(value: &T) -> &'static T::Proto {
    Box::leak(Box::new(value.to_proto()))
}

/// Enters every peer for one workload, and for its borrowing twin if it has one.
macro_rules! enter {
    ($suite:ident, $owned:ty $(, $view:ty)?) => {
        if let Some(Data { value, other, expected }) = Data::<$owned>::generate($suite) {
            let name = <$owned>::NAME;
            $suite.compare(name, PROST, Prost::default(), twin(value))
                .changed(Prost::default(), twin(other), twin(expected));
            $suite.compare(name, "bilrost", Bilrost::default(), value)
                .changed(Bilrost::default(), other, expected)
                $(.borrowed::<$view>())?;
            $suite.compare(name, "minicbor", Minicbor::default(), value)
                .changed(Minicbor::default(), other, expected)
                $(.borrowed::<$view>())?;
            $suite.compare(name, "fory", Fory::ours(), value).changed(Fory::other(), other, expected);
            $suite.compare(name, "bitcode", Bitcode::default(), value)$(.borrowed::<$view>())?;
            $suite.compare(name, WINCODE, Wincode::default(), value)$(.borrowed::<$view>())?;
            $suite.compare(name, "rkyv", Rkyv::default(), value)
                $(.borrowed::<enter!(@in_place $owned, $view)>())?;
            $suite.compare(name, "postcard", Postcard::default(), value)$(.borrowed::<$view>())?;
        }
    };
    (@in_place $owned:ty, $view:ty) => { InPlace<$owned> };
}

/// Adds the peers' cells.
pub fn register(suite: &mut Suite) {
    enter!(suite, logs::Logs, logs::borrowed::Logs);
    enter!(suite, mesh::Mesh);
    enter!(suite, saves::Saves, saves::borrowed::Saves);
    enter!(suite, updates::Updates);
    enter!(suite, message::Order, message::borrowed::Order);

    // At ten times the size, these show what outgrowing the caches costs any codec.
    macro_rules! tenfold {
        ($($workload:ty),*) => {$(
            let name = names::tenfold(<$workload>::NAME);
            if let Some(value) = suite.generate(&name, || <$workload>::generate(10)) {
                suite.compare(&name, WINCODE, Wincode::default(), value);
            }
        )*};
    }
    tenfold!(logs::Logs, saves::Saves, updates::Updates);
    for (name, scale) in [(MESH.into(), 1), (names::tenfold(MESH), 10)] {
        if let Some(mesh) = suite.generate(&name, || mesh::Mesh::generate(scale)) {
            suite.compare(&name, COPY, PlainCopy::default(), mesh);
        }
    }
}
