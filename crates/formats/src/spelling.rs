//! What readers and writers must spell alike: the words of formula text, and the mark of a result
//! in CNF.

/// The comment that marks a circuit in CNF; the version follows it.
pub(crate) const CNF_RESULT_MARK: &str = "c craig circuit, version ";
/// The same for clauses that are the result themselves, and whose atoms have names.
pub(crate) const CLAUSES_MARK: &str = "c craig clauses, version ";
pub(crate) const CNF_RESULT_VERSION: &str = "1";
/// The text of a result that has no formula. An empty file would look as if it were cut short.
pub(crate) const NO_FORMULAS: &str = "% no formulas";

/// A word of formula text that is no atom.
pub(crate) enum Keyword {
    Constant(bool),
    Let,
    In,
    Exists,
    Forall,
}

impl Keyword {
    pub(crate) fn of(word: &str) -> Option<Self> {
        Some(match word {
            "true" | "True" | "TRUE" => Self::Constant(true),
            "false" | "False" | "FALSE" => Self::Constant(false),
            "let" => Self::Let,
            "in" => Self::In,
            "exists" => Self::Exists,
            "forall" => Self::Forall,
            _ => return None,
        })
    }
}

pub(crate) fn starts_name(c: char) -> bool {
    c.is_alphabetic() || c == '_'
}

pub(crate) fn continues_name(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '\'' | '′')
}

/// Whether `name` reads back as that atom without quotes.
pub(crate) fn is_bare_name(name: &str) -> bool {
    name.starts_with(starts_name) && name.chars().all(continues_name) && Keyword::of(name).is_none()
}
