//! Disjunctive normal form, and the separator from pairs of complementary literals.

use craig_logic::{Cnf, Lit, Nnf, OccurrenceIndex, Term, Var};

use super::tableau::branch::{Branch, Origin};
use crate::problem::{Side, Theory};
use crate::run::{Allowance, Limited};

/// The consistent cubes of `theory`, cut down to the literals that `keep` accepts. They are the
/// open branches of its tableau, so a formula in DNF gives no more than its own.
pub(crate) fn cubes(
    theory: &Theory,
    keep: impl Fn(Lit) -> bool,
    allowance: &mut Allowance,
) -> Limited<Cnf> {
    let mut nnf = Nnf::default();
    let root = nnf.add(&theory.circuit, theory.root);
    allowance.grant(theory.circuit.node_count());
    let (mut branch, mut cubes) =
        (Branch::new(&nnf, theory.var_count), Cnf::with_vars(theory.var_count));
    let origin = Origin { side: Side::A, level: 0 };
    // For each split on the branch: its untried operands, the one in progress, and its mark.
    let mut splits: Vec<(&[Term], Option<Term>, usize)> = Vec::new();
    let mut is_open = branch.add(root, origin, allowance)?.is_none();
    loop {
        if std::mem::take(&mut is_open) {
            if let Some(index) = branch.next_disjunction() {
                splits.push((&nnf.junctions[index].operands, None, branch.mark()));
            } else {
                allowance.make(branch.literals().len())?;
                cubes.push_iter(branch.literals().iter().copied().filter(|&lit| keep(lit)));
                if cubes[cubes.len() - 1].is_empty() {
                    return Ok(Cnf::from_iter([[]; 1]));
                }
            }
        }
        let Some((untried, tried, mark)) = splits.pop() else { return Ok(cubes) };
        branch.retreat(mark);
        // Each model is left to the branch of its first true operand, so no two cubes stand for
        // the same one, and yet no cube gains a literal.
        match tried {
            Some(Term::Literal(lit)) if branch.is_barred(Term::Literal(!lit)) => continue,
            Some(term) => branch.bar(term),
            None => {}
        }
        if let Some((&operand, rest)) = untried.split_first() {
            splits.push((rest, Some(operand), branch.mark()));
            is_open = branch.add(operand, origin, allowance)?.is_none();
        }
    }
}

/// The cubes of `a` with only the literals that are paired with a complement in a cube of `b`, or
/// `None` if two cubes have no such pair.
pub(crate) fn separate(a: &Theory, b: &Theory, allowance: &mut Allowance) -> Limited<Option<Cnf>> {
    let (in_a, in_b) = (a.signature(), b.signature());
    let mut theirs = cubes(b, |lit| in_a.contains_lit(!lit), allowance)?;
    if theirs.is_empty() {
        return Ok(Some(Cnf::from_iter([[]; 1])));
    }
    let ours = cubes(a, |lit| in_b.contains_lit(!lit), allowance)?;
    theirs.reserve_vars(a.var_count);
    let index = OccurrenceIndex::new(&theirs);
    let mut separator = Separator::new(a.var_count);
    // By cube of `b`: how many literals of the current cube contradict it.
    let mut pairs = vec![0_u32; theirs.len()];
    for cube in ours.iter() {
        if separator.absorbs(cube, allowance)? {
            continue;
        }
        let partners = |lit: Lit| index.containing(!lit);
        allowance.spend(cube.iter().map(|&lit| partners(lit).len() as u64).sum())?;
        pairs.fill(0);
        cube.iter().flat_map(|&lit| partners(lit)).for_each(|other| pairs[other] += 1);
        if pairs.contains(&0) {
            return Ok(None);
        }
        let mut paired = cube.to_vec();
        paired.reverse();
        paired.sort_by_key(|&lit| partners(lit).len());
        paired.retain(|&lit| {
            let is_needed = partners(lit).any(|other| pairs[other] == 1);
            if !is_needed {
                partners(lit).for_each(|other| pairs[other] -= 1);
            }
            is_needed
        });
        paired.sort_unstable();
        separator.push(&paired);
    }
    Ok(Some(separator.cubes))
}

/// The cubes so far. A further cube that contains one of them can reuse its pairs.
struct Separator {
    cubes: Cnf,
    /// By literal: the cubes that start with it.
    starting: Vec<Vec<usize>>,
    /// By variable: its literal in the cube in question.
    marks: Vec<Option<Lit>>,
}

impl Separator {
    fn new(var_count: usize) -> Self {
        let starting = vec![Vec::new(); 2 * var_count];
        Self { cubes: Cnf::new(), starting, marks: vec![None; var_count] }
    }

    fn push(&mut self, cube: &[Lit]) {
        self.starting[cube[0].index()].push(self.cubes.len());
        self.cubes.push(cube);
    }

    fn absorbs(&mut self, cube: &[Lit], allowance: &mut Allowance) -> Limited<bool> {
        let vars = || cube.iter().map(|lit| lit.var()).map(Var::index);
        vars().zip(cube).for_each(|(var, &lit)| self.marks[var] = Some(lit));
        let mut steps = 0;
        let found = cube.iter().flat_map(|lit| &self.starting[lit.index()]).any(|&position| {
            steps += 1;
            self.cubes[position].iter().all(|&lit| self.marks[lit.var().index()] == Some(lit))
        });
        vars().for_each(|var| self.marks[var] = None);
        allowance.spend(steps)?;
        Ok(found)
    }
}
