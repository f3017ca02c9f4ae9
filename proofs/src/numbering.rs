//! The numbers by which proof files know variables and input clauses.

use craig_logic::{Cnf, Lit, Var};
use rustc_hash::FxHashMap;

/// The DIMACS number of each variable, and the place of each input clause in the user's file.
///
/// The default gives the variable at index `i` the number `i + 1` and keeps the clauses in order.
#[derive(Clone, Debug, Default)]
pub struct Numbering {
    numbers: Vec<u32>,
    largest: u32,
    positions: Option<Vec<u32>>,
}

impl Numbering {
    /// Takes the distinct, nonzero numbers of the variables by index. Variables beyond them are
    /// numbered on from the largest.
    pub fn new(numbers: Vec<u32>) -> Self {
        Self { largest: numbers.iter().copied().max().unwrap_or(0), numbers, positions: None }
    }

    /// Sets the position in the user's file, from zero, of each input clause. With `None` the
    /// file has the clauses in order.
    pub fn with_positions(self, positions: Option<Vec<u32>>) -> Self {
        Self { positions, ..self }
    }

    /// The DIMACS number of `lit`.
    #[inline]
    pub fn to_dimacs(&self, lit: Lit) -> i64 {
        let index = lit.var().index();
        let number = match self.numbers.get(index) {
            Some(&number) => i64::from(number),
            None => i64::from(self.largest) + (index - self.numbers.len()) as i64 + 1,
        };
        if lit.is_negative() { -number } else { number }
    }

    /// The id that proof files give the input clause at `index`: its position, from one.
    #[inline]
    pub fn clause_id(&self, index: usize) -> u64 {
        let position = self.positions.as_ref().and_then(|positions| positions.get(index));
        position.map_or(index as u64, |&position| u64::from(position)) + 1
    }

    /// The largest id of an input clause.
    pub(crate) fn last_clause_id(&self, inputs: &Cnf) -> u64 {
        (0..inputs.len()).map(|index| self.clause_id(index)).max().unwrap_or(0)
    }
}

/// The way back from DIMACS numbers. Numbers that the inputs lack get variables above theirs.
#[derive(Debug)]
pub(crate) struct Variables {
    /// By number, for numbers up to a small multiple of the variable count.
    small: Vec<Option<Var>>,
    large: FxHashMap<u64, Var>,
    count: usize,
}

impl Variables {
    pub(crate) fn new(numbering: &Numbering, inputs: &Cnf) -> Self {
        let small = vec![None; 2 * inputs.var_count() + 1];
        let mut variables = Self { small, large: FxHashMap::default(), count: inputs.var_count() };
        for var in Var::range(inputs.var_count()) {
            let number = numbering.to_dimacs(var.positive()).unsigned_abs();
            match variables.small.get_mut(number as usize) {
                Some(slot) => *slot = Some(var),
                None => drop(variables.large.insert(number, var)),
            }
        }
        variables
    }

    #[inline]
    pub(crate) fn lit(&mut self, number: i64) -> Lit {
        let fresh = || {
            self.count += 1;
            Var::new(self.count - 1)
        };
        let magnitude = number.unsigned_abs();
        let var = match self.small.get_mut(magnitude as usize) {
            Some(slot) => slot.get_or_insert_with(fresh),
            None => self.large.entry(magnitude).or_insert_with(fresh),
        };
        var.lit(number > 0)
    }
}
