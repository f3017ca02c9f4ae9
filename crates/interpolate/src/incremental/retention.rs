//! Interpolants for a fixed-point loop, in which A changes and B stays.
//!
//! The smallest interpolant says only what contradicts B, and so drops the facts that the next A
//! needs; the loop then has to deepen B. Here a result keeps each earlier clause that A still
//! implies, and adds clauses until B is refuted. So consecutive results are alike, and soon equal.

use craig_logic::{Circuit, Cnf, Lit};

use super::{Memory, Scoped, Seen, side_of};
use crate::compact::compact;
use crate::engines::cubes::{Cumulative, Step};
use crate::engines::replay::{Labelling, Rules};
use crate::problem::{Confined, Interpolant, Side, Tree};

use crate::run::{Error, Halt, Retention, Run, Settings, Statistics};

/// What the queries so far say about being such a loop.
#[derive(Debug, Default)]
pub(super) struct Loop {
    /// The latest query, and the fingerprint of each of its sides.
    latest: Option<(u64, [u64; 2])>,
    /// Whether A has changed since B last did.
    is_evident: bool,
    /// The fingerprint of the B that the latest proof has refuted, and what enumeration may spend on it.
    refuted: Option<(u64, u64)>,
    /// The solver's work at the latest query, and at the last one with another B.
    work: u64,
    work_before_b: u64,
    /// The steps whose leaves the sides have.
    seen: Seen,
    /// The remembered clauses that the latest query's A implies, once that is known.
    implied: Option<Cnf>,
}

impl Loop {
    /// Takes note of a query, unless it has done so already.
    pub(super) fn observe(&mut self, inputs: &impl Scoped, tree: &Tree) {
        if self.latest.is_some_and(|(number, _)| number == inputs.number()) {
            return;
        }
        let [a, b] =
            [Side::A, Side::B].map(|side| inputs.fingerprint(&|part| side_of(tree, part) == side));
        match self.latest {
            Some((_, [_, before])) if before != b => {
                (self.is_evident, self.work_before_b) = (false, self.work);
            }
            Some((_, [before, _])) => self.is_evident |= before != a,
            None => {}
        }
        self.work = inputs.work();
        (self.latest, self.implied) = (Some((inputs.number(), [a, b])), None);
    }

    /// Whether the latest query's result keeps earlier clauses.
    pub(super) fn retains(&self, retention: Retention) -> bool {
        retention == Retention::On || retention == Retention::Auto && self.is_evident
    }

    fn fingerprint_of_b(&self) -> u64 {
        self.latest.map_or(0, |(_, [_, b])| b)
    }
}

impl Memory {
    pub(super) fn is_retaining(&self, retention: Retention) -> bool {
        self.fixed_point.refuted.is_some() && self.fixed_point.retains(retention)
    }

    /// The interpolant of `tree`, which has one cut, if the clauses of B that earlier proofs have
    /// used are soon seen to suffice. The query need not have been solved.
    pub fn anticipate(
        &mut self,
        inputs: &impl Scoped,
        tree: &Tree,
        settings: &Settings,
    ) -> Result<(Option<Interpolant>, Statistics), Error> {
        let mut run = Run::new(settings);
        let Some((b, budget)) = self.fixed_point.refuted else { return Ok((None, run.statistics)) };
        self.fixed_point.observe(inputs, tree);
        let is_same_loop =
            b == self.fixed_point.fingerprint_of_b() && self.is_retaining(settings.retention);
        if !is_same_loop || self.fixed_point.implied.is_some() {
            return Ok((None, run.statistics));
        }
        self.load(&[], inputs, tree, &run);
        let (progress, clauses) = self.enumerate(inputs, tree, budget, &mut run);
        if progress == Step::Complete {
            return Ok((Some(spelled(&clauses)), run.finish()));
        }
        run.interrupt().check()?;
        Ok((None, run.finish()))
    }

    /// The clauses that A implies, and the replay of the proof too if they do not soon suffice.
    pub(super) fn retain(
        &mut self,
        inputs: &impl Scoped,
        tree: &Tree,
        run: &mut Run,
    ) -> Result<Interpolant, Halt> {
        // The solver answers from what it has learned about B, so that work counts too.
        run.ledger.note_refuted(inputs.work() - self.fixed_point.work_before_b);
        let budget = run.share(run.parameters().retention);
        self.fixed_point.refuted = Some((self.fixed_point.fingerprint_of_b(), budget));
        let leaves = inputs.unseen_leaves(&mut self.fixed_point.seen);
        self.load(&leaves, inputs, tree, run);
        let (progress, clauses) = self.enumerate(inputs, tree, budget, run);
        let mut found = spelled(&clauses);
        match progress {
            Step::Complete => return Ok(found),
            Step::Common(_) => return Err(Halt::Satisfiable(None).after_proof()),
            Step::Clause | Step::Paused => run.statistics.engine = "cubes-and-proof",
        }
        let (proof, leaves) = (inputs.proof(), inputs.proof().leaves());
        run.note_proof(proof);
        let (core, proof) = self.core(proof, &leaves, inputs, tree);
        let (cut, rules) = (core.first_cut(), Rules::smallest(Labelling::McMillan));
        let replayed = run.despite_interrupt(|run| {
            rules.replay(&proof, &proof.leaves(), &cut, run.interrupt())
        })?;
        run.charge(replayed.work);
        run.ledger.note_answer(found.gates() + replayed.interpolant.gates());
        let rest =
            compact(Confined { interpolant: replayed.interpolant, allowed: &cut.allowed() }, run);
        let input = |circuit: &mut Circuit, var| circuit.input(self.resident.outer(var));
        let rest = found.circuit.import_with(&rest.circuit, &rest.roots, input)[0];
        let root = found.circuit.and(found.roots[0], rest);
        Ok(Interpolant::new(&found.circuit, &[root]))
    }

    /// The remembered clauses that A implies and those found within `budget`, and whether they
    /// contradict what the sides have of B.
    fn enumerate(
        &mut self,
        inputs: &impl Scoped,
        tree: &Tree,
        budget: u64,
        run: &mut Run,
    ) -> (Step, Cnf) {
        let resident = &mut self.resident;
        // An earlier clause may follow from a part of A that no proof has needed since.
        resident.load_all_of_a(
            inputs,
            tree,
            run.parameters().retention_unused_per_loaded * (resident.clause_count() + 1),
        );
        let mut assumptions = <[Vec<Lit>; 2]>::default();
        for &(part, lit) in inputs.assumptions() {
            let side = side_of(tree, part);
            assumptions[side.index()].push(resident.mention(side, lit));
        }
        let (guard, known) = (resident.selector(), self.fixed_point.implied.take());
        let offers = match &known {
            Some(implied) => resident.known_clauses(implied.iter()),
            None => resident.known_clauses(&self.lemmas),
        };
        let mut offers: Vec<&[Lit]> = offers.iter().collect();
        offers.sort_by_key(|clause| clause.len());
        let (sides, solvers) = resident.lend(assumptions, inputs, tree, run.settings);
        let (progress, work, (clauses, solvers)) = run.stage("retain", |_| {
            let mut enumeration = Cumulative::new(&sides, solvers, guard);
            for clause in &offers {
                enumeration.offer(clause, known.is_some());
            }
            (enumeration.complete(budget), enumeration.work(), enumeration.finish())
        });
        log::info!(
            "{} clauses from {} earlier ones, after {work} units of work",
            clauses.len(),
            offers.len()
        );
        resident.take_back(solvers);
        run.statistics.engine = "cubes-a";
        run.charge(work);
        let clauses = resident.outer_clauses(&clauses);
        self.remember(&clauses, run.settings);
        self.fixed_point.implied = Some(clauses.clone());
        (progress, clauses)
    }
}

/// Clause for clause, so that the caller's next query needs no auxiliary for it.
fn spelled(clauses: &Cnf) -> Interpolant {
    Interpolant::of_clauses(&clauses.normalized(), false)
}
