//! `with::Text`.

use std::{collections::BTreeSet, fmt, net::Ipv4Addr, str::FromStr};

use polywire::{ErrorKind, Polywire, from_slice, to_vec, with::Text};

#[derive(Polywire, Debug, PartialEq)]
struct Host {
    #[field(0, with = Text)]
    address: Ipv4Addr,
}

#[derive(Polywire)]
struct Plain {
    #[field(0)]
    address: String,
}

/// Prints its text, or fails to, and parses only digits.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Careless(Option<&'static str>, u8);

impl fmt::Display for Careless {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.0.ok_or(fmt::Error)?)
    }
}

impl FromStr for Careless {
    type Err = std::num::ParseIntError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        text.parse().map(|number| Self(None, number))
    }
}

#[test]
fn it_has_the_bytes_of_a_string() {
    let bytes = to_vec(&Host { address: Ipv4Addr::new(1, 2, 3, 4) }).unwrap();
    assert_eq!(bytes, b"\x20\x40\x0F1.2.3.4\xE0");
    assert_eq!(from_slice::<Host>(&bytes).unwrap().address, Ipv4Addr::new(1, 2, 3, 4));
}

#[test]
fn a_parse_error_gives_its_words_and_place() {
    let error = from_slice::<Host>(&to_vec(&Plain { address: "home".into() }).unwrap()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidValue);
    assert_eq!(error.to_string(), r#"Host.address at byte 1: cannot parse "home": invalid IPv4 address syntax"#);

    let error = from_slice::<Host>(&to_vec(&Plain { address: "é".repeat(9000) }).unwrap()).unwrap_err();
    assert_eq!(error.message(), format!("cannot parse {:?}...: invalid IPv4 address syntax", "é".repeat(60)));
    assert_eq!(from_slice::<Host>(&[0x20, 0xE0]).unwrap_err().kind(), ErrorKind::MissingField);
}

#[test]
fn what_would_not_read_back_is_not_written() {
    #[derive(Polywire)]
    struct Set(#[field(with = BTreeSet<Text>)] BTreeSet<Careless>);

    let refusal = |items: Vec<Careless>| to_vec(&Set(items.into_iter().collect())).unwrap_err().message().to_owned();
    assert_eq!(refusal(vec![Careless(None, 0)]), "the value's `Display` failed");
    assert!(refusal(vec![Careless(Some("x"), 0)]).starts_with(r#"cannot parse "x": invalid digit"#));
    assert!(refusal(vec![Careless(Some("1"), 0), Careless(Some("1"), 1)]).contains("equal to an earlier one"));
}
