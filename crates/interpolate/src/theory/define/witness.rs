//! Showing that variables are not defined, by changing a model instead of searching for two.
//!
//! Two models that differ in one undefined variable, and in no other, show that the rest do not
//! determine it. That stays true when more variables are defined later.

use craig_logic::{Cnf, Lit, OccurrenceIndex, Var};

/// Variables: if a change drags more along, the solver is the cheaper way.
const MAX_FLIPS: usize = 48;
/// A variable is tried from this many models of one walk, which keeps the walk linear.
const MAX_ATTEMPTS: u8 = 4;
/// Literals: in a longer clause, one change rarely frees another variable.
const MAX_NEIGHBOURS: usize = 16;

/// Where a variable stands among the definitions.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Role {
    /// Undefined, and not to be tested any more.
    Settled,
    /// Undefined so far.
    Open,
    /// A function of variables whose roles are smaller.
    Derived(usize),
}

enum Step {
    Try(Var),
    Undo(Vec<Var>),
}

/// A model of some clauses, which moves from one to the next by small changes.
pub(super) struct Walk<'a> {
    cnf: &'a Cnf,
    index: OccurrenceIndex,
    /// By variable.
    pub(super) roles: Vec<Role>,
    values: Vec<bool>,
    /// By clause.
    true_counts: Vec<u32>,
    /// The models since the latest one that settled anything.
    fruitless: u64,
}

impl<'a> Walk<'a> {
    /// `cnf` has no tautology or repeated literal.
    pub(super) fn new(cnf: &'a Cnf, roles: Vec<Role>) -> Self {
        let index = OccurrenceIndex::new(cnf);
        Self { cnf, index, roles, values: Vec::new(), true_counts: Vec::new(), fruitless: 0 }
    }

    /// Settles the open variables that can be changed alone, in `model` or after other changes.
    pub(super) fn explore(&mut self, model: impl Fn(Var) -> bool) {
        // Where walks find nothing, ever fewer models are worth one.
        self.fruitless += 1;
        if !self.fruitless.is_power_of_two() {
            return;
        }
        let vars = Var::range(self.roles.len());
        self.values = vars.map(model).collect();
        let true_count = |clause: &[Lit]| clause.iter().filter(|&&l| self.holds(l)).count() as u32;
        self.true_counts = self.cnf.iter().map(true_count).collect();
        let mut attempts = vec![0; self.roles.len()];
        let mut steps: Vec<Step> = Var::range(self.roles.len()).map(Step::Try).collect();
        while let Some(step) = steps.pop() {
            match step {
                Step::Undo(flipped) => self.undo(&flipped),
                Step::Try(var) if self.is_open(var) && attempts[var.index()] < MAX_ATTEMPTS => {
                    attempts[var.index()] += 1;
                    let Some(flipped) = self.change(var) else { continue };
                    (self.roles[var.index()], self.fruitless) = (Role::Settled, 0);
                    let mut next: Vec<Var> = flipped.iter().flat_map(|&v| self.freed(v)).collect();
                    next.sort_unstable();
                    next.dedup();
                    steps.push(Step::Undo(flipped));
                    steps.extend(next.into_iter().map(Step::Try));
                }
                Step::Try(_) => {}
            }
        }
    }

    pub(super) fn is_open(&self, var: Var) -> bool {
        self.roles[var.index()] == Role::Open
    }

    fn holds(&self, lit: Lit) -> bool {
        self.values[lit.var().index()] == lit.is_positive()
    }

    /// The open variables of the clauses that `var` has just come to satisfy.
    fn freed(&self, var: Var) -> impl Iterator<Item = Var> {
        let clauses = self.index.containing(var.lit(self.values[var.index()]));
        let short = clauses.map(|at| &self.cnf[at]).filter(|c| c.len() <= MAX_NEIGHBOURS);
        short.flatten().map(|lit| lit.var()).filter(|&other| self.is_open(other))
    }

    /// Flips `var`, and derived variables until all clauses hold again; tells which were flipped.
    fn change(&mut self, var: Var) -> Option<Vec<Var>> {
        let (mut flipped, mut broken) = (vec![var], Vec::new());
        self.flip(var, &mut broken);
        loop {
            broken.retain(|&at| self.true_counts[at] == 0);
            let output = |&at: &usize| {
                self.cnf[at].iter().map(|lit| (self.roles[lit.var().index()], lit.var())).max()
            };
            // Mending the earliest definition first flips each variable at most once.
            match broken.iter().filter_map(output).min() {
                None => return Some(flipped),
                Some((Role::Derived(_), next))
                    if flipped.len() < MAX_FLIPS && !flipped.contains(&next) =>
                {
                    flipped.push(next);
                    self.flip(next, &mut broken);
                }
                Some(_) => {
                    self.undo(&flipped);
                    return None;
                }
            }
        }
    }

    fn undo(&mut self, flipped: &[Var]) {
        for &var in flipped {
            self.flip(var, &mut Vec::new());
        }
    }

    fn flip(&mut self, var: Var, broken: &mut Vec<usize>) {
        self.values[var.index()] ^= true;
        let lit = var.lit(self.values[var.index()]);
        self.index.containing(lit).for_each(|at| self.true_counts[at] += 1);
        for at in self.index.containing(!lit) {
            self.true_counts[at] -= 1;
            broken.extend((self.true_counts[at] == 0).then_some(at));
        }
    }
}
