//! Attaches Polywire's derive to the workloads' types, and drops the peers' attributes.

macro_rules! derived {
    ($(
        $(#[$($attribute:tt)*])*
        struct $name:ident $(<$life:lifetime>)? $([$($extra:tt)*])? {
            $($id:tt $field:ident: $ty:ty $([$($hint:tt)*])?,)*
        }
    )*) => {$(
        #[derive(Clone, Debug, PartialEq, polywire::Polywire)]
        $(#[$($attribute)*])*
        pub struct $name $(<$life>)? {
            $(#[field($id)] pub $field: $ty,)*
        }
    )*};
}

macro_rules! record {
    ($($items:tt)*) => {
        derived! { $($items)* }
    };
}

macro_rules! view {
    ($($items:tt)*) => {
        derived! { $($items)* }
    };
}

macro_rules! choice {
    ($(enum $name:ident { $($id:tt $variant:ident),* })*) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, polywire::Polywire)]
        pub enum $name {
            $(#[schema($id)] $variant,)*
        }

        impl $name {
            pub const ALL: &[Self] = &[$(Self::$variant),*];
        }
    )*};
}
