//! IC3's queries about one step from a frame, with a solver for each frame.
//!
//! Each solver decides only within the cone of its query, as rIC3's GipSAT does (Su and others, CAV
//! 2025).

use craig::{Answer, Model, Options, Result, Session, Store};

use super::frames::{Cube, Frames};
use crate::circuit::{Circuit, atom};
use crate::engines::{cone_session, successors};
use crate::tuning::ic3::{MAX_LOADED_NODES, MIN_SOLVER_NODES, MIN_STALE_LEMMAS};
use crate::tuning::{SLICE, cost};

/// Whether a frame can step into a cube from outside it.
pub(super) enum Consecution {
    /// It cannot, and these literals of the cube suffice for that.
    Holds(Cube),
    /// It can, from this predecessor.
    Fails(Model),
}

struct Solver {
    session: Session,
    /// It has the lemmas that its frame had at this [mark](Frames::now).
    time: usize,
    /// The lemmas that were added to it, subsumed ones too.
    lemmas: usize,
    last_query: u64,
}

pub(super) struct Solvers<'a> {
    circuit: &'a Circuit,
    /// The step from the circuit's variables to their copies in frame 1, and no lemma.
    template: Session,
    /// By frame; made when they are needed, and dropped when they take too much memory.
    loaded: Vec<Option<Box<Solver>>>,
    loaded_count: usize,
    pub(super) queries: u64,
    pub(super) work: u64,
}

impl<'a> Solvers<'a> {
    pub(super) fn new(circuit: &'a Circuit, options: &Options) -> Result<Self> {
        let mut template = cone_session(&Store::new(), options);
        let unroller = circuit.unroller(template.store())?;
        let mut step = unroller.step(0);
        let legal = 2 * circuit.variable_count() + 1;
        let mut definitions = successors(&unroller, step.next, 0);
        definitions.extend([(atom(legal), step.constraint), (atom(legal + 1), step.bad.remove(0))]);
        template.define(0, &definitions)?;
        template.add_clause(0, &[legal as i32])?;
        let work = cost::DEFINE_PER_GATE * circuit.graph.node_count() as u64;
        Ok(Self { circuit, template, loaded: Vec::new(), loaded_count: 0, queries: 0, work })
    }

    pub(super) fn store(&self) -> &Store {
        self.template.store()
    }

    /// A new solver for `frame`.
    fn load(&mut self, frames: &Frames, frame: usize) -> Result<Box<Solver>> {
        let nodes = self.circuit.graph.node_count();
        if self.loaded_count * nodes.max(MIN_SOLVER_NODES) > MAX_LOADED_NODES {
            let idlest = self
                .loaded
                .iter_mut()
                .min_by_key(|slot| slot.as_ref().map_or(u64::MAX, |s| s.last_query));
            self.loaded_count -= usize::from(idlest.and_then(Option::take).is_some());
        }
        self.work += cost::CLONE_PER_NODE * nodes as u64;
        let mut solver =
            Solver { session: self.template.clone(), time: frames.now(), lemmas: 0, last_query: 0 };
        if frame == 0 {
            self.circuit
                .initial_literals()
                .try_for_each(|literal| solver.session.add_clause(0, &[literal]))?;
        } else {
            frames.cubes(frame).try_for_each(|cube| solver.block(cube))?;
        }
        Ok(Box::new(solver))
    }

    /// Runs `query` on a solver that is up to date with `frame`.
    fn ask<T>(
        &mut self,
        frames: &Frames,
        frame: usize,
        query: impl FnOnce(&mut Session) -> Result<T>,
    ) -> Result<T> {
        self.loaded.resize_with(self.loaded.len().max(frame + 1), || None);
        let known = self.loaded[frame].take();
        self.loaded_count += usize::from(known.is_none());
        // A solver keeps the lemmas that others have subsumed, until they are most of it.
        let mut solver =
            match known.filter(|s| s.lemmas <= 2 * frames.lemma_count() + MIN_STALE_LEMMAS) {
                Some(solver) => solver,
                None => self.load(frames, frame)?,
            };
        let before = solver.session.work();
        self.work += (frames.now() - solver.time) as u64 + cost::QUERY;
        for (cube, _) in frames.since(solver.time).filter(|(_, joined)| joined.contains(&frame)) {
            solver.block(cube)?;
        }
        self.queries += 1;
        (solver.time, solver.last_query) = (frames.now(), self.queries);
        let answer = query(&mut solver.session);
        self.work += solver.session.work() - before;
        self.loaded[frame] = Some(solver);
        answer
    }

    /// Whether `frame` has a bad state, and which; `None` if that takes more than one turn to tell.
    #[allow(clippy::option_option)]
    pub(super) fn find_bad(
        &mut self,
        frames: &Frames,
        frame: usize,
    ) -> Result<Option<Option<Model>>> {
        let bad = 2 * self.circuit.variable_count() as i32 + 2;
        self.ask(frames, frame, |session| {
            session.set_budget(Some(SLICE));
            let found = match session.solve_literals(&[(0, bad)])? {
                Answer::Satisfiable(model) => Some(Some(model)),
                Answer::Unsatisfiable(_) => Some(None),
                Answer::Unknown => None,
            };
            session.set_budget(None);
            Ok(found)
        })
    }

    /// Whether the negation of `cube` is inductive relative to `frame`, where `is_blocked` says
    /// that the frame has it already. Cores prefer the early literals.
    pub(super) fn consecution(
        &mut self,
        frames: &Frames,
        cube: &[i32],
        frame: usize,
        is_blocked: bool,
    ) -> Result<Consecution> {
        let shift = self.circuit.variable_count() as i32;
        let primed: Vec<(usize, i32)> = cube.iter().map(|&l| (0, l + l.signum() * shift)).collect();
        self.ask(frames, frame, |session| {
            if !is_blocked {
                session.constrain(0, &negation(cube))?;
            }
            Ok(match session.solve_literals(&primed)? {
                Answer::Satisfiable(model) => Consecution::Fails(model),
                Answer::Unsatisfiable(refutation) => {
                    Consecution::Holds(refutation.core().into_iter().map(|at| cube[at]).collect())
                }
                Answer::Unknown => unreachable!("the session has no budget"),
            })
        })
    }
}

impl Solver {
    fn block(&mut self, cube: &[i32]) -> Result<()> {
        self.lemmas += 1;
        self.session.add_clause(0, &negation(cube))
    }
}

/// The clause that blocks `cube`.
pub(in crate::engines) fn negation(cube: &[i32]) -> Vec<i32> {
    cube.iter().map(|literal| -literal).collect()
}
