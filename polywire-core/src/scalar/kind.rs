/// The kinds of scalar, and what their bits mean.
///
/// The discriminants are stored in Packed schemas and must never change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[repr(u8)]
#[allow(missing_docs)]
pub enum Kind {
    Bool = 0,
    U8 = 1,
    U16 = 2,
    U32 = 3,
    U64 = 4,
    U128 = 5,
    I8 = 6,
    I16 = 7,
    I32 = 8,
    I64 = 9,
    I128 = 10,
    F16 = 11,
    F32 = 12,
    F64 = 13,
    /// .NET's 16 bytes, read little-endian: flags, the top 32 bits of the magnitude, its low 64.
    Decimal = 14,
    /// A Unicode scalar value.
    Char = 15,
    /// The 16 bytes in .NET's order, read little-endian.
    Guid = 16,
    /// Signed nanoseconds, in 96 bits.
    Span = 17,
    /// A time in UTC: signed nanoseconds since the Unix epoch, in 96 bits.
    Instant = 18,
    /// A date and time with no zone, counted like `Instant`.
    Civil = 19,
    /// The wall clock as a `Civil` in the low 96 bits; above them, signed seconds east of UTC.
    Zoned = 20,
    /// Signed days since 1970-01-01, in 32 bits.
    Date = 21,
    /// Nanoseconds since midnight, in 64 bits.
    Time = 22,
}

/// A group of kinds that convert into each other when a field's type changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Category {
    Unsigned,
    Signed,
    Float,
    DateTime,
    Alone(Kind),
}

impl Kind {
    /// Every kind, by discriminant.
    pub const ALL: [Self; 23] = {
        use Kind::*;
        [
            Bool, U8, U16, U32, U64, U128, I8, I16, I32, I64, I128, F16, F32, F64, Decimal, Char, Guid, Span, Instant,
            Civil, Zoned, Date, Time,
        ]
    };

    /// Its size in bytes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn width(self) -> usize {
        use Kind::*;
        match self {
            Bool | U8 | I8 => 1,
            U16 | I16 | F16 => 2,
            U32 | I32 | F32 | Char | Date => 4,
            U64 | I64 | F64 | Time => 8,
            Span | Instant | Civil => 12,
            U128 | I128 | Decimal | Guid | Zoned => 16,
        }
    }

    /// Whether its bits are a two's complement number.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn is_signed(self) -> bool {
        use Kind::*;
        matches!(self, I8 | I16 | I32 | I64 | I128 | Span | Instant | Civil | Date)
    }

    /// Whether it is an integer of more than one byte, which `compact` makes a varint.
    #[inline]
    pub(crate) const fn is_wide_integer(self) -> bool {
        matches!(self.category(), Category::Unsigned | Category::Signed) && self.width() > 1
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn category(self) -> Category {
        use Kind::*;
        match self {
            U8 | U16 | U32 | U64 | U128 => Category::Unsigned,
            I8 | I16 | I32 | I64 | I128 => Category::Signed,
            F16 | F32 | F64 | Decimal => Category::Float,
            Instant | Civil => Category::DateTime,
            _ => Category::Alone(self),
        }
    }

    /// Whether values of the two kinds read each other, as far as they fit.
    pub fn converts_to(self, other: Self) -> bool {
        self.category() == other.category()
    }

    /// The name in errors and schema locks.
    pub const fn name(self) -> &'static str {
        [
            "bool",
            "u8",
            "u16",
            "u32",
            "u64",
            "u128",
            "i8",
            "i16",
            "i32",
            "i64",
            "i128",
            "f16",
            "f32",
            "f64",
            "decimal",
            "char",
            "guid",
            "span",
            "instant",
            "datetime",
            "offset_datetime",
            "date",
            "time",
        ][self as usize]
    }

    /// Truncates `bits` to the kind's width, then sign-extends or zero-extends them to 128.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn extend(self, bits: u128) -> u128 {
        let unused = 128 - 8 * self.width();
        if self.is_signed() { (((bits << unused) as i128) >> unused) as u128 } else { (bits << unused) >> unused }
    }
}
