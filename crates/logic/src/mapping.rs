//! Definitions for the gates of a circuit, with far fewer variables than one for each.
//!
//! A gate is substituted into its readers whenever that adds no clause. Multiplexers, parities and
//! wide gates then have one variable each.

use smallvec::{SmallVec, smallvec};

use crate::{Circuit, Edge};

/// Readers: substituting into more nearly always adds clauses.
const MAX_READERS: usize = 3;
/// Cubes: larger definitions are slow to merge, and hide variables that learned clauses need.
const MAX_CUBES: usize = 16;

/// A conjunction of inputs and defined gates, in ascending order.
pub type Cube = SmallVec<[Edge; 4]>;

/// One gate as a function of inputs and of the gates defined before it.
#[derive(Clone, Debug)]
pub struct Definition {
    /// The gate.
    pub gate: Edge,
    /// Cubes that cover where it is false, and where it is true.
    pub covers: [Vec<Cube>; 2],
}

impl Definition {
    fn size(&self) -> usize {
        self.covers[0].len() + self.covers[1].len()
    }

    /// The same without the gate of `inner`.
    fn substituted(&self, inner: &Self) -> Self {
        let covers = self.covers.each_ref().map(|cover| {
            let mut cubes: Vec<Cube> = Vec::new();
            for cube in cover {
                let Some(at) = cube.iter().position(|edge| edge.node() == inner.gate.node()) else {
                    cubes.push(cube.clone());
                    continue;
                };
                for factor in &inner.covers[usize::from(!cube[at].is_negated())] {
                    let mut product: Cube = [&cube[..at], &cube[at + 1..], factor].concat().into();
                    product.sort_unstable();
                    product.dedup();
                    cubes.extend(is_consistent(&product).then_some(product));
                }
            }
            without_subsumed(cubes)
        });
        Self { gate: self.gate, covers }
    }
}

fn is_consistent(cube: &[Edge]) -> bool {
    cube.windows(2).all(|pair| pair[0] != !pair[1])
}

fn without_subsumed(mut cubes: Vec<Cube>) -> Vec<Cube> {
    cubes.sort_by_key(SmallVec::len);
    let mut kept: Vec<Cube> = Vec::with_capacity(cubes.len());
    for cube in cubes {
        if !kept.iter().any(|short| short.iter().all(|edge| cube.contains(edge))) {
            kept.push(cube);
        }
    }
    kept
}

impl Circuit {
    /// Definitions of the gates `roots` and of some below them, in topological order. No gate may
    /// have a constant or a repeated operand.
    pub fn definitions(&self, roots: &[Edge]) -> Vec<Definition> {
        let cone = self.cone(roots);
        let mut readers = vec![SmallVec::<[usize; 2]>::new(); cone.nodes().len()];
        let mut definitions: Vec<Option<Definition>> = Vec::with_capacity(readers.len());
        for (position, id) in cone.nodes().iter().enumerate() {
            definitions.push(self.operands(id.edge()).map(|[a, b]| {
                for edge in &[a, b] {
                    readers[cone.position(edge.node())].push(position);
                }
                let covers =
                    [vec![smallvec![!a], smallvec![!b]], vec![smallvec![a.min(b), a.max(b)]]];
                Definition { gate: id.edge(), covers }
            }));
        }
        for root in roots {
            readers[cone.position(root.node())].clear();
        }
        for (position, readers) in readers.iter().enumerate() {
            let (Some(inner), 1..=MAX_READERS) = (&definitions[position], readers.len()) else {
                continue;
            };
            let old = readers.iter().filter_map(|&reader| definitions[reader].as_ref());
            let new: Vec<Definition> = old.clone().map(|old| old.substituted(inner)).collect();
            let sizes = new.iter().map(Definition::size);
            if sizes.clone().all(|size| size <= MAX_CUBES)
                && sizes.sum::<usize>() <= inner.size() + old.map(Definition::size).sum::<usize>()
            {
                definitions[position] = None;
                readers.iter().zip(new).for_each(|(&reader, new)| definitions[reader] = Some(new));
            }
        }
        definitions.into_iter().flatten().collect()
    }
}
