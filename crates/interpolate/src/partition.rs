//! A clause set divided into parts, and its cuts into A and B.

use std::ops::Range;

use craig_logic::{Cnf, Lit, Var};

/// On which sides of a cut a variable occurs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    /// Only in A.
    A,
    /// Only in B, or nowhere.
    B,
    /// In both, so that an interpolant may use it.
    Shared,
}

impl Scope {
    /// The scope of a variable that does or does not occur on each side.
    pub fn of(in_a: bool, in_b: bool) -> Self {
        match (in_a, in_b) {
            (true, true) => Self::Shared,
            (true, false) => Self::A,
            (false, _) => Self::B,
        }
    }
}

/// The input clauses of a proof, divided into A and B.
pub trait Cut: Sync {
    /// One more than the largest variable index.
    fn var_count(&self) -> usize;

    /// The input clause at `position`.
    fn clause(&self, position: usize) -> &[Lit];

    /// Whether the input clause at `position` belongs to A.
    fn in_a(&self, position: usize) -> bool;

    /// Where `var` occurs.
    fn scope(&self, var: Var) -> Scope;
}

/// The clauses of all parts, one part after another.
#[derive(Clone, Debug, Default)]
pub struct Partition {
    cnf: Cnf,
    ends: Vec<usize>,
}

impl Partition {
    /// The parts of `cnf` that end at the ascending positions `ends`.
    pub fn new(cnf: Cnf, ends: Vec<usize>) -> Self {
        Self { cnf, ends }
    }

    /// Appends a part.
    pub fn push(&mut self, part: &Cnf) {
        self.cnf.append(part);
        self.ends.push(self.cnf.len());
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

    /// The clauses of one part.
    pub fn part(&self, part: usize) -> impl Iterator<Item = &[Lit]> + Clone {
        self.positions(part).map(|position| &self.cnf[position])
    }

    /// The cut whose A is made of the parts that `in_a` accepts.
    pub fn cut(&self, in_a: impl Fn(usize) -> bool) -> PartitionCut<'_> {
        let mut a = Vec::with_capacity(self.cnf.len());
        for (part, &end) in self.ends.iter().enumerate() {
            a.resize(end, in_a(part));
        }
        let mut sides = vec![[false; 2]; self.cnf.var_count()];
        for (position, clause) in self.cnf.iter().enumerate() {
            let side = usize::from(!a[position]);
            for lit in clause {
                sides[lit.var().index()][side] = true;
            }
        }
        let scopes = sides.into_iter().map(|[in_a, in_b]| Scope::of(in_a, in_b)).collect();
        PartitionCut { cnf: &self.cnf, a, scopes }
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
    a: Vec<bool>,
    scopes: Vec<Scope>,
}

impl<'a> PartitionCut<'a> {
    /// The clauses of both sides.
    pub fn cnf(&self) -> &'a Cnf {
        self.cnf
    }

    /// Where each run of clauses of one side ends.
    pub fn group_ends(&self) -> Vec<usize> {
        let count = self.a.len();
        (1..=count).filter(|&end| end == count || self.a[end] != self.a[end - 1]).collect()
    }

    /// The positions of the clauses of one side.
    pub fn positions(&self, side: Side) -> impl Iterator<Item = usize> + Clone {
        (0..self.cnf.len()).filter(move |&position| self.in_a(position) == (side == Side::A))
    }

    /// The clauses of one side.
    pub fn side(&self, side: Side) -> impl Iterator<Item = &'a [Lit]> + Clone {
        self.positions(side).map(|position| &self.cnf[position])
    }

    /// The shared variables, in ascending order.
    pub fn shared(&self) -> Vec<Var> {
        Var::range(self.scopes.len()).filter(|&var| self.scope(var) == Scope::Shared).collect()
    }
}

impl Cut for PartitionCut<'_> {
    fn var_count(&self) -> usize {
        self.scopes.len()
    }

    fn clause(&self, position: usize) -> &[Lit] {
        &self.cnf[position]
    }

    #[inline]
    fn in_a(&self, position: usize) -> bool {
        self.a[position]
    }

    #[inline]
    fn scope(&self, var: Var) -> Scope {
        self.scopes[var.index()]
    }
}
