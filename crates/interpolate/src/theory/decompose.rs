//! The finest splitting of a theory into axioms with disjoint signatures.
//!
//! A prime implicate lies within one block of every splitting. So the blocks start as single
//! variables, and each proof that they are no splitting yet is shrunk to a prime implicate whose
//! blocks are merged. That takes fewer rounds than there are variables.

use std::collections::BTreeSet;

use craig_logic::{
    Assignment, Circuit, Cnf, Edge, Encoding, Interrupted, Lit, Part, QuantifyError, Tseitin, Var,
};
use craig_solvers::Cdcl;

use super::Offer;
use super::blocks::Blocks;
use super::conjuncts::{clauses_of, conjuncts, encode, read_once};
use super::primes::Primes;
use crate::compact::compact_alone;
use crate::engines::elimination::reduced;
use crate::problem::{Allowed, Interpolant, Task, Theory};
use crate::run::{Error, Run, Settings, is_satisfiable, shrink_core, solver_for, stopped};

/// A partition of a theory's variables, with axioms whose conjunction is the theory.
#[derive(Clone, Debug)]
pub struct Splitting {
    /// The blocks. A contradiction without variables has one that is empty.
    pub blocks: Vec<Vec<Var>>,
    /// For each block, all that the theory says about it.
    pub axioms: Interpolant,
    /// What the solver of the theory spent.
    pub work: u64,
}

/// The finest splitting of the conjunction of the parts.
pub fn decompose(
    task: Task,
    settings: &Settings,
    offer: Offer<Splitting>,
) -> Result<Splitting, Error> {
    let mut run = Run::new(settings);
    let found = run.stage("decompose", |_| split(task, settings))?;
    offer(&found);
    let Splitting { blocks, axioms, work } = found;
    let axiom = |&root| compact_alone(Interpolant::new(&axioms.circuit, &[root]), false, &mut run);
    let axioms = Interpolant::concat(axioms.roots.iter().map(axiom).collect());
    match Allowed::by_blocks(&blocks).violation(&axioms.circuit, &axioms.roots) {
        Some((block, _)) => Err(Error::stray_atom(block)),
        None => Ok(Splitting { blocks, axioms, work }),
    }
}

/// Like [`decompose`], with the axioms as they come. That of a single variable is a literal or a
/// constant.
pub(crate) fn split(task: Task, settings: &Settings) -> Result<Splitting, Error> {
    let theory = Theory::new(task, task.parts);
    let mut blocks = Blocks::new(theory.signature().vars(), task.var_count);
    let (mut circuit, mut cnf) = (Circuit::new(), Cnf::with_vars(task.var_count));
    let root = circuit.import(&theory.circuit, &[theory.root])[0];
    match &theory.clauses {
        Some(clauses) => cnf.append(clauses),
        None => Tseitin::new(Encoding::Full).assert(&circuit, root, &mut cnf),
    }
    let is_clausal = cnf.var_count() == task.var_count;
    if !is_clausal {
        // With fewer auxiliaries, models under random phases take far fewer conflicts.
        cnf = encode(task, &settings.interrupt)?;
    }
    let mut solver = solver_for(&cnf, false, settings);
    settings.interrupt.check()?;
    let has_model = is_satisfiable(&mut solver, &[])?;
    if has_model {
        for atoms in read_once(&circuit, &conjuncts(&circuit, root)) {
            blocks.merge(&atoms);
        }
    }
    let axioms = if !has_model {
        if blocks.in_use().next().is_none() {
            let axioms = Interpolant::new(&circuit, &[Edge::FALSE]);
            return Ok(Splitting { blocks: vec![Vec::new()], axioms, work: solver.work() });
        }
        vec![Edge::FALSE; task.var_count]
    } else if is_clausal {
        split_clauses(&cnf.normalized(), &mut solver, &mut blocks, &mut circuit, settings)?
    } else {
        split_formula(root, &mut solver, &mut blocks, &mut circuit, settings)?
    };
    let axioms: Vec<Edge> = blocks.in_use().map(|block| axioms[block]).collect();
    blocks.members.retain(|members| !members.is_empty());
    let axioms = Interpolant::new(&circuit, &axioms);
    Ok(Splitting { blocks: blocks.members, axioms, work: solver.work() })
}

/// Shortens each of the implicates `clauses` until it lies within one block, or is prime and
/// joins its blocks.
fn merge_by(
    clauses: &mut [Vec<Lit>],
    solver: &mut Cdcl,
    blocks: &mut Blocks,
    settings: &Settings,
) -> Result<(), Interrupted> {
    let mut primes = Primes::new(solver, blocks.members.len(), settings.seed);
    for at in primes.schedule(clauses) {
        let clause = &mut clauses[at];
        primes.shorten(clause, |lits| blocks.are_together(lits), &settings.interrupt)?;
        clause.sort_unstable();
        blocks.merge(clause);
    }
    Ok(())
}

/// Gives the axiom by block.
fn split_clauses(
    clauses: &Cnf,
    solver: &mut Cdcl,
    blocks: &mut Blocks,
    circuit: &mut Circuit,
    settings: &Settings,
) -> Result<Vec<Edge>, Interrupted> {
    let mut shortened: Vec<Vec<Lit>> = clauses.iter().map(<[Lit]>::to_vec).collect();
    merge_by(&mut shortened, solver, blocks, settings)?;
    let mut axioms = vec![Cnf::new(); blocks.members.len()];
    for clause in reduced(shortened.into_iter().collect(), settings).iter() {
        axioms[blocks.of(clause[0])].push(clause);
    }
    Ok(axioms.into_iter().map(|axiom| Part::Clauses(axiom).to_formula(circuit)).collect())
}

/// Gives the axiom by block: the theory's cofactor in which all other variables have their values
/// in one fixed model.
fn split_formula(
    root: Edge,
    solver: &mut Cdcl,
    blocks: &mut Blocks,
    circuit: &mut Circuit,
    settings: &Settings,
) -> Result<Vec<Edge>, Error> {
    let (model, conjuncts) = (solver.model(), conjuncts(circuit, root));
    let (mut clauses, mut large) = (Vec::new(), Vec::new());
    for (index, &conjunct) in conjuncts.iter().enumerate() {
        settings.interrupt.poll(index)?;
        match clauses_of(circuit, conjunct) {
            Some(own) => clauses.extend(own),
            None => large.push(conjunct),
        }
    }
    merge_by(&mut clauses, solver, blocks, settings)?;
    if blocks.sole_blocks(circuit, &large).contains(&None) {
        return merge_by_cofactors(root, &model, solver, blocks, circuit, settings);
    }
    // Every conjunct follows from implicates within single blocks, so these are a splitting.
    let (mut axioms, start) = (vec![Edge::TRUE; blocks.members.len()], circuit.node_count());
    for (&conjunct, sole) in conjuncts.iter().zip(blocks.sole_blocks(circuit, &conjuncts)) {
        if let Some(block) = sole {
            axioms[block] = circuit.and(axioms[block], conjunct);
            continue;
        }
        let vars = circuit.support(&[conjunct]).into_iter();
        for block in vars.map(|var| blocks.of(var.positive())).collect::<BTreeSet<_>>() {
            require_room(circuit.node_count() - start, settings)?;
            let cofactor = blocks.cofactor(block, conjunct, &model, circuit);
            axioms[block] = circuit.and(axioms[block], cofactor);
        }
    }
    Ok(axioms)
}

/// Stops the making of cofactors at the interrupt, or once they have too many `gates` in all. Each
/// can be as large as the theory, and there can be two for each variable.
fn require_room(gates: usize, settings: &Settings) -> Result<(), Error> {
    settings.interrupt.check()?;
    if gates > settings.size_limit {
        let better = "the same theory as clauses";
        return Err(stopped(QuantifyError::SizeLimit, "the cofactors", better, settings));
    }
    Ok(())
}

/// The blocks are a splitting exactly if the theory equals the conjunction of their cofactors.
fn merge_by_cofactors(
    root: Edge,
    model: &Assignment,
    solver: &mut Cdcl,
    blocks: &mut Blocks,
    circuit: &mut Circuit,
    settings: &Settings,
) -> Result<Vec<Edge>, Error> {
    let (var_count, start) = (blocks.members.len(), circuit.node_count());
    let vars = circuit.support(&[root]);
    let mut judge = solver_for(&Cnf::with_vars(var_count), false, settings);
    let mut encoder = Tseitin::new(Encoding::Full);
    let theory = encoder.literal(circuit, root, &mut judge);
    let mut axioms = vec![(Edge::TRUE, theory); var_count];
    // The blocks whose cofactors are yet to be made, and to be shown to follow from the theory.
    let mut unchecked: Vec<usize> = blocks.in_use().collect();
    loop {
        require_room(circuit.node_count() - start, settings)?;
        let non_model: Vec<Lit> = if let Some(block) = unchecked.pop() {
            if blocks.members[block].is_empty() {
                continue;
            }
            let is_inside = |var: Var| blocks.of(var.positive()) == block;
            let cofactor = blocks.cofactor(block, root, model, circuit);
            axioms[block] = (cofactor, encoder.literal(circuit, cofactor, &mut judge));
            if !is_satisfiable(&mut judge, &[theory, !axioms[block].1])? {
                continue;
            }
            let value = |var: Var| {
                if is_inside(var) { judge.holds(var.positive()) } else { model.value(var) }
            };
            vars.iter().map(|&var| var.lit(value(var))).collect()
        } else {
            let cofactors = blocks.in_use().map(|block| axioms[block].1);
            if !is_satisfiable(&mut judge, &cofactors.chain([!theory]).collect::<Vec<_>>())? {
                return Ok(axioms.into_iter().map(|(cofactor, _)| cofactor).collect());
            }
            vars.iter().map(|&var| var.lit(judge.holds(var.positive()))).collect()
        };
        // Either way it agrees with some model on each block, so its core spans several.
        let core = shrink_core(solver, &[], non_model, |_| false, settings)?;
        unchecked.push(blocks.merge(&core));
    }
}
