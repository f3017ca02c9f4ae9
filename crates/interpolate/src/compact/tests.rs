//! Each pass against truth tables.

use craig_logic::{Circuit, Cnf, Edge, Interrupt, Var};
use fastrand::Rng;

use super::Pass;
use crate::run::Run;
use crate::sides::Sides;
use crate::{Interpolant, Partition, Settings};

const VARS: usize = 10;

/// The value of each root in each row, by a plain walk over the gates.
fn table(interpolant: &Interpolant) -> Vec<Vec<bool>> {
    let row = |row: usize| {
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
    };
    (0..1 << VARS).map(row).collect()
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

#[test]
fn passes_keep_every_function_and_add_no_gate() {
    for pass in [Pass::Regroup, Pass::Rewrite, Pass::Reshape, Pass::Sweep] {
        let mut saved = 0;
        for seed in 0..300 {
            let rng = &mut Rng::with_seed(seed);
            let old = random_circuit(rng, 3);
            let work = if seed % 4 == 0 { rng.u64(..20_000) } else { u64::MAX };
            let (new, _) = pass.apply(&old, None, work, &Interrupt::new()).unwrap();
            assert_eq!(table(&new), table(&old), "{pass:?}, seed {seed}");
            assert!(new.gates() <= old.gates(), "{pass:?}, seed {seed}");
            saved += old.gates() - new.gates();
        }
        assert!(saved > 300, "{pass:?} saved only {saved} gates");
    }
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
        let partition: Partition = sides.iter().collect();
        let sides = Sides::new(&partition.cut(|part| part == 0), &Run::new(&settings));
        let (new, _) =
            Pass::DontCares.apply(&old, Some(&sides), 1 << 40, &Interrupt::new()).unwrap();
        let after = table(&new);
        assert!((0..1 << VARS).all(|row| !cared[row] || after[row] == before[row]), "seed {seed}");
        assert!(new.gates() <= old.gates());
        changed += usize::from(after != before);
    }
    assert!(changed > 5, "only {changed} functions changed");
}
