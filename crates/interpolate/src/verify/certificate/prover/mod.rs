//! Writing the refutation of an obligation from the evidence of the interpolants around it.
//!
//! The obligation says that the delivered formulas have the wrong values. Each compaction pass carries
//! that back to the circuit before it, and the engine's own reason then refutes it. Gates that the
//! delivered circuit lacks are extension variables (Tseitin, 1968), which LRAT admits as RAT steps.
//! A lemma is proved from a few clauses near it where that is enough, and otherwise by a solver.

mod definitions;
mod derivations;
mod local;
mod parity;
mod passes;
mod projection;
mod replay;
mod search;
mod view;

use std::io::{self, Write};
use std::sync::Arc;

use craig_logic::{Cnf, Interrupted, Lit, Var};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use self::definitions::Definitions;
use self::local::Occurrences;
use self::search::Search;
use self::view::View;
use super::Obligation;
use super::lemmas::{Lemma, Lemmas};
use crate::engines::equivalences::equivalences;
use crate::engines::evidence::{Derivation, Meanings, Neighbour, Step};
use crate::engines::gauss::{Equation, summands};
use crate::problem::{Interpolant, Side};
use crate::run::Settings;

type Clause = SmallVec<[Lit; 8]>;

/// What an attempt to prove a clause has come to.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Proved {
    /// This lemma is the clause, or a subset of it.
    By(Lemma),
    /// The clause always holds.
    Trivially,
    Not,
}

impl Proved {
    fn lemma(self) -> Option<Lemma> {
        match self {
            Self::By(lemma) => Some(lemma),
            Self::Trivially | Self::Not => None,
        }
    }
}

/// A literal that equals the conjunction of two others, and the clauses that say so.
#[derive(Clone, Copy)]
struct Gate {
    output: Lit,
    clauses: [Option<Lemma>; 3],
}

struct Prover<'a, 'w> {
    lemmas: Lemmas<'a, 'w>,
    settings: &'a Settings,
    /// The candidates that the current steps are about, each of which has its wrong value.
    around: Vec<Neighbour>,
    /// Stands for the constant true, and is never written.
    truth: Lit,
    /// What each variable of the cut stands for.
    meanings: Vec<Lit>,
    /// By its operands, the lesser first.
    gates: FxHashMap<[Lit; 2], Gate>,
    /// The clauses that later steps may look for, by the hash of their literals.
    known: FxHashMap<u64, Lemma>,
    /// The same in order. The solver gets just these.
    published: Vec<Lemma>,
    search: Option<Search>,
    occurrences: Occurrences,
    /// The derivations that have been written, which several steps may name.
    written: Vec<Arc<Derivation>>,
}

/// Writes an LRAT refutation of `obligation`, by the steps of its `evidence` if there is any. Returns
/// whether it is one.
pub(super) fn refute(
    obligation: &Obligation,
    evidence: Option<&[Step]>,
    settings: &Settings,
    out: &mut dyn Write,
) -> io::Result<bool> {
    let mut lemmas = Lemmas::new(obligation, out)?;
    let mut prover = Prover {
        truth: lemmas.fresh_var().positive(),
        lemmas,
        settings,
        around: Vec::new(),
        meanings: Var::range(if evidence.is_some() {
            obligation.first_gate.0
        } else {
            obligation.cnf.var_count()
        })
        .map(Var::positive)
        .collect(),
        gates: FxHashMap::default(),
        known: FxHashMap::default(),
        published: Vec::new(),
        search: None,
        occurrences: Occurrences::default(),
        written: Vec::new(),
    };
    (0..obligation.cnf.len()).for_each(|position| prover.publish(Some(Lemma::input(position))));
    for (first, output, [a, b]) in obligation.gates() {
        let clauses = [0, 1, 2].map(|offset| Some(Lemma::input(first + offset)));
        prover.gates.insert([a.min(b), a.max(b)], Gate { output, clauses });
    }
    match evidence {
        Some(steps) => prover.refute_by(steps)?,
        None => prover.improvise(&obligation.cnf)?,
    }
    Ok(prover.lemmas.is_refuted())
}

/// A hash of a clause without repeated literals that does not depend on their order.
fn fingerprint(clause: &[Lit]) -> u64 {
    let scatter = |lit: &Lit| {
        let product = u128::from(lit.code() + 1) * 0x9E37_79B9_7F4A_7C15_F39C_C060;
        ((product >> 64) as u64 ^ product as u64)
            .wrapping_mul(0xBF58_476D_1CE4_E5B9)
            .rotate_left(29)
    };
    clause.iter().map(scatter).fold(0, u64::wrapping_add)
}

impl Prover<'_, '_> {
    /// Derives the empty clause by `steps`, and by search if they do not reach it.
    fn refute_by(&mut self, steps: &[Step]) -> io::Result<()> {
        self.follow(steps)?;
        self.conclude()
    }

    /// The side on which the node lies, if the steps are about one cut.
    fn side(&self) -> Side {
        self.around.first().map_or(Side::A, |neighbour| neighbour.side)
    }

    fn follow(&mut self, steps: &[Step]) -> io::Result<()> {
        let mut pending: Vec<&Step> = steps.iter().rev().collect();
        while let Some(step) = pending.pop().filter(|_| !self.lemmas.is_refuted()) {
            self.check_interrupt()?;
            match step {
                Step::Claims(circuit, claims) => self.claim_all(&mut View::new(circuit), claims)?,
                Step::Derivation(derivation) => self.derive(derivation)?,
                Step::Gates(gates) => {
                    let view = &mut View::renaming(&gates.circuit, &gates.vars);
                    Definitions::of(gates).tie(view, self)?;
                }
                Step::Pass(trace) => self.undo_pass(trace)?,
                Step::Replay(cut, proof, rules) => {
                    self.replay(&cut.cnf, std::slice::from_ref(&**cut), proof, *rules)?;
                }
                Step::TreeReplay(replay) => self.replay_tree(replay)?,
                Step::Projection(projected) => self.project(projected)?,
                Step::Parity(cut, vars, is_odd) => self.add_up(cut, vars, *is_odd)?,
                Step::Merge(copies) => copies.iter().for_each(|&(copy, var)| self.merge(copy, var)),
                Step::Meanings(meanings) => self.rename(meanings)?,
                Step::Lemma(formula, steps) => self.prove_by_refuting(formula, steps)?,
                Step::Earlier(earlier) => {
                    pending.extend(earlier.sides[self.side().index()].iter().rev());
                }
                Step::Follow(evidence, around) => {
                    self.around.clone_from(around);
                    pending.extend(evidence.sides[self.side().index()].iter().rev());
                }
            }
        }
        Ok(())
    }

    /// Refutes `cnf` without evidence: by adding up its parity constraints, or else by search, once its
    /// equal signals are merged.
    fn improvise(&mut self, cnf: &Cnf) -> io::Result<()> {
        let Settings { interrupt, .. } = self.settings;
        let work = self.settings.parameters().check_gauss_work;
        if let Some(equations) = summands(cnf, &Equation::CONTRADICTION, work) {
            self.add_all(equations)?;
        } else {
            let merged = equivalences(cnf, u64::MAX, self.settings.parameters(), interrupt).0;
            merged.iter().try_for_each(|clause| self.claim(clause, &[]).map(drop))?;
        }
        self.conclude()
    }

    /// Proves `formula` by the `steps` that refute its negation.
    fn prove_by_refuting(&mut self, formula: &Interpolant, steps: &[Step]) -> io::Result<()> {
        let root = View::new(&formula.circuit).lit(formula.roots[0], self)?;
        let holds = |lit: Lit| lit == self.truth || self.lemmas.cases().contains(&lit);
        // Once nothing more is written, a case would rest on lemmas that the proof lacks.
        if holds(root) || self.lemmas.is_refuted() {
            return Ok(());
        } else if holds(!root) {
            return self.refute_by(steps);
        }
        let before = (
            self.meanings.clone(),
            self.gates.clone(),
            self.known.clone(),
            self.published.clone(),
            self.written.clone(),
        );
        let case = self.lemmas.begin_case(!root);
        self.publish(Some(case));
        self.refute_by(steps)?;
        let lemma = self.lemmas.end_case()?;
        // What was proved in that case holds in no other.
        (self.meanings, self.gates, self.known, self.published, self.written) = before;
        self.search = None;
        self.publish(lemma);
        Ok(())
    }

    fn rename(&mut self, meanings: &Meanings) -> io::Result<()> {
        self.meanings = View::new(&meanings.circuit).lits(&meanings.formulas, self)?.into_vec();
        Ok(())
    }

    fn check_interrupt(&self) -> io::Result<()> {
        self.settings.interrupt.check().map_err(|stop: Interrupted| io::Error::other(stop))
    }

    /// What a literal of the cut stands for. A variable that nothing has given a meaning is false.
    fn meaning(&self, lit: Lit) -> Lit {
        self.meanings.get(lit.var().index()).copied().unwrap_or(!self.truth) ^ lit.is_negative()
    }

    fn mean(&mut self, var: Var, meaning: Lit) {
        self.meanings.resize(self.meanings.len().max(var.index() + 1), !self.truth);
        self.meanings[var.index()] = meaning;
    }

    fn merge(&mut self, copy: Var, original: Var) {
        self.mean(copy, self.meaning(original.positive()));
    }

    /// `lits` in order, without repeats and constants, unless they always hold.
    fn normalized(&self, lits: &[Lit]) -> Option<Clause> {
        let mut clause: Clause = lits.iter().copied().filter(|&lit| lit != !self.truth).collect();
        clause.sort_unstable();
        clause.dedup();
        let is_trivial =
            clause.contains(&self.truth) || clause.windows(2).any(|pair| pair[0] == !pair[1]);
        (!is_trivial).then_some(clause)
    }

    /// Makes a lemma available to [`find`](Self::find) and to the solver.
    fn publish(&mut self, lemma: Option<Lemma>) {
        let clause = lemma.and_then(|lemma| self.normalized(self.lemmas.clause(lemma)));
        if let (Some(lemma), Some(clause)) = (lemma, clause)
            && self.known.insert(fingerprint(&clause), lemma) != Some(lemma)
        {
            self.published.push(lemma);
        }
    }

    /// The published lemma with just these literals.
    fn find(&self, lits: &[Lit]) -> Proved {
        let Some(clause) = self.normalized(lits) else { return Proved::Trivially };
        let is_subset = |lemma: &&Lemma| {
            self.lemmas.clause(**lemma).iter().all(|lit| clause.binary_search(lit).is_ok())
        };
        self.known
            .get(&fingerprint(&clause))
            .filter(is_subset)
            .map_or(Proved::Not, |&lemma| Proved::By(lemma))
    }

    /// Proves and publishes `lits`: from `premises` if they suffice, and otherwise by the solver.
    fn claim(&mut self, lits: &[Lit], premises: &[Lemma]) -> io::Result<Proved> {
        let mut proved = self.find(lits);
        if proved == Proved::Not {
            proved = self.prove_locally(lits, premises, true)?;
            if proved == Proved::Not {
                proved = self.prove_by_search(lits)?;
            }
            self.publish(proved.lemma());
        }
        Ok(proved)
    }

    fn claim_all(&mut self, view: &mut View, claims: &[Vec<craig_logic::Edge>]) -> io::Result<()> {
        for claim in claims {
            let lits = view.lits(claim, self)?;
            self.claim(&lits, &[])?;
        }
        Ok(())
    }

    /// The conjunction of `a` and `b`, if it is trivial or has a literal already.
    fn find_gate(&self, a: Lit, b: Lit) -> Option<Gate> {
        let output = match (a, b) {
            _ if a == !self.truth || b == !self.truth || a == !b => !self.truth,
            _ if a == self.truth || a == b => b,
            _ if b == self.truth => a,
            _ => return self.gates.get(&[a.min(b), a.max(b)]).copied(),
        };
        Some(Gate { output, clauses: [None; 3] })
    }

    /// The conjunction of `a` and `b`, as an extension variable if need be.
    fn gate(&mut self, a: Lit, b: Lit) -> io::Result<Gate> {
        if let Some(gate) = self.find_gate(a, b) {
            return Ok(gate);
        }
        let (output, clauses) = self.lemmas.define(a, b)?;
        Ok(self.register(a, b, Gate { output, clauses: clauses.map(Some) }))
    }

    fn register(&mut self, a: Lit, b: Lit, gate: Gate) -> Gate {
        self.published.extend(gate.clauses.into_iter().flatten());
        self.gates.insert([a.min(b), a.max(b)], gate);
        gate
    }
}
