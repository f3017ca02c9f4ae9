//! The incremental solver inside a Python `Session`.

use std::sync::{Mutex, MutexGuard, TryLockError};

use craig::{Answer, Formula, Refutation, Shape, Store};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::atom::model_dict;
use crate::call::Call;
use crate::convert::PartNumber;
use crate::error::{Failure, invalid};
use crate::formula::{Handle, handles};
use crate::part::Part;
use crate::problem::{Parents, shape};

/// About 20 ms of solving. Most queries need less, and are spared the start of a thread.
const UNWATCHED_WORK: u64 = 2_000_000;

/// A session, which serves one call at a time.
#[pyclass(frozen, module = "craig._native")]
pub(crate) struct Session(Mutex<craig::Session>);

impl Session {
    /// Never waits: a signal handler that calls in would wait for the call that it has suspended.
    fn lock(&self) -> Result<MutexGuard<'_, craig::Session>, Failure> {
        self.0.try_lock().map_err(|error| match error {
            TryLockError::WouldBlock => invalid("the session is busy with another call"),
            TryLockError::Poisoned(_) => {
                Failure::Internal("an earlier fault in craig has damaged the session".into())
            }
        })
    }
}

fn answer(session: &craig::Session) -> Result<Answer<'_>, Failure> {
    let answer = session.answer().filter(|answer| !matches!(answer, Answer::Unknown));
    answer.ok_or_else(|| invalid("the session has no answer as it is now; call solve first"))
}

fn refutation(session: &craig::Session) -> Result<Refutation<'_>, Failure> {
    match answer(session)? {
        Answer::Unsatisfiable(refutation) => Ok(refutation),
        Answer::Satisfiable(model) => Err(Failure::Satisfiable(model)),
        Answer::Unknown => unreachable!("this is no answer"),
    }
}

/// Whether the query is satisfiable, if `budget` is enough to tell.
fn decide(
    session: &mut craig::Session,
    assumptions: &[(usize, Formula)],
    budget: Option<u64>,
) -> Result<Option<bool>, Failure> {
    session.set_budget(budget);
    Ok(match session.solve(assumptions)? {
        Answer::Satisfiable(_) => Some(true),
        Answer::Unsatisfiable(_) => Some(false),
        Answer::Unknown => None,
    })
}

#[pymethods]
impl Session {
    #[new]
    #[allow(clippy::needless_pass_by_value, reason = "Python's arguments come by value")]
    fn new(call: Call) -> Self {
        Self(Mutex::new(craig::Session::with_options(&Store::new(), &call.options)))
    }

    fn add(&self, py: Python<'_>, number: PartNumber, part: &Part) -> Result<(), Failure> {
        py.detach(|| Ok(part.add_to(&mut *self.lock()?, number.0)?))
    }

    fn push(&self, py: Python<'_>) -> Result<(), Failure> {
        py.detach(|| self.lock().map(|mut session| session.push()))
    }

    fn pop(&self, py: Python<'_>) -> Result<(), Failure> {
        py.detach(|| Ok(self.lock()?.pop()?))
    }

    fn solve(
        &self,
        py: Python<'_>,
        assumptions: Vec<(PartNumber, Handle)>,
        call: Call,
    ) -> PyResult<bool> {
        let assumptions: Vec<_> =
            assumptions.into_iter().map(|(part, handle)| (part.0, handle.formula)).collect();
        let mut guard = self.lock()?;
        let session = &mut *guard;
        session.set_interrupt(&call.interrupt);
        let verdict = match py.detach(|| decide(session, &assumptions, Some(UNWATCHED_WORK)))? {
            None => call.run(py, |_| decide(session, &assumptions, None))?,
            verdict => verdict,
        };
        Ok(verdict.ok_or(Failure::Library(craig::Error::Interrupted))?)
    }

    fn model<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let Answer::Satisfiable(model) = answer(&*self.lock()?)? else {
            return Err(invalid("the query is unsatisfiable, so it has no model").into());
        };
        model_dict(py, &model)
    }

    fn core(&self, py: Python<'_>) -> Result<Vec<usize>, Failure> {
        py.detach(|| Ok(refutation(&*self.lock()?)?.core()))
    }

    /// With `a`, the one interpolant of those parts against the rest.
    fn interpolants(
        &self,
        py: Python<'_>,
        a: Option<Vec<PartNumber>>,
        parents: Parents,
        call: Call,
    ) -> PyResult<Vec<Handle>> {
        let shape = a.map_or_else(|| shape(parents), |a| Shape::binary(a.iter().map(|p| p.0)));
        call.run(py, |options| {
            Ok(handles(&refutation(&*self.lock()?)?.interpolants(&shape, options)?))
        })
    }
}
