use super::{Kind, Scalar};
use crate::{
    Sealed,
    error::{Result, error},
};

macro_rules! scalars {
    ($($type:ty: $kind:ident, |$value:ident| $to:expr, |$bits:ident| $from:expr;)*) => {$(
        impl Sealed for $type {}

        impl Scalar for $type {
            const KIND: Kind = Kind::$kind;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn to_bits(self) -> u128 {
                let $value = self;
                $to
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn from_bits($bits: u128) -> Result<Self> {
                $from
            }
        }
    )*};
}

macro_rules! integers {
    ($($type:ty: $kind:ident),*) => {
        scalars!($($type: $kind, |value| value as u128, |bits| Ok(bits as $type);)*);
    };
}

integers!(u8: U8, u16: U16, u32: U32, u64: U64, u128: U128, i8: I8, i16: I16, i32: I32, i64: I64, i128: I128);

scalars! {
    f32: F32, |value| value.to_bits().into(), |bits| Ok(f32::from_bits(bits as u32));
    f64: F64, |value| value.to_bits().into(), |bits| Ok(f64::from_bits(bits as u64));
    // 64 bits on the wire, so that machines of any word size agree.
    usize: U64, |value| value as u128, |bits| usize::try_from(bits as u64).map_err(|_| too_wide(bits as i128, "usize"));
    isize: I64, |value| value as u128, |bits| isize::try_from(bits as i64).map_err(|_| too_wide(bits as i128, "isize"));
    bool: Bool, |value| value.into(), |bits| if bits <= 1 { Ok(bits == 1) } else { Err(no_such(bits, "bool")) };
    char: Char, |value| u32::from(value).into(), |bits| char::from_u32(bits as u32).ok_or_else(|| no_such(bits, "char"));
}

#[cold]
#[inline(never)]
fn too_wide(value: i128, name: &str) -> crate::Error {
    error!(Overflow, "{value} does not fit {name}")
}

#[cold]
#[inline(never)]
fn no_such(bits: u128, name: &str) -> crate::Error {
    error!(InvalidValue, "{bits:#x} is no {name}")
}
