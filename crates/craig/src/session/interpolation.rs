//! From a query to its interpolants: by what earlier queries have left, by its proof, or afresh.

use std::borrow::Cow;
use std::cell::LazyCell;
use std::sync::OnceLock;

use craig_interpolate::{
    Interpolant, Leaves, Memory, Method, Plan, Scoped, Settings, Statistics, Tree, replay_leaves,
};
use craig_logic::{Circuit, Var};

use super::inputs::Inputs;
use super::{Answer, Session, check_part, hand_over};
use crate::atoms::unknown;
use crate::shape::Arrangement;
use crate::store::lock;
use crate::{Error, Form, Formula, Interpolants, Model, Options, Result, Shape, Strength};

/// Side solvers are kept for this many divisions into A and B, as many as a long unrolling has cuts.
const MAX_MEMORIES: usize = 64;

/// Interpolants over the solver's variables, and how they came about.
pub(super) type Found = (Interpolant, Statistics);

/// What [`Session::interpolate`] found.
#[derive(Debug)]
#[non_exhaustive]
#[allow(clippy::large_enum_variant)]
pub enum Separation {
    /// The parts and assumptions contradict each other.
    Interpolants(Interpolants),
    /// They have this model.
    Satisfiable(Model),
    /// The [budget](Session::set_budget) or the conflict limit ran out; asking again resumes the search.
    Unknown,
}

impl Session {
    /// Does what [`solve`](Self::solve) and [`Refutation::interpolants`](super::Refutation::interpolants)
    /// do together. In a fixed-point loop that is quicker, as the clauses which earlier proofs have
    /// used mostly suffice, and then no search is needed. It leaves no [`answer`](Self::answer).
    ///
    /// ```
    /// use craig::{Options, Separation, Session, Shape};
    ///
    /// let mut session = Session::new();
    /// let parts = [(0, "p & (p -> q)".parse()?), (1, "!q & r".parse()?)];
    /// let found = session.interpolate(&parts, &Shape::sequence(), &Options::new())?;
    /// assert!(matches!(found, Separation::Interpolants(found) if found.to_string() == "q"));
    /// # Ok::<(), craig::Error>(())
    /// ```
    pub fn interpolate(
        &mut self,
        assumptions: &[(usize, Formula)],
        shape: &Shape,
        options: &Options,
    ) -> Result<Separation> {
        self.pose(assumptions)?;
        let inputs = Inputs { session: self, core: &[], proof: &OnceLock::new() };
        match Request::new(inputs, shape, options)?.anticipate()? {
            (Some(found), _) => return Ok(Separation::Interpolants(found)),
            (None, work) => self.database.charge(work),
        }
        let separation = match self.search()? {
            Answer::Unknown => return Ok(Separation::Unknown),
            Answer::Satisfiable(model) => Separation::Satisfiable(model),
            Answer::Unsatisfiable(refutation) => {
                Separation::Interpolants(refutation.interpolants(shape, options)?)
            }
        };
        self.status = None;
        Ok(separation)
    }
}

/// The interpolants that a caller wants of the latest query.
pub(super) struct Request<'a> {
    inputs: Inputs<'a>,
    tree: Tree,
    part_count: usize,
    options: &'a Options,
    settings: Cow<'a, Settings>,
    plan: Plan,
}

impl<'a> Request<'a> {
    pub(super) fn new(inputs: Inputs<'a>, shape: &Shape, options: &'a Options) -> Result<Self> {
        let Session { store, database, assumptions, part_count, .. } = inputs.session;
        let named = assumptions.iter().map(|&(part, _)| part + 1).chain([shape.parts_named()]);
        let part_count = named.fold((*part_count).max(2), usize::max);
        check_part(part_count - 1)?;
        // As in IPASIR, each number up to the largest in use is a variable.
        let largest = LazyCell::new(|| {
            let vocabulary = &store.lock().workspace.vocabulary;
            Var::range(vocabulary.len()).filter_map(|var| vocabulary.atom(var).number()).max()
        });
        let settings = options.steered(database.solver.var_count(), |atom| {
            let var = store.lock().workspace.vocabulary.find(atom);
            if var.is_none() && atom.number().is_none_or(|number| Some(number) > *largest) {
                return Err(unknown(atom));
            }
            Ok(var.and_then(|var| database.find_var(var)).into_iter().collect())
        })?;
        let (Arrangement::Tree(tree), false) = (shape.arrange(part_count)?, settings.lyndon) else {
            let cause = "Lyndon and disjunctive interpolants need a Problem, not a Session";
            return Err(Error::Unsupported(cause.into()));
        };
        Ok(Self { plan: Plan::new(&settings, &tree), inputs, tree, part_count, options, settings })
    }

    /// The interpolants if they can be had without a proof, and the work spent on trying.
    fn anticipate(&self) -> Result<(Option<Interpolants>, u64)> {
        if self.plan != Plan::OneCut(Method::Portfolio) || !self.is_plain() {
            return Ok((None, 0));
        }
        let (found, statistics) =
            self.with_memory(|memory| memory.anticipate(&self.inputs, &self.tree, &self.settings))?;
        let work = statistics.work;
        Ok((found.map(|found| self.deliver((found, statistics))).transpose()?, work))
    }

    /// The interpolants of a query that has been refuted.
    pub(super) fn answer(&self) -> Result<Interpolants> {
        let Self { inputs, tree, settings, .. } = self;
        let hand_over =
            || hand_over::interpolate(inputs, self.plan, tree, self.part_count, settings);
        let found = match (self.plan, self.is_plain() && inputs.session.database.records_proofs()) {
            (Plan::Replay(labelling), true) => {
                let (proof, leaves) = (inputs.proof(), inputs.proof().leaves());
                let vars = leaves.iter().flat_map(|&leaf| inputs.clause(leaf)).map(|lit| lit.var());
                let allowed = inputs.allowed(tree, vars.collect());
                replay_leaves(proof, &leaves, inputs, (tree, &allowed), labelling, settings)?
            }
            (Plan::OneCut(Method::Portfolio), true) => self.with_memory(|memory| {
                if let Some(found) = memory.interpolate(inputs, tree, settings)? {
                    return Ok::<_, Error>(found);
                }
                let (found, clauses) = hand_over()?;
                if let Some(clauses) = clauses {
                    memory.remember(&clauses, settings);
                }
                Ok(found)
            })?,
            _ => hand_over()?.0,
        };
        self.deliver(found)
    }

    fn is_plain(&self) -> bool {
        self.settings.strength == Strength::Any
            && self.settings.form == Form::Circuit
            && self.settings.hints.is_empty()
    }

    /// Runs `job` on the memory of the only cut.
    fn with_memory<T>(&self, job: impl FnOnce(&mut Memory) -> T) -> T {
        let (tree, memories) = (&self.tree, &self.inputs.session.memories);
        let a: Vec<usize> =
            (0..self.part_count).filter(|&part| tree.is_below(part, tree.bottom_up()[0])).collect();
        // It is out of the list meanwhile, so that a callback may use the session.
        let mut list = lock(memories);
        let known = list.iter().position(|(parts, _)| *parts == a);
        let mut memory = known.map_or_else(Box::default, |at| list.remove(at).1);
        drop(list);
        let result = job(&mut memory);
        let mut list = lock(memories);
        if list.len() == MAX_MEMORIES {
            list.remove(0);
        }
        list.push((a, memory));
        result
    }

    /// Checks the atoms of what was `found`, and moves it to the store.
    fn deliver(&self, (found, mut statistics): Found) -> Result<Interpolants> {
        self.options.note_cost(&found, &self.settings.hints, &mut statistics);
        let Session { store, database, .. } = self.inputs.session;
        let allowed = self.inputs.allowed(&self.tree, found.circuit.support(&found.roots));
        if let Some((output, _)) = allowed.violation(&found.circuit, &found.roots) {
            return Err(craig_interpolate::Error::stray_atom(output).into());
        }
        let mut contents = store.lock();
        let input = |circuit: &mut Circuit, var| circuit.input(database.atom_of(var));
        let roots = contents.workspace.circuit.import_with(&found.circuit, &found.roots, input);
        let formulas = store.wrap_all(&mut contents, &roots);
        Ok(Interpolants { formulas, statistics, proof: None, labelling: None, evidence: None })
    }
}
