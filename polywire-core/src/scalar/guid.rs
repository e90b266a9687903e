//! The two orders of a GUID's bytes.

/// The number that a GUID is printed as, from its bits: the first three groups are little-endian.
#[inline]
pub(crate) fn as_printed(bits: u128) -> u128 {
    swap_groups(bits).swap_bytes()
}

/// The reverse of [`as_printed`].
#[inline]
pub(crate) fn from_printed(number: u128) -> u128 {
    swap_groups(number.swap_bytes())
}

#[inline]
fn swap_groups(bits: u128) -> u128 {
    let mut bytes = bits.to_le_bytes();
    [0..4, 4..6, 6..8].into_iter().for_each(|group| bytes[group].reverse());
    u128::from_le_bytes(bytes)
}
