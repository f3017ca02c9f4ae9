//! Checking a safety proof before it is delivered.

use craig::{Answer, Error, Formula, Options, Result, Session};

use crate::circuit::Circuit;

/// Fails unless `invariant` is inductive and excludes the bad states.
pub(crate) fn certify(circuit: &Circuit, invariant: &Formula, options: &Options) -> Result<()> {
    let afterwards =
        invariant.substitute(|atom| circuit.latches.get(atom).map(|(_, next)| next.clone()));
    let legal = invariant & &circuit.constraint;
    for (fault, case) in [
        ("does not hold initially", circuit.initial() & !invariant),
        ("admits a bad state", &legal & &circuit.bad),
        ("is not inductive", &legal & !afterwards),
    ] {
        let mut session = Session::with_options(&circuit.store, options);
        session.add_formula(0, &case)?;
        if !matches!(session.solve(&[])?, Answer::Unsatisfiable(_)) {
            return Err(Error::Solver(format!("the invariant {fault}, which is a bug")));
        }
    }
    Ok(())
}
