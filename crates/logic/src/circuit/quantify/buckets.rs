//! The order of elimination: the variable with the smallest conjuncts goes first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Edge, NodeId};

/// The conjuncts of a formula, by the quantified inputs that they mention.
#[derive(Default)]
pub(super) struct Buckets {
    /// `None` once an elimination has taken the conjunct.
    pub conjuncts: Vec<Option<Conjunct>>,
    pub present: FxHashSet<Edge>,
    /// For each input the total size of its conjuncts, and their positions.
    by_input: FxHashMap<NodeId, (usize, Vec<usize>)>,
    /// Every cost that an input has had; only its current one counts.
    queue: BinaryHeap<Reverse<(usize, NodeId)>>,
}

pub(super) struct Conjunct {
    pub root: Edge,
    pub size: usize,
    pub inputs: Vec<NodeId>,
}

impl Buckets {
    pub fn insert(&mut self, conjunct: Conjunct) {
        for &input in &conjunct.inputs {
            let (cost, members) = self.by_input.entry(input).or_default();
            *cost += conjunct.size;
            members.push(self.conjuncts.len());
            self.queue.push(Reverse((*cost, input)));
        }
        self.conjuncts.push(Some(conjunct));
    }

    /// Takes out the input with the smallest conjuncts, and those conjuncts.
    pub fn take_cheapest(&mut self) -> Option<(NodeId, Vec<Edge>)> {
        let input = loop {
            let Reverse((cost, input)) = self.queue.pop()?;
            if self.by_input.get(&input).is_some_and(|bucket| bucket.0 == cost) {
                break input;
            }
        };
        let mut roots = Vec::new();
        for position in self.by_input.remove(&input)?.1 {
            let Some(conjunct) = self.conjuncts[position].take() else { continue };
            for other in conjunct.inputs {
                if let Some((cost, _)) = self.by_input.get_mut(&other) {
                    *cost -= conjunct.size;
                    self.queue.push(Reverse((*cost, other)));
                }
            }
            self.present.remove(&conjunct.root);
            roots.push(conjunct.root);
        }
        Some((input, roots))
    }
}
