//! Each rule of `docs/evolution.md`. A check that ends in `forward` has the new type read the old
//! one's data, and `back` the reverse. The type that changes is always a field between two others.

mod enums;
mod structs;
mod values;

use std::fmt::Debug;

use polywire::{Decode, Encode, ErrorKind, Format, Result};

use crate::kit::{
    Run,
    run::{keep, text},
    sample::{Holder, Neighbours},
};

/// Runs the suite.
pub fn run<F: Format>(run: &mut Run<F>) {
    structs::run(run);
    enums::run(run);
    values::run(run);
}

/// A type that can be on either side of a change.
pub(super) trait Version: Encode + Decode<'static> + Debug {}
impl<T: Encode + Decode<'static> + Debug> Version for T {}

fn read_field<F: Format, T: Version>(format: &F, bytes: Result<Vec<u8>>) -> Result<String> {
    Ok(format.decode::<Holder<T>>(keep(bytes?))?.text())
}

type ReadField<F> = fn(&F, Result<Vec<u8>>) -> Result<String>;
type WriteField<'a, F> = &'a dyn WritesField<F>;

/// Erases the writer's type, so that a pair of types compiles next to nothing of its own.
trait WritesField<F> {
    fn write(&self, format: &F) -> Result<Vec<u8>>;
}

impl<F: Format, T: Encode> WritesField<F> for T {
    fn write(&self, format: &F) -> Result<Vec<u8>> {
        format.encode(self)
    }
}

impl<F: Format> Run<F> {
    fn crosses(
        &mut self,
        name: &str,
        from: WriteField<'_, F>,
        read: ReadField<F>,
        rule: Result<&dyn Debug, ErrorKind>,
    ) {
        let check = |format: &F| read(format, from.write(format));
        match rule {
            Ok(expected) => self.gives(name, &text(expected), &check),
            Err(kind) => self.fails(name, kind, &check),
        }
    }

    /// A field that was written as `from` is read as `to`.
    pub(super) fn reads<A: Encode, B: Version>(&mut self, name: &str, from: A, to: B) {
        self.crosses(name, &Holder::new(from), read_field::<F, B>, Ok(&to));
    }

    /// The two values are read as each other.
    fn both_ways<A: Version, B: Version>(&mut self, name: &str, old: A, new: B) {
        let (old, new) = (Holder::new(old), Holder::new(new));
        self.crosses(&format!("{name}/forward"), &old, read_field::<F, B>, Ok(&new.value));
        self.crosses(&format!("{name}/back"), &new, read_field::<F, A>, Ok(&old.value));
    }

    /// A field that was written as `from` is an error as a `B`.
    pub(super) fn refuses<B: Version>(&mut self, name: &str, from: impl Encode, kind: ErrorKind) {
        self.crosses(name, &Holder::new(from), read_field::<F, B>, Err(kind));
    }

    /// An absent field is read as `empty`.
    fn absent<B: Version>(&mut self, name: &str, empty: B) {
        self.crosses(&format!("absent/{name}"), &Neighbours::USUAL, read_field::<F, B>, Ok(&empty));
    }

    /// An absent field of this type is `MissingField`.
    fn missing<B: Version>(&mut self, name: &str) {
        self.fails_saying(&format!("missing/{name}"), ErrorKind::MissingField, "Holder.value", &|format| {
            read_field::<F, B>(format, format.encode(&Neighbours::USUAL))
        });
    }
}
