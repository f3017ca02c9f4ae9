//! A clause set divided into parts, and its cuts into A and B.

use std::ops::Range;

use craig_logic::{Cnf, Lit, Var};
use fixedbitset::FixedBitSet;

use super::{Allowed, Tree, flags};

/// The input clauses of a proof, divided into A and B.
pub trait Cut: Sync {
    /// One more than the largest variable index.
    fn var_count(&self) -> usize;

    /// The input clause at `position`.
    fn clause(&self, position: usize) -> &[Lit];

    /// Whether the input clause at `position` belongs to A.
    fn in_a(&self, position: usize) -> bool;

    /// Whether `var` occurs on both sides.
    fn is_shared(&self, var: Var) -> bool;
}

/// The clauses of all parts, one part after another.
#[derive(Clone, Debug, Default)]
pub struct Partition {
    cnf: Cnf,
    ends: Vec<usize>,
    /// The variables that an interpolant may use only positively, for Lyndon's condition.
    pub(crate) monotone: FixedBitSet,
}

impl Partition {
    /// The parts of `cnf` that end at the ascending positions `ends`.
    pub fn new(cnf: Cnf, ends: Vec<usize>) -> Self {
        Self { cnf, ends, monotone: FixedBitSet::new() }
    }

    /// Appends a part.
    pub fn push(&mut self, part: &Cnf) {
        self.cnf.append(part);
        self.ends.push(self.cnf.len());
    }

    /// Keeps the first `var_count` variables from being taken for new ones.
    pub(crate) fn reserve_vars(&mut self, var_count: usize) {
        self.cnf.reserve_vars(var_count);
    }

    /// All clauses, without their division.
    pub fn into_cnf(self) -> Cnf {
        self.cnf
    }

    /// All clauses.
    pub fn cnf(&self) -> &Cnf {
        &self.cnf
    }

    /// Where each part ends in [`cnf`](Self::cnf).
    pub fn ends(&self) -> &[usize] {
        &self.ends
    }

    /// The number of parts.
    pub fn part_count(&self) -> usize {
        self.ends.len()
    }

    /// The positions of the clauses of one part.
    pub fn positions(&self, part: usize) -> Range<usize> {
        part.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[part]
    }

    /// The part that has the clause at `position`.
    pub fn part_at(&self, position: usize) -> usize {
        self.ends.partition_point(|&end| end <= position)
    }

    /// The clauses of one part.
    pub fn part(&self, part: usize) -> impl Iterator<Item = &[Lit]> + Clone {
        self.positions(part).map(|position| &self.cnf[position])
    }

    /// The same parts and variables, with only the clauses at the ascending `positions`.
    pub(crate) fn restricted(&self, positions: &[usize]) -> Self {
        let mut cnf = Cnf::with_vars(self.cnf.var_count());
        cnf.extend(positions.iter().map(|&at| &self.cnf[at]));
        let ends = self.ends.iter().map(|&end| positions.partition_point(|&at| at < end));
        Self { ends: ends.collect(), cnf, monotone: self.monotone.clone() }
    }

    /// The cut whose A is made of the parts that `in_a` accepts.
    pub fn cut(&self, in_a: impl Fn(usize) -> bool) -> PartitionCut<'_> {
        let mut a = FixedBitSet::with_capacity(self.cnf.len());
        let mut sides = [(); 2].map(|()| FixedBitSet::with_capacity(self.cnf.var_count()));
        let mut literals_of_a = 0;
        for part in 0..self.part_count() {
            a.set_range(self.positions(part), in_a(part));
            let side = &mut sides[usize::from(in_a(part))];
            let literals = self.part(part).flatten().inspect(|lit| side.insert(lit.var().index()));
            literals_of_a += literals.count() * usize::from(in_a(part));
        }
        let [mut shared, other] = sides;
        shared.intersect_with(&other);
        PartitionCut { cnf: &self.cnf, a, literals_of_a, shared, monotone: &self.monotone }
    }

    /// The same parts, of which only the first to have one of `vars` keeps it. Every other gets a
    /// copy of its own. Returns each copy with its original too.
    pub(crate) fn with_copies(&self, vars: &[Var]) -> (Self, Vec<(Var, Var)>) {
        let (mut cnf, is_copied) =
            (Cnf::with_vars(self.cnf.var_count()), flags(vars, self.cnf.var_count()));
        // By variable: the latest part that has it, and what that part calls it.
        let (mut names, mut copies) = (vec![None; self.cnf.var_count()], Vec::new());
        for part in 0..self.part_count() {
            for clause in self.part(part) {
                cnf.push_iter(clause.iter().map(|&lit| {
                    let name = &mut names[lit.var().index()];
                    let var = match *name {
                        Some((owner, var)) if owner == part => var,
                        Some(_) if is_copied.contains(lit.var().index()) => {
                            copies.push((Var::new(self.cnf.var_count() + copies.len()), lit.var()));
                            copies[copies.len() - 1].0
                        }
                        _ => lit.var(),
                    };
                    *name = Some((part, var));
                    lit.with_var(var)
                }));
            }
        }
        (Self { cnf, ends: self.ends.clone(), monotone: self.monotone.clone() }, copies)
    }

    /// The cuts of `tree` that share each variable of the clauses at the ascending `positions`.
    pub(crate) fn shared(&self, tree: &Tree, positions: impl Iterator<Item = usize>) -> Allowed {
        // Most variables stay in one part, so the first of each is listed only with a second.
        let mut latest: Vec<Option<u32>> = vec![None; self.cnf.var_count()];
        let (mut occurrences, mut part) = (Vec::new(), 0);
        for position in positions {
            while self.ends[part] <= position {
                part += 1;
            }
            for &lit in &self.cnf[position] {
                let earlier = latest[lit.var().index()].replace(part as u32);
                if let Some(earlier) = earlier.filter(|&earlier| earlier != part as u32) {
                    occurrences.extend([earlier as usize, part].map(|at| (lit, tree.node_of(at))));
                }
            }
        }
        Allowed::at_cuts(tree, false, occurrences).without_negations(&self.monotone)
    }

    /// The cut after the first part.
    pub(crate) fn first_cut(&self) -> PartitionCut<'_> {
        self.cut(|part| part == 0)
    }

    /// The cut above `node` of `tree`.
    pub(crate) fn cut_above(&self, tree: &Tree, node: usize) -> PartitionCut<'_> {
        self.cut(|part| tree.is_below(part, node))
    }
}

impl<'a> FromIterator<&'a Cnf> for Partition {
    fn from_iter<I: IntoIterator<Item = &'a Cnf>>(parts: I) -> Self {
        let mut partition = Self::default();
        for part in parts {
            partition.push(part);
        }
        partition
    }
}

/// One side of a cut.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// The side that implies the interpolant.
    A,
    /// The side that contradicts it.
    B,
}

impl Side {
    /// Its position in a pair that has A first.
    pub(crate) fn index(self) -> usize {
        usize::from(self == Self::B)
    }

    /// The other side.
    pub fn opposite(self) -> Self {
        if self == Self::A { Self::B } else { Self::A }
    }
}

/// A division of the parts of a [`Partition`] into A and B.
#[derive(Clone, Debug)]
pub struct PartitionCut<'a> {
    cnf: &'a Cnf,
    /// By clause: whether it belongs to A.
    a: FixedBitSet,
    literals_of_a: usize,
    shared: FixedBitSet,
    monotone: &'a FixedBitSet,
}

impl<'a> PartitionCut<'a> {
    /// The clauses of both sides.
    pub fn cnf(&self) -> &'a Cnf {
        self.cnf
    }

    /// The positions of the clauses of one side.
    pub fn positions(&self, side: Side) -> impl Iterator<Item = usize> + Clone {
        (0..self.cnf.len()).filter(move |&position| self.in_a(position) == (side == Side::A))
    }

    /// The number of literals of one side.
    pub(crate) fn literal_count(&self, side: Side) -> usize {
        [self.literals_of_a, self.cnf.literals().len() - self.literals_of_a][side.index()]
    }

    /// A partition with A as its first part and B as its second.
    pub(crate) fn to_pair(&self) -> Partition {
        let mut cnf = Cnf::with_vars(self.cnf.var_count());
        let ends = [Side::A, Side::B].map(|side| {
            cnf.extend(self.side(side));
            cnf.len()
        });
        Partition { cnf, ends: ends.into(), monotone: self.monotone.clone() }
    }

    /// The clauses of one side.
    pub fn side(&self, side: Side) -> impl Iterator<Item = &'a [Lit]> + Clone {
        self.positions(side).map(|position| &self.cnf[position])
    }

    /// What an interpolant may use.
    pub(crate) fn allowed(&self) -> Allowed {
        self.allowing(&self.shared())
    }

    /// The same, if `vars` count as the shared variables.
    pub(crate) fn allowing(&self, vars: &[Var]) -> Allowed {
        Allowed::only(vars.iter().map(|var| var.positive()), false).without_negations(self.monotone)
    }

    /// The shared variables, in ascending order.
    pub fn shared(&self) -> Vec<Var> {
        self.shared.ones().map(Var::new).collect()
    }
}

impl Cut for PartitionCut<'_> {
    fn var_count(&self) -> usize {
        self.shared.len()
    }

    fn clause(&self, position: usize) -> &[Lit] {
        &self.cnf[position]
    }

    #[inline]
    fn in_a(&self, position: usize) -> bool {
        self.a[position]
    }

    #[inline]
    fn is_shared(&self, var: Var) -> bool {
        self.shared[var.index()]
    }
}
