//! A lock's lines, as words, quoted strings and signs.

use alloc::{format, string::String, vec::Vec};
use core::{fmt::Display, iter::Peekable, str::Chars};

use super::super::text::{escape, quote};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Token {
    /// ASCII letters, digits and underscores.
    Word(String),
    Quoted(String),
    Sign(char),
}

/// The tokens of a line that are still to be read.
pub(super) struct Line {
    pub number: usize,
    /// In reverse order, so that the next one can be popped.
    rest: Vec<Token>,
}

pub(super) fn is_word_letter(letter: char) -> bool {
    letter.is_ascii_alphanumeric() || letter == '_'
}

pub(super) fn error(line: usize, message: impl Display) -> String {
    escape(&format!("line {line}: {message}"))
}

/// The lines that hold more than a comment.
pub(super) fn lines(text: &str) -> impl Iterator<Item = Result<Line, String>> {
    let lines = text.lines().flat_map(|line| line.trim_end().split('\r')).zip(1..);
    lines
        .map(|(line, number)| match tokens(line) {
            Ok(rest) => Ok(Line { number, rest }),
            Err(message) => Err(error(number, message)),
        })
        .filter(|line| !line.as_ref().is_ok_and(|line| line.rest.is_empty()))
}

fn tokens(line: &str) -> Result<Vec<Token>, String> {
    if ["<<<<<<<", "|||||||", "=======", ">>>>>>>"].iter().any(|marker| line.starts_with(marker)) {
        return Err("a merge conflict; keep the lines of both sides, unless they share an id".into());
    }
    let (mut letters, mut tokens) = (line.chars().peekable(), Vec::new());
    while let Some(letter) = letters.next() {
        tokens.push(match letter {
            '#' => break,
            '"' => Token::Quoted(quoted(&mut letters)?),
            ':' | '<' | '>' | ',' | '=' | '.' => Token::Sign(letter),
            _ if letter.is_whitespace() => continue,
            _ if is_word_letter(letter) => {
                let rest = core::iter::from_fn(|| letters.next_if(|&next| is_word_letter(next)));
                Token::Word([letter].into_iter().chain(rest).collect())
            }
            _ => return Err(format!("unexpected {letter:?}; remove it, or put the name that has it in double quotes")),
        });
    }
    tokens.reverse();
    Ok(tokens)
}

fn quoted(letters: &mut Peekable<Chars<'_>>) -> Result<String, &'static str> {
    const BAD_ESCAPE: &str = r#"a bad escape; use \", \\, \n, \r, \t or \u{...}"#;
    let mut text = String::new();
    loop {
        text.push(match letters.next().ok_or("a string does not end; add the closing double quote")? {
            '"' => return Ok(text),
            '\\' => match letters.next() {
                Some(letter @ ('"' | '\\')) => letter,
                Some('n') => '\n',
                Some('r') => '\r',
                Some('t') => '\t',
                Some('u') if letters.next() == Some('{') => {
                    let digits: String = letters.take_while(|&digit| digit != '}').collect();
                    u32::from_str_radix(&digits, 16).ok().and_then(char::from_u32).ok_or(BAD_ESCAPE)?
                }
                _ => return Err(BAD_ESCAPE),
            },
            letter => letter,
        });
    }
}

impl Line {
    pub fn into_tokens(self) -> Vec<Token> {
        self.rest
    }

    pub fn error(&self, message: impl Display) -> String {
        error(self.number, message)
    }

    /// An error that says what was expected, and what the next token is.
    pub fn expected(&self, what: &str) -> String {
        let found = match self.rest.last() {
            Some(Token::Word(word)) => format!("`{word:.60}`"),
            Some(Token::Quoted(text)) => quote(&format!("{text:.60}")),
            Some(Token::Sign(sign)) => format!("`{sign}`"),
            None => "the end of the line".into(),
        };
        self.error(format_args!("expected {what}, found {found}"))
    }

    pub fn peek(&self) -> Option<&Token> {
        self.rest.last()
    }

    /// Whether the token after the next is this sign.
    pub fn second_is(&self, sign: char) -> bool {
        matches!(self.rest[..], [.., Token::Sign(second), _] if second == sign)
    }

    fn take_if(&mut self, is_wanted: impl FnOnce(&Token) -> bool) -> Option<Token> {
        if is_wanted(self.rest.last()?) { self.rest.pop() } else { None }
    }

    pub fn take_word(&mut self, wanted: &str) -> bool {
        self.take_if(|token| matches!(token, Token::Word(word) if word == wanted)).is_some()
    }

    pub fn take_sign(&mut self, sign: char) -> bool {
        self.take_if(|token| *token == Token::Sign(sign)).is_some()
    }

    /// Takes `key=`.
    pub fn take_key(&mut self, key: &str) -> bool {
        self.second_is('=') && self.take_word(key) && self.take_sign('=')
    }

    /// Takes one of the words, and gives what it stands for.
    pub fn take_one_of<T: Copy>(&mut self, choices: &[(&str, T)]) -> Option<T> {
        choices.iter().find(|(word, _)| self.take_word(word)).map(|&(_, meaning)| meaning)
    }

    pub fn sign(&mut self, sign: char) -> Result<(), String> {
        if self.take_sign(sign) { Ok(()) } else { Err(self.expected(&format!("`{sign}`"))) }
    }

    /// A word or a quoted string.
    pub fn name(&mut self) -> Result<String, String> {
        match self.take_if(|token| !matches!(token, Token::Sign(_))) {
            Some(Token::Word(name) | Token::Quoted(name)) => Ok(name),
            _ => Err(self.expected("a name")),
        }
    }

    pub fn integer<N: core::str::FromStr>(&mut self) -> Result<N, String> {
        let number = if let Some(Token::Word(word)) = self.rest.last() { word.parse().ok() } else { None };
        let number = number.ok_or_else(|| self.expected(&format!("a number of {} bits", 8 * size_of::<N>())))?;
        self.rest.pop();
        Ok(number)
    }

    /// `5` or `5..=7`.
    pub fn range(&mut self) -> Result<(u32, u32), String> {
        let first = self.integer()?;
        if !self.take_sign('.') {
            return Ok((first, first));
        }
        let last = self.sign('.').and_then(|()| self.sign('=')).and_then(|()| self.integer())?;
        if first <= last { Ok((first, last)) } else { Err(self.error("the range runs backwards; swap its ends")) }
    }

    /// `more` says what else could have stood here.
    pub fn end(&self, more: &str) -> Result<(), String> {
        if self.rest.is_empty() { Ok(()) } else { Err(self.expected(&format!("{more}the end of the line"))) }
    }
}
