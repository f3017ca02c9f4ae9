//! A piece of a tree as a problem of its own, with the interpolants around it among its clauses.

use std::collections::BTreeMap;
use std::sync::Arc;

use craig_logic::{Cnf, Encoding, Tseitin, Var};

use super::provenance::{Justified, Provenance};
use crate::engines::evidence::{Evidence, Neighbour, Step};
use crate::problem::{Interpolant, Partition, Side, Tree};
use crate::run::{Hints, scaled};

/// A cut divides a segment evenly enough if its smaller side has this fraction of the nodes, which keeps
/// the depth of bisection logarithmic.
const BALANCE: f64 = 0.125;

#[derive(Clone)]
pub(in crate::shapes) struct Segment {
    pub(super) partition: Partition,
    pub(super) tree: Tree,
    /// By node: the output of the whole problem that its cut is, unless it only helps to divide.
    pub(super) outputs: Vec<Option<usize>>,
    /// By variable: the whole problem's. Auxiliaries of interpolants, which come last, have none.
    outer: Vec<Var>,
    pub(super) hints: Hints,
    /// Kept only if evidence is wanted.
    provenance: Option<Provenance>,
}

impl Segment {
    pub(in crate::shapes) fn whole(
        partition: Partition,
        tree: &Tree,
        hints: Hints,
        keep_evidence: bool,
    ) -> Self {
        let mut outputs = vec![None; tree.node_count()];
        tree.cuts().enumerate().for_each(|(output, node)| outputs[node] = Some(output));
        let outer = Var::range(partition.cnf().var_count()).collect();
        let provenance = keep_evidence.then(|| Provenance::whole(&partition, tree));
        Self { partition, tree: tree.clone(), outputs, outer, hints, provenance }
    }

    /// The nodes on one `side` of `cut`.
    fn nodes(&self, cut: usize, side: Side) -> impl Iterator<Item = usize> {
        let (tree, below) = (&self.tree, self.tree.subtree(cut));
        (0..tree.node_count()).filter(move |&n| below.contains(&tree.rank(n)) == (side == Side::A))
    }

    /// Whether no output is left to find on that `side` of `cut`.
    pub(super) fn ends_at(&self, cut: usize, side: Side) -> bool {
        self.nodes(cut, side).all(|node| node == cut || self.outputs[node].is_none())
    }

    /// What the `evidence` at `cut` gives for each side that [ends](Self::ends_at) there.
    pub(super) fn justify_ends(
        &self,
        cut: usize,
        evidence: Option<&Arc<Evidence>>,
    ) -> [Justified; 2] {
        [Side::A, Side::B]
            .map(|side| {
                let (provenance, evidence) = self.provenance.as_ref().zip(evidence)?;
                let nodes: Vec<usize> =
                    self.ends_at(cut, side).then(|| self.nodes(cut, side).collect())?;
                let has = |part: usize| nodes.binary_search(&self.tree.node_of(part)).is_ok();
                let steps = provenance.steps(has, evidence.for_side(side));
                Some(Justified::from([(provenance.owners[nodes[0]], steps)]))
            })
            .map(Option::unwrap_or_default)
    }

    /// What one `evidence` for all cuts gives.
    pub(super) fn justify_all(&self, evidence: Option<&Arc<Evidence>>) -> Justified {
        let Some((provenance, evidence)) = self.provenance.as_ref().zip(evidence) else {
            return Justified::new();
        };
        let (owners, mut around) = (&provenance.owners, BTreeMap::<usize, Vec<Neighbour>>::new());
        let is_output = |[(lower, _), _]: &[(usize, Neighbour); 2]| self.outputs[*lower].is_some();
        for (node, neighbour) in Neighbour::pairs(&self.tree).filter(is_output).flatten() {
            around.entry(owners[node]).or_default().push(neighbour);
        }
        let justify = |(owner, around)| {
            let has = |part: usize| owners[self.tree.node_of(part)] == owner;
            (owner, provenance.steps(has, Step::Follow(Arc::clone(evidence), around)))
        };
        around.into_iter().map(justify).collect()
    }

    /// `found` over the variables of the whole problem.
    pub(super) fn exported(&self, found: &Interpolant) -> Interpolant {
        found.renamed(|var| self.outer[var.index()])
    }

    /// The number of literals.
    pub(in crate::shapes) fn size(&self) -> usize {
        self.partition.cnf().literals().len()
    }

    pub(in crate::shapes) fn cut_count(&self) -> usize {
        self.tree.node_count() - 1
    }

    /// The segment with only the clauses at the ascending `positions`.
    pub(in crate::shapes) fn restricted(&self, positions: &[usize]) -> Self {
        let Self { partition, tree, outputs, outer, hints, provenance } = self;
        Self {
            partition: partition.restricted(positions),
            tree: tree.clone(),
            outputs: outputs.clone(),
            outer: outer.clone(),
            hints: hints.clone(),
            provenance: provenance.clone(),
        }
    }

    /// The node whose cut divides the tree most evenly. Where one node has so many children that
    /// every cut is lopsided, half of them first move below a new node.
    pub(super) fn middle(&mut self) -> usize {
        let (tree, count) = (&self.tree, self.tree.node_count());
        let size = |node: usize| tree.subtree(node).len();
        let smaller_side = |node: usize| size(node).min(count - size(node));
        let best = tree.cuts().max_by_key(|&node| (smaller_side(node), size(node)));
        if let Some(best) =
            best.filter(|&best| smaller_side(best) as u64 >= scaled(count as u64, BALANCE))
        {
            return best;
        }
        let hub = tree.bottom_up().iter().copied().find(|&node| 2 * size(node) > count);
        let (mut parents, mut moved): (Vec<_>, _) =
            ((0..count).map(|n| tree.parent(n)).collect(), 0);
        for node in tree.cuts().filter(|&node| tree.parent(node) == hub) {
            if 2 * (moved + size(node)) <= count {
                (parents[node], moved) = (Some(count), moved + size(node));
            }
        }
        parents.push(hub);
        let nodes = (0..self.partition.part_count()).map(|part| tree.node_of(part)).collect();
        self.tree = Tree::new(nodes, parents).expect("a node below the hub keeps it a tree");
        self.outputs.push(None);
        if let Some((Provenance { owners, .. }, hub)) = self.provenance.as_mut().zip(hub) {
            owners.push(owners[hub]);
        }
        count
    }

    /// One `side` of `cut`, with its interpolant `found` denied for A and asserted for B; nothing if
    /// that has no output.
    pub(super) fn half(
        &self,
        cut: usize,
        side: Side,
        found: &Interpolant,
        encoding: Encoding,
    ) -> Option<Self> {
        if self.ends_at(cut, side) {
            return None;
        }
        let (tree, is_lower) = (&self.tree, side == Side::A);
        let nodes: Vec<usize> = self.nodes(cut, side).collect();
        let number = |node: usize| nodes.binary_search(&node).ok();
        let outputs: Vec<_> = nodes.iter().map(|&n| self.outputs[n].filter(|_| n != cut)).collect();

        let mut border = Cnf::with_vars(self.partition.cnf().var_count());
        let mut encoder = Tseitin::new(encoding);
        encoder.assert(&found.circuit, found.roots[0] ^ is_lower, &mut border);
        let border_node = if is_lower { Some(cut) } else { tree.parent(cut) }.and_then(number)?;
        let own = |part: usize| Some((Some(part), number(tree.node_of(part))?));
        let mut parts: Vec<_> = (0..self.partition.part_count()).filter_map(own).collect();
        // The solver starts its search in the first clauses, which should be those of A.
        parts.insert(if is_lower { parts.len() } else { 0 }, (None, border_node));
        let (parts, node_of_part): (Vec<Option<usize>>, Vec<usize>) = parts.into_iter().unzip();
        let (mut cnf, mut ends) = (Cnf::new(), Vec::new());
        for part in &parts {
            match *part {
                Some(part) => cnf.extend(self.partition.part(part)),
                None => cnf.extend(border.iter()),
            }
            ends.push(cnf.len());
        }
        let (cnf, vars) = cnf.condensed();
        let provenance = self
            .provenance
            .as_ref()
            .map(|provenance| provenance.half((&nodes, &parts, &vars), (&border, &encoder, found)));
        let outer = vars.iter().map_while(|var| self.outer.get(var.index()).copied()).collect();
        let parents = nodes.iter().map(|&node| tree.parent(node).and_then(number)).collect();
        let tree = Tree::new(node_of_part, parents).expect("each side of a cut is a tree");
        let hints = self.hints.renamed(|var| vars.binary_search(&var).ok().map(Var::new));
        let mut partition = Partition::new(cnf, ends);
        partition.monotone = (0..vars.len())
            .filter(|&at| self.partition.monotone.contains(vars[at].index()))
            .collect();
        Some(Self { partition, tree, outputs, outer, hints, provenance })
    }
}
