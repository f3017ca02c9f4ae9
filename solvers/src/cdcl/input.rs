//! Adding variables and clauses, also between calls.

use std::cmp::Reverse;

use craig_logic::{Cnf, Lit, Var};
use craig_proofs::ClauseId;

use super::arena::HEADER;
use super::{Cdcl, Config, VarState};

impl Cdcl {
    /// Raises the number of variables to at least `var_count`.
    pub fn reserve_vars(&mut self, var_count: usize) {
        if var_count <= self.var_count() {
            return;
        }
        self.states.resize(var_count, VarState { touched: true, ..VarState::default() });
        self.watches.resize_with(2 * var_count, Vec::new);
        self.marks.resize(2 * var_count, false);
        self.trail.grow(var_count);
        self.brancher.grow(var_count);
        self.analysis.grow(var_count);
        self.recorder.grow(var_count);
        if self.config.search_in_cones {
            self.cones.is_member.resize(var_count, false);
        }
    }

    /// Keeps `var` from being eliminated, since later clauses or assumptions will use it.
    pub fn freeze(&mut self, var: Var) {
        self.reserve_vars(var.index() + 1);
        self.states[var.index()].frozen = true;
        if self.states[var.index()].eliminated {
            self.restore(var);
        }
    }

    /// Adds all clauses of `cnf`. If the interrupt is raised meanwhile, the solver is of no
    /// further use and answers every call with [`Unknown`](super::Status::Unknown).
    pub fn add_clauses(&mut self, cnf: &Cnf) {
        self.reserve_vars(cnf.var_count());
        self.arena.words.reserve(HEADER * cnf.len() + cnf.literals().len());
        for (index, clause) in cnf.iter().enumerate() {
            if self.interrupt.poll(index).is_err() {
                self.schedule.abandoned = true;
                return;
            }
            self.add_input(clause);
        }
    }

    pub(super) fn add_input(&mut self, clause: &[Lit]) {
        if self.config.search_in_cones {
            for lit in clause {
                self.reserve_vars(lit.var().index() + 1);
            }
            self.require(clause);
        }
        self.add_numbered(clause);
    }

    /// Adds `clause` as the next input of proofs.
    pub(super) fn add_numbered(&mut self, clause: &[Lit]) {
        for lit in clause {
            if self.states.get(lit.var().index()).is_none_or(|state| state.eliminated) {
                self.reserve_vars(lit.var().index() + 1);
                self.restore(lit.var());
            }
        }
        self.input_count += 1;
        if self.config.check_invariants || self.config.keep_inputs {
            self.given.clauses.push(clause);
        }
        self.add_irredundant(clause, ClauseId::input(self.input_count - 1));
    }

    /// Adds a clause over active variables, undoing no more of the trail than it must.
    pub(super) fn add_irredundant(&mut self, clause: &[Lit], id: ClauseId) {
        if self.empty_clause.is_some() {
            return;
        }
        self.work += 4 + 2 * clause.len() as u64;
        let mut lits = std::mem::take(&mut self.scratch);
        if let Some(id) = self.normalize(clause, id, &mut lits) {
            match lits[..] {
                [] => self.empty_clause = Some(id),
                [unit] => {
                    self.backtrack(0);
                    self.assign_unit(unit, id);
                }
                _ => self.attach(&mut lits, id),
            }
        }
        self.scratch = lits;
    }

    /// Copies `clause` into `lits` without repeated literals and those false at level zero, and
    /// returns the id of that; `None` if the clause is always true.
    pub(super) fn normalize(
        &mut self,
        clause: &[Lit],
        id: ClauseId,
        lits: &mut Vec<Lit>,
    ) -> Option<ClauseId> {
        lits.clear();
        let mut satisfied = false;
        for &lit in clause {
            satisfied |= self.marks[(!lit).index()] || self.is_fixed(lit);
            if !std::mem::replace(&mut self.marks[lit.index()], true) {
                lits.push(lit);
            }
        }
        lits.retain(|&lit| {
            self.marks[lit.index()] = false;
            let falsified = self.is_fixed(!lit);
            if falsified && !satisfied {
                self.recorder.link_unit(lit);
            }
            !falsified
        });
        (!satisfied).then(|| self.recorder.derive(id))
    }

    fn attach(&mut self, lits: &mut [Lit], id: ClauseId) {
        debug_assert!(lits.iter().all(|lit| !self.states[lit.var().index()].eliminated));
        let mut implies_first = false;
        if self.trail.level() > 0 {
            let falsified_at = |lit: Lit| {
                if self.trail.is_false(lit) { self.trail.level_of(lit.var()) } else { u32::MAX }
            };
            lits.sort_unstable_by_key(|&lit| (Reverse(falsified_at(lit)), lit));
            let (first, second) = (falsified_at(lits[0]), falsified_at(lits[1]));
            if second < first {
                self.backtrack(second);
                implies_first = !self.trail.is_true(lits[0]);
            } else if second != u32::MAX {
                self.backtrack(second - 1);
            }
        }
        let clause = self.arena.push(lits, id, None);
        self.watch(clause);
        if implies_first {
            self.trail.assign(lits[0], clause);
        }
    }

    /// Clauses that say the same about the frozen variables as those that were added.
    pub fn simplified_clauses(&mut self) -> Cnf {
        self.backtrack(0);
        let mut cnf = Cnf::with_vars(self.var_count());
        if self.empty_clause.is_some() || self.propagate().is_some() {
            cnf.push(&[]);
        } else {
            let units = self.trail.lits.iter().filter(|lit| self.states[lit.var().index()].frozen);
            cnf.extend(units.map(|&lit| [lit]));
            cnf.append(&self.snapshot());
        }
        cnf
    }

    /// The ids that the proof log has for the [simplified clauses](Self::simplified_clauses).
    pub fn simplified_ids(&mut self) -> Vec<ClauseId> {
        self.backtrack(0);
        if self.empty_clause.is_some() || self.propagate().is_some() {
            return self.empty_clause.into_iter().collect();
        }
        let units = self.trail.lits.iter().filter(|lit| self.states[lit.var().index()].frozen);
        let mut ids: Vec<ClauseId> = units.map(|&lit| self.recorder.unit(lit)).collect();
        for clause in self.structural_clauses().collect::<Vec<_>>() {
            let lits = self.arena.lits(clause);
            if !lits.iter().any(|&lit| self.trail.is_true(lit)) {
                lits.iter()
                    .filter(|&&lit| self.trail.is_false(lit))
                    .for_each(|&lit| self.recorder.link_unit(lit));
                ids.push(self.recorder.derive(self.arena.id(clause)));
            }
        }
        ids
    }

    /// A new solver for the same constraints on the first `kept` variables, which must be the
    /// frozen ones. The other active variables are renumbered densely and the inactive ones
    /// dropped, so it is small to clone and quick to search.
    /// Returns its clauses too, and the old variable of each new one.
    pub fn condensed(mut self, kept: usize, config: Config) -> (Self, Cnf, Vec<Var>) {
        let clauses = self.simplified_clauses();
        let mut is_used = vec![false; self.var_count()];
        clauses.literals().iter().for_each(|lit| is_used[lit.var().index()] = true);
        let is_constrained = is_used[..kept].to_vec();
        is_used[..kept].fill(true);
        let old = Var::range(is_used.len()).filter(|var| is_used[var.index()]).collect();
        let mut count = 0;
        let numbers: Vec<Var> = (is_used.into_iter())
            .map(|is_used| {
                count += usize::from(is_used);
                Var::new(count.saturating_sub(1))
            })
            .collect();
        let mut cnf = Cnf::with_vars(kept);
        for clause in clauses.iter() {
            cnf.push_iter(clause.iter().map(|lit| lit.with_var(numbers[lit.var().index()])));
        }
        let mut solver = Self::with_clauses(config, &cnf, &self.interrupt);
        solver.schedule.abandoned |= self.schedule.abandoned;
        solver.schedule.postpone_simplification(&solver.config);
        for var in Var::range(kept) {
            solver.freeze(var);
            // No model has to decide a variable that no clause has. A clause or an assumption brings it back.
            if !is_constrained[var.index()] {
                solver.mark_eliminated(var);
            }
        }
        (solver, cnf, old)
    }

    /// Makes `lit` true for good, with no clause in the proof. Each clause that contains its
    /// complement must be satisfied at level zero, now and later.
    pub fn discard(&mut self, lit: Lit) {
        self.reserve_vars(lit.var().index() + 1);
        self.backtrack(0);
        if !self.states[lit.var().index()].eliminated && !self.trail.is_assigned(lit.var()) {
            self.given.discarded.extend(self.config.check_invariants.then_some(lit));
            self.assign_unit(lit, ClauseId::default());
        }
    }
}
