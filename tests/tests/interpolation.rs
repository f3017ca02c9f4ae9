//! Every system, effort, solver and shape against truth tables.

use craig::{Effort, Error, Formula, Options, Outcome, Problem, Shape, Solver, System};
use craig_tests::{
    Sample, Table, banded_clauses, conjunction, judge, path, problem_of, random_tree, read_back,
    rows_of, structured, tree_fault,
};
use fastrand::Rng;

fn random_options(rng: &mut Rng) -> (Options, bool) {
    let system =
        rng.choice(System::ALL.iter().chain(&[System::Auto; 3]).copied().collect::<Vec<_>>());
    let solvers: Vec<Solver> = Solver::ALL.iter().copied().filter(|s| s.is_available()).collect();
    let solver = if rng.u8(..4) == 0 { rng.choice(solvers).unwrap() } else { Solver::Native };
    let lyndon = system != Some(System::Hkpym) && rng.u8(..3) == 0;
    let options = Options::new()
        .system(system.unwrap())
        .effort(*rng.choice(Effort::ALL).unwrap())
        .solver(solver)
        .seed(rng.u64(..3))
        .keep_proof(rng.u8(..8) == 0)
        .lyndon(lyndon);
    (options, lyndon)
}

fn random_parts(rng: &mut Rng) -> Vec<Sample> {
    let count = rng.usize(2..=5);
    (0..count).map(|_| Sample::random(rng, count)).collect()
}

#[test]
fn results_of_every_shape_are_interpolants_or_models() {
    let mut nontrivial = 0;
    for seed in 0..6000 {
        let rng = &mut Rng::with_seed(seed);
        let parts = random_parts(rng);
        let (count, mut problem) = (parts.len(), problem_of(&parts));
        let (shape, parents) = match rng.u8(..4) {
            0 => (Shape::symmetric(), [vec![Some(count); count], vec![None]].concat()),
            1 => {
                let parents = random_tree(rng, count);
                (Shape::tree(parents.clone()), parents)
            }
            _ => (Shape::sequence(), path(count)),
        };
        problem.set_shape(shape);
        let (options, lyndon) = random_options(rng);
        match problem.interpolate(&options).unwrap() {
            Outcome::Satisfiable(model) => {
                assert_eq!(rows_of(&model) & !conjunction(&parts), 0, "seed {seed}");
            }
            Outcome::Interpolants(found) => {
                assert_eq!(tree_fault(&parts, &parents, &found, lyndon), None, "seed {seed}");
                assert!(problem.check(&found, &options).unwrap().is_none(), "seed {seed}");
                assert!(found.proof().is_none_or(|proof| proof.statistics().is_ok()));
                nontrivial += usize::from(found.gate_count() > 0);
            }
        }
    }
    assert!(nontrivial > 500, "only {nontrivial} results had a gate");
}

#[test]
fn the_checker_agrees_with_truth_tables_on_arbitrary_claims() {
    let mut verdicts = [0; 2];
    for seed in 0..3000 {
        let rng = &mut Rng::with_seed(seed);
        let parts = [(); 2].map(|()| Sample::random_clauses(rng, 14));
        let (problem, lyndon) = (problem_of(&parts), rng.bool());
        let atoms = craig_tests::random_atoms(rng);
        let noise: Formula = Sample::random_formula(rng, &atoms, 1).text.parse().unwrap();
        let found = problem.interpolate(&Options::new()).unwrap().interpolants();
        let claim = [found.map_or_else(|| noise.clone(), |found| &found[0] | &noise)];
        let violation = problem.check(&claim, &Options::new().lyndon(lyndon)).unwrap();
        assert_eq!(violation.is_some(), tree_fault(&parts, &path(2), &claim, lyndon).is_some());
        if let Some(model) = violation.as_ref().and_then(craig::Violation::counterexample) {
            let table = read_back(&claim[0]).0;
            assert_eq!(rows_of(model) & !(parts[0].table & !table | parts[1].table & table), 0);
        }
        verdicts[usize::from(violation.is_some())] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 30), "{verdicts:?}");
}

#[test]
fn disjunctive_interpolants_keep_the_skeleton_unsatisfiable() {
    let fill = |t: &[Table]| (t[0] | t[1]) & t[2] & (t[3] | t[0]);
    let shape = Shape::disjunctive(&"(1 | 2) & 3 & (4 | 1)".parse().unwrap());
    let mut interpolated = 0;
    for seed in 0..600 {
        let rng = &mut Rng::with_seed(seed);
        let parts = [(); 4].map(|()| Sample::random(rng, 3));
        let mut problem = problem_of(&parts);
        problem.set_shape(shape.clone());
        let options = random_options(rng).0.keep_proof(false);
        match problem.interpolate(&options).unwrap() {
            Outcome::Satisfiable(model) => {
                assert_eq!(rows_of(&model) & !fill(&parts.map(|part| part.table)), 0);
            }
            Outcome::Interpolants(found) => {
                let (tables, literals): (Vec<_>, Vec<_>) = found.iter().map(read_back).unzip();
                assert_eq!(fill(&tables), 0, "seed {seed}");
                for (index, part) in parts.iter().enumerate() {
                    assert_eq!(part.table & !tables[index], 0, "seed {seed}");
                    for literal in &literals[index] {
                        let has =
                            |part: &&Sample| part.literals.iter().any(|l| l.abs() == literal.abs());
                        assert!(has(&part) && parts.iter().filter(has).count() > 1, "seed {seed}");
                    }
                }
                assert!(problem.check(&found, &options).unwrap().is_none(), "seed {seed}");
                interpolated += 1;
            }
        }
    }
    assert!(interpolated > 100);
}

fn banded_problem(seed: u64, parts: usize, width: i32) -> Problem {
    let mut problem = Problem::new();
    for part in banded_clauses(&mut Rng::with_seed(seed), parts, width) {
        problem.add_clauses(part).unwrap();
    }
    problem
}

#[test]
fn larger_results_pass_the_check_of_another_solver() {
    let mut engines = std::collections::BTreeSet::new();
    for seed in 0..60 {
        let parts = banded_clauses(&mut Rng::with_seed(seed), 2 + seed as usize % 3, 45);
        let (options, lyndon) = random_options(&mut Rng::with_seed(seed));
        if let Some(found) =
            structured::problem_of(&parts).interpolate(&options).unwrap().interpolants()
        {
            let fault = judge::tree_fault(&parts, &path(parts.len()), &found, lyndon);
            assert_eq!(fault, None, "seed {seed}");
            engines.insert(found.statistics().engine);
        }
    }
    assert!(engines.len() >= 5, "{engines:?}");
}

#[test]
fn results_do_not_depend_on_the_threads() {
    for (seed, parts) in [(1, 2), (2, 3)] {
        let problem = banded_problem(seed, parts, 150);
        let [one, two, five] = [1, 2, 5].map(|threads| {
            let options = Options::new().threads(threads);
            problem.interpolate(&options).unwrap().interpolants().unwrap().to_string()
        });
        assert!(one == two && one == five);
    }
}

#[test]
fn a_long_chain_costs_little_more_than_at_fast_effort() {
    let work = |parts: i32, effort: Effort| {
        let link =
            |k: i32| format!("({} & {}) -> ({} & {})", 2 * k - 1, 2 * k, 2 * k + 1, 2 * k + 2);
        let links = (1..parts).map(link).chain([format!("!{} | !{}", 2 * parts - 1, 2 * parts)]);
        let problem =
            Problem::from_formulas(["1 & 2".to_owned()].into_iter().chain(links)).unwrap();
        let found = problem.interpolate(&Options::new().effort(effort)).unwrap().interpolants();
        found.unwrap().statistics().work
    };
    assert!(work(1000, Effort::Normal) < 3 * work(1000, Effort::Fast) / 2);
}

#[test]
fn an_interrupt_after_the_proof_delivers_the_best_so_far() {
    let problem = banded_problem(1, 2, 60);
    let interrupt = craig::Interrupt::new();
    let trigger = interrupt.clone();
    let options = Options::new().interrupt(&interrupt).on_stage(move |stage| {
        if stage == "compact" {
            trigger.raise();
        }
    });
    let found = problem.interpolate(&options).unwrap().interpolants().unwrap();
    assert!(found.statistics().cut_short);
    assert!(problem.check(&found, &Options::new()).unwrap().is_none());
    assert!(matches!(banded_problem(1, 2, 300).interpolate(&options), Err(Error::Interrupted)));
}

#[test]
fn hkpym_refuses_lyndon_and_cubes_stop_at_the_size_limit() {
    let problem = banded_problem(1, 2, 150);
    let lyndon = Options::new().system(System::Hkpym).lyndon(true);
    assert!(matches!(problem.interpolate(&lyndon), Err(Error::Unsupported(_))));
    let limited = Options::new().system(System::Cubes).size_limit(10);
    assert!(matches!(problem.interpolate(&limited), Err(Error::SizeLimit(_))));
}

/// The random tests draw from the solvers of this build, so one that it lacks would go unnoticed.
#[test]
fn the_solvers_that_are_not_tested_are_named() {
    for solver in Solver::ALL.iter().filter(|solver| !solver.is_available()) {
        assert!(std::env::var_os("CI").is_none(), "CI must test {solver}");
        // The test harness would hide `eprintln`.
        let line = format!("SKIPPED: {solver}, which only `cargo test --workspace` builds\n");
        std::io::Write::write_all(&mut std::io::stderr(), line.as_bytes()).unwrap();
    }
}
