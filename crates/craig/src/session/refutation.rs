//! Cores and interpolants of a session's unsatisfiable query.

use std::sync::OnceLock;

use craig_interpolate::{
    Interpolant, Leaves, Memory, Method, Plan, Scoped, Settings, Statistics, Tree, replay_leaves,
};
use craig_logic::{Circuit, Lit};

use super::inputs::Inputs;
use super::{Session, check_part, hand_over};
use crate::shape::Arrangement;
use crate::store::lock;
use crate::{Atom, Error, Form, Formula, Interpolants, Options, Result, Shape, Strength};

/// Side solvers are kept for this many divisions into A and B, as many as a long unrolling has cuts.
const MAX_MEMORIES: usize = 64;

/// Interpolants over the solver's variables, and how they came about.
pub(super) type Found = (Interpolant, Statistics);

/// The proof that a query of a [`Session`] is unsatisfiable.
///
/// Its parts are those from zero to the largest in use. An assumption counts as a member of its
/// part.
#[derive(Debug)]
pub struct Refutation<'a> {
    session: &'a Session,
    /// For each literal of the solver's core its assumption; a scope's selector has none.
    core: Vec<Option<usize>>,
    proof: OnceLock<craig_proofs::Refutation>,
}

impl<'a> Refutation<'a> {
    pub(super) fn new(session: &'a Session) -> Self {
        let mut assumed: Vec<(Lit, usize)> =
            session.assumptions.iter().enumerate().map(|(index, &(_, lit))| (lit, index)).collect();
        assumed.sort_unstable();
        let find = |lit: &Lit| {
            let first = assumed.get(assumed.partition_point(|(other, _)| other < lit))?;
            (first.0 == *lit).then_some(first.1)
        };
        let core = session.database.solver.core().iter().map(find).collect();
        Self { session, core, proof: OnceLock::new() }
    }

    /// The positions, in ascending order, of assumptions that suffice for the contradiction.
    pub fn core(&self) -> Vec<usize> {
        let mut core: Vec<usize> = self.core.iter().flatten().copied().collect();
        core.sort_unstable();
        core
    }

    /// The parts, in ascending order, whose clauses or assumptions the proof uses. If none was
    /// [recorded](Session::record_proofs), every clause counts as used.
    pub fn parts(&self) -> Vec<usize> {
        let Session { database, assumptions, .. } = self.session;
        let mut parts: Vec<usize> = match self.inputs().proof() {
            Some(proof) => {
                proof.leaves().into_iter().filter_map(|leaf| self.inputs().part(leaf)).collect()
            }
            None => self
                .core()
                .into_iter()
                .map(|at| assumptions[at].0)
                .chain(database.owners.clone())
                .collect(),
        };
        parts.sort_unstable();
        parts.dedup();
        parts
    }

    /// The interpolant with the parts `a` as A and all others as B.
    pub fn interpolant(&self, a: &[usize], options: &Options) -> Result<Formula> {
        let found = self.interpolants(&Shape::binary(a.iter().copied()), options)?;
        Ok(found[0].clone())
    }

    /// The interpolants of `shape`. Under `auto` or a system that replays proofs, the time follows
    /// the proof, however large the session is. Other systems and steering read all clauses.
    ///
    /// For a single interpolant, `auto` keeps what it has learned about each side until a pop
    /// invalidates it. So a result can depend on the calls before it.
    pub fn interpolants(&self, shape: &Shape, options: &Options) -> Result<Interpolants> {
        let Session { store, database, assumptions, part_count, .. } = self.session;
        let named = assumptions.iter().map(|&(part, _)| part + 1).chain([shape.parts_named()]);
        let part_count = named.fold((*part_count).max(2), usize::max);
        check_part(part_count - 1)?;
        let var_of = |atom: &Atom| database.find_var(store.lock().workspace.vocabulary.find(atom)?);
        let settings = &*options.steered(database.solver.var_count(), var_of);
        let (Arrangement::Tree(tree), false) = (shape.arrange(part_count)?, settings.lyndon) else {
            let cause = "Lyndon and disjunctive interpolants need a Problem, not a Session";
            return Err(Error::Unsupported(cause.into()));
        };
        let (found, statistics) = self.find(&tree, part_count, settings)?;
        let allowed = self.inputs().allowed(&tree, found.circuit.support(&found.roots));
        if let Some((output, _)) = allowed.violation(&found.circuit, &found.roots) {
            return Err(craig_interpolate::Error::stray_atom(output).into());
        }
        let mut contents = store.lock();
        let input = |circuit: &mut Circuit, var| circuit.input(database.atom_of(var));
        let roots = contents.workspace.circuit.import_with(&found.circuit, &found.roots, input);
        let formulas = store.wrap_all(&mut contents, &roots);
        Ok(Interpolants { formulas, statistics, proof: None, labelling: None })
    }

    fn inputs(&self) -> Inputs<'_> {
        Inputs { session: self.session, core: &self.core, proof: &self.proof }
    }

    fn find(&self, tree: &Tree, part_count: usize, settings: &Settings) -> Result<Found> {
        let (inputs, plan) = (self.inputs(), Plan::new(settings, tree));
        let is_plain = settings.strength == Strength::Any && settings.form == Form::Circuit;
        match (plan, inputs.proof().filter(|_| is_plain)) {
            (Plan::Replay(labelling), Some(proof)) => {
                let leaves = proof.leaves();
                let vars = leaves.iter().flat_map(|&leaf| inputs.clause(leaf)).map(|lit| lit.var());
                let allowed = inputs.allowed(tree, vars.collect());
                Ok(replay_leaves(proof, &leaves, &inputs, (tree, &allowed), labelling, settings)?)
            }
            (Plan::OneCut(Method::Contest), Some(proof)) => {
                let a: Vec<usize> = (0..part_count)
                    .filter(|&part| tree.is_below(part, tree.bottom_up()[0]))
                    .collect();
                // It is out of the list meanwhile, so that a callback may use the session.
                let mut memories = lock(&self.session.memories);
                let known = memories.iter().position(|(parts, _)| *parts == a);
                let mut memory = known.map_or_else(Memory::default, |at| memories.remove(at).1);
                drop(memories);
                let found = memory.interpolate(proof, &inputs, tree, settings);
                let mut memories = lock(&self.session.memories);
                if memories.len() == MAX_MEMORIES {
                    memories.remove(0);
                }
                memories.push((a, memory));
                Ok(found?)
            }
            _ => hand_over::interpolate(&inputs, plan, tree, part_count, settings),
        }
    }
}
