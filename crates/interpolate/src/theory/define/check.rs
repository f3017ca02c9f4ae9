//! Judging definitions by their vocabulary and by a fresh solver.

use craig_logic::{Circuit, ClauseSink, Edge, Encoding, Node, Prefix, Tseitin, Var};

use super::neighbourhood::Neighbourhoods;
use crate::problem::{Task, flags};
use crate::run::{Error, Settings, is_satisfiable, solver_for};

/// Work: what trying a neighbourhood costs. The solver for all clauses is asked first for as long
/// as it is the cheaper of the two.
const NEIGHBOURHOOD_WORK: u64 = 1000;
/// Work: that solver spends this much for each try that may fail, so that failures add little.
const WORK_PER_FAILURE: u64 = 100_000;

/// The first of `vars` whose formula, in the task's circuit, is no definition of it: one that the
/// parts make equivalent to it, and that uses none of `vars` and nothing from a later block.
pub fn check_definitions(
    task: Task,
    prefix: &Prefix,
    vars: &[Var],
    formulas: &[Edge],
    settings: &Settings,
) -> Result<Option<Var>, Error> {
    Ok(first_wrong(task, prefix, vars, formulas, settings)?.0)
}

/// The same, with the work that it took.
pub(crate) fn first_wrong(
    task: Task,
    prefix: &Prefix,
    vars: &[Var],
    formulas: &[Edge],
    settings: &Settings,
) -> Result<(Option<Var>, u64), Error> {
    let is_defined = flags(vars, task.var_count);
    let block = |var: Var| if is_defined[var.index()] { usize::MAX } else { prefix.block(var) };
    let blocks = innermost_blocks(task.circuit, formulas, block);
    let cnf = task.encode(Encoding::Full, &settings.interrupt)?.into_cnf();
    let (mut solver, mut encoder) = (solver_for(&cnf, false, settings), Tseitin::default());
    let (mut known, mut loaded) = (Neighbourhoods::new(&cnf), cnf.len());
    let (mut queries, mut failures, mut local_work) = (0, 0, 0);
    for ((&var, &formula), block) in vars.iter().zip(formulas).zip(blocks) {
        settings.interrupt.check()?;
        if block > prefix.block(var) || !prefix.is_existential(var) {
            return Ok((Some(var), solver.work() + local_work));
        }
        let defining = encoder.literal(task.circuit, formula, &mut known);
        for value in [true, false] {
            let differ = [var.lit(value), defining ^ value];
            let tries_nearby =
                solver.work() > NEIGHBOURHOOD_WORK * queries + WORK_PER_FAILURE * failures;
            local_work += NEIGHBOURHOOD_WORK * u64::from(tries_nearby);
            if !(tries_nearby && known.refute(&differ, settings)) {
                failures += u64::from(tries_nearby);
                solver.reserve_vars(known.clauses.var_count());
                (loaded..known.clauses.len()).for_each(|at| solver.add_clause(&known.clauses[at]));
                (loaded, queries) = (known.clauses.len(), queries + 1);
                if is_satisfiable(&mut solver, &differ)? {
                    return Ok((Some(var), solver.work() + local_work));
                }
            }
            // What is proved makes the definitions that build on this one easy.
            known.add_clause(&differ.map(|lit| !lit));
        }
    }
    Ok((None, solver.work() + local_work))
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
