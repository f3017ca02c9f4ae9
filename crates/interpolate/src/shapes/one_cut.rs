//! One interpolant for two sets of clauses.

use std::sync::Arc;

use craig_proofs::Refutation;

use super::plan::Method;
use super::{Separator, one_proof};
use crate::compact::compact_with;
use crate::engines::Candidate;
use crate::portfolio::{ALL, ENUMERATIONS, NORMAL_FORMS, Portfolio, Schedule};
use crate::problem::{Confined, Interpolant, PartitionCut, Side};
use crate::run::{Error, Halt, Run, refute};

/// The interpolant of `cut` by `method`, which may use a given `proof`.
pub(super) fn separate(
    method: Method,
    cut: &PartitionCut,
    proof: Option<Arc<Refutation>>,
    run: &mut Run,
) -> Result<Separator, Halt> {
    match method {
        Method::Portfolio => {
            let outcome =
                Portfolio { proof, on_draft: run.on_draft.clone(), ..Portfolio::new(cut, ALL) }
                    .run(run)?;
            let best = outcome.into_best(run)?;
            let of_a = best.lemmas().filter(|lemmas| lemmas.side == Side::A);
            run.clauses = of_a.map(|lemmas| lemmas.clauses.clone());
            Ok(Separator { interpolant: best.interpolant, evidence: best.evidence })
        }
        Method::Cubes => {
            let Candidate { interpolant, mut evidence, .. } =
                enumerate(cut, ENUMERATIONS, "the system mcmillan", run)?;
            let interpolant =
                compact_with(Confined { interpolant, allowed: &cut.allowed() }, &mut evidence, run);
            Ok(Separator { interpolant, evidence })
        }
        Method::NormalForm(side) => {
            let found = enumerate(cut, NORMAL_FORMS[side.index()], "another form", run)?;
            let lemmas = found.lemmas().expect("an enumeration is made of lemmas");
            Ok(Separator {
                interpolant: Interpolant::of_clauses(&lemmas.clauses, side == Side::B),
                evidence: found.evidence,
            })
        }
        Method::Replay(labelling) => {
            let proof = refute(cut.cnf(), run)?;
            Ok(one_proof::separate(cut, &proof, labelling, run)?)
        }
    }
}

/// The result of a `schedule` of enumerations. If they grow too large, `better` may not.
fn enumerate(
    cut: &PartitionCut,
    schedule: Schedule,
    better: &str,
    run: &mut Run,
) -> Result<Candidate, Halt> {
    let limit = run.settings.size_limit;
    let fits = |found: &Candidate| {
        found.lemmas().is_some_and(|lemmas| lemmas.clauses.literals().len() <= limit)
    };
    let outcome = Portfolio::new(cut, schedule).run(run)?.into_best(run);
    match outcome.and_then(|found| Some(found).filter(fits).ok_or(Halt::OverBudget)) {
        Err(Halt::OverBudget) if run.ledger.left() > 0 => Err(Error::SizeLimit(format!(
            "cube enumeration passed the size limit of {limit} literals; {better} may do better"
        ))
        .into()),
        outcome => outcome,
    }
}
