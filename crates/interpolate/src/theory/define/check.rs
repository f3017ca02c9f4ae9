//! Judging definitions by their vocabulary and by a fresh solver.

use craig_logic::{Circuit, ClauseSink, Edge, Encoding, Node, Prefix, Tseitin, Var};

use crate::problem::{Task, flags};
use crate::run::{Error, Settings, is_satisfiable, solver_for};

/// The first of `vars` whose formula, in the task's circuit, is no definition of it: one that the
/// parts make equivalent to it, and that uses none of `vars` and nothing from a later block.
pub fn check_definitions(
    task: Task,
    prefix: &Prefix,
    vars: &[Var],
    formulas: &[Edge],
    settings: &Settings,
) -> Result<Option<Var>, Error> {
    let is_defined = flags(vars, task.var_count);
    let block = |var: Var| if is_defined[var.index()] { usize::MAX } else { prefix.block(var) };
    let blocks = innermost_blocks(task.circuit, formulas, block);
    let cnf = task.encode(Encoding::Full, &settings.interrupt)?.into_cnf();
    let (mut solver, mut encoder) = (solver_for(&cnf, false, settings), Tseitin::default());
    for ((&var, &formula), block) in vars.iter().zip(formulas).zip(blocks) {
        settings.interrupt.check()?;
        if block > prefix.block(var) || !prefix.is_existential(var) {
            return Ok(Some(var));
        }
        let defining = encoder.literal(task.circuit, formula, &mut solver);
        for value in [true, false] {
            let differ = [var.lit(value), defining ^ value];
            if is_satisfiable(&mut solver, &differ)? {
                return Ok(Some(var));
            }
            // What is proved makes the definitions that build on this one easy.
            solver.add_clause(&differ.map(|lit| !lit));
        }
    }
    Ok(None)
}

/// For each of `roots` the largest `block` of its variables.
fn innermost_blocks(circuit: &Circuit, roots: &[Edge], block: impl Fn(Var) -> usize) -> Vec<usize> {
    let cone = circuit.cone(roots);
    let mut blocks: Vec<usize> = Vec::with_capacity(cone.nodes().len());
    for &id in cone.nodes() {
        blocks.push(match circuit.node(id) {
            Node::False => 0,
            Node::Input(var) => block(var),
            Node::And(a, b) => blocks[cone.position(a.node())].max(blocks[cone.position(b.node())]),
        });
    }
    roots.iter().map(|root| blocks[cone.position(root.node())]).collect()
}
