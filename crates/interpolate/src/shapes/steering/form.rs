//! Spelling out a result as clauses or as cubes.

use craig_logic::{Circuit, Cnf, Edge, Encoding, Polarity, Tseitin};

use crate::problem::{Interpolant, Partition, Side};
use crate::run::{Halt, Run};
use crate::shapes::one_cut;
use crate::shapes::plan::Method;

/// Each formula of `found` as a conjunction of clauses for A, or as a disjunction of cubes for B.
pub(super) fn normalize(
    found: &Interpolant,
    side: Side,
    run: &mut Run,
) -> Result<Interpolant, Halt> {
    let normalize = |&root: &Edge| {
        let own = Interpolant::new(&found.circuit, &[root]);
        if is_clauses(&own.circuit, own.roots[0] ^ (side == Side::B)) {
            return Ok(own);
        }
        // The only interpolant between a formula and its negation is the formula.
        let var_count = own.support().iter().max().map_or(0, |var| var.index() + 1);
        let mut cnf = Cnf::with_vars(var_count);
        let ends = [own.roots[0], !own.roots[0]].map(|root| {
            Tseitin::new(Encoding::ByPolarity).assert(&own.circuit, root, &mut cnf);
            cnf.len()
        });
        let pair = Partition::new(cnf, ends.into());
        Ok::<_, Halt>(
            one_cut::separate(
                Method::NormalForm(side),
                &pair.first_cut(),
                None,
                &mut run.unbounded(),
            )?
            .interpolant,
        )
    };
    Ok(Interpolant::concat(found.roots.iter().map(normalize).collect::<Result<_, _>>()?))
}

/// Whether no conjunction lies below a disjunction in `root`.
fn is_clauses(circuit: &Circuit, root: Edge) -> bool {
    let cone = circuit.cone(&[root]);
    let polarities = circuit.polarities(&cone, &[root]);
    cone.nodes().iter().zip(polarities).all(|(id, polarity)| {
        let is_disjunction = polarity.contains(Polarity::NEGATIVE);
        let mut operands = circuit.operands(id.edge()).into_iter().flatten();
        !is_disjunction
            || operands.all(|edge| !edge.is_negated() || circuit.operands(edge).is_none())
    })
}
