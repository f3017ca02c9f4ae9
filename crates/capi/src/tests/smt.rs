//! The SMT-LIB interpreter, over several calls.

use std::ffi::{CStr, c_int};
use std::ptr::{null, null_mut};

use crate::error::*;
use crate::smt::*;

fn run(smt: *mut CraigSmt, commands: &CStr) -> (c_int, String) {
    let mut answers = null();
    let code = unsafe { craig_smt_run(smt, commands.as_ptr(), &raw mut answers) };
    (code, unsafe { CStr::from_ptr(answers) }.to_str().unwrap().to_owned())
}

#[test]
fn the_state_lasts_through_errors_and_interrupts_until_exit() {
    let smt = craig_smt_new();
    let ok = |answers: &str| (CRAIG_OK, answers.to_owned());
    assert_eq!(run(smt, c"(declare-const x (_ BitVec 8)) (declare-const y (_ BitVec 8))"), ok(""));
    assert_eq!(run(smt, c"(assert (! (bvult x y) :named A)) (check-sat)"), ok("sat\n"));
    for (commands, cause) in
        [(c"(push 1 2) (echo \"on\")", "\"on\"\n"), (c"(assert (= x", "<commands>:1")]
    {
        let (code, answers) = run(smt, commands);
        assert!(
            code == CRAIG_ERROR_ARGUMENT
                && answers.starts_with("(error")
                && answers.contains(cause),
            "{answers}"
        );
    }
    assert_eq!(run(smt, c"(assert (! (bvuge x y) :named B))"), ok(""));
    unsafe { craig_smt_interrupt(smt) };
    assert_eq!(run(smt, c"(check-sat)").0, CRAIG_ERROR_TERMINATED);
    assert_eq!(run(smt, c"(check-sat) (get-interpolants A B)"), ok("unsat\n((bvult x y))\n"));
    assert_eq!(unsafe { craig_smt_run(smt, null(), null_mut()) }, CRAIG_ERROR_ARGUMENT);
    assert_eq!(run(null_mut(), c"").0, CRAIG_ERROR_ARGUMENT);
    assert_eq!(run(smt, c"(exit)"), ok(""));
    assert_eq!(run(smt, c"(check-sat)").0, CRAIG_ERROR_STATE);
    unsafe { craig_smt_free(smt) };
}

#[test]
fn another_thread_stops_a_search() {
    // A product of two words of 64 bits, which are not 1, is said to be the prime 2^127 - 1.
    let factors = c"(declare-const x (_ BitVec 64)) (declare-const y (_ BitVec 64))
        (assert (= (bvmul ((_ zero_extend 64) x) ((_ zero_extend 64) y)) (bvlshr (bvnot (_ bv0 128)) (_ bv1 128))))";
    let smt = craig_smt_new();
    assert_eq!(run(smt, c"(push 1)").0 + run(smt, factors).0, CRAIG_OK);
    let shared = unsafe { &*smt };
    std::thread::scope(|scope| {
        scope.spawn(|| unsafe { craig_smt_interrupt(std::ptr::from_ref(shared).cast_mut()) });
        assert_eq!(run(smt, c"(check-sat)").0, CRAIG_ERROR_TERMINATED);
    });
    for limit in [c"(set-option :timeout 20)", c"(set-option :timeout 0) (set-option :rlimit 9999)"]
    {
        assert_eq!(run(smt, limit).0, CRAIG_OK);
        assert_eq!(run(smt, c"(check-sat)"), (CRAIG_OK, "unknown\n".into()));
    }
    assert_eq!(run(smt, c"(pop 1) (check-sat)"), (CRAIG_OK, "sat\n".into()));
    unsafe { craig_smt_free(smt) };
}
