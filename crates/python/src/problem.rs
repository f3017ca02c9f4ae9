//! Everything that is asked of a list of parts at once.

use craig::{Definability, Forget, Options, Outcome, Shape};
use pyo3::prelude::*;

use crate::atom::{Atom, atom_list};
use crate::call::Call;
use crate::convert::{PartNumber, choice, integer};
use crate::error::{Failure, invalid};
use crate::formula::{Handle, formulas, handles};
use crate::part::Part;

/// The parent of each part, or nothing for a sequence.
pub(crate) type Parents = Option<Vec<Option<PartNumber>>>;
type Clauses = Vec<Vec<i32>>;
type Definitions = (Vec<(Atom, Handle)>, Vec<Atom>);

/// The tree of `parents`, or a sequence.
pub(crate) fn shape(parents: Parents) -> Shape {
    parents.map_or_else(Shape::sequence, |parents| {
        Shape::tree(parents.into_iter().map(|parent| parent.map(|parent| parent.0)))
    })
}

/// Parts, which each method reads within its own limits.
#[pyclass(frozen, module = "craig._native")]
pub(crate) struct Problem {
    parts: Vec<Py<Part>>,
    shape: Shape,
    /// Whether the last part is a conclusion, which the others entail.
    entails: bool,
}

impl Problem {
    fn run<T: Send>(
        &self,
        py: Python<'_>,
        call: Call,
        job: impl FnOnce(&craig::Problem, &Options) -> Result<T, Failure> + Send,
    ) -> PyResult<T> {
        call.run(py, |options| {
            let mut problem = craig::Problem::new();
            self.parts.iter().try_for_each(|part| part.get().append_to(&mut problem, options))?;
            if let (true, Some(last)) = (self.entails, problem.part_count().checked_sub(1)) {
                problem.negate(last)?;
            }
            problem.set_shape(self.shape.clone());
            job(&problem, options)
        })
    }
}

#[pymethods]
impl Problem {
    #[new]
    #[pyo3(signature = (parts, parents = None, entails = false))]
    fn new(parts: Vec<Py<Part>>, parents: Parents, entails: bool) -> Self {
        Self { parts, shape: shape(parents), entails }
    }

    fn interpolate(&self, py: Python<'_>, binary: bool, call: Call) -> PyResult<Vec<Handle>> {
        self.run(py, call, |problem, options| {
            let count = problem.part_count();
            if binary && count != 2 {
                let cause =
                    format!("the files make {count} parts, not 2; use interpolate_sequence");
                return Err(invalid(cause));
            }
            match problem.interpolate(options)? {
                Outcome::Interpolants(found) => Ok(handles(&found)),
                Outcome::Satisfiable(model) => Err(Failure::Satisfiable(model)),
            }
        })
    }

    fn check(&self, py: Python<'_>, interpolants: Vec<Handle>, call: Call) -> PyResult<()> {
        self.run(py, call, |problem, options| {
            let violation = problem.check(&formulas(interpolants), options)?;
            violation.map_or(Ok(()), |violation| Err(Failure::Violation(violation)))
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
        self.run(method.py(), call, |problem, options| {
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
        self.run(py, call, |problem, options| {
            let using = using.unwrap_or_else(|| {
                let (own, mut others) = (target.formula.atoms(), problem.atoms());
                others.retain(|atom| own.binary_search(atom).is_err());
                atom_list(others)
            });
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
        self.run(budget.py(), call, |problem, options| {
            let found = problem.define_all(options)?;
            let defined = atom_list(found.atoms).into_iter().zip(handles(&found.formulas));
            Ok((defined.collect(), atom_list(found.undecided)))
        })
    }

    fn decompose(&self, py: Python<'_>, call: Call) -> PyResult<Vec<(Vec<Atom>, Handle)>> {
        self.run(py, call, |problem, options| {
            let blocks = problem.decompose(options)?.into_iter();
            Ok(blocks.map(|block| (atom_list(block.atoms), block.axiom.into())).collect())
        })
    }
}
