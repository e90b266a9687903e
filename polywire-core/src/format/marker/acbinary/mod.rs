//! AcBinary, after its published description; `docs/formats/acbinary.md` has the bytes.

mod emit;
mod former;
mod marker;
mod memo;
mod parse;
mod properties;
mod read_fields;
mod scalar;
mod write_fields;

use crate::{
    Decode, Encode,
    buffer::{Filled, Place, Target},
    codec::{Options, reuse::Loan},
    error::Result,
    format::{Engine, Extent, Format},
    inspect::Inspection,
};

const NAME: &str = "AcBinary";

/// The format of AyCode's AcBinary serializer: a marker before each value, and fields that are
/// matched by the hashes of their names.
///
/// It follows the published description, from which the library's current bytes differ, and has never
/// been run against the library. Needs the feature `acbinary`.
///
/// ```
/// use polywire::{Format, format::AcBinary};
///
/// let bytes = AcBinary::default().encode(&vec![1, 2])?;
/// assert_eq!(bytes, [0x01, 0xB1, 0x42, 0x02, 0xD1, 0xD2]);
/// # Ok::<(), polywire::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct AcBinary {
    options: Options,
    settings: Settings,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Settings {
    metadata: bool,
    intern_all: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self { metadata: true, intern_all: false }
    }
}

impl AcBinary {
    /// Whether to write the hashes of field names, which is the default. Without them a message is
    /// positional: only the very types that wrote it can read it. Either kind is always read.
    ///
    /// ```
    /// use polywire::{Format, Polywire, format::AcBinary};
    ///
    /// #[derive(Polywire)]
    /// struct Point {
    ///     #[field(0)] x: i32,
    /// }
    ///
    /// let bytes = AcBinary::default().with_metadata(false).encode(&Point { x: 1 })?;
    /// assert!(bytes.len() < AcBinary::default().encoded_len(&Point { x: 1 })?);
    /// assert_eq!(AcBinary::default().decode::<Point>(&bytes)?.x, 1);
    /// # Ok::<(), polywire::Error>(())
    /// ```
    #[must_use]
    pub fn with_metadata(mut self, metadata: bool) -> Self {
        self.settings.metadata = metadata;
        self
    }

    /// Whether to treat every field as if it had `intern`: a string of 4 to 64 characters that
    /// repeats is written once.
    ///
    /// ```
    /// use polywire::{Format, format::AcBinary};
    ///
    /// let bytes = AcBinary::default().with_interning(true).encode(&["warning"; 3])?;
    /// assert_eq!(bytes.windows(7).filter(|text| text == b"warning").count(), 1);
    /// # Ok::<(), polywire::Error>(())
    /// ```
    #[must_use]
    pub fn with_interning(mut self, everywhere: bool) -> Self {
        self.settings.intern_all = everywhere;
        self
    }
}

impl Format for AcBinary {}

impl Engine for AcBinary {
    fn options_mut(&mut self) -> &mut Options {
        &mut self.options
    }

    #[inline]
    fn write<T: Encode + ?Sized>(&self, value: &T, target: Target<'_>) -> Result<usize> {
        super::write_message::<T, Self>(&self.options, self.settings, value, target)
    }

    #[inline]
    fn read<'de, 'p, T: Decode<'de>>(
        &self,
        input: &'de [u8],
        extent: Extent,
        loan: Loan<'_, T>,
        place: Place<'p, T>,
    ) -> Result<(Filled<'p>, usize)> {
        super::read_message::<T, Self>(&self.options, input, extent, loan, place)
    }

    fn walk(&self, input: &[u8]) -> Inspection {
        super::inspect::<Self>(input, &self.options.limits)
    }
}
