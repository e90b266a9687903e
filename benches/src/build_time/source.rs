//! Generates the crate whose build is timed.

use std::fmt::Write;
use std::path::Path;

use fastrand::Rng;

pub(super) const TYPES: usize = 100;

#[rustfmt::skip]
const FIELD_TYPES: [&str; 12] = [
    "u8", "u32", "u64", "i32", "f64", "bool", "String", "String",
    "Option<u32>", "Option<String>", "Vec<u32>", "Vec<String>",
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Library {
    Serde,
    /// With the name of the format.
    Polywire(&'static str),
}

impl Library {
    pub fn name(self) -> &'static str {
        match self {
            Self::Serde => "serde and postcard",
            Self::Polywire(format) => format,
        }
    }

    pub fn manifest(self, repository: &Path) -> String {
        let dependencies = match self {
            Self::Serde => "serde = { version = '1', features = ['derive'] }\n\
                postcard = { version = '1', default-features = false, features = ['use-std'] }"
                .into(),
            Self::Polywire(_) => {
                format!("polywire = {{ path = {:?} }}", repository.join("polywire"))
            }
        };
        format!(
            "[package]\nname = 'derived'\nedition = '2024'\n\n[workspace]\n\n\
             [dependencies]\n{dependencies}\n"
        )
    }

    /// The same seeded types for every library, one in five an enum, and a `main` that takes
    /// each through the encoder and the decoder.
    pub fn program(self) -> String {
        let mut rng = Rng::with_seed(100);
        let mut source = self.round_trip();
        let mut main = String::new();
        for index in 0..TYPES {
            let derive = match self {
                Self::Serde => "serde::Serialize, serde::Deserialize",
                Self::Polywire(_) => "polywire::Polywire",
            };
            let item = if index % 5 == 4 {
                let variants = self.variants(&mut rng, index);
                format!("enum Type{index} {{\n{variants}}}")
            } else {
                format!("struct Type{index} {{ {}}}", self.fields(&mut rng, index, 8))
            };
            let _ = writeln!(source, "#[derive(Default, {derive})]\npub {item}");
            let _ = writeln!(main, "    round_trip(Type{index}::default());");
        }
        format!("{source}fn main() {{\n{main}}}\n")
    }

    fn round_trip(self) -> String {
        let (bounds, encode, decode) = match self {
            Self::Serde => (
                "serde::Serialize + serde::de::DeserializeOwned",
                "postcard::to_stdvec(".into(),
                "postcard::from_bytes(".into(),
            ),
            Self::Polywire(format) => {
                let format = format!("&polywire::format::{format}::default(), ");
                (
                    "polywire::Encode + polywire::DecodeOwned",
                    format!("polywire::Format::encode({format}"),
                    format!("polywire::Format::decode({format}"),
                )
            }
        };
        format!(
            "use std::hint::black_box;\n\
             #[inline(never)]\n\
             fn round_trip<T: {bounds}>(value: T) {{\n\
             let bytes = {encode}black_box(&value)).unwrap();\n\
             black_box::<T>({decode}black_box(&bytes[..])).unwrap());\n\
             }}\n"
        )
    }

    fn id(self, attribute: &str, id: usize) -> String {
        match self {
            Self::Serde => String::new(),
            Self::Polywire(_) => format!("#[{attribute}({id})] "),
        }
    }

    fn variants(self, rng: &mut Rng, index: usize) -> String {
        let variant = |id| {
            let (default, fields) = match id {
                0 => ("#[default] ", String::new()),
                1 => ("", String::new()),
                _ => ("", format!(" {{ {}}}", self.fields(rng, index, id - 1))),
            };
            format!("    {default}{}Variant{id}{fields},\n", self.id("schema", id))
        };
        (0..5).map(variant).collect()
    }

    /// One field in six holds an earlier type of the same ten, which keeps nesting realistic.
    fn fields(self, rng: &mut Rng, index: usize, count: usize) -> String {
        let earlier = index - index % 10..index;
        let field = |id| {
            let kind = if !earlier.is_empty() && rng.u8(..6) == 0 {
                let wrapper = if rng.bool() { "Option" } else { "Vec" };
                format!("{wrapper}<Type{}>", rng.usize(earlier.clone()))
            } else {
                FIELD_TYPES[rng.usize(..FIELD_TYPES.len())].into()
            };
            format!("{}field{id}: {kind}, ", self.id("field", id))
        };
        (0..count).map(field).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The program from its first type on, with every attribute removed.
    fn bare_types(library: Library) -> String {
        let program = library.program();
        let types = &program[program.find("#[derive").unwrap()..];
        types.split("#[").filter_map(|part| Some(part.split_once(']')?.1.trim_start())).collect()
    }

    #[test]
    fn every_library_builds_the_same_hundred_types() {
        let types = bare_types(Library::Serde);
        assert_eq!(types, bare_types(Library::Polywire("Orleans")));
        assert_eq!(types.matches("pub struct").count(), 80);
        assert_eq!(types.matches("pub enum").count(), 20);
        assert_eq!(types.matches("round_trip(Type").count(), 100);
    }
}
