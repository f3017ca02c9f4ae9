//! Judging results by BatSat, called directly on an encoding made here.

use std::collections::{BTreeSet, HashMap};

use batsat::{BasicSolver, Lit, SolverInterface, lbool};
use craig::{Aig, Formula};

use crate::structured::Clauses;

/// A clause set under construction, over DIMACS variables and the gates of results.
#[derive(Default)]
pub struct Judge {
    solver: BasicSolver,
    atoms: HashMap<i32, Lit>,
}

impl Judge {
    /// A judge that holds `clauses`.
    pub fn of<'a>(clauses: impl IntoIterator<Item = &'a Vec<i32>>) -> Self {
        let mut judge = Self::default();
        for clause in clauses {
            let clause: Vec<Lit> = clause.iter().map(|&literal| judge.literal(literal)).collect();
            judge.require(&clause);
        }
        judge
    }

    /// The solver's literal for a DIMACS one.
    pub fn literal(&mut self, literal: i32) -> Lit {
        let fresh = || Lit::new(self.solver.new_var_default(), true);
        let atom = *self.atoms.entry(literal.abs()).or_insert_with(fresh);
        if literal < 0 { !atom } else { atom }
    }

    /// A literal that equals `formula`.
    pub fn formula(&mut self, formula: &Formula) -> Lit {
        let aig = Aig::new(std::slice::from_ref(formula));
        let mut nodes = vec![Lit::new(self.solver.new_var_default(), true)];
        self.require(&[!nodes[0]]);
        nodes.extend(aig.inputs.iter().map(|atom| self.literal(atom.number().unwrap() as i32)));
        let signed = |nodes: &[Lit], literal: u32| nodes[literal as usize / 2] ^ (literal % 2 == 1);
        for gate in &aig.gates {
            let [a, b] = gate.map(|literal| signed(&nodes, literal));
            let output = Lit::new(self.solver.new_var_default(), true);
            for clause in [&[!output, a][..], &[!output, b], &[output, !a, !b]] {
                self.require(clause);
            }
            nodes.push(output);
        }
        signed(&nodes, aig.outputs[0])
    }

    /// Adds a clause.
    pub fn require(&mut self, clause: &[Lit]) {
        self.solver.add_clause_reuse(&mut clause.to_vec());
    }

    /// Whether the clauses have a model in which all of `formulas` hold.
    pub fn admits(&mut self, formulas: &[Formula]) -> bool {
        let assumptions: Vec<Lit> = formulas.iter().map(|formula| self.formula(formula)).collect();
        self.solver.solve_limited(&assumptions) == lbool::TRUE
    }
}

/// The literals in the negation normal form of `formula`.
pub fn literals(formula: &Formula) -> BTreeSet<i32> {
    let aig = Aig::new(std::slice::from_ref(formula));
    let (mut pending, mut seen, mut found) =
        (aig.outputs.clone(), BTreeSet::new(), BTreeSet::new());
    while let Some(literal) = pending.pop() {
        let (Some(node), true) = ((literal as usize / 2).checked_sub(1), seen.insert(literal))
        else {
            continue;
        };
        if let Some(atom) = aig.inputs.get(node) {
            found.insert(atom.number().unwrap() as i32 * if literal % 2 == 1 { -1 } else { 1 });
        } else {
            pending.extend(aig.gates[node - aig.inputs.len()].map(|operand| operand ^ literal & 1));
        }
    }
    found
}

/// A literal of `formula` that is not shared by the parts that `in_a` accepts and the others.
pub fn stray_literal(
    parts: &[Clauses],
    in_a: impl Fn(usize) -> bool,
    formula: &Formula,
    lyndon: bool,
) -> Option<i32> {
    let [a, b] = [true, false].map(|side| {
        let own = parts.iter().enumerate().filter(|&(part, _)| in_a(part) == side);
        own.flat_map(|(_, clauses)| clauses.concat()).collect::<BTreeSet<i32>>()
    });
    let has = |side: &BTreeSet<i32>, l: i32| side.contains(&l) || !lyndon && side.contains(&-l);
    literals(formula).into_iter().find(|&literal| !has(&a, literal) || !has(&b, -literal))
}

/// What is wrong with `found` as the interpolants of the tree with these `parents`, if anything.
/// Node `k` holds part `k` if there is one.
pub fn tree_fault(
    parts: &[Clauses],
    parents: &[Option<usize>],
    found: &[Formula],
    lyndon: bool,
) -> Option<String> {
    let cuts: Vec<usize> = (0..parents.len()).filter(|&node| parents[node].is_some()).collect();
    if cuts.len() != found.len() {
        return Some(format!("{} results for {} cuts", found.len(), cuts.len()));
    }
    let mut around = vec![Vec::new(); parents.len()];
    for (&node, formula) in cuts.iter().zip(found) {
        let is_below = |part| std::iter::successors(Some(part), |&n| parents[n]).any(|n| n == node);
        if let Some(stray) = stray_literal(parts, is_below, formula, lyndon) {
            return Some(format!("node {node} uses {stray}"));
        }
        around[node].push(!formula);
        around[parents[node]?].push(formula.clone());
    }
    let fails =
        |&node: &usize| Judge::of(parts.get(node).into_iter().flatten()).admits(&around[node]);
    (0..parents.len()).find(fails).map(|node| format!("the entailment at node {node} fails"))
}
