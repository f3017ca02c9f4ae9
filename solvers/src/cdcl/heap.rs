//! The stable mode's variable order: a binary heap of exponentially decaying scores.

use craig_logic::Var;

use super::config::search::{MAX_SCORE, SCORE_DECAY};

const ABSENT: u32 = u32::MAX;

#[derive(Clone, Debug)]
pub(super) struct Heap {
    scores: Vec<f64>,
    positions: Vec<u32>,
    tree: Vec<Var>,
    increment: f64,
}

impl Default for Heap {
    fn default() -> Self {
        Self { scores: Vec::new(), positions: Vec::new(), tree: Vec::new(), increment: 1.0 }
    }
}

impl Heap {
    /// Later variables start with higher scores, as they are newer in the queue.
    pub(super) fn grow(&mut self, var_count: usize) {
        self.scores.extend((self.scores.len()..var_count).map(|i| 1.0 - 1.0 / (i + 1) as f64));
        self.positions.resize(var_count, ABSENT);
    }

    #[inline]
    pub(super) fn score(&self, var: Var) -> f64 {
        self.scores[var.index()]
    }

    #[inline]
    pub(super) fn offer(&mut self, var: Var) {
        if self.positions[var.index()] == ABSENT {
            self.tree.push(var);
            self.sift_up(var, self.tree.len() - 1);
        }
    }

    pub(super) fn bump(&mut self, vars: &[Var]) {
        for &var in vars {
            self.scores[var.index()] += self.increment;
            if self.positions[var.index()] != ABSENT {
                self.sift_up(var, self.positions[var.index()] as usize);
            }
        }
        self.increment /= SCORE_DECAY;
        if self.increment > MAX_SCORE {
            self.scores.iter_mut().for_each(|score| *score /= MAX_SCORE);
            self.increment /= MAX_SCORE;
        }
    }

    /// The best variable that is `open`; those before it leave the heap.
    pub(super) fn peek(&mut self, open: impl Fn(Var) -> bool) -> Option<Var> {
        loop {
            let &best = self.tree.first()?;
            if open(best) {
                return Some(best);
            }
            self.positions[best.index()] = ABSENT;
            let last = self.tree.pop()?;
            if last != best {
                self.sift_down(last);
            }
        }
    }

    #[inline]
    fn place(&mut self, var: Var, position: usize) {
        self.tree[position] = var;
        self.positions[var.index()] = position as u32;
    }

    fn sift_up(&mut self, var: Var, mut position: usize) {
        let score = self.score(var);
        while position > 0 && self.score(self.tree[(position - 1) / 2]) < score {
            self.place(self.tree[(position - 1) / 2], position);
            position = (position - 1) / 2;
        }
        self.place(var, position);
    }

    fn sift_down(&mut self, var: Var) {
        let (score, mut position) = (self.score(var), 0);
        while let Some(&left) = self.tree.get(2 * position + 1) {
            let right = self.tree.get(2 * position + 2).copied().unwrap_or(left);
            let child = 2 * position + 1 + usize::from(self.score(right) > self.score(left));
            if self.score(self.tree[child]) <= score {
                break;
            }
            self.place(self.tree[child], position);
            position = child;
        }
        self.place(var, position);
    }
}
