//! Doing without some atoms.
//!
//! Each part gets a copy of such an atom, and a switch that makes all copies equal. An atom whose
//! switch the contradiction does not need stays apart, so it is no longer shared.

use craig_logic::{ClauseSink, Cnf, Lit, Var};
use craig_solvers::{Cdcl, Config};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::engines::cubes::irredundant;
use crate::problem::{Partition, flags};
use crate::run::tuning::steering::PRUNING_FLOOR;
use crate::run::{Halt, Hints, Run, is_satisfiable};

/// Parts that are still contradictory, and share as few of the avoided variables as is easily
/// seen. If they can do without all of one set, they do.
pub(crate) fn without_avoided(
    mut partition: Partition,
    hints: &Hints,
    run: &mut Run,
) -> Result<Partition, Halt> {
    for avoided in &hints.avoided {
        let shared = in_several_parts(&partition, avoided);
        if !shared.is_empty() {
            let needless = run.stage("avoid", |run| needless(&partition, &shared, run))?;
            partition = apart(&partition, &needless).0;
        }
    }
    Ok(partition)
}

fn in_several_parts(partition: &Partition, vars: &[Var]) -> Vec<Var> {
    let mut first_parts = vec![None; partition.cnf().var_count()];
    let mut is_shared = flags(&[], first_parts.len());
    for part in 0..partition.part_count() {
        for var in partition.part(part).flatten().map(|lit| lit.var().index()) {
            if *first_parts[var].get_or_insert(part) != part {
                is_shared.insert(var);
            }
        }
    }
    vars.iter().copied().filter(|var| is_shared.contains(var.index())).collect()
}

/// The parts with a copy of their own for each of `vars`, and each copy with its original.
fn apart(partition: &Partition, vars: &[Var]) -> (Partition, Vec<(Var, Var)>) {
    let mut cnf = Cnf::with_vars(partition.cnf().var_count());
    let (is_copied, mut pairs, mut clause) = (flags(vars, cnf.var_count()), Vec::new(), Vec::new());
    for part in 0..partition.part_count() {
        let mut copies = FxHashMap::default();
        for lits in partition.part(part) {
            lits.clone_into(&mut clause);
            for lit in clause.iter_mut().filter(|lit| is_copied[lit.var().index()]) {
                *lit = lit.with_var(*copies.entry(lit.var()).or_insert_with(|| {
                    pairs.push((cnf.fresh_var(), lit.var()));
                    pairs[pairs.len() - 1].0
                }));
            }
            cnf.push(&clause);
        }
    }
    (Partition::new(cnf, partition.ends().to_vec()), pairs)
}

/// Those of the `shared` variables that the contradiction can do without.
fn needless(partition: &Partition, shared: &[Var], run: &Run) -> Result<Vec<Var>, Halt> {
    let (copied, pairs) = apart(partition, shared);
    let config = Config { seed: run.settings.seed, ..Config::default() };
    let mut solver = Cdcl::with_clauses(config, copied.cnf(), run.interrupt());
    if !is_satisfiable(&mut solver, &[])? {
        return Ok(shared.to_vec());
    }
    let switches: Vec<Lit> = shared.iter().map(|_| solver.fresh_var().positive()).collect();
    let switch_of: FxHashMap<Var, Lit> = shared.iter().copied().zip(switches.clone()).collect();
    for (copy, original) in pairs {
        for value in [true, false] {
            solver.add_clause(&[!switch_of[&original], copy.lit(value), original.lit(!value)]);
        }
    }
    if is_satisfiable(&mut solver, &switches)? {
        return Err(Halt::Satisfiable(None));
    }
    let (core, work): (Cnf, _) = (solver.core().chunks(1).collect(), solver.work() + PRUNING_FLOOR);
    let needed: FxHashSet<Lit> =
        irredundant(solver, &core, work).literals().iter().copied().collect();
    Ok(shared.iter().copied().filter(|var| !needed.contains(&switch_of[var])).collect())
}
