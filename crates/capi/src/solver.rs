//! IPASIR's states and literal-by-literal input on top of a session.

use craig::{
    Aig, Answer, Atom, Formula, Model, Options, Session, SessionStatistics, Shape, Statistics,
};

use crate::error::{CRAIG_ERROR_INVALID, Error, Result};
use crate::result::Circuit;
use crate::watch::watched;

/// The session's own limit, checked early because `ipasir_add` could not report it.
const MAX_PARTS: u32 = 1 << 24;
/// The search between two calls of a callback: a few milliseconds.
const SLICE_WORK: u64 = 1 << 19;

type Learn = Box<dyn Fn(&mut [i32])>;

/// The wishes that name variables.
#[derive(Default)]
pub(crate) struct Steering {
    pub(crate) preferred: Option<Vec<u32>>,
    pub(crate) avoided: Vec<u32>,
    pub(crate) costs: Option<Vec<(u32, u32)>>,
    lemmas: Vec<Formula>,
}

#[derive(Default)]
enum State {
    #[default]
    Input,
    Satisfiable(Model),
    /// With the failed assumptions, in ascending order.
    Unsatisfiable(Vec<i32>),
}

#[derive(Default)]
pub(crate) struct Solver {
    session: Session,
    options: Options,
    part: usize,
    clause: Vec<i32>,
    assumptions: Vec<(usize, i32)>,
    /// The clauses for the next call alone, and whether those of the latest are still in a scope.
    constraints: Vec<(usize, Vec<i32>)>,
    has_constraint_scope: bool,
    /// The work and the conflicts of one call.
    pub(crate) budget: [Option<u64>; 2],
    pub(crate) steering: Steering,
    learn: Option<Learn>,
    /// The shape of the result, and the parts that it names.
    cuts: Option<(Shape, usize)>,
    state: State,
    pub(crate) terminate: Option<Box<dyn Fn() -> bool>>,
    circuit: Option<Circuit>,
    /// Why no answer can be trusted any more.
    spoiled: Option<Error>,
}

impl Solver {
    pub(crate) fn require_intact(&self) -> Result {
        self.spoiled.clone().map_or(Ok(()), Err)
    }

    /// Makes every later call fail with `error`.
    pub(crate) fn spoil(&mut self, error: Error) -> Error {
        self.spoiled.insert(error).clone()
    }

    pub(crate) fn add(&mut self, literal: i32) -> Result {
        self.input()?;
        if literal == 0 {
            self.session.add_clause(self.part, &self.clause)?;
            self.clause.clear();
        } else {
            self.accept(literal)?;
            self.clause.push(literal);
        }
        Ok(())
    }

    pub(crate) fn assume(&mut self, literal: i32) -> Result {
        self.input()?;
        self.accept(literal)?;
        self.assumptions.push((self.part, literal));
        Ok(())
    }

    /// The caller may never look at the error, and would then get answers to another problem.
    fn accept(&mut self, literal: i32) -> Result {
        variable(literal).map(drop).map_err(|error| self.spoil(error))
    }

    fn require_no_open_clause(&self) -> Result {
        if self.clause.is_empty() {
            return Ok(());
        }
        Err(Error::state("a clause is unfinished; end it with ipasir_add(solver, 0)"))
    }

    /// Enters the state INPUT, and gives the session for a change.
    pub(crate) fn input(&mut self) -> Result<&mut Session> {
        self.state = State::Input;
        if std::mem::take(&mut self.has_constraint_scope) {
            self.session.pop()?;
        }
        Ok(&mut self.session)
    }

    pub(crate) fn constrain(&mut self, clause: &[i32]) -> Result {
        clause.iter().try_for_each(|&literal| variable(literal).map(drop))?;
        self.constraints.push((self.part, clause.to_vec()));
        self.input().map(drop)
    }

    pub(crate) fn define(&mut self, aig: &Aig, heads: &[u32]) -> Result {
        let (part, formulas) = (self.part, aig.to_formulas(self.session.store())?);
        let definitions: Vec<_> =
            heads.iter().map(|&head| Atom::from(head)).zip(formulas).collect();
        Ok(self.input()?.define(part, &definitions)?)
    }

    pub(crate) fn set_learn(&mut self, max_len: usize, learn: Option<Learn>) {
        self.session.keep_learned(if learn.is_some() { max_len } else { 0 });
        self.learn = learn;
    }

    pub(crate) fn statistics(&self) -> SessionStatistics {
        self.session.statistics()
    }

    /// Whether the problem is satisfiable, unless the callback or the budget stopped the search.
    pub(crate) fn solve(&mut self) -> Result<Option<bool>> {
        self.require_no_open_clause()?;
        self.input()?;
        let assumptions = std::mem::take(&mut self.assumptions);
        // The session's own constraints would last for just one slice.
        if !self.constraints.is_empty() {
            self.session.push();
            self.has_constraint_scope = true;
            let mut constraints = self.constraints.drain(..);
            constraints.try_for_each(|(part, clause)| self.session.add_clause(part, &clause))?;
        }
        let slice =
            if self.terminate.is_some() || self.learn.is_some() { SLICE_WORK } else { u64::MAX };
        let ([mut work, mut conflicts], mut verdict) =
            (self.budget.map(|limit| limit.unwrap_or(u64::MAX)), None);
        while !self.terminate.as_ref().is_some_and(|terminate| terminate()) {
            let before = self.statistics();
            self.session.set_budget(Some(work.min(slice)));
            self.session.set_conflict_limit(Some(conflicts));
            verdict = self.search(&assumptions)?;
            work = work.saturating_sub(self.statistics().work - before.work);
            conflicts = conflicts.saturating_sub(self.statistics().conflicts - before.conflicts);
            if verdict.is_some() || work == 0 || conflicts == 0 {
                break;
            }
        }
        Ok(verdict)
    }

    /// One slice of that.
    fn search(&mut self, assumptions: &[(usize, i32)]) -> Result<Option<bool>> {
        let verdict = match self.session.solve_literals(assumptions)? {
            Answer::Satisfiable(model) => {
                self.state = State::Satisfiable(model);
                Some(true)
            }
            Answer::Unsatisfiable(refutation) => {
                let mut failed: Vec<i32> =
                    refutation.core().into_iter().map(|at| assumptions[at].1).collect();
                failed.sort_unstable();
                self.state = State::Unsatisfiable(failed);
                Some(false)
            }
            Answer::Unknown => None,
        };
        if let Some(learn) = &self.learn {
            for mut clause in self.session.take_learned() {
                clause.push(0);
                learn(&mut clause);
            }
        }
        Ok(verdict)
    }

    pub(crate) fn value(&self, literal: i32) -> Result<i32> {
        let State::Satisfiable(model) = &self.state else {
            return Err(Error::state("there is no model: the solver is not in the state SAT"));
        };
        let holds = model.value(variable(literal)?).unwrap_or(false) == (literal > 0);
        Ok(if holds { literal } else { -literal })
    }

    pub(crate) fn has_failed(&self, literal: i32) -> Result<bool> {
        let State::Unsatisfiable(failed) = &self.state else { return Err(not_refuted()) };
        variable(literal).map(|_| failed.binary_search(&literal).is_ok())
    }

    pub(crate) fn set_part(&mut self, part: u32) -> Result {
        self.require_no_open_clause()?;
        self.part = part_index(part)?;
        Ok(())
    }

    pub(crate) fn push(&mut self) -> Result {
        self.require_no_open_clause()?;
        self.input().map(Session::push)
    }

    pub(crate) fn pop(&mut self) -> Result {
        self.require_no_open_clause()?;
        self.input()?.pop().map_err(|error| Error::state(error.to_string()))
    }

    pub(crate) fn set_option(&mut self, name: &str, value: &str) -> Result {
        fn parse<T: std::str::FromStr<Err: std::fmt::Display>>(
            name: &str,
            text: &str,
        ) -> Result<T> {
            text.parse().map_err(|error| Error::argument(format!("option {name}: {error}")))
        }
        let options = self.options.clone();
        self.options = match name {
            "system" => options.system(parse(name, value)?),
            "effort" => options.effort(parse(name, value)?),
            "strength" => options.strength(parse(name, value)?),
            "form" => options.form(parse(name, value)?),
            "retention" => options.retention(parse(name, value)?),
            "threads" => options.threads(parse(name, value)?),
            "seed" => options.seed(parse(name, value)?),
            "size-limit" => options.size_limit(parse(name, value)?),
            _ => {
                let known = "system, effort, strength, form, retention, threads, seed, size-limit";
                return Err(Error::argument(format!("option `{name}` is not one of {known}")));
            }
        };
        Ok(())
    }

    pub(crate) fn set_parameter(&mut self, name: &str, value: f64) -> Result {
        self.options = self.options.clone().set(name, value)?;
        Ok(())
    }

    /// `literals` has a zero after each clause.
    pub(crate) fn set_lemmas(&mut self, literals: &[i32]) -> Result {
        if literals.last().is_some_and(|&last| last != 0) {
            return Err(Error::argument("the last lemma does not end with 0"));
        }
        // In the session's store, a lemma would make its own variables known.
        let store = craig::Store::new();
        let disjunction = |clause: &[i32]| {
            let literals = clause[..clause.len() - 1].iter().map(|&literal| store.literal(literal));
            Ok(store.any(&literals.collect::<craig::Result<Vec<_>>>()?))
        };
        let clauses = literals.split_inclusive(|&literal| literal == 0);
        self.steering.lemmas = clauses.map(disjunction).collect::<Result<_>>()?;
        Ok(())
    }

    /// Replaces the result; a failure, even one of `cuts`, leaves none that could be mistaken.
    pub(crate) fn interpolate(&mut self, cuts: Result<(Shape, usize)>) -> Result {
        (self.circuit, self.cuts) = (None, None);
        let (cuts, session) = (cuts?, &mut self.session);
        let (State::Unsatisfiable(_), shape) = (&self.state, &cuts.0) else {
            return Err(not_refuted());
        };
        let Steering { preferred, avoided, costs, lemmas } = &self.steering;
        let mut options = self.options.clone().avoid_atoms(avoided.iter().copied()).lemmas(lemmas);
        if let Some(preferred) = preferred {
            options = options.prefer_atoms(preferred.iter().copied());
        }
        if let Some(costs) = costs {
            options = options.costs(costs.iter().copied());
        }
        let circuit =
            watched(self.terminate.as_deref(), options, move |options| match session.answer() {
                Some(Answer::Unsatisfiable(refutation)) => {
                    let found = refutation.interpolants(shape, options)?;
                    let Statistics { cost, is_cost_least, .. } = *found.statistics();
                    Ok(Circuit::new(Aig::new(&found), cost.map(|cost| (cost, is_cost_least))))
                }
                _ => Err(not_refuted()),
            })?;
        (self.circuit, self.cuts) = (Some(circuit), Some(cuts));
        Ok(())
    }

    /// Checks the `given` interpolants, or else the latest.
    pub(crate) fn check(&mut self, given: Option<&Aig>) -> Result {
        let State::Unsatisfiable(_) = self.state else { return Err(not_refuted()) };
        let store = self.session.store().clone();
        let latest = &self.circuit()?.aig;
        let claimed = given.unwrap_or(latest).to_formulas(&store)?;
        let (shape, part_count) = self.cuts.clone().expect("a result has its cuts");
        let mut problem = self.session.to_problem();
        (problem.part_count()..part_count).for_each(|_| problem.add_formula(&store.constant(true)));
        problem.set_shape(shape);
        let check = |options: &Options| Ok(problem.check(&claimed, options)?);
        let violation = watched(self.terminate.as_deref(), self.options.clone(), check)?;
        violation.map_or(Ok(()), |cause| Err(Error::new(CRAIG_ERROR_INVALID, cause.to_string())))
    }

    pub(crate) fn circuit(&mut self) -> Result<&mut Circuit> {
        self.circuit.as_mut().ok_or_else(|| Error::state("no interpolant has been computed"))
    }
}

fn not_refuted() -> Error {
    Error::state("there is no refutation: the solver is not in the state UNSAT")
}

pub(crate) fn variable(literal: i32) -> Result<u32> {
    if literal == 0 || literal == i32::MIN {
        return Err(Error::argument(format!("{literal} is not a literal")));
    }
    Ok(literal.unsigned_abs())
}

pub(crate) fn part_index(part: u32) -> Result<usize> {
    if part >= MAX_PARTS {
        return Err(Error::argument(format!("part {part} is not below the limit of {MAX_PARTS}")));
    }
    Ok(part as usize)
}
