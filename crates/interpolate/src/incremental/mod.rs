//! One cut of an incremental solver's clauses, asked about again and again.
//!
//! A query is mostly interpolated as a problem of its own. This folder has what a fixed-point loop needs
//! beyond that: the clauses of earlier results, and solvers for the sides that stay from query to query.

mod query;
mod renumber;
mod resident;
mod retention;

use craig_logic::{Cnf, Lit};
use craig_proofs::Refutation;
use rustc_hash::FxHashSet;

use self::query::side_of;
pub use self::query::{Place, Scoped, Seen};
pub use self::renumber::renumbered;
use self::resident::Resident;
use self::retention::Loop;
use crate::compact::compact;
use crate::engines::replay::{Labelling, Rules, replay_tree};
use crate::problem::{Confined, Interpolant, Partition, Tree};
use crate::run::{Error, Halt, Run, Settings, Statistics};

/// What earlier queries with the same parts on each side have left for the next.
#[derive(Debug, Default)]
pub struct Memory {
    resident: Resident,
    /// The clauses that A has implied, the most recently useful first.
    lemmas: Vec<Vec<Lit>>,
    fixed_point: Loop,
}

impl Memory {
    /// The interpolant of `tree`, which has one cut, if it keeps the clauses of earlier ones or is tiny.
    /// Otherwise the caller interpolates the query as a problem of its own.
    pub fn interpolate(
        &mut self,
        inputs: &impl Scoped,
        tree: &Tree,
        settings: &Settings,
    ) -> Result<Option<(Interpolant, Statistics)>, Error> {
        let mut run = Run::new(settings);
        self.fixed_point.observe(inputs, tree);
        let mut found = None;
        if !self.is_retaining(settings.retention) {
            found = tiny_replay(inputs, tree, &mut run)?;
        }
        if found.is_none() && self.fixed_point.retains(settings.retention) {
            found = Some(self.retain(inputs, tree, &mut run).map_err(Halt::into_error)?);
        }
        Ok(found.map(|found| (found, run.finish())))
    }

    /// Gives the sides the clauses that a proof uses. Returns the assumptions of each that it uses.
    fn load(
        &mut self,
        leaves: &[usize],
        inputs: &impl Scoped,
        tree: &Tree,
        run: &Run,
    ) -> [Vec<Lit>; 2] {
        let (resident, mut assumptions) = (&mut self.resident, <[Vec<Lit>; 2]>::default());
        resident.close_scopes(|scope| inputs.is_open(scope), run.settings);
        for (leaf, part) in leaves.iter().filter_map(|&leaf| Some((leaf, inputs.part(leaf)?))) {
            let (side, clause) = (side_of(tree, part), inputs.clause(leaf));
            match inputs.place(leaf) {
                Some(place) => resident.load(place, side, clause),
                None => assumptions[side.index()].push(resident.mention(side, clause[0])),
            }
        }
        assumptions
    }

    /// The `leaves` of `proof` as two parts, and the proof for those, over the sides' variables.
    fn core(
        &mut self,
        proof: &Refutation,
        leaves: &[usize],
        inputs: &impl Scoped,
        tree: &Tree,
    ) -> (Partition, Refutation) {
        let (resident, mut clauses) = (&mut self.resident, <[Cnf; 2]>::default());
        let mut positions = Vec::with_capacity(leaves.len());
        for &leaf in leaves {
            positions.push(inputs.part(leaf).map(|part| {
                let side = side_of(tree, part).index();
                clauses[side].push_iter(inputs.clause(leaf).iter().map(|&lit| resident.inner(lit)));
                (side, clauses[side].len() - 1)
            }));
        }
        let position = |input: usize| {
            let (side, index) = positions[leaves.partition_point(|&leaf| leaf < input)]?;
            Some(index + side * clauses[0].len())
        };
        let proof = renumbered(proof, position, |lit| resident.inner(lit));
        let mut core: Partition = clauses.iter().collect();
        core.reserve_vars(resident.var_count());
        (core, proof)
    }

    /// Takes note of `clauses` that A implies, for the results of a loop to keep.
    pub fn remember(&mut self, clauses: &Cnf, settings: &Settings) {
        let lemmas = &mut self.lemmas;
        let latest = clauses.normalized();
        lemmas.splice(..0, latest.iter().map(<[Lit]>::to_vec));
        let mut seen = FxHashSet::default();
        lemmas.retain(|lemma| seen.insert(lemma.clone()));
        lemmas.truncate(settings.parameters().session_max_lemmas);
    }
}

/// The compacted replay of the proof, if that is tiny.
fn tiny_replay(
    inputs: &impl Scoped,
    tree: &Tree,
    run: &mut Run,
) -> Result<Option<Interpolant>, Error> {
    let proof = inputs.proof();
    if proof.resolution_count() > run.parameters().session_short_proof {
        return Ok(None);
    }
    let leaves = &proof.leaves();
    let vars = leaves.iter().flat_map(|&leaf| inputs.clause(leaf)).map(|lit| lit.var());
    let (allowed, labelling) = (&inputs.allowed(tree, vars.collect()), Labelling::McMillan);
    let replayed = run.despite_interrupt(|run| {
        replay_tree(proof, leaves, inputs, (tree, allowed), Rules::smallest(labelling), run)
    })?;
    if replayed.interpolant.gates() > run.parameters().session_tiny_gates {
        return Ok(None);
    }
    run.note_proof(proof);
    run.charge(replayed.work);
    run.ledger.note_refuted(replayed.work);
    run.ledger.note_answer(replayed.interpolant.gates());
    (run.statistics.engine, run.statistics.size_bound) =
        (labelling.name(), Some(replayed.size_bound));
    Ok(Some(compact(Confined { interpolant: replayed.interpolant, allowed }, run)))
}
