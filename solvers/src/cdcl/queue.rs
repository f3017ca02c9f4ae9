//! The focused mode's variable order: move to front.

use craig_logic::Var;

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
struct Neighbours {
    older: u32,
    newer: u32,
}

#[derive(Clone, Debug)]
pub(super) struct Queue {
    neighbours: Vec<Neighbours>,
    /// When each variable last moved to the front; zero if it is not in the queue.
    stamps: Vec<u64>,
    clock: u64,
    newest: u32,
    /// Every variable newer than this one is assigned.
    cursor: u32,
}

impl Default for Queue {
    fn default() -> Self {
        Self { neighbours: Vec::new(), stamps: Vec::new(), clock: 0, newest: NONE, cursor: NONE }
    }
}

impl Queue {
    pub(super) fn grow(&mut self, var_count: usize) {
        self.neighbours.resize(var_count, Neighbours { older: NONE, newer: NONE });
        self.stamps.resize(var_count, 0);
    }

    #[inline]
    pub(super) fn stamp(&self, var: Var) -> u64 {
        self.stamps[var.index()]
    }

    #[inline]
    pub(super) fn remove(&mut self, var: Var) {
        if std::mem::take(&mut self.stamps[var.index()]) == 0 {
            return;
        }
        let Neighbours { older, newer } = self.neighbours[var.index()];
        if older != NONE {
            self.neighbours[older as usize].newer = newer;
        }
        if newer == NONE {
            self.newest = older;
        } else {
            self.neighbours[newer as usize].older = older;
        }
        if self.cursor == var.index() as u32 {
            self.cursor = older;
        }
    }

    /// Moves `var` to the front; if it is unassigned, [`offer`](Self::offer) must follow.
    #[inline]
    pub(super) fn move_to_front(&mut self, var: Var) {
        self.remove(var);
        self.neighbours[var.index()] = Neighbours { older: self.newest, newer: NONE };
        if self.newest != NONE {
            self.neighbours[self.newest as usize].newer = var.index() as u32;
        }
        self.newest = var.index() as u32;
        self.clock += 1;
        self.stamps[var.index()] = self.clock;
    }

    /// Notes that `vars` are unassigned.
    #[inline]
    pub(super) fn offer(&mut self, vars: impl IntoIterator<Item = Var>) {
        let mut best = self.stamps.get(self.cursor as usize).copied().unwrap_or(0);
        for var in vars {
            if self.stamp(var) > best {
                (best, self.cursor) = (self.stamp(var), var.index() as u32);
            }
        }
    }

    /// Notes that any variable may be open.
    pub(super) fn rewind(&mut self) {
        self.cursor = self.newest;
    }

    /// The newest variable that is `open`.
    #[inline]
    pub(super) fn peek(&mut self, open: impl Fn(Var) -> bool) -> Option<Var> {
        while self.cursor != NONE {
            let var = Var::new(self.cursor as usize);
            if open(var) {
                return Some(var);
            }
            self.cursor = self.neighbours[var.index()].older;
        }
        None
    }
}
