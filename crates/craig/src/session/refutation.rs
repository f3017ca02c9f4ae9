//! Cores and interpolants of a session's unsatisfiable query.

use std::sync::OnceLock;

use craig_interpolate::{
    Allowed, Answer, Interpolant, Leaves, Plan, Settings, Statistics, Task, Tree, replay_leaves,
};
use craig_logic::{Circuit, Cnf, Lit, Part, Var};
use craig_proofs::{ClauseId, Link, ProofLog};

use super::{Session, check_part};
use crate::shape::Arrangement;
use crate::{Error, Formula, Interpolants, Options, Result, Shape};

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

    /// The parts, in ascending order, whose clauses or assumptions the proof uses.
    pub fn parts(&self) -> Vec<usize> {
        let leaves = self.proof().leaves().into_iter();
        let mut parts: Vec<usize> = leaves.filter_map(|input| self.input(input).1).collect();
        parts.sort_unstable();
        parts.dedup();
        parts
    }

    /// The interpolant with the parts `a` as A and all others as B.
    pub fn interpolant(&self, a: &[usize], options: &Options) -> Result<Formula> {
        let found = self.interpolants(&Shape::binary(a.iter().copied()), options)?;
        Ok(found[0].clone())
    }

    /// The interpolants of `shape`. At fast effort, with `auto` or a system that replays proofs,
    /// the time is linear in the proof, however large the session is.
    pub fn interpolants(&self, shape: &Shape, options: &Options) -> Result<Interpolants> {
        let Session { store, database, assumptions, part_count, .. } = self.session;
        let named = assumptions.iter().map(|&(part, _)| part + 1).chain([shape.parts_named()]);
        let part_count = named.fold((*part_count).max(2), usize::max);
        check_part(part_count - 1)?;
        let settings = &options.settings;
        let (Arrangement::Tree(tree), false) = (shape.arrange(part_count)?, settings.lyndon) else {
            let cause = "Lyndon and disjunctive interpolants need a Problem, not a Session";
            return Err(Error::Unsupported(cause.into()));
        };
        let (found, statistics) = match Plan::new(settings, &tree) {
            Plan::Replay(labelling) => {
                let (proof, leaves) = (self.proof(), self.proof().leaves());
                let vars = leaves.iter().flat_map(|&leaf| self.clause(leaf)).map(|lit| lit.var());
                let allowed = self.allowed(&tree, vars.collect());
                replay_leaves(proof, &leaves, self, (&tree, &allowed), labelling, settings)?
            }
            plan => self.hand_over(plan, &tree, part_count, settings)?,
        };
        let allowed = self.allowed(&tree, found.circuit.support(&found.roots));
        if let Some((output, _)) = allowed.violation(&found.circuit, &found.roots) {
            return Err(craig_interpolate::Error::stray_atom(output).into());
        }
        let mut contents = store.lock();
        let input = |circuit: &mut Circuit, var| circuit.input(database.atom_of(var));
        let roots = contents.workspace.circuit.import_with(&found.circuit, &found.roots, input);
        Ok(Interpolants {
            formulas: store.wrap_all(&mut contents, &roots),
            statistics,
            proof: None,
            labelling: None,
        })
    }

    fn proof(&self) -> &craig_proofs::Refutation {
        self.proof.get_or_init(|| self.session.database.solver.refutation())
    }

    /// The clause and part of an input of the proof; the unit of a selector is in no part.
    fn input(&self, input: usize) -> (&'a [Lit], Option<usize>) {
        let Session { database, assumptions, .. } = self.session;
        if let Some(index) = input.checked_sub(database.solver.input_count()) {
            let part = self.core[index].map(|assumption| assumptions[assumption].0);
            return (&database.solver.core()[index..=index], part);
        }
        let position = database.live_position(input);
        (&database.clauses[position], Some(database.owners[position]))
    }

    /// The cuts of `tree` that share each of `vars`.
    fn allowed(&self, tree: &Tree, mut vars: Vec<Var>) -> Allowed {
        let Session { database, assumptions, .. } = self.session;
        vars.sort_unstable();
        vars.dedup();
        let assumed = assumptions.iter().filter(|(_, lit)| vars.binary_search(&lit.var()).is_ok());
        let stated =
            vars.iter().flat_map(|&v| database.parts_of(v).map(move |p| (p, v.positive())));
        let occurrences =
            stated.chain(assumed.copied()).map(|(part, lit)| (lit, tree.node_of(part)));
        Allowed::at_cuts(tree, false, occurrences)
    }

    /// Gives the live clauses, and the proof where the system can use it, to the whole pipeline.
    fn hand_over(
        &self,
        plan: Plan,
        tree: &Tree,
        part_count: usize,
        settings: &Settings,
    ) -> Result<Found> {
        let database = &self.session.database;
        let mut parts = vec![Cnf::new(); part_count];
        let mut place = |part: usize, clause: &[Lit]| {
            parts[part].push(clause);
            (part, parts[part].len() - 1)
        };
        let live = database.clauses.iter().zip(&database.owners);
        let live: Vec<(usize, usize)> = live.map(|(clause, &part)| place(part, clause)).collect();
        let units: Vec<(usize, usize)> =
            self.session.assumptions.iter().map(|&(part, lit)| place(part, &[lit])).collect();
        let mut starts = vec![0];
        for part in &parts {
            starts.push(starts[starts.len() - 1] + part.len());
        }
        let position = |input: usize| {
            let (part, offset) = match input.checked_sub(database.solver.input_count()) {
                Some(index) => units[self.core[index]?],
                None => live[database.live_position(input)],
            };
            Some(starts[part] + offset)
        };
        let proof = plan.uses_proof(settings).then(|| without_selectors(self.proof(), position));
        let parts: Vec<Part> = parts.into_iter().map(Part::Clauses).collect();
        let var_count = database.solver.var_count();
        let task = Task { circuit: &Circuit::new(), var_count, parts: &parts };
        let settings = Settings { keep_proof: false, ..settings.clone() };
        match craig_interpolate::interpolate(task, tree, proof.as_ref(), &settings)? {
            Answer::Interpolated(found) => Ok((found.interpolant, found.statistics)),
            Answer::Satisfiable(_) => Err(craig_interpolate::Error::model_after_proof().into()),
        }
    }
}

/// Interpolants over the solver's variables, and how they came about.
type Found = (Interpolant, Statistics);

/// The same proof over the inputs at their new `position`, less the resolutions with those that
/// have none: the units of selectors, whose literals the stored clauses lack.
fn without_selectors(
    proof: &craig_proofs::Refutation,
    position: impl Fn(usize) -> Option<usize>,
) -> craig_proofs::Refutation {
    let (mut log, mut steps, mut links) = (ProofLog::new(), Vec::new(), Vec::new());
    let renamed = |steps: &[ClauseId], id: ClauseId| {
        if id.is_input() {
            position(id.index()).map(ClauseId::input)
        } else {
            Some(steps[id.index()])
        }
    };
    for chain in proof.chains() {
        let first = renamed(&steps, chain.first).expect("no chain starts from a selector");
        links.clear();
        links.extend(
            chain.filter_map(|link| Some(Link { clause: renamed(&steps, link.clause)?, ..link })),
        );
        steps.push(log.derive(first, &links));
    }
    let root = renamed(&steps, proof.root()).expect("a selector's unit is not empty");
    craig_proofs::Refutation::new(log, root)
}

/// A selector is in no part and so local to B, where resolving on it changes nothing.
impl Leaves for Refutation<'_> {
    fn var_count(&self) -> usize {
        self.session.database.solver.var_count()
    }

    fn clause(&self, position: usize) -> &[Lit] {
        self.input(position).0
    }

    fn part(&self, position: usize) -> Option<usize> {
        self.input(position).1
    }
}
