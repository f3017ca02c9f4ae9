//! The comments by which model counters name the variables that matter.

use crate::read::{parse_count, words};

/// The variables of the `c p show` and `c ind` lines so far.
#[derive(Default)]
pub(super) struct Projection {
    shown: Option<Vec<u32>>,
    independent: Option<Vec<u32>>,
}

impl Projection {
    /// Whether the comment that starts with `head` is worth collecting.
    pub fn may_start(head: &[u8]) -> bool {
        words(head)
            .nth(1)
            .is_some_and(|word| matches!(&word.to_ascii_lowercase()[..], b"p" | b"ind"))
    }

    /// Takes in a whole comment. One with anything but numbers after its keyword is prose.
    pub fn note(&mut self, comment: &[u8]) {
        let comment = comment.to_ascii_lowercase();
        let words: Vec<&[u8]> = words(&comment).collect();
        let (list, numbers) = match &words[..] {
            [b"c", b"p", b"show", numbers @ ..] => (&mut self.shown, numbers),
            [b"c", b"ind", numbers @ ..] => (&mut self.independent, numbers),
            _ => return,
        };
        let numbers: Option<Vec<u32>> = numbers.iter().map(|word| parse_count(word)).collect();
        if let Some(numbers) = numbers.filter(|numbers| !numbers.is_empty()) {
            list.get_or_insert_default().extend(numbers.into_iter().filter(|&number| number > 0));
        }
    }

    /// Beside `c p show`, a `c ind` line is only a hint to the counter.
    pub fn finish(self) -> Option<Vec<u32>> {
        self.shown.or(self.independent)
    }
}
