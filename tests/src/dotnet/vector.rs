use std::fmt::Debug;

use polywire::{DecodeOwned, Encode, ErrorKind, Format, format::Orleans};

use super::{Json, Twin, expand};
use crate::{hex, to_hex};

/// One message, and what .NET made of it.
#[derive(Clone, Debug)]
pub struct Vector {
    /// The group that it belongs to.
    pub group: String,
    /// What it shows.
    pub name: String,
    /// The C# type that read it.
    pub type_name: String,
    /// The C# type that wrote it, if that is another.
    pub written_as: Option<String>,
    /// Whether a Rust twin writes the same bytes.
    pub exact: bool,
    /// The message.
    pub bytes: Vec<u8>,
    /// The value that .NET read, or the exception that it threw.
    pub outcome: Result<Json, String>,
}

/// Every stored Orleans vector.
pub fn all_orleans_vectors() -> Vec<Vector> {
    include_str!("../../vectors/orleans.jsonl").lines().map(Vector::parse).collect()
}

/// The stored Orleans vectors of one group, which must have some.
pub fn orleans_vectors(group: &str) -> Vec<Vector> {
    let vectors: Vec<_> = all_orleans_vectors().into_iter().filter(|vector| vector.group == group).collect();
    assert!(!vectors.is_empty(), "no vector is in the group `{group}`");
    vectors
}

impl Vector {
    /// Reads one line of a vector file or of the peer's output.
    pub fn parse(line: &str) -> Self {
        let json: Json = serde_json::from_str(line).unwrap_or_else(|error| panic!("{error}: {line}"));
        let text = |key: &str| json[key].as_str().map(str::to_owned);
        Self {
            group: text("group").unwrap_or_default(),
            name: text("name").unwrap_or_default(),
            type_name: text("type").unwrap_or_default(),
            written_as: text("written_as"),
            exact: json["exact"] == true,
            bytes: hex(&text("hex").unwrap_or_default()),
            outcome: match json.get("value") {
                Some(value) => Ok(value.clone()),
                None => Err(text("error").unwrap_or_else(|| panic!("neither a value nor an error: {line}"))),
            },
        }
    }

    /// The value that .NET read; panics if it threw.
    #[track_caller]
    pub fn value(&self) -> &Json {
        self.outcome.as_ref().unwrap_or_else(|exception| panic!("{}: .NET threw {exception}", self.name))
    }

    /// The error that stands for .NET's exception, if it threw one.
    pub fn error_kind(&self) -> Option<ErrorKind> {
        let exception = self.outcome.as_ref().err()?;
        Some(if exception == "OverflowException" { ErrorKind::Overflow } else { ErrorKind::TypeMismatch })
    }

    /// Asserts that a `T` reads the stated value or fails as stated, and writes an exact vector's bytes.
    pub fn check<T: Twin + Encode + DecodeOwned + Debug>(&self) {
        self.check_in::<T>(&Orleans::default());
    }

    /// [`Self::check`] for a vector of another format.
    pub fn check_in<T: Twin + Encode + DecodeOwned + Debug>(&self, format: &impl Format) {
        let (name, decoded) = (&self.name, format.decode::<T>(&self.bytes));
        let Ok(json) = &self.outcome else {
            return assert_eq!(decoded.err().map(|error| error.kind()), self.error_kind(), "{name}");
        };
        let expected = T::from_json(&expand(json));
        // `Debug` tells 0 from -0 and finds NaN equal to itself, which `==` does not.
        assert_eq!(format!("{decoded:?}"), format!("Ok({expected:?})"), "{name}");
        if self.exact {
            let encoded = format.encode(&expected).unwrap_or_else(|error| panic!("{name}: {error}"));
            assert_eq!(to_hex(&encoded), to_hex(&self.bytes), "{name}");
        }
    }
}
