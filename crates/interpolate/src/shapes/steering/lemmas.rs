//! Building an interpolant on the caller's lemmas.
//!
//! Those that A implies join B, and the method supplies whatever is still missing.

use std::sync::Arc;

use craig_logic::{Circuit, ClauseSink, Cnf, Edge, Lit, Tseitin, Var};
use craig_proofs::ClauseId;
use craig_solvers::{Budget, Cdcl, Status};

use crate::engines::cubes::irredundant;
use crate::engines::evidence::{Derivation, Evidence, Meanings, Step};
use crate::problem::{Cut, Interpolant, Partition, PartitionCut, Side, Tree};
use crate::run::{Halt, Run, solver_for};
use crate::shapes::plan::Method;
use crate::shapes::{Separator, one_cut};

/// One part's solver, which can be asked about formulas.
struct Oracle {
    solver: Cdcl,
    encoder: Tseitin,
    /// The solver's work at which questions are given up.
    limit: u64,
    var_count: usize,
    /// The clauses of its refutations, if evidence is wanted.
    cores: Vec<ClauseId>,
}

impl Oracle {
    fn new<'c>(var_count: usize, clauses: impl Iterator<Item = &'c [Lit]>, run: &Run) -> Self {
        let mut cnf = Cnf::with_vars(var_count);
        cnf.extend(clauses);
        let solver = solver_for(&cnf, run.settings.keep_evidence, run.settings);
        Self {
            limit: solver.work().saturating_add(super::budget(run)),
            solver,
            encoder: Tseitin::default(),
            var_count,
            cores: Vec::new(),
        }
    }

    fn literals(&mut self, circuit: &Circuit, formulas: &[Edge]) -> Vec<Lit> {
        formulas.iter().map(|&root| self.encoder.literal(circuit, root, &mut self.solver)).collect()
    }

    /// Whether the clauses are seen within the budget to contradict `formulas`.
    fn refutes(&mut self, circuit: &Circuit, formulas: &[Edge]) -> bool {
        let assumptions = self.literals(circuit, formulas);
        let budget = Budget::work(self.limit.saturating_sub(self.solver.work()));
        let is_refuted = self.solver.solve(&assumptions, budget) == Status::Unsatisfiable;
        if is_refuted && self.solver.is_recording() {
            self.cores.extend(self.solver.core_clause());
        }
        is_refuted
    }

    /// The step that repeats its refutations, if evidence is wanted. They were about `formulas`.
    fn derivation(&self, circuit: &Circuit, formulas: &[Edge]) -> Option<Step> {
        self.solver.is_recording().then(|| {
            let mut meanings = Meanings::identity(self.var_count);
            meanings.push_auxiliaries(&self.encoder, circuit, formulas);
            Derivation::meaning(&self.solver, self.cores.clone(), meanings).into_step()
        })
    }
}

/// Whether some cut of `tree` shares the atoms of one of `lemmas`, and the parts up to it imply that.
/// Returns the work too.
pub(super) fn are_of_use(
    lemmas: &[Interpolant],
    partition: &Partition,
    tree: &Tree,
    run: &Run,
) -> (bool, u64) {
    let shared = partition.shared(tree, 0..partition.cnf().len());
    let mut oracle = Oracle::new(partition.cnf().var_count(), std::iter::empty(), run);
    let mut parts: Vec<usize> = (0..partition.part_count()).collect();
    parts.sort_by_key(|&part| tree.rank(tree.node_of(part)));
    let (mut parts, mut circuit) = (parts.into_iter().peekable(), Circuit::new());
    let are_of_use = (0..tree.node_count() as u32 - 1).any(|rank| {
        while let Some(part) = parts.next_if(|&part| tree.rank(tree.node_of(part)) <= rank) {
            partition.part(part).for_each(|clause| oracle.solver.add_clause(clause));
        }
        let is_shared =
            |var: Var| shared.outputs_of(var.positive()).is_some_and(|cuts| cuts.contains(rank));
        lemmas.iter().filter(|lemma| lemma.support().into_iter().all(is_shared)).any(|lemma| {
            let root = circuit.import(&lemma.circuit, &lemma.roots)[0];
            oracle.refutes(&circuit, &[!root])
        })
    });
    (are_of_use, oracle.solver.work())
}

/// The interpolant of `cut` by `method`, made of `lemmas` as far as possible.
pub(in crate::shapes) fn on_lemmas(
    method: Method,
    cut: &PartitionCut,
    lemmas: &[Interpolant],
    run: &mut Run,
) -> Result<Separator, Halt> {
    if lemmas.is_empty() {
        return one_cut::separate(method, cut, None, run);
    }
    let pair = &cut.to_pair();
    let (cut, mut circuit) = (pair.first_cut(), Circuit::new());
    let (implied, implication, work) =
        run.stage("lemmas", |run| implied(pair, lemmas, &mut circuit, run));
    run.charge(work);
    if implied.is_empty() {
        return one_cut::separate(method, &cut, None, run);
    }
    let (mut b, mut rest) = (Oracle::new(cut.var_count(), pair.part(1), run), Edge::TRUE);
    let (mut contradiction, mut evidence_of_rest) = (None, None);
    run.statistics.engine = "lemmas";
    let are_enough = run.stage("lemmas", |_| b.refutes(&circuit, &implied));
    run.charge(b.solver.work());
    if are_enough {
        contradiction = b.derivation(&circuit, &implied);
    } else {
        let Separator { interpolant: found, evidence } =
            remainder(method, pair, &circuit, &implied, run)?;
        rest = circuit.import_as_written(&found.circuit, &found.roots, Circuit::input)[0];
        b.encoder.assert(&circuit, rest, &mut b.solver);
        evidence_of_rest = evidence;
    }
    let (kept, work): (Vec<Edge>, u64) = run.stage("lemmas", |run| {
        // The lemmas that were offered first are the last to be dropped.
        let (literals, work) = (
            b.literals(&circuit, &implied),
            super::budget(run).min(b.solver.work() + run.parameters().lemmas_floor),
        );
        let (needed, work) = irredundant(b.solver, &literals.rchunks(1).collect(), work);
        let mut needed = needed.literals().to_vec();
        needed.sort_unstable();
        let kept =
            implied.iter().zip(literals).filter(|(_, lit)| needed.binary_search(lit).is_ok());
        (kept.map(|(&lemma, _)| lemma).chain([rest]).collect(), work)
    });
    run.charge(work);
    let root = circuit.and_all(kept.iter().copied());
    let evidence = run.settings.keep_evidence.then(|| {
        Evidence::new(|side| {
            let earlier = evidence_of_rest.iter().map(|earlier| earlier.for_side(side)).collect();
            if side == Side::A {
                let rest = Arc::new(Interpolant::new(&circuit, &[rest]));
                [Step::Lemma(rest, earlier)].into_iter().chain(implication.clone()).collect()
            } else {
                // Each lemma that was dropped follows from B and those before it.
                let all = Step::units(&circuit, &[&kept[..], &implied].concat());
                [all].into_iter().chain(contradiction.clone()).chain(earlier).collect()
            }
        })
    });
    run.statistics.size_bound = None;
    Ok(Separator { interpolant: Interpolant::new(&circuit, &[root]), evidence })
}

/// The interpolant of the two parts of `pair`, if B may assume the `implied` formulas of `circuit`.
fn remainder(
    method: Method,
    pair: &Partition,
    circuit: &Circuit,
    implied: &[Edge],
    run: &mut Run,
) -> Result<Separator, Halt> {
    let (mut cnf, mut encoder) = (pair.cnf().clone(), Tseitin::default());
    for &lemma in implied {
        encoder.assert(circuit, lemma, &mut cnf);
    }
    let ends = vec![pair.ends()[0], cnf.len()];
    let extended = Partition::new(cnf, ends);
    let found = one_cut::separate(method, &extended.first_cut(), None, run)?;
    let evidence = found.evidence.map(|earlier| {
        let mut meanings = Meanings::identity(pair.cnf().var_count());
        meanings.push_auxiliaries(&encoder, circuit, implied);
        let assumed = meanings.claims(extended.cnf().iter().skip(pair.cnf().len()));
        let for_b = [assumed, Step::Meanings(Arc::new(meanings))];
        Evidence::new(|side| {
            let first = if side == Side::B { &for_b[..] } else { &[] };
            [first, &[Step::Earlier(Arc::clone(&earlier))]].concat()
        })
    });
    Ok(Separator { evidence, ..found })
}

/// Those of `lemmas` that are over shared variables and follow from A, copied into `circuit`, and
/// the step that derives them. Returns the work too.
fn implied(
    pair: &Partition,
    lemmas: &[Interpolant],
    circuit: &mut Circuit,
    run: &Run,
) -> (Vec<Edge>, Option<Step>, u64) {
    let (cut, mut a, mut asked, mut implied) = (pair.first_cut(), None, Vec::new(), Vec::new());
    for lemma in lemmas.iter().filter(|lemma| lemma.support().into_iter().all(|v| cut.is_shared(v)))
    {
        let root = circuit.import(&lemma.circuit, &lemma.roots)[0];
        asked.push(root);
        if a.get_or_insert_with(|| Oracle::new(cut.var_count(), pair.part(0), run))
            .refutes(circuit, &[!root])
        {
            implied.push(root);
        }
    }
    let work = a.as_ref().map_or(0, |oracle| oracle.solver.work());
    (implied, a.and_then(|oracle| oracle.derivation(circuit, &asked)), work)
}
