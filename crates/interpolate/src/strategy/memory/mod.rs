//! One cut of an incremental solver's clauses, asked about again and again.
//!
//! The sides hold only the clauses that some proof has used. So a query costs what it and the
//! proofs before it do, however much else the caller has asserted.

mod resident;

use std::cell::OnceCell;

use craig_logic::{Cnf, Lit, Var};
use craig_proofs::{ClauseId, Link, ProofLog, Refutation};
use rustc_hash::FxHashSet;

use self::resident::Resident;
use super::contest::{Contest, Pace};
use crate::compact::compact;
use crate::engines::Lemmas;
use crate::engines::replay::{Labelling, Leaves, Rules, replay_tree};
use crate::problem::{Allowed, Confined, Interpolant, Partition, Side, Tree};
use crate::run::tuning::session::{ENGINES, MAX_LEMMAS, SHORT_PROOF, TINY_GATES};
use crate::run::{Error, Halt, Run, Settings, Statistics};

/// The inputs of a proof by an incremental solver, which come and go with scopes.
pub trait Scoped: Leaves {
    /// Where the input at `position` is stored, unless it holds for this query alone.
    fn place(&self, position: usize) -> Option<Place>;

    /// Whether the clauses of `scope` still hold.
    fn is_open(&self, scope: u64) -> bool;

    /// The cuts of `tree` that share each of `vars`.
    fn allowed(&self, tree: &Tree, vars: Vec<Var>) -> Allowed;

    /// All live clauses with their parts.
    fn everything(&self) -> Vec<(Place, usize, &[Lit])>;
}

/// What tells a clause from every other that there has been or will be.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    /// A number that no other scope has. Zero stands for no scope.
    pub scope: u64,
    /// A number that no other clause of the scope has.
    pub index: usize,
}

/// What earlier queries with the same parts on each side have left for the next.
#[derive(Debug, Default)]
pub struct Memory {
    resident: Resident,
    /// For each side the clauses that it has implied, the most recently useful first.
    lemmas: [Vec<Vec<Lit>>; 2],
}

impl Memory {
    /// The interpolant of `tree`, which has one cut, by all engines.
    pub fn interpolate(
        &mut self,
        proof: &Refutation,
        inputs: &impl Scoped,
        tree: &Tree,
        settings: &Settings,
    ) -> Result<(Interpolant, Statistics), Error> {
        let (mut run, leaves) = (Run::new(settings), proof.leaves());
        let found = match tiny_replay(proof, &leaves, inputs, tree, &mut run)? {
            Some(found) => found,
            None => {
                self.compete(proof, &leaves, inputs, tree, &mut run).map_err(Halt::into_error)?
            }
        };
        Ok((found, run.statistics))
    }

    fn compete(
        &mut self,
        proof: &Refutation,
        leaves: &[usize],
        inputs: &impl Scoped,
        tree: &Tree,
        run: &mut Run,
    ) -> Result<Interpolant, Halt> {
        run.interrupt().check()?;
        let resident = &mut self.resident;
        resident.close_scopes(|scope| inputs.is_open(scope), run.settings);
        let (mut clauses, mut assumptions) = <([Cnf; 2], [Vec<Lit>; 2])>::default();
        let mut positions = Vec::with_capacity(leaves.len());
        for &leaf in leaves {
            let side = inputs.part(leaf).map(|part| {
                if tree.is_below(part, tree.bottom_up()[0]) { Side::A } else { Side::B }
            });
            positions.push(side.map(|side| (side, clauses[side.index()].len())));
            let (Some(side), clause) = (side, inputs.clause(leaf)) else { continue };
            clauses[side.index()].push_iter(clause.iter().map(|&lit| resident.inner(lit)));
            match inputs.place(leaf) {
                Some(place) => resident.load(place, side, clause),
                None => assumptions[side.index()].push(resident.mention(side, clause[0])),
            }
        }
        let all = crate::run::tuning::knob("ALL", 0.0) as usize;
        if all > 0 {
            for (place, part, clause) in inputs.everything() {
                let side = if tree.is_below(part, tree.bottom_up()[0]) { Side::A } else { Side::B };
                if all >> side.index() & 1 == 1 {
                    resident.load(place, side, clause);
                }
            }
        }
        let position = |input: usize| {
            let (side, index) = positions[leaves.partition_point(|&leaf| leaf < input)]?;
            Some(index + side.index() * clauses[0].len())
        };
        let proof = renumbered(proof, position, |lit| resident.inner(lit));
        let mut core: Partition = clauses.iter().collect();
        core.reserve_vars(resident.var_count());

        let allowed = inputs.allowed(tree, resident.in_both_sides());
        let seeds = self.lemmas.each_ref().map(|lemmas| resident.known_clauses(lemmas));
        let sides = OnceCell::from(resident.lend(
            assumptions,
            |var| allowed.allows(0, var.positive()),
            run.interrupt(),
        ));
        let cut = core.first_cut();
        let mut contest = Contest::new(&cut, &sides, seeds, run);
        let raced = contest.race(
            Some(&proof),
            Pace {
                engines: ENGINES.times(crate::run::tuning::knob("EN", 1.0)),
                solver_limit: u64::MAX,
            },
            run,
        );
        let lemmas = contest.best_lemmas().cloned();
        let found =
            raced.and_then(|()| contest.refine(run)).and_then(|()| contest.into_winner(run));
        resident.take_back(sides.into_inner().expect("it was made full"));
        let found = found?.renamed(|var| resident.outer(var));
        if let Some(Lemmas { side, clauses }) = lemmas {
            let clauses = clauses.map_literals(|lit| Some(lit.with_var(resident.outer(lit.var()))));
            self.remember(side, &clauses);
        }
        Ok(found)
    }

    fn remember(&mut self, side: Side, clauses: &Cnf) {
        let lemmas = &mut self.lemmas[side.index()];
        let latest = clauses.normalized();
        lemmas.splice(..0, latest.iter().map(<[Lit]>::to_vec));
        let mut seen = FxHashSet::default();
        lemmas.retain(|lemma| seen.insert(lemma.clone()));
        lemmas.truncate(MAX_LEMMAS);
    }
}

/// The compacted replay of `proof`, if that is tiny.
fn tiny_replay(
    proof: &Refutation,
    leaves: &[usize],
    inputs: &impl Scoped,
    tree: &Tree,
    run: &mut Run,
) -> Result<Option<Interpolant>, Error> {
    if proof.resolution_count() > SHORT_PROOF {
        return Ok(None);
    }
    let vars = leaves.iter().flat_map(|&leaf| inputs.clause(leaf)).map(|lit| lit.var());
    let (allowed, labelling) = (&inputs.allowed(tree, vars.collect()), Labelling::McMillan);
    let replayed =
        replay_tree(proof, leaves, inputs, (tree, allowed), Rules::smallest(labelling), run)?;
    if replayed.interpolant.gates() as f64 > crate::run::tuning::knob("TINY", TINY_GATES as f64) {
        return Ok(None);
    }
    run.note_proof(proof);
    (run.statistics.engine, run.statistics.size_bound) =
        (labelling.name(), Some(replayed.size_bound));
    Ok(Some(compact(Confined { interpolant: replayed.interpolant, allowed }, None, run)))
}

/// The same proof with its pivots renamed and its inputs at their new `position`, less the
/// resolutions with those that have none: units whose complements the new inputs lack.
pub fn renumbered(
    proof: &Refutation,
    position: impl Fn(usize) -> Option<usize>,
    mut rename: impl FnMut(Lit) -> Lit,
) -> Refutation {
    let (mut log, mut steps, mut links) = (ProofLog::new(), Vec::new(), Vec::new());
    let moved = |steps: &[ClauseId], id: ClauseId| {
        if id.is_input() {
            position(id.index()).map(ClauseId::input)
        } else {
            Some(steps[id.index()])
        }
    };
    for chain in proof.chains() {
        let first = moved(&steps, chain.first).expect("no chain starts from such a unit");
        links.clear();
        links.extend(chain.filter_map(|link| {
            let clause = moved(&steps, link.clause)?;
            Some(Link { pivot: rename(link.pivot), clause })
        }));
        steps.push(log.derive(first, &links));
    }
    let root = moved(&steps, proof.root()).expect("a unit is not empty");
    Refutation::new(log, root)
}
