//! The tokens of formula text.

use craig_logic::Atom;

use crate::Quantifier;
use crate::error::{ReadError, Result, excerpt};
use crate::quote::unquote;
use crate::spelling::{Keyword, continues_name, starts_name};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Connective {
    And,
    Xor,
    Or,
    Implies,
    ImpliedBy,
    Iff,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Token<'a> {
    /// An atom, unless a `let` binds it.
    Name(&'a str),
    /// A number or a quoted name.
    Atom(Atom),
    Constant(bool),
    Not,
    Binary(Connective),
    Quantifier(Quantifier),
    Let,
    In,
    Equals,
    Comma,
    Dot,
    Open,
    Close,
    Semicolon,
    End,
}

/// Longer spellings come before their prefixes.
const SYMBOLS: &[(&[&str], Token)] = &[
    (&["("], Token::Open),
    (&[")"], Token::Close),
    (&["&&", "&", "∧", "/\\"], Token::Binary(Connective::And)),
    (&["||", "|", "∨", "\\/"], Token::Binary(Connective::Or)),
    (&["->", "=>", "→", "⇒"], Token::Binary(Connective::Implies)),
    (&["!", "~", "¬", "-"], Token::Not),
    (&["=", ":="], Token::Equals),
    (&["^", "⊕"], Token::Binary(Connective::Xor)),
    (&["<->", "<=>", "↔", "⇔"], Token::Binary(Connective::Iff)),
    (&["<-", "←"], Token::Binary(Connective::ImpliedBy)),
    (&[";"], Token::Semicolon),
    (&[","], Token::Comma),
    (&[".", ":"], Token::Dot),
    (&["⊤"], Token::Constant(true)),
    (&["⊥"], Token::Constant(false)),
    (&["∃"], Token::Quantifier(Quantifier::Exists)),
    (&["∀"], Token::Quantifier(Quantifier::Forall)),
];

fn keyword(word: &str) -> Option<Token<'static>> {
    Some(match Keyword::of(word)? {
        Keyword::Constant(value) => Token::Constant(value),
        Keyword::Let => Token::Let,
        Keyword::In => Token::In,
        Keyword::Exists => Token::Quantifier(Quantifier::Exists),
        Keyword::Forall => Token::Quantifier(Quantifier::Forall),
    })
}

pub(super) struct Lexer<'a> {
    rest: &'a str,
    /// The current token, its spelling and its line; the end has the line of the last token.
    pub token: Token<'a>,
    spelling: &'a str,
    pub line: u64,
    /// Whether the current token is the first of its line.
    pub starts_line: bool,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Result<Self> {
        let mut lexer =
            Self { rest: text, token: Token::End, spelling: "", line: 1, starts_line: false };
        lexer.advance()?;
        Ok(lexer)
    }

    pub fn advance(&mut self) -> Result<()> {
        let lines = self.skip_space();
        let text = self.rest;
        self.starts_line = lines > 0;
        self.line += if text.is_empty() { 0 } else { lines };
        (self.token, self.rest) =
            split_token(text).map_err(|cause| ReadError::malformed(self.line, cause))?;
        self.spelling = &text[..text.len() - self.rest.len()];
        Ok(())
    }

    /// Passes the current token if it is `token`.
    pub fn accept(&mut self, token: &Token) -> Result<bool> {
        let found = self.token == *token;
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    pub fn expected(&self, what: &str) -> ReadError {
        let found = match self.token {
            Token::End => "the end of the text".to_owned(),
            _ => excerpt(self.spelling),
        };
        ReadError::malformed(self.line, format!("expected {what}, found {found}"))
    }

    /// Passes white space and comments, and counts the lines that end in them.
    fn skip_space(&mut self) -> u64 {
        let mut lines = 0;
        loop {
            let mut chars = self.rest.chars();
            match chars.next() {
                Some('%' | '#') => {
                    self.rest = self.rest.trim_start_matches(|c| c != '\n' && c != '\r');
                    continue;
                }
                Some('\r') if chars.as_str().starts_with('\n') => {}
                Some('\n' | '\r') => lines += 1,
                Some(c) if is_blank(c) => {}
                _ => return lines,
            }
            self.rest = chars.as_str();
        }
    }
}

/// White space, the byte-order mark of a concatenated file, or the end-of-file mark of DOS.
pub(crate) fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{1a}')
}

fn split_token(text: &str) -> std::result::Result<(Token<'_>, &str), String> {
    let Some(first) = text.chars().next() else { return Ok((Token::End, text)) };
    if first == '"' {
        let (name, rest) = unquote(text)?;
        return Ok((Token::Atom(name.into()), rest));
    }
    if starts_name(first) || first.is_ascii_digit() {
        let (word, rest) = text.split_at(text.find(|c| !continues_name(c)).unwrap_or(text.len()));
        if starts_name(first) {
            return Ok((keyword(word).unwrap_or(Token::Name(word)), rest));
        }
        return match Atom::from(word) {
            atom @ Atom::Number(_) => Ok((Token::Atom(atom), rest)),
            _ if word == "0" => Err("0 is no atom; the constants are `true` and `false`".into()),
            _ => Err(format!(
                "{} is neither a name nor a number from 1 to {}; put it in double quotes",
                excerpt(word),
                i32::MAX
            )),
        };
    }
    for (spellings, token) in SYMBOLS {
        if let Some(rest) = spellings.iter().find_map(|spelling| text.strip_prefix(spelling)) {
            return Ok((token.clone(), rest));
        }
    }
    let found = excerpt(first.to_string());
    Err(format!("{found} is no part of a formula; a name that has it needs double quotes"))
}
