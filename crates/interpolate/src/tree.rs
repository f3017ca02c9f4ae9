//! How the parts of a problem hang together.

/// A rooted tree whose nodes hold the parts.
///
/// Each node but the root has an interpolant, which follows from the node's parts and its
/// children's interpolants; at the root these are contradictory. A pair A, B and a sequence are
/// paths, and symmetric interpolants are the leaves below an empty root.
#[derive(Clone, Debug)]
pub struct Tree {
    node_of_part: Vec<usize>,
    parents: Vec<Option<usize>>,
    /// Children before their parents, and each subtree in one run.
    order: Vec<usize>,
    /// By node: its subtree's first and last position in `order`.
    spans: Vec<(usize, usize)>,
}

impl Tree {
    /// The tree with the given parent of each node, if they form one that has all the parts' nodes.
    pub fn new(node_of_part: Vec<usize>, parents: Vec<Option<usize>>) -> Option<Self> {
        let mut children = vec![Vec::new(); parents.len()];
        for (node, parent) in parents.iter().enumerate().rev() {
            if let Some(parent) = *parent {
                children.get_mut(parent)?.push(node);
            }
        }
        let mut pending = vec![(parents.iter().position(Option::is_none)?, 0)];
        let (mut order, mut spans) = (Vec::new(), vec![(0, 0); parents.len()]);
        while let Some(&(node, start)) = pending.last() {
            if let Some(child) = children[node].pop() {
                pending.push((child, order.len()));
            } else {
                spans[node] = (start, order.len());
                order.push(node);
                pending.pop();
            }
        }
        (order.len() == parents.len() && node_of_part.iter().all(|&node| node < parents.len()))
            .then_some(Self { node_of_part, parents, order, spans })
    }

    /// The path through `count` parts in their order; `count` must not be zero.
    pub fn sequence(count: usize) -> Self {
        let parents = (1..count).map(Some).chain([None]).collect();
        Self::new((0..count).collect(), parents).expect("a path is a tree")
    }

    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.parents.len()
    }

    /// The node that holds `part`.
    pub fn node_of(&self, part: usize) -> usize {
        self.node_of_part[part]
    }

    /// The parent of `node`, unless it is the root.
    pub fn parent(&self, node: usize) -> Option<usize> {
        self.parents[node]
    }

    /// The nodes that have an interpolant, in the order in which results list them.
    pub fn cuts(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.node_count()).filter(|&node| self.parents[node].is_some())
    }

    /// All nodes, children before their parents.
    pub fn bottom_up(&self) -> &[usize] {
        &self.order
    }

    /// Whether `part` is in the subtree of `node`, and so on the A side of its cut.
    #[inline]
    pub fn is_below(&self, part: usize, node: usize) -> bool {
        let (first, last) = self.spans[node];
        (first..=last).contains(&self.spans[self.node_of_part[part]].1)
    }

    /// Whether no node has two children.
    pub fn is_path(&self) -> bool {
        self.spans.iter().all(|&(first, _)| first == 0)
    }
}
