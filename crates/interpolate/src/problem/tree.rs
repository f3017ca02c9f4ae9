//! How the parts of a problem hang together.

use std::ops::Range;

/// A rooted tree whose nodes hold the parts.
///
/// Each node but the root has an interpolant, which follows from the node's parts and its
/// children's interpolants; at the root these are contradictory. A pair A, B and a sequence are
/// paths, and symmetric interpolants are the leaves below an empty root.
///
/// Nodes are ranked in post-order with the largest child last. So a subtree is one run of ranks,
/// and the way from a node to the root is a logarithmic number of them.
#[derive(Clone, Debug)]
pub struct Tree {
    node_of_part: Vec<usize>,
    parents: Vec<Option<usize>>,
    /// The nodes by rank.
    order: Vec<usize>,
    /// By node: the ranks of its subtree, of which its own is the last.
    subtrees: Vec<Range<u32>>,
    /// By rank: the end of the run in which each node is the parent of the one before.
    chain_ends: Vec<u32>,
}

impl Tree {
    /// The tree with the given parent of each node, if they form one that has all the parts' nodes.
    pub fn new(node_of_part: Vec<usize>, parents: Vec<Option<usize>>) -> Option<Self> {
        let count = parents.len();
        let mut children = vec![Vec::new(); count];
        for (node, parent) in parents.iter().enumerate() {
            if let Some(parent) = *parent {
                children.get_mut(parent)?.push(node);
            }
        }
        let mut top_down = vec![parents.iter().position(Option::is_none)?];
        for index in 0..count {
            top_down.extend(&children[*top_down.get(index)?]);
        }
        let mut sizes = vec![1; count];
        for &node in top_down.iter().rev() {
            sizes[node] += children[node].iter().map(|&child| sizes[child]).sum::<u32>();
        }
        let (mut subtrees, mut order) = (vec![0..count as u32; count], vec![0; count]);
        for node in top_down {
            order[subtrees[node].end as usize - 1] = node;
            children[node].sort_by_key(|&child| sizes[child]);
            let mut start = subtrees[node].start;
            for &child in &children[node] {
                subtrees[child] = start..start + sizes[child];
                start += sizes[child];
            }
        }
        let mut chain_ends: Vec<u32> = (1..=count as u32).collect();
        for rank in (1..count).rev().filter(|&rank| parents[order[rank - 1]] == Some(order[rank])) {
            chain_ends[rank - 1] = chain_ends[rank];
        }
        let holds_parts = node_of_part.iter().all(|&node| node < count);
        holds_parts.then_some(Self { node_of_part, parents, order, subtrees, chain_ends })
    }

    /// The path through `count` parts in their order; `count` must not be zero.
    pub fn sequence(count: usize) -> Self {
        let parents = (1..count).map(Some).chain([None]).collect();
        Self::new((0..count).collect(), parents).expect("a path is a tree")
    }

    /// `leaves` nodes below a root, in which part `k` of `parts` is at node `k`.
    pub(crate) fn star(parts: usize, leaves: usize) -> Self {
        let parents = std::iter::repeat_n(Some(leaves), leaves).chain([None]).collect();
        Self::new((0..parts).collect(), parents).expect("a star is a tree")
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

    /// The position of `node` in [`bottom_up`](Self::bottom_up).
    pub(crate) fn rank(&self, node: usize) -> u32 {
        self.subtrees[node].end - 1
    }

    /// The ranks of `node` and of all below it.
    pub(crate) fn subtree(&self, node: usize) -> Range<u32> {
        self.subtrees[node].clone()
    }

    /// The ranks from `rank` up to the root.
    pub(crate) fn ancestors(&self, rank: u32) -> impl Iterator<Item = Range<u32>> {
        let chain = |rank: u32| rank..self.chain_ends[rank as usize];
        std::iter::successors(Some(chain(rank)), move |below| {
            self.parents[self.order[below.end as usize - 1]].map(|parent| chain(self.rank(parent)))
        })
    }

    /// Whether `part` is in the subtree of `node`, and so on the A side of its cut.
    #[inline]
    pub fn is_below(&self, part: usize, node: usize) -> bool {
        self.subtrees[node].contains(&self.rank(self.node_of_part[part]))
    }

    /// Whether no node has two children.
    pub fn is_path(&self) -> bool {
        self.chain_ends[0] as usize == self.node_count()
    }
}
