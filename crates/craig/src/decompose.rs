//! The finest splitting of a theory.

use craig_interpolate::Splitting;

use crate::theory::{Offer, offering};
use crate::{Atom, Formula, Options, Problem, Result};

/// One subject matter of a theory.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Block {
    /// Its atoms, in ascending order.
    pub atoms: Vec<Atom>,
    /// All that the theory says about them.
    pub axiom: Formula,
}

impl Problem {
    /// The finest partition of the atoms for which the conjunction of all parts is equivalent to
    /// one axiom a block. It is unique, and the blocks come in the order of their first atoms.
    ///
    /// An atom that the theory does not depend on is a block whose axiom is true. In a
    /// contradiction each atom is a block whose axiom is false; with no atom one block is empty.
    ///
    /// ```
    /// use craig::{Options, Problem};
    ///
    /// let blocks = Problem::from_formulas(["p & (p -> q | r)"])?.decompose(&Options::new())?;
    /// let axioms: Vec<String> = blocks.iter().map(|block| block.axiom.to_string()).collect();
    /// assert_eq!(axioms, ["p", "q | r"]);
    /// # Ok::<(), craig::Error>(())
    /// ```
    pub fn decompose(&self, options: &Options) -> Result<Vec<Block>> {
        self.decompose_offering(options, None)
    }

    #[doc(hidden)]
    pub fn decompose_offering(
        &self,
        options: &Options,
        offer: Offer<Vec<Block>>,
    ) -> Result<Vec<Block>> {
        let finish = |splitting: Splitting| {
            let pairs = splitting.blocks.iter().zip(self.formulas_of(splitting.axioms));
            let mut blocks: Vec<Block> =
                pairs.map(|(vars, axiom)| Block { atoms: self.atoms_of(vars), axiom }).collect();
            blocks.sort_by(|a, b| a.atoms.cmp(&b.atoms));
            blocks
        };
        let (problem, offer) = (self.expanded(options)?, &offering(offer, &finish));
        Ok(finish(craig_interpolate::decompose(problem.task(), &options.settings, offer)?))
    }
}
