//! Questions about one step of the circuit, with states as cubes of DIMACS literals.

use craig::{Answer, Atom, Formula, Model, Options, Result, Session};

use crate::circuit::Circuit;

/// A set of states: a conjunction of latch literals.
pub(super) type Cube = Vec<i32>;

/// What one query costs apart from its search, for each atom of the circuit.
const WORK_PER_ATOM: u64 = 2;

/// Two sessions that hold one step, from the atoms of frame 0 to those of frame 1.
pub(super) struct Steps<'a> {
    circuit: &'a Circuit,
    /// Has the constraint, and each level's lemmas behind its switch.
    search: Session,
    /// Has neither, and tells which latches of a state decide its successor.
    lifting: Session,
    latches: Vec<i32>,
    inputs: Vec<i32>,
    queries: u64,
}

impl<'a> Steps<'a> {
    pub(super) fn new(circuit: &'a Circuit, options: &Options) -> Result<Self> {
        let number = |atom: &Atom| atom.number().unwrap_or(0) as i32;
        let mut inputs = craig::Aig::new(&circuit.functions()).inputs;
        inputs.retain(|atom| !circuit.latches.contains_key(atom));
        let [search, lifting] = [(); 2].map(|()| Session::with_options(&circuit.store, options));
        let (latches, inputs) =
            (circuit.latches.keys().map(number).collect(), inputs.iter().map(number).collect());
        let mut steps = Self { circuit, search, lifting, latches, inputs, queries: 0 };
        let outputs = steps.latches.iter().map(|&latch| steps.next(latch));
        let outputs: Vec<i32> = outputs.chain([steps.legal(), steps.bad()]).collect();
        for (output, function) in outputs.into_iter().zip(circuit.functions()) {
            let definition = circuit.store.literal(output)?.iff(&function);
            steps.search.add_formula(0, &definition)?;
            steps.lifting.add_formula(0, &definition)?;
        }
        steps.search.add_clause(0, &[steps.legal()])?;
        for (atom, (reset, _)) in &circuit.latches {
            if let Some(value) = *reset {
                steps.search.add_clause(
                    0,
                    &[-steps.switch(0), if value { number(atom) } else { -number(atom) }],
                )?;
            }
        }
        Ok(steps)
    }

    pub(super) fn work(&self) -> u64 {
        let atoms = (self.latches.len() + self.inputs.len()) as u64;
        self.search.work() + self.lifting.work() + self.queries * (500 + WORK_PER_ATOM * atoms)
    }

    fn next(&self, literal: i32) -> i32 {
        literal + literal.signum() * self.circuit.atom_count as i32
    }

    fn legal(&self) -> i32 {
        2 * self.circuit.atom_count as i32 + 1
    }

    fn bad(&self) -> i32 {
        self.legal() + 1
    }

    fn switch(&self, level: usize) -> i32 {
        self.bad() + 1 + level as i32
    }

    /// Makes the lemmas of `level` hold at the level before too.
    pub(super) fn open_level(&mut self, level: usize) -> Result<()> {
        self.search.add_clause(0, &[-self.switch(level - 1), self.switch(level)])
    }

    pub(super) fn exclude(&mut self, cube: &[i32], level: usize) -> Result<()> {
        let clause: Vec<i32> =
            cube.iter().copied().chain([self.switch(level)]).map(|l| -l).collect();
        self.search.add_clause(0, &clause)
    }

    fn assumptions(
        &mut self,
        literals: impl IntoIterator<Item = i32>,
    ) -> Result<Vec<(usize, Formula)>> {
        self.queries += 1;
        literals.into_iter().map(|literal| Ok((0, self.circuit.store.literal(literal)?))).collect()
    }

    /// A bad state that `level` allows.
    pub(super) fn find_bad(&mut self, level: usize) -> Result<Option<Model>> {
        let assumptions = self.assumptions([self.switch(level), self.bad()])?;
        Ok(match self.search.solve(&assumptions)? {
            Answer::Satisfiable(model) => Some(model),
            _ => None,
        })
    }

    /// Either a step into `cube` from a state outside it that `level` allows, or the literals of
    /// the cube that suffice to rule out such a step. Their negation is an interpolant.
    pub(super) fn enter(
        &mut self,
        cube: &[i32],
        level: usize,
    ) -> Result<std::result::Result<Model, Cube>> {
        let successors: Vec<i32> = cube.iter().map(|&literal| self.next(literal)).collect();
        let assumptions = self.assumptions([self.switch(level)].into_iter().chain(successors))?;
        self.search.push();
        self.search.add_clause(0, &cube.iter().map(|literal| -literal).collect::<Vec<_>>())?;
        let result = match self.search.solve(&assumptions)? {
            Answer::Satisfiable(model) => Ok(model),
            Answer::Unsatisfiable(refutation) => Err(refutation
                .core()
                .into_iter()
                .filter_map(|at| Some(cube[at.checked_sub(1)?]))
                .collect()),
            Answer::Unknown => unreachable!("the session has no budget"),
        };
        self.search.pop()?;
        Ok(result)
    }

    /// The inputs of `model`, and a cube of states from which they legally lead into `target`, or
    /// without one are bad.
    pub(super) fn lift(
        &mut self,
        model: &Model,
        target: Option<&[i32]>,
    ) -> Result<(Vec<i32>, Cube)> {
        let literal =
            |&atom: &i32| if model.value(atom.unsigned_abs()) == Some(true) { atom } else { -atom };
        let [inputs, state]: [Vec<i32>; 2] =
            [&self.inputs, &self.latches].map(|a| a.iter().map(literal).collect());
        let mut missed = vec![-self.legal()];
        match target {
            Some(cube) => missed.extend(cube.iter().map(|&literal| -self.next(literal))),
            None => missed.push(-self.bad()),
        }
        let assumptions = self.assumptions(inputs.iter().chain(&state).copied())?;
        self.lifting.push();
        self.lifting.add_clause(0, &missed)?;
        let Answer::Unsatisfiable(refutation) = self.lifting.solve(&assumptions)? else {
            unreachable!("a state and its inputs decide the step");
        };
        let needed = refutation.core().into_iter().filter_map(|at| at.checked_sub(inputs.len()));
        let cube = needed.map(|at| state[at]).collect();
        self.lifting.pop()?;
        Ok((inputs, cube))
    }
}
