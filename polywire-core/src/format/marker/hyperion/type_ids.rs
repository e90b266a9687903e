//! The negative type ids, which the draft leaves to the serializer.

/// A message whose type has neither id nor alias; as a type argument, any type.
pub(super) const ANONYMOUS: i16 = -1;
/// One value of the type that is its argument, for a type that is no message.
pub(super) const BOXED: i16 = -2;
/// A message that holds a variant's id in place of a base, and then its fields.
pub(super) const VARIANT: i16 = -3;

/// From here down each id is a built-in type, and is followed by one value.
pub(super) const FIRST_BUILTIN: i16 = -10;
/// A built-in type's id is this minus its well-known id in Orleans, which is at most [`LAST_WELL_KNOWN`].
const WELL_KNOWN: i16 = -100;
const LAST_WELL_KNOWN: u32 = 39;

pub(super) const ARRAY: i16 = FIRST_BUILTIN;
pub(super) const NULLABLE: i16 = FIRST_BUILTIN - 1;

/// The generic types, from [`FIRST_BUILTIN`] down.
const GENERIC: [&str; 15] = [
    crate::shape::dotnet::numbered::ARRAY,
    "System.Nullable`1",
    "System.Collections.Generic.List`1",
    "System.Collections.Generic.HashSet`1",
    "System.Collections.Generic.Dictionary`2",
    "Microsoft.FSharp.Core.FSharpResult`2,FSharp.Core",
    "System.ValueTuple",
    "System.ValueTuple`1",
    "System.ValueTuple`2",
    "System.ValueTuple`3",
    "System.ValueTuple`4",
    "System.ValueTuple`5",
    "System.ValueTuple`6",
    "System.ValueTuple`7",
    "System.ValueTuple`8",
];

pub(super) fn of_generic(alias: &str) -> Option<i16> {
    GENERIC.iter().position(|&name| name == alias).map(|index| FIRST_BUILTIN - index as i16)
}

pub(super) fn generic_name(id: i16) -> Option<&'static str> {
    GENERIC.get(usize::try_from(i32::from(FIRST_BUILTIN) - i32::from(id)).ok()?).copied()
}

pub(super) fn of_well_known(id: u32) -> Option<i16> {
    (id <= LAST_WELL_KNOWN).then(|| WELL_KNOWN - id as i16)
}

/// The reverse of [`of_well_known`]. Any other negative id maps to a number that no built-in type has.
pub(super) fn well_known(id: i16) -> u32 {
    u32::try_from(i32::from(WELL_KNOWN) - i32::from(id)).unwrap_or(u32::from(id as u16))
}
