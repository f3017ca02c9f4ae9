//! A map from indices that is an array when it is full enough.

use rustc_hash::FxHashMap;

/// An array is quicker once one index in this many is in use.
const SPARSITY: usize = 64;

/// A large proof needs the speed of an array, and a small one in a large session must not pay for
/// every index. Absent entries have the default value.
#[derive(Clone, Debug)]
pub(crate) enum IndexMap<T> {
    Dense(Vec<T>),
    Sparse(FxHashMap<usize, T>),
}

impl<T: Copy + Default> IndexMap<T> {
    /// A map for about `entries` of the indices below `range`.
    pub(crate) fn new(entries: usize, range: usize) -> Self {
        if SPARSITY * entries < range {
            Self::Sparse(FxHashMap::default())
        } else {
            Self::Dense(vec![T::default(); range])
        }
    }

    #[inline]
    pub(crate) fn get(&self, index: usize) -> T {
        match self {
            Self::Dense(values) => values.get(index),
            Self::Sparse(values) => values.get(&index),
        }
        .copied()
        .unwrap_or_default()
    }

    #[inline]
    pub(crate) fn entry(&mut self, index: usize) -> &mut T {
        match self {
            Self::Dense(values) => &mut values[index],
            Self::Sparse(values) => values.entry(index).or_default(),
        }
    }
}
