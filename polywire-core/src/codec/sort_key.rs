//! Orders and compares values by what they encode, in a way that no format affects.
//!
//! A key's bytes sort as the values do: numbers by magnitude, text and sequences
//! lexicographically, fields by ascending id, variants by id.

use alloc::{collections::BTreeSet, vec::Vec};
use core::ops::Range;

use hashbrown::hash_map::Entry;
use smallvec::SmallVec;

use super::{Encode, EncodeFields, FieldSink, MapLayout, Options, Seq, WriteState, Writer, unique_keys::KeyScan};
use crate::{
    Sealed, UnknownFields,
    error::Result,
    scalar::{Kind, Scalar, clock::Zoned, float::decimal_parts, guid},
    shape::{Describe, Enum, Field, Form, Polymorphic, Record, Section},
    unknown::Raw,
};

const END: u8 = 0;
const MORE: u8 = 1;
const INLINE: usize = 64;

struct SortKey {
    /// The bytes of the key that fall inside `window`. The rest are only counted.
    bytes: SmallVec<[u8; INLINE]>,
    window: Range<usize>,
    len: usize,
    state: WriteState,
    /// Present while looking for repeats. Numbers and times then compare by value alone.
    scan: Option<KeyScan>,
}

impl SortKey {
    fn new(window: Range<usize>) -> Self {
        Self { bytes: SmallVec::new(), window, len: 0, scan: None, state: WriteState::new(&Options::default()) }
    }

    fn put(&mut self, bytes: &[u8]) -> Result<()> {
        if let Some(Err(error)) = self.scan.as_mut().map(|scan| scan.spend(bytes.len())) {
            self.bytes.extend_from_slice(&bytes[..bytes.len().min(KeyScan::BYTES_BEHIND_POINTERS)]);
            return Err(error);
        }
        let within = |offset: usize| offset.saturating_sub(self.len).min(bytes.len());
        self.bytes.extend_from_slice(&bytes[within(self.window.start)..within(self.window.end)]);
        self.len += bytes.len();
        Ok(())
    }

    /// Orders by value and then by scale and sign, so that `1.5` differs from `1.50`.
    fn decimal(&mut self, bits: u128) -> Result<()> {
        let (negative, magnitude, scale) = decimal_parts(bits)?;
        let unit = 10_u128.pow(scale);
        for part in [magnitude / unit, magnitude % unit * 10_u128.pow(28 - scale)] {
            self.scalar((), if negative { -(part as i128) } else { part as i128 })?;
        }
        if self.scan.is_some() { Ok(()) } else { self.put(&[scale as u8, negative.into()]) }
    }

    /// Ends the text with a zero and escapes zeros inside it, so that a prefix sorts first and neighbouring
    /// texts cannot merge.
    fn text(&mut self, bytes: &[u8]) -> Result<()> {
        for run in bytes.split_inclusive(|&byte| byte == 0) {
            self.put(run)?;
            if run.ends_with(&[0]) {
                self.put(&[MORE])?;
            }
        }
        self.put(&[0, END])
    }
}

/// Sorts items by the value that `key` picks.
pub(crate) fn sort_by_value<T, K: Encode + ?Sized>(
    items: impl Iterator<Item = T>,
    key: fn(&T) -> &K,
    outer: &WriteState,
) -> Result<Vec<T>> {
    let mut writer = SortKey::new(0..usize::MAX);
    writer.state.depth = outer.depth.clone();
    let mut keyed = Vec::new();
    for item in items {
        key(&item).encode(&mut writer, ())?;
        keyed.push((core::mem::take(&mut writer.bytes), item));
    }
    keyed.sort_by(|a, b| a.0.cmp(&b.0));
    Ok(keyed.into_iter().map(|(_, item)| item).collect())
}

/// The index of the first value that encodes as an earlier one does. Values that hold shared pointers
/// may differ by identity alone, so they are not compared.
pub(crate) fn first_repeat<T: Encode>(mut values: impl Iterator<Item = T>, outer: &WriteState) -> Option<usize> {
    let (mut writer, mut seen) = (SortKey::new(0..usize::MAX), BTreeSet::new());
    writer.state.depth = outer.depth.clone();
    values.position(|value| {
        let is_comparable = value.encode(&mut writer, ()).is_ok() && !writer.state.has_identities();
        let key = core::mem::take(&mut writer.bytes);
        is_comparable && !seen.insert(key)
    })
}

impl WriteState {
    /// The byte that a value with the shape of a `u8` is written as.
    pub(crate) fn byte_of<T: Encode>(&self, value: &T) -> Result<u8> {
        let mut writer = SortKey::new(0..1);
        writer.state.validation = self.validation;
        value.encode(&mut writer, ()).map(|()| writer.bytes[0])
    }
}

/// Whether it is a null `Value`, behind whatever pointers and cells.
#[inline]
pub(crate) fn is_null_value<T: Encode + ?Sized>(value: &T) -> bool {
    if const { !matches!(T::SHAPE.innermost().form, Form::Value) } {
        return false;
    }
    let mut writer = SortKey::new(0..0);
    value.encode(&mut writer, ()).is_ok() && writer.len == 1
}

/// Whether two values encode alike. Unlike `==` it tells `0.0` from `-0.0`, and needs no trait.
pub(crate) fn same_value<T: Encode + ?Sized>(a: &T, b: &T) -> bool {
    let part = |value: &T, window: Range<usize>| {
        let mut writer = SortKey::new(window);
        // A value with a shared pointer equals nothing: omitting it as a default would lose its identity.
        (value.encode(&mut writer, ()).is_ok() && !writer.state.has_identities()).then_some((writer.len, writer.bytes))
    };
    // Comparing one inline window at a time avoids allocating. The last window takes all the rest.
    const WINDOWS: usize = 16;
    for start in (0..=WINDOWS).map(|index| index * INLINE) {
        let window = start..if start < WINDOWS * INLINE { start + INLINE } else { usize::MAX };
        match (part(a, window.clone()), part(b, window.clone())) {
            (Some(a), Some(b)) if a == b && a.0 <= window.end => break,
            (Some(a), Some(b)) if a == b => {}
            _ => return false,
        }
    }
    true
}

/// The index of the first lossy key that would be read back equal to an earlier one.
pub(super) fn first_lossy_repeat<T: Encode>(
    mut keys: impl Iterator<Item = T>,
    scan: KeyScan,
    outer: &WriteState,
) -> Option<usize> {
    // `Err` has the start of a key that was not read to its end, and `Ok(None)` is for one that is not lossy.
    let read = |key: &T, scan| {
        let mut writer = SortKey { scan: Some(scan), ..SortKey::new(0..usize::MAX) };
        writer.state.depth = outer.depth.clone();
        match key.encode(&mut writer, ()) {
            Ok(()) => Ok(writer.scan.is_some_and(|scan| scan.is_lossy).then_some(writer.bytes)),
            Err(_) => Err(writer.bytes),
        }
    };
    let (mut seen, mut by_start) = (hashbrown::HashSet::new(), hashbrown::HashMap::new());
    keys.position(|key| match (read(&key, scan), scan.thorough()) {
        (Ok(Some(bytes)), _) => !seen.insert(bytes),
        // A large object may be in many sets, so it is read in full only if another starts alike.
        (Err(start), Some(thorough)) if start.len() > KeyScan::BYTES_BEHIND_POINTERS / 2 => match by_start.entry(start)
        {
            Entry::Vacant(entry) => {
                entry.insert(Some(key));
                false
            }
            Entry::Occupied(mut entry) => {
                let unread = entry.get_mut().take().into_iter().chain([key]);
                unread.filter_map(|key| read(&key, thorough).ok()?).any(|bytes| !seen.insert(bytes))
            }
        },
        _ => false,
    })
}

impl Sealed for SortKey {}

impl Writer for SortKey {
    type Slot = ();

    const NAME: &'static str = "sort key";
    const SORTS: bool = true;

    fn state(&mut self) -> &mut WriteState {
        &mut self.state
    }

    fn note_lossy(&mut self) {
        self.scan.iter_mut().for_each(KeyScan::note_lossy);
    }

    fn define(&mut self, (): (), _: usize) -> Result<(u64, ())> {
        self.scan.as_mut().map_or(Ok(()), KeyScan::enter_pointer).map(|()| (0, ()))
    }

    fn unit(&mut self, (): ()) -> Result<()> {
        Ok(())
    }

    fn scalar<N: Scalar>(&mut self, (): (), value: N) -> Result<()> {
        let (bits, width) = (value.to_bits(), N::KIND.width());
        let sign = 1_u128 << (8 * width - 1);
        let ordered = match N::KIND {
            Kind::F16 | Kind::F32 | Kind::F64 if bits & sign != 0 => !bits,
            Kind::F16 | Kind::F32 | Kind::F64 => bits ^ sign,
            Kind::Decimal => return self.decimal(bits),
            Kind::Guid => guid::as_printed(bits),
            Kind::Zoned => {
                let time = Zoned(bits);
                let offset = if self.scan.is_some() { 0 } else { time.offset() as u32 };
                ((time.instant().0 as u128) << 32 | u128::from(offset)) ^ sign
            }
            kind if kind.is_signed() => bits ^ sign,
            _ => bits,
        };
        self.put(&ordered.to_be_bytes()[16 - width..])
    }

    fn str(&mut self, (): (), value: &str) -> Result<()> {
        self.scan.iter_mut().for_each(KeyScan::note_text);
        self.text(value.as_bytes())
    }

    fn none<T: Describe + ?Sized>(&mut self, (): ()) -> Result<()> {
        self.put(&[END])
    }

    fn some<T: Encode + ?Sized>(&mut self, (): (), value: &T) -> Result<()> {
        self.put(&[MORE])?;
        value.encode(self, ())
    }

    fn seq<T: Encode>(&mut self, (): (), _: Seq, mut items: impl Iterator<Item = T>) -> Result<()> {
        items.try_for_each(|item| self.some((), &item))?;
        self.put(&[END])
    }

    fn map<K: Encode, V: Encode>(
        &mut self,
        (): (),
        _: MapLayout,
        _: usize,
        mut entries: impl Iterator<Item = (K, V)>,
    ) -> Result<()> {
        entries.try_for_each(|(key, value)| self.some((), &key).and_then(|()| value.encode(self, ())))?;
        self.put(&[END])
    }

    fn record<T: EncodeFields + ?Sized>(&mut self, (): (), _: &'static Record, value: &T) -> Result<()> {
        // Writes nothing, but ends a scan that expected text.
        self.put(&[])?;
        value.encode_fields(self, None)
    }

    fn variant<T: EncodeFields + ?Sized>(
        &mut self,
        (): (),
        variants: &'static Enum,
        index: usize,
        value: &T,
    ) -> Result<()> {
        self.put(&variants.id_of(index).to_be_bytes())?;
        value.encode_fields(self, None)
    }

    fn unknown_variant(&mut self, (): (), _: &'static Enum, raw: &Raw) -> Result<()> {
        self.put(&u32::MAX.to_be_bytes())?;
        self.raw((), raw)
    }

    fn typed<T: Encode + ?Sized>(&mut self, (): (), value: &T) -> Result<()> {
        value.encode(self, ())
    }

    fn case<T: Encode + ?Sized>(&mut self, (): (), _: &'static Polymorphic, index: usize, value: &T) -> Result<()> {
        self.put(&(index as u32).to_be_bytes())?;
        value.encode(self, ())
    }

    fn unknown_case(&mut self, (): (), _: &'static Polymorphic, raw: &Raw) -> Result<()> {
        self.put(&u32::MAX.to_be_bytes())?;
        self.raw((), raw)
    }

    fn raw(&mut self, (): (), raw: &Raw) -> Result<()> {
        self.put(&[MORE])?;
        // An empty window comes from `is_null_value`, which does not need the content.
        if self.window.is_empty() { self.text(&[]) } else { self.text(&raw.standalone()?) }
    }
}

impl<'v> FieldSink<'v> for SortKey {
    const OMITS: bool = false;

    fn section(&mut self, _: &'static Section, unknown: Option<&'v UnknownFields>) -> Result<()> {
        let Some(unknown) = unknown else { return Ok(()) };
        for field in unknown.all() {
            self.raw((), &field.raw)?;
            self.put(&field.section.to_be_bytes())?;
            self.put(&field.id.to_be_bytes())?;
        }
        self.put(&[END])
    }

    fn field<T: Encode + ?Sized>(&mut self, _: &'static Field, value: &T) -> Result<()> {
        value.encode(self, ())
    }
}
