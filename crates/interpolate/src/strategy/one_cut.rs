//! One interpolant for two sets of clauses.

use craig_proofs::Refutation;

use super::plan::Method;
use super::{contest, lyndon, one_proof};
use crate::problem::{Interpolant, PartitionCut};
use crate::run::{Halt, Run, refute};

/// The compacted interpolant of `cut` by `method`, which may use a `given` proof.
pub(super) fn separate(
    method: Method,
    cut: &PartitionCut,
    given: Option<&Refutation>,
    run: &mut Run,
) -> Result<Interpolant, Halt> {
    if !run.settings.lyndon {
        return apply(method, cut, given, run);
    }
    let matched = lyndon::match_polarities(cut);
    apply(method, &matched.cut(|part| part == 0), None, run).map_err(Halt::without_model)
}

fn apply(
    method: Method,
    cut: &PartitionCut,
    given: Option<&Refutation>,
    run: &mut Run,
) -> Result<Interpolant, Halt> {
    match method {
        Method::Contest => contest::smallest(cut, given, run),
        Method::Cubes => contest::first_enumeration(cut, run),
        Method::Replay(labelling) => {
            let proof = refute(cut.cnf(), &cut.group_ends(), run)?;
            Ok(one_proof::separate(cut, &proof, labelling, run)?)
        }
    }
}
