/// The cause of an [`Error`](crate::Error).
///
/// ```
/// use polywire::ErrorKind;
///
/// let advice = match polywire::from_slice::<String>(&[0x40, 0x05]).unwrap_err().kind() {
///     ErrorKind::UnexpectedEnd => "wait for more",
///     _ => "give up",
/// };
/// assert_eq!(advice, "wait for more");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input ends inside a value.
    UnexpectedEnd,
    /// The input goes on after the message.
    TrailingBytes,
    /// The bytes break the rules of the format.
    Malformed,
    /// The input holds another kind of value than the type asks for.
    TypeMismatch,
    /// A number does not fit its type.
    Overflow,
    /// A value is well formed but not allowed, such as invalid UTF-8 or a repeated map key.
    InvalidValue,
    /// A field is absent that is `required` or whose type has no empty value.
    MissingField,
    /// The enum has no such variant, and no `other`.
    UnknownVariant,
    /// A polymorphic value has a type that is neither listed nor registered.
    UnknownType,
    /// The message names a schema that is neither in it nor in the store.
    UnknownSchema,
    /// Writer and reader disagree on the number of sections.
    SectionMismatch,
    /// References form a cycle that the types or the format cannot hold.
    Cycle,
    /// One of the [`Limits`](crate::Limits) was reached.
    LimitExceeded,
    /// The output slice is too short. The path is where that was noticed, which may be a few fields late.
    BufferFull,
    /// The format has no way to say this.
    Unsupported,
    /// Reading from or writing to a stream or a store failed.
    Io,
}
