//! Reconstruction: rebuilding one side's circuit on the shared variables, a gate at a time.
//!
//! A side is often a circuit in which the shared variables are inner signals, and a condition on its
//! outputs. Where the shared signals decide that condition, they mostly decide many gates below it
//! too. Each of those gets a small definition over the shared signals and the earlier ones, so the
//! result follows the side's own structure, where a proof would unfold it. This is functional
//! dependency (Lee, Jiang, Huang and Mishchenko, 2007) applied to every gate.

mod covers;
mod rebuild;
mod supports;

use std::sync::Arc;

use craig_logic::{Circuit, ClauseSink, Cnf, Edge, Polarity, Tseitin, Var};
use craig_solvers::{Budget, Cdcl, Native, Request, Status};

use self::rebuild::{Progress, Rebuild};
use super::evidence::{Derivation, Evidence, Gates, Step};
use super::{Bid, Board, Candidate, Context, Engine, Finding, Origin, Report, Turn};
use crate::problem::{Cut, Interpolant, Side};
use crate::run::scaled;
use crate::run::tuning::cost::CIRCUIT_PER_LITERAL;

/// Rebuilding this many signals costs at least as much as sampling did, so dear samples predict no end.
const SIGNALS_PER_SAMPLING: usize = 2000;
/// Random models in which the shared signals must decide the condition, half of them with each value.
const SAMPLES: usize = 16;

pub(crate) struct Reconstruction<'a> {
    context: Context<'a>,
    side: Side,
    phase: Phase,
    /// If evidence is wanted: the side's gates, and later the steps from those to the result.
    gates: Option<Arc<Gates>>,
    steps: Vec<Step>,
}

enum Phase {
    Reading,
    /// So many random models have yet to show that the shared signals decide the condition.
    Sampling(Box<Rebuild>, usize),
    Rebuilding(Box<Rebuild>),
    /// The side implies this result. The solver is to show that the other side contradicts it, as
    /// it is arbitrary where the side's circuit cannot go.
    Checking(Box<(Interpolant, Cdcl, Tseitin)>),
    Over,
}

impl<'a> Reconstruction<'a> {
    pub(crate) fn new(context: Context<'a>, side: Side) -> Self {
        Self { context, side, phase: Phase::Reading, gates: None, steps: Vec::new() }
    }

    fn reading(&self) -> u64 {
        CIRCUIT_PER_LITERAL * self.context.cut.literal_count(self.side) as u64
    }

    /// Recovers the side's circuit, if it is one.
    fn read(&mut self) -> Phase {
        let (cut, parameters) = (self.context.cut, self.context.parameters());
        let (cnf, vars) = cut.side(self.side).collect::<Cnf>().normalized().condensed();
        let (shared, local): (Vec<Var>, Vec<Var>) =
            Var::range(vars.len()).partition(|var| cut.is_shared(vars[var.index()]));
        let max_conditions = scaled(cnf.len() as u64, parameters.reconstruction_condition_fraction);
        let mut circuit = Circuit::new();
        let recovered =
            circuit.recover(&cnf, &[&local[..], &shared].concat(), max_conditions as usize);
        let Some((condition, formulas)) = recovered else { return Phase::Over };
        let signals: Vec<(Var, Edge)> =
            shared.iter().map(|var| (vars[var.index()], formulas[var.index()])).collect();
        self.gates = self.context.kept.is_some().then(|| {
            Arc::new(Gates { clauses: cnf, circuit: circuit.clone(), formulas, vars: vars.clone() })
        });
        let rebuild = Rebuild::new(circuit, condition, &signals, vars.len(), &self.context);
        Phase::Sampling(Box::new(rebuild), SAMPLES)
    }

    /// Looks at one of the `left` samples, unless rebuilding is likely to take more than `budget`.
    fn sample(mut rebuild: Box<Rebuild>, left: usize, budget: u64) -> Phase {
        let predicted = rebuild.work() * (1 + rebuild.signal_count() / SIGNALS_PER_SAMPLING) as u64;
        match left.checked_sub(1) {
            None => Phase::Rebuilding(rebuild),
            Some(left) if predicted <= budget / 2 && rebuild.seems_decided(left % 2 == 1) => {
                Phase::Sampling(rebuild, left)
            }
            Some(_) => Phase::Over,
        }
    }

    fn start_check(&self, found: Interpolant) -> Phase {
        let Context { cut, settings, interrupt, .. } = &self.context;
        let mut cnf = Cnf::with_vars(cut.var_count());
        cut.side(self.side.opposite()).for_each(|clause| cnf.add_clause(clause));
        let mut encoder = Tseitin::default();
        encoder.assert(&found.circuit, found.roots[0] ^ (self.side == Side::B), &mut cnf);
        let mut request = Request {
            interrupt: interrupt.clone(),
            ..settings.request(self.gates.is_some(), false, true)
        };
        request.config.keep_inputs = self.gates.is_some();
        Phase::Checking(Box::new((found, Native::prepare(&cnf, &request), encoder)))
    }

    /// The evidence of `found`, which `solver` has refuted with the other side under `encoder`.
    fn evidence(&self, found: &Interpolant, solver: &Cdcl, encoder: &Tseitin) -> Arc<Evidence> {
        let mut derivation = Derivation::of(
            solver,
            solver.core_clause().into_iter().collect(),
            &Var::range(solver.var_count()).collect::<Vec<_>>(),
        );
        let nodes: Vec<Edge> = found.nodes().collect();
        let copies =
            derivation.meanings.circuit.import_as_written(&found.circuit, &nodes, Circuit::input);
        for (node, copy) in nodes.into_iter().zip(copies) {
            if let Some(lit) = encoder.lookup(&found.circuit, node, Polarity::BOTH) {
                derivation.meanings.formulas[lit.var().index()] = copy ^ lit.is_negative();
            }
        }
        let refutation = derivation.into_step();
        Evidence::new(
            |side| if side == self.side { self.steps.clone() } else { vec![refutation.clone()] },
        )
    }
}

impl Engine for Reconstruction<'_> {
    fn bid(&self, board: &Board) -> Option<Bid> {
        // A result that reads each atom once has unfolded nothing.
        if board.best.as_ref().is_some_and(|best| best.interpolant.is_read_once()) {
            return None;
        }
        let parameters = self.context.parameters();
        // The result is a circuit on the shared signals, with about a gate for each.
        let literals = self.context.cut.literal_count(self.side);
        let gates =
            self.context.shared.len().max(literals / parameters.reconstruction_literals_per_gate);
        let unproven = Bid { chance: parameters.reconstruction_chance, ..Bid::expecting(gates) };
        Some(match &self.phase {
            Phase::Reading => unproven.at_once(self.reading()),
            Phase::Sampling(..) => unproven,
            Phase::Rebuilding(_) => Bid::expecting(gates / 2),
            // Only the check is left, so no rival is likely to end sooner.
            Phase::Checking(_) => Bid::expecting(gates / 4),
            Phase::Over => return None,
        })
    }

    fn advance(&mut self, turn: Turn, board: &Board) -> Report {
        let gain = self.context.parameters().reconstruction_gain;
        let max_gates = board
            .raw
            .as_ref()
            .map(|raw| scaled(raw.gates() as u64, gain) as usize)
            .into_iter()
            .chain(board.to_beat)
            .min()
            .unwrap_or(usize::MAX);
        let mut work = 0;
        while work < turn.slice && !self.context.interrupt.is_raised() {
            self.phase = match std::mem::replace(&mut self.phase, Phase::Over) {
                Phase::Reading => {
                    self.phase = self.read();
                    return Report::running(self.reading(), []);
                }
                Phase::Sampling(rebuild, left) => {
                    let before = rebuild.work();
                    let next = Self::sample(rebuild, left, board.ledger.left());
                    if let Phase::Sampling(rebuild, _) = &next {
                        work += rebuild.work() - before;
                    }
                    next
                }
                Phase::Rebuilding(mut rebuild) => {
                    let before = rebuild.work();
                    let progress = rebuild.step(max_gates, turn.left.saturating_sub(work));
                    work += rebuild.work() - before;
                    match progress {
                        Progress::Running => Phase::Rebuilding(rebuild),
                        Progress::Rebuilt(root) => {
                            if let Some(gates) = &self.gates {
                                self.steps = vec![
                                    Step::Gates(Arc::clone(gates)),
                                    rebuild.claims(root, &gates.vars),
                                ];
                            }
                            self.start_check(Interpolant::new(
                                &rebuild.result,
                                &[root ^ (self.side == Side::B)],
                            ))
                        }
                        Progress::Failed => Phase::Over,
                    }
                }
                Phase::Checking(mut check) if check.0.gates() < max_gates => {
                    let before = check.1.work();
                    let status = check.1.solve(&[], Budget::work(turn.slice - work));
                    work += check.1.work() - before;
                    match status {
                        Status::Unknown => Phase::Checking(check),
                        Status::Satisfiable => Phase::Over,
                        Status::Unsatisfiable => {
                            let engine =
                                ["reconstruction-a", "reconstruction-b"][self.side.index()];
                            let evidence = self
                                .gates
                                .is_some()
                                .then(|| self.evidence(&check.0, &check.1, &check.2));
                            let found = Candidate {
                                engine,
                                origin: Origin::Other,
                                interpolant: check.0,
                                evidence,
                            };
                            return Report::over(work, [Finding::Refuted, Finding::Raw(found)]);
                        }
                    }
                }
                Phase::Checking(_) | Phase::Over => return Report::over(work, []),
            };
        }
        Report::running(work, [])
    }
}
