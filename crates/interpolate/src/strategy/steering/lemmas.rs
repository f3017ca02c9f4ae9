//! Building an interpolant on the caller's lemmas.
//!
//! Those that A implies join B, and the method supplies whatever is still missing.

use craig_logic::{Circuit, Cnf, Edge, Interrupted, Lit, Tseitin};
use craig_solvers::Cdcl;

use crate::engines::cubes::irredundant;
use crate::problem::{Cut, Interpolant, Partition};
use crate::run::tuning::steering::PRUNING_FLOOR;
use crate::run::{Halt, Run, is_satisfiable, solver_for};
use crate::strategy::one_cut;
use crate::strategy::plan::Method;

/// One part's solver, which can be asked about formulas.
struct Oracle {
    solver: Cdcl,
    encoder: Tseitin,
}

impl Oracle {
    fn new(pair: &Partition, part: usize, run: &Run) -> Self {
        let mut cnf = Cnf::with_vars(pair.cnf().var_count());
        cnf.extend(pair.part(part));
        Self { solver: solver_for(&cnf, false, run.settings), encoder: Tseitin::default() }
    }

    fn literals(&mut self, circuit: &Circuit, formulas: &[Edge]) -> Vec<Lit> {
        formulas.iter().map(|&root| self.encoder.literal(circuit, root, &mut self.solver)).collect()
    }

    fn admits(&mut self, circuit: &Circuit, formulas: &[Edge]) -> Result<bool, Interrupted> {
        let assumptions = self.literals(circuit, formulas);
        is_satisfiable(&mut self.solver, &assumptions)
    }
}

/// The interpolant of the two parts of `pair`.
pub(super) fn separate(
    method: Method,
    pair: &Partition,
    lemmas: &[Interpolant],
    run: &mut Run,
) -> Result<Interpolant, Halt> {
    let (cut, mut circuit) = (pair.first_cut(), Circuit::new());
    let implied = run.stage("lemmas", |run| implied(pair, lemmas, &mut circuit, run))?;
    if implied.is_empty() {
        return one_cut::separate(method, &cut, None, run);
    }
    let (mut b, mut rest) = (Oracle::new(pair, 1, run), Edge::TRUE);
    run.statistics.engine = "lemmas";
    if run.stage("lemmas", |_| b.admits(&circuit, &implied))? {
        let (mut cnf, mut encoder) = (pair.cnf().clone(), Tseitin::default());
        for &lemma in &implied {
            encoder.assert(&circuit, lemma, &mut cnf);
        }
        let ends = vec![pair.ends()[0], cnf.len()];
        let found = one_cut::separate(method, &Partition::new(cnf, ends).first_cut(), None, run)?;
        rest = circuit.import_as_written(&found.circuit, &found.roots, Circuit::input)[0];
        b.encoder.assert(&circuit, rest, &mut b.solver);
    }
    let root = run.stage("lemmas", |_| {
        // The lemmas that were offered first are the last to be dropped.
        let (literals, work) = (b.literals(&circuit, &implied), b.solver.work() + PRUNING_FLOOR);
        let mut needed =
            irredundant(b.solver, &literals.rchunks(1).collect(), work).literals().to_vec();
        needed.sort_unstable();
        let kept =
            implied.iter().zip(literals).filter(|(_, lit)| needed.binary_search(lit).is_ok());
        circuit.and_all(kept.map(|(&lemma, _)| lemma).chain([rest]))
    });
    run.statistics.size_bound = None;
    Ok(Interpolant::new(&circuit, &[root]))
}

/// Those of `lemmas` that are over shared variables and follow from A, copied into `circuit`.
fn implied(
    pair: &Partition,
    lemmas: &[Interpolant],
    circuit: &mut Circuit,
    run: &Run,
) -> Result<Vec<Edge>, Interrupted> {
    let (cut, mut a, mut implied) = (pair.first_cut(), None, Vec::new());
    for lemma in lemmas.iter().filter(|lemma| lemma.support().into_iter().all(|v| cut.is_shared(v)))
    {
        let root = circuit.import(&lemma.circuit, &lemma.roots)[0];
        if !a.get_or_insert_with(|| Oracle::new(pair, 0, run)).admits(circuit, &[!root])? {
            implied.push(root);
        }
    }
    Ok(implied)
}
