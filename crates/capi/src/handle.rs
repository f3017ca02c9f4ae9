//! What a caller's `void *` points to, and the one way in.

use std::any::Any;
use std::ffi::{CStr, c_char, c_int, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Mutex, MutexGuard};

use crate::error::{
    CRAIG_ERROR_ARGUMENT, CRAIG_ERROR_INTERNAL, CRAIG_ERROR_STATE, CRAIG_OK, Error, Result,
};
use crate::solver::Solver;

/// A code and its message, for a call that cannot reach a solver to leave them there.
type Refusal = (c_int, &'static CStr);

/// The lock turns a call from a callback or a second thread into an error.
#[derive(Default)]
struct Handle(Mutex<Contents>);

#[derive(Default)]
struct Contents {
    solver: Solver,
    /// Of the latest call.
    error: Option<Error>,
}

pub(crate) fn create() -> *mut c_void {
    catch_unwind(|| Box::into_raw(Box::<Handle>::default()).cast()).unwrap_or(std::ptr::null_mut())
}

/// `pointer`, here and below, must be null or come from [`create`] and not yet be destroyed.
pub(crate) unsafe fn destroy(pointer: *mut c_void) {
    // SAFETY: the caller's promise.
    if unsafe { enter(pointer) }.is_ok() {
        // SAFETY: `create` made the box, and no call is using it.
        let handle = unsafe { Box::from_raw(pointer.cast::<Handle>()) };
        let _ = catch_unwind(AssertUnwindSafe(|| drop(handle)));
    }
}

unsafe fn enter<'a>(
    pointer: *mut c_void,
) -> std::result::Result<MutexGuard<'a, Contents>, Refusal> {
    // SAFETY: the caller's promise; only shared references to a live handle are ever made.
    let handle = unsafe { pointer.cast::<Handle>().as_ref() };
    let handle = handle.ok_or((CRAIG_ERROR_ARGUMENT, c"the solver is null"))?;
    handle.0.try_lock().map_err(|_| (CRAIG_ERROR_STATE, c"the solver is busy with another call"))
}

/// Runs `job`, and keeps its error for [`latest`].
pub(crate) unsafe fn call<T>(
    pointer: *mut c_void,
    job: impl FnOnce(&mut Solver) -> Result<T>,
) -> std::result::Result<T, c_int> {
    // SAFETY: the caller's promise.
    let mut contents = unsafe { enter(pointer) }.map_err(|(code, _)| code)?;
    let Contents { solver, error } = &mut *contents;
    let result = solver.require_intact().and_then(|()| {
        catch_unwind(AssertUnwindSafe(|| job(solver)))
            .unwrap_or_else(|panic| Err(solver.spoil(internal(&*panic))))
    });
    *error = None;
    result.map_err(|cause| error.insert(cause).code)
}

/// Like [`call`], for a function that returns only its code.
pub(crate) unsafe fn status(
    pointer: *mut c_void,
    job: impl FnOnce(&mut Solver) -> Result,
) -> c_int {
    // SAFETY: the caller's promise.
    unsafe { call(pointer, job) }.err().unwrap_or(CRAIG_OK)
}

/// The code and message of the latest call.
pub(crate) unsafe fn latest(pointer: *mut c_void) -> (c_int, *const c_char) {
    // SAFETY: the caller's promise.
    match unsafe { enter(pointer) } {
        Ok(contents) => (contents.error.as_ref())
            .map_or((CRAIG_OK, c"".as_ptr()), |error| (error.code, error.message.as_ptr())),
        Err((code, message)) => (code, message.as_ptr()),
    }
}

fn internal(panic: &(dyn Any + Send)) -> Error {
    let text = panic.downcast_ref::<String>().map(String::as_str);
    let text = text.or_else(|| panic.downcast_ref::<&str>().copied()).unwrap_or("unknown");
    Error::new(CRAIG_ERROR_INTERNAL, format!("internal error: {text}"))
}
