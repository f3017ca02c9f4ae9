//! The interpreter inside a Python `Smt`.

use std::sync::Mutex;
use std::sync::mpsc::{self, Receiver};

use craig_smt::{Interpreter, Settings};
use pyo3::prelude::*;

use crate::call::{Call, seconds};
use crate::convert::{choice, integer};
use crate::error::{Failure, invalid};

/// The state of a script and its warnings; `None` after `(exit)`. It serves one call at a time.
#[pyclass(frozen, module = "craig._native")]
pub(crate) struct Smt(Mutex<Option<(Interpreter, Receiver<String>)>>);

#[pymethods]
impl Smt {
    #[new]
    fn new(
        dialect: &Bound<'_, PyAny>,
        time_limit_per: Option<&Bound<'_, PyAny>>,
        work_limit_per: Option<&Bound<'_, PyAny>>,
        call: Call,
    ) -> PyResult<Self> {
        let Call { options, system, effort, .. } = call;
        let dialect = choice("dialect", dialect)?;
        let time = time_limit_per.map(|limit| seconds("time_limit_per", limit)).transpose()?;
        let work = work_limit_per.map(|limit| integer("work_limit_per", limit, 0..=u64::MAX));
        let (warn, warnings) = mpsc::channel();
        let settings = Settings {
            dialect,
            system,
            effort,
            time_limit_per: time.filter(|limit| !limit.is_zero()),
            work_limit_per: work.transpose()?.filter(|&limit| limit > 0),
            options: options.on_warning(move |text| drop(warn.send(text.to_owned()))),
            ..Settings::default()
        };
        Ok(Self(Mutex::new(Some((Interpreter::new(settings), warnings)))))
    }

    /// The answers, and whether the time limit has left some commands out.
    fn run(&self, py: Python<'_>, commands: &str, call: Call) -> PyResult<(String, bool)> {
        let mut state =
            self.0.try_lock().map_err(|_| invalid("the script is busy with another call"))?;
        let (interpreter, warnings) =
            state.as_mut().ok_or_else(|| invalid("the script has ended with (exit)"))?;
        interpreter.set_interrupt(&call.interrupt);
        let mut answers = Vec::new();
        let out = &mut answers;
        let ending = call.run(py, move |options| {
            let ending = interpreter.run("<commands>", commands.as_bytes(), out);
            for warning in warnings.try_iter() {
                options.warn(&warning);
            }
            Ok(ending)
        })?;
        let is_cut_short = match ending {
            Ok(summary) => {
                state.take_if(|_| summary.exited);
                false
            }
            Err(craig_smt::Error::Interrupted) => true,
            Err(error) => return Err(Failure::Internal(error.to_string()).into()),
        };
        Ok((String::from_utf8_lossy(&answers).into_owned(), is_cut_short))
    }
}
