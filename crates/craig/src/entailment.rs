//! Craig's general form, with parts on both sides of an entailment, and parallel interpolants.

use crate::{Error, Formula, Problem, Result, Shape, Violation};

impl Shape {
    /// One interpolant for each of the first `premises` parts, of which there is one more. Each
    /// follows from its part alone, and together they contradict the last; with that
    /// [negated](Problem::negate), they entail it.
    ///
    /// ```
    /// use craig::{Options, Problem, Shape};
    ///
    /// let mut problem = Problem::from_formulas(["p & a", "q & b", "p & q"])?;
    /// problem.negate(2)?;
    /// problem.set_shape(Shape::parallel(2));
    /// let found = problem.interpolate(&Options::new())?.interpolants().unwrap();
    /// assert_eq!(found.to_string(), "p;\nq");
    /// # Ok::<(), craig::Error>(())
    /// ```
    pub fn parallel(premises: usize) -> Self {
        Self::tree(std::iter::repeat_n(Some(premises), premises).chain([None]))
    }
}

impl Problem {
    /// Reads the parts as an entailment: the conjunction of the first `premises` entails the
    /// disjunction of the rest. Each part gets an interpolant, which follows from a premise or
    /// implies a conclusion, and the same entailment holds of these.
    ///
    /// This negates the conclusions and replaces the shape, until a shape is set again. Every other
    /// method, such as [`solve`](Self::solve), sees the negated parts meanwhile.
    ///
    /// ```
    /// use craig::{Options, Problem};
    ///
    /// let mut problem = Problem::from_formulas(["(p | q) & a", "p | b", "q | c"])?;
    /// problem.set_entailment(1)?;
    /// let found = problem.interpolate(&Options::new())?.interpolants().unwrap();
    /// assert_eq!(found.to_string(), "p | q;\np;\nq");
    /// # Ok::<(), craig::Error>(())
    /// ```
    pub fn set_entailment(&mut self, premises: usize) -> Result<()> {
        let count = self.part_count();
        if premises > count {
            return Err(Error::invalid(format!(
                "there are {premises} premises among {count} parts"
            )));
        }
        self.set_shape(Shape::symmetric());
        self.conclusions = premises..count;
        self.conclusions.clone().try_for_each(|part| self.negate(part))
    }

    /// Turns the interpolants of the negated conclusions into those of the conclusions, or back.
    pub(crate) fn flip_conclusions(&self, mut formulas: Vec<Formula>) -> Vec<Formula> {
        let conclusions =
            formulas.iter_mut().take(self.conclusions.end).skip(self.conclusions.start);
        conclusions.for_each(|formula| *formula = !&*formula);
        formulas
    }

    /// The same for the polarity that a check objects to.
    pub(crate) fn flip_polarity(&self, mut violation: Violation) -> Violation {
        if let Violation::Polarity { interpolant, positive, .. } = &mut violation {
            *positive ^= self.conclusions.contains(interpolant);
        }
        violation
    }
}
