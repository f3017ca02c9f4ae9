//! One side with its local variables quantified away.
//!
//! That is the strongest or the weakest interpolant, and often far smaller than a proof's: when a
//! side has few local variables, or they are the gates of a circuit on the shared ones.

use craig_logic::{Circuit, Cnf, Interrupt, QuantifyError};

use crate::problem::{Cut, Interpolant, PartitionCut, Side};

/// The projection of `side`, or of its clauses at the positions `core` if those suffice to
/// contradict the other side. It makes at most about `size_limit` gates by expansion.
pub(crate) fn project(
    cut: &PartitionCut,
    side: Side,
    core: Option<&[usize]>,
    size_limit: usize,
    interrupt: &Interrupt,
) -> Result<Interpolant, QuantifyError> {
    let (mut cnf, mut wanted) = (Cnf::with_vars(cut.var_count()), Vec::new());
    for position in cut.positions(side) {
        let mut lits = cut.clause(position).to_vec();
        lits.sort_unstable();
        lits.dedup();
        if lits.windows(2).all(|pair| pair[0].var() != pair[1].var()) {
            cnf.push(&lits);
            wanted.push(core.is_none_or(|core| core.binary_search(&position).is_ok()));
        }
    }
    let mut circuit = Circuit::new();
    let body = circuit.inline_gates(&cnf, |var| !cut.is_shared(var), |position| wanted[position]);
    let mut locals = circuit.support(&[body]);
    locals.retain(|&var| !cut.is_shared(var));
    let projection = circuit.exists(body, &locals, size_limit, interrupt)?;
    Ok(Interpolant::new(&circuit, &[projection ^ (side == Side::B)]))
}
