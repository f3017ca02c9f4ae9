//! Names in double quotes, which carry any text on one line.

use std::fmt::Write;

/// `name` in double quotes, with a backslash before `"` and `\`, and `\u{..}` for what is
/// invisible.
pub(crate) fn quote(name: &str) -> String {
    let mut quoted = String::from('"');
    for c in name.chars() {
        match c {
            '"' | '\\' => quoted.extend(['\\', c]),
            _ if is_invisible(c) => _ = write!(quoted, "{}", c.escape_unicode()),
            _ => quoted.push(c),
        }
    }
    quoted + "\""
}

/// The name that `text` starts with, and the text after its closing quote.
pub fn unquote(text: &str) -> Result<(String, &str), &'static str> {
    const ESCAPES: &str = r#"a backslash in a name must start \", \\, \n, \t or \u{HEX}"#;
    let mut chars = text.strip_prefix('"').ok_or("expected a name in quotes")?.chars();
    let mut name = String::new();
    loop {
        name.push(match chars.next() {
            None | Some('\n' | '\r') => return Err("the quoted name has no closing quote"),
            Some('"') => return Ok((name, chars.as_str())),
            Some('\\') => match chars.next() {
                Some(c @ ('"' | '\\')) => c,
                Some('n') => '\n',
                Some('t') => '\t',
                Some('u') => {
                    let braced = chars.as_str().strip_prefix('{').and_then(|s| s.split_once('}'));
                    let (digits, rest) = braced.ok_or(ESCAPES)?;
                    chars = rest.chars();
                    u32::from_str_radix(digits, 16).ok().and_then(char::from_u32).ok_or(ESCAPES)?
                }
                _ => return Err(ESCAPES),
            },
            Some(c) => c,
        });
    }
}

/// Whether `name` would not survive as the bare rest of a line, as an AIGER symbol is.
pub(crate) fn needs_quotes_as_symbol(name: &str) -> bool {
    name.is_empty() || name.trim() != name || name.starts_with('"') || name.contains(is_invisible)
}

pub(crate) fn is_invisible(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}' | '\u{2029}' | '\u{feff}')
}
