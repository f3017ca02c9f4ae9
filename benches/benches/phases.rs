//! The phases of interpolation, each on its own and on generated input.

use std::hint::black_box;
use std::time::Duration;

use craig::{Answer, Effort, Options, Session};
use craig_formats::{Input, ReadOptions};
use craig_interpolate::{Labelling, Partition, Replay};
use craig_logic::{Circuit, Cnf, Edge, Interrupt, Var, Workspace};
use craig_proofs::Refutation;
use craig_solvers::{Backend, Native, Request, Verdict};
use criterion::{Criterion, SamplingMode, Throughput};
use fastrand::Rng;

fn random_3sat(vars: usize, clauses: usize) -> Cnf {
    let mut rng = Rng::with_seed(1);
    (0..clauses).map(|_| [(); 3].map(|()| Var::new(rng.usize(..vars)).lit(rng.bool()))).collect()
}

/// Far enough above the threshold to have no model; the two halves are A and B.
fn unsatisfiable_problem() -> Partition {
    Partition::new(random_3sat(200, 960), vec![480, 960])
}

fn refute(cnf: &Cnf, record_proof: bool) -> Option<Refutation> {
    match Native.solve(cnf, &Request { record_proof, ..Request::default() }).unwrap() {
        Verdict::Unsatisfiable(proof) => proof,
        Verdict::Satisfiable(_) => panic!("the generated problem has a model"),
    }
}

fn parsing(criterion: &mut Criterion) {
    let mut bytes = Vec::new();
    craig_formats::write_gcnf(&mut bytes, &vec![random_3sat(50_000, 100_000); 2]).unwrap();
    let (input, options) = (Input::Bytes { name: "random", bytes: &bytes }, ReadOptions::default());
    let mut group = criterion.benchmark_group("parsing");
    group.throughput(Throughput::Bytes(bytes.len() as u64)).bench_function("gcnf", |bencher| {
        bencher.iter(|| craig_formats::read(input, &mut Workspace::default(), &options).unwrap());
    });
}

fn recording(criterion: &mut Criterion) {
    let problem = unsatisfiable_problem();
    let mut group = criterion.benchmark_group("recording");
    group.sampling_mode(SamplingMode::Flat);
    for (name, record) in [("without-proof", false), ("with-proof", true)] {
        group.bench_function(name, |bencher| bencher.iter(|| refute(problem.cnf(), record)));
    }
}

/// An element is a resolution.
fn replay(criterion: &mut Criterion) {
    let problem = unsatisfiable_problem();
    let proof = refute(problem.cnf(), true).unwrap();
    let (cut, interrupt) = (problem.cut(|part| part == 0), Interrupt::new());
    let mut group = criterion.benchmark_group("replay");
    group.sampling_mode(SamplingMode::Flat);
    group.throughput(Throughput::Elements(proof.resolution_count()));
    for labelling in [Labelling::McMillan, Labelling::Hkpym] {
        let run = || Replay::of_system(&proof, &cut, labelling, &mut Circuit::new(), &interrupt);
        group.bench_function(labelling.name(), |bencher| bencher.iter(|| run().unwrap()));
    }
}

/// An element is a gate, which is either new or already in the circuit.
fn hash_consing(criterion: &mut Criterion) {
    const GATES: u64 = 100_000;
    let build = |circuit: &mut Circuit| {
        let mut rng = Rng::with_seed(1);
        let mut edges: Vec<Edge> = Var::range(1000).map(|var| circuit.input(var)).collect();
        for _ in 0..GATES {
            let [left, right] = [(); 2].map(|()| edges[rng.usize(..edges.len())] ^ rng.bool());
            edges.push(circuit.and(left, right));
        }
        edges
    };
    let mut group = criterion.benchmark_group("hash-consing");
    group.throughput(Throughput::Elements(GATES));
    group.bench_function("new", |bencher| bencher.iter(|| build(&mut Circuit::new())));
    let mut full = Circuit::new();
    build(&mut full);
    group.bench_function("known", |bencher| bencher.iter(|| build(&mut full)));
}

/// The fixed cost that a model checker pays for each of its thousands of queries, beside clauses
/// that no query needs.
fn session(criterion: &mut Criterion) {
    for effort in [Effort::Fast, Effort::Normal] {
        let mut session = Session::new();
        for link in 1..=20 {
            session.add_clause(usize::from(link > 10), &[-link, link + 1]).unwrap();
        }
        for idle in 100..50_100 {
            session.add_clause(idle as usize % 2, &[idle, -(idle + 1), idle + 2]).unwrap();
        }
        let literal = |literal| session.store().literal(literal).unwrap();
        let assumptions = [(0, literal(1)), (1, literal(-21))];
        let options = Options::new().effort(effort);
        criterion.bench_function(&format!("session/{effort}"), |bencher| {
            bencher.iter(|| match session.solve(black_box(&assumptions)).unwrap() {
                Answer::Unsatisfiable(refutation) => {
                    refutation.interpolant(&[0], &options).unwrap()
                }
                _ => panic!("the ends of the chain contradict each other"),
            });
        });
    }
}

fn main() {
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(2))
        .configure_from_args();
    for benchmark in [parsing, recording, replay, hash_consing, session] {
        benchmark(&mut criterion);
    }
    criterion.final_summary();
}
