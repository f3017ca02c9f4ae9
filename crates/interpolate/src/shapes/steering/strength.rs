//! Moving interpolants toward one side of their cuts.
//!
//! Models of an interpolant are put to the side that implies it. Each one that the side refutes
//! gives a clause, and the interpolant with that clause is stronger. Weakening does the same to the
//! negation. A small problem ends at the strongest or the weakest interpolant.

use craig_logic::{Circuit, ClauseSink, Cnf, Edge, Encoding, Lit, Part, Signature, Tseitin, Var};
use craig_solvers::Cdcl;

use crate::compact::compact_alone_with;
use crate::engines::cubes::{Enumerator, Step, conjunction};
use crate::engines::evidence::{self, Evidence, TreeEvidence};
use crate::engines::sides::{Shared, SideSolver, Sides};
use crate::problem::{Interpolant, Side, Task, Tree, flags};
use crate::run::{Form, Run, solver_for};
use crate::shapes::Found;

/// The literals that may be added for each gate, so that the result stays useful.
const LITERALS_PER_GATE: usize = 2;
/// So many literals may be added to any result.
const FREE_LITERALS: usize = 100;

/// Interpolants of `tree` that imply those `found` if `side` is A, and follow from them if it is B.
/// Their evidence leads back to those.
pub(super) fn move_toward(
    side: Side,
    found: &Interpolant,
    task: Task,
    tree: &Tree,
    run: &mut Run,
) -> Found {
    let (settings, mut circuit) = (run.settings, task.circuit.clone());
    let roots = circuit.import_as_written(&found.circuit, &found.roots, Circuit::input);
    let allowed =
        task.allowed(tree, settings.lyndon, &Var::range(task.var_count).collect::<Vec<_>>());
    // An atom that the result has already adds nothing to its cost.
    let is_used = flags(&found.support(), task.var_count);
    let is_free = |var: Var| is_used[var.index()] || settings.hints.cost(var) == 0;
    // By node: its interpolant, which is false at the root, its output, its parts and its children.
    let mut nodes = vec![(Edge::FALSE, 0, Vec::new(), Vec::new()); tree.node_count()];
    for (output, (node, root)) in tree.cuts().zip(roots).enumerate() {
        (nodes[node].0, nodes[node].1) = (root, output);
        nodes[tree.parent(node).unwrap_or(node)].3.push(node);
    }
    task.parts.iter().enumerate().for_each(|(index, part)| nodes[tree.node_of(index)].2.push(part));
    // What a cut gains, the next in this order may build on.
    let mut order = tree.bottom_up()[..tree.node_count() - 1].to_vec();
    if side == Side::B {
        order.reverse();
    }
    let parameters = run.parameters();
    let share =
        (run.share(parameters.strength) / order.len() as u64).max(parameters.strength_floor);
    let mut steps = vec![Vec::new(); tree.node_count()];
    for node in order {
        if run.ledger.left() == 0 {
            break;
        }
        let (interpolant, output, ..) = nodes[node];
        let ends = [node, tree.parent(node).unwrap_or(node)];
        let (denied, _, parts, children) = &nodes[ends[side.index()]];
        let others = children.iter().filter(|&&child| child != node).map(|&child| nodes[child].0);
        let around: Vec<Part> =
            others.chain((side == Side::B).then_some(!*denied)).map(Part::Formula).collect();
        let context = Task { circuit: &circuit, ..task };
        let group = parts.iter().copied().chain(&around);
        // The results chain after each cut, so an interrupt leaves them as they are.
        let Ok(context) = context.encode_groups([group], Encoding::Full, run.interrupt()) else {
            break;
        };
        let implied = Interpolant::new(&circuit, &[interpolant ^ (side == Side::B)]);
        let is_usable =
            |lit: Lit| allowed.allows(output, lit ^ (side == Side::B)) && is_free(lit.var());
        let (clauses, work) = run.stage("strength", |run| {
            consequences(
                context.into_cnf(),
                &implied,
                is_usable,
                share.min(super::budget(run)),
                run,
            )
        });
        run.charge(work);
        if !clauses.is_empty() {
            let mut evidence = settings.keep_evidence.then(|| {
                Evidence::new(|of| {
                    let gained = (of == side).then(|| evidence::Step::claims(clauses.iter()));
                    let old = evidence::Step::units(&circuit, &[interpolant ^ (of == Side::A)]);
                    gained.into_iter().chain([old]).collect()
                })
            });
            let Interpolant { circuit: mut own, roots, .. } = implied;
            let more = conjunction(&clauses, &mut own);
            let root = own.and(roots[0], more) ^ (side == Side::B);
            let mut moved = Interpolant::new(&own, &[root]);
            if settings.form == Form::Circuit {
                let mut piece = run.piece(0.5);
                moved = compact_alone_with(moved, settings.lyndon, &mut evidence, &mut piece);
                run.charge(piece.ledger.spent());
            }
            for (end, of) in ends.into_iter().zip([Side::A, Side::B]) {
                steps[end].extend(evidence.as_ref().map(|evidence| evidence.for_side(of)));
            }
            nodes[node].0 =
                circuit.import_as_written(&moved.circuit, &moved.roots, Circuit::input)[0];
        }
    }
    run.statistics.size_bound = None;
    run.statistics.cut_short |= run.interrupt().is_raised();
    // A move may rest on the earlier ones, so the latest is undone first.
    for moves in &mut steps {
        moves.reverse();
    }
    let roots: Vec<Edge> = tree.cuts().map(|node| nodes[node].0).collect();
    let evidence = settings.keep_evidence.then_some(TreeEvidence { nodes: steps });
    Found { interpolant: Interpolant::new(&circuit, &roots), evidence }
}

/// Clauses of usable literals that `context` implies and `implied` does not, found within `work`.
/// Returns the work too.
fn consequences(
    context: Cnf,
    implied: &Interpolant,
    is_usable: impl Fn(Lit) -> bool,
    work: u64,
    run: &Run,
) -> (Cnf, u64) {
    let (context, vars) = context.condensed();
    let outer = |lit: Lit| lit.with_var(vars[lit.var().index()]);
    let (mut cnf, mut circuit) = (Cnf::with_vars(vars.len()), Circuit::new());
    let root = circuit.import_with(&implied.circuit, &implied.roots, |circuit, var| {
        circuit.input(vars.binary_search(&var).map_or_else(|_| cnf.fresh_var(), Var::new))
    })[0];
    Tseitin::default().assert(&circuit, root, &mut cnf);
    // A cube has only literals that the generator's signature has, and whose negations the context's has.
    let lits = Var::range(vars.len()).flat_map(|var| [var.positive(), var.negative()]);
    let usable: Vec<Lit> = lits.filter(|&lit| is_usable(outer(lit))).collect();
    let [own, other]: [Signature; 2] =
        [false, true].map(|negate| usable.iter().map(|&lit| lit ^ negate).collect());
    let shared = Shared::new(own.vars().collect(), own.vars().collect());
    let sides =
        Sides { shared, solvers: [own, other].map(|side| SideSolver::described(Vec::new(), side)) };
    let solvers = [&context, &cnf].map(|cnf| solver_for(cnf, false, run.settings));
    let loading = solvers.iter().map(Cdcl::work).sum::<u64>();
    let mut rng = fastrand::Rng::with_seed(run.settings.seed);
    let mut enumerator = Enumerator::new(&sides, Side::A, solvers, None);
    let size_limit = LITERALS_PER_GATE * implied.gates() + FREE_LITERALS;
    while let Some(left @ 1..) = work.checked_sub(enumerator.work())
        && enumerator.clauses.literals().len() < size_limit
    {
        enumerator.generator.scramble_phases(&mut rng);
        match enumerator.step(left) {
            Step::Clause => {}
            Step::Common(cube) => enumerator.exclude(&cube),
            Step::Paused | Step::Complete => break,
        }
    }
    (enumerator.clauses.map_literals(|lit| Some(outer(lit))), loading + enumerator.work())
}
