//! Bradley's IC3, also called property-directed reachability.
//!
//! Frame `k` is a set of lemmas that hold in every state reachable within `k` steps. A bad state in
//! the last frame is a proof obligation. It is blocked by a lemma if the frame before cannot step
//! into it, and otherwise its predecessor becomes an obligation too. Lemmas are propagated to later
//! frames where they hold, and two equal frames are an invariant.
//!
//! The frames form an interpolation sequence, but this engine asks the library for no interpolant:
//! it needs only models and cores.

mod frames;
mod generalize;
mod obligation;
mod queries;

use std::collections::HashMap;
use std::fmt;
use std::rc::Rc;

use craig::{Model, Options, Result};

use self::frames::Frames;
use self::obligation::{Obligation, Obligations};
use self::queries::{Consecution, Cube, Queries};
use crate::circuit::Circuit;
use crate::engine::{Conclusion, Engine};
use crate::tuning::ic3::SHARES;

pub(crate) struct Ic3<'a> {
    circuit: &'a Circuit,
    queries: Queries<'a>,
    frames: Frames,
    obligations: Obligations,
    /// How many lemmas have had each literal.
    activity: HashMap<i32, u32>,
    obligations_made: u64,
}

impl Engine for Ic3<'_> {
    fn work(&self) -> u64 {
        self.queries.work() / SHARES
    }

    fn advance(&mut self) -> Result<Option<Conclusion>> {
        let frontier = self.frames.frontier();
        if let Some((frame, obligation)) = self.obligations.pop() {
            self.block(obligation, frame)
        } else if let Some(model) = self.queries.find_bad(frontier)? {
            self.add_obligation(&model, None, frontier)
        } else {
            self.propagate()
        }
    }
}

impl<'a> Ic3<'a> {
    pub(crate) fn new(circuit: &'a Circuit, options: &Options) -> Result<Self> {
        Ok(Self {
            circuit,
            queries: Queries::new(circuit, options)?,
            frames: Frames::new(),
            obligations: Obligations::default(),
            activity: HashMap::new(),
            obligations_made: 0,
        })
    }

    /// Lifts the state of `model` to an obligation at `frame`. One that has an initial state is a
    /// counterexample.
    fn add_obligation(
        &mut self,
        model: &Model,
        successor: Option<Rc<Obligation>>,
        frame: usize,
    ) -> Result<Option<Conclusion>> {
        let target = successor.as_ref().map(|next| &next.cube[..]);
        let (inputs, mut cube) = self.queries.lift(model, target)?;
        cube.sort_unstable();
        self.obligations_made += 1;
        let obligation = Obligation { cube, inputs, successor };
        if self.meets_initial(&obligation.cube) {
            return Ok(Some(Conclusion::BadRun(obligation.run())));
        }
        self.obligations.push(frame, Rc::new(obligation));
        Ok(None)
    }

    /// Blocks `obligation` at `frame`, or finds its predecessor in the frame before.
    fn block(&mut self, obligation: Rc<Obligation>, frame: usize) -> Result<Option<Conclusion>> {
        let cube = &obligation.cube;
        let blocked_until = match self.frames.blocked_until(cube, frame) {
            Some(known) => known,
            None => match self.queries.consecution(&self.by_activity(cube), frame - 1)? {
                Consecution::Holds(core) => self.learn(self.initiated(core, cube), frame)?,
                Consecution::Fails(predecessor) => {
                    self.obligations.push(frame, Rc::clone(&obligation));
                    return self.add_obligation(&predecessor, Some(obligation), frame - 1);
                }
            },
        };
        // It must be blocked in the later frames too, and trying now finds long counterexamples.
        if blocked_until < self.frames.frontier() {
            self.obligations.push(blocked_until + 1, obligation);
        }
        Ok(None)
    }

    /// Generalizes `cube`, which is blocked at `frame`, to a lemma for as many frames as possible;
    /// returns the last.
    fn learn(&mut self, cube: Cube, mut frame: usize) -> Result<usize> {
        let mut cube = self.generalize(cube, frame)?;
        while frame < self.frames.frontier() && self.queries.is_inductive(&cube, frame)? {
            frame += 1;
        }
        cube.sort_unstable();
        self.add_lemma(cube, frame)?;
        Ok(frame)
    }

    fn add_lemma(&mut self, cube: Cube, frame: usize) -> Result<()> {
        self.queries.add_lemma(&cube, frame)?;
        self.frames.insert(cube, frame);
        Ok(())
    }

    /// Opens a frame, and moves each lemma on where it still holds.
    fn propagate(&mut self) -> Result<Option<Conclusion>> {
        self.frames.open();
        self.queries.open_frame(self.frames.frontier())?;
        for frame in 1..self.frames.frontier() {
            let cubes = self.frames.cubes(frame).to_vec();
            for cube in cubes {
                let is_subsumed = !self.frames.cubes(frame).contains(&cube);
                if !is_subsumed && self.queries.is_inductive(&cube, frame)? {
                    self.add_lemma(cube, frame + 1)?;
                }
            }
            if self.frames.cubes(frame).is_empty() {
                let invariant = self.frames.formula(frame, &self.circuit.store)?;
                return Ok(Some(Conclusion::Invariant(invariant)));
            }
        }
        log::debug!("{self}");
        Ok(None)
    }
}

impl fmt::Display for Ic3<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "IC3: frame {}, {} lemmas, {} proof obligations, {} queries, {} work",
            self.frames.frontier(),
            self.frames.lemma_count(),
            self.obligations_made,
            self.queries.count(),
            self.queries.work()
        )
    }
}
