//! Attaches the peers' derives to the workloads' types.

/// An owned struct. A field's type is matched as plain identifiers, since fory's derive chooses
/// its fast paths by the type's spelling and does not look inside a `ty` fragment.
macro_rules! record {
    ($(
        $(#[$($attribute:tt)*])*
        struct $name:ident $([$($extra:tt)*])? {
            $($id:tt $field:ident: $ty:ident $(<$item:ident>)? $([$($hint:meta),*])?,)*
        }
    )*) => {$(
        #[derive(Clone, Debug, PartialEq)]
        #[derive(bilrost::Message, minicbor::Encode, minicbor::Decode, fory::ForyStruct)]
        #[derive(bitcode::Encode, bitcode::Decode, wincode::SchemaWrite, wincode::SchemaRead)]
        #[derive(rkyv::Archive, rkyv::Serialize, rkyv::Deserialize)]
        #[derive(serde::Serialize, serde::Deserialize, savefile::prelude::SavefileNoIntrospect)]
        $(#[$($attribute)*])*
        $(#[$($extra)*])?
        pub struct $name {$(
            #[bilrost(tag($id))]
            #[n($id)]
            #[fory(id = $id)]
            $($(#[$hint])*)?
            pub $field: $ty $(<$item>)?,
        )*}
    )*};
}

/// A struct that borrows from the input. rkyv has its own, and prost and fory have none.
macro_rules! view {
    ($(struct $name:ident<$life:lifetime> { $($id:tt $field:ident: $ty:ty $([$($hint:meta),*])?,)* })*) => {$(
        #[derive(Debug, bilrost::Message, minicbor::Decode)]
        #[derive(bitcode::Decode, wincode::SchemaRead, serde::Deserialize)]
        #[bilrost(borrowed_only)]
        #[serde(bound(deserialize = "'de: 'a"))]
        pub struct $name<$life> {$(
            #[bilrost(tag($id))]
            #[b($id)]
            $($(#[$hint])*)?
            pub $field: $ty,
        )*}
    )*};
}

/// An enum without fields.
macro_rules! choice {
    ($(enum $name:ident { $first_id:tt $first:ident $(, $id:tt $variant:ident)* })*) => {$(
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        #[derive(bilrost::Enumeration, minicbor::Encode, minicbor::Decode, fory::ForyEnum)]
        #[derive(bitcode::Encode, bitcode::Decode, wincode::SchemaWrite, wincode::SchemaRead)]
        #[derive(rkyv::Archive, rkyv::Serialize, rkyv::Deserialize)]
        #[derive(serde::Serialize, serde::Deserialize, savefile::prelude::SavefileNoIntrospect)]
        #[cbor(index_only)]
        pub enum $name {
            #[default]
            #[n($first_id)]
            #[bilrost($first_id)]
            $first,
            $(#[n($id)] #[bilrost($id)] $variant,)*
        }

        impl $name {
            pub const ALL: &[Self] = &[Self::$first $(, Self::$variant)*];
        }

        impl crate::protobuf::ToProto for $name {
            type Proto = i32;

            fn to_proto(&self) -> i32 {
                *self as i32
            }
        }
    )*};
}
