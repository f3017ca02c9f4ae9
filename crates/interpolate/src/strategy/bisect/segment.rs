//! A piece of a tree as a problem of its own, with the interpolants around it among its clauses.

use craig_logic::{Cnf, Encoding, Tseitin, Var};

use crate::problem::{Interpolant, Partition, Tree};
use crate::run::tuning::bisection::MAX_IMBALANCE;

pub(super) struct Segment {
    pub(super) partition: Partition,
    pub(super) tree: Tree,
    /// By node: the output of the whole problem that its cut is, unless it only helps to divide.
    pub(super) outputs: Vec<Option<usize>>,
    /// By variable: the whole problem's. Auxiliaries of interpolants, which come last, have none.
    pub(super) outer: Vec<Var>,
}

impl Segment {
    pub(super) fn whole(partition: Partition, tree: &Tree) -> Self {
        let mut outputs = vec![None; tree.node_count()];
        tree.cuts().enumerate().for_each(|(output, node)| outputs[node] = Some(output));
        let outer = Var::range(partition.cnf().var_count()).collect();
        Self { partition, tree: tree.clone(), outputs, outer }
    }

    /// `found` over the variables of the whole problem.
    pub(super) fn exported(&self, found: &Interpolant) -> Interpolant {
        found.renamed(|var| self.outer[var.index()])
    }

    /// The node whose cut divides the tree most evenly. Where one node has so many children that
    /// every cut is lopsided, half of them first move below a new node.
    pub(super) fn middle(&mut self) -> usize {
        let (tree, count) = (&self.tree, self.tree.node_count());
        let size = |node: usize| tree.subtree(node).len();
        let smaller_half = |&node: &usize| (size(node).min(count - size(node)), size(node));
        let best = tree.cuts().max_by_key(smaller_half).expect("a segment has a cut");
        if smaller_half(&best).0 >= count / MAX_IMBALANCE {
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
        count
    }

    /// What lies below the cut of `node` with its interpolant `found` denied, and what lies above
    /// with it asserted. A half that has no output is left out.
    pub(super) fn halves(
        &self,
        node: usize,
        found: &Interpolant,
        encoding: Encoding,
    ) -> [Option<Self>; 2] {
        [true, false].map(|is_lower| self.half(node, is_lower, found, encoding))
    }

    fn half(
        &self,
        cut: usize,
        is_lower: bool,
        found: &Interpolant,
        encoding: Encoding,
    ) -> Option<Self> {
        let (tree, below) = (&self.tree, self.tree.subtree(cut));
        let nodes: Vec<usize> =
            (0..tree.node_count()).filter(|&n| below.contains(&tree.rank(n)) == is_lower).collect();
        let number = |node: usize| nodes.binary_search(&node).ok();
        let outputs: Vec<_> = nodes.iter().map(|&n| self.outputs[n].filter(|_| n != cut)).collect();
        outputs.iter().flatten().next()?;

        let mut border = Cnf::with_vars(self.partition.cnf().var_count());
        Tseitin::new(encoding).assert(&found.circuit, found.roots[0] ^ is_lower, &mut border);
        let border_node = if is_lower { Some(cut) } else { tree.parent(cut) }.and_then(number)?;
        let (mut cnf, mut ends, mut node_of_part) = (Cnf::new(), Vec::new(), Vec::new());
        let mut append = |node: usize, clauses: &mut dyn Iterator<Item = _>| {
            cnf.extend::<&mut dyn Iterator<Item = &[_]>>(clauses);
            ends.push(cnf.len());
            node_of_part.push(node);
        };
        // The solver starts its search in the first clauses, which should be those of A.
        if !is_lower {
            append(border_node, &mut border.iter());
        }
        for part in 0..self.partition.part_count() {
            if let Some(node) = number(tree.node_of(part)) {
                append(node, &mut self.partition.part(part));
            }
        }
        if is_lower {
            append(border_node, &mut border.iter());
        }
        let (cnf, vars) = cnf.condensed();
        let outer = vars.iter().map_while(|var| self.outer.get(var.index()).copied()).collect();
        let parents = nodes.iter().map(|&node| tree.parent(node).and_then(number)).collect();
        let tree = Tree::new(node_of_part, parents).expect("each side of a cut is a tree");
        Some(Self { partition: Partition::new(cnf, ends), tree, outputs, outer })
    }
}
