//! The workloads as prost needs them: no integers under 32 bits, and enums as numbers.
//!
//! Nested messages that are always there are `required`, which spares prost an `Option`.

use crate::workloads::{lists, logs, mesh, message, saves, updates};

/// A type with a twin that prost can encode.
pub trait ToProto {
    type Proto;

    fn to_proto(&self) -> Self::Proto;
}

macro_rules! scalars {
    ($($ty:ty => $proto:ty),*) => {$(
        impl ToProto for $ty {
            type Proto = $proto;

            fn to_proto(&self) -> $proto {
                self.clone().into()
            }
        }
    )*};
}

scalars!(u8 => u32, u16 => u32, u32 => u32, u64 => u64, i16 => i32, i32 => i32);
scalars!(f32 => f32, f64 => f64, bool => bool, String => String);

impl<T: ToProto> ToProto for Option<T> {
    type Proto = Option<T::Proto>;

    fn to_proto(&self) -> Self::Proto {
        self.as_ref().map(T::to_proto)
    }
}

impl<T: ToProto> ToProto for Vec<T> {
    type Proto = Vec<T::Proto>;

    fn to_proto(&self) -> Self::Proto {
        self.iter().map(T::to_proto).collect()
    }
}

/// Declares twins. The pattern has no `..`, so a twin cannot leave out a field.
macro_rules! twins {
    ($($module:ident::$name:ident { $($field:ident: $ty:ty [$($prost:tt)*],)* })*) => {$(
        #[derive(PartialEq, prost::Message)]
        pub struct $name {
            $(#[prost($($prost)*)] $field: $ty,)*
        }

        impl ToProto for $module::$name {
            type Proto = $name;

            fn to_proto(&self) -> $name {
                let Self { $($field),* } = self;
                $name { $($field: $field.to_proto()),* }
            }
        }
    )*};
}

twins! {
    logs::Logs {
        records: Vec<Log> [message, repeated],
    }
    logs::Log {
        client: u32 [uint32],
        time: u64 [uint64],
        user: String [string],
        method: String [string],
        host: String [string],
        path: String [string],
        upstream_millis: Option<u32> [uint32, optional],
        status: u32 [uint32],
        length: u64 [uint64],
        agent: String [string],
    }
    logs::OtherLogs {
        records: Vec<OtherLog> [message, repeated],
    }
    logs::OtherLog {
        client: u32 [uint32],
        time: u64 [uint64],
        user: String [string],
        method: String [string],
        host: String [string],
        path: String [string],
        status: u32 [uint32, tag = 8],
        length: u32 [uint32],
        agent: String [string],
        protocol: String [string],
    }
    mesh::Mesh {
        triangles: Vec<Triangle> [message, repeated],
    }
    mesh::Triangle {
        a: Vector [message, required],
        b: Vector [message, required],
        c: Vector [message, required],
        normal: Vector [message, required],
    }
    mesh::Vector {
        x: f32 [float],
        y: f32 [float],
        z: f32 [float],
    }
    mesh::OtherMesh {
        triangles: Vec<OtherTriangle> [message, repeated],
    }
    mesh::OtherTriangle {
        a: Vector [message, required],
        b: Vector [message, required],
        c: Vector [message, required],
        normal: Vector [message, required],
        material: u32 [uint32],
    }
    saves::Saves {
        saves: Vec<Save> [message, repeated],
    }
    saves::Save {
        player: String [string],
        seed: u64 [uint64],
        difficulty: i32 [int32],
        deaths: Option<u32> [uint32, optional],
        experience: u64 [uint64],
        position: Vector [message, required],
        home: Option<Vector> [message, optional],
        inventory: Vec<Item> [message, repeated],
        mount: Option<Creature> [message, optional],
        journal: Journal [message, required],
    }
    saves::Item {
        kind: String [string],
        count: u32 [uint32],
        wear: Option<u32> [uint32, optional],
        label: Option<String> [string, optional],
    }
    saves::Creature {
        species: String [string],
        name: Option<String> [string, optional],
        health: f32 [float],
        tame: bool [bool],
        position: Vector [message, required],
        load: Vec<Item> [message, repeated],
    }
    saves::Journal {
        recipes: Vec<String> [string, repeated],
        quests: Vec<Quest> [message, repeated],
        hours: f64 [double],
    }
    saves::Quest {
        title: String [string],
        done: bool [bool],
        notes: Vec<String> [string, repeated],
        reward: Option<Item> [message, optional],
        giver: Option<Creature> [message, optional],
    }
    saves::OtherSaves {
        saves: Vec<OtherSave> [message, repeated],
    }
    saves::OtherSave {
        player: String [string],
        seed: u64 [uint64],
        difficulty: i32 [int32],
        experience: u32 [uint32, tag = 5],
        position: Vector [message, required],
        home: Option<Vector> [message, optional],
        inventory: Vec<Item> [message, repeated],
        mount: Option<Creature> [message, optional],
        journal: Journal [message, required],
        mods: Vec<String> [string, repeated],
    }
    updates::Updates {
        updates: Vec<Update> [message, repeated],
    }
    updates::Update {
        tick: u32 [uint32],
        latency: Option<u32> [uint32, optional],
        score: u32 [uint32],
        units: Vec<Unit> [message, repeated],
        departed: Vec<u32> [uint32, repeated],
    }
    updates::Unit {
        id: u32 [uint32],
        class: i32 [int32],
        stance: i32 [int32],
        x: i32 [sint32],
        y: i32 [sint32],
        heading: u32 [uint32],
        health: u32 [uint32],
        visible: bool [bool],
        target: Option<u32> [uint32, optional],
        cooldowns: Vec<u32> [uint32, repeated],
    }
    updates::OtherUpdates {
        updates: Vec<OtherUpdate> [message, repeated],
    }
    updates::OtherUpdate {
        tick: u32 [uint32],
        score: u32 [uint32, tag = 3],
        units: Vec<Unit> [message, repeated],
        departed: Vec<u32> [uint32, repeated],
        checksum: u32 [uint32],
    }
    lists::Lists {
        batches: Vec<Batch> [message, repeated],
    }
    lists::Batch {
        station: u32 [uint32],
        readings: Vec<Reading> [message, repeated],
    }
    lists::Reading {
        sensor: u32 [uint32],
        quality: u32 [uint32],
        change: i32 [sint32],
        battery: Option<u32> [uint32, optional],
        count: u32 [uint32],
        offset: Option<i32> [sint32, optional],
        alarm: bool [bool],
        uptime: Option<u64> [uint64, optional],
    }
    lists::OtherLists {
        batches: Vec<OtherBatch> [message, repeated],
    }
    lists::OtherBatch {
        station: u32 [uint32],
        readings: Vec<OtherReading> [message, repeated],
    }
    lists::OtherReading {
        sensor: u32 [uint32],
        quality: u32 [uint32],
        change: i32 [sint32],
        count: u32 [uint32, tag = 5],
        offset: Option<i32> [sint32, optional],
        alarm: bool [bool],
        uptime: Option<u64> [uint64, optional],
        channel: u32 [uint32],
    }
    message::Order {
        id: u64 [uint64],
        placed: u64 [uint64],
        customer: String [string],
        discount: Option<u32> [uint32, optional],
        product: String [string],
        quantity: u32 [uint32],
        price: f64 [double],
        delivery: i32 [int32],
        gift: bool [bool],
        address: String [string],
    }
    message::OtherOrder {
        id: u64 [uint64],
        placed: u64 [uint64],
        customer: String [string],
        product: String [string, tag = 5],
        quantity: u32 [uint32],
        price: f64 [double],
        delivery: i32 [int32],
        gift: bool [bool],
        address: String [string],
        currency: String [string],
    }
}
