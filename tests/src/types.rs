//! Short ways to declare the many small types that tests need, and to run a test in every format.

/// Derives `Polywire` and `Debug` for each item, and leaves their layout on the page alone.
#[macro_export]
macro_rules! polywire_types {
    ($($item:item)*) => {$(
        #[derive(::polywire::Polywire, Debug)]
        $item
    )*};
}

/// Calls a function that is generic over the format once with each of the six, and any further arguments.
#[macro_export]
macro_rules! each_format {
    ($check:ident $(, $argument:expr)*) => {{
        $check(&::polywire::format::Orleans::default() $(, $argument)*);
        $check(&::polywire::format::Packed::default() $(, $argument)*);
        $check(&::polywire::format::Calltable::default() $(, $argument)*);
        $check(&::polywire::format::BinaryRecords::default() $(, $argument)*);
        $check(&::polywire::format::AcBinary::default() $(, $argument)*);
        $check(&::polywire::format::Hyperion::default() $(, $argument)*);
    }};
}
