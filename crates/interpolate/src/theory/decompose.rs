//! The finest splitting of a theory into axioms with disjoint signatures.
//!
//! A prime implicate lies within one block of every splitting. So the blocks start as single
//! variables, and each proof that they are no splitting yet is shrunk to a prime implicate whose
//! blocks are merged. That takes fewer rounds than there are variables.

use craig_logic::{Circuit, Cnf, Edge, Encoding, Interrupted, Lit, Part, Tseitin, Var};
use craig_solvers::Cdcl;

use crate::compact::compact_alone;
use crate::engines::elimination::reduced;
use crate::problem::{Allowed, Interpolant, Task, Theory};
use crate::run::{Error, Run, Settings, is_satisfiable, shrink_core, solver_for};

/// A partition of a theory's variables, with axioms whose conjunction is the theory.
#[derive(Debug)]
pub struct Splitting {
    /// The blocks. A contradiction without variables has one that is empty.
    pub blocks: Vec<Vec<Var>>,
    /// For each block, all that the theory says about it.
    pub axioms: Interpolant,
}

/// The finest splitting of the conjunction of the parts.
pub fn decompose(task: Task, settings: &Settings) -> Result<Splitting, Error> {
    let mut run = Run::new(settings);
    let Splitting { blocks, axioms } = run.stage("decompose", |_| split(task, settings))?;
    let axiom = |&root| compact_alone(Interpolant::new(&axioms.circuit, &[root]), false, &mut run);
    let axioms = Interpolant::concat(axioms.roots.iter().map(axiom).collect());
    match Allowed::by_blocks(&blocks).violation(&axioms.circuit, &axioms.roots) {
        Some((block, _)) => Err(Error::stray_atom(block)),
        None => Ok(Splitting { blocks, axioms }),
    }
}

/// Like [`decompose`], with the axioms as they come. That of a single variable is a literal or a
/// constant.
pub(crate) fn split(task: Task, settings: &Settings) -> Result<Splitting, Interrupted> {
    let theory = Theory::new(task, task.parts);
    let mut blocks = Blocks::new(theory.signature().vars(), task.var_count);
    let (mut circuit, mut cnf) = (Circuit::new(), Cnf::with_vars(task.var_count));
    let root = circuit.import(&theory.circuit, &[theory.root])[0];
    match &theory.clauses {
        Some(clauses) => cnf.append(clauses),
        None => Tseitin::new(Encoding::Full).assert(&circuit, root, &mut cnf),
    }
    let mut solver = solver_for(&cnf, false, settings);
    settings.interrupt.check()?;
    let axioms = if !is_satisfiable(&mut solver, &[])? {
        if blocks.in_use().next().is_none() {
            let axioms = Interpolant::new(&circuit, &[Edge::FALSE]);
            return Ok(Splitting { blocks: vec![Vec::new()], axioms });
        }
        vec![Edge::FALSE; task.var_count]
    } else if cnf.var_count() == task.var_count {
        split_clauses(&cnf.normalized(), &mut solver, &mut blocks, &mut circuit, settings)?
    } else {
        split_formula(root, &mut solver, &mut blocks, &mut circuit, settings)?
    };
    let axioms: Vec<Edge> = blocks.in_use().map(|block| axioms[block]).collect();
    blocks.members.retain(|members| !members.is_empty());
    Ok(Splitting { blocks: blocks.members, axioms: Interpolant::new(&circuit, &axioms) })
}

/// Shortens each clause until it lies within one block or is prime. Gives the axiom by block.
fn split_clauses(
    clauses: &Cnf,
    solver: &mut Cdcl,
    blocks: &mut Blocks,
    circuit: &mut Circuit,
    settings: &Settings,
) -> Result<Vec<Edge>, Interrupted> {
    let mut shortened = Cnf::new();
    for clause in clauses.iter() {
        let cube = clause.iter().map(|&lit| !lit).collect();
        let core = shrink_core(solver, &[], cube, |core| blocks.are_together(core), settings)?;
        blocks.merge(&core);
        shortened.push_iter(core.into_iter().map(|lit| !lit));
    }
    let mut axioms = vec![Cnf::new(); blocks.members.len()];
    for clause in reduced(shortened, settings)?.iter() {
        axioms[blocks.of(clause[0])].push(clause);
    }
    Ok(axioms.into_iter().map(|axiom| Part::Clauses(axiom).to_formula(circuit)).collect())
}

/// The blocks are a splitting exactly if the theory equals the conjunction of their cofactors,
/// which give all other variables their values in one fixed model. Gives the axiom by block.
fn split_formula(
    root: Edge,
    solver: &mut Cdcl,
    blocks: &mut Blocks,
    circuit: &mut Circuit,
    settings: &Settings,
) -> Result<Vec<Edge>, Interrupted> {
    let (model, var_count) = (solver.model(), blocks.members.len());
    let vars = circuit.support(&[root]);
    let mut judge = solver_for(&Cnf::with_vars(var_count), false, settings);
    let mut encoder = Tseitin::new(Encoding::Full);
    let theory = encoder.literal(circuit, root, &mut judge);
    let mut axioms = vec![(Edge::TRUE, theory); var_count];
    // The blocks whose cofactors are yet to be made, and to be shown to follow from the theory.
    let mut unchecked: Vec<usize> = blocks.in_use().collect();
    loop {
        settings.interrupt.check()?;
        let non_model: Vec<Lit> = if let Some(block) = unchecked.pop() {
            if blocks.members[block].is_empty() {
                continue;
            }
            let is_inside = |var: Var| blocks.of(var.positive()) == block;
            let value = |var| (!is_inside(var)).then(|| Edge::constant(model.value(var)));
            let cofactor = circuit.substitute(&[root], value)[0];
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

/// A partition of some variables. A block is known by the index of one of its members.
struct Blocks {
    members: Vec<Vec<Var>>,
    block_of: Vec<usize>,
}

impl Blocks {
    fn new(vars: impl Iterator<Item = Var>, var_count: usize) -> Self {
        let mut members = vec![Vec::new(); var_count];
        vars.for_each(|var| members[var.index()].push(var));
        Self { members, block_of: (0..var_count).collect() }
    }

    fn of(&self, lit: Lit) -> usize {
        self.block_of[lit.var().index()]
    }

    fn in_use(&self) -> impl Iterator<Item = usize> {
        (0..self.members.len()).filter(|&block| !self.members[block].is_empty())
    }

    fn are_together(&self, lits: &[Lit]) -> bool {
        lits.iter().all(|&lit| self.of(lit) == self.of(lits[0]))
    }

    /// Joins the blocks of `lits`, which are not none, and tells the block.
    fn merge(&mut self, lits: &[Lit]) -> usize {
        let blocks = lits.iter().map(|&lit| self.of(lit));
        let largest = blocks.max_by_key(|&block| self.members[block].len());
        let largest = largest.expect("a satisfiable theory has no empty core");
        for &lit in lits {
            let block = self.of(lit);
            if block != largest {
                let moved = std::mem::take(&mut self.members[block]);
                for var in &moved {
                    self.block_of[var.index()] = largest;
                }
                self.members[largest].extend(moved);
            }
        }
        largest
    }
}
