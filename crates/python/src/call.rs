//! One call into the library: its keyword options, and running it so that Ctrl-C stops it.
//!
//! Python handles a signal only when its main thread asks, and the library has no callback from
//! which to ask. So the work gets a thread of its own, and the caller's thread keeps asking.

use std::path::PathBuf;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use craig::{Effort, Interrupt, Options, Parameter, Source, Store, System};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyMapping};

use crate::atom::Atom;
use crate::convert::{atoms, choice, integer, wrong_type};
use crate::error::{self, Failure, invalid};
use crate::formula::formulas;

const SIGNAL_INTERVAL: Duration = Duration::from_millis(20);

/// The options about reading and about resources, which concern every call.
const GENERAL: &[&str] = &[
    "parameters",
    "seed",
    "threads",
    "time_limit",
    "size_limit",
    "allow_truncated",
    "matrix_only",
];

/// The options that choose among interpolants.
pub(crate) const INTERPOLATING: &[&str] =
    &["system", "effort", "lyndon", "strength", "form", "prefer", "avoid", "costs", "lemmas"];

/// The options of a call. Its time limit runs from when they are read.
#[derive(Default)]
pub(crate) struct Call {
    pub(crate) options: Options,
    pub(crate) interrupt: Interrupt,
    /// As in the options, which do not tell them.
    pub(crate) system: System,
    pub(crate) effort: Effort,
    /// The files of costs and of lemmas, which are read within the limits of the call.
    pub(crate) costs: Option<PathBuf>,
    lemmas: Option<PathBuf>,
    /// The options that were given and are not general.
    given: Vec<String>,
    /// Those of them that do not concern the call.
    idle: Vec<String>,
}

impl FromPyObject<'_, '_> for Call {
    type Error = PyErr;

    fn extract(keywords: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        let Self { mut options, mut interrupt, mut system, mut effort, mut given, idle, .. } =
            Self::default();
        let (mut costs_file, mut lemmas_file) = (None, None);
        for (name, value) in keywords.cast::<PyDict>()?.iter() {
            let (name, value) = (name.extract::<&str>()?, &value);
            let flag = || value.extract().map_err(|_| wrong_type(name, "a bool", value));
            // `None`, `False` and an empty list ask for nothing.
            if !GENERAL.contains(&name) && value.is_truthy().unwrap_or(true) {
                given.push(name.to_owned());
            }
            match name {
                "system" => system = choice(name, value)?,
                "effort" => effort = choice(name, value)?,
                "strength" => options = options.strength(choice(name, value)?),
                "form" => options = options.form(choice(name, value)?),
                "retention" => options = options.retention(choice(name, value)?),
                "prefer" | "costs" | "threads" | "time_limit" if value.is_none() => {}
                "prefer" => options = options.prefer_atoms(atoms(name, value)?),
                "avoid" => options = options.avoid_atoms(atoms(name, value)?),
                "costs" if value.hasattr("__fspath__")? => costs_file = Some(value.extract()?),
                "lemmas" if value.hasattr("__fspath__")? => lemmas_file = Some(value.extract()?),
                "costs" => options = options.costs(costs(value)?),
                "parameters" => options = with_parameters(options, value)?,
                "lemmas" => {
                    let handles = value
                        .py()
                        .import("craig._formula")?
                        .call_method1("handles_of", (value,))?;
                    options = options.lemmas(&formulas(handles.extract()?));
                }
                "lyndon" => options = options.lyndon(flag()?),
                "allow_truncated" => options = options.allow_truncated(flag()?),
                "matrix_only" => options = options.matrix_only(flag()?),
                "seed" => options = options.seed(integer(name, value, 0..=u64::MAX)?),
                "size_limit" => options = options.size_limit(integer(name, value, 0..=usize::MAX)?),
                "threads" => {
                    let cores = thread::available_parallelism().map_or(1, usize::from);
                    options = options.threads(integer(name, value, 0..=usize::MAX)?.min(cores));
                }
                "time_limit" => interrupt = interrupt.with_time_limit(seconds(name, value)?),
                _ => {
                    let cause = format!("got an unexpected keyword argument '{name}'");
                    return Err(PyTypeError::new_err(cause));
                }
            }
        }
        Ok(Self {
            options: options.system(system).effort(effort),
            interrupt,
            system,
            effort,
            costs: costs_file,
            lemmas: lemmas_file,
            given,
            idle,
        })
    }
}

/// The pairs of a mapping.
fn items<'py>(
    what: &str,
    value: &Bound<'py, PyAny>,
) -> PyResult<Vec<(Bound<'py, PyAny>, Bound<'py, PyAny>)>> {
    value.cast::<PyMapping>().map_err(|_| wrong_type(what, "a mapping", value))?.items()?.extract()
}

fn costs(value: &Bound<'_, PyAny>) -> PyResult<Vec<(Atom, u32)>> {
    let pairs = items("costs", value)?.into_iter();
    pairs
        .map(|(atom, cost)| Ok((atom.extract()?, integer("a cost", &cost, 0..=u32::MAX)?)))
        .collect()
}

fn with_parameters(options: Options, value: &Bound<'_, PyAny>) -> PyResult<Options> {
    items("parameters", value)?.into_iter().try_fold(options, |options, (name, number)| {
        let text: String =
            name.extract().map_err(|_| wrong_type("a parameter's name", "a str", &name))?;
        let number = number.extract().map_err(|_| wrong_type(&text, "a number", &number))?;
        Ok(options.set(&text, number).map_err(Failure::from)?)
    })
}

/// The fields of each Python `Parameter`, in their order.
#[pyfunction]
pub(crate) fn parameters() -> Vec<(&'static str, f64, f64, f64, f64, &'static str)> {
    Parameter::ALL.iter().map(|p| (p.name, p.normal, p.high, p.min, p.max, p.reason)).collect()
}

pub(crate) fn seconds(name: &str, value: &Bound<'_, PyAny>) -> PyResult<Duration> {
    let seconds: f64 = value.extract().map_err(|_| wrong_type(name, "a float", value))?;
    if seconds.is_nan() || seconds < 0.0 {
        return Err(invalid(format!("{name} must be 0 or more, not {seconds}")).into());
    }
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

impl Call {
    /// Makes running warn of each option that is neither general nor `heeded`.
    pub(crate) fn heeding(mut self, heeded: &[&str]) -> Self {
        self.idle.extend(self.given.drain(..).filter(|name| !heeded.contains(&name.as_str())));
        self
    }

    /// Runs `job` without the GIL. If a signal handler raises an exception, the job is interrupted
    /// and that exception is the outcome. The job has ended when this returns.
    pub(crate) fn run<T: Send>(
        self,
        py: Python<'_>,
        job: impl FnOnce(&Options) -> Result<T, Failure> + Send,
    ) -> PyResult<T> {
        let Self { options, interrupt, idle, costs, lemmas, .. } = self;
        for name in idle {
            let warning = format!("the option {name} does not concern this call");
            py.import(error::MODULE)?.call_method1("warn", (warning,))?;
        }
        let (warn, warnings) = mpsc::channel();
        let options =
            options.interrupt(&interrupt).on_warning(move |text| drop(warn.send(text.to_owned())));
        let job = move || {
            let mut options = options;
            if let Some(path) = costs {
                let costs = Source::file(&path).read_costs(&options)?;
                options = options.costs(costs);
            }
            if let Some(path) = lemmas {
                let lemmas = Store::new().read_lemmas(Source::file(&path), &options)?;
                options = options.lemmas(&lemmas);
            }
            job(&options)
        };
        let outcome = py.detach(|| watch(&interrupt, job))?;
        for warning in warnings.try_iter() {
            py.import(error::MODULE)?.call_method1("warn", (warning,))?;
        }
        Ok(outcome?)
    }
}

#[allow(clippy::redundant_closure_for_method_calls, reason = "the method fixes a lifetime")]
fn watch<T: Send>(interrupt: &Interrupt, job: impl FnOnce() -> T + Send) -> PyResult<T> {
    thread::scope(|scope| {
        // Nothing is sent: the channel closes when the job returns or panics.
        let (running, ended) = mpsc::channel::<()>();
        let worker =
            thread::Builder::new().name("craig".into()).spawn_scoped(scope, move || {
                let _running = running;
                job()
            })?;
        let mut signal = Ok(());
        while signal.is_ok()
            && ended.recv_timeout(SIGNAL_INTERVAL) == Err(RecvTimeoutError::Timeout)
        {
            // An interpreter that is shutting down has no signals to handle.
            signal = Python::try_attach(|py| py.check_signals()).unwrap_or(Ok(()));
        }
        if signal.is_err() {
            interrupt.raise();
        }
        let outcome = worker.join();
        signal?;
        Ok(outcome.map_err(|_| Failure::Internal("a fault in craig; see standard error".into()))?)
    })
}
