//! Making a refutation smaller.

mod lower_units;
mod rebuild;
mod recycle_pivots;

use craig_logic::{Cnf, Interrupt, Interrupted};

use crate::Refutation;

/// One round can expose work for the next, but the gains fall quickly.
const MAX_ROUNDS: usize = 3;
/// A round that saves less than one resolution in this many is the last.
const MIN_GAIN: u64 = 50;

/// A refutation of the same `inputs` with at most as many resolutions, by
/// RecyclePivotsWithIntersection, merging of equal clauses, and LowerUnits.
///
/// `refutation` must pass its check. The time is a small multiple of that check's.
pub fn compress(
    refutation: &Refutation,
    inputs: &Cnf,
    interrupt: &Interrupt,
) -> Result<Refutation, Interrupted> {
    let mut smaller: Option<(Refutation, lower_units::Units)> = None;
    for _ in 0..MAX_ROUNDS {
        let current = smaller.as_ref().map_or(refutation, |(proof, _)| proof);
        let before = current.resolution_count();
        let pruning = recycle_pivots::prune(current, inputs.var_count(), interrupt)?;
        let (proof, _) = smaller.insert(rebuild::rebuild(current, &pruning, inputs, interrupt)?);
        log::debug!("recycling pivots leaves {} of {before} resolutions", proof.resolution_count());
        if before - proof.resolution_count() <= before / MIN_GAIN {
            break;
        }
    }
    let (proof, units) = smaller.expect("at least one round");
    lower_units::lower(proof, &units, inputs, interrupt)
}
