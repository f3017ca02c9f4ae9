//! What a call may cost and must give: the manual's bound on its counted work, no more gates than the
//! plain replay, and much the same result through a problem and through a session.

use craig::{Answer, Effort, Interpolants, Options, Parameter, Session, Shape, Strength};
use craig_tests::judge::tree_fault;
use craig_tests::structured::{
    Clauses, formulas_of, miter, problem_of, sorted_clauses, split, unrolling,
};
use craig_tests::{path, random_tree};
use fastrand::Rng;

/// A bound that is low enough to end the work on these small problems.
const TIGHT: [f64; 3] = [2e5, 2.0, 20.0];
/// The turns that have begun are finished. The longest are the solver's rounds of simplification.
const LAST_TURNS: u64 = 1_500_000;

fn tight(options: Options) -> Options {
    let names = ["call_floor", "call_share", "call_price"].into_iter().zip(TIGHT);
    names.fold(options, |options, (name, value)| options.set(name, value).unwrap())
}

/// Some problems on which the engines find more to do than the tight bound allows, in so many `parts`.
fn problems(parts: usize) -> Vec<Vec<Clauses>> {
    let rng = &mut Rng::with_seed(parts as u64);
    let wholes = [sorted_clauses(rng, 90), miter(24), unrolling(rng, 14, 12).concat()];
    wholes.map(|all| split(&all, parts)).into()
}

fn through_problem(parts: &[Clauses], shape: &Shape, options: &Options) -> Interpolants {
    let mut problem = problem_of(parts);
    problem.set_shape(shape.clone());
    problem.interpolate(options).unwrap().interpolants().unwrap()
}

fn through_session(parts: &[Clauses], shape: &Shape, options: &Options) -> Interpolants {
    let mut session = Session::new();
    for (part, clauses) in parts.iter().enumerate() {
        for clause in clauses {
            session.add_clause(part, clause).unwrap();
        }
    }
    let Answer::Unsatisfiable(refutation) = session.solve(&[]).unwrap() else { panic!() };
    refutation.interpolants(shape, options).unwrap()
}

/// Each way to steer the interpolants of `parts`, after no steering at all.
fn wishes(parts: &[Clauses]) -> [Options; 5] {
    let lemmas = formulas_of(&parts[0]);
    let atoms = parts[1].iter().take(30).map(|clause| clause[0].unsigned_abs());
    [
        Options::new(),
        Options::new().costs([(parts[1][0][0].unsigned_abs(), 5)]),
        Options::new().avoid_atoms(atoms),
        Options::new().lemmas(&lemmas),
        Options::new().strength(Strength::Stronger),
    ]
}

#[test]
fn no_call_passes_the_bound_in_any_shape_with_any_wish() {
    let steering = Parameter::ALL.iter().find(|parameter| parameter.name == "steering_factor");
    let (mut calls, mut bounded) = (0, 0);
    for parents in [path(2), path(6), random_tree(&mut Rng::with_seed(1), 6)] {
        let shape = Shape::tree(parents.clone());
        for (kind, parts) in problems(parents.len()).iter().enumerate() {
            for (wish, options) in wishes(parts).into_iter().enumerate() {
                let factor = if wish == 0 { 1.0 } else { steering.unwrap().normal };
                let options = options.effort(Effort::High).threads(1);
                for (door, interpolate) in
                    [through_problem, through_session].into_iter().enumerate()
                {
                    let place = format!("{parents:?}, problem {kind}, wish {wish}, door {door}");
                    let found = interpolate(parts, &shape, &tight(options.clone()));
                    assert_eq!(tree_fault(parts, &parents, &found, false), None, "{place}");
                    let statistics = found.statistics();
                    let terms = [1, statistics.first_work, statistics.first_gates.unwrap() as u64];
                    let bound =
                        factor * TIGHT.iter().zip(terms).map(|(a, b)| a * b as f64).sum::<f64>();
                    let work = statistics.work;
                    assert!(
                        work <= bound as u64 + LAST_TURNS,
                        "{place}: {work} for a bound of {bound}"
                    );
                    calls += 1;
                    bounded += usize::from(2 * work > bound as u64);
                }
            }
        }
    }
    assert!(2 * bounded > calls, "only {bounded} of {calls} calls came near the bound");
}

#[test]
fn the_first_answer_is_the_plain_replay_and_no_result_is_larger() {
    let mut improved = 0;
    for count in [2, 3, 9] {
        for parts in problems(count) {
            let run = |options: Options| through_problem(&parts, &Shape::sequence(), &options);
            let replay = run(Options::new().effort(Effort::Fast)).gate_count();
            // The solver then runs alone until it has a proof.
            let found = run(Options::new().set("early_fraction", 0.0).unwrap());
            assert_eq!(found.statistics().first_gates, Some(replay));
            let gates = [found, run(Options::new()), run(tight(Options::new()))]
                .map(|found| found.gate_count());
            assert!(
                gates.iter().all(|&gates| gates <= replay),
                "{gates:?} for a replay of {replay}"
            );
            improved += usize::from(gates[1] < replay);
        }
    }
    assert_eq!(improved, 9);
}

#[test]
fn a_session_gives_about_the_gates_that_a_problem_does() {
    let mut product = 1.0;
    for parts in [2, 6].into_iter().flat_map(problems) {
        let [own, other] = [through_session, through_problem].map(|interpolate| {
            interpolate(&parts, &Shape::sequence(), &Options::new()).gate_count() + 1
        });
        product *= own as f64 / other as f64;
    }
    let mean = product.powf(1.0 / 6.0);
    assert!((0.67..1.5).contains(&mean), "{mean}");
}
