//! Checking, steering, budgets, learned clauses and the other controls.

use std::cell::RefCell;
use std::ffi::c_void;
use std::mem::MaybeUninit;
use std::ptr::{null, null_mut};

use fastrand::Rng;

use super::Owned;
use super::misuse::{interpolate, pigeonhole, refuted};
use super::random::{result, table};
use crate::calls::*;
use crate::controls::*;
use crate::error::*;
use crate::ipasir::*;
use crate::result::CraigAig;

fn graph(inputs: &[i32], gates: &[u32], outputs: &[u32]) -> CraigAig {
    CraigAig {
        input_count: inputs.len(),
        inputs: inputs.as_ptr(),
        gate_count: gates.len() / 2,
        gates: gates.as_ptr(),
        output_count: outputs.len(),
        outputs: outputs.as_ptr(),
    }
}

fn statistics(solver: &Owned) -> CraigStatistics {
    let mut statistics = MaybeUninit::uninit();
    assert_eq!(unsafe { craig_get_statistics(solver.0, statistics.as_mut_ptr()) }, CRAIG_OK);
    unsafe { statistics.assume_init() }
}

#[test]
fn a_check_says_what_is_wrong() {
    let solver = refuted();
    let check = |aig: CraigAig| unsafe { craig_check(solver.0, &raw const aig) };
    assert_eq!(unsafe { craig_check(solver.0, null()) }, CRAIG_ERROR_STATE);
    assert_eq!(interpolate(&solver), CRAIG_OK);
    assert_eq!(check(graph(&[2, 1], &[2, 4], &[6])), CRAIG_OK);
    for (aig, code, words) in [
        (graph(&[1], &[], &[2]), CRAIG_ERROR_INVALID, "does not contradict"),
        (graph(&[1], &[], &[3]), CRAIG_ERROR_INVALID, "does not follow"),
        (graph(&[9], &[], &[2]), CRAIG_ERROR_INVALID, "not shared"),
        (graph(&[1], &[], &[2, 2]), CRAIG_ERROR_INVALID, "number of interpolants"),
        (graph(&[1], &[2, 8], &[4]), CRAIG_ERROR_ARGUMENT, ""),
        (graph(&[0], &[], &[2]), CRAIG_ERROR_ARGUMENT, "not a variable"),
    ] {
        assert_eq!(check(aig), code);
        solver.assert_error(code, words);
    }
    assert_eq!(
        unsafe { craig_interpolate_tree(solver.0, [1, 0].as_ptr(), 2) },
        CRAIG_ERROR_ARGUMENT
    );
    solver.assert_error(CRAIG_ERROR_ARGUMENT, "no tree");
}

#[test]
fn steering_chooses_among_the_interpolants() {
    let solver = Owned::new();
    for var in 1..=3 {
        solver.add(0, &[var]);
        solver.add(1, &[-var]);
    }
    let found = |code| {
        assert_eq!([code, interpolate(&solver)], [CRAIG_OK; 2]);
        result(&solver).1[0]
    };
    unsafe {
        assert_eq!(ipasir_solve(solver.0), 20);
        assert_eq!(found(craig_avoid(solver.0, [1, 3].as_ptr(), 2)), table(2));
        craig_avoid(solver.0, null(), 0);
        assert_eq!(found(craig_prefer(solver.0, &3, 1)), table(3));
        craig_prefer(solver.0, null(), 0);
        assert_eq!(found(craig_set_lemmas(solver.0, [1, 2, 0].as_ptr(), 3)), table(1) | table(2));
        assert_eq!(craig_set_lemmas(solver.0, &1, 1), CRAIG_ERROR_ARGUMENT);
        craig_set_lemmas(solver.0, null(), 0);
        let code = craig_set_option(solver.0, c"strength".as_ptr(), c"stronger".as_ptr());
        assert_eq!(found(code), table(1) & table(2) & table(3));
    }
}

#[test]
fn a_budget_stops_a_search_that_the_next_call_resumes() {
    for (work, conflicts) in [(20_000, -1), (-1, 50)] {
        let (solver, mut calls) = (pigeonhole(7), 1);
        assert_eq!(unsafe { craig_set_budget(solver.0, work, conflicts) }, CRAIG_OK);
        while unsafe { ipasir_solve(solver.0) } == 0 {
            solver.assert_error(CRAIG_OK, "");
            calls += 1;
        }
        assert!(calls > 5 && statistics(&solver).conflicts > 500, "{calls}");
        assert_eq!(interpolate(&solver), CRAIG_OK);
    }
}

unsafe extern "C" fn collect(data: *mut c_void, clause: *mut i32) {
    let literals = (0..).map(|at| unsafe { *clause.add(at) }).take_while(|&literal| literal != 0);
    unsafe { &*data.cast::<RefCell<Vec<Vec<i32>>>>() }.borrow_mut().push(literals.collect());
}

#[test]
fn learned_clauses_are_short_and_follow_from_the_clauses_outside_scopes() {
    let mut count = 0;
    for rng in &mut (0..40).map(Rng::with_seed).collect::<Vec<_>>() {
        let (solver, learned) = (Owned::new(), RefCell::new(Vec::<Vec<i32>>::new()));
        let mut random = || [(); 3].map(|()| rng.i32(1..=12) * if rng.bool() { 1 } else { -1 });
        let clauses: Vec<_> = (0..45).map(|_| random()).collect();
        for clause in &clauses {
            solver.add(0, clause);
        }
        unsafe {
            ipasir_set_learn(solver.0, (&raw const learned).cast_mut().cast(), 3, Some(collect));
            craig_push(solver.0);
            (0..8).for_each(|_| solver.add(1, &random()));
            for _ in 0..6 {
                ipasir_assume(solver.0, random()[0]);
                ipasir_solve(solver.0);
            }
        }
        let holds = |row: u32, clause: &[i32]| {
            clause.iter().any(|l| (row >> (l.abs() - 1) & 1 == 1) == (*l > 0))
        };
        let models: Vec<u32> =
            (0..1 << 12).filter(|&row| clauses.iter().all(|c| holds(row, c))).collect();
        for clause in learned.borrow().iter() {
            assert!(
                clause.len() <= 3 && models.iter().all(|&row| holds(row, clause)),
                "{clause:?}"
            );
            count += 1;
        }
    }
    assert!(count > 40, "{count}");
}

#[test]
fn definitions_phases_and_cones_shape_the_model() {
    let (solver, either) = (Owned::new(), graph(&[1, 2], &[3, 5], &[7]));
    unsafe {
        let codes = [
            craig_search_in_cones(solver.0, 1),
            craig_record_proofs(solver.0, 0),
            craig_define(solver.0, &raw const either, &3),
            craig_freeze(solver.0, 3),
            craig_set_phase(solver.0, 1, -1),
            craig_set_phase(solver.0, 2, -1),
        ];
        assert_eq!(codes, [CRAIG_OK; 6]);
        for (assumed, expected) in [(1, [1, -2, 3]), (2, [-1, 2, 3]), (-3, [-1, -2, -3])] {
            ipasir_assume(solver.0, assumed);
            assert_eq!(ipasir_solve(solver.0), 10);
            assert_eq!([1, 2, 3].map(|var| ipasir_val(solver.0, var)), expected);
        }
        let refused = [
            craig_define(solver.0, null(), null()),
            craig_define(solver.0, &raw const either, &-4),
            craig_constrain(solver.0, &0, 1),
            craig_freeze(solver.0, 0),
            craig_get_statistics(solver.0, null_mut()),
            craig_set_budget(null_mut(), 0, 0),
        ];
        assert_eq!(refused, [CRAIG_ERROR_ARGUMENT; 6]);
    }
}

#[test]
fn retention_keeps_the_clauses_of_earlier_interpolants() {
    // A says that the variables 1 to 10 have even parity, and B that they have odd. As clauses
    // that takes 512 of them.
    let gates = |retention: &std::ffi::CStr| {
        let (solver, mut aig) = (Owned::new(), MaybeUninit::<CraigAig>::uninit());
        for (part, first) in [(0, 100), (1, 200)] {
            solver.add(part, &[if part == 0 { -first } else { first }]);
            solver.add(part, &[-(first + 10)]);
            for (x, a, b) in (1..=10).map(|x| (x, first + x - 1, first + x)) {
                for clause in [[-x, a, b], [x, -a, b], [x, a, -b], [-x, -a, -b]] {
                    solver.add(part, &clause);
                }
            }
        }
        unsafe {
            assert_eq!(
                craig_set_option(solver.0, c"retention".as_ptr(), retention.as_ptr()),
                CRAIG_OK
            );
            assert_eq!([ipasir_solve(solver.0), interpolate(&solver)], [20, CRAIG_OK]);
            assert_eq!(craig_get_aig(solver.0, aig.as_mut_ptr()), CRAIG_OK);
            aig.assume_init().gate_count
        }
    };
    assert_eq!(
        [c"on", c"off", c"auto"].map(|retention| gates(retention) > 200),
        [true, false, false]
    );
}

#[test]
fn a_bad_parent_or_choice_is_named() {
    let solver = refuted();
    unsafe { craig_interpolate_tree(solver.0, [1, -2].as_ptr(), 2) };
    solver.assert_error(CRAIG_ERROR_ARGUMENT, "the parent -2");
    unsafe { craig_set_option(solver.0, c"retention".as_ptr(), c"yes".as_ptr()) };
    solver.assert_error(CRAIG_ERROR_ARGUMENT, "option retention");
}

#[test]
fn costs_choose_the_cheapest_variables_and_parameters_are_checked() {
    let solver = Owned::new();
    (1..=3).for_each(|var| solver.add(0, &[var]));
    for clause in [&[-1][..], &[-2, -3]] {
        solver.add(1, clause);
    }
    let (mut cost, mut is_least) = (0, 0);
    unsafe {
        assert_eq!(ipasir_solve(solver.0), 20);
        assert_eq!(craig_set_parameter(solver.0, c"compaction".as_ptr(), 2.5), CRAIG_OK);
        for (costs, expected, total) in [([5, 2], table(2) & table(3), 3), ([2, 4], table(1), 2)] {
            assert_eq!(craig_set_costs(solver.0, [1, 2].as_ptr(), costs.as_ptr(), 2), CRAIG_OK);
            assert_eq!((interpolate(&solver), result(&solver).1[0]), (CRAIG_OK, expected));
            assert_eq!(craig_get_cost(solver.0, &raw mut cost, &raw mut is_least), CRAIG_OK);
            assert_eq!((cost, is_least), (total, 1));
        }
        craig_set_costs(solver.0, &1, null(), 1);
        solver.assert_error(CRAIG_ERROR_ARGUMENT, "list of costs");
        assert_eq!(
            [craig_set_costs(solver.0, null(), null(), 0), interpolate(&solver)],
            [CRAIG_OK; 2]
        );
        craig_get_cost(solver.0, &raw mut cost, null_mut());
        solver.assert_error(CRAIG_ERROR_STATE, "without costs");
        for (name, value) in [(c"no_such", 1.0), (c"cubes", -1.0), (c"cubes", f64::NAN)] {
            craig_set_parameter(solver.0, name.as_ptr(), value);
            solver.assert_error(CRAIG_ERROR_ARGUMENT, name.to_str().unwrap());
        }
    }
}
