//! What every back end must do, against brute force, with each model and proof checked.

use std::time::Duration;

use craig_logic::{Cnf, Interrupt, Lit, Var};
use craig_solvers::{Backend, Request, SolveError, Verdict};
use fastrand::Rng;

/// Whether `backend` finds `cnf` satisfiable, once its evidence is checked.
fn decide(backend: &dyn Backend, cnf: &Cnf, record_proof: bool, seed: u64) -> bool {
    let request = Request { record_proof, seed, ..Request::default() };
    match backend.solve(cnf, &request).unwrap_or_else(|error| panic!("{error} on {cnf:?}")) {
        Verdict::Satisfiable(model) => {
            assert!(model.satisfies(cnf), "a wrong model of {cnf:?}");
            true
        }
        Verdict::Unsatisfiable(refutation) => {
            assert_eq!(refutation.is_some(), record_proof);
            if let Some(Err(error)) = refutation.map(|refutation| refutation.check(cnf)) {
                panic!("{error} in the refutation of {cnf:?}");
            }
            false
        }
    }
}

fn brute_force(cnf: &Cnf) -> bool {
    (0..1_u32 << cnf.var_count()).any(|bits| {
        let holds = |lit: &Lit| (bits >> lit.var().index() & 1 == 1) == lit.is_positive();
        cnf.iter().all(|clause| clause.iter().any(holds))
    })
}

/// Clauses of the given widths, with whatever repeated and opposite literals chance brings.
fn random_cnf(rng: &mut Rng, vars: usize, clauses: usize, widths: &[usize]) -> Cnf {
    let mut cnf = Cnf::new();
    for _ in 0..clauses {
        let width = widths[rng.usize(..widths.len())];
        cnf.push_iter((0..width).map(|_| Var::new(rng.usize(..vars)).lit(rng.bool())));
    }
    cnf
}

fn pigeonhole(holes: usize) -> Cnf {
    let sits = |pigeon: usize, hole: usize| Var::new(pigeon * holes + hole);
    let mut cnf = Cnf::new();
    for pigeon in 0..=holes {
        cnf.push_iter((0..holes).map(|hole| sits(pigeon, hole).positive()));
        for (other, hole) in (0..pigeon).flat_map(|other| (0..holes).map(move |at| (other, at))) {
            cnf.push(&[sits(pigeon, hole).negative(), sits(other, hole).negative()]);
        }
    }
    cnf
}

/// Says that two orders of summing the same bits differ in parity: gates, for inprocessing.
fn parity_miter(rng: &mut Rng, bits: usize) -> Cnf {
    let mut cnf = Cnf::with_vars(bits);
    let mut order: Vec<Lit> = Var::range(bits).map(Var::positive).collect();
    for parity in [false, true] {
        let sum = order.iter().copied().reduce(|a, b| {
            let c = Var::new(cnf.var_count()).positive();
            cnf.extend([[!a, !b, !c], [a, b, !c], [a, !b, c], [!a, b, c]]);
            c
        });
        cnf.push(&[sum.unwrap() ^ parity]);
        rng.shuffle(&mut order);
    }
    cnf
}

fn corner_cases(backend: &dyn Backend) {
    let cases: [&[&[i32]]; 15] = [
        &[],
        &[&[]],
        &[&[1, 2], &[], &[-1]],
        &[&[1]],
        &[&[1, -1]],
        &[&[1], &[-1]],
        &[&[1, 1], &[-1, -1, -1]],
        &[&[1], &[1], &[-1], &[-1], &[2]],
        &[&[1], &[-1, 2], &[-2], &[3, 4]],
        &[&[-1, 2], &[-2, 3], &[-3, -1], &[1]],
        &[&[1], &[2], &[1, 2], &[-1, -2]],
        &[&[2, -2], &[1, 2], &[2, 1], &[1, -1, 2], &[-1, 2], &[1, -2], &[-2, -1, -2]],
        &[&[9, -4], &[4], &[-9]],
        &[&[9, -4], &[4]],
        &[&[3, 1], &[1, 2], &[-1, 2], &[1, -2], &[-1, -2]],
    ];
    for clauses in cases {
        let mut cnf = Cnf::from_dimacs(clauses);
        for record_proof in [false, true] {
            assert_eq!(decide(backend, &cnf, record_proof, 0), brute_force(&cnf), "{cnf:?}");
            cnf.reserve_vars(cnf.var_count() + 2);
        }
    }
}

fn small_formulas(backend: &dyn Backend) {
    let mut satisfiable = 0;
    for seed in 0..600 {
        let mut rng = Rng::with_seed(seed);
        let vars = rng.usize(1..=10);
        let clauses = rng.usize(1..=7 * vars);
        let widths: &[usize] = if rng.bool() { &[1, 2, 2, 3, 3, 3, 4, 5] } else { &[2, 3, 3] };
        let cnf = random_cnf(&mut rng, vars, clauses, widths);
        let expected = brute_force(&cnf);
        assert_eq!(decide(backend, &cnf, seed % 8 != 0, rng.u64(..)), expected, "{cnf:?}");
        satisfiable += usize::from(expected);
    }
    assert!((100..500).contains(&satisfiable));
}

/// Too large for brute force, but the checked evidence decides them.
fn formulas_that_need_search(backend: &dyn Backend) {
    let mut rng = Rng::with_seed(1);
    let verdicts: Vec<bool> = (0..16)
        .map(|seed| decide(backend, &random_cnf(&mut rng, 120, 510, &[3]), true, seed))
        .collect();
    assert!(verdicts.contains(&true) && verdicts.contains(&false));
    assert!(!decide(backend, &pigeonhole(7), true, 0));
    assert!(!decide(backend, &parity_miter(&mut rng, 20), true, u64::MAX));
}

fn same_seed_same_proof(backend: &dyn Backend) {
    let request = Request { record_proof: true, seed: 7, ..Request::default() };
    let chains = || match backend.solve(&pigeonhole(5), &request) {
        Ok(Verdict::Unsatisfiable(Some(refutation))) => {
            refutation.chains().map(|chain| chain.antecedents().collect()).collect::<Vec<Vec<_>>>()
        }
        other => panic!("expected a refutation, got {other:?}"),
    };
    assert_eq!(chains(), chains());
}

/// No solver finishes this formula, so only the interrupt lets the test end.
fn interrupts(backend: &dyn Backend) {
    for (record_proof, milliseconds) in [(true, 0), (true, 50), (false, 50)] {
        let interrupt = Interrupt::new().with_time_limit(Duration::from_millis(milliseconds));
        let request = Request { record_proof, interrupt, ..Request::default() };
        let result = backend.solve(&pigeonhole(20), &request);
        assert!(matches!(result, Err(SolveError::Interrupted(_))), "{result:?}");
    }
}

macro_rules! conformance {
    ($module:ident, $backend:ident) => {
        conformance!($module, $backend: corner_cases small_formulas formulas_that_need_search
            same_seed_same_proof interrupts);
    };
    ($module:ident, $backend:ident: $($test:ident)*) => {
        mod $module {
            $(#[test]
            fn $test() {
                super::$test(&craig_solvers::$backend);
            })*
        }
    };
}

conformance!(native, Native);
#[cfg(feature = "batsat")]
conformance!(batsat, Batsat);
#[cfg(feature = "cadical")]
conformance!(cadical, Cadical);
#[cfg(feature = "splr")]
conformance!(splr, Splr);
#[cfg(feature = "varisat")]
conformance!(varisat, Varisat);
