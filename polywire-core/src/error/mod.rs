//! The error type. It collects its offset and path as it propagates.

mod kind;

use alloc::{borrow::Cow, boxed::Box, format, string::String};
use core::fmt;

pub use kind::ErrorKind;

/// The result of encoding or decoding.
///
/// ```
/// fn decode_count(bytes: &[u8]) -> polywire::Result<u32> {
///     polywire::from_slice(bytes)
/// }
///
/// assert!(decode_count(&[]).is_err());
/// ```
pub type Result<T, E = Error> = core::result::Result<T, E>;

/// What went wrong, and where. It is one pointer wide.
///
/// Match on its [`kind`](Self::kind): the words are for people, and may improve in any release.
///
/// ```
/// use polywire::Polywire;
///
/// #[derive(Polywire, Debug)]
/// struct Survey<T> {
///     #[field(0)] answers: Vec<T>,
/// }
///
/// let bytes = polywire::to_vec(&Survey { answers: vec![1_u32, 300] })?;
/// let error = polywire::from_slice::<Survey<u8>>(&bytes).unwrap_err();
/// assert_eq!(error.to_string(), "Survey.answers[1] at byte 6: 300 does not fit u8");
/// # Ok::<(), polywire::Error>(())
/// ```
pub struct Error(Box<Details>);

struct Details {
    kind: ErrorKind,
    message: Cow<'static, str>,
    offset: Option<usize>,
    path: String,
    /// The name of the file that was being read or written, or empty.
    file: Box<str>,
    source: Option<Box<dyn core::error::Error + Send + Sync>>,
}

impl Error {
    /// Makes an error, for an [`Adapter`](crate::Adapter) or a
    /// [`SchemaStore`](crate::format::SchemaStore) to return. Polywire adds offset and path.
    ///
    /// ```
    /// use polywire::{Error, ErrorKind};
    ///
    /// assert_eq!(Error::new(ErrorKind::InvalidValue, "no such colour").to_string(), "no such colour");
    /// ```
    #[cold]
    #[inline(never)]
    pub fn new(kind: ErrorKind, message: impl fmt::Display) -> Self {
        Self::build(kind, Cow::Owned(format!("{message}")))
    }

    /// The cause, in a form that a program can match.
    ///
    /// ```
    /// let error = polywire::from_slice::<String>(&[0x40, 0x05, b'h']).unwrap_err();
    /// assert_eq!(error.kind(), polywire::ErrorKind::UnexpectedEnd);
    /// ```
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The byte of the input at which decoding failed; `None` for other failures. In a stream it counts
    /// from the stream's start, and stops at `usize::MAX`.
    ///
    /// ```
    /// let error = polywire::from_slice::<i32>(&[0x00, 0x15, 0xFF]).unwrap_err();
    /// assert_eq!(error.offset(), Some(2));
    /// ```
    pub fn offset(&self) -> Option<usize> {
        self.0.offset
    }

    /// The way from the root to the value that failed, such as `Order.items[2].name`.
    ///
    /// ```
    /// let bytes = polywire::to_vec(&vec![1, 300])?;
    /// assert_eq!(polywire::from_slice::<Vec<i8>>(&bytes).unwrap_err().path(), "Vec[1]");
    /// # Ok::<(), polywire::Error>(())
    /// ```
    pub fn path(&self) -> &str {
        &self.0.path
    }

    /// The cause in words, without the place.
    ///
    /// ```
    /// let error = polywire::from_slice::<String>(&[0x40, 0x03, 0xFF]).unwrap_err();
    /// assert_eq!(error.message(), "invalid UTF-8");
    /// ```
    pub fn message(&self) -> &str {
        &self.0.message
    }

    fn build(kind: ErrorKind, message: Cow<'static, str>) -> Self {
        Self(Box::new(Details { kind, message, offset: None, path: String::new(), file: Box::default(), source: None }))
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn fixed(kind: ErrorKind, message: &'static str) -> Self {
        Self::build(kind, Cow::Borrowed(message))
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn unsupported(format: &str, feature: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Unsupported, format_args!("the {format} format cannot hold {feature}"))
    }

    /// The error for a field or variant id that a format has no room for.
    #[cold]
    #[cfg(any(feature = "binary-records", feature = "calltable", feature = "hyperion"))]
    pub(crate) fn id_too_large(format: &str, noun: &str, id: u32, limit: impl fmt::Display) -> Self {
        let may_be_hash = (1 << 16..1 << 28).contains(&id);
        let advice = if may_be_hash { "; if it comes from `by_name`, use `in_order`" } else { "" };
        Self::unsupported(format, format_args!("the {noun} id {id}{limit}{advice}"))
    }

    /// Sets the offset, unless code nearer to the fault already has.
    #[cold]
    #[inline(never)]
    pub(crate) fn at(mut self, offset: usize) -> Self {
        self.0.offset.get_or_insert(offset);
        self
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn in_field(mut self, name: &str) -> Self {
        // Fields that only the wire has, such as the wrapper of a nested `Option`, have no name.
        if !name.is_empty() {
            self.0.path.insert_str(0, &format!(".{name}"));
        }
        self
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn in_item(mut self, index: usize) -> Self {
        self.0.path.insert_str(0, &format!("[{index}]"));
        self
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn in_root(mut self, name: &str) -> Self {
        self.0.path.insert_str(0, name);
        self
    }

    /// Counts the offset from the start of a stream in which the input begins at `start`.
    #[doc(hidden)]
    #[cold]
    pub fn in_stream(mut self, start: u64) -> Self {
        self.0.offset = Some(usize::try_from(start).unwrap_or(usize::MAX).saturating_add(self.0.offset.unwrap_or(0)));
        self
    }

    pub(crate) fn with_kind(mut self, kind: ErrorKind) -> Self {
        self.0.kind = kind;
        self
    }

    /// Removes an offset that refers to bytes other than the caller's input.
    pub(crate) fn without_offset(mut self) -> Self {
        self.0.offset = None;
        self
    }

    /// Puts a file's name before the text.
    #[doc(hidden)]
    #[cold]
    pub fn in_file(mut self, name: &dyn fmt::Display) -> Self {
        self.0.file = format!("{name}").into();
        self
    }

    #[doc(hidden)]
    #[cold]
    pub fn with_source(mut self, source: impl core::error::Error + Send + Sync + 'static) -> Self {
        self.0.source = Some(Box::new(source));
        self
    }

    #[doc(hidden)]
    #[cold]
    pub fn with_hint(mut self, hint: &str) -> Self {
        self.0.message = Cow::Owned(format!("{} ({hint})", self.0.message));
        self
    }
}

/// Builds an [`Error`] of the named kind from a format string.
macro_rules! error {
    ($kind:ident, $($message:tt)+) => {
        $crate::Error::new($crate::ErrorKind::$kind, format_args!($($message)+))
    };
}
pub(crate) use error;

/// `?` for hot generic code: it moves the value once and instantiates no conversions.
macro_rules! or_return {
    ($result:expr $(, |$error:ident| $changed:expr)?) => {
        match $result {
            Ok(value) => value,
            Err(error) => {
                $(let $error = error; let error = $changed;)?
                return Err(error);
            }
        }
    };
}
pub(crate) use or_return;

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { message, offset, path, file, .. } = &*self.0;
        if !file.is_empty() {
            write!(f, "{file}: ")?;
        }
        match (path.as_str(), offset) {
            ("", None) => write!(f, "{message}"),
            ("", Some(offset)) => write!(f, "at byte {offset}: {message}"),
            (path, None) => write!(f, "{path}: {message}"),
            (path, Some(offset)) => write!(f, "{path} at byte {offset}: {message}"),
        }
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}: {self}", self.0.kind)
    }
}

impl core::error::Error for Error {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        self.0.source.as_deref().map(|source| source as _)
    }
}

/// An error of the kind `Io`, whose [`source`](core::error::Error::source) is the original.
#[cfg(feature = "std")]
impl From<std::io::Error> for Error {
    fn from(source: std::io::Error) -> Self {
        let mut error = Self::new(ErrorKind::Io, &source);
        error.0.source = Some(Box::new(source));
        error
    }
}
