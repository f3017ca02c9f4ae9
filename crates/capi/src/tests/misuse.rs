//! Wrong calls, panics and termination.

use std::cell::Cell;
use std::ffi::{c_int, c_void};
use std::mem::MaybeUninit;
use std::ptr::{null, null_mut};

use super::Owned;
use crate::calls::*;
use crate::error::*;
use crate::handle::status;
use crate::ipasir::*;

/// Its interpolant is `1 & 2`.
pub(super) fn refuted() -> Owned {
    let solver = Owned::new();
    solver.add(0, &[1]);
    solver.add(0, &[2]);
    solver.add(1, &[-1, -2]);
    assert_eq!(unsafe { ipasir_solve(solver.0) }, 20);
    solver
}

pub(super) fn pigeonhole(holes: i32) -> Owned {
    let (solver, sits) = (Owned::new(), |pigeon: i32, hole: i32| pigeon * holes + hole + 1);
    for pigeon in 0..=holes {
        solver.add(0, &(0..holes).map(|hole| sits(pigeon, hole)).collect::<Vec<_>>());
        for (other, hole) in (0..pigeon).flat_map(|other| (0..holes).map(move |h| (other, h))) {
            solver.add(1, &[-sits(pigeon, hole), -sits(other, hole)]);
        }
    }
    solver
}

pub(super) fn interpolate(solver: &Owned) -> c_int {
    unsafe { craig_interpolate(solver.0, &0, 1) }
}

fn get_cnf(solver: &Owned, first: i32) -> c_int {
    unsafe { craig_get_cnf(solver.0, first, MaybeUninit::uninit().as_mut_ptr()) }
}

/// Asks to stop once the counter at `data` has run down.
unsafe extern "C" fn count_down(data: *mut c_void) -> c_int {
    let left = unsafe { &*data.cast::<Cell<i32>>() };
    c_int::from(left.replace(left.get() - 1) <= 0)
}

#[test]
fn a_null_solver_is_refused_by_every_function() {
    let none = null_mut();
    unsafe {
        ipasir_add(none, 1);
        ipasir_assume(none, 1);
        ipasir_set_terminate(none, none, None);
        ipasir_set_learn(none, none, 0, None);
        assert_eq!([ipasir_solve(none), ipasir_val(none, 1), ipasir_failed(none, 1)], [0; 3]);
        let codes = [
            craig_set_part(none, 0),
            craig_push(none),
            craig_pop(none),
            craig_set_option(none, c"effort".as_ptr(), c"fast".as_ptr()),
            craig_interpolate(none, null(), 0),
            craig_interpolate_sequence(none, 2),
            craig_get_aig(none, null_mut()),
            craig_get_cnf(none, 1, null_mut()),
        ];
        assert_eq!(codes, [CRAIG_ERROR_ARGUMENT; 8]);
    }
    Owned(none).assert_error(CRAIG_ERROR_ARGUMENT, "null");
}

#[test]
fn bad_arguments_leave_the_refutation() {
    let solver = refuted();
    assert_eq!(interpolate(&solver), CRAIG_OK);
    let refused = |code, words| {
        assert_eq!(code, CRAIG_ERROR_ARGUMENT);
        solver.assert_error(code, words);
    };
    unsafe {
        refused(craig_get_aig(solver.0, null_mut()), "null");
        refused(craig_get_cnf(solver.0, 3, null_mut()), "null");
        refused(get_cnf(&solver, 2), "include 2");
        refused(get_cnf(&solver, 0), "do not fit");
        assert_eq!(get_cnf(&solver, i32::MAX), CRAIG_OK);
        refused(craig_set_part(solver.0, 1 << 24), "limit");
        refused(craig_set_option(solver.0, null(), null()), "null");
        refused(craig_set_option(solver.0, c"speed".as_ptr(), c"1".as_ptr()), "`speed`");
        refused(craig_set_option(solver.0, c"system".as_ptr(), c"\xff".as_ptr()), "mcmillan");
        refused(craig_interpolate(solver.0, null(), 1), "null");
        refused(craig_interpolate(solver.0, &u32::MAX, 1), "limit");
        refused(craig_interpolate_sequence(solver.0, 1), "two or more");
        refused(craig_interpolate_sequence(solver.0, u32::MAX), "limit");
    }
    assert_eq!(get_cnf(&solver, 3), CRAIG_ERROR_STATE, "a failure leaves no stale result");
    assert_eq!(interpolate(&solver), CRAIG_OK);
    solver.assert_error(CRAIG_OK, "");
}

#[test]
fn calls_in_the_wrong_state_are_refused() {
    let solver = Owned::new();
    assert_eq!([interpolate(&solver), get_cnf(&solver, 1)], [CRAIG_ERROR_STATE; 2]);
    unsafe {
        assert_eq!(craig_pop(solver.0), CRAIG_ERROR_STATE);
        ipasir_add(solver.0, 1);
        assert_eq!([craig_push(solver.0), craig_set_part(solver.0, 1)], [CRAIG_ERROR_STATE; 2]);
        assert_eq!(ipasir_solve(solver.0), 0);
        solver.assert_error(CRAIG_ERROR_STATE, "unfinished");
        ipasir_add(solver.0, 0);
        assert_eq!(ipasir_solve(solver.0), 10);
        assert_eq!([interpolate(&solver), ipasir_failed(solver.0, 1)], [CRAIG_ERROR_STATE, 0]);
        solver.assert_error(CRAIG_ERROR_STATE, "UNSAT");
        assert_eq!([1, -1, 7, 0].map(|literal| ipasir_val(solver.0, literal)), [1, 1, -7, 0]);
        ipasir_assume(solver.0, -1);
        assert_eq!(ipasir_val(solver.0, 1), 0);
        solver.assert_error(CRAIG_ERROR_STATE, "SAT");
        assert_eq!(ipasir_solve(solver.0), 20);
        ipasir_assume(solver.0, 2);
        assert_eq!(interpolate(&solver), CRAIG_ERROR_STATE);
    }
}

#[test]
fn no_answer_follows_a_lost_literal_or_a_panic() {
    let [added, assumed, panicked] = [refuted(), refuted(), refuted()];
    unsafe {
        ipasir_add(added.0, i32::MIN);
        ipasir_assume(assumed.0, 0);
        assert_eq!(status(panicked.0, |_| panic!("on purpose")), CRAIG_ERROR_INTERNAL);
        assert_eq!([&added, &assumed, &panicked].map(|solver| ipasir_solve(solver.0)), [0; 3]);
    }
    added.assert_error(CRAIG_ERROR_ARGUMENT, "-2147483648 is not a literal");
    assumed.assert_error(CRAIG_ERROR_ARGUMENT, "0 is not a literal");
    panicked.assert_error(CRAIG_ERROR_INTERNAL, "on purpose");
}

#[test]
fn a_callback_cannot_use_its_solver() {
    unsafe extern "C" fn meddle(solver: *mut c_void) -> c_int {
        unsafe { ipasir_release(solver) };
        c_int::from(unsafe { craig_push(solver) } != CRAIG_ERROR_STATE)
    }
    let solver = refuted();
    unsafe { ipasir_set_terminate(solver.0, solver.0, Some(meddle)) };
    assert_eq!([unsafe { ipasir_solve(solver.0) }, interpolate(&solver)], [20, CRAIG_OK]);
}

#[test]
fn a_terminated_solver_drops_its_assumptions_and_goes_on() {
    let (solver, left) = (Owned::new(), Cell::new(0));
    solver.add(0, &[1]);
    unsafe {
        ipasir_set_terminate(solver.0, (&raw const left).cast_mut().cast(), Some(count_down));
        ipasir_assume(solver.0, -1);
        assert_eq!(ipasir_solve(solver.0), 0);
        solver.assert_error(CRAIG_OK, "");
        ipasir_set_terminate(solver.0, null_mut(), None);
        assert_eq!(ipasir_solve(solver.0), 10);
    }
}

#[test]
fn the_callback_is_asked_between_slices() {
    let left = Cell::new(3);
    let [hard, easy] = [14, 7].map(pigeonhole);
    unsafe {
        for solver in [&hard, &easy] {
            ipasir_set_terminate(solver.0, (&raw const left).cast_mut().cast(), Some(count_down));
        }
        assert_eq!([ipasir_solve(hard.0), left.get()], [0, -1]);
        left.set(i32::MAX);
        assert_eq!(ipasir_solve(easy.0), 20);
        left.set(0);
        assert_eq!(interpolate(&easy), CRAIG_ERROR_TERMINATED);
        left.set(i32::MAX);
        craig_set_option(easy.0, c"effort".as_ptr(), c"fast".as_ptr());
        assert_eq!(interpolate(&easy), CRAIG_OK);
    }
}

#[test]
fn a_wish_for_a_variable_above_all_others_is_refused() {
    let wishes: [fn(*mut c_void) -> c_int; 4] = [
        |solver| unsafe { craig_avoid(solver, &3, 1) },
        |solver| unsafe { craig_prefer(solver, &3, 1) },
        |solver| unsafe { craig_set_costs(solver, &3, &1, 1) },
        |solver| unsafe { craig_set_lemmas(solver, [1, 3, 0].as_ptr(), 3) },
    ];
    for wish in wishes {
        let solver = refuted();
        assert_eq!([wish(solver.0), interpolate(&solver)], [CRAIG_OK, CRAIG_ERROR_ARGUMENT]);
        solver.assert_error(CRAIG_ERROR_ARGUMENT, "no atom `3`");
        solver.add(0, &[4]);
        assert_eq!([unsafe { ipasir_solve(solver.0) }, interpolate(&solver)], [20, CRAIG_OK]);
    }
    let solver = refuted();
    unsafe { craig_set_costs(solver.0, [1, 1].as_ptr(), [9, 0].as_ptr(), 2) };
    interpolate(&solver);
    solver.assert_error(CRAIG_ERROR_ARGUMENT, "`1` costs both 9 and 0");
}
