//! A check from the model to its verdict: simplify, race the engines, and confirm what one claims.

use std::collections::VecDeque;

use craig::{Error, Formula, Options, Result, TransitionSystem};

use crate::circuit::{Circuit, safety_properties};
use crate::engines::Conclusion;
use crate::race::Race;
use crate::resets::ResetFunctions;
use crate::simplify::{Simplified, simplify};
use crate::tuning::properties;
use crate::{Engine, Report, Verdict, Witness, invariant};

/// A safety check, ready to run.
#[derive(Clone, Debug)]
pub struct Checker<'a> {
    system: &'a TransitionSystem,
    property: usize,
    options: Options,
    engines: Vec<Engine>,
    max_depth: Option<usize>,
}

impl<'a> Checker<'a> {
    /// A check of the first property of `system`, by all engines.
    pub fn new(system: &'a TransitionSystem) -> Self {
        Self {
            system,
            property: 0,
            options: Options::new(),
            engines: Engine::ALL.to_vec(),
            max_depth: None,
        }
    }

    /// Chooses among the bad-state properties, or among the outputs if there are none.
    pub fn property(self, property: usize) -> Self {
        Self { property, ..self }
    }

    /// Sets how interpolants are made, the threads, and the interrupt that stops the check.
    pub fn options(self, options: &Options) -> Self {
        Self { options: options.clone(), ..self }
    }

    /// Runs only these engines.
    pub fn engines(self, engines: impl IntoIterator<Item = Engine>) -> Self {
        Self { engines: engines.into_iter().collect(), ..self }
    }

    /// Runs only McMillan's fixed point, and bounded model checking for counterexamples; or all
    /// engines again.
    pub fn fixed_point_only(self, only: bool) -> Self {
        self.engines(if only { &[Engine::Bmc, Engine::FixedPoint] } else { Engine::ALL }.to_vec())
    }

    /// Looks only for bad states within `steps` steps of an initial one, and ends when there is
    /// none. Bounded model checking decides that, so it joins the chosen engines.
    pub fn max_depth(self, steps: Option<usize>) -> Self {
        Self { max_depth: steps, ..self }
    }

    /// Runs the check. The engines take turns by counted work, so the result is the same on any
    /// number of threads.
    pub fn check(&self) -> Result<Verdict> {
        Ok(self.report()?.verdict)
    }

    /// Like [`check`](Self::check), and tells which engine has won.
    pub fn report(&self) -> Result<Report> {
        let report = self.check_within(self.property, None)?;
        Ok(report.expect("only a budget ends a check without a verdict"))
    }

    /// The number of safety properties, or the reason why the system has none to check.
    pub fn property_count(&self) -> Result<usize> {
        match safety_properties(self.system)?.len() {
            0 => Err(Error::InvalidArgument("the model has no safety property".into())),
            count => Ok(count),
        }
    }

    /// Checks every property, whichever was [chosen](Self::property), and calls `receive` with the
    /// report on each as soon as it is known.
    ///
    /// The properties get growing amounts of work in turn, so a hard one does not hide the failure
    /// of another from a check that is interrupted. Each report is that of [`report`](Self::report).
    pub fn check_all(&self, mut receive: impl FnMut(Report)) -> Result<()> {
        let mut open: VecDeque<(usize, u64)> =
            (0..self.property_count()?).map(|property| (property, properties::FIRST)).collect();
        while let Some((property, budget)) = open.pop_front() {
            match self.check_within(property, (!open.is_empty()).then_some(budget))? {
                Some(report) => receive(report),
                None => open.push_back((property, budget.saturating_mul(properties::GROWTH))),
            }
        }
        Ok(())
    }

    fn entrants(&self) -> Result<Vec<Engine>> {
        if self.engines.is_empty() {
            return Err(Error::InvalidArgument("a check needs an engine".into()));
        }
        let is_entered = |engine: &Engine| {
            self.engines.contains(engine) || *engine == Engine::Bmc && self.max_depth.is_some()
        };
        Ok(Engine::ALL.iter().copied().filter(is_entered).collect())
    }

    /// The report on `property`, unless each share of the race has had `budget` work without one.
    fn check_within(&self, property: usize, budget: Option<u64>) -> Result<Option<Report>> {
        let (engines, original) = (self.entrants()?, Circuit::new(self.system, property)?);
        let simplified = simplify(&original, &self.system.store, &self.options)?;
        let mut race = Race::new(&engines, &simplified.circuit, self.max_depth, &self.options);
        while let Some((engine, conclusion)) = race.next(budget)? {
            let verdict = match conclusion {
                Conclusion::Bounded => Verdict::Bounded(self.max_depth.unwrap_or_default()),
                Conclusion::Invariant(found) => {
                    Verdict::Safe(self.confirmed(&found, &original, &simplified)?)
                }
                Conclusion::BadRun(run) => {
                    let witness =
                        Witness::replayed(self.system, property, &simplified.circuit, &run)?;
                    if self.max_depth.is_some_and(|steps| witness.inputs.len() - 1 > steps) {
                        continue;
                    }
                    Verdict::Unsafe(witness)
                }
            };
            log::info!("property {property} {verdict}, by {engine}");
            return Ok(Some(Report { property, verdict, engine }));
        }
        Ok(None)
    }

    /// The system's invariant for one of the simplified circuit, checked on the `original`.
    fn confirmed(
        &self,
        found: &Formula,
        original: &Circuit,
        simplified: &Simplified,
    ) -> Result<Formula> {
        let found =
            found.rename(|atom| simplified.circuit.origin(atom.number().unwrap_or(1) as usize));
        let invariant = &simplified.invariant & found;
        invariant::certify(original, &invariant, &simplified.latch_leaders, &self.options)?;
        Ok(ResetFunctions::of(self.system)
            .map_or_else(|| invariant.clone(), |resets| resets.restore(&invariant)))
    }
}
