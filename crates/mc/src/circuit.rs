//! The cone of influence of a property: the part of a transition system that it depends on.

use std::ops::RangeInclusive;

use craig::{Atom, Formula, Graph, Result, Signal, Store, TransitionSystem, Unroller};
use rustc_hash::FxHashMap;

use crate::resets::ResetFunctions;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Latch {
    pub(crate) next: Signal,
    pub(crate) reset: Option<bool>,
}

/// A transition system with one property. Its variables are the inputs and then the latches, and
/// in a formula each is the [`atom`] of its node.
#[derive(Clone, Debug)]
pub(crate) struct Circuit {
    pub(crate) graph: Graph,
    pub(crate) latches: Vec<Latch>,
    pub(crate) constraint: Signal,
    pub(crate) bad: Signal,
    /// For each variable the number of its atom in the system.
    origins: Vec<usize>,
}

impl Circuit {
    /// The cone of `bad` and of the constraints in the valid `system`. The formula `known` is one
    /// more constraint, and each latch in `merged` is replaced by its formula there.
    pub(crate) fn new(
        system: &TransitionSystem,
        bad: &Formula,
        known: &Formula,
        merged: &[(Atom, Formula)],
    ) -> Result<Self> {
        let store = &system.store;
        let mut constraint = store.all(&system.constraints) & known;
        let (mut functions, mut resets): (Vec<Formula>, Vec<Option<bool>>) =
            system.latches.iter().map(|latch| (latch.next.clone(), latch.reset)).unzip();
        if let Some(ResetFunctions { first_step, obeyed }) = ResetFunctions::of(system) {
            constraint = constraint & store.atom(&first_step).implies(&obeyed);
            functions.push(store.constant(false));
            resets.push(Some(true));
        }
        let variables = system.inputs.len() + resets.len();
        functions.extend([constraint, bad.clone()]);
        if !merged.is_empty() {
            let leaders: FxHashMap<Atom, Formula> = merged.iter().cloned().collect();
            functions = store.substitute(&functions, |latch| leaders.get(latch).cloned());
        }
        let (graph, signals) = Graph::from_formulas(&functions, variables)?;
        let (constraint, bad) = (signals[resets.len()], signals[resets.len() + 1]);
        let latches = signals.iter().zip(resets).map(|(&next, reset)| Latch { next, reset });
        let origins = (1..=variables).collect();
        Ok(Self { graph, latches: latches.collect(), constraint, bad, origins }.trimmed())
    }

    pub(crate) fn variable_count(&self) -> usize {
        self.graph.variable_count()
    }

    pub(crate) fn input_count(&self) -> usize {
        self.variable_count() - self.latches.len()
    }

    pub(crate) fn latch_nodes(&self) -> RangeInclusive<usize> {
        self.input_count() + 1..=self.variable_count()
    }

    /// The latch at `node`, if it is one.
    pub(crate) fn latch(&self, node: usize) -> Option<Latch> {
        self.latches.get(node.checked_sub(self.input_count() + 1)?).copied()
    }

    /// The system's atom for a variable.
    pub(crate) fn origin(&self, node: usize) -> Atom {
        atom(self.origins[node - 1])
    }

    /// `formula`, which is over the variables, over the system's atoms.
    pub(crate) fn in_origins(&self, formula: &Formula) -> Formula {
        let origin = |atom: &Atom| self.origins.get(atom.number()? as usize - 1).copied();
        // Any other atom stays, and then fails the check of the invariant.
        formula.rename(|own| origin(own).map_or_else(|| format!("stray {own}").into(), atom))
    }

    /// The copy of a variable in `frame`, as an [`Unroller`] numbers it.
    pub(crate) fn in_frame(&self, node: usize, frame: usize) -> Atom {
        atom(node + frame * self.variable_count())
    }

    /// The unroller of this circuit, with its formulas in `store`.
    pub(crate) fn unroller(&self, store: &Store) -> Result<Unroller> {
        let next = self.latches.iter().map(|latch| latch.next);
        let roots: Vec<Signal> = next.chain([self.constraint, self.bad]).collect();
        let functions = self.graph.to_formulas(&roots, &Store::new(), atom);
        let mut builder = TransitionSystem::builder();
        for node in 1..=self.input_count() {
            builder = builder.input(atom(node));
        }
        for ((node, latch), next) in self.latch_nodes().zip(&self.latches).zip(&functions) {
            builder = builder.latch(atom(node), next, latch.reset);
        }
        let (constraint, bad) = (&functions[roots.len() - 2], &functions[roots.len() - 1]);
        Unroller::with_store(&builder.constraint(constraint).bad(bad).build()?, store)
    }

    /// The circuit with each node replaced by its leader, which is itself or an earlier one.
    pub(crate) fn merged(&self, leaders: &[Signal]) -> Self {
        let (mut graph, mut images) = (Graph::new(self.variable_count()), Vec::new());
        for (node, leader) in leaders.iter().enumerate() {
            images.push(match self.graph.operands(node) {
                _ if leader.node() != node => leader.mapped(&images),
                Some([a, b]) => graph.and(a.mapped(&images), b.mapped(&images)),
                None => *leader,
            });
        }
        self.moved_to(graph, &images, |_| true).trimmed()
    }

    /// Without all that neither the property nor the constraint depends on, in any number of steps.
    fn trimmed(&self) -> Self {
        let mut is_needed = vec![false; self.graph.node_count()];
        let mut pending = vec![self.constraint, self.bad];
        while let Some(node) = pending.pop().map(Signal::node) {
            if !std::mem::replace(&mut is_needed[node], true) {
                pending.extend(self.graph.operands(node).into_iter().flatten());
                pending.extend(self.latch(node).map(|latch| latch.next));
            }
        }
        let mut graph = Graph::new((1..=self.variable_count()).filter(|&v| is_needed[v]).count());
        let (mut images, mut variables) = (vec![Signal::FALSE; is_needed.len()], 0);
        for node in (1..is_needed.len()).filter(|&node| is_needed[node]) {
            images[node] = if let Some([a, b]) = self.graph.operands(node) {
                graph.and(a.mapped(&images), b.mapped(&images))
            } else {
                variables += 1;
                Signal::of(variables)
            };
        }
        self.moved_to(graph, &images, |node| is_needed[node])
    }

    fn moved_to(&self, graph: Graph, images: &[Signal], is_kept: impl Fn(usize) -> bool) -> Self {
        let latches = self.latch_nodes().zip(&self.latches).filter(|&(node, _)| is_kept(node));
        let origins = (1..).zip(&self.origins).filter(|&(node, _)| is_kept(node));
        Self {
            graph,
            latches: latches.map(|(_, l)| Latch { next: l.next.mapped(images), ..*l }).collect(),
            constraint: self.constraint.mapped(images),
            bad: self.bad.mapped(images),
            origins: origins.map(|(_, &origin)| origin).collect(),
        }
    }

    /// The signals that make a step legal and lead into `cube`, or without one make it bad.
    pub(crate) fn conditions(&self, cube: Option<&[i32]>) -> Vec<Signal> {
        let next =
            |literal: &i32| self.latch(literal.unsigned_abs() as usize).map(|latch| latch.next);
        let mut signals: Vec<Signal> =
            cube.map_or(vec![self.bad], |cube| cube.iter().filter_map(next).collect());
        signals.push(self.constraint);
        signals
    }

    /// The DIMACS literals that hold in the initial states.
    pub(crate) fn initial_literals(&self) -> impl Iterator<Item = i32> {
        let literal = |(node, latch): (usize, &Latch)| {
            latch.reset.map(|value| if value { node as i32 } else { -(node as i32) })
        };
        self.latch_nodes().zip(&self.latches).filter_map(literal)
    }
}

/// The atom with this number.
pub(crate) fn atom(number: usize) -> Atom {
    u32::try_from(number).map_or_else(|_| number.to_string().into(), Atom::from)
}

/// `value` in all 64 lanes of a simulation.
pub(crate) fn word_of(value: bool) -> u64 {
    u64::from(value).wrapping_neg()
}
