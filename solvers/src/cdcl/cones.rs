//! Searching only where a call can matter.
//!
//! A definition makes its variable a total function of earlier ones, so it holds under some value
//! whatever those are. A call therefore needs only the variables of its assumptions and of the other
//! clauses, and all that their definitions read. The rest are neither decided nor propagated.

use std::ops::Range;
use std::sync::Arc;

use craig_logic::{Assignment, Cnf, Lit, Var};

use super::Cdcl;

#[derive(Clone, Debug, Default)]
pub(super) struct Definitions {
    /// In topological order, each with the literal of its variable first.
    clauses: Cnf,
    /// By variable: where its inputs are listed, if it is defined.
    ranges: Vec<Option<Range<u32>>>,
    inputs: Vec<Var>,
}

impl Definitions {
    pub(super) fn defines(&self, var: Var) -> bool {
        matches!(self.ranges.get(var.index()), Some(Some(_)))
    }

    fn inputs(&self, var: Var) -> &[Var] {
        match self.ranges.get(var.index()) {
            Some(Some(range)) => &self.inputs[range.start as usize..range.end as usize],
            _ => &[],
        }
    }

    /// Gives the defined variables their values.
    pub(super) fn complete(&self, mut model: Assignment) -> Assignment {
        for clause in self.clauses.iter() {
            if !clause.iter().any(|&lit| model.holds(lit)) {
                model.set(clause[0]);
            }
        }
        model
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Cones {
    /// Shared with the models that have not been completed yet.
    pub(super) definitions: Arc<Definitions>,
    /// The first `required` are needed by clauses, and the others by the latest assumptions.
    members: Vec<Var>,
    required: usize,
    /// By variable.
    pub(super) is_member: Vec<bool>,
    /// Until a call's first conflict, the members that it has yet to decide, the best last.
    pub(super) agenda: Option<Vec<Var>>,
    pub(super) had_conflict: bool,
}

impl Cones {
    /// Adds the variables of `lits` and all that they depend on.
    fn extend(&mut self, lits: &[Lit]) -> usize {
        let (start, Self { members, is_member, definitions, .. }) = (self.members.len(), self);
        let mut admit = |members: &mut Vec<Var>, var: Var| {
            if !std::mem::replace(&mut is_member[var.index()], true) {
                members.push(var);
            }
        };
        for lit in lits {
            admit(members, lit.var());
        }
        let mut next = start;
        while let Some(&var) = members.get(next) {
            definitions.inputs(var).iter().for_each(|&input| admit(members, input));
            next += 1;
        }
        next - start
    }

    fn truncate(&mut self, len: usize) {
        for var in self.members.drain(len..) {
            self.is_member[var.index()] = false;
        }
    }
}

impl Cdcl {
    /// Adds `clauses`, which all start with a literal of `var` and make it a total function of their
    /// other variables. No clause so far may depend on `var`.
    pub fn define<'a>(&mut self, var: Var, clauses: impl Iterator<Item = &'a [Lit]> + Clone) {
        if !self.config.search_in_cones {
            return clauses.for_each(|clause| self.add_input(clause));
        }
        self.reserve_vars(var.index() + 1);
        self.release_assumed();
        let definitions = Arc::make_mut(&mut self.cones.definitions);
        let mut inputs: Vec<Var> =
            clauses.clone().flat_map(|c| &c[1..]).map(|lit| lit.var()).collect();
        inputs.sort_unstable();
        inputs.dedup();
        let start = definitions.inputs.len() as u32;
        definitions.inputs.extend(inputs);
        definitions.ranges.resize(definitions.ranges.len().max(var.index() + 1), None);
        definitions.ranges[var.index()] = Some(start..definitions.inputs.len() as u32);
        definitions.clauses.extend(clauses.clone());
        clauses.for_each(|clause| self.add_numbered(clause));
    }

    /// A mark for [`release_required`](Self::release_required).
    pub fn required_count(&self) -> usize {
        self.cones.required
    }

    /// Tells the solver that all clauses added since the mark `count` are satisfied for good.
    pub fn release_required(&mut self, count: usize) {
        self.cones.required = count;
        self.release_assumed();
    }

    /// Makes every later call give values to the variables of `clause`.
    pub(super) fn require(&mut self, clause: &[Lit]) {
        self.release_assumed();
        self.cones.required += self.cones.extend(clause);
    }

    /// Sets up the cone of a call.
    pub(super) fn enter_cone(&mut self, assumptions: &[Lit]) {
        self.release_assumed();
        for lit in assumptions {
            self.reserve_vars(lit.var().index() + 1);
        }
        self.work += self.cones.extend(assumptions) as u64;
        (self.cones.agenda, self.cones.had_conflict) = (None, false);
        self.brancher.rewind();
    }

    /// Propagation above level zero has left out what was outside the cone, so it cannot stay.
    fn release_assumed(&mut self) {
        if self.config.search_in_cones {
            self.backtrack(0);
            self.cones.truncate(self.cones.required);
        }
    }

    /// The next decision, unless every member has a value. Most calls have no conflict, and sorting
    /// a small cone is quicker than finding it in the queue of all variables.
    pub(super) fn next_in_cone(&mut self) -> Option<Lit> {
        let Self { cones, brancher, trail, .. } = self;
        if cones.had_conflict {
            return brancher
                .next_where(|var| cones.is_member[var.index()] && !trail.is_assigned(var));
        }
        let agenda = cones.agenda.get_or_insert_with(|| {
            let open = cones.members.iter().filter(|&&var| !trail.is_assigned(var));
            let key = |var: &Var| brancher.priority(*var) << u32::BITS | var.index() as u64;
            let mut keyed: Vec<u64> = open.map(key).collect();
            keyed.sort_unstable();
            self.work += 2 * keyed.len() as u64;
            keyed.into_iter().map(|key| Var::new(key as u32 as usize)).collect()
        });
        let var = std::iter::from_fn(|| agenda.pop()).find(|&var| !trail.is_assigned(var))?;
        Some(brancher.with_phase(var))
    }
}
