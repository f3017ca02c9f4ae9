//! The choices of a check, and how the work is divided among several properties.

use std::fmt;
use std::ops::ControlFlow;
use std::sync::Arc;

use craig::{Error, Options, Result, TransitionSystem};

use crate::agenda::Agenda;
use crate::engines::Request;
use crate::goal::Goal;
use crate::properties::{chosen, require_only_safety, safety_properties};
use crate::race::Race;
use crate::{Engine, Report, Verdict};

/// A safety check, ready to run.
#[derive(Clone, Debug)]
pub struct Checker<'a> {
    system: &'a TransitionSystem,
    property: usize,
    request: Request,
    engines: Vec<Engine>,
    fixed_point_only: bool,
    on_depth: Option<DepthObserver>,
}

#[derive(Clone)]
struct DepthObserver(Arc<dyn Fn(usize, usize) + Send + Sync>);

/// What a check is to decide.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Scope {
    One,
    Each,
    Together,
}

impl fmt::Debug for DepthObserver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DepthObserver").finish_non_exhaustive()
    }
}

impl<'a> Checker<'a> {
    /// A check of the first property of `system`, by all engines. A system that is not
    /// [valid](TransitionSystem::validate) makes the check fail.
    pub fn new(system: &'a TransitionSystem) -> Self {
        Self {
            system,
            property: 0,
            request: Request { options: Options::new(), max_depth: None, wants_invariants: true },
            engines: Engine::ALL.to_vec(),
            fixed_point_only: false,
            on_depth: None,
        }
    }

    /// Chooses among the bad-state properties, or among the outputs if there are none.
    pub fn property(self, property: usize) -> Self {
        Self { property, ..self }
    }

    /// Sets how interpolants are made, the threads, and the interrupt that stops the check.
    pub fn options(self, options: &Options) -> Self {
        Self { request: Request { options: options.clone(), ..self.request }, ..self }
    }

    /// Says whether a property that holds must come with an invariant, as it does by default.
    ///
    /// With `false`, k-induction gives [`Verdict::Inductive`] as soon as its base and step hold.
    /// That can take a moment where an invariant is out of reach.
    pub fn invariants(self, wants_invariants: bool) -> Self {
        Self { request: Request { wants_invariants, ..self.request }, ..self }
    }

    /// Runs only these engines, also after [`fixed_point_only`](Self::fixed_point_only).
    pub fn engines(self, engines: impl IntoIterator<Item = Engine>) -> Self {
        Self { engines: engines.into_iter().collect(), fixed_point_only: false, ..self }
    }

    /// Runs only McMillan's fixed point, and bounded model checking for counterexamples. With
    /// `false`, the [chosen](Self::engines) engines run.
    pub fn fixed_point_only(self, only: bool) -> Self {
        Self { fixed_point_only: only, ..self }
    }

    /// Looks only for bad states within `steps` steps of an initial one, and ends when there is
    /// none. Bounded model checking decides that, so it joins the chosen engines.
    pub fn max_depth(self, steps: Option<usize>) -> Self {
        Self { request: Request { max_depth: steps, ..self.request }, ..self }
    }

    /// Calls `callback` with a property and a number of steps whenever the property is shown to
    /// hold for that many. The largest number is what an interrupted check has found.
    pub fn on_depth(self, callback: impl Fn(usize, usize) + Send + Sync + 'static) -> Self {
        Self { on_depth: Some(DepthObserver(Arc::new(callback))), ..self }
    }

    /// Runs the check. The engines take turns by counted work, so the result is the same on any
    /// number of threads.
    pub fn check(&self) -> Result<Verdict> {
        Ok(self.report()?.verdict)
    }

    /// Like [`check`](Self::check), and tells which engine has won.
    pub fn report(&self) -> Result<Report> {
        chosen(self.system, &[self.property])?;
        let mut found = None;
        self.decide(Scope::One, &mut |report| {
            found = Some(report);
            ControlFlow::Break(())
        })?;
        Ok(found.expect("a check ends with a report or with an error"))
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
    /// of another from a check that is interrupted. If the model also has liveness properties, which
    /// stay undecided, the check ends with [`Error::Unsupported`] after the last report.
    pub fn check_all(&self, mut receive: impl FnMut(Report)) -> Result<()> {
        self.decide(Scope::Each, &mut |report| {
            receive(report);
            ControlFlow::Continue(())
        })?;
        require_only_safety(self.system)
    }

    /// One verdict on all properties, which is a failure as soon as one of them is found to fail.
    /// The report names that property, or else the first; a proof is of them all.
    ///
    /// If none fails and the model also has liveness properties, there is no such verdict, and the
    /// result is [`Error::Unsupported`].
    pub fn check_together(&self) -> Result<Report> {
        let mut joint: Option<Report> = None;
        self.decide(Scope::Together, &mut |mut report| {
            if matches!(report.verdict, Verdict::Unsafe(_)) {
                joint = Some(report);
                return ControlFlow::Break(());
            }
            report.verdict = joint.take().into_iter().fold(report.verdict, |v, r| r.verdict.and(v));
            joint = Some(Report { property: 0, ..report });
            ControlFlow::Continue(())
        })?;
        let report = joint.expect("a check ends with a report or with an error");
        if !matches!(report.verdict, Verdict::Unsafe(_)) {
            require_only_safety(self.system)?;
        }
        Ok(report)
    }

    /// Gives `receive` a report on each property of `scope`, until it has had enough.
    ///
    /// Assertions are often inductive only together, so all that are not known to fail are checked
    /// as one. Since a hard one then hides the easy ones, each is also checked alone. Whenever such
    /// a check runs out of work, the joint one gets as much again.
    fn decide(
        &self,
        scope: Scope,
        receive: &mut dyn FnMut(Report) -> ControlFlow<()>,
    ) -> Result<()> {
        let (count, engines) = (self.property_count()?, self.entrants()?);
        let is_part = scope == Scope::One && count > 1;
        let wanted = if is_part { self.property..self.property + 1 } else { 0..count };
        // Properties that are not asked for are only worth the cheapest use.
        let mut joint_engines = engines.clone();
        joint_engines.retain(|&engine| !is_part || engine == Engine::KInduction);
        let mut agenda = Agenda::new(wanted, count, receive);
        if joint_engines.is_empty() {
            agenda.pool.clear();
        } else if is_part {
            // An easy property is spared the simplification of all the others.
            self.check_alone(&engines, &mut agenda)?;
        }
        while !agenda.open.is_empty() {
            if agenda.pool.is_empty() {
                self.check_alone(&engines, &mut agenda)?;
                continue;
            }
            let goal = Goal::new(self.system, agenda.pool.clone(), &self.request.options)?;
            let (mut race, mut allowance) = (Race::new(&joint_engines, &goal, &self.request), 0);
            while let Some(&(_, budget)) = agenda.open.front()
                && agenda.pool == goal.properties
            {
                allowance = budget.saturating_add(allowance);
                match self.run(&mut race, Some(allowance)) {
                    Ok(None) => {}
                    Ok(Some(report @ Report { verdict: Verdict::Unsafe(_), .. })) => {
                        agenda.settle(report)?;
                    }
                    Ok(Some(report)) if report.verdict.holds() || scope == Scope::Together => {
                        while let Some(&(property, _)) = agenda.open.front() {
                            agenda.settle(Report { property, ..report.clone() })?;
                        }
                    }
                    // Alone, some of the properties may still get more than a bound or a limit.
                    Ok(Some(_)) | Err(Error::SizeLimit(_)) => agenda.pool.clear(),
                    Err(error) => return Err(error),
                }
                self.check_alone(&engines, &mut agenda)?;
            }
        }
        Ok(())
    }

    /// Checks the open properties one by one, until one of them runs out of work.
    fn check_alone(&self, engines: &[Engine], agenda: &mut Agenda) -> Result<()> {
        while let Some(&(property, budget)) = agenda.open.front() {
            let is_last = agenda.open.len() == 1 && agenda.pool.is_empty();
            let goal = Goal::new(self.system, vec![property], &self.request.options)?;
            let mut race = Race::new(engines, &goal, &self.request);
            let Some(report) = self.run(&mut race, (!is_last).then_some(budget))? else {
                agenda.postpone();
                break;
            };
            agenda.settle(report)?;
        }
        Ok(())
    }

    fn entrants(&self) -> Result<Vec<Engine>> {
        let chosen =
            if self.fixed_point_only { &[Engine::Bmc, Engine::FixedPoint] } else { &*self.engines };
        if chosen.is_empty() {
            return Err(Error::InvalidArgument("a check needs an engine".into()));
        }
        let is_entered = |engine: &Engine| {
            chosen.contains(engine) || *engine == Engine::Bmc && self.request.max_depth.is_some()
        };
        Ok(Engine::ALL.iter().copied().filter(is_entered).collect())
    }

    /// The report on the goal of `race`, unless each share has had `budget` work without one.
    fn run(&self, race: &mut Race, budget: Option<u64>) -> Result<Option<Report>> {
        let (goal, Request { options, max_depth, .. }) = (race.goal, &self.request);
        let on_depth = |steps| {
            if let Some(DepthObserver(callback)) = &self.on_depth {
                goal.properties.iter().for_each(|&property| callback(property, steps));
            }
        };
        while let Some((engine, conclusion)) = race.next(budget, on_depth)? {
            let verdict = goal.confirm(engine, conclusion, options)?;
            let property = match &verdict {
                Verdict::Unsafe(w) if max_depth.is_some_and(|n| w.inputs.len() - 1 > n) => {
                    continue;
                }
                Verdict::Unsafe(witness) => witness.property,
                _ => goal.properties[0],
            };
            return Ok(Some(Report { property, verdict, engine }));
        }
        Ok(None)
    }
}
