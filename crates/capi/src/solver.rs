//! IPASIR's states and literal-by-literal input on top of a session.

use std::panic::resume_unwind;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use craig::{Aig, Answer, Formula, Interrupt, Model, Options, Session, Shape};

use crate::error::{CRAIG_ERROR_INTERNAL, Error, Result};
use crate::result::Circuit;

/// The session's own limit, checked early because `ipasir_add` could not report it.
const MAX_PARTS: u32 = 1 << 24;
/// The search between two calls of the terminate callback: a few milliseconds.
const SLICE_WORK: u64 = 1 << 19;
const POLL_PERIOD: Duration = Duration::from_millis(5);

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
        self.state = State::Input;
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
        self.state = State::Input;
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

    /// Whether the problem is satisfiable, unless the callback stopped the search.
    pub(crate) fn solve(&mut self) -> Result<Option<bool>> {
        self.require_no_open_clause()?;
        self.state = State::Input;
        let assumptions = std::mem::take(&mut self.assumptions);
        let store = self.session.store();
        let formulas = (assumptions.iter())
            .map(|&(part, literal)| Ok((part, store.literal(literal)?)))
            .collect::<Result<Vec<(usize, Formula)>>>()?;
        self.session.set_budget(self.terminate.is_some().then_some(SLICE_WORK));
        while !self.terminate.as_ref().is_some_and(|terminate| terminate()) {
            match self.session.solve(&formulas)? {
                Answer::Satisfiable(model) => {
                    self.state = State::Satisfiable(model);
                    return Ok(Some(true));
                }
                Answer::Unsatisfiable(refutation) => {
                    let mut failed: Vec<i32> =
                        refutation.core().into_iter().map(|at| assumptions[at].1).collect();
                    failed.sort_unstable();
                    self.state = State::Unsatisfiable(failed);
                    return Ok(Some(false));
                }
                Answer::Unknown => {}
            }
        }
        Ok(None)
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
        self.session.push();
        self.state = State::Input;
        Ok(())
    }

    pub(crate) fn pop(&mut self) -> Result {
        self.require_no_open_clause()?;
        // The session forgets its answer even if there is nothing to pop.
        self.state = State::Input;
        self.session.pop().map_err(|error| Error::state(error.to_string()))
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
            "threads" => options.threads(parse(name, value)?),
            "seed" => options.seed(parse(name, value)?),
            "size-limit" => options.size_limit(parse(name, value)?),
            _ => {
                let known = "system, effort, threads, seed, size-limit";
                return Err(Error::argument(format!("option `{name}` is not one of {known}")));
            }
        };
        Ok(())
    }

    /// Replaces the result; a failure, even one of `shape`, leaves none that could be mistaken.
    pub(crate) fn interpolate(&mut self, shape: Result<Shape>) -> Result {
        self.circuit = None;
        let shape = shape?;
        let State::Unsatisfiable(_) = self.state else { return Err(not_refuted()) };
        let session = &mut self.session;
        let job = move |options: &Options| match session.answer() {
            Some(Answer::Unsatisfiable(refutation)) => {
                Ok(Aig::new(&refutation.interpolants(&shape, options)?))
            }
            _ => Err(not_refuted()),
        };
        let aig = match &self.terminate {
            None => job(&self.options),
            Some(terminate) => watched(terminate, self.options.clone(), job),
        };
        self.circuit = Some(Circuit::new(aig?));
        Ok(())
    }

    pub(crate) fn circuit(&mut self) -> Result<&mut Circuit> {
        self.circuit.as_mut().ok_or_else(|| Error::state("no interpolant has been computed"))
    }
}

/// Runs `job` on another thread, since it has no slices and the callback belongs on this one.
fn watched(
    terminate: impl Fn() -> bool,
    options: Options,
    job: impl FnOnce(&Options) -> Result<Aig> + Send,
) -> Result<Aig> {
    if terminate() {
        return Err(craig::Error::Interrupted.into());
    }
    let interrupt = Interrupt::new();
    let options = options.interrupt(&interrupt);
    let (running, ended) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        let worker = std::thread::Builder::new().spawn_scoped(scope, move || {
            let _running = running;
            job(&options)
        });
        let worker = worker.map_err(|error| Error::new(CRAIG_ERROR_INTERNAL, error.to_string()))?;
        while ended.recv_timeout(POLL_PERIOD) == Err(RecvTimeoutError::Timeout) {
            if terminate() {
                interrupt.raise();
                break;
            }
        }
        worker.join().unwrap_or_else(|panic| resume_unwind(panic))
    })
}

fn not_refuted() -> Error {
    Error::state("there is no refutation: the solver is not in the state UNSAT")
}

fn variable(literal: i32) -> Result<u32> {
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
