//! Signal correspondence (van Eijk, DATE 1998), and its combinational case, SAT sweeping.
//!
//! Simulation guesses classes of equal signals. Each round builds the circuit as if the guess were
//! true (speculative reduction: Mony and others, DAC 2005), which lets structural hashing settle
//! most pairs, and asks the solver about the rest. Its counterexamples split the classes, until a
//! round has none.

use craig::{Answer, Graph, Model, Options, Result, Session, Signal, Store};

use super::classes::Classes;
use crate::circuit::{Circuit, atom, word_of};
use crate::engines::cone_session;
use crate::simulation::Simulation;
use crate::tuning::cost;
use crate::tuning::simplification::{
    BUDGET, FIRST_IDLE_STEPS, IDLE_STEPS, LATCH_BUDGET, MAX_CONFLICTS,
};

/// Which nodes are compared, and in which states.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Scope {
    /// The latches that have a reset value, in the reachable states.
    Latches,
    /// Those and the gates that read nothing else, so that each equality is a fact about states.
    StateSignals,
    /// All nodes, in all states.
    Combinational,
}

impl Scope {
    pub(super) fn outcome(self) -> &'static str {
        match self {
            Self::Latches => "after latch correspondence",
            Self::StateSignals => "after signal correspondence",
            Self::Combinational => "after SAT sweeping",
        }
    }
}

/// How a round has ended.
#[derive(PartialEq, Eq)]
enum Round {
    Proved,
    Refined,
    OverBudget,
}

pub(super) struct Correspondence<'a> {
    circuit: &'a Circuit,
    scope: Scope,
    options: &'a Options,
    is_candidate: Vec<bool>,
    classes: Classes,
    simulation: Simulation<'a>,
    /// The guesses about earlier nodes are proved. Induction proves all or none.
    proved_below: usize,
    work: u64,
}

impl<'a> Correspondence<'a> {
    /// The equalities that can be proved within the budget.
    pub(super) fn find(
        circuit: &'a Circuit,
        scope: Scope,
        options: &'a Options,
    ) -> Result<Classes> {
        let mut is_candidate = Vec::new();
        for node in 0..circuit.graph.node_count() {
            is_candidate.push(match circuit.graph.operands(node) {
                _ if scope == Scope::Combinational => node > 0,
                Some(_) if scope == Scope::Latches => false,
                Some(operands) => operands.iter().all(|operand| is_candidate[operand.node()]),
                None => circuit.latch(node).is_some_and(|latch| latch.reset.is_some()),
            });
        }
        // A candidate for induction has one value in all initial states, so this is the base case.
        let simulation = Simulation::new(circuit, 0);
        let candidates = (0..is_candidate.len()).filter(|&node| is_candidate[node]).collect();
        let classes = Classes::constant(&simulation.values, candidates);
        let mut search = Self {
            circuit,
            scope,
            options,
            is_candidate,
            classes,
            simulation,
            proved_below: 0,
            work: 0,
        };
        search.simulate(FIRST_IDLE_STEPS);
        let mut rounds = 0;
        loop {
            rounds += 1;
            match search.round()? {
                Round::Refined => continue,
                Round::OverBudget => search.classes.release(|node| node >= search.proved_below),
                Round::Proved => {}
            }
            log::debug!(
                "{} equalities in {rounds} rounds and {} work",
                search.classes.members.len(),
                search.work
            );
            return Ok(search.classes);
        }
    }

    fn is_over_budget(&self) -> bool {
        self.work > if self.scope == Scope::Latches { LATCH_BUDGET } else { BUDGET }
    }

    /// Simulates until `idle_steps` steps in a row have split no class. A state that obeys the guess
    /// leads only to states that obey its inductive part, so a run can go on from any such state.
    fn simulate(&mut self, idle_steps: usize) {
        let mut idle = 0;
        loop {
            idle = if self.classes.refine(&self.simulation.values) { 0 } else { idle + 1 };
            self.work += cost::SIMULATE_PER_NODE * self.circuit.graph.node_count() as u64;
            if idle > idle_steps || self.classes.members.is_empty() || self.is_over_budget() {
                return;
            } else if self.scope == Scope::Combinational {
                self.simulation.start(|_, random| random);
            } else {
                self.simulation.step();
            }
        }
    }

    /// Copies the nodes that are `wanted` into `miter`, each member as its leader, with `value` for
    /// the variables. Returns the copy of each node, and for each member a signal that is true
    /// where its own function differs from its leader.
    fn speculate(
        &self,
        miter: &mut Graph,
        wanted: impl Fn(usize) -> bool,
        value: impl Fn(usize) -> Signal,
    ) -> (Vec<Signal>, Vec<(usize, Signal)>) {
        let (mut images, mut differences) =
            (vec![Signal::FALSE; self.is_candidate.len()], Vec::new());
        for node in (1..images.len()).filter(|&node| wanted(node)) {
            images[node] = match self.circuit.graph.operands(node) {
                Some([a, b]) => miter.and(a.mapped(&images), b.mapped(&images)),
                None => value(node),
            };
            let leader = self.classes.leaders[node].mapped(&images);
            if leader != images[node] {
                if node >= self.proved_below {
                    differences.push((node, miter.xor(images[node], leader)));
                }
                images[node] = leader;
            }
        }
        (images, differences)
    }

    /// A session that has the induction hypothesis, and for each unproved member a literal that
    /// says that it differs from its leader.
    fn queries(&mut self) -> Result<(Session, Vec<(usize, i32)>)> {
        let (circuit, variables) = (self.circuit, self.circuit.variable_count());
        let (mut miter, mut hypothesis) = (Graph::new(variables), Signal::TRUE);
        let (now, mut differences) = self.speculate(&mut miter, |_| true, Signal::of);
        if self.scope != Scope::Combinational {
            let of_gates = differences.iter().filter(|&&(node, _)| node > variables);
            let legal = circuit.constraint.mapped(&now);
            hypothesis = of_gates.fold(legal, |all, &(_, differs)| miter.and(all, !differs));
            let next = |node| circuit.latch(node).map_or(Signal::FALSE, |l| l.next.mapped(&now));
            (_, differences) = self.speculate(&mut miter, |node| self.is_candidate[node], next);
        }
        let roots: Vec<Signal> =
            [hypothesis].into_iter().chain(differences.iter().map(|d| d.1)).collect();
        let store = Store::new();
        let definitions: Vec<_> =
            (variables + 1..).map(atom).zip(miter.to_formulas(&roots, &store, atom)).collect();
        let mut session = cone_session(&store, self.options);
        session.define(0, &definitions)?;
        session.add_clause(0, &[variables as i32 + 1])?;
        session.set_conflict_limit(Some(MAX_CONFLICTS));
        self.work += cost::COPY_PER_GATE * miter.gate_count() as u64
            + cost::DEFINE_PER_GATE * store.node_count() as u64;
        Ok((
            session,
            differences.iter().map(|&(node, _)| node).zip(variables as i32 + 2..).collect(),
        ))
    }

    fn round(&mut self) -> Result<Round> {
        let (mut session, queries) = self.queries()?;
        let (guess, mut outcome) = (self.classes.leaders.clone(), Round::Proved);
        for (node, differs) in queries {
            if self.scope == Scope::Combinational && outcome == Round::Proved {
                self.proved_below = node;
            }
            if self.is_over_budget() {
                return Ok(Round::OverBudget);
            } else if self.classes.leaders[node] != guess[node] {
                continue;
            }
            let before = session.work();
            match session.solve_literals(&[(0, differs)])? {
                Answer::Unsatisfiable(_) => {}
                Answer::Satisfiable(model) => {
                    self.refute(&model, &guess);
                    outcome = Round::Refined;
                }
                Answer::Unknown => {
                    self.classes.release(|member| member == node);
                    outcome = Round::Refined;
                }
            }
            self.work += session.work() - before + cost::QUERY;
        }
        Ok(outcome)
    }

    /// Splits the classes by `model`, which is about the circuit under `guess`, and by its neighbours.
    fn refute(&mut self, model: &Model, guess: &[Signal]) {
        let (inputs, is_inductive) =
            (self.circuit.input_count(), self.scope != Scope::Combinational);
        let value = |signal: Signal| {
            let is_true = signal.node() > 0 && model.value(atom(signal.node())) == Some(true);
            word_of(is_true ^ signal.is_negated())
        };
        let (mut rng, is_candidate) = (self.simulation.rng.fork(), &self.is_candidate);
        self.simulation.start(|node, random| {
            // The first lane is the model itself, and in all the state must obey the guess.
            let is_free = !is_inductive || node <= inputs || !is_candidate[node];
            let flips = if is_free { random & rng.u64(..) & rng.u64(..) & !1 } else { 0 };
            value(guess[node]) ^ flips
        });
        self.work += cost::READ_VALUE * self.circuit.variable_count() as u64;
        if is_inductive {
            self.simulation.step();
        }
        self.simulate(if is_inductive { IDLE_STEPS } else { 0 });
    }
}
