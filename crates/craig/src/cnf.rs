//! Formulas as clauses with auxiliaries, for callers with a solver of their own.

use crate::{Aig, Atom, Error, Formula, Result};

/// Clauses that define auxiliary variables and assert nothing.
///
/// ```
/// let cnf = craig::Cnf::new(&["1 & !2".parse()?], 10)?;
/// assert_eq!(cnf.clauses().collect::<Vec<_>>(), [&[-10, 1][..], &[-10, -2], &[10, -1, 2]]);
/// assert_eq!((cnf.outputs, cnf.next_auxiliary), (vec![10], 11));
/// # Ok::<(), craig::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cnf {
    /// The DIMACS literals of the clauses, each clause ended by zero.
    pub literals: Vec<i32>,
    /// For each formula a literal that the clauses make equivalent to it.
    pub outputs: Vec<i32>,
    /// The first number after the auxiliaries.
    pub next_auxiliary: u32,
}

impl Cnf {
    /// The Tseitin encoding of `formulas`, as [`Aig::to_cnf`] gives it.
    pub fn new(formulas: &[Formula], first_auxiliary: u32) -> Result<Self> {
        Aig::new(formulas).to_cnf(first_auxiliary)
    }

    /// The clauses, without their zeros.
    pub fn clauses(&self) -> impl Iterator<Item = &[i32]> {
        let ended = self.literals.split_inclusive(|&literal| literal == 0);
        ended.map(|clause| clause.strip_suffix(&[0]).unwrap_or(clause))
    }
}

impl Aig {
    /// The Tseitin encoding. The auxiliaries count up from `first_auxiliary`: one for each gate,
    /// and a last one that is false if a constant needs it.
    ///
    /// Every input must be a DIMACS number that is none of the auxiliaries.
    pub fn to_cnf(&self, first_auxiliary: u32) -> Result<Cnf> {
        self.validate()?;
        let has_constant = self.gates.as_flattened().iter().chain(&self.outputs).any(|&l| l < 2);
        let count = self.gates.len() + usize::from(has_constant);
        let auxiliaries = u64::from(first_auxiliary)..u64::from(first_auxiliary) + count as u64;
        let refuse = |cause: String| {
            Error::invalid(format!("{count} auxiliaries from {first_auxiliary} on {cause}"))
        };
        if first_auxiliary == 0 {
            return Err(refuse("do not fit, as variables count from 1".into()));
        } else if auxiliaries.end - 1 > i32::MAX as u64 {
            return Err(refuse(format!("do not fit, as they would pass {}", i32::MAX)));
        }
        // The number of each node; that of the constant is used only if it is an auxiliary.
        let mut numbers = vec![(auxiliaries.end - 1) as i32];
        for atom in &self.inputs {
            let Some(number) = Atom::from(atom.to_string()).number() else {
                return Err(Error::invalid(format!("the atom `{atom}` is no number; rename it")));
            };
            if auxiliaries.contains(&number.into()) {
                return Err(refuse(format!("include {number}, a variable of the formulas")));
            }
            numbers.push(number as i32);
        }
        numbers.extend(auxiliaries.clone().take(self.gates.len()).map(|number| number as i32));
        let literal = |code: u32| numbers[code as usize / 2] * if code % 2 == 1 { -1 } else { 1 };
        let mut literals = Vec::new();
        for (&gate, operands) in numbers[1 + self.inputs.len()..].iter().zip(&self.gates) {
            let [a, b] = operands.map(literal);
            literals.extend([-gate, a, 0, -gate, b, 0, gate, -a, -b, 0]);
        }
        if has_constant {
            literals.extend([literal(1), 0]);
        }
        let outputs = self.outputs.iter().map(|&output| literal(output)).collect();
        Ok(Cnf { literals, outputs, next_auxiliary: auxiliaries.end as u32 })
    }
}
