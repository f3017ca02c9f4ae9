//! Weakening the interpolants of a tree from its root down, each to what the node above it needs.
//!
//! Bisection fixes an interpolant before those above it are known, and on the proof's core alone. So it
//! mostly says more than the whole next part needs in order to imply the next interpolant. Here each is
//! interpolated against just that: the old one is A, and the node above with the interpolants around it
//! is B. What one cut drops, the cuts below it no longer have to support. The pass reads each part once.

use std::sync::Arc;

use craig_logic::{Circuit, Cnf, Edge, Encoding, Tseitin, Var};

use super::Found;
use crate::engines::Candidate;
use crate::engines::evidence::{Meanings, Step, TreeEvidence};
use crate::portfolio::{Portfolio, WEAKENING};
use crate::problem::{Interpolant, Partition, Side, Tree};
use crate::run::tuning::cost::{COPY_PER_GATE, DIVIDE, DIVIDE_PER_LITERAL};
use crate::run::{Halt, Run};

/// A cut is not begun unless this much work is left for each clause of the node above it.
const MIN_WORK_PER_CLAUSE: u64 = 300;

/// One cut as a problem of its own.
struct Window {
    /// The old interpolant, and then the node above it.
    pair: Partition,
    /// The whole problem's variable for each of those that are no auxiliaries.
    vars: Vec<Var>,
    /// If evidence is wanted: for each side, the steps that lead from the whole problem to its clauses.
    origins: Option<[Vec<Step>; 2]>,
}

/// Interpolants of `tree` that follow from those `found` and have no more gates, cut by cut, as far as
/// the ledger allows.
pub(super) fn weaken(
    found: Found,
    partition: &Partition,
    tree: &Tree,
    run: &mut Run,
) -> Result<Found, Halt> {
    let Found { interpolant: Interpolant { mut circuit, roots, .. }, mut evidence } = found;
    // By node: its interpolant, which is false at the root, its children, and its parts.
    let mut formulas = vec![Edge::FALSE; tree.node_count()];
    let (mut children, mut parts) =
        (vec![Vec::new(); tree.node_count()], vec![Vec::new(); tree.node_count()]);
    for (node, root) in tree.cuts().zip(roots) {
        formulas[node] = root;
        children[tree.parent(node).expect("the root is no cut")].push(node);
    }
    (0..partition.part_count()).for_each(|part| parts[tree.node_of(part)].push(part));
    for &node in tree.bottom_up().iter().rev().skip(1) {
        let (parent, old) = (tree.parent(node).expect("the root comes last"), formulas[node]);
        let clauses: usize =
            parts[parent].iter().map(|&part| partition.positions(part).len()).sum();
        if run.ledger.left() < DIVIDE + MIN_WORK_PER_CLAUSE * clauses as u64
            || run.interrupt().is_raised()
        {
            break;
        } else if circuit.operands(old).is_none() {
            continue;
        }
        let siblings = children[parent].iter().filter(|&&child| child != node);
        let around: Vec<Edge> = [old, !formulas[parent]]
            .into_iter()
            .chain(siblings.map(|&child| formulas[child]))
            .collect();
        let (around, old) =
            (Interpolant::new(&circuit, &around), Interpolant::new(&circuit, &[old]));
        let window =
            run.stage("weaken", |run| Window::new(&around, &parts[parent], partition, run));
        let size = window.pair.cnf().literals().len() as u64;
        run.charge(DIVIDE + DIVIDE_PER_LITERAL * size + COPY_PER_GATE * around.gates() as u64);
        let Some(new) = window.interpolate(run)?.filter(|new| new.gates() <= old.gates()) else {
            continue;
        };
        let input = |circuit: &mut Circuit, var: Var| circuit.input(window.vars[var.index()]);
        formulas[node] =
            circuit.import_as_written(&new.interpolant.circuit, &new.interpolant.roots, input)[0];
        if let Some(((TreeEvidence { nodes }, [of_a, of_b]), new)) =
            evidence.as_mut().zip(window.origins).zip(new.evidence)
        {
            // The node above is refuted afresh. The one below gets from the new interpolant to the old.
            nodes[parent] = [of_b, vec![new.for_side(Side::B)]].concat();
            let denied = Interpolant::new(&old.circuit, &[!old.roots[0]]);
            nodes[node].insert(
                0,
                Step::Lemma(Arc::new(denied), [of_a, vec![new.for_side(Side::A)]].concat()),
            );
        }
    }
    let roots: Vec<Edge> = tree.cuts().map(|node| formulas[node]).collect();
    Ok(Found { interpolant: Interpolant::new(&circuit, &roots), evidence })
}

impl Window {
    /// The first formula of `around` against the others and the given `parts` of `partition`.
    fn new(around: &Interpolant, parts: &[usize], partition: &Partition, run: &Run) -> Self {
        let clauses = parts.iter().flat_map(|&part| partition.part(part));
        let mut vars: Vec<Var> =
            clauses.clone().flatten().map(|lit| lit.var()).chain(around.support()).collect();
        vars.sort_unstable();
        vars.dedup();
        let local = |var: Var| Var::new(vars.partition_point(|&other| other < var));
        let Interpolant { circuit, roots, .. } = around.renamed(local);
        let encoding = if run.settings.lyndon { Encoding::ByPolarity } else { Encoding::Full };
        let mut meanings =
            run.settings.keep_evidence.then(|| Meanings::of_vars(vars.iter().copied()));
        let mut cnf = Cnf::with_vars(vars.len());
        let borders = [&roots[..1], &roots[1..]].map(|roots| {
            let (start, mut encoder) = (cnf.len(), Tseitin::new(encoding));
            for &root in roots {
                encoder.assert(&circuit, root, &mut cnf);
            }
            if let Some(meanings) = &mut meanings {
                meanings.push_auxiliaries(&encoder, &circuit, roots);
            }
            start..cnf.len()
        });
        let origins = meanings.map(Arc::new).map(|meanings| {
            let claims =
                |border: std::ops::Range<usize>| meanings.claims(border.map(|at| &cnf[at]));
            borders
                .clone()
                .map(|border| vec![claims(border), Step::Meanings(Arc::clone(&meanings))])
        });
        for clause in clauses {
            cnf.push_iter(clause.iter().map(|lit| lit.with_var(local(lit.var()))));
        }
        let ends = vec![borders[0].end, cnf.len()];
        let mut pair = Partition::new(cnf, ends);
        pair.monotone =
            (0..vars.len()).filter(|&at| partition.monotone.contains(vars[at].index())).collect();
        Self { pair, vars, origins }
    }

    /// The clauses of the old interpolant that the node above needs, if half of the work left finds them.
    fn interpolate(&self, run: &mut Run) -> Result<Option<Candidate>, Halt> {
        let (cut, mut piece) = (self.pair.first_cut(), run.piece(0.5));
        let outcome = Portfolio::new(&cut, WEAKENING).run(&mut piece).map_err(Halt::after_proof);
        run.ledger.charge(piece.ledger.spent());
        run.statistics.merge_stages(&piece.statistics.stages);
        Ok(outcome?.best)
    }
}
