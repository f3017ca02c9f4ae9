//! The comments by which feature models name their variables, such as `c 2 cache`.

use craig_logic::Label;

use crate::read::parse_count;

/// Whether a comment with this second word is worth collecting.
pub(super) fn may_start(word: &[u8]) -> bool {
    word.first().is_some_and(u8::is_ascii_digit)
}

/// The number and the label in a whole comment. Numbers that end in 0 are a clause that was
/// commented out.
pub(super) fn parse(comment: &str) -> Option<(u32, Label)> {
    let rest = comment.strip_prefix(['c', 'C'])?.strip_prefix(char::is_whitespace)?;
    let (number, name) = rest.trim().split_once(char::is_whitespace)?;
    let digits = number.trim_end_matches('$');
    let label = Label { name: name.trim().into(), is_auxiliary: digits != number };
    let is_clause = name.split_whitespace().last() == Some("0")
        && name.split_whitespace().all(|word| word.parse::<i64>().is_ok());
    Some((parse_count(digits.as_bytes()).filter(|&number| number > 0 && !is_clause)?, label))
}
