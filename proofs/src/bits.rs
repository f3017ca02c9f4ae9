//! Sets of small numbers, one bit each.

/// A set that grows to its largest member.
#[derive(Clone, Debug, Default)]
pub(crate) struct BitSet(Vec<u64>);

impl BitSet {
    #[inline]
    pub(crate) fn insert(&mut self, member: usize) {
        if member / 64 >= self.0.len() {
            self.0.resize(member / 64 + 1, 0);
        }
        self.0[member / 64] |= 1 << (member % 64);
    }

    #[inline]
    pub(crate) fn remove(&mut self, member: usize) {
        if let Some(word) = self.0.get_mut(member / 64) {
            *word &= !(1 << (member % 64));
        }
    }

    #[inline]
    pub(crate) fn contains(&self, member: usize) -> bool {
        self.0.get(member / 64).is_some_and(|word| word >> (member % 64) & 1 == 1)
    }

    /// The members in ascending order.
    pub(crate) fn iter(&self) -> impl Iterator<Item = usize> {
        self.0.iter().enumerate().flat_map(|(position, &word)| {
            let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
            let rests = rests.take_while(|&rest| rest != 0);
            rests.map(move |rest| position * 64 + rest.trailing_zeros() as usize)
        })
    }
}

/// A finished set that numbers its members densely.
#[derive(Debug)]
pub(crate) struct RankedSet {
    members: BitSet,
    /// How many members precede each word.
    before: Vec<usize>,
    len: usize,
}

impl RankedSet {
    pub(crate) fn new(members: BitSet) -> Self {
        let (mut before, mut len) = (Vec::with_capacity(members.0.len()), 0);
        for word in &members.0 {
            before.push(len);
            len += word.count_ones() as usize;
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
            let smaller = self.members.0[member / 64] & ((1 << (member % 64)) - 1);
            self.before[member / 64] + smaller.count_ones() as usize
        })
    }
}
