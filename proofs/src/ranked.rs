//! Dense numbers for the members of a set.

use fixedbitset::{Block, FixedBitSet};

const BLOCK_BITS: usize = Block::BITS as usize;

/// A finished set that knows the rank of each member in constant time.
#[derive(Debug)]
pub(crate) struct RankedSet {
    members: FixedBitSet,
    /// How many members precede each block.
    before: Vec<usize>,
    len: usize,
}

impl RankedSet {
    pub(crate) fn new(members: FixedBitSet) -> Self {
        let (mut before, mut len) = (Vec::with_capacity(members.as_slice().len()), 0);
        for block in members.as_slice() {
            before.push(len);
            len += block.count_ones() as usize;
        }
        Self { members, before, len }
    }

    pub(crate) fn len(&self) -> usize {
        self.len
    }

    /// How many members are smaller than `member`, if it is one.
    #[inline]
    pub(crate) fn rank(&self, member: usize) -> Option<usize> {
        self.members.contains(member).then(|| {
            let (block, bit) = (member / BLOCK_BITS, member % BLOCK_BITS);
            let smaller = self.members.as_slice()[block] & ((1 << bit) - 1);
            self.before[block] + smaller.count_ones() as usize
        })
    }
}
