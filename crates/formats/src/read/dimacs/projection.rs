//! The comments by which model counters name the variables that matter.

use craig_logic::Atom;

use super::MAX_VAR;
use crate::error::excerpt;
use crate::read::{parse_count, words};

/// The variables of the `c p show` and `c ind` lines so far.
#[derive(Default)]
pub(super) struct Projection {
    pub shown: Option<Vec<Atom>>,
    pub independent: Option<Vec<Atom>>,
}

impl Projection {
    /// Whether a comment with this second word is worth collecting.
    pub fn may_start(word: &[u8]) -> bool {
        word.eq_ignore_ascii_case(b"p") || word.eq_ignore_ascii_case(b"ind")
    }

    /// Takes in a whole comment. One with anything but variables after its keyword is prose, unless
    /// it has the closing 0 of a list: to skip such a line would change what is forgotten.
    pub fn note(&mut self, comment: &str) -> Result<(), String> {
        let comment = comment.to_ascii_lowercase();
        let words: Vec<&[u8]> = words(comment.as_bytes()).collect();
        let (list, items) = match &words[..] {
            [b"c", b"p", b"show", items @ ..] => (&mut self.shown, items),
            [b"c", b"ind", items @ ..] => (&mut self.independent, items),
            _ => return Ok(()),
        };
        let number = |item: &&[u8]| parse_count(item).filter(|&number| number <= MAX_VAR);
        let is_list = items.contains(&&b"0"[..]) && items[0].iter().any(u8::is_ascii_digit);
        match items.iter().find(|item| number(item).is_none()) {
            Some(item) if is_list => {
                return Err(format!("expected a variable in this list, found {}", excerpt(item)));
            }
            None if !items.is_empty() => {
                let numbers = items.iter().filter_map(number).filter(|&number| number > 0);
                list.get_or_insert_default().extend(numbers.map(Atom::Number));
            }
            _ => {}
        }
        Ok(())
    }
}
