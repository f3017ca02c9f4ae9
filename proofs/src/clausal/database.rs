//! The clauses of a clausal proof, and unit propagation that prefers those already in the core.

use craig_logic::Lit;

/// Clauses are numbered in the order of their arrival, inputs first.
pub(super) type Index = u32;

#[derive(Clone, Copy, Debug)]
pub(super) struct Header {
    start: usize,
    len: u32,
    pub(super) is_active: bool,
    /// Whether the refutation is known to need the clause.
    pub(super) is_core: bool,
}

#[derive(Clone, Copy, Debug)]
struct Watch {
    clause: Index,
    blocker: Lit,
}

/// Where and why a variable was assigned; the reason of an assumption means nothing.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Origin {
    pub(super) position: u32,
    pub(super) reason: Index,
}

/// How far propagation has come in the watches of one kind.
#[derive(Clone, Copy, Debug, Default)]
struct Cursor {
    trail: usize,
    watch: usize,
}

#[derive(Debug, Default)]
pub(super) struct Database {
    literals: Vec<Lit>,
    pub(super) headers: Vec<Header>,
    /// For each literal, the watches of clauses outside the core and inside it.
    watches: Vec<[Vec<Watch>; 2]>,
    cursors: [Cursor; 2],
    is_true: Vec<bool>,
    pub(super) origins: Vec<Origin>,
    pub(super) trail: Vec<Lit>,
}

impl Database {
    /// Stores an inactive clause, which must not repeat a literal.
    pub(super) fn store(&mut self, clause: &[Lit]) -> Index {
        let var_count = clause.iter().map(|lit| lit.var().index() + 1).max().unwrap_or(0);
        if var_count > self.origins.len() {
            self.origins.resize(var_count, Origin::default());
            self.is_true.resize(2 * var_count, false);
            self.watches.resize_with(2 * var_count, Default::default);
        }
        let (start, len) = (self.literals.len(), clause.len() as u32);
        self.literals.extend_from_slice(clause);
        self.headers.push(Header { start, len, is_active: false, is_core: false });
        (self.headers.len() - 1) as Index
    }

    #[inline]
    pub(super) fn clause(&self, clause: Index) -> &[Lit] {
        let Header { start, len, .. } = self.headers[clause as usize];
        &self.literals[start..start + len as usize]
    }

    #[inline]
    pub(super) fn is_true(&self, lit: Lit) -> bool {
        self.is_true[lit.index()]
    }

    #[inline]
    pub(super) fn assign(&mut self, lit: Lit, reason: Index) {
        self.is_true[lit.index()] = true;
        self.origins[lit.var().index()] = Origin { position: self.trail.len() as u32, reason };
        self.trail.push(lit);
    }

    /// Returns to a trail of `len` literals, on which propagation had been complete.
    pub(super) fn backtrack(&mut self, len: usize) {
        for lit in self.trail.drain(len..) {
            self.is_true[lit.index()] = false;
        }
        self.cursors = [Cursor { trail: len, watch: 0 }; 2];
    }

    /// Watches the two literals that are not false or became false last, and puts them first.
    /// That choice stays right however far the trail is unwound while the clause is active.
    pub(super) fn activate(&mut self, clause: Index) {
        let header = &mut self.headers[clause as usize];
        header.is_active = true;
        let literals = &mut self.literals[header.start..][..header.len as usize];
        if literals.len() < 2 {
            return;
        }
        let falsified_at = |lit: Lit| {
            let is_false = self.is_true[(!lit).index()];
            if is_false { self.origins[lit.var().index()].position } else { u32::MAX }
        };
        for slot in 0..2 {
            let best = (slot..literals.len()).rev().max_by_key(|&at| falsified_at(literals[at]));
            literals.swap(slot, best.unwrap_or(slot));
        }
        for slot in 0..2 {
            let watch = Watch { clause, blocker: literals[1 - slot] };
            self.watches[literals[slot].index()][usize::from(header.is_core)].push(watch);
        }
    }

    /// Takes a clause out of propagation, which drops its watches when it meets them.
    pub(super) fn deactivate(&mut self, clause: Index) {
        self.headers[clause as usize].is_active = false;
    }

    /// Drops the watches of inactive clauses, so that those can be activated again.
    pub(super) fn sweep_watches(&mut self) {
        for watches in self.watches.iter_mut().flatten() {
            watches.retain(|watch| self.headers[watch.clause as usize].is_active);
        }
    }

    /// Adds a clause to the core. Its old watches go when propagation meets them.
    pub(super) fn mark_core(&mut self, clause: Index) {
        let header = &mut self.headers[clause as usize];
        if !std::mem::replace(&mut header.is_core, true) && header.is_active {
            self.activate(clause);
        }
    }

    /// Propagates until a clause is falsified, leaving the core only when it is exhausted.
    pub(super) fn propagate(&mut self) -> Result<(), Index> {
        loop {
            if self.cursors[1].trail < self.trail.len() {
                self.visit_watches::<true>()?;
            } else if self.cursors[0].trail < self.trail.len() {
                self.visit_watches::<false>()?;
            } else {
                return Ok(());
            }
        }
    }

    /// Visits the watches of one false literal; outside the core, only up to the next unit.
    #[inline]
    fn visit_watches<const CORE: bool>(&mut self) -> Result<(), Index> {
        let kind = usize::from(CORE);
        let Cursor { trail, watch: mut at } = self.cursors[kind];
        let falsified = !self.trail[trail];
        let mut watches = std::mem::take(&mut self.watches[falsified.index()][kind]);
        let mut result = Ok(());
        self.cursors[kind] = Cursor { trail: trail + 1, watch: 0 };
        while let Some(&Watch { clause, blocker }) = watches.get(at) {
            if self.is_true[blocker.index()] {
                at += 1;
                continue;
            }
            let header = self.headers[clause as usize];
            if !header.is_active || header.is_core != CORE {
                watches.swap_remove(at);
                continue;
            }
            let literals = &mut self.literals[header.start..][..header.len as usize];
            let other = Lit::from_code(literals[0].code() ^ literals[1].code() ^ falsified.code());
            if self.is_true[other.index()] {
                watches[at].blocker = other;
                at += 1;
                continue;
            }
            let open = literals[2..].iter().position(|&lit| !self.is_true[(!lit).index()]);
            if let Some(offset) = open {
                let new = std::mem::replace(&mut literals[2 + offset], falsified);
                (literals[0], literals[1]) = (other, new);
                self.watches[new.index()][kind].push(Watch { clause, blocker: other });
                watches.swap_remove(at);
            } else if self.is_true[(!other).index()] {
                result = Err(clause);
                break;
            } else {
                self.assign(other, clause);
                at += 1;
                if !CORE {
                    self.cursors[kind] = Cursor { trail, watch: at };
                    break;
                }
            }
        }
        self.watches[falsified.index()][kind] = watches;
        result
    }
}
