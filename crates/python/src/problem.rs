//! Everything that is asked of a list of parts at once.

use std::path::PathBuf;

use craig::{Definability, Forget, Options, Outcome, Source, Verdict};
use pyo3::prelude::*;

use crate::atom::{Atom, atom_list};
use crate::call::{Call, INTERPOLATING};
use crate::convert::{PartNumber, choice, integer};
use crate::error::{Failure, invalid};
use crate::formula::{Handle, formulas, handles};
use crate::part::Part;
use crate::proof::Proof;
use crate::results::Found;
use crate::shape::Shape;

type Clauses = Vec<Vec<i32>>;
type Definitions = (Vec<(Atom, Handle)>, Vec<Atom>);

/// Parts, which each method reads within its own limits.
#[pyclass(frozen, module = "craig._native")]
pub(crate) struct Problem {
    parts: Vec<Py<Part>>,
    shape: craig::Shape,
    /// Whether the last part is a conclusion, which the others entail.
    entails: bool,
    /// For the general form: the parts before the conclusions.
    premises: Option<PartNumber>,
}

impl Problem {
    fn run<T: Send>(
        &self,
        py: Python<'_>,
        mut call: Call,
        job: impl FnOnce(&craig::Problem, &Options) -> Result<T, Failure> + Send,
    ) -> PyResult<T> {
        let costs = call.costs.take();
        call.run(py, |options| {
            let mut problem = craig::Problem::new();
            self.parts.iter().try_for_each(|part| part.get().append_to(&mut problem, options))?;
            if let (true, Some(last)) = (self.entails, problem.part_count().checked_sub(1)) {
                problem.negate(last)?;
            }
            problem.set_shape(self.shape.clone());
            self.premises.map_or(Ok(()), |premises| problem.set_entailment(premises.0))?;
            let Some(path) = costs else { return job(&problem, options) };
            job(&problem, &options.clone().costs(problem.read_costs(Source::file(&path), options)?))
        })
    }
}

#[pymethods]
impl Problem {
    #[new]
    #[pyo3(signature = (parts, shape = None, entails = false, premises = None))]
    fn new(
        parts: Vec<Py<Part>>,
        shape: Option<Shape>,
        entails: bool,
        premises: Option<PartNumber>,
    ) -> Self {
        Self { parts, shape: shape.unwrap_or_default().0, entails, premises }
    }

    fn interpolate(
        &self,
        py: Python<'_>,
        binary: bool,
        proof: Option<&Proof>,
        keep_proof: bool,
        keep_evidence: bool,
        call: Call,
    ) -> PyResult<Found> {
        self.run(py, call.heeding(INTERPOLATING), |problem, options| {
            let options = &options.clone().keep_proof(keep_proof).keep_evidence(keep_evidence);
            let count = problem.part_count();
            if binary && count != 2 {
                let cause =
                    format!("the files make {count} parts, not 2; use interpolate_sequence");
                return Err(invalid(cause));
            } else if let Some(Proof(proof)) = proof {
                return Ok(Found(problem.interpolate_from(proof, options)?));
            }
            match problem.interpolate(options)? {
                Outcome::Interpolants(found) => Ok(Found(found)),
                Outcome::Satisfiable(model) => Err(Failure::Satisfiable(model)),
            }
        })
    }

    /// By the `certificate` in that folder, if there is one.
    fn check(
        &self,
        py: Python<'_>,
        interpolants: Vec<Handle>,
        certificate: Option<PathBuf>,
        call: Call,
    ) -> PyResult<()> {
        self.run(py, call.heeding(&["lyndon"]), |problem, options| {
            let claimed = formulas(interpolants);
            let violation = match certificate {
                Some(folder) => problem.check_certificate(&claimed, folder, options)?,
                None => problem.check(&claimed, options)?,
            };
            violation.map_or(Ok(()), |violation| Err(Failure::Violation(violation)))
        })
    }

    fn certify(&self, py: Python<'_>, found: &Found, folder: PathBuf, call: Call) -> PyResult<()> {
        self.run(py, call.heeding(&[]), |problem, options| {
            Ok(problem.certify(&found.0, folder, options)?)
        })
    }

    fn refute(&self, py: Python<'_>, keep_proof: bool, call: Call) -> PyResult<Option<Proof>> {
        self.run(py, call.heeding(&[]), |problem, options| {
            match problem.solve(&options.clone().keep_proof(keep_proof))? {
                Verdict::Satisfiable(model) => Err(Failure::Satisfiable(model)),
                Verdict::Unsatisfiable(proof) => Ok(proof.map(Proof)),
            }
        })
    }

    fn read_proof(&self, py: Python<'_>, path: PathBuf, call: Call) -> PyResult<Proof> {
        self.run(py, call.heeding(&[]), move |problem, options| {
            Ok(Proof(problem.read_proof(Source::file(&path), options)?))
        })
    }

    /// The text, the drawing and the interpolant, unless the parts have a model.
    fn explain(
        &self,
        py: Python<'_>,
        proof: Option<&Proof>,
        call: Call,
    ) -> PyResult<Option<(String, String, Handle)>> {
        self.run(py, call.heeding(&["system", "lyndon"]), |problem, options| {
            let found = problem.explain(proof.map(|proof| &proof.0), options)?;
            Ok(found.map(|found| {
                (found.to_string(), found.to_dot(), found.interpolant().clone().into())
            }))
        })
    }

    /// With no choice of atoms, the files say which go.
    fn forget(
        &self,
        drop: Option<Vec<Atom>>,
        keep: Option<Vec<Atom>>,
        inessential: bool,
        left: bool,
        method: &Bound<'_, PyAny>,
        call: Call,
    ) -> PyResult<(Handle, Option<Clauses>)> {
        let forget = drop.map(Forget::atoms).or_else(|| keep.map(Forget::all_but));
        let forget =
            forget.unwrap_or_else(if inessential { Forget::inessential } else { Forget::declared });
        let forget = forget.left(left).method(choice("method", method)?);
        self.run(method.py(), call.heeding(&["effort", "form", "lyndon"]), |problem, options| {
            let found = problem.forget(&forget, options)?;
            Ok((found.formula().clone().into(), found.clauses()))
        })
    }

    fn define(
        &self,
        py: Python<'_>,
        target: &Handle,
        using: Option<Vec<Atom>>,
        call: Call,
    ) -> PyResult<Handle> {
        self.run(py, call.heeding(INTERPOLATING), |problem, options| {
            let using = using.unwrap_or_else(|| atom_list(problem.atoms_outside(&target.formula)));
            match problem.define(&target.formula, using, options)? {
                Definability::Defined(formula) => Ok(formula.into()),
                Definability::Undefined(models) => Err(Failure::Undefined(models)),
            }
        })
    }

    fn define_all(&self, budget: &Bound<'_, PyAny>, mut call: Call) -> PyResult<Definitions> {
        if !budget.is_none() {
            call.options = call.options.definition_budget(integer("budget", budget, 0..=u64::MAX)?);
        }
        self.run(budget.py(), call.heeding(&["effort"]), |problem, options| {
            let found = problem.define_all(options)?;
            let defined = atom_list(found.atoms).into_iter().zip(handles(&found.formulas));
            Ok((defined.collect(), atom_list(found.undecided)))
        })
    }

    fn decompose(&self, py: Python<'_>, call: Call) -> PyResult<Vec<(Vec<Atom>, Handle)>> {
        self.run(py, call.heeding(&["effort"]), |problem, options| {
            let blocks = problem.decompose(options)?.into_iter();
            Ok(blocks.map(|block| (atom_list(block.atoms), block.axiom.into())).collect())
        })
    }
}
