//! Attaches Polywire's and savefile's derives to the workloads' types.

macro_rules! record {
    ($(
        $(#[$($attribute:tt)*])*
        struct $name:ident $([$($extra:tt)*])? { $($id:tt $field:ident: $ty:ty $([$($hint:tt)*])?,)* }
    )*) => {$(
        #[derive(Clone, Debug, PartialEq, polywire::Polywire, savefile::prelude::Savefile)]
        $(#[$($attribute)*])*
        pub struct $name { $(#[field($id)] pub $field: $ty,)* }
    )*};
}

macro_rules! view {
    ($($items:tt)*) => {};
}

macro_rules! choice {
    ($(enum $name:ident { $($id:tt $variant:ident),* })*) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, polywire::Polywire, savefile::prelude::Savefile)]
        pub enum $name { $(#[schema($id)] $variant,)* }

        impl $name {
            pub const ALL: &[Self] = &[$(Self::$variant),*];
        }
    )*};
}
