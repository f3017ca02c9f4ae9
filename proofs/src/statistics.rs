//! The size and shape of a refutation.

use craig_logic::Cnf;

use crate::{CheckError, ClauseId, Refutation};

/// Measures of a refutation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// Derived clauses.
    pub steps: usize,
    /// Binary resolutions in all steps.
    pub resolutions: u64,
    /// Input clauses that the proof uses.
    pub leaves: usize,
    /// Steps on the longest path from an input to the empty clause.
    pub depth: usize,
    /// Literals in the widest derived clause.
    pub widest_clause: usize,
    /// Resolutions in the longest step.
    pub longest_chain: usize,
}

impl Refutation {
    /// Measures the proof. Finding its clauses checks it against `inputs` as well.
    pub fn statistics(&self, inputs: &Cnf) -> Result<Statistics, CheckError> {
        let widest_clause = self.check(inputs)?.iter().map(<[_]>::len).max().unwrap_or(0);
        let mut depths: Vec<u32> = Vec::with_capacity(self.step_count());
        for chain in self.chains() {
            let steps = chain.antecedents().filter(|id| !id.is_input()).map(ClauseId::index);
            depths.push(1 + steps.map(|index| depths[index]).max().unwrap_or(0));
        }
        Ok(Statistics {
            steps: self.step_count(),
            resolutions: self.resolution_count(),
            leaves: self.leaves().len(),
            depth: depths.last().map_or(0, |&depth| depth as usize),
            widest_clause,
            longest_chain: self.chains().map(|chain| chain.len()).max().unwrap_or(0),
        })
    }
}
