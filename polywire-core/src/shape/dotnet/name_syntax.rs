//! Parses .NET type names, such as ``Shop.Box`1[[string]][],App``, without allocating.

/// Bounds the nesting of names, which a recursive type or hostile input could make endless.
pub const NAME_DEPTH: u32 = 32;

/// The outermost level of a name; its arguments are parsed on demand.
#[derive(Clone, Copy)]
pub struct Name<'a> {
    /// Namespace, name and arity, or a compound alias.
    pub head: &'a str,
    /// The arguments, each in brackets, separated by commas.
    pub arguments: &'a str,
    /// The array brackets.
    pub arrays: &'a str,
    /// What follows the comma.
    pub assembly: &'a str,
}

impl<'a> Name<'a> {
    /// Never fails: malformed text gives a name that matches no type.
    pub fn parse(text: &'a str) -> Self {
        let (head, rest) = split_outside(text, |byte| byte == b'[' || byte == b',');
        let (arguments, rest) = match rest.strip_prefix('[') {
            Some(inner) if inner.starts_with('[') => {
                let (arguments, rest) = split_outside(inner, |byte| byte == b']');
                (arguments, rest.get(1..).unwrap_or(""))
            }
            _ => ("", rest),
        };
        let (arrays, assembly) = split_outside(rest, |byte| byte == b',');
        Self { head, arguments, arrays, assembly: assembly.get(1..).unwrap_or("") }
    }

    /// The element of an array of rank one.
    pub(in crate::shape) fn element(self) -> Option<Self> {
        self.arrays.strip_suffix("[]").map(|arrays| Self { arrays, ..self })
    }

    /// Each type argument.
    pub fn arguments(self) -> impl Iterator<Item = Self> {
        let mut rest = self.arguments;
        core::iter::from_fn(move || {
            let (argument, tail) = split_outside(rest.strip_prefix('[')?, |byte| byte == b']');
            rest = tail.get(2..).unwrap_or("");
            Some(Self::parse(argument))
        })
    }

    /// The number of type arguments that the head declares: 3 for ``Outer`1+Inner`2``.
    pub(in crate::shape) fn arity(self) -> usize {
        let own = self.head.rsplit(')').next().unwrap_or("");
        own.split('+').filter_map(|part| part.rsplit_once('`')?.1.parse::<u8>().ok()).map(usize::from).sum()
    }
}

/// Splits before the first wanted byte that is outside brackets, parentheses and quotes.
fn split_outside(text: &str, wanted: fn(u8) -> bool) -> (&str, &str) {
    let (mut depth, mut quoted) = (0_usize, false);
    for (index, byte) in text.bytes().enumerate() {
        match byte {
            b'"' => quoted = !quoted,
            _ if quoted => {}
            _ if depth == 0 && wanted(byte) => return text.split_at(index),
            b'[' | b'(' => depth += 1,
            b']' | b')' => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    (text, "")
}
