//! Tree interpolants by the systems that work on the two sides as written.
//!
//! Each node is separated from the rest with the finished subtrees replaced by their interpolants.
//! So the results chain whatever the system does.

use std::borrow::Cow;

use craig_logic::{Circuit, Edge, Part};

use super::plan::Direct;
use crate::compact::compact_alone;
use crate::engines::{dnf, extreme, tableau};
use crate::problem::{Interpolant, Task, Theory, Tree, conjoin};
use crate::run::{Allowance, Halt, Run, stopped};

const BETTER: &str = "the system auto";

pub(super) fn interpolate(
    direct: Direct,
    task: Task,
    tree: &Tree,
    run: &mut Run,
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
        let found = separate(direct, Task { circuit: &circuit, parts: &[], ..task }, &sides, run)
            .map_err(
            |halt| if node == tree.bottom_up()[0] { halt } else { halt.after_proof() },
        )?;
        results[node] = circuit.import_as_written(&found.circuit, &found.roots, Circuit::input)[0];
        open.retain(|(at, _)| *at != node);
        open.push((parent, Cow::Owned(Part::Formula(results[node]))));
    }
    let roots: Vec<Edge> = tree.cuts().map(|node| results[node]).collect();
    Ok(Interpolant::new(&circuit, &roots))
}

fn separate(
    direct: Direct,
    task: Task,
    sides: &[Vec<&Part>; 2],
    run: &mut Run,
) -> Result<Interpolant, Halt> {
    let found = match direct {
        Direct::Dnf => run.stage("dnf", |run| by_dnf(task, sides, run)),
        Direct::Tableau => run.stage("tableau", |run| by_tableau(task, sides, run)),
        Direct::Strongest => extreme::separate(task, sides, false, run),
        Direct::Weakest => extreme::separate(task, sides, true, run),
    }?;
    run.statistics.engine = run.settings.system.name();
    let is_lyndon = run.settings.lyndon || matches!(direct, Direct::Dnf | Direct::Tableau);
    Ok(compact_alone(found, is_lyndon, run))
}

fn by_dnf(task: Task, sides: &[Vec<&Part>; 2], run: &Run) -> Result<Interpolant, Halt> {
    let [a, b] = sides.each_ref().map(|side| Theory::new(task, side.iter().copied()));
    let cubes =
        dnf::separate(&a, &b, &mut Allowance::new(run.settings.size_limit, run.interrupt()))
            .map_err(|cause| stopped(cause, "the DNF", BETTER, run.settings))?
            .ok_or(Halt::Satisfiable(None))?;
    Ok(Interpolant::of_clauses(&cubes.map_literals(|lit| Some(!lit)), true))
}

fn by_tableau(task: Task, sides: &[Vec<&Part>; 2], run: &Run) -> Result<Interpolant, Halt> {
    let mut circuit = Circuit::new();
    let roots = sides.each_ref().map(|side| conjoin(task, side.iter().copied(), &mut circuit));
    let allowance = Allowance::new(run.settings.size_limit, run.interrupt());
    let separator = tableau::separate(&mut circuit, roots, task.var_count, None, allowance)
        .map_err(|cause| stopped(cause, "the tableau", BETTER, run.settings))?
        .ok_or(Halt::Satisfiable(None))?;
    Ok(Interpolant::new(&circuit, &[separator]))
}
