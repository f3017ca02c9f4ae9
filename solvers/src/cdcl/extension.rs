//! The clauses of eliminated variables: they complete models, and return if a variable does.

use std::ops::Range;
use std::sync::Arc;

use craig_logic::{Assignment, Cnf, Lit, Var};
use craig_proofs::ClauseId;

use super::Cdcl;

#[derive(Clone, Debug, Default)]
pub(super) struct Extension {
    /// In order of elimination, each with the literal of its eliminated variable first.
    clauses: Cnf,
    pub(super) ids: Vec<ClauseId>,
    restored: Vec<bool>,
    /// By variable: its clauses, while it is eliminated.
    ranges: Vec<Range<u32>>,
}

impl Extension {
    /// Keeps `clause`, which contains `pivot`. A variable's clauses must come in one run.
    pub(super) fn push(&mut self, pivot: Lit, clause: &[Lit], id: ClauseId) {
        let (index, position) = (pivot.var().index(), self.ids.len() as u32);
        if index >= self.ranges.len() {
            self.ranges.resize(index + 1, 0..0);
        }
        let range = &mut self.ranges[index];
        *range = if range.start == range.end { position } else { range.start }..position + 1;
        let others = clause.iter().copied().filter(|&lit| lit != pivot);
        self.clauses.push_iter(std::iter::once(pivot).chain(others));
        self.ids.push(id);
        self.restored.push(false);
    }

    /// Gives the eliminated variables values that satisfy their clauses.
    pub(super) fn complete(&self, mut model: Assignment) -> Assignment {
        for (clause, &restored) in self.clauses.iter().zip(&self.restored).rev() {
            if !restored && !clause.iter().any(|&lit| model.holds(lit)) {
                model.set(clause[0]);
            }
        }
        model
    }
}

impl Cdcl {
    pub(super) fn mark_eliminated(&mut self, var: Var) {
        self.states[var.index()].eliminated = true;
        self.brancher.retire(var);
    }

    /// Brings back `var` if it is eliminated, with its clauses and the variables in them.
    pub(super) fn restore(&mut self, var: Var) {
        let (mut pending, mut positions) = (vec![var], Vec::new());
        while let Some(var) = pending.pop() {
            let state = &mut self.states[var.index()];
            if !std::mem::take(&mut state.eliminated) {
                continue;
            }
            // A variable that was needed again once is likely to be needed more often.
            state.frozen = true;
            self.brancher.prioritize(var);
            let range =
                Arc::make_mut(&mut self.extension).ranges.get_mut(var.index()).map(std::mem::take);
            for position in range.unwrap_or_default() {
                positions.push(position as usize);
                pending.extend(self.extension.clauses[position as usize].iter().map(|l| l.var()));
            }
        }
        for position in positions {
            Arc::make_mut(&mut self.extension).restored[position] = true;
            let clause = self.extension.clauses[position].to_vec();
            self.add_irredundant(&clause, self.extension.ids[position]);
        }
    }
}
