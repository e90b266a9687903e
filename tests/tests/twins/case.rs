//! One message's way from .NET through a Rust twin and back.

use std::{fmt::Debug, fs, sync::LazyLock};

use polywire::{Decode, Encode, ErrorKind, from_slice, to_vec};
use polywire_tests::{
    dotnet::{Json, Vector},
    to_hex,
};

/// What Orleans wrote.
pub static WRITTEN: LazyLock<Vec<Vector>> =
    LazyLock::new(|| include_str!("../../vectors/twins.jsonl").lines().map(Vector::parse).collect());

/// The file with Orleans' answer to each message that a twin wrote.
pub const RETURNED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/vectors/twins-returned.jsonl");

/// The first cell of a row of the page, and the function that lists its cases.
pub type Row = (&'static str, fn(&mut Cases));

/// Defines `ROWS`, and a test for each row.
macro_rules! rows {
    ($($test:ident: $cell:literal => $cases:expr;)*) => {
        pub const ROWS: &[$crate::case::Row] = &[$(($cell, $cases)),*];

        $(#[test]
        fn $test() {
            $crate::case::check_stored(ROWS.iter().find(|row| row.0 == $cell).unwrap().1);
        })*
    };
}
pub(crate) use rows;

/// Holds a row's cases to Orleans' stored answers.
pub fn check_stored(row: fn(&mut Cases)) {
    let (cases, stored) = (Cases::of(row), fs::read_to_string(RETURNED).unwrap());
    let is_sound = |case: &Case| case.sent.is_some() && matches!(case.expected, Expected::Unchanged);
    assert!(cases.iter().any(is_sound), "a row needs a twin that changes nothing");
    for case in &cases {
        let Some(sent) = case.sent.as_deref().map(to_hex) else { continue };
        let name = &case.vector.name;
        let answer = stored.lines().find(|line| {
            let line: Json = line.parse().unwrap();
            line["name"] == *name && line["sent"] == sent
        });
        case.check(&Vector::parse(answer.unwrap_or_else(|| panic!("{name}: Orleans has not read {sent}"))));
    }
}

/// What .NET should make of the twin's bytes.
enum Expected {
    /// It reads the same value, and writes its original bytes for it. Those also show what the JSON
    /// of a value does not, such as comparers.
    Unchanged,
    /// It reads this value, and writes other bytes than the original ones.
    Becomes(Json),
    Throws,
}

pub struct Case {
    pub vector: &'static Vector,
    /// What the twin wrote; `None` if it refused the message.
    pub sent: Option<Vec<u8>>,
    expected: Expected,
}

impl Case {
    /// Marks a twin that the page warns of, because .NET reads this from it.
    pub fn becomes(&mut self, value: Json) {
        self.expected = Expected::Becomes(value);
    }

    /// Marks a twin that the page warns of, because .NET refuses its bytes.
    pub fn throws(&mut self) {
        self.expected = Expected::Throws;
    }

    pub fn check(&self, answer: &Vector) {
        let Vector { name, bytes, outcome, written_as, .. } = self.vector;
        match &self.expected {
            Expected::Unchanged => {
                assert_eq!(&answer.outcome, outcome, "{name}");
                if written_as.is_none() {
                    assert_eq!(to_hex(&answer.bytes), to_hex(bytes), "{name}");
                }
            }
            Expected::Becomes(value) => {
                assert_eq!(answer.outcome.as_ref(), Ok(value), "{name}");
                assert_ne!(&answer.bytes, bytes, "{name}");
            }
            Expected::Throws => assert!(answer.outcome.is_err(), "{name}: {answer:?}"),
        }
    }
}

pub struct Cases(Vec<Case>);

impl Cases {
    pub fn of(row: fn(&mut Self)) -> Vec<Case> {
        let mut cases = Self(Vec::new());
        row(&mut cases);
        cases.0
    }

    /// The vector reads as this value, which is sent back.
    #[track_caller]
    pub fn twin<T: Encode + Decode<'static> + Debug>(&mut self, name: &str, value: T) -> &mut Case {
        // `Debug` also tells apart a decimal's scales and a time's offsets, which `==` does not.
        assert_eq!(format!("{:?}", read::<T>(name)), format!("{value:?}"), "{name}");
        self.send(name, &value)
    }

    /// The vector is read as a `T` and sent back, for a `T` that cannot be written down.
    #[track_caller]
    pub fn through<T: Encode + Decode<'static>>(&mut self, name: &str) -> &mut Case {
        self.send(name, &read::<T>(name))
    }

    /// Sends a value in the place of the vector's.
    #[track_caller]
    pub fn send<T: Encode>(&mut self, name: &str, value: &T) -> &mut Case {
        self.push(name, Some(to_vec(value).unwrap_or_else(|error| panic!("{name}: {error}"))))
    }

    /// A `T` refuses the vector.
    #[track_caller]
    pub fn refused<T: Decode<'static> + Debug>(&mut self, name: &str, kind: ErrorKind) -> &mut Case {
        assert_eq!(from_slice::<T>(&vector(name).bytes).unwrap_err().kind(), kind, "{name}");
        self.push(name, None)
    }

    fn push(&mut self, name: &str, sent: Option<Vec<u8>>) -> &mut Case {
        self.0.push(Case { vector: vector(name), sent, expected: Expected::Unchanged });
        self.0.last_mut().unwrap()
    }
}

pub fn vector(name: &str) -> &'static Vector {
    WRITTEN.iter().find(|vector| vector.name == name).unwrap_or_else(|| panic!("no vector is named `{name}`"))
}

#[track_caller]
pub fn read<T: Decode<'static>>(name: &str) -> T {
    from_slice(&vector(name).bytes).unwrap_or_else(|error| panic!("{name}: {error}"))
}

polywire_tests::polywire_types! {
    /// The twin of any class with one member.
    #[derive(Clone)] pub struct Of<T>(#[field(0)] pub T);
    #[derive(Clone)] pub struct Point(#[field(0)] pub i32, #[field(3)] pub i32);
    /// The twin of a class or `KeyValuePair` with a name and a number.
    pub struct Flat(#[field(0)] pub String, #[field(1)] pub i32);
    #[derive(Clone)] #[schema(alias = "cat")] pub struct Cat(#[field(0)] pub i32);
}
