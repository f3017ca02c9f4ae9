//! The functions beyond IPASIR: parts, scopes, options, interpolants and errors.

use std::borrow::Cow;
use std::ffi::{CStr, c_char, c_int, c_void};

use craig::Shape;

use crate::error::{Error, Result};
use crate::handle::{latest, status};
use crate::result::{CraigAig, CraigCnf};
use crate::solver::{Solver, part_index};

/// Chooses the part, below 2^24, of the clauses and assumptions that follow.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn craig_set_part(solver: *mut c_void, part: u32) -> c_int {
    // SAFETY: the caller passes null or a live solver.
    unsafe { status(solver, |solver| solver.set_part(part)) }
}

/// Opens a scope for the clauses that follow. The state becomes INPUT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn craig_push(solver: *mut c_void) -> c_int {
    // SAFETY: the caller passes null or a live solver.
    unsafe { status(solver, Solver::push) }
}

/// Removes the innermost scope with its clauses. The state becomes INPUT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn craig_pop(solver: *mut c_void) -> c_int {
    // SAFETY: the caller passes null or a live solver.
    unsafe { status(solver, Solver::pop) }
}

/// Sets "system", "effort", "threads", "seed" or "size-limit" for later interpolants, to a value
/// that the command line's flag of that name takes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn craig_set_option(
    solver: *mut c_void,
    name: *const c_char,
    value: *const c_char,
) -> c_int {
    // SAFETY: the caller passes null or a live solver, and null or terminated strings.
    unsafe { status(solver, |solver| solver.set_option(&text(name)?, &text(value)?)) }
}

/// In the state UNSAT, computes the interpolant with the `count` parts in `a_parts` as A and all
/// others as B. The state stays, so one refutation serves any number of calls.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn craig_interpolate(
    solver: *mut c_void,
    a_parts: *const u32,
    count: usize,
) -> c_int {
    let shape = || {
        let parts = match count {
            0 => &[],
            _ if a_parts.is_null() => return Err(Error::argument("the list of parts is null")),
            // SAFETY: the caller passes an array of `count` parts.
            _ => unsafe { std::slice::from_raw_parts(a_parts, count) },
        };
        parts.iter().map(|&part| part_index(part)).collect::<Result<Vec<_>>>().map(Shape::binary)
    };
    // SAFETY: the caller passes null or a live solver.
    unsafe { status(solver, |solver| solver.interpolate(shape())) }
}

/// In the state UNSAT, computes `part_count - 1` interpolants that chain: number i has the parts
/// 0 to i as A and all others as B. The state stays.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn craig_interpolate_sequence(solver: *mut c_void, part_count: u32) -> c_int {
    let shape = || match part_count {
        0 | 1 => Err(Error::argument("a sequence needs two or more parts")),
        _ => {
            Ok(Shape::sequence().grouped((0..=part_index(part_count - 1)?).map(|part| vec![part])))
        }
    };
    // SAFETY: the caller passes null or a live solver.
    unsafe { status(solver, |solver| solver.interpolate(shape())) }
}

/// Fills `aig` with the interpolants last computed, in any state. The arrays belong to the solver
/// and last until it next interpolates.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn craig_get_aig(solver: *mut c_void, aig: *mut CraigAig) -> c_int {
    // SAFETY: the caller passes null or a live solver, and null or room for the result.
    unsafe { status(solver, |solver| fill(aig, || Ok(solver.circuit()?.as_aig()))) }
}

/// Fills `cnf` with the interpolants last computed, in any state, and numbers the auxiliaries from
/// `first_auxiliary`. The arrays belong to the solver and last until it next interpolates or
/// this function is called again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn craig_get_cnf(
    solver: *mut c_void,
    first_auxiliary: i32,
    cnf: *mut CraigCnf,
) -> c_int {
    // SAFETY: the caller passes null or a live solver, and null or room for the result.
    unsafe { status(solver, |solver| fill(cnf, || solver.circuit()?.encode(first_auxiliary))) }
}

/// The code of the latest call on the solver, IPASIR's included. This function and the next do
/// not count as calls.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn craig_error(solver: *mut c_void) -> c_int {
    // SAFETY: the caller passes null or a live solver.
    unsafe { latest(solver) }.0
}

/// Why the latest call failed, or "" if it did not. The text lasts until the next call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn craig_error_message(solver: *mut c_void) -> *const c_char {
    // SAFETY: the caller passes null or a live solver.
    unsafe { latest(solver) }.1
}

/// `string` must be null or end with a zero byte.
unsafe fn text<'a>(string: *const c_char) -> Result<Cow<'a, str>> {
    if string.is_null() {
        return Err(Error::argument("a string is null"));
    }
    // SAFETY: the caller's promise.
    Ok(unsafe { CStr::from_ptr(string) }.to_string_lossy())
}

/// `place` must be null or writable; it need not be initialised.
unsafe fn fill<T>(place: *mut T, value: impl FnOnce() -> Result<T>) -> Result {
    if place.is_null() {
        return Err(Error::argument("the place for the result is null"));
    }
    // SAFETY: the caller's promise.
    value().map(|value| unsafe { place.write(value) })
}
