//! Clause sets in one flat array.

use std::ops::Index;

use crate::{Lit, Var};

/// Anything that takes clauses and hands out variables: a [`Cnf`] or a solver.
pub trait ClauseSink {
    /// A variable that no clause mentions yet.
    fn fresh_var(&mut self) -> Var;

    /// Adds the disjunction of `clause`.
    fn add_clause(&mut self, clause: &[Lit]);
}

/// A list of clauses, kept as given: with duplicates, tautologies and repeated literals.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Cnf {
    literals: Vec<Lit>,
    ends: Vec<u32>,
    var_count: usize,
}

impl Cnf {
    /// The most literals that one clause set holds; readers refuse more.
    pub const MAX_LITERALS: usize = u32::MAX as usize;

    /// An empty clause set.
    pub fn new() -> Self {
        Self::default()
    }

    /// An empty clause set whose fresh variables start at `var_count`.
    pub fn with_vars(var_count: usize) -> Self {
        Self { var_count, ..Self::default() }
    }

    /// The clauses given by nonzero DIMACS numbers, with variable `n` at index `n - 1`.
    pub fn from_dimacs<C: AsRef<[i32]>>(clauses: impl IntoIterator<Item = C>) -> Self {
        let mut cnf = Self::new();
        for clause in clauses {
            cnf.push_iter(clause.as_ref().iter().map(|&number| Lit::from_dimacs(number)));
        }
        cnf
    }

    /// Appends a clause.
    pub fn push(&mut self, clause: &[Lit]) {
        self.push_iter(clause.iter().copied());
    }

    /// Appends the clause of the given literals.
    pub fn push_iter(&mut self, clause: impl IntoIterator<Item = Lit>) {
        for lit in clause {
            self.var_count = self.var_count.max(lit.var().index() + 1);
            self.literals.push(lit);
        }
        self.ends.push(u32::try_from(self.literals.len()).expect("at most MAX_LITERALS literals"));
    }

    /// Appends all clauses of `other`.
    pub fn append(&mut self, other: &Self) {
        self.reserve_vars(other.var_count);
        self.extend(other.iter());
    }

    /// Raises the variable count to at least `var_count`.
    pub fn reserve_vars(&mut self, var_count: usize) {
        self.var_count = self.var_count.max(var_count);
    }

    /// Keeps the first `len` clauses.
    pub fn truncate(&mut self, len: usize) {
        self.ends.truncate(len);
        self.literals.truncate(self.ends.last().map_or(0, |&end| end as usize));
    }

    /// The clauses with each literal replaced or left out.
    pub fn map_literals(&self, mut map: impl FnMut(Lit) -> Option<Lit>) -> Self {
        let mut mapped = Self::with_vars(self.var_count);
        for clause in self.iter() {
            mapped.push_iter(clause.iter().filter_map(|&lit| map(lit)));
        }
        mapped
    }

    /// The clauses over variables without gaps, in their old order, and the old variable of each.
    pub fn condensed(mut self) -> (Self, Vec<Var>) {
        let mut old: Vec<Var> = Vec::new();
        // A few clauses must not pay for every variable of a large problem.
        if self.literals.len() < self.var_count {
            old.extend(self.literals.iter().map(|lit| lit.var()));
            old.sort_unstable();
            old.dedup();
            let new = |lit: Lit| Var::new(old.partition_point(|&var| var < lit.var()));
            self.literals.iter_mut().for_each(|lit| *lit = lit.with_var(new(*lit)));
        } else {
            let mut is_used = vec![false; self.var_count];
            self.literals.iter().for_each(|lit| is_used[lit.var().index()] = true);
            old.extend(Var::range(self.var_count).filter(|var| is_used[var.index()]));
            let mut new = vec![Var::default(); self.var_count];
            old.iter().enumerate().for_each(|(index, var)| new[var.index()] = Var::new(index));
            self.literals.iter_mut().for_each(|lit| *lit = lit.with_var(new[lit.var().index()]));
        }
        self.var_count = old.len();
        (self, old)
    }

    /// The clauses sorted within, without repeated literals and without tautologies.
    pub fn normalized(&self) -> Self {
        let (mut result, mut lits) = (Self::with_vars(self.var_count), Vec::new());
        for clause in self.iter() {
            clause.clone_into(&mut lits);
            lits.sort_unstable();
            lits.dedup();
            if !lits.windows(2).any(|pair| pair[0] == !pair[1]) {
                result.push(&lits);
            }
        }
        result
    }

    /// The number of clauses.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether there is no clause.
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// One more than the largest variable index mentioned or reserved.
    pub fn var_count(&self) -> usize {
        self.var_count
    }

    /// The literals of all clauses, one clause after another.
    pub fn literals(&self) -> &[Lit] {
        &self.literals
    }

    /// The clauses in order.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &[Lit]> + ExactSizeIterator + Clone {
        (0..self.len()).map(|index| &self[index])
    }
}

impl Index<usize> for Cnf {
    type Output = [Lit];

    #[inline]
    fn index(&self, index: usize) -> &[Lit] {
        let start = if index == 0 { 0 } else { self.ends[index - 1] };
        &self.literals[start as usize..self.ends[index] as usize]
    }
}

impl<C: AsRef<[Lit]>> Extend<C> for Cnf {
    fn extend<I: IntoIterator<Item = C>>(&mut self, clauses: I) {
        for clause in clauses {
            self.push(clause.as_ref());
        }
    }
}

impl<C: AsRef<[Lit]>> FromIterator<C> for Cnf {
    fn from_iter<I: IntoIterator<Item = C>>(clauses: I) -> Self {
        let mut cnf = Self::new();
        cnf.extend(clauses);
        cnf
    }
}

impl ClauseSink for Cnf {
    fn fresh_var(&mut self) -> Var {
        self.var_count += 1;
        Var::new(self.var_count - 1)
    }

    fn add_clause(&mut self, clause: &[Lit]) {
        self.push(clause);
    }
}
