//! The macro behind the codecs for chrono and jiff.

/// Makes a type [`Temporal`](crate::scalar::clock::Temporal) and gives it the codec of its count.
/// `to` borrows the value and may use `?`; `from` gives `None` for a count that is out of range.
macro_rules! temporal {
    ($($type:ty as $name:literal, $count:ident, |$value:ident| $to:expr, |$read:ident| $from:expr;)*) => {$(
        impl $crate::scalar::clock::Temporal for $type {
            type Count = $count;

            #[inline]
            fn to_count(&self) -> $crate::Result<$count> {
                let $value = self;
                Ok($to)
            }

            #[inline]
            fn from_count($read: $count) -> $crate::Result<Self> {
                $from.ok_or_else(|| $crate::scalar::clock::out_of_range($read, $name))
            }
        }

        $crate::impls::standard::surrogate_codec! {
            [] $type as $name, $count,
                |value| $crate::scalar::clock::Temporal::to_count(value)?,
                |count| $crate::scalar::clock::Temporal::from_count(count);
        }
    )*};
}
pub(super) use temporal;
