//! The id that `by_name` gives a name. It is stored data and must never change; `docs/attributes.md`
//! specifies it, and schema locks have a copy.

/// Lower ids are left to explicit numbers, so that the two kinds do not collide.
const FIRST: u32 = 1 << 16;
/// A varint of four bytes holds any id below this.
const END: u32 = 1 << 28;

pub fn id_of_name(name: &str) -> u32 {
    let fnv_1a = name.bytes().fold(0x811C_9DC5_u32, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193));
    FIRST + fnv_1a % (END - FIRST)
}
