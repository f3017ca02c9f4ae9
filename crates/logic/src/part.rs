//! The parts of a problem, and the workspace that gives them meaning.

use std::borrow::Cow;

use crate::{Atom, Circuit, Cnf, Edge, Lit, Signature, Vocabulary};

/// A circuit together with the atoms of its inputs.
#[derive(Clone, Debug, Default)]
pub struct Workspace {
    /// Holds every formula.
    pub circuit: Circuit,
    /// Names the variables of the circuit and of the clauses that go with it.
    pub vocabulary: Vocabulary,
}

impl Workspace {
    /// The formula that consists of `atom`.
    pub fn atom(&mut self, atom: &Atom) -> Edge {
        self.circuit.input(self.vocabulary.intern(atom))
    }
}

/// One conjunct of a problem, over the variables of a [`Workspace`].
#[derive(Clone, Debug)]
pub enum Part {
    /// A conjunction of clauses.
    Clauses(Cnf),
    /// A formula in the workspace's circuit.
    Formula(Edge),
}

impl Part {
    /// The literals that the part mentions, some perhaps more than once.
    pub fn literals(&self, circuit: &Circuit) -> Cow<'_, [Lit]> {
        match self {
            Self::Clauses(cnf) => cnf.literals().into(),
            Self::Formula(root) => circuit.literals(&[*root]).into(),
        }
    }

    /// The variables that the part mentions.
    pub fn signature(&self, circuit: &Circuit) -> Signature {
        self.literals(circuit).iter().copied().collect()
    }

    /// The part as one formula with the same signature.
    pub fn to_formula(&self, circuit: &mut Circuit) -> Edge {
        match self {
            Self::Formula(root) => *root,
            Self::Clauses(cnf) => {
                let mut conjunction = None;
                for clause in cnf.iter() {
                    let literals: Vec<Edge> = clause.iter().map(|&l| circuit.literal(l)).collect();
                    let clause = literals.into_iter().reduce(|a, b| circuit.or_as_written(a, b));
                    let clause = clause.unwrap_or(Edge::FALSE);
                    conjunction =
                        Some(conjunction.map_or(clause, |c| circuit.and_as_written(c, clause)));
                }
                conjunction.unwrap_or(Edge::TRUE)
            }
        }
    }
}
