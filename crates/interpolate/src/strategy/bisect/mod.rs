//! Many interpolants by bisection.
//!
//! A cut in the middle is separated first. Then the parts below it are solved against the denied
//! result, and those above with it asserted. So the links chain by construction, each level of the
//! recursion reads the problem once, and the halves are independent.

mod segment;

use craig_logic::Encoding;
use craig_proofs::Refutation;

use self::segment::Segment;
use super::one_cut;
use super::plan::Method;
use crate::problem::{Interpolant, Partition, Tree};
use crate::run::{Halt, Run};

/// Interpolants over the whole problem's variables, each with the output that it is.
type Outputs = Vec<(usize, Interpolant)>;

pub(super) fn interpolate(
    method: Method,
    partition: Partition,
    tree: &Tree,
    given: Option<&Refutation>,
    run: &mut Run,
) -> Result<Interpolant, Halt> {
    let mut outputs = divide(method, Segment::whole(partition, tree), given, run)?;
    outputs.sort_by_key(|&(output, _)| output);
    Ok(Interpolant::concat(outputs.into_iter().map(|(_, found)| found).collect()))
}

fn divide(
    method: Method,
    mut segment: Segment,
    given: Option<&Refutation>,
    run: &mut Run,
) -> Result<Outputs, Halt> {
    let node = segment.middle();
    let found =
        one_cut::separate(method, &segment.partition.cut_above(&segment.tree, node), given, run)?;
    let encoding = if run.settings.lyndon { Encoding::ByPolarity } else { Encoding::Full };
    let [lower, upper] = segment.halves(node, &found, encoding);
    let size = segment.partition.cnf().len();
    let (lower, upper) = run.stage("bisect", |run| {
        let half = |half: Option<Segment>| {
            half.map(|half| divide(method, half, None, &mut run.inner())).transpose()
        };
        run.workers.join(size, || half(lower), || half(upper))
    });
    let mut outputs: Outputs =
        segment.outputs[node].map(|at| (at, segment.exported(&found))).into_iter().collect();
    for half in [lower, upper] {
        outputs.extend(half.map_err(Halt::after_proof)?.into_iter().flatten());
    }
    Ok(outputs)
}
