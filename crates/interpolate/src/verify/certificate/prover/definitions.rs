//! The variables of a side that gate recovery has replaced by formulas.
//!
//! A formula is a small function of the formulas of its operands, so each lemma about it follows from
//! the few gates between them. Simplification hides which formulas those are, and even which of two
//! came first. The netlist of the side's clauses tells both.

use std::io;

use craig_logic::{Edge, Lit, Netlist, Prefix, Var};

use super::view::View;
use super::{Lemma, Prover};
use crate::engines::evidence::Gates;

/// The clauses of a wider gate are left to the solver, as collecting the gate's window for each of them
/// would take quadratic time.
const MAX_LOCAL_CLAUSES: usize = 64;

pub(super) struct Definitions<'g> {
    gates: &'g Gates,
    /// The variables that have a formula other than themselves, each after its operands.
    order: Vec<Var>,
    /// By variable: its position in that order, counted from 1, or else 0.
    ranks: Vec<usize>,
    /// By variable: the positions of the clauses that define it.
    clauses: Vec<Vec<usize>>,
}

impl<'g> Definitions<'g> {
    /// Those of `gates`, whose recovery could replace the variables that `is_local` accepts.
    pub(super) fn new(gates: &'g Gates, is_local: impl Fn(Var) -> bool) -> Self {
        let vars: Vec<Var> = Var::range(gates.formulas.len()).collect();
        let prefix = Prefix::inner(vars.iter().map(|&var| is_local(var)));
        let Netlist { given, defined, is_implied, .. } =
            Netlist::recover(&gates.clauses, &prefix, &vars);
        let mut order: Vec<Var> = given.into_iter().chain(defined.iter().map(|d| d.0)).collect();
        order.retain(|&var| !is_own_formula(gates, var));
        let mut ranks = vec![0; vars.len()];
        (1..).zip(&order).for_each(|(rank, var)| ranks[var.index()] = rank);
        let mut definitions = Self { gates, order, ranks, clauses: vec![Vec::new(); vars.len()] };
        for (at, clause) in gates.clauses.iter().enumerate() {
            if let Some(var) = definitions.latest(clause)
                && (is_implied[at] || gates.formulas[var.index()].is_constant())
            {
                definitions.clauses[var.index()].push(at);
            }
        }
        definitions
    }

    /// The same where it is not known which variables were local.
    pub(super) fn of(gates: &'g Gates) -> Self {
        Self::new(gates, |var| !is_own_formula(gates, var))
    }

    /// The variable of `clause` that is defined last, which is the only one that it can define.
    fn latest(&self, clause: &[Lit]) -> Option<Var> {
        let rank = |var: &Var| self.ranks.get(var.index()).copied().unwrap_or(0);
        clause.iter().map(|lit| lit.var()).max_by_key(rank).filter(|var| rank(var) > 0)
    }

    fn operands(&self, var: Var) -> Vec<Var> {
        let clauses = self.clauses[var.index()].iter().map(|&at| &self.gates.clauses[at]);
        let mut operands: Vec<Var> = clauses.flatten().map(|lit| lit.var()).collect();
        operands.retain(|&other| other != var);
        operands.sort_unstable();
        operands.dedup();
        operands
    }

    fn formulas(&self, vars: &[Var]) -> Vec<Edge> {
        vars.iter().map(|var| self.gates.formulas[var.index()]).collect()
    }

    /// If `clause` is part of a small definition: the formula that it defines, and those of its operands.
    pub(super) fn around(&self, clause: &[Lit]) -> Option<(Edge, Vec<Edge>)> {
        let var = self.latest(clause)?;
        let is_same = |&at: &usize| self.gates.clauses[at].iter().all(|lit| clause.contains(lit));
        let own = &self.clauses[var.index()];
        let is_part = own.len() <= MAX_LOCAL_CLAUSES && own.iter().any(is_same);
        is_part.then(|| (self.gates.formulas[var.index()], self.formulas(&self.operands(var))))
    }

    /// Proves that each variable equals its formula. Returns the lemmas by variable.
    pub(super) fn tie(&self, view: &mut View, prover: &mut Prover) -> io::Result<Vec<Vec<Lemma>>> {
        let Gates { clauses, formulas, vars, .. } = self.gates;
        let meaning =
            |lit: Lit, prover: &Prover| prover.meaning(lit.with_var(vars[lit.var().index()]));
        let mut ties: Vec<Vec<Lemma>> = vec![Vec::new(); formulas.len()];
        for &var in &self.order {
            let operands = self.operands(var);
            let mut given: Vec<Lemma> =
                operands.iter().flat_map(|other| &ties[other.index()]).copied().collect();
            for &at in &self.clauses[var.index()] {
                let lits: Vec<Lit> = clauses[at].iter().map(|&lit| meaning(lit, prover)).collect();
                given.extend(prover.find(&lits).lemma());
            }
            let (formula, frontier) = (formulas[var.index()], self.formulas(&operands));
            let (own, gate) = (meaning(var.positive(), prover), view.lit(formula, prover)?);
            for clause in [[!own, gate], [own, !gate]] {
                let lemma = view.claim_nearby(&clause, &given, [&[formula], &frontier], prover)?;
                ties[var.index()].extend(lemma);
            }
        }
        Ok(ties)
    }
}

fn is_own_formula(gates: &Gates, var: Var) -> bool {
    gates.circuit.as_literal(gates.formulas[var.index()]) == Some(var.positive())
}
