//! An interpolation sequence in clause form, kept up to date as the bound grows.
//!
//! Level `k` is the interpolant between `k` steps from the initial states and the rest of a bad
//! run. It is built as cube enumeration builds one, from shrunk cores, but a step at a time and
//! with induction helping to shrink them: Bradley's IC3. Clauses move on to later levels where
//! they hold, and two equal levels are an invariant.

mod steps;

use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use craig::{Atom, Formula, Model, Options, Result};

use self::steps::{Cube, Steps};
use crate::circuit::Circuit;
use crate::{Conclusion, Engine};

/// Shrinking a cube ends after this many literals in a row could not be dropped.
const MAX_FAILURES: usize = 6;

/// States that lead to a bad one, and how.
struct Threat {
    cube: Cube,
    inputs: Vec<i32>,
    successor: Option<Rc<Threat>>,
}

/// A long run must not be dropped by recursion.
impl Drop for Threat {
    fn drop(&mut self) {
        let mut next = self.successor.take();
        while let Some(mut threat) = next.and_then(Rc::into_inner) {
            next = threat.successor.take();
        }
    }
}

pub(crate) struct Sequence<'a> {
    circuit: &'a Circuit,
    steps: Steps<'a>,
    /// By level: the sorted cubes that are excluded up to it. Level 0 is the initial states.
    levels: Vec<Vec<Cube>>,
    /// The threats to exclude, by level, and within one the latest last.
    threats: BTreeMap<usize, Vec<Rc<Threat>>>,
    /// How many lemmas have had each literal.
    uses: HashMap<i32, u32>,
}

impl Engine for Sequence<'_> {
    /// This engine settles most models, so it gets two shares.
    fn work(&self) -> u64 {
        self.steps.work() / 2
    }

    fn advance(&mut self) -> Result<Option<Conclusion>> {
        if let Some(mut lowest) = self.threats.first_entry() {
            let level = *lowest.key();
            let Some(threat) = lowest.get_mut().pop() else {
                lowest.remove();
                return Ok(None);
            };
            self.meet(threat, level)
        } else if let Some(model) = self.steps.find_bad(self.top())? {
            self.add_threat(&model, None, self.top())
        } else {
            self.extend()
        }
    }
}

impl<'a> Sequence<'a> {
    pub(crate) fn new(circuit: &'a Circuit, options: &Options) -> Result<Self> {
        let steps = Steps::new(circuit, options)?;
        Ok(Self {
            circuit,
            steps,
            levels: vec![Vec::new()],
            threats: BTreeMap::new(),
            uses: HashMap::new(),
        })
    }

    fn top(&self) -> usize {
        self.levels.len() - 1
    }

    fn contradicts_reset(&self, literal: i32) -> bool {
        self.circuit.latches[&Atom::from(literal.unsigned_abs())].0 == Some(literal < 0)
    }

    fn is_initial(&self, cube: &[i32]) -> bool {
        !cube.iter().any(|&literal| self.contradicts_reset(literal))
    }

    fn add_threat(
        &mut self,
        model: &Model,
        successor: Option<Rc<Threat>>,
        level: usize,
    ) -> Result<Option<Conclusion>> {
        let (inputs, mut cube) =
            self.steps.lift(model, successor.as_ref().map(|next| &next.cube[..]))?;
        cube.sort_unstable();
        let threat = Rc::new(Threat { cube, inputs, successor });
        if self.is_initial(&threat.cube) {
            let run = std::iter::successors(Some(&threat), |threat| threat.successor.as_ref());
            let true_atoms = |threat: &Rc<Threat>| {
                let literals =
                    threat.cube.iter().chain(&threat.inputs).filter(|&&literal| literal > 0);
                literals.map(|literal| Atom::from(literal.unsigned_abs())).collect()
            };
            return Ok(Some(Conclusion::BadRun(run.map(true_atoms).collect())));
        }
        self.threats.entry(level).or_default().push(threat);
        Ok(None)
    }

    /// Excludes `threat` from `level`, or finds its predecessor at the level before.
    fn meet(&mut self, threat: Rc<Threat>, level: usize) -> Result<Option<Conclusion>> {
        let is_known =
            |level: &usize| self.levels[*level].iter().any(|cube| covers(cube, &threat.cube));
        let excluded_until = match (level..=self.top()).rev().find(is_known) {
            Some(known) => known,
            None => match self.steps.enter(&self.by_use(&threat.cube), level - 1)? {
                Err(core) => self.learn(self.outside_reset(core, &threat.cube), level)?,
                Ok(model) => {
                    self.threats.entry(level).or_default().push(Rc::clone(&threat));
                    return self.add_threat(&model, Some(threat), level - 1);
                }
            },
        };
        if excluded_until < self.top() {
            self.threats.entry(excluded_until + 1).or_default().push(threat);
        }
        Ok(None)
    }

    /// The literals that lemmas use most come first, where cores tend to keep them.
    fn by_use(&self, cube: &[i32]) -> Cube {
        let mut cube = cube.to_vec();
        cube.sort_by_key(|literal| std::cmp::Reverse(self.uses.get(literal)));
        cube
    }

    /// `core` with a literal of `cube` added, if it would contain an initial state without.
    fn outside_reset(&self, mut core: Cube, cube: &[i32]) -> Cube {
        if self.is_initial(&core) {
            core.extend(cube.iter().find(|&&literal| self.contradicts_reset(literal)));
        }
        core
    }

    /// Shrinks `cube`, which cannot be entered at `level`, and excludes it for as many levels as
    /// possible; returns the last.
    fn learn(&mut self, mut cube: Cube, mut level: usize) -> Result<usize> {
        let mut failures = 0;
        for dropped in self.by_use(&cube).into_iter().rev() {
            let smaller: Cube =
                cube.iter().copied().filter(|&literal| literal != dropped).collect();
            if smaller.len() < cube.len() && !self.is_initial(&smaller) && failures < MAX_FAILURES {
                match self.steps.enter(&smaller, level - 1)? {
                    Err(core) => (cube, failures) = (self.outside_reset(core, &smaller), 0),
                    Ok(_) => failures += 1,
                }
            }
        }
        while level < self.top() && self.steps.enter(&cube, level)?.is_err() {
            level += 1;
        }
        for &literal in &cube {
            *self.uses.entry(literal).or_default() += 1;
        }
        cube.sort_unstable();
        self.exclude(cube, level)?;
        Ok(level)
    }

    fn exclude(&mut self, cube: Cube, level: usize) -> Result<()> {
        for earlier in &mut self.levels[..=level] {
            earlier.retain(|other| !covers(&cube, other));
        }
        self.steps.exclude(&cube, level)?;
        self.levels[level].push(cube);
        Ok(())
    }

    /// Adds a level, and moves each lemma on where it still holds.
    fn extend(&mut self) -> Result<Option<Conclusion>> {
        self.levels.push(Vec::new());
        self.steps.open_level(self.top())?;
        for level in 1..self.top() {
            for cube in self.levels[level].clone() {
                if self.levels[level].contains(&cube) && self.steps.enter(&cube, level)?.is_err() {
                    self.exclude(cube, level + 1)?;
                }
            }
            if self.levels[level].is_empty() {
                return self.lemmas_from(level).map(|lemmas| Some(Conclusion::Invariant(lemmas)));
            }
        }
        Ok(None)
    }

    fn lemmas_from(&self, level: usize) -> Result<Formula> {
        let store = &self.circuit.store;
        let clause = |cube: &Cube| {
            Ok(store.any(
                &cube.iter().map(|&literal| store.literal(-literal)).collect::<Result<Vec<_>>>()?,
            ))
        };
        Ok(store
            .all(&self.levels[level..].iter().flatten().map(clause).collect::<Result<Vec<_>>>()?))
    }
}

/// Whether the sorted cube `general` contains every state of the sorted cube `special`.
fn covers(general: &[i32], special: &[i32]) -> bool {
    general.len() <= special.len()
        && general.iter().all(|literal| special.binary_search(literal).is_ok())
}
