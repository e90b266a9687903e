//! Any type with a text form, as a string.

use alloc::string::String;
use core::{
    fmt::{Display, Write},
    str::FromStr,
};

use crate::{
    Adapter,
    error::{Result, error},
};

/// The most characters of a refused text that an error quotes.
const QUOTED: usize = 60;

/// Writes any `Display + FromStr` type as a string, with the bytes of a `String` field.
///
/// Text that does not parse is `InvalidValue`, with the parse error's words. Encoding parses the text
/// too, and so refuses a value that would not read back. An absent field is parsed from `""`, and is
/// `MissingField` if that fails.
///
/// ```
/// use polywire::{Polywire, with::Text};
/// use std::net::Ipv4Addr;
///
/// #[derive(Polywire, Debug)]
/// #[schema(transparent)]
/// struct Route(#[field(with = Vec<Text>)] Vec<Ipv4Addr>);
///
/// let bytes = polywire::to_vec(&Route(vec![Ipv4Addr::LOCALHOST]))?;
/// assert_eq!(polywire::from_slice::<Vec<String>>(&bytes)?, ["127.0.0.1"]);
///
/// let error = polywire::from_slice::<Route>(&polywire::to_vec(&vec!["home"])?).unwrap_err();
/// assert_eq!(error.message(), r#"cannot parse "home": invalid IPv4 address syntax"#);
/// # Ok::<(), polywire::Error>(())
/// ```
#[derive(Debug)]
#[non_exhaustive]
pub struct Text;

impl<T: Display + FromStr<Err: Display>> Adapter<'_, T> for Text {
    #[doc(hidden)]
    type Wire = String;

    fn to_wire(value: &T) -> Result<String> {
        let mut text = String::new();
        // Not `to_string`, which panics if `Display` fails.
        write!(text, "{value}").map_err(|_| error!(InvalidValue, "the value's `Display` failed"))?;
        parse::<T>(&text).map_err(|error| error.with_hint("`Display` wrote what `FromStr` does not read"))?;
        Ok(text)
    }

    fn from_wire(text: String) -> Result<T> {
        parse(&text)
    }
}

fn parse<T: FromStr<Err: Display>>(text: &str) -> Result<T> {
    text.parse().map_err(|cause| match text.char_indices().nth(QUOTED) {
        Some((end, _)) => error!(InvalidValue, "cannot parse {:?}...: {cause}", &text[..end]),
        None => error!(InvalidValue, "cannot parse {text:?}: {cause}"),
    })
}
