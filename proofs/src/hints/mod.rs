//! Steps as solvers report them: a clause, and the clauses that imply it by unit propagation.
//!
//! Most steps of a search never reach the refutation, so recording only appends bytes. Pivots are
//! found at the end, for the steps that the empty clause depends on.

mod chain;
mod records;

use craig_logic::{Cnf, Interrupt, Interrupted, Lit};
use fixedbitset::FixedBitSet;

use self::chain::{ChainBuilder, Outcome};
use self::records::Records;
use crate::ranked::RankedSet;
use crate::{ClauseId, Refutation};

/// Reclaiming starts once the log has this many bytes.
const SMALL_LOG: usize = 1 << 20;

/// Why steps do not add up to a refutation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum StepError {
    /// The interrupt was raised.
    #[error(transparent)]
    Interrupted(#[from] Interrupted),
    /// The steps end too early.
    #[error("the proof does not derive the empty clause")]
    NoEmptyClause,
    /// The refutation needs this step, which is wrong.
    #[error("step {0} does not follow by unit propagation")]
    Wrong(usize),
    /// The refutation needs this step, which only preserves satisfiability.
    #[error("step {0} is a RAT step, not a resolution consequence")]
    NotResolution(usize),
}

/// A compact log of hinted steps.
///
/// The caller names clauses by ids of its own, which must be dense: each id up to the largest
/// costs a few bits.
#[derive(Debug, Default)]
pub struct HintLog {
    records: Records,
    inputs: FixedBitSet,
    /// The derived clauses that later steps may still name.
    live: FixedBitSet,
    empty_clause: Option<usize>,
    /// The bytes that were left after the last reclaiming.
    kept_bytes: usize,
}

/// What is known of a clause that the refutation names.
#[derive(Clone, Copy)]
enum Status {
    /// A tautology, or an id that no clause has.
    Useless,
    /// This clause, or a part of it, has a derivation.
    Derived(ClauseId),
    /// It does not follow; the first step to blame is at this position among the wrong ones.
    Wrong(u32),
}

impl HintLog {
    /// A log with no clause.
    pub fn new() -> Self {
        Self::default()
    }

    /// Names the next input clause, by an id above those of the inputs before it.
    #[inline]
    pub fn add_input(&mut self, id: usize) {
        self.inputs.grow_and_insert(id);
    }

    /// Records that `clause` follows from `hints`, best given in the order of their propagation.
    /// Steps after the first empty clause are ignored.
    #[inline]
    pub fn derive(
        &mut self,
        id: usize,
        clause: impl ExactSizeIterator<Item = Lit>,
        hints: impl ExactSizeIterator<Item = usize>,
    ) {
        if self.empty_clause.is_none() {
            self.empty_clause = (clause.len() == 0).then_some(id);
            self.live.grow_and_insert(id);
            self.records.push(id, clause, hints);
        }
    }

    /// Promises that no later step names `id`.
    #[inline]
    pub fn delete(&mut self, id: usize) {
        if self.empty_clause.is_none() {
            if self.live.contains(id) {
                self.live.remove(id);
            }
            if self.byte_count() > SMALL_LOG + self.kept_bytes + self.kept_bytes / 2 {
                self.retain(self.live.clone());
            }
        }
    }

    /// Whether the empty clause has been derived.
    pub fn is_complete(&self) -> bool {
        self.empty_clause.is_some()
    }

    /// The memory that the steps occupy.
    pub fn byte_count(&self) -> usize {
        self.records.byte_count
    }

    /// Records a step that comes before all steps so far; [`reverse`](Self::reverse) follows.
    pub(crate) fn derive_earlier(&mut self, id: usize, clause: &[Lit], hints: &[usize]) {
        self.records.push(id, clause.iter().copied(), hints.iter().copied());
    }

    /// Puts steps that were recorded backward from `empty_clause` in order.
    pub(crate) fn reverse(&mut self, empty_clause: usize) {
        for block in std::mem::take(&mut self.records).blocks.into_iter().rev() {
            block.records_backward().for_each(|record| self.records.copy(record));
        }
        self.empty_clause = Some(empty_clause);
    }

    /// Drops the steps that none of `needed` depends on, and returns the ids that they do.
    fn retain(&mut self, mut needed: FixedBitSet) -> FixedBitSet {
        let blocks = std::mem::take(&mut self.records).blocks;
        for record in blocks.iter().rev().flat_map(records::Block::records_backward) {
            if needed.contains(record.id) {
                drop(record.read(|hint| needed.grow_and_insert(hint)));
            }
        }
        for block in blocks {
            let kept = block.records().filter(|record| needed.contains(record.id));
            kept.for_each(|record| self.records.copy(record));
        }
        self.kept_bytes = self.byte_count();
        needed
    }

    /// Trims the log from the empty clause, and turns each remaining step into a chain.
    ///
    /// Nothing is taken on trust. Hints may be unordered, repeated, satisfied or superfluous, and
    /// a wrong step is an error only if a step that the refutation needs fails without it.
    pub fn refute(mut self, inputs: &Cnf, interrupt: &Interrupt) -> Result<Refutation, StepError> {
        if let Some(refutation) = Refutation::of_empty_input(inputs) {
            return Ok(refutation);
        }
        let mut roots = FixedBitSet::new();
        roots.grow_and_insert(self.empty_clause.ok_or(StepError::NoEmptyClause)?);
        let needed = RankedSet::new(self.retain(roots));
        let mut statuses = vec![Status::Useless; needed.len()];
        for (index, id) in self.inputs.ones().take(inputs.len()).enumerate() {
            if let Some(rank) = needed.rank(id) {
                statuses[rank] = Status::Derived(ClauseId::input(index));
            }
        }
        let rank = |id| needed.rank(id).expect("trimming keeps every hint");
        let mut builder = ChainBuilder::new(inputs);
        let (mut clause, mut hints) = (Vec::new(), Vec::new());
        let (mut wrong, mut last_blamed) = (Vec::new(), None);
        for block in self.records.blocks {
            interrupt.check()?;
            for record in block.records() {
                let mut blamed = None;
                hints.clear();
                clause.clear();
                clause.extend(record.read(|hint| match statuses[rank(hint)] {
                    Status::Derived(id) => hints.push(id),
                    Status::Wrong(position) => blamed = blamed.or(Some(position)),
                    Status::Useless => {}
                }));
                statuses[rank(record.id)] = match builder.derive(&clause, &hints) {
                    Outcome::Refuted(root) => return Ok(builder.finish(root)),
                    Outcome::Derived(id) => Status::Derived(id),
                    Outcome::Tautology => Status::Useless,
                    Outcome::NoConflict => {
                        let position = blamed.unwrap_or_else(|| {
                            wrong.push(record.id);
                            wrong.len() as u32 - 1
                        });
                        last_blamed = Some(wrong[position as usize]);
                        Status::Wrong(position)
                    }
                };
            }
        }
        // The last step is the empty clause, and it did not follow.
        Err(last_blamed.map_or(StepError::NoEmptyClause, StepError::Wrong))
    }
}
