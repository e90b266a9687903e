//! The header of a message: version and flags, fingerprint, and perhaps the schema.

use crate::{
    buffer::{Input, Output},
    error::{Result, error},
};

/// The high half of the first byte; the low half holds the flags.
const VERSION: u8 = 0x10;
/// The schema follows the fingerprint.
const EMBEDDED: u8 = 0x01;
/// Shared objects that only preserved values refer to follow the body.
pub(super) const TRAILER: u8 = 0x02;
/// The message is part of a connection scope.
pub(super) const SCOPED: u8 = 0x04;
/// The message may refer to earlier ones of its scope.
pub(super) const CONTINUES: u8 = 0x08;

#[derive(Clone, Copy)]
pub(super) struct Header<'a> {
    pub flags: u8,
    pub fingerprint: u64,
    pub schema: Option<&'a [u8]>,
}

impl<'a> Header<'a> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn read(input: &mut Input<'a>) -> Result<Self> {
        let first = input.byte()?;
        if first & 0xF0 != VERSION {
            return Err(wrong_version(first));
        }
        let fingerprint = u64::from_le_bytes(input.array()?);
        let schema = if first & EMBEDDED == 0 { None } else { Some(input.leb128_prefixed()?) };
        Ok(Self { flags: first & 0x0F & !EMBEDDED, fingerprint, schema })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn write(self, out: &mut Output<'_>) -> Result<()> {
        out.put_headed_word(first_byte(self.flags, self.schema.is_some()).into(), 1, self.fingerprint)?;
        self.schema.map_or(Ok(()), |schema| write_schema(schema, out))
    }

    #[inline]
    pub(super) fn has(self, flag: u8) -> bool {
        self.flags & flag != 0
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn first_byte(flags: u8, has_schema: bool) -> u8 {
    VERSION | flags | if has_schema { EMBEDDED } else { 0 }
}

/// What the `polywire` command needs of a message's header.
pub struct HeaderInfo<'a> {
    /// That of the writer's schema.
    pub fingerprint: u64,
    /// The schema, if it is embedded.
    pub schema: Option<&'a [u8]>,
    /// Whether the message may refer to earlier ones.
    pub continues_scope: bool,
}

/// The header of a Packed message, if it has a whole one.
pub fn packed_header(message: &[u8]) -> Option<HeaderInfo<'_>> {
    let header = Header::read(&mut Input::new(message)).ok()?;
    Some(HeaderInfo { fingerprint: header.fingerprint, schema: header.schema, continues_scope: header.has(CONTINUES) })
}

#[inline(never)]
fn write_schema(schema: &[u8], out: &mut Output<'_>) -> Result<()> {
    out.leb128(schema.len() as u64)?;
    out.put(schema)
}

#[cold]
fn wrong_version(first: u8) -> crate::Error {
    error!(Malformed, "a message of version 1 of the Packed format begins with 0x10 to 0x1f, not {first:#04x}").at(0)
}
