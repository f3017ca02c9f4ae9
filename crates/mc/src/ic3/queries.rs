//! IC3's questions about one step of the circuit, with states as cubes of DIMACS literals.

use craig::{Answer, Atom, Formula, Model, Options, Result, Session};

use crate::circuit::Circuit;
use crate::tuning::ic3::{WORK_PER_ATOM, WORK_PER_QUERY};

/// A set of states: a conjunction of latch literals.
pub(super) type Cube = Vec<i32>;

/// Whether a frame can step into a cube from outside it.
pub(super) enum Consecution {
    /// It cannot, and these literals of the cube suffice for that.
    Holds(Cube),
    /// It can, from this predecessor.
    Fails(Model),
}

/// Two sessions that hold one step, from the atoms of the circuit to their next-state copies.
pub(super) struct Queries<'a> {
    circuit: &'a Circuit,
    /// Has the constraint, and each frame's lemmas behind its activation literal.
    search: Session,
    /// Has neither, and tells which latches of a state decide its successor.
    lifting: Session,
    latches: Vec<i32>,
    inputs: Vec<i32>,
    count: u64,
}

impl<'a> Queries<'a> {
    pub(super) fn new(circuit: &'a Circuit, options: &Options) -> Result<Self> {
        let number = |atom: &Atom| atom.number().unwrap_or(0) as i32;
        let mut inputs = craig::Aig::new(&circuit.functions()).inputs;
        inputs.retain(|atom| !circuit.latches.contains_key(atom));
        let [search, lifting] = [(); 2].map(|()| Session::with_options(&circuit.store, options));
        let (latches, inputs) =
            (circuit.latches.keys().map(number).collect(), inputs.iter().map(number).collect());
        let mut queries = Self { circuit, search, lifting, latches, inputs, count: 0 };
        let outputs = queries.latches.iter().map(|&latch| queries.next(latch));
        let outputs: Vec<i32> = outputs.chain([queries.legal(), queries.bad()]).collect();
        for (output, function) in outputs.into_iter().zip(circuit.functions()) {
            let definition = circuit.store.literal(output)?.iff(&function);
            queries.search.add_formula(0, &definition)?;
            queries.lifting.add_formula(0, &definition)?;
        }
        queries.search.add_clause(0, &[queries.legal()])?;
        for (atom, (reset, _)) in &circuit.latches {
            if let Some(value) = *reset {
                queries.search.add_clause(
                    0,
                    &[-queries.activation(0), if value { number(atom) } else { -number(atom) }],
                )?;
            }
        }
        Ok(queries)
    }

    pub(super) fn work(&self) -> u64 {
        let atoms = (self.latches.len() + self.inputs.len()) as u64;
        self.search.work()
            + self.lifting.work()
            + self.count * (WORK_PER_QUERY + WORK_PER_ATOM * atoms)
    }

    pub(super) fn count(&self) -> u64 {
        self.count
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

    fn activation(&self, frame: usize) -> i32 {
        self.bad() + 1 + frame as i32
    }

    /// Makes the lemmas of `frame` hold at the frame before too.
    pub(super) fn open_frame(&mut self, frame: usize) -> Result<()> {
        self.search.add_clause(0, &[-self.activation(frame - 1), self.activation(frame)])
    }

    pub(super) fn add_lemma(&mut self, cube: &[i32], frame: usize) -> Result<()> {
        let clause: Vec<i32> =
            cube.iter().copied().chain([self.activation(frame)]).map(|l| -l).collect();
        self.search.add_clause(0, &clause)
    }

    fn assumptions(
        &mut self,
        literals: impl IntoIterator<Item = i32>,
    ) -> Result<Vec<(usize, Formula)>> {
        self.count += 1;
        literals.into_iter().map(|literal| Ok((0, self.circuit.store.literal(literal)?))).collect()
    }

    /// A bad state that `frame` allows.
    pub(super) fn find_bad(&mut self, frame: usize) -> Result<Option<Model>> {
        let assumptions = self.assumptions([self.activation(frame), self.bad()])?;
        Ok(match self.search.solve(&assumptions)? {
            Answer::Satisfiable(model) => Some(model),
            Answer::Unsatisfiable(_) => None,
            Answer::Unknown => unreachable!("the session has no budget"),
        })
    }

    pub(super) fn is_inductive(&mut self, cube: &[i32], frame: usize) -> Result<bool> {
        Ok(matches!(self.consecution(cube, frame)?, Consecution::Holds(_)))
    }

    /// Whether the negation of `cube` is inductive relative to `frame`.
    pub(super) fn consecution(&mut self, cube: &[i32], frame: usize) -> Result<Consecution> {
        let successors: Vec<i32> = cube.iter().map(|&literal| self.next(literal)).collect();
        let assumptions =
            self.assumptions([self.activation(frame)].into_iter().chain(successors))?;
        self.search.push();
        self.search.add_clause(0, &cube.iter().map(|literal| -literal).collect::<Vec<_>>())?;
        let result = match self.search.solve(&assumptions)? {
            Answer::Satisfiable(model) => Consecution::Fails(model),
            Answer::Unsatisfiable(refutation) => Consecution::Holds(
                refutation
                    .core()
                    .into_iter()
                    .filter_map(|at| Some(cube[at.checked_sub(1)?]))
                    .collect(),
            ),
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
