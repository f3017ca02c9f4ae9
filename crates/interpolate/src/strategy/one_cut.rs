//! One interpolant for two sets of clauses.

use craig_proofs::Refutation;

use super::plan::Method;
use super::{contest, lyndon, one_proof};
use crate::compact::compact;
use crate::problem::{Confined, Interpolant, PartitionCut, Side};
use crate::run::{Halt, Run, refute};

/// The interpolant of `cut` by `method`, which may use a `given` proof.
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
    apply(method, &matched.first_cut(), None, run).map_err(Halt::without_model)
}

fn apply(
    method: Method,
    cut: &PartitionCut,
    given: Option<&Refutation>,
    run: &mut Run,
) -> Result<Interpolant, Halt> {
    match method {
        Method::Contest => contest::smallest(cut, given, run),
        Method::Cubes => {
            let interpolant = contest::first_enumeration(cut, None, run)?.interpolant;
            Ok(compact(
                Confined { interpolant, allowed: &cut.allowed(run.settings.lyndon) },
                None,
                run,
            ))
        }
        Method::NormalForm(side) => {
            let lemmas = contest::first_enumeration(cut, Some(side), run)?.lemmas;
            let clauses = lemmas.expect("an enumeration is made of lemmas").clauses;
            Ok(Interpolant::of_clauses(&clauses, side == Side::B))
        }
        Method::Replay(labelling) => {
            let proof = refute(cut.cnf(), &cut.group_ends(), run)?;
            Ok(one_proof::separate(cut, &proof, labelling, run)?)
        }
    }
}
