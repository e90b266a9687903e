//! A short way to declare the many small types that tests need.

/// Derives `Polywire` and `Debug` for each item, and leaves their layout on the page alone.
#[macro_export]
macro_rules! polywire_types {
    ($($item:item)*) => {$(
        #[derive(::polywire::Polywire, Debug)]
        $item
    )*};
}
