//! Each pass against truth tables.

use std::sync::Arc;

use craig_logic::{Circuit, Cnf, Edge, Interrupt, Var};
use fastrand::Rng;

use super::decomposition::Decompositions;
use super::{Means, Pass};
use crate::engines::sides::{Shared, SideSolver, Sides};
use crate::problem::{Allowed, Confined, Interpolant, Tree};
use crate::run::{Settings, solver_for};

const VARS: usize = 10;

/// The value of each root in `row`, by a plain walk over the gates.
fn values(interpolant: &Interpolant, row: usize) -> Vec<bool> {
    let mut values: Vec<bool> = Vec::new();
    let value = |values: &[bool], edge: Edge| values[edge.node().index()] != edge.is_negated();
    for node in interpolant.nodes() {
        values.push(match interpolant.circuit.node(node.node()) {
            craig_logic::Node::False => false,
            craig_logic::Node::Input(var) => row >> var.index() & 1 == 1,
            craig_logic::Node::And(a, b) => value(&values, a) && value(&values, b),
        });
    }
    interpolant.roots.iter().map(|&root| value(&values, root)).collect()
}

fn table(interpolant: &Interpolant) -> Vec<Vec<bool>> {
    (0..1 << VARS).map(|row| values(interpolant, row)).collect()
}

fn random_circuit(rng: &mut Rng, roots: usize) -> Interpolant {
    let mut circuit = Circuit::new();
    let mut pool: Vec<Edge> = Var::range(rng.usize(2..=VARS)).map(|v| circuit.input(v)).collect();
    for _ in 0..rng.usize(..150) {
        let recent = pool[rng.usize(pool.len().saturating_sub(4)..pool.len())] ^ (rng.u8(..3) > 0);
        let any = pool[rng.usize(..pool.len())] ^ (rng.u8(..4) > 0);
        pool.push(circuit.and_as_written(recent, any));
    }
    let roots: Vec<Edge> = pool.iter().rev().take(roots).map(|&root| root ^ rng.bool()).collect();
    Interpolant::new(&circuit, &roots)
}

fn confined<'a>(interpolant: &Interpolant, allowed: &'a Allowed) -> Confined<'a> {
    Confined { interpolant: interpolant.clone(), allowed }
}

fn apply(pass: Pass, old: &Confined, sides: Option<&Sides>, work: u64) -> (Interpolant, u64) {
    let settings = Settings::default();
    pass.apply(
        old,
        work,
        None,
        Means {
            sides,
            is_redundant: false,
            parameters: settings.parameters(),
            interrupt: &Interrupt::new(),
        },
    )
}

/// Lets each of `roots` outputs use every variable.
fn everything(roots: usize) -> Allowed {
    let ends = Var::range(VARS).flat_map(|var| [0, roots].map(|node| (var.positive(), node)));
    Allowed::at_cuts(&Tree::sequence(roots + 1), false, ends)
}

#[test]
fn no_pass_gives_an_output_an_atom_of_another() {
    let mut circuit = Circuit::new();
    let [p, q, first, second] = [0, 1, 2, 3].map(|index| circuit.input(Var::new(index)));
    // Both outputs are `p & q`, each spelled with a needless atom that the other may not use.
    let roots = [first, second].map(|own| {
        let [with, without] = [own, !own].map(|own| {
            let partly = circuit.and_as_written(p, own);
            circuit.and_as_written(partly, q)
        });
        circuit.or_as_written(with, without)
    });
    let occurrences = [(0, 0), (0, 2), (1, 0), (1, 2), (2, 0), (2, 1), (3, 1), (3, 2)];
    let occurrences = occurrences.map(|(var, node)| (Var::new(var).positive(), node));
    let allowed = Allowed::at_cuts(&Tree::sequence(3), false, occurrences);
    let old = Interpolant::new(&circuit, &roots);
    for pass in [Pass::Refactor, Pass::Regroup, Pass::Rewrite, Pass::Reshape, Pass::Sweep] {
        let (new, _) = apply(pass, &confined(&old, &allowed), None, u64::MAX);
        assert!(!new.circuit.support(&new.roots[..1]).contains(&Var::new(3)), "{pass:?}");
        assert!(!new.circuit.support(&new.roots[1..]).contains(&Var::new(2)), "{pass:?}");
    }
    assert_eq!(allowed.violation(&circuit, &roots), None);
    assert_eq!(allowed.violation(&circuit, &[roots[0]; 2]), Some((1, Var::new(2).positive())));
}

#[test]
fn passes_keep_every_function_and_add_no_gate() {
    for pass in [Pass::Refactor, Pass::Regroup, Pass::Rewrite, Pass::Reshape, Pass::Sweep] {
        let mut saved = 0;
        for seed in 0..300 {
            let rng = &mut Rng::with_seed(seed);
            let old = random_circuit(rng, 3);
            let work = if seed % 4 == 0 { rng.u64(..20_000) } else { u64::MAX };
            let (new, _) = apply(pass, &confined(&old, &everything(3)), None, work);
            assert_eq!(table(&new), table(&old), "{pass:?}, seed {seed}");
            assert!(new.gates() <= old.gates(), "{pass:?}, seed {seed}");
            saved += old.gates() - new.gates();
        }
        assert!(saved > 300, "{pass:?} saved only {saved} gates");
    }
}

#[test]
fn every_function_of_four_variables_is_decomposed_into_itself() {
    let mut formulas = Decompositions::default();
    for function in 0..=u16::MAX {
        let mut circuit = Circuit::new();
        let leaves = std::array::from_fn(|index| circuit.input(Var::new(index)));
        let truth = u64::from(function) * 0x0001_0001_0001_0001;
        let root = formulas.build(truth, leaves, &mut circuit);
        let built = Interpolant::new(&circuit, &[root]);
        assert!(built.gates() <= formulas.gates(truth), "{function:#x}");
        assert!(
            (0..16).all(|row| values(&built, row) == [function >> row & 1 == 1]),
            "{function:#x}"
        );
    }
}

#[test]
fn refactoring_finds_gates_that_are_spelled_row_by_row() {
    // Parity, majority and a multiplexer of three variables, and the fewest gates of each.
    for (function, gates) in [(0x96_u8, 6), (0xE8, 4), (0xCA, 3)] {
        let mut circuit = Circuit::new();
        let mut root = Edge::FALSE;
        for row in (0..8).filter(|row| function >> row & 1 == 1) {
            let lits =
                Var::range(3).map(|var| circuit.literal(var.lit(row >> var.index() & 1 == 1)));
            let lits: Vec<Edge> = lits.collect();
            let cube = circuit.and_all(lits);
            root = circuit.or_as_written(root, cube);
        }
        let old = Interpolant::new(&circuit, &[root]);
        let (new, _) = apply(Pass::Refactor, &confined(&old, &everything(1)), None, u64::MAX);
        assert_eq!((table(&new), new.gates()), (table(&old), gates));
    }
}

#[test]
fn rewriting_uses_what_is_known_far_above_a_gate() {
    let mut circuit = Circuit::new();
    let inputs: Vec<Edge> = Var::range(VARS).map(|var| circuit.input(var)).collect();
    // The first input guards the root, and is read again below all the others.
    let nested = inputs[1..].iter().fold(inputs[0], |below, &x| !circuit.and_as_written(below, x));
    let root = circuit.and_as_written(inputs[0], nested);
    let old = Interpolant::new(&circuit, &[root]);
    let applied = apply(Pass::Rewrite, &confined(&old, &everything(1)), None, u64::MAX);
    let (new, _) = applied;
    assert_eq!(table(&new), table(&old));
    assert_eq!((old.gates(), new.gates()), (VARS, VARS - 1));
}

#[test]
fn a_decision_diagram_keeps_the_function() {
    let mut smaller = 0;
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        let old = random_circuit(rng, 1);
        let work = if seed % 4 == 0 { rng.u64(..3000) } else { u64::MAX };
        let (new, _) = apply(Pass::Collapse, &confined(&old, &everything(1)), None, work);
        assert_eq!(table(&new), table(&old), "seed {seed}");
        assert!(new.gates() <= old.gates(), "seed {seed}");
        smaller += usize::from(new.gates() < old.gates());
    }
    assert!(smaller > 100, "{smaller}");
}

#[test]
fn a_threshold_spelled_as_cubes_collapses_to_a_counter() {
    let mut circuit = Circuit::new();
    let cubes: Vec<Edge> = (0..1_usize << VARS)
        .filter(|row| row.count_ones() == 5)
        .map(|row| {
            let vars = Var::range(VARS).filter(|var| row >> var.index() & 1 == 1);
            let atoms: Vec<Edge> = vars.map(|var| circuit.input(var)).collect();
            circuit.and_all(atoms)
        })
        .collect();
    let root = circuit.or_all(cubes);
    let old = Interpolant::new(&circuit, &[root]);
    let (new, _) = apply(Pass::Collapse, &confined(&old, &everything(1)), None, u64::MAX);
    assert!(table(&new).iter().enumerate().all(|(row, value)| value[0] == (row.count_ones() >= 5)));
    assert!(new.gates() <= 2 * 5 * 6, "{} gates from {}", new.gates(), old.gates());
}

#[test]
fn dont_cares_keep_the_function_on_the_models_of_both_sides() {
    let (settings, mut changed) = (Settings::default(), 0);
    for seed in 0..100 {
        let rng = &mut Rng::with_seed(seed);
        let old = random_circuit(rng, 1);
        let before = table(&old);
        let cared: Vec<bool> = before.iter().map(|_| rng.u8(..8) == 0).collect();
        let sides = [true, false].map(|value| {
            let excluded = (0..1 << VARS).filter(|&row| !cared[row] || before[row][0] != value);
            let clause =
                |row: usize| Var::range(VARS).map(move |v| v.lit(row >> v.index() & 1 == 0));
            excluded.map(|row| clause(row).collect::<Vec<_>>()).collect::<Cnf>()
        });
        let solvers = sides.map(|cnf| {
            let mut side = SideSolver::default();
            side.solver = solver_for(&cnf, false, &settings);
            side.solver.reserve_vars(VARS);
            Arc::new(side)
        });
        let sides = Sides { shared: Shared::dense(Var::range(VARS).collect()), solvers };
        let (new, _) =
            apply(Pass::DontCares, &confined(&old, &everything(1)), Some(&sides), 1 << 40);
        let after = table(&new);
        assert!((0..1 << VARS).all(|row| !cared[row] || after[row] == before[row]), "seed {seed}");
        assert!(new.gates() <= old.gates());
        changed += usize::from(after != before);
    }
    assert!(changed > 5, "only {changed} functions changed");
}
