//! Binary decision diagrams over the bits of words, to tell what a circuit computes whatever its
//! shape. Equalities and comparisons have linear diagrams when high bits come first.

use std::cmp::Reverse;
use std::ops::Not;

use rustc_hash::FxHashMap;

/// Steps of one conjunction. It also bounds the depth of recursion, and is enough for two words of
/// 256 bits.
const MAX_STEPS: usize = 2048;

/// A bit of a word, which is known by its position among the variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Bit {
    pub(crate) word: usize,
    pub(crate) index: usize,
}

impl Bit {
    fn level(self) -> (Reverse<usize>, usize) {
        (Reverse(self.index), self.word)
    }
}

/// A function: twice a node, plus one if it is negated. Equal functions are equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Bdd(u32);

impl Bdd {
    pub(super) const FALSE: Self = Self(0);
    pub(super) const TRUE: Self = Self(1);

    pub(super) fn negated_if(self, negate: bool) -> Self {
        Self(self.0 ^ u32::from(negate))
    }
}

impl Not for Bdd {
    type Output = Self;

    fn not(self) -> Self {
        self.negated_if(true)
    }
}

/// A bit, and the functions for its values false and true.
type Decision = (Bit, [Bdd; 2]);

pub(super) struct Diagrams {
    /// From node 1. The first branch is never negated.
    nodes: Vec<Decision>,
    unique: FxHashMap<Decision, Bdd>,
    conjunctions: FxHashMap<(Bdd, Bdd), Bdd>,
    steps_left: usize,
}

impl Diagrams {
    /// All conjunctions together may take `steps`.
    pub(super) fn new(steps: usize) -> Self {
        let (unique, conjunctions) = (FxHashMap::default(), FxHashMap::default());
        Self { nodes: Vec::new(), unique, conjunctions, steps_left: steps }
    }

    /// The first decision of `f`, unless it is constant.
    pub(super) fn top(&self, f: Bdd) -> Option<Decision> {
        let (bit, branches) = self.nodes[(f.0 as usize / 2).checked_sub(1)?];
        Some((bit, branches.map(|branch| branch.negated_if(f.0 % 2 == 1))))
    }

    /// The function that decides by `bit`, which must come before the bits of both branches.
    pub(super) fn decide(&mut self, bit: Bit, branches: [Bdd; 2]) -> Bdd {
        if branches[0] == branches[1] {
            return branches[0];
        }
        let negate = branches[0].0 % 2 == 1;
        let decision = (bit, branches.map(|branch| branch.negated_if(negate)));
        let node = self.unique.entry(decision).or_insert_with(|| {
            self.nodes.push(decision);
            Bdd(2 * self.nodes.len() as u32)
        });
        node.negated_if(negate)
    }

    /// The branches of `f` by `bit`, before which it has none.
    pub(super) fn branches(&self, f: Bdd, bit: Bit) -> [Bdd; 2] {
        self.top(f).filter(|&(top, _)| top == bit).map_or([f; 2], |(_, branches)| branches)
    }

    /// The conjunction, unless it takes too many steps.
    pub(super) fn and(&mut self, f: Bdd, g: Bdd) -> Option<Bdd> {
        let granted = self.steps_left.min(MAX_STEPS);
        let mut left = granted;
        let result = self.conjoin(f, g, &mut left);
        self.steps_left -= granted - left;
        result
    }

    fn conjoin(&mut self, f: Bdd, g: Bdd, steps_left: &mut usize) -> Option<Bdd> {
        let (f, g) = (f.min(g), f.max(g));
        if f == Bdd::FALSE || f == !g {
            return Some(Bdd::FALSE);
        } else if f == Bdd::TRUE || f == g {
            return Some(g);
        } else if let Some(&known) = self.conjunctions.get(&(f, g)) {
            return Some(known);
        }
        *steps_left = steps_left.checked_sub(1)?;
        let bit = std::cmp::min_by_key(self.top(f)?.0, self.top(g)?.0, |bit| bit.level());
        let ([f0, f1], [g0, g1]) = (self.branches(f, bit), self.branches(g, bit));
        let branches = [self.conjoin(f0, g0, steps_left)?, self.conjoin(f1, g1, steps_left)?];
        let result = self.decide(bit, branches);
        self.conjunctions.insert((f, g), result);
        Some(result)
    }

    /// The bits that `f` depends on, high ones first, if it has at most `per_bit` nodes for each.
    pub(super) fn thin_support(&self, f: Bdd, per_bit: usize) -> Option<Vec<Bit>> {
        let (mut front, mut support) = (vec![f], Vec::new());
        let first = |front: &[Bdd]| {
            front.iter().filter_map(|&f| Some(self.top(f)?.0)).min_by_key(|bit| bit.level())
        };
        while let Some(bit) = first(&front) {
            front = front.iter().flat_map(|&f| self.branches(f, bit)).collect();
            front.retain(|&f| f > Bdd::TRUE);
            front.sort_unstable();
            front.dedup();
            if front.len() > per_bit {
                return None;
            }
            support.push(bit);
        }
        Some(support)
    }
}
