//! Recomputing and checking the clauses of a proof.

use craig_logic::{Cnf, Lit};

use crate::{ClauseId, Refutation};

/// Why a proof is no refutation of its input.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CheckError {
    /// A step refers to a clause that does not precede it.
    #[error("step {step} refers to a clause that does not exist")]
    MissingAntecedent {
        /// The position of the step, from one.
        step: usize,
    },
    /// A pivot is not in its antecedent, or its complement is not in the resolvent so far.
    #[error("step {step} resolves on a literal that its antecedents do not clash on")]
    BadPivot {
        /// The position of the step, from one.
        step: usize,
    },
    /// A resolvent has a literal and its complement.
    #[error("step {step} derives a tautology")]
    Tautology {
        /// The position of the step, from one.
        step: usize,
    },
    /// The last clause has literals.
    #[error("the proof does not end in the empty clause")]
    NotEmpty,
}

/// The resolvent of a chain, one link at a time.
#[derive(Clone, Debug, Default)]
pub struct Resolver {
    present: Vec<bool>,
    /// Every literal that has been present since the start; some have been resolved away.
    history: Vec<Lit>,
}

impl Resolver {
    /// A resolver for clauses over `var_count` variables.
    pub fn new(var_count: usize) -> Self {
        Self { present: vec![false; 2 * var_count], history: Vec::new() }
    }

    /// Whether the resolvent has `lit`.
    #[inline]
    pub fn contains(&self, lit: Lit) -> bool {
        self.present.get(lit.index()).is_some_and(|&present| present)
    }

    /// Adds the literals of `clause`, which starts a chain.
    #[inline]
    pub fn add(&mut self, clause: &[Lit]) {
        for &lit in clause {
            if !std::mem::replace(&mut self.present[lit.index()], true) {
                self.history.push(lit);
            }
        }
    }

    /// Resolves with `clause`, which has `pivot`.
    #[inline]
    pub fn resolve(&mut self, pivot: Lit, clause: &[Lit]) {
        let had_pivot = std::mem::replace(&mut self.present[pivot.index()], true);
        self.present[(!pivot).index()] = false;
        self.add(clause);
        self.present[pivot.index()] = had_pivot;
    }

    /// Moves the resolvent into `clause`, which leaves the resolver ready for the next chain.
    pub fn finish(&mut self, clause: &mut Vec<Lit>) {
        clause.clear();
        let literals = self.history.drain(..);
        clause.extend(literals.filter(|lit| std::mem::take(&mut self.present[lit.index()])));
    }
}

impl Refutation {
    /// Checks every resolution against `inputs`, and returns the clause of each step.
    pub fn check(&self, inputs: &Cnf) -> Result<Cnf, CheckError> {
        let mut derived = Cnf::with_vars(inputs.var_count());
        let (mut resolver, mut clause) = (Resolver::new(inputs.var_count()), Vec::new());
        for (step, chain) in (1..).zip(self.chains()) {
            resolver.add(lookup(inputs, &derived, chain.first, step)?);
            for link in chain {
                let antecedent = lookup(inputs, &derived, link.clause, step)?;
                if !resolver.contains(!link.pivot) || !antecedent.contains(&link.pivot) {
                    return Err(CheckError::BadPivot { step });
                }
                if resolver.contains(link.pivot) || antecedent.contains(&!link.pivot) {
                    return Err(CheckError::Tautology { step });
                }
                resolver.resolve(link.pivot, antecedent);
            }
            resolver.finish(&mut clause);
            derived.push(&clause);
        }
        let root = lookup(inputs, &derived, self.root(), self.step_count() + 1)?;
        if root.is_empty() { Ok(derived) } else { Err(CheckError::NotEmpty) }
    }
}

fn lookup<'a>(
    inputs: &'a Cnf,
    derived: &'a Cnf,
    id: ClauseId,
    step: usize,
) -> Result<&'a [Lit], CheckError> {
    let clauses = if id.is_input() { inputs } else { derived };
    if id.index() < clauses.len() {
        Ok(&clauses[id.index()])
    } else {
        Err(CheckError::MissingAntecedent { step })
    }
}
