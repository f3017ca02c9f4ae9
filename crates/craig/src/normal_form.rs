//! Formulas that are clauses or cubes, as lists of literals.

use craig_formats::NormalForm;
use craig_logic::{Edge, Workspace};

use crate::{Atom, Formula};

impl Formula {
    /// The clauses, if the formula is a conjunction of them gate for gate, as a result of
    /// [`Form::Clauses`](crate::Form::Clauses) is. A literal is an atom and whether it is positive.
    ///
    /// ```
    /// let formula: craig::Formula = "(1 | !2) & 3".parse()?;
    /// let clauses = [vec![(1.into(), true), (2.into(), false)], vec![(3.into(), true)]];
    /// assert_eq!(formula.to_clauses().unwrap(), clauses);
    /// assert_eq!(formula.to_cubes(), None);
    /// # Ok::<(), craig::Error>(())
    /// ```
    pub fn to_clauses(&self) -> Option<Vec<Vec<(Atom, bool)>>> {
        self.to_lists(NormalForm::Clauses)
    }

    /// Likewise the cubes, if the formula is a disjunction of them.
    pub fn to_cubes(&self) -> Option<Vec<Vec<(Atom, bool)>>> {
        self.to_lists(NormalForm::Cubes)
    }

    fn to_lists(&self, form: NormalForm) -> Option<Vec<Vec<(Atom, bool)>>> {
        self.inspect(|Workspace { circuit, vocabulary }, root| {
            let sorted = |list: Vec<Edge>| {
                let lits = list.into_iter().filter_map(|edge| circuit.as_literal(edge));
                let mut literals: Vec<(Atom, bool)> =
                    lits.map(|lit| (vocabulary.atom(lit.var()), lit.is_positive())).collect();
                literals.sort_unstable();
                literals
            };
            Some(form.lists(root, |edge| circuit.operands(edge))?.into_iter().map(sorted).collect())
        })
    }
}
