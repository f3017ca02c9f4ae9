//! What the readers return.

use std::collections::BTreeMap;

use craig_logic::{Atom, Circuit, Edge, Part, Var};

use crate::XorCnf;

/// The format that an input turned out to have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DocumentKind {
    /// DIMACS CNF: one part of clauses.
    Cnf,
    /// Group CNF: one part of clauses a group.
    Gcnf,
    /// CNF with a quantifier prefix: one part of clauses.
    Qdimacs,
    /// Formula text: one part a formula.
    Text,
    /// Combinational AIGER: one part an output.
    Aiger,
    /// DIMACS `.sat`: one formula.
    Sat,
    /// A result that was written as [`Format::Cnf`](crate::Format::Cnf): one formula a root.
    CnfResult,
}

/// The quantifier of a block of variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantifier {
    /// For some value.
    Exists,
    /// For both values.
    Forall,
}

/// The content of one input, over the variables of the workspace that it was read into.
#[derive(Clone, Debug)]
pub struct Document {
    /// The name of the input.
    pub name: String,
    /// Its format.
    pub kind: DocumentKind,
    /// Its clause sets or formulas.
    pub parts: Vec<Part>,
    /// Oddities that did not stop the reading, each as `FILE:LINE: cause` or `FILE: cause`.
    pub warnings: Vec<String>,
    /// The variable count of a DIMACS header, raised to the largest number in use; otherwise 0.
    /// It may be huge in a tiny file.
    pub declared_vars: u32,
    /// The numbers up to this one are atoms of the input, even if no clause has them. Unlike
    /// `declared_vars`, it leaves out those that a CNF result uses for names and for gates.
    pub known_vars: u32,
    /// The gates that eliminating the quantifiers of formula text has made.
    pub expanded_gates: usize,
    /// The QDIMACS prefix, outermost block first; neighbours differ in their quantifier.
    pub prefix: Vec<(Quantifier, Vec<Var>)>,
    /// The atoms of the `c p show` lines, to which a count of models is projected.
    pub shown: Option<Vec<Atom>>,
    /// The atoms of the `c ind` lines, which are said to determine the others.
    pub independent: Option<Vec<Atom>>,
    /// For each clause of the concatenated parts its position in the file, counted from 0;
    /// `None` if the two orders agree.
    pub file_positions: Option<Vec<u32>>,
    /// If the file has XOR clauses, the lines of each part, and otherwise nothing.
    pub xor_parts: Vec<XorCnf>,
    /// The formulas, if the parts are formulas.
    pub outputs: Option<Vec<Edge>>,
}

impl Document {
    /// A document of `parts` with no name, warning or header.
    pub fn new(kind: DocumentKind, parts: Vec<Part>) -> Self {
        Self {
            name: String::new(),
            kind,
            parts,
            warnings: Vec::new(),
            declared_vars: 0,
            known_vars: 0,
            expanded_gates: 0,
            prefix: Vec::new(),
            shown: None,
            independent: None,
            file_positions: None,
            xor_parts: Vec::new(),
            outputs: None,
        }
    }

    pub(crate) fn of_formulas(kind: DocumentKind, roots: Vec<Edge>) -> Self {
        let parts = roots.iter().map(|&root| Part::Formula(root)).collect();
        Self { outputs: Some(roots), ..Self::new(kind, parts) }
    }
}

/// One bit of state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Latch {
    /// The variable for its current value.
    pub var: Var,
    /// Its value in the next step.
    pub next: Edge,
    /// Its initial value.
    pub reset: Reset,
}

/// How a latch starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reset {
    /// With this value.
    Constant(bool),
    /// With either value.
    Free,
    /// With the value that this formula of the inputs and other latches has in the first step.
    Function(Edge),
}

/// The names that an AIGER symbol table gives, by position within each section.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Symbols {
    /// Names of inputs.
    pub inputs: BTreeMap<usize, String>,
    /// Names of latches.
    pub latches: BTreeMap<usize, String>,
    /// Names of outputs.
    pub outputs: BTreeMap<usize, String>,
    /// Names of bad-state properties.
    pub bad: BTreeMap<usize, String>,
    /// Names of invariant constraints.
    pub constraints: BTreeMap<usize, String>,
    /// Names of justice properties.
    pub justice: BTreeMap<usize, String>,
    /// Names of fairness constraints.
    pub fairness: BTreeMap<usize, String>,
}

/// A sequential circuit of AIGER 1.9. The inputs are the first variables, and the latches follow.
#[derive(Clone, Debug, Default)]
pub struct AigerModel {
    /// Holds the gates, unsimplified.
    pub circuit: Circuit,
    /// The primary inputs.
    pub inputs: Vec<Var>,
    /// The state.
    pub latches: Vec<Latch>,
    /// The outputs, which older files use as bad-state properties.
    pub outputs: Vec<Edge>,
    /// The bad-state properties.
    pub bad: Vec<Edge>,
    /// The invariant constraints.
    pub constraints: Vec<Edge>,
    /// The number of justice properties, which are checked for form and dropped.
    pub justice_count: usize,
    /// The number of fairness constraints, likewise.
    pub fairness_count: usize,
    /// The symbol table.
    pub symbols: Symbols,
    /// Oddities that did not stop the reading.
    pub warnings: Vec<String>,
}
