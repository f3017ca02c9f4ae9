//! Tree interpolants from any method for two sides.
//!
//! Each node is separated from the rest with the finished subtrees replaced by their interpolants.
//! So the results chain whatever the method does.

use std::borrow::Cow;

use craig_logic::{Circuit, Edge, Part};

use crate::pipeline::Halt;
use crate::{Interpolant, Task, Tree};

/// The interpolants of `tree`, where `separate` gives one for the parts of A and those of B.
pub(crate) fn interpolate(
    task: Task,
    tree: &Tree,
    mut separate: impl FnMut(Task, [Vec<&Part>; 2]) -> Result<Interpolant, Halt>,
) -> Result<Interpolant, Halt> {
    let mut circuit = task.circuit.clone();
    let mut open: Vec<(usize, Cow<Part>)> = (task.parts.iter().enumerate())
        .map(|(index, part)| (tree.node_of(index), Cow::Borrowed(part)))
        .collect();
    let mut results = vec![Edge::TRUE; tree.node_count()];
    for &node in tree.bottom_up() {
        let Some(parent) = tree.parent(node) else { break };
        let sides = [true, false].map(|in_a| {
            open.iter().filter(|(at, _)| (*at == node) == in_a).map(|(_, part)| &**part).collect()
        });
        let found = separate(Task { circuit: &circuit, parts: &[], ..task }, sides)?;
        results[node] = circuit.import_as_written(&found.circuit, &found.roots, Circuit::input)[0];
        open.retain(|(at, _)| *at != node);
        open.push((parent, Cow::Owned(Part::Formula(results[node]))));
    }
    let roots: Vec<Edge> = tree.cuts().map(|node| results[node]).collect();
    Ok(Interpolant::new(&circuit, &roots))
}
