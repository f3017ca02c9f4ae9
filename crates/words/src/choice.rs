//! Words as choices between others, so that an equality can be asked case by case.
//!
//! Two choices are equal wherever they pick the same word. Over bits, a solver has to learn that
//! for each bit in turn.

use std::sync::Arc;

use craig::Formula;

use crate::Word;

/// Bits: for fewer, a solver does as well by itself.
const MIN_WIDTH: usize = 8;
/// Choices within choices: a deeper one counts as a plain word, which bounds the recursion of
/// dropping it, and what it keeps alive.
const MAX_DEPTH: usize = 256;
/// Choices that one equality opens, and the words that it may end with.
const MAX_OPENED: usize = 16;
const MAX_CASES: usize = 6;

#[derive(Debug)]
pub(crate) struct Choice {
    condition: Formula,
    branches: [Word; 2],
    depth: usize,
}

impl Choice {
    /// The choice of the first branch where `condition` holds, if it is worth keeping.
    pub(crate) fn new(condition: Formula, branches: [Word; 2]) -> Option<Arc<Self>> {
        let depth = 1 + branches.iter().map(depth).max().unwrap_or(0);
        let is_kept = depth <= MAX_DEPTH && branches[0].width() >= MIN_WIDTH;
        is_kept.then(|| Arc::new(Self { condition, branches, depth }))
    }
}

fn depth(word: &Word) -> usize {
    word.choice.as_ref().map_or(0, |choice| choice.depth)
}

/// A word, and for each side of an equality when that picks it, if it ever does.
struct Case {
    word: Word,
    guards: [Option<Formula>; 2],
}

impl Case {
    fn is_common(&self) -> bool {
        self.guards.iter().all(Option::is_some)
    }
}

/// That two words are equal, if they are choices among the same few words. `equal` says so of those.
pub(crate) fn equal_by_cases(
    sides: [&Word; 2],
    equal: fn(&Word, &Word) -> Formula,
) -> Option<Formula> {
    let (store, mut cases) = (sides[0].store(), Vec::new());
    for (side, word) in sides.into_iter().enumerate() {
        add(&mut cases, word, side, store.constant(true));
    }
    // The deepest goes first, so that a word of both sides is found before it is opened.
    let mut opened = 0;
    while let Some(at) = (0..cases.len())
        .filter(|&at| !cases[at].is_common() && cases[at].word.choice.is_some())
        .max_by_key(|&at| depth(&cases[at].word))
    {
        let Case { word, guards } = cases.remove(at);
        let Choice { condition, branches: [then, otherwise], .. } = word.choice.as_deref()?;
        for (side, guard) in guards.iter().enumerate().filter_map(|(s, g)| Some((s, g.as_ref()?))) {
            add(&mut cases, then, side, guard & condition);
            add(&mut cases, otherwise, side, guard & !condition);
        }
        opened += 1;
        if opened > MAX_OPENED || cases.len() > MAX_CASES {
            return None;
        }
    }
    let mut pairs = Vec::new();
    for (a, b) in cases.iter().flat_map(|a| cases.iter().map(move |b| (a, b))) {
        if let (Some(left), Some(right), false) = (&a.guards[0], &b.guards[1], std::ptr::eq(a, b)) {
            pairs.push((left & right, &a.word, &b.word));
        }
    }
    // An equality costs about as many gates as a multiplexer that it saves.
    let is_worthwhile = cases.iter().any(Case::is_common) && pairs.len() <= 2 * opened;
    let agree = |(both, a, b): (Formula, &Word, &Word)| both.implies(&equal(a, b));
    is_worthwhile.then(|| store.all(&pairs.into_iter().map(agree).collect::<Vec<_>>()))
}

fn add(cases: &mut Vec<Case>, word: &Word, side: usize, guard: Formula) {
    let at = cases.iter().position(|case| case.word == *word).unwrap_or_else(|| {
        cases.push(Case { word: word.clone(), guards: [None, None] });
        cases.len() - 1
    });
    let known = &mut cases[at].guards[side];
    *known = Some(known.take().into_iter().fold(guard, |guard, earlier| earlier | guard));
}
