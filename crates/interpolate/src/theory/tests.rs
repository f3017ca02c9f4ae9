//! The solvers' work on long chains follows their length.

use craig_logic::{Circuit, Cnf, Edge, Part, Prefix, Var};

use super::define::first_wrong;
use super::{decompose, define_all};
use crate::problem::Task;
use crate::run::{Effort, Settings};

/// The link from the first atom to the last, which may read the one between.
type Link = fn(&mut Circuit, [Edge; 3], usize) -> Edge;

/// Each with the definitions that a link gives.
const LINKS: [(Link, usize); 5] = [
    (|c, [a, _, z], _| c.or(!a, z), 0),
    (|c, [a, _, z], _| c.xor(a, z), 1),
    (|c, [a, b, z], _| gate(c, z, Circuit::and, a, b), 1),
    (|c, [a, b, z], _| gate(c, z, Circuit::xor, a, b), 1),
    (|c, [a, b, z], at| gate(c, z, [Circuit::and, Circuit::or][at % 2], a, b), 1),
];

type Connective = fn(&mut Circuit, Edge, Edge) -> Edge;

fn gate(circuit: &mut Circuit, output: Edge, connective: Connective, a: Edge, b: Edge) -> Edge {
    let function = connective(circuit, a, b);
    circuit.iff_as_written(output, function)
}

/// The work of decomposing, of defining and of checking the definitions.
fn work_on_chain((link, defined): (Link, usize), length: usize, as_clauses: bool) -> [u64; 3] {
    let (mut circuit, var_count) = (Circuit::new(), 2 * length + 1);
    let atoms: Vec<Edge> = Var::range(var_count).map(|var| circuit.input(var)).collect();
    let links = (0..length).map(|at| link(&mut circuit, [0, 1, 2].map(|k| atoms[2 * at + k]), at));
    let links: Vec<Edge> = links.collect();
    let (vars, settings) =
        (circuit.support(&links), &Settings { effort: Effort::Fast, ..Settings::default() });
    let mut parts: Vec<Part> = links.into_iter().map(Part::Formula).collect();
    if as_clauses {
        let task = Task { circuit: &circuit, var_count, parts: &parts };
        parts = vec![Part::Clauses(super::conjuncts::encode(task, &settings.interrupt).unwrap())];
    }
    let (task, prefix) =
        (Task { circuit: &circuit, var_count, parts: &parts }, &Prefix(vec![0; var_count]));
    let splitting = decompose(task, settings, &|_| {}).unwrap();
    assert_eq!(splitting.blocks.len(), 1);
    let found = define_all(task, &vars, prefix, 100, settings, &|_| {}).unwrap();
    assert_eq!((found.vars.len(), found.undecided.len()), (defined * length, 0));
    let formulas = circuit.import(&found.formulas.circuit, &found.formulas.roots);
    let task = Task { circuit: &circuit, var_count, parts: &parts };
    let (wrong, checking) = first_wrong(task, prefix, &found.vars, &formulas, settings).unwrap();
    assert_eq!(wrong, None);
    [splitting.work, found.work, checking]
}

#[test]
fn a_nested_chain_is_one_block_at_sight() {
    let kinds: [[Connective; 2]; 3] =
        [[Circuit::or, Circuit::and], [Circuit::or; 2], [Circuit::xor; 2]];
    for connectives in kinds {
        let work = |var_count: usize| {
            let mut circuit = Circuit::new();
            let atoms: Vec<Edge> = Var::range(var_count).map(|var| circuit.input(var)).collect();
            let links = atoms[1..].iter().zip(connectives.iter().cycle());
            let root = links.fold(atoms[0], |rest, (&atom, join): (_, &Connective)| {
                join(&mut circuit, atom, rest)
            });
            let task = Task { circuit: &circuit, var_count, parts: &[Part::Formula(root)] };
            let settings = Settings { effort: Effort::Fast, ..Settings::default() };
            let splitting = decompose(task, &settings, &|_| {}).unwrap();
            assert_eq!(splitting.blocks.len(), 1);
            splitting.work
        };
        assert!(work(4000) <= 20 * work(400));
    }
}

#[test]
fn atoms_that_a_late_unit_fixes_need_no_test() {
    let work = |length: i32| {
        let links = (1..length).map(|atom| vec![atom, -atom - 1]);
        let parts = [Part::Clauses(Cnf::from_dimacs(links.chain([vec![length]])))];
        let (circuit, var_count) = (&Circuit::new(), length as usize);
        let (task, vars) = (Task { circuit, var_count, parts: &parts }, Var::range(var_count));
        let (prefix, settings) = (&Prefix(vec![0; var_count]), &Settings::default());
        let found =
            define_all(task, &vars.collect::<Vec<_>>(), prefix, 100, settings, &|_| {}).unwrap();
        assert_eq!(found.formulas.roots, vec![Edge::TRUE; var_count]);
        found.work
    };
    assert!(work(4000) <= 20 * work(400));
}

#[test]
fn ten_times_the_links_take_at_most_twenty_times_the_work() {
    for (kind, link) in LINKS.into_iter().enumerate() {
        for as_clauses in [false, true] {
            let [short, long] = [400, 4000].map(|length| work_on_chain(link, length, as_clauses));
            let is_linear = short.iter().zip(long).all(|(short, long)| long <= 20 * short);
            assert!(is_linear, "kind {kind}, as clauses {as_clauses}: {short:?} and {long:?}");
        }
    }
}
