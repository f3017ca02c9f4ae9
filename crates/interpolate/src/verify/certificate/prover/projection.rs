//! The lemmas of a projection.
//!
//! Its own side implies it gate by gate. Against the other side, the refutation of the two sides is
//! copied with each local variable replaced: by the gate that defines it, or by the choice that its
//! expansion makes, which is a Skolem function.

use std::io;

use craig_logic::{Circuit, Edge, Expansion, Lit, NodeId, Removal, Var};
use rustc_hash::FxHashMap;

use super::definitions::Definitions;
use super::derivations::{Reading, Transcript};
use super::view::View;
use super::{Lemma, Prover};
use crate::engines::evidence::{Contradiction, Gates, Projected};
use crate::problem::{Cut, Side};

/// For each gate of an expansion that depends on its variable, the gate and its two cofactors.
type Cofactors = Vec<(Edge, [Edge; 2])>;

/// The variables that a step eliminates, each with a formula for a value that satisfies its conjuncts.
type Choices = Vec<(Var, Edge)>;

impl Prover<'_, '_> {
    pub(super) fn project(&mut self, projected: &Projected) -> io::Result<()> {
        let Projected { cut, side, gates, body, expansions, core, .. } = projected;
        let mut circuit = gates.circuit.clone();
        let cofactors: Vec<(Cofactors, Choices)> =
            expansions.iter().map(|step| cofactors(step, &mut circuit)).collect();
        let mut view = View::new(&circuit);
        let definitions = Definitions::new(gates, |var| !cut.is_shared(var));
        if *side == self.side() {
            let ties = definitions.tie(&mut view, self)?;
            self.assert_clauses(gates, &ties, &mut view)?;
            self.assert_conjunction(*body, &mut view)?;
            for (step, (cofactors, _)) in expansions.iter().zip(&cofactors) {
                self.cross(step, cofactors, [&step.conjuncts, &step.results], &mut view)?;
            }
            return Ok(());
        }

        // The obligation says that the projection is true, and so are its conjuncts.
        self.take_apart(projected.root, &mut view)?;
        for (step, (cofactors, choices)) in expansions.iter().zip(&cofactors).rev() {
            for &(var, choice) in choices {
                let choice = view.lit(choice, self)?;
                self.mean(var, choice);
            }
            self.cross(step, cofactors, [&step.results, &step.conjuncts], &mut view)?;
        }
        let mut reading = Substituted { projected, definitions, view };
        let proof = match (core, projected.contradiction.get()) {
            (Some(proof), _) | (None, Some(Contradiction::Proof(proof))) => proof,
            (None, Some(Contradiction::Interpolant(found, evidence))) => {
                reading.restate_side(self)?;
                self.prove_by_refuting(found, &[evidence.for_side(Side::A)])?;
                return self.follow(&[evidence.for_side(Side::B)]);
            }
            (None, None) => return Ok(()),
        };
        Transcript::default()
            .copy((proof.log(), &cut.cnf), proof.root(), &mut reading, self)
            .map(drop)
    }

    /// Restates the side's unit clauses over the formulas, as they are the usual conditions.
    fn assert_clauses(
        &mut self,
        gates: &Gates,
        ties: &[Vec<Lemma>],
        view: &mut View,
    ) -> io::Result<()> {
        for &lit in gates.clauses.iter().filter(|clause| clause.len() == 1).flatten() {
            let formula = view.lit(gates.formulas[lit.var().index()] ^ lit.is_negative(), self)?;
            let unit = self.find(&[self.meaning(lit)]).lemma();
            self.claim(&[formula], &[&ties[lit.var().index()][..], unit.as_slice()].concat())?;
        }
        Ok(())
    }

    /// Proves each conjunct of `root`, which is a clause of the side over the formulas.
    fn assert_conjunction(&mut self, root: Edge, view: &mut View) -> io::Result<()> {
        for conjunct in view.circuit.conjuncts(root, |_| true) {
            let lit = view.lit(conjunct, self)?;
            self.claim(&[lit], &[])?;
        }
        Ok(())
    }

    /// Proves each conjunct of `root`, which is known to hold.
    fn take_apart(&mut self, root: Edge, view: &mut View) -> io::Result<()> {
        let mut pending = vec![root];
        while let Some(edge) = pending.pop() {
            let Some(operands) = view.circuit.operands(edge).filter(|_| !edge.is_negated()) else {
                continue;
            };
            let (whole, lits) = (view.lit(edge, self)?, view.lits(&operands, self)?);
            let premises: Vec<Lemma> = self
                .gate(lits[0], lits[1])?
                .clauses
                .into_iter()
                .chain([self.find(&[whole]).lemma()])
                .flatten()
                .collect();
            for (operand, lit) in operands.into_iter().zip(lits) {
                if self.find(&[lit]).lemma().is_none()
                    && self.claim(&[lit], &premises)?.lemma().is_some()
                {
                    pending.push(operand);
                }
            }
        }
        Ok(())
    }

    /// Proves the `goals` on one end of `step` from the formulas `given` on the other.
    fn cross(
        &mut self,
        step: &Expansion,
        cofactors: &Cofactors,
        [given, goals]: [&[Edge]; 2],
        view: &mut View,
    ) -> io::Result<()> {
        match &step.removal {
            Removal::Cofactors(var, _) => {
                let links = self.link_cofactors(*var, cofactors, view)?;
                self.claim_units(goals, given, &links, view)
            }
            Removal::Definitions(pairs) => {
                let both_ways =
                    pairs.iter().flat_map(|&[old, new]| [vec![!old, new], vec![old, !new]]);
                let claims: Vec<Vec<Edge>> =
                    both_ways.chain(goals.iter().map(|&goal| vec![goal])).collect();
                self.claim_all(view, &claims)
            }
        }
    }

    /// Proves that each gate equals its cofactor under either value of `var`. Returns the lemmas by gate.
    fn link_cofactors(
        &mut self,
        var: Var,
        cofactors: &Cofactors,
        view: &mut View,
    ) -> io::Result<Links> {
        let (input, mut links) = (self.meaning(var.positive()), Links::default());
        for &(gate, images) in cofactors {
            let operands = view.circuit.operands(gate).into_iter().flatten();
            let below: Vec<(Edge, Option<&Link>)> =
                operands.map(|edge| (edge, links.get(&edge.node()))).collect();
            let mut lemmas = Vec::new();
            for (value, image) in [false, true].into_iter().zip(images) {
                let image_of =
                    |link: Option<&Link>| link.map(|link| link.images[usize::from(value)]);
                let frontier: Vec<Edge> = below
                    .iter()
                    .flat_map(|&(edge, link)| [edge].into_iter().chain(image_of(link)))
                    .collect();
                let given: Vec<Lemma> = below
                    .iter()
                    .filter_map(|(_, link)| *link)
                    .flat_map(|link| &link.lemmas)
                    .copied()
                    .collect();
                let lits = view.lits(&[gate, image], self)?;
                for negate in [false, true] {
                    let clause = [input ^ value, lits[0] ^ negate, !lits[1] ^ negate];
                    lemmas.extend(view.claim_nearby(
                        &clause,
                        &given,
                        [&[gate, image], &frontier],
                        self,
                    )?);
                }
            }
            links.insert(gate.node(), Link { images, lemmas });
        }
        Ok(links)
    }

    /// Proves each of `goals` from the formulas `given` on the other end of an expansion.
    fn claim_units(
        &mut self,
        goals: &[Edge],
        given: &[Edge],
        links: &Links,
        view: &mut View,
    ) -> io::Result<()> {
        let (tops, mut premises, mut frontier) = ([goals, given].concat(), Vec::new(), Vec::new());
        for &edge in given {
            let lit = view.lit(edge, self)?;
            premises.extend(self.claim(&[lit], &[])?.lemma());
        }
        for link in tops.iter().filter_map(|edge| links.get(&edge.node())) {
            premises.extend(&link.lemmas);
            frontier.extend(link.images);
        }
        for &goal in goals {
            let lit = view.lit(goal, self)?;
            view.claim_nearby(&[lit], &premises, [&tops, &frontier], self)?;
        }
        Ok(())
    }
}

/// A gate's cofactors, and the lemmas that relate it to them.
struct Link {
    images: [Edge; 2],
    lemmas: Vec<Lemma>,
}

type Links = FxHashMap<NodeId, Link>;

/// The cofactors of the gates of `step`, and its choices. A variable without a definition is true if
/// that satisfies all conjuncts.
fn cofactors(step: &Expansion, circuit: &mut Circuit) -> (Cofactors, Choices) {
    let (var, region) = match &step.removal {
        Removal::Cofactors(var, region) => (*var, region),
        Removal::Definitions(pairs) => {
            let choice = |&[old, new]: &[Edge; 2]| Some((circuit.as_literal(old)?.var(), new));
            return (Vec::new(), pairs.iter().filter_map(choice).collect());
        }
    };
    let mut images = FxHashMap::from_iter([(circuit.input(var).node(), [Edge::FALSE, Edge::TRUE])]);
    let image = |images: &FxHashMap<NodeId, [Edge; 2]>, edge: Edge, value: usize| {
        images.get(&edge.node()).map_or(edge, |pair| pair[value] ^ edge.is_negated())
    };
    let mut cofactors = Vec::new();
    for &id in region {
        if let Some([a, b]) = circuit.operands(id.edge()) {
            let pair =
                [0, 1].map(|value| circuit.and(image(&images, a, value), image(&images, b, value)));
            images.insert(id, pair);
            cofactors.push((id.edge(), pair));
        }
    }
    let choice = circuit.and_all(step.conjuncts.iter().map(|&edge| image(&images, edge, 1)));
    (cofactors, vec![(var, choice)])
}

/// Reads the projected side's variables as their formulas.
struct Substituted<'p> {
    projected: &'p Projected,
    definitions: Definitions<'p>,
    view: View<'p>,
}

impl Substituted<'_> {
    /// Proves every clause of the projected side, and lets its variables stand for their formulas.
    fn restate_side(&mut self, prover: &mut Prover) -> io::Result<()> {
        let Projected { cut, side, .. } = self.projected;
        let mut meanings = Vec::new();
        for position in (0..cut.cnf.len()).filter(|&position| cut.has(*side, position)) {
            let lits = cut.cnf[position]
                .iter()
                .map(|&lit| self.lit(lit, prover))
                .collect::<io::Result<Vec<Lit>>>()?;
            self.premise(position, &lits, prover)?;
            meanings.extend(
                cut.cnf[position]
                    .iter()
                    .zip(lits)
                    .map(|(own, lit)| (own.var(), lit ^ own.is_negative())),
            );
        }
        for (var, meaning) in meanings {
            prover.mean(var, meaning);
        }
        Ok(())
    }
    fn formula(&self, lit: Lit) -> Option<Edge> {
        Some(*self.projected.gates.formulas.get(lit.var().index())? ^ lit.is_negative())
    }
}

impl Reading for Substituted<'_> {
    #[inline]
    fn lit(&mut self, lit: Lit, prover: &mut Prover) -> io::Result<Lit> {
        self.formula(lit).map_or(Ok(prover.meaning(lit)), |formula| self.view.lit(formula, prover))
    }

    fn premise(
        &mut self,
        position: usize,
        lits: &[Lit],
        prover: &mut Prover,
    ) -> io::Result<Option<Lemma>> {
        let Projected { cut, side, .. } = self.projected;
        if !cut.has(*side, position) {
            return Ok(prover.claim(lits, &[])?.lemma());
        }
        // The clause is part of a definition, or else its disjunction is a conjunct of the body.
        match self.definitions.around(&cut.cnf[position]) {
            Some((top, frontier)) => self.view.claim_nearby(lits, &[], [&[top], &frontier], prover),
            None => Ok(prover.claim(lits, &[])?.lemma()),
        }
    }
}
