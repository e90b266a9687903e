//! The comparer of a .NET set or dictionary.

use core::fmt;

use crate::unknown::Raw;

/// How a .NET set or dictionary compares its keys, as held by a [`WithComparer`](crate::with::WithComparer).
///
/// The constants are .NET's built-in string comparers. Any other comparer that is read, such as a class
/// of your own, is preserved as a [`Value`](crate::Value) is.
///
/// ```
/// use polywire::with::{Comparer, WithComparer};
/// use std::collections::BTreeSet;
///
/// // new HashSet<string>(StringComparer.Ordinal)
/// let bytes = b"\x20\x30\x01\x31\x2C\xD4\x2E\x1DStringComparer\x00\x03\x01\x01\xE0\xE0";
/// let set: WithComparer<BTreeSet<String>> = polywire::from_slice(bytes)?;
/// assert_eq!(set.comparer, Comparer::ORDINAL);
/// # Ok::<(), polywire::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Comparer {
    /// `None` is the key type's default comparer.
    pub(crate) keys: Option<ComparerObject>,
    /// Only .NET's immutable dictionaries have a comparer for their values.
    pub(crate) values: Option<ComparerObject>,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum ComparerObject {
    /// A `StringComparer`: ordinal, or else for the invariant culture.
    String {
        ordinal: bool,
        ignore_case: bool,
    },
    Preserved(Raw),
}

impl Comparer {
    /// The key type's own comparison.
    pub const DEFAULT: Self = Self { keys: None, values: None };
    /// `StringComparer.Ordinal`.
    pub const ORDINAL: Self = Self::of_strings(true, false);
    /// `StringComparer.OrdinalIgnoreCase`.
    pub const ORDINAL_IGNORE_CASE: Self = Self::of_strings(true, true);
    /// `StringComparer.InvariantCulture`.
    pub const INVARIANT_CULTURE: Self = Self::of_strings(false, false);
    /// `StringComparer.InvariantCultureIgnoreCase`.
    pub const INVARIANT_CULTURE_IGNORE_CASE: Self = Self::of_strings(false, true);

    const fn of_strings(ordinal: bool, ignore_case: bool) -> Self {
        Self { keys: Some(ComparerObject::String { ordinal, ignore_case }), values: None }
    }

    pub(crate) fn is_default(&self) -> bool {
        self.keys.is_none() && self.values.is_none()
    }
}

impl fmt::Debug for ComparerObject {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self::String { ordinal, ignore_case } = *self else { return f.write_str("Preserved") };
        f.write_str(if ordinal { "Ordinal" } else { "InvariantCulture" })?;
        f.write_str(if ignore_case { "IgnoreCase" } else { "" })
    }
}
