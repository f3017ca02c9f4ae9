//! Recognizing any small gate, such as a majority or a three-way parity, by its truth table.

use smallvec::SmallVec;

use crate::{COLUMNS, Circuit, Cnf, Edge, Lit, Var, factor};

/// A function of six inputs never needs more clauses than it has rows.
const MAX_CLAUSES: usize = 64;

/// The function of `output` if the latest of its clauses at `positions` always force it, and the
/// clauses that hold by that function. Each input has both polarities in the clauses.
pub(super) fn recognize(
    cnf: &Cnf,
    output: Var,
    positions: &[usize],
    circuit: &mut Circuit,
) -> Option<(Edge, Vec<usize>)> {
    let body = |at: usize| cnf[at].iter().copied().filter(|lit| lit.var() != output);
    let (mut inputs, mut chosen) = (SmallVec::<[Var; 12]>::new(), Vec::new());
    for &at in positions.iter().rev().take(MAX_CLAUSES) {
        let new: SmallVec<[Var; 6]> =
            body(at).map(Lit::var).filter(|v| !inputs.contains(v)).collect();
        if inputs.len() + new.len() <= COLUMNS.len() {
            inputs.extend(new);
            chosen.push(at);
        }
    }
    // A clause with a pure literal is never needed to force the output.
    loop {
        let present: Vec<Lit> = chosen.iter().flat_map(|&at| body(at)).collect();
        let before = chosen.len();
        chosen.retain(|&at| body(at).all(|lit| present.contains(&!lit)));
        if chosen.len() == before {
            break;
        }
    }
    let column = |lit: Lit| {
        let table = COLUMNS[inputs.iter().position(|&var| var == lit.var()).expect("an input")];
        if lit.is_positive() { table } else { !table }
    };
    let forcing = |at: usize| body(at).fold(u64::MAX, |rows, lit| rows & !column(lit));
    let (raising, mut lowering): (Vec<usize>, Vec<usize>) =
        chosen.into_iter().partition(|&at| cnf[at].contains(&output.positive()));
    let [high, low] =
        [&raising, &lowering].map(|c| c.iter().fold(0, |rows, &at| rows | forcing(at)));
    if high | low != u64::MAX {
        return None;
    }
    let function = !factor(raising.iter().map(|&at| body(at).collect()).collect(), circuit);
    lowering.retain(|&at| forcing(at) & high == 0);
    Some((function, [raising, lowering].concat()))
}
