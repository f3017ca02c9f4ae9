//! Transition systems, and the model checker.

use std::path::PathBuf;

use craig::{Format, Source, TransitionSystem};
use craig_mc::{Checker, Engine, Verdict, Waveform, witness_circuit};
use pyo3::prelude::*;

use crate::atom::{Atom, atom_list};
use crate::call::Call;
use crate::convert::{choice, optional};
use crate::error::Failure;
use crate::formula::{Handle, handles};

type Latch = (Atom, Handle, Option<bool>, Option<Handle>, Option<String>);
/// The property, the engine, and the invariant, the induction or the witness, unless a bound was
/// reached.
type Report = (usize, &'static str, Option<Handle>, Option<Induction>, Option<Witness>);

/// The model inside a Python `TransitionSystem`.
#[pyclass(frozen, module = "craig._native")]
pub(crate) struct System(TransitionSystem);

/// The run inside a Python `Witness`.
#[pyclass(frozen, module = "craig._native")]
pub(crate) struct Witness(craig_mc::Witness);

/// The proof by k-induction inside a Python `Report`.
#[pyclass(frozen, module = "craig._native")]
pub(crate) struct Induction(craig_mc::Induction);

#[pymethods]
impl System {
    #[new]
    fn new(
        py: Python<'_>,
        inputs: Vec<Atom>,
        latches: Vec<(Atom, Handle, Option<bool>)>,
        bad: Vec<Handle>,
        constraints: Vec<Handle>,
    ) -> Result<Self, Failure> {
        let mut builder = inputs
            .into_iter()
            .fold(TransitionSystem::builder(), craig::TransitionSystemBuilder::input);
        builder = latches
            .into_iter()
            .fold(builder, |so_far, (atom, next, reset)| so_far.latch(atom, &next.formula, reset));
        builder = bad.into_iter().fold(builder, |so_far, handle| so_far.bad(&handle.formula));
        builder = constraints
            .into_iter()
            .fold(builder, |so_far, handle| so_far.constraint(&handle.formula));
        Ok(Self(py.detach(|| builder.build())?))
    }

    #[staticmethod]
    fn read(py: Python<'_>, path: PathBuf, call: Call) -> PyResult<Self> {
        call.heeding(&[])
            .run(py, move |options| Ok(Self(TransitionSystem::read(Source::file(&path), options)?)))
    }

    fn save(&self, py: Python<'_>, path: PathBuf) -> Result<(), Failure> {
        let is_text = Format::from_extension(&path) == Some(Format::Aag);
        Ok(py.detach(|| self.0.save(path, if is_text { Format::Aag } else { Format::Aig }))?)
    }

    fn inputs(&self) -> Vec<(Atom, Option<String>)> {
        atom_list(self.0.inputs.clone()).into_iter().zip(self.0.input_names.clone()).collect()
    }

    fn latches(&self) -> Vec<Latch> {
        let latches = self.0.latches.iter().cloned();
        latches
            .map(|l| {
                (Atom(l.atom), l.next.into(), l.reset, l.reset_function.map(Handle::from), l.name)
            })
            .collect()
    }

    /// The outputs, the bad states and the constraints.
    fn functions(&self) -> [Vec<Handle>; 3] {
        [&self.0.outputs, &self.0.bad, &self.0.constraints].map(|formulas| handles(formulas))
    }

    /// The report on one `property`, on all `together`, or on each. With those come whether the time
    /// limit has left some out, and why else some are undecided.
    fn check(
        &self,
        property: &Bound<'_, PyAny>,
        together: bool,
        engines: Option<Vec<Bound<'_, PyAny>>>,
        max_depth: &Bound<'_, PyAny>,
        wants_invariants: bool,
        call: Call,
    ) -> PyResult<(Vec<Report>, bool, Option<String>)> {
        let (py, property) = (property.py(), optional("property", property, 0..=usize::MAX)?);
        let max_depth = optional("max_depth", max_depth, 0..=usize::MAX)?;
        let engines: Vec<Engine> = match engines {
            Some(names) => {
                names.into_iter().map(|name| choice("an engine", &name)).collect::<PyResult<_>>()?
            }
            None => Engine::ALL.to_vec(),
        };
        call.heeding(&["system", "effort", "strength", "form"]).run(py, |options| {
            let checker = Checker::new(&self.0)
                .options(options)
                .engines(engines)
                .max_depth(max_depth)
                .invariants(wants_invariants);
            let mut reports = Vec::new();
            let ending = match property {
                Some(property) => checker.property(property).report().map(|r| reports.push(r)),
                None if together => checker.check_together().map(|report| reports.push(report)),
                None => checker.check_all(|report| reports.push(report)),
            };
            let (is_cut_short, unsupported) = match ending {
                Err(craig::Error::Interrupted) => (true, None),
                Err(craig::Error::Unsupported(cause)) => (false, Some(cause)),
                ending => ending.map(|()| (false, None))?,
            };
            reports.sort_by_key(|report| report.property);
            Ok((reports.into_iter().map(flattened).collect(), is_cut_short, unsupported))
        })
    }

    fn witness_circuit(&self, properties: Vec<usize>, invariant: &Handle) -> Result<Self, Failure> {
        Ok(Self(witness_circuit(&self.0, properties, &invariant.formula)?))
    }
}

fn flattened(report: craig_mc::Report) -> Report {
    let (property, engine) = (report.property, report.engine.name());
    match report.verdict {
        Verdict::Safe(invariant) => (property, engine, Some(invariant.into()), None, None),
        Verdict::Inductive(proof) => (property, engine, None, Some(Induction(proof)), None),
        Verdict::Unsafe(witness) => (property, engine, None, None, Some(Witness(witness))),
        _ => (property, engine, None, None, None),
    }
}

#[pymethods]
impl Induction {
    fn depth(&self) -> usize {
        self.0.depth
    }

    /// `None` if the proof has no such circuit.
    fn witness_circuit(
        &self,
        system: &System,
        properties: Vec<usize>,
    ) -> Result<Option<System>, Failure> {
        let circuit =
            (!self.0.needs_simple_paths).then(|| self.0.witness_circuit(&system.0, properties));
        Ok(circuit.transpose()?.map(System))
    }
}

#[pymethods]
impl Witness {
    /// The initial latches, and the inputs of each step.
    fn values(&self) -> (Vec<bool>, Vec<Vec<bool>>) {
        (self.0.initial.clone(), self.0.inputs.clone())
    }

    fn to_aiger(&self) -> String {
        self.0.to_string()
    }

    fn to_vcd(
        &self,
        py: Python<'_>,
        system: &System,
        top: Option<&str>,
        clock: Option<&str>,
    ) -> PyResult<String> {
        let (mut bytes, waveform) = (Vec::new(), Waveform::new(&system.0));
        let waveform = (top.into_iter().try_fold(waveform, Waveform::top))
            .and_then(|waveform| clock.into_iter().try_fold(waveform, Waveform::clock))
            .map_err(Failure::from)?;
        py.detach(|| waveform.write(&self.0, &mut bytes))?;
        Ok(String::from_utf8_lossy(&bytes).into_owned())
    }
}
