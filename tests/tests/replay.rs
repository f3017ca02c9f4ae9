//! The labelled systems on one proof: their definitions, invariant, order and size bounds.

use craig_interpolate::{Labelling, Partition, Replay};
use craig_logic::{Circuit, Cnf, Edge, Interrupt, Lit};
use craig_proofs::{ClauseId, Link, ProofLog, Refutation};
use craig_solvers::{Backend, Native, Request, Verdict};
use craig_tests::{Sample, Table, literal_table};
use fastrand::Rng;

const BY_STRENGTH: [Labelling; 3] =
    [Labelling::McMillan, Labelling::Hkpym, Labelling::McMillanDual];

fn table(circuit: &Circuit, root: Edge) -> Table {
    let half = |shift: u32| {
        let input = |var: craig_logic::Var| (literal_table(var.index() as i32 + 1) >> shift) as u64;
        Table::from(circuit.simulate(&[root], input)[0]) << shift
    };
    half(0) | half(64)
}

fn clause_table<'a>(clause: impl IntoIterator<Item = &'a Lit>) -> Table {
    clause.into_iter().fold(0, |any, lit| any | literal_table(lit.to_dimacs()))
}

fn replay(proof: &Refutation, partition: &Partition, labelling: Labelling) -> (Replay, Circuit) {
    let (cut, mut circuit) = (partition.cut(|part| part == 0), Circuit::new());
    (Replay::of_system(proof, &cut, labelling, &mut circuit, &Interrupt::new()).unwrap(), circuit)
}

fn refuted_samples() -> impl Iterator<Item = ([Sample; 2], Partition, Refutation)> {
    (0..1500).filter_map(|seed| {
        let rng = &mut Rng::with_seed(seed);
        let parts = [(); 2].map(|()| Sample::random_clauses(rng, 25));
        let cnfs = parts.clone().map(|part| Cnf::from_dimacs(part.clauses.unwrap()));
        let partition: Partition = cnfs.iter().collect();
        let request = Request { record_proof: true, ..Request::default() };
        let Verdict::Unsatisfiable(proof) = Native.solve(partition.cnf(), &request).unwrap() else {
            return None;
        };
        Some((parts, partition, proof.unwrap()))
    })
}

/// The chapter's rules, on truth tables.
fn by_definition(
    parts: &[Sample; 2],
    partition: &Partition,
    proof: &Refutation,
    hkpym: bool,
) -> Table {
    let occurs = |side: usize, lit: Lit| {
        parts[side].literals.iter().any(|literal| literal.abs() == lit.to_dimacs().abs())
    };
    let of = |steps: &[Table], id: ClauseId| match id.index() {
        index if !id.is_input() => steps[index],
        index if index >= partition.ends()[0] => Table::MAX,
        index => clause_table(partition.cnf()[index].iter().filter(|&&l| !hkpym && occurs(1, l))),
    };
    let mut steps = Vec::new();
    for chain in proof.chains() {
        let first = of(&steps, chain.first);
        let partial = chain.fold(first, |so_far, Link { pivot, clause }| {
            let (other, p) = (of(&steps, clause), literal_table(pivot.to_dimacs()));
            match (occurs(0, pivot), occurs(1, pivot)) {
                (true, true) if hkpym => (p | other) & (!p | so_far),
                (true, false) => so_far | other,
                _ => so_far & other,
            }
        });
        steps.push(partial);
    }
    of(&steps, proof.root())
}

#[test]
fn the_systems_match_their_definitions_and_are_ordered_by_strength() {
    let mut strictly = 0;
    for (parts, partition, proof) in refuted_samples() {
        let result = |labelling| {
            let (replay, circuit) = replay(&proof, &partition, labelling);
            table(&circuit, replay.interpolant())
        };
        let [strong, middle, weak] = BY_STRENGTH.map(result);
        assert_eq!(strong, by_definition(&parts, &partition, &proof, false));
        assert_eq!(middle, by_definition(&parts, &partition, &proof, true));
        for between in [middle, result(Labelling::ProofSensitive)] {
            assert_eq!((strong & !between, between & !weak), (0, 0));
        }
        strictly += usize::from(strong != middle && middle != weak);
    }
    assert!(strictly > 5);
}

#[test]
fn every_clause_has_an_intermediate_separator_within_the_size_bound() {
    for ([a, b], partition, proof) in refuted_samples() {
        let derived = proof.check(partition.cnf()).unwrap();
        let leaves = proof.leaves();
        let leaf_literals: usize = leaves.iter().map(|&leaf| partition.cnf()[leaf].len()).sum();
        for labelling in BY_STRENGTH.into_iter().chain([Labelling::ProofSensitive]) {
            let (replay, circuit) = replay(&proof, &partition, labelling);
            let inputs = leaves.iter().map(|&leaf| (ClauseId::input(leaf), &partition.cnf()[leaf]));
            for (id, clause) in inputs.chain((0..).map(ClauseId::step).zip(derived.iter())) {
                let (separator, clause) =
                    (table(&circuit, replay.partial(id)), clause_table(clause));
                assert_eq!(a.table & !(clause | separator), 0);
                assert_eq!(b.table & !(clause | !separator), 0);
            }
            let resolutions = proof.resolution_count();
            let bound = match labelling {
                Labelling::Hkpym => 3 * resolutions,
                _ => resolutions + leaf_literals as u64,
            };
            let gates = circuit.gate_count(&[replay.interpolant()]) as u64;
            assert!(gates <= replay.size_bound());
            assert!(replay.size_bound() <= bound);
        }
    }
}

#[test]
fn the_worked_refutation_of_the_chapter_gives_c_and_not_d() {
    let [a, b, c, d, e, f] = [1, 2, 3, 4, 5, 6];
    let phi = Cnf::from_dimacs([vec![-d, -e], vec![-a, d], vec![a, c], vec![e]]);
    let psi = Cnf::from_dimacs([[b, d], [b, -f], [-c, d], [-c, -f]]);
    let partition: Partition = [&phi, &psi].into_iter().collect();
    let mut log = ProofLog::new();
    let mut clause = ClauseId::input(2);
    for (pivot, number) in [(-c, 7), (-a, 2), (-d, 1), (e, 4)] {
        let link = Link { pivot: Lit::from_dimacs(pivot), clause: ClauseId::input(number - 1) };
        clause = log.derive(clause, &[link]);
    }
    let proof = Refutation::new(log, clause);
    proof.check(partition.cnf()).unwrap();
    let (replay, circuit) = replay(&proof, &partition, Labelling::Hkpym);
    let operands = circuit.operands(replay.interpolant()).unwrap();
    let mut literals = operands.map(|edge| circuit.as_literal(edge).unwrap().to_dimacs());
    literals.sort_unstable();
    assert_eq!((replay.interpolant().is_negated(), literals), (false, [-d, c]));
}
