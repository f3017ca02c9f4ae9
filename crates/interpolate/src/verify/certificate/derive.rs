//! Reading a node's refutation off the proof that its interpolants were replayed from.
//!
//! Each clause of the proof yields a lemma: its literals that pass through the node, or else one of
//! the neighbouring partial interpolants is not as the node assumes. A lemma follows from those of
//! the antecedents by unit propagation, taking the chain backward, and the empty clause's lemma
//! contradicts the node's assumptions. Only a multiplexer needs a case split.

use std::io;

use craig_logic::{Circuit, Edge, Lit};
use craig_proofs::{ClauseId, Link, Resolver};

use super::lemmas::{Lemma, Lemmas};
use super::{Claim, Obligation, Origin};
use crate::engines::replay::{Label, Replay, RunKind, Witness};

/// One cut's replay, and the delivered gate for each of its nodes that is part of the interpolant.
pub(super) struct Replayed {
    pub(super) replay: Replay,
    pub(super) circuit: Circuit,
    pub(super) delivered: Vec<Option<Edge>>,
}

/// A run of links in one neighbour's partial interpolant.
struct Run {
    /// The links before its end, and the gates.
    links: usize,
    gates: usize,
    kind: RunKind,
    result: Edge,
}

/// A neighbouring interpolant, and how the current clause's partial one was built.
#[derive(Default)]
struct Trace {
    gates: Vec<Edge>,
    runs: Vec<Run>,
}

impl Witness for Trace {
    fn gate(&mut self, gate: Edge) {
        self.gates.push(gate);
    }

    fn run(&mut self, links: usize, kind: RunKind, result: Edge) {
        self.runs.push(Run { links, gates: self.gates.len(), kind, result });
    }
}

struct Track<'a> {
    cut: usize,
    asserted: bool,
    replayed: &'a mut Replayed,
    trace: Trace,
}

impl Track<'_> {
    /// The position of the run that has the link at `index`.
    fn run_of(&self, index: usize) -> usize {
        self.trace.runs.partition_point(|run| run.links <= index)
    }

    fn starts_at(&self, run: usize, index: usize) -> bool {
        run.checked_sub(1).map_or(0, |before| self.trace.runs[before].links) == index
    }

    /// The first clauses of those gates of `run` that were delivered.
    fn definitions(
        &self,
        run: usize,
        obligation: &Obligation,
    ) -> impl DoubleEndedIterator<Item = usize> + Clone {
        let start = run.checked_sub(1).map_or(0, |before| self.trace.runs[before].gates);
        let gates = self.trace.gates[start..self.trace.runs[run].gates].iter();
        let delivered = gates.filter_map(|gate| self.replayed.delivered[gate.node().index()]);
        delivered.map(|gate| obligation.definition(obligation.lit(gate).var()))
    }
}

struct Derivation<'a, 'w> {
    obligation: &'a Obligation<'a>,
    tracks: Vec<Track<'a>>,
    lemmas: Lemmas<'a, 'w>,
}

/// Writes the LRAT proof of `obligation`; returns whether it reached the empty clause.
pub(super) fn derive(
    claim: &Claim,
    obligation: &Obligation,
    Origin { proof, derived, replays }: &mut Origin,
    out: &mut dyn io::Write,
) -> io::Result<bool> {
    let cuts: Vec<usize> = claim.tree.cuts().collect();
    let tracks = replays.iter_mut().enumerate().filter_map(|(index, replayed)| {
        let &(_, asserted) = obligation.neighbours.iter().find(|&&(other, _)| other == index)?;
        Some(Track { cut: cuts[index], asserted, replayed, trace: Trace::default() })
    });
    let mut derivation =
        Derivation { obligation, tracks: tracks.collect(), lemmas: Lemmas::new(obligation, out)? };
    let inputs = claim.partition.cnf();
    let clause =
        |id: ClauseId| if id.is_input() { &inputs[id.index()] } else { &derived[id.index()] };
    let (mut of_inputs, mut of_steps) = (vec![None; inputs.len()], Vec::new());
    for position in proof.leaves() {
        let part = claim.partition.part_at(position);
        let in_a = |cut| claim.tree.is_below(part, cut);
        of_inputs[position] = derivation.leaf(position, &inputs[position], in_a)?;
    }
    let (mut resolver, mut links) = (Resolver::new(inputs.var_count()), Vec::new());
    for (index, chain) in proof.chains().enumerate() {
        claim.interrupt.poll(index).map_err(io::Error::other)?;
        for Track { replayed: Replayed { replay, circuit, .. }, trace, .. } in
            &mut derivation.tracks
        {
            trace.gates.clear();
            trace.runs.clear();
            replay.combine(chain.clone(), circuit, trace);
        }
        let lemma =
            |id: ClauseId| if id.is_input() { of_inputs[id.index()] } else { of_steps[id.index()] };
        let first = chain.first;
        links.clear();
        links.extend(chain.map(|link| (link, lemma(link.clause))));
        let (mut start, mut base) = (0, lemma(first));
        if links.iter().any(|(link, _)| derivation.branches_on(link.pivot)) {
            resolver.add(clause(first));
            (start, base) = derivation.up_to_last_branch(&links, base, &mut resolver, clause)?;
        }
        of_steps.push(derivation.segment(&derived[index], &links, start..links.len(), base)?);
    }
    let root = if proof.root().is_input() {
        of_inputs[proof.root().index()]
    } else {
        of_steps[proof.root().index()]
    };
    derivation.lemmas.conclude(root)
}

impl Derivation<'_, '_> {
    fn label(track: &Track, lit: Lit) -> Label {
        track.replayed.replay.labels().get(lit.var())
    }

    fn branches_on(&self, pivot: Lit) -> bool {
        self.tracks.iter().any(|track| Self::label(track, pivot) == Label::Ab)
    }

    /// Starts on the lemma of `clause`, whose partial interpolant in each track `partial` gives.
    /// Returns false if the lemma is trivial, or speaks of a gate that nothing delivered needs.
    fn begin(&mut self, clause: &[Lit], partial: impl Fn(&Track) -> Edge) -> bool {
        let mut lits = std::mem::take(&mut self.lemmas.literals);
        lits.clear();
        let needed = self.tracks.iter().all(|track| {
            let partial = partial(track) ^ track.asserted;
            if partial.is_constant() {
                return partial == Edge::FALSE;
            }
            let delivered = track.replayed.delivered[partial.node().index()];
            lits.extend(delivered.map(|node| self.obligation.lit(node ^ partial.is_negated())));
            delivered.is_some()
        });
        if needed {
            let settled = |track: &Track, lit| {
                Self::label(track, lit) == if track.asserted { Label::A } else { Label::B }
            };
            lits.extend(
                clause.iter().filter(|&&lit| !self.tracks.iter().any(|track| settled(track, lit))),
            );
        }
        self.lemmas.literals = lits;
        needed && self.lemmas.begin()
    }

    fn leaf(
        &mut self,
        position: usize,
        clause: &[Lit],
        in_a: impl Fn(usize) -> bool,
    ) -> io::Result<Option<Lemma>> {
        for Track { cut, replayed: Replayed { replay, circuit, .. }, trace, .. } in &mut self.tracks
        {
            trace.gates.clear();
            trace.runs.clear();
            let result = replay.leaf(clause, in_a(*cut), circuit, trace);
            trace.run(1, RunKind::And, result);
        }
        if !self.begin(clause, |track| track.trace.runs[0].result) {
            return Ok(None);
        }
        for track in &self.tracks {
            self.lemmas.downward(track.definitions(0, self.obligation));
        }
        self.lemmas
            .apply(self.obligation.positions.binary_search(&position).ok().map(Lemma::input));
        for track in &self.tracks {
            self.lemmas.upward(track.definitions(0, self.obligation));
        }
        self.lemmas.end()
    }

    /// The lemma of `resolvent`, which `links[range]` give from the clause of the lemma `base`.
    fn segment(
        &mut self,
        resolvent: &[Lit],
        links: &[(Link, Option<Lemma>)],
        range: std::ops::Range<usize>,
        base: Option<Lemma>,
    ) -> io::Result<Option<Lemma>> {
        let Some(last) = range.clone().next_back() else { return Ok(base) };
        if !self.begin(resolvent, |track| track.trace.runs[track.run_of(last)].result) {
            return Ok(None);
        }
        for index in range.rev() {
            for track in &self.tracks {
                let run = track.run_of(index);
                if index == last || track.trace.runs[run].links == index + 1 {
                    self.lemmas.downward(track.definitions(run, self.obligation));
                }
            }
            self.lemmas.apply(links[index].1);
            for track in &self.tracks {
                let run = track.run_of(index);
                if track.starts_at(run, index) {
                    self.lemmas.upward(track.definitions(run, self.obligation));
                    self.lemmas.downward(track.definitions(run, self.obligation));
                }
            }
        }
        self.lemmas.apply(base);
        self.lemmas.end()
    }

    /// Goes through the chain in `resolver` to its last multiplexer; returns the links that this
    /// covers and the lemma after them.
    fn up_to_last_branch<'c>(
        &mut self,
        links: &[(Link, Option<Lemma>)],
        mut base: Option<Lemma>,
        resolver: &mut Resolver,
        clause: impl Fn(ClauseId) -> &'c [Lit],
    ) -> io::Result<(usize, Option<Lemma>)> {
        let (mut start, mut resolvent) = (0, Vec::new());
        for (index, &(link, lemma)) in links.iter().enumerate() {
            if !self.branches_on(link.pivot) {
                resolver.resolve(link.pivot, clause(link.clause));
                continue;
            }
            resolver.finish(&mut resolvent);
            base = self.segment(&resolvent, links, start..index, base)?;
            resolvent.retain(|&lit| lit != !link.pivot);
            resolver.add(&resolvent);
            resolver.resolve(link.pivot, clause(link.clause));
            resolver.finish(&mut resolvent);
            resolver.add(&resolvent);
            let mut half = None;
            for split in [Some(link.pivot), None] {
                resolvent.extend(split);
                half = self.branch(&resolvent, index, [half, lemma, base])?;
                resolvent.truncate(resolvent.len() - usize::from(split.is_some()));
            }
            (start, base) = (index + 1, half);
        }
        resolver.finish(&mut resolvent);
        Ok((start, base))
    }

    /// The lemma of `clause` after the multiplexer at link `index`, from the lemmas `known`.
    fn branch(
        &mut self,
        clause: &[Lit],
        index: usize,
        known: [Option<Lemma>; 3],
    ) -> io::Result<Option<Lemma>> {
        if !self.begin(clause, |track| track.trace.runs[track.run_of(index)].result) {
            return Ok(None);
        }
        for _ in 0..3 {
            for track in &self.tracks {
                let run = track.run_of(index);
                self.lemmas.downward(track.definitions(run, self.obligation));
                if track.trace.runs[run].kind == RunKind::Multiplexer {
                    self.lemmas.upward(track.definitions(run, self.obligation));
                }
            }
            for lemma in known {
                self.lemmas.apply(lemma);
            }
        }
        self.lemmas.end()
    }
}
