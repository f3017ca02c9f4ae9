//! And-inverter graphs as plain arrays, which are quick to simulate and to rebuild, and which
//! threads can share.

use std::ops::{BitXor, Not};

use craig::{Aig, Atom, Formula, Store};
use rustc_hash::FxHashMap;

/// A node or its negation, coded as in AIGER.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Signal(u32);

impl Signal {
    pub(crate) const FALSE: Self = Self(0);
    pub(crate) const TRUE: Self = Self(1);

    pub(crate) fn of(node: usize) -> Self {
        Self(2 * node as u32)
    }

    pub(crate) fn node(self) -> usize {
        self.0 as usize / 2
    }

    pub(crate) fn is_negated(self) -> bool {
        self.0 % 2 == 1
    }

    /// Its values, given those of every node.
    pub(crate) fn word(self, values: &[u64]) -> u64 {
        values[self.node()] ^ word_of(self.is_negated())
    }

    /// What it becomes, given what every node does.
    pub(crate) fn mapped(self, images: &[Self]) -> Self {
        images[self.node()] ^ self.is_negated()
    }
}

impl Not for Signal {
    type Output = Self;

    fn not(self) -> Self {
        self ^ true
    }
}

impl BitXor<bool> for Signal {
    type Output = Self;

    fn bitxor(self, negate: bool) -> Self {
        Self(self.0 ^ u32::from(negate))
    }
}

/// `value` in all 64 lanes of a simulation.
pub(crate) fn word_of(value: bool) -> u64 {
    u64::from(value).wrapping_neg()
}

/// Node 0 is false, the variables follow, and then the gates, each after its operands. In a
/// formula, a variable is the atom with the number of its node.
#[derive(Clone, Debug)]
pub(crate) struct Netlist {
    variables: usize,
    gates: Vec<[Signal; 2]>,
    known: FxHashMap<[Signal; 2], Signal>,
}

impl Netlist {
    pub(crate) fn new(variables: usize) -> Self {
        Self { variables, gates: Vec::new(), known: FxHashMap::default() }
    }

    /// The netlist of `formulas`, whose atoms are numbers up to `variables`, and their signals.
    pub(crate) fn of(formulas: &[Formula], variables: usize) -> (Self, Vec<Signal>) {
        let (aig, mut netlist) = (Aig::new(formulas), Self::new(variables));
        let mut images = vec![Signal::FALSE];
        images
            .extend(aig.inputs.iter().map(|atom| Signal::of(atom.number().unwrap_or(0) as usize)));
        for operands in &aig.gates {
            let [a, b] = operands.map(|code| Signal(code).mapped(&images));
            images.push(netlist.and(a, b));
        }
        (netlist, aig.outputs.iter().map(|&code| Signal(code).mapped(&images)).collect())
    }

    pub(crate) fn variable_count(&self) -> usize {
        self.variables
    }

    pub(crate) fn gate_count(&self) -> usize {
        self.gates.len()
    }

    pub(crate) fn node_count(&self) -> usize {
        1 + self.variables + self.gates.len()
    }

    /// Those of a gate; `None` for any other node.
    pub(crate) fn operands(&self, node: usize) -> Option<[Signal; 2]> {
        Some(self.gates[node.checked_sub(1 + self.variables)?])
    }

    pub(crate) fn and(&mut self, a: Signal, b: Signal) -> Signal {
        let (a, b) = (a.min(b), a.max(b));
        if a == Signal::FALSE || a == !b {
            return Signal::FALSE;
        } else if a == Signal::TRUE || a == b {
            return b;
        }
        *self.known.entry([a, b]).or_insert_with(|| {
            self.gates.push([a, b]);
            Signal::of(self.variables + self.gates.len())
        })
    }

    pub(crate) fn xor(&mut self, a: Signal, b: Signal) -> Signal {
        let (both, neither) = (self.and(a, b), self.and(!a, !b));
        self.and(!both, !neither)
    }

    /// Fills in the gates of `values`, which has a word for each node.
    pub(crate) fn simulate(&self, values: &mut [u64]) {
        for (node, [a, b]) in (1 + self.variables..).zip(&self.gates) {
            values[node] = a.word(values) & b.word(values);
        }
    }

    /// By node: whether one of `roots` depends on it. `behind` gives what a variable depends on.
    pub(crate) fn cone(
        &self,
        roots: &[Signal],
        behind: impl Fn(usize) -> Option<Signal>,
    ) -> Vec<bool> {
        let (mut is_needed, mut pending) = (vec![false; self.node_count()], roots.to_vec());
        while let Some(signal) = pending.pop() {
            if !std::mem::replace(&mut is_needed[signal.node()], true) {
                match self.operands(signal.node()) {
                    Some(operands) => pending.extend(operands),
                    None => pending.extend(behind(signal.node())),
                }
            }
        }
        is_needed
    }

    /// The netlist of the nodes that `is_kept` marks, which must include their operands, and the
    /// signal of each of those there.
    pub(crate) fn restricted(&self, is_kept: &[bool]) -> (Self, Vec<Signal>) {
        let mut kept = Self::new(is_kept[1..=self.variables].iter().filter(|&&kept| kept).count());
        let (mut images, mut variables) = (vec![Signal::FALSE; self.node_count()], 0);
        for node in (1..self.node_count()).filter(|&node| is_kept[node]) {
            images[node] = if let Some([a, b]) = self.operands(node) {
                kept.and(a.mapped(&images), b.mapped(&images))
            } else {
                variables += 1;
                Signal::of(variables)
            };
        }
        (kept, images)
    }

    /// `roots` as formulas, with `atom` for the node of each variable.
    pub(crate) fn formulas(
        &self,
        roots: &[Signal],
        store: &Store,
        atom: impl Fn(usize) -> Atom,
    ) -> Vec<Formula> {
        let is_needed = self.cone(roots, |_| None);
        let (cone, images) = self.restricted(&is_needed);
        let atoms = (1..=self.variables).filter(|&node| is_needed[node]).map(atom);
        let gates = cone.gates.iter().map(|operands| operands.map(|signal| signal.0)).collect();
        let outputs = roots.iter().map(|root| root.mapped(&images).0).collect();
        let aig = Aig::from_arrays(atoms, gates, outputs);
        aig.and_then(|aig| aig.to_formulas(store)).expect("a gate comes after its operands")
    }
}

/// The atom with this number.
pub(crate) fn atom(number: usize) -> Atom {
    u32::try_from(number).map_or_else(|_| number.to_string().into(), Atom::from)
}
