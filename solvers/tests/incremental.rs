//! Random sequences of calls to the native solver, under random options. Every model is evaluated
//! and every refutation checked; small cases are also compared with exhaustive search.

use craig_logic::{ClauseSink, Cnf, Interrupt, Lit, Var};
use craig_solvers::{Budget, Cdcl, Config, Statistics, Status, Tandem};
use fastrand::Rng;

fn random_config(rng: &mut Rng) -> Config {
    Config {
        record_proof: rng.u8(..8) > 0,
        seed: rng.u64(..3),
        keep_inputs: false,
        log_progress: false,
        check_invariants: true,
        search_in_cones: false,
        stable_mode: rng.bool(),
        expects_refutation: rng.bool(),
        initial_phase: rng.bool(),
        shrink_delay: rng.u64(..10),
        eliminate: rng.u8(..4) > 0,
        sweep: rng.bool(),
        vivify: rng.u8(..4) > 0,
        mode_interval: rng.u64(1..20),
        reduce_interval: rng.u64(1..12),
        simplify_interval: rng.u64(1..10),
        simplify_delay: 0,
        reclaim_threshold: rng.usize(..300),
        partner_delay: rng.u64(..5),
        min_epoch: 0,
    }
}

fn random_lits(rng: &mut Rng, vars: usize, count: usize) -> Vec<Lit> {
    (0..count).map(|_| Var::new(rng.usize(..vars)).lit(rng.bool())).collect()
}

/// A random clause, or the clauses of a gate, so that every technique finds something.
fn random_constraint(rng: &mut Rng, vars: usize) -> Vec<Vec<Lit>> {
    let lits = random_lits(rng, vars, 6);
    let [x, a, b, c] = [lits[0], lits[1], lits[2], lits[3]];
    match rng.u8(..100) {
        0 => vec![vec![x]],
        1..3 => vec![vec![x, a], vec![!x, !a]],
        3..7 => vec![vec![!x, a], vec![!x, b], vec![x, !a, !b]],
        7..11 => vec![vec![!x, !c, a], vec![x, !c, !a], vec![!x, c, b], vec![x, c, !b]],
        11..14 => vec![vec![x, a]],
        14..16 => (0..16_u32)
            .filter(|signs| signs.count_ones() % 2 == 0)
            .map(|signs| (0..4).map(|at| lits[at] ^ (signs >> at & 1 == 1)).collect())
            .collect(),
        16..30 => vec![lits[..rng.usize(4..=6)].to_vec()],
        _ => vec![vec![x, a, b]],
    }
}

fn satisfiable_by_exhaustion(cnf: &Cnf, vars: usize) -> bool {
    let holds = |row: u32, lit: &Lit| (row >> lit.var().index() & 1 == 1) == lit.is_positive();
    (0..1 << vars).any(|row| cnf.iter().all(|clause| clause.iter().any(|lit| holds(row, lit))))
}

fn with_units(cnf: &Cnf, units: &[Lit]) -> Cnf {
    let mut all = cnf.clone();
    all.extend(units.chunks(1));
    all
}

fn run_sequence(seed: u64) -> Statistics {
    let rng = &mut Rng::with_seed(seed);
    let vars = if seed.is_multiple_of(2) { rng.usize(2..11) } else { rng.usize(30..130) };
    let config = random_config(rng);
    let (mut solver, mut cnf) = (Cdcl::new(config.clone()), Cnf::with_vars(vars));
    let mut assumptions = Vec::new();
    for round in 0..30 {
        let count = if round == 0 { 2 * vars } else { rng.usize(..=vars / 8 + 1) };
        for clause in (0..count).flat_map(|_| random_constraint(rng, vars)) {
            solver.add_clause(&clause);
            cnf.push(&clause);
        }
        match rng.u8(..6) {
            0 | 1 => solver.simplify(),
            2 => solver.freeze(Var::new(rng.usize(..vars))),
            _ => {}
        }
        assumptions.truncate(rng.usize(..=assumptions.len()));
        let more = rng.usize(..3);
        assumptions.extend(random_lits(rng, vars, more));
        let budgets = [Budget::UNLIMITED, Budget::conflicts(3), Budget::work(500)];
        let status = solver.solve(&assumptions, budgets[rng.usize(..6).saturating_sub(3)]);
        if status == Status::Satisfiable {
            assert!(solver.model().satisfies(&with_units(&cnf, &assumptions)), "seed {seed}");
        } else if status == Status::Unsatisfiable {
            assert!(solver.core().iter().all(|lit| assumptions.contains(lit)), "seed {seed}");
            let refuted = with_units(&cnf, solver.core());
            assert!(vars > 10 || !satisfiable_by_exhaustion(&refuted, vars), "seed {seed}");
            if config.record_proof {
                assert_eq!(solver.refutation().check(&refuted).err(), None, "seed {seed}");
            }
            if solver.core().is_empty() {
                break;
            }
        }
    }
    solver.statistics()
}

#[test]
fn random_call_sequences_give_checked_answers() {
    let runs: Vec<Statistics> = (0..2500).map(run_sequence).collect();
    let fired = |count: fn(&Statistics) -> u64| runs.iter().filter(|run| count(run) > 0).count();
    assert!(fired(|run| run.eliminated) > 40);
    assert!(fired(|run| run.substituted) > 40);
    assert!(fired(|run| run.congruent) > 40);
    assert!(fired(|run| run.swept) > 40);
    assert!(fired(|run| run.probed) > 40);
    assert!(fired(|run| run.strengthened) > 40);
    assert!(fired(|run| run.vivified) > 40);
    assert!(fired(|run| run.subsumed) > 40);
    assert!(fired(|run| run.reclaimed) > 40);
}

#[test]
fn a_tandem_gives_the_same_checked_answer_on_one_thread_and_on_two() {
    let (mut refuted, mut satisfied) = (0, 0);
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let (vars, config) = (rng.usize(40..110), random_config(rng));
        let mut cnf = Cnf::with_vars(vars);
        cnf.extend((0..vars / 2).flat_map(|_| random_constraint(rng, vars)));
        cnf.extend((0..7 * vars / 2).map(|_| random_lits(rng, vars, 3)));
        let [one, two] = [false, true].map(|has_second_thread| {
            let solver = Cdcl::with_clauses(config.clone(), &cnf, &Interrupt::new());
            let (mut tandem, mut status) =
                (Tandem::new(solver, has_second_thread), Status::Unknown);
            for round in 1.. {
                status = tandem.solve(if round % 4 == 0 { 500 } else { 20_000 });
                if status != Status::Unknown {
                    break;
                }
            }
            let (solver, mut resolutions) = (tandem.into_solver(), 0);
            let work = solver.work();
            if status == Status::Satisfiable {
                assert!(solver.model().satisfies(&cnf), "seed {seed}");
                satisfied += 1;
            } else if config.record_proof {
                let proof = solver.into_refutation();
                assert_eq!(proof.check(&cnf).err(), None, "seed {seed}");
                resolutions = proof.resolution_count();
                refuted += 1;
            }
            (status, work, resolutions)
        });
        assert_eq!(one, two, "seed {seed}");
    }
    assert!(refuted > 100 && satisfied > 100, "{refuted} and {satisfied}");
}

/// Two copies of a random circuit with fixed and repeated inputs, and the claim that they differ.
#[test]
fn congruence_closure_alone_refutes_a_miter_of_equal_circuits() {
    for seed in 0..60 {
        let rng = &mut Rng::with_seed(seed);
        let (inputs, gates) = (30, 300);
        let mut cnf = Cnf::with_vars(inputs + 2 * gates);
        let in_copy = |lit: Lit, copy: usize| match lit.var().index() {
            index if index < inputs => lit,
            index => lit.with_var(Var::new(index + copy * gates)),
        };
        for gate in inputs..inputs + gates {
            let mut vars: Vec<usize> = (gate - 20..gate).collect();
            rng.shuffle(&mut vars);
            let [x, a, b, c] =
                [gate, vars[0], vars[1], vars[2]].map(|at| Var::new(at).lit(rng.bool()));
            let clauses: Vec<Vec<Lit>> = match rng.u8(..3) {
                0 => vec![vec![!x, a], vec![!x, b], vec![x, !a, !b]],
                1 => vec![vec![!x, !c, a], vec![x, !c, !a], vec![!x, c, b], vec![x, c, !b]],
                _ => (0..8_u32)
                    .map(|row| {
                        vec![
                            a ^ (row & 1 > 0),
                            b ^ (row & 2 > 0),
                            c ^ (row & 4 > 0),
                            x ^ (row.count_ones() % 2 == 1),
                        ]
                    })
                    .collect(),
            };
            for copy in [0, 1] {
                for clause in &clauses {
                    cnf.push_iter(clause.iter().map(|&lit| in_copy(lit, copy)));
                }
            }
        }
        let [x, y] = [0, 1].map(|copy| in_copy(Var::new(inputs + gates - 1).positive(), copy));
        cnf.extend([[x, y], [!x, !y]]);
        cnf.extend(Var::range(rng.usize(..inputs)).map(|var| [var.lit(rng.bool())]));
        let config = Config { record_proof: true, ..Config::default() };
        let mut solver = Cdcl::with_clauses(config, &cnf, &Interrupt::new());
        solver.simplify();
        assert_eq!(solver.solve(&[], Budget::conflicts(0)), Status::Unsatisfiable, "seed {seed}");
        assert_eq!(solver.statistics().eliminated, 0, "seed {seed}");
        solver.into_refutation().check(&cnf).unwrap();
    }
}

fn pigeonhole(holes: i32) -> Cnf {
    let sits = |pigeon: i32, hole: i32| pigeon * holes + hole + 1;
    let mut clauses: Vec<Vec<i32>> =
        (0..=holes).map(|pigeon| (0..holes).map(|hole| sits(pigeon, hole)).collect()).collect();
    for hole in 0..holes {
        for pigeon in 0..=holes {
            clauses.extend((0..pigeon).map(|other| vec![-sits(pigeon, hole), -sits(other, hole)]));
        }
    }
    Cnf::from_dimacs(clauses)
}

#[test]
fn equal_budgets_do_equal_work_and_the_search_resumes() {
    let cnf = pigeonhole(7);
    let config = Config { record_proof: true, ..Config::default() };
    let [first, second] = [(); 2].map(|()| {
        let mut solver = Cdcl::with_clauses(config.clone(), &cnf, &Interrupt::new());
        assert_eq!(solver.solve(&[], Budget::work(10_000)), Status::Unknown);
        while solver.solve(&[], Budget::work(10_000)) == Status::Unknown {}
        (solver.work(), solver.into_refutation().check(&cnf).unwrap())
    });
    assert_eq!(first, second);
}

#[test]
fn a_clause_of_200_000_literals_is_searched_to_its_end() {
    let long: Vec<i32> = (1..=200_000).collect();
    let mut cnf = Cnf::from_dimacs([&long]);
    cnf.extend(long.iter().map(|&number| [Lit::from_dimacs(200_001), Lit::from_dimacs(-number)]));
    let config = Config { record_proof: true, ..Config::default() };
    let mut solver = Cdcl::with_clauses(config, &cnf, &Interrupt::new());
    let all_but_one: Vec<Lit> =
        long.iter().filter(|&&n| n != 77_777).map(|&n| Lit::from_dimacs(-n)).collect();
    assert_eq!(solver.solve(&all_but_one, Budget::UNLIMITED), Status::Satisfiable);
    assert!(solver.model().holds(Lit::from_dimacs(77_777)));
    assert_eq!(
        solver.solve(&[Lit::from_dimacs(-200_001)], Budget::UNLIMITED),
        Status::Unsatisfiable
    );
    solver.refutation().check(&with_units(&cnf, solver.core())).unwrap();
}

#[test]
fn another_thread_interrupts_a_hopeless_search() {
    let interrupt = Interrupt::new();
    let mut solver = Cdcl::with_clauses(Config::default(), &pigeonhole(12), &interrupt);
    let search = std::thread::spawn(move || solver.solve(&[], Budget::UNLIMITED));
    interrupt.raise();
    assert_eq!(search.join().unwrap(), Status::Unknown);
}
