//! Rebuilding a formula with few atoms from its decision diagram.
//!
//! That forgets how the formula was put together, and so finds counters and comparators which no
//! local rewriting reaches. On anything else the diagram soon passes its budget.

use craig_logic::{Bdd, Circuit, Diagrams, Edge, Lit, Node, Var};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::problem::Interpolant;
use crate::run::tuning::cost;

/// A diagram that takes more steps for each gate is rarely small in the end.
const STEPS_PER_GATE: u64 = 100;

/// Whether `found` is one formula, with so few atoms that a set of them is one integer.
pub(super) fn can_take(found: &Interpolant) -> bool {
    found.roots.len() == 1 && found.atom_count() <= u128::BITS as usize
}

/// The smallest circuit of the diagrams of `old` in some orders, and the work.
pub(super) fn collapse(old: &Interpolant, work: u64) -> (Interpolant, u64) {
    let (root, mut by_number) = (old.roots[0], old.support());
    by_number.sort_unstable();
    let orders = [by_proximity(old), depth_first(&old.circuit, root), by_number];
    let affordable = work / cost::DIAGRAM_STEP / orders.len() as u64;
    let steps = affordable.min(STEPS_PER_GATE * old.gates() as u64) as usize;
    let (mut best, mut spent) = (old.clone(), 0);
    for order in &orders {
        let mut diagrams = Diagrams::new(steps, steps);
        if let Some(diagram) = diagram_of(old, order, &mut diagrams) {
            let mut unfolding = Unfolding {
                diagrams: &mut diagrams,
                order,
                circuit: Circuit::new(),
                known: FxHashMap::default(),
            };
            let root = unfolding.formula(diagram);
            best = std::cmp::min_by_key(
                best,
                Interpolant::new(&unfolding.circuit, &[root]),
                Interpolant::gates,
            );
        }
        spent += cost::DIAGRAM_STEP * (steps - diagrams.steps_left()) as u64;
    }
    (best, spent)
}

/// The atoms as a depth-first walk from `root` meets them.
fn depth_first(circuit: &Circuit, root: Edge) -> Vec<Var> {
    let (mut order, mut seen, mut pending) = (Vec::new(), FxHashSet::default(), vec![root]);
    while let Some(edge) = pending.pop() {
        if seen.insert(edge.node()) {
            order.extend(circuit.as_literal(edge).map(Lit::var));
            pending.extend(circuit.operands(edge).into_iter().flatten());
        }
    }
    order
}

/// The atoms in an order in which each is the one that small gates tie most to the latest before it.
fn by_proximity(old: &Interpolant) -> Vec<Var> {
    let atoms = old.support();
    let (mut supports, mut inputs) = (Vec::<u128>::new(), 0);
    for node in old.nodes() {
        supports.push(match old.circuit.node(node.node()) {
            Node::False => 0,
            Node::Input(_) => {
                inputs += 1;
                1 << (inputs - 1)
            }
            Node::And(a, b) => supports[a.node().index()] | supports[b.node().index()],
        });
    }
    let members = |support: u128| (0..atoms.len()).filter(move |atom| support >> atom & 1 == 1);
    let (mut pull, mut order) = (vec![0.0_f64; atoms.len()], Vec::new());
    let mut open: Vec<usize> = (0..atoms.len()).rev().collect();
    while let Some(at) = (0..open.len()).max_by(|&a, &b| pull[open[a]].total_cmp(&pull[open[b]])) {
        let next = open.remove(at);
        order.push(atoms[next]);
        for weight in &mut pull {
            *weight /= 2.0;
        }
        for &support in supports.iter().filter(|&&support| support >> next & 1 == 1) {
            let tie = 1.0 / f64::from(support.count_ones().pow(2));
            members(support).for_each(|atom| pull[atom] += tie);
        }
    }
    order
}

/// Over positions in `order`.
fn diagram_of(old: &Interpolant, order: &[Var], diagrams: &mut Diagrams<usize>) -> Option<Bdd> {
    let mut functions: Vec<Bdd> = Vec::new();
    let function = |functions: &[Bdd], edge: Edge| {
        functions[edge.node().index()].negated_if(edge.is_negated())
    };
    for node in old.nodes() {
        functions.push(match old.circuit.node(node.node()) {
            Node::False => Bdd::FALSE,
            Node::Input(var) => diagrams
                .decide(order.iter().position(|&other| other == var)?, [Bdd::FALSE, Bdd::TRUE]),
            Node::And(a, b) => diagrams.and(function(&functions, a), function(&functions, b))?,
        });
    }
    Some(function(&functions, old.roots[0]))
}

struct Unfolding<'a> {
    diagrams: &'a mut Diagrams<usize>,
    order: &'a [Var],
    circuit: Circuit,
    known: FxHashMap<Bdd, Edge>,
}

impl Unfolding<'_> {
    /// It recurses no deeper than there are atoms.
    fn formula(&mut self, f: Bdd) -> Edge {
        let Some((position, [low, high])) = self.diagrams.top(f) else {
            return Edge::constant(f == Bdd::TRUE);
        };
        if let Some(&known) = self.known.get(&f) {
            return known;
        }
        let (atom, [otherwise, then]) =
            (self.circuit.input(self.order[position]), [low, high].map(|f| self.formula(f)));
        // Where one branch implies the other, a gate is saved and the atom has one polarity.
        let formula = match self.diagrams.and(low, high) {
            Some(both) if both == low => {
                let taken = self.circuit.and(atom, then);
                self.circuit.or(otherwise, taken)
            }
            Some(both) if both == high => {
                let skipped = self.circuit.and(!atom, otherwise);
                self.circuit.or(then, skipped)
            }
            _ => self.circuit.ite(atom, then, otherwise),
        };
        self.known.extend([(f, formula), (!f, !formula)]);
        formula
    }
}
