//! The field ids that Orleans' source generator makes up.

use xxhash_rust::xxh32::Xxh32;

use super::Orleans;

impl Orleans {
    /// The id of a C# property under `GenerateFieldIds.PublicProperties`, to copy into `#[field(...)]`.
    ///
    /// Spell its type as C# does without namespaces, with keywords, any `?`, and a space after each comma:
    /// `Dictionary<string, int?>`.
    ///
    /// ```
    /// use polywire::format::Orleans;
    ///
    /// assert_eq!(Orleans::generated_field_id("string", "StringValue"), 1_794_034_997);
    /// ```
    pub fn generated_field_id(type_name: &str, property: &str) -> u32 {
        let mut name = property.trim_start_matches('_').chars();
        // .NET maps a letter to exactly one other.
        let initial = name.next().and_then(|letter| letter.to_lowercase().next());
        let mut hash = Xxh32::new(0);
        for letter in type_name.chars().chain(['%']).chain(initial).chain(name) {
            letter.encode_utf16(&mut [0; 2]).iter().for_each(|unit| hash.update(&unit.to_le_bytes()));
        }
        hash.digest().swap_bytes()
    }
}
