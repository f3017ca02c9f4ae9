//! The lemmas of each frame, kept as the cubes that they block.

use craig::{Formula, Result, Store};

use super::queries::Cube;

/// By frame: the sorted cubes that are blocked up to it and no further. Frame 0 is the initial
/// states, and has none.
pub(super) struct Frames(Vec<Vec<Cube>>);

impl Frames {
    pub(super) fn new() -> Self {
        Self(vec![Vec::new()])
    }

    /// The last frame.
    pub(super) fn frontier(&self) -> usize {
        self.0.len() - 1
    }

    pub(super) fn open(&mut self) {
        self.0.push(Vec::new());
    }

    pub(super) fn cubes(&self, frame: usize) -> &[Cube] {
        &self.0[frame]
    }

    pub(super) fn lemma_count(&self) -> usize {
        self.0.iter().map(Vec::len).sum()
    }

    /// The last frame from `first` on at which a lemma blocks the sorted `cube`.
    pub(super) fn blocked_until(&self, cube: &[i32], first: usize) -> Option<usize> {
        let blocks = |frame: &usize| self.0[*frame].iter().any(|blocked| subsumes(blocked, cube));
        (first..=self.frontier()).rev().find(blocks)
    }

    /// Blocks the sorted `cube` up to `frame`, and drops the lemmas that this subsumes.
    pub(super) fn insert(&mut self, cube: Cube, frame: usize) {
        for earlier in &mut self.0[..=frame] {
            earlier.retain(|other| !subsumes(&cube, other));
        }
        self.0[frame].push(cube);
    }

    /// The conjunction of the lemmas that hold at `frame`.
    pub(super) fn formula(&self, frame: usize, store: &Store) -> Result<Formula> {
        let lemma = |cube: &Cube| {
            let literals = cube.iter().map(|&literal| store.literal(-literal));
            Ok(store.any(&literals.collect::<Result<Vec<_>>>()?))
        };
        Ok(store.all(&self.0[frame..].iter().flatten().map(lemma).collect::<Result<Vec<_>>>()?))
    }
}

/// Whether the sorted cube `general` contains every state of the sorted cube `special`.
fn subsumes(general: &[i32], special: &[i32]) -> bool {
    general.len() <= special.len()
        && general.iter().all(|literal| special.binary_search(literal).is_ok())
}
