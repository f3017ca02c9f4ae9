//! What DRAT and FRAT share: clauses that are added and deleted by their literals.

use craig_logic::Lit;
use fixedbitset::FixedBitSet;

use super::Import;
use super::error::Fault;
use crate::{ClausalProof, Refutation, StepError};

/// A clausal proof, and what a message about each of its lemmas needs.
pub(super) struct Lemmas<'a> {
    proof: ClausalProof<'a>,
    lines: Vec<u64>,
    /// The lemmas, counted from one, with a variable that the inputs lack.
    has_new_var: FixedBitSet,
    clause: Vec<Lit>,
}

impl<'a> Lemmas<'a> {
    pub(super) fn new(import: &Import<'a>) -> Result<Self, Fault> {
        let proof = ClausalProof::new(import.inputs, import.interrupt);
        let proof = proof.map_err(|_| Fault::interrupted(1))?;
        Ok(Self { proof, lines: Vec::new(), has_new_var: FixedBitSet::new(), clause: Vec::new() })
    }

    pub(super) fn add(&mut self, import: &mut Import, numbers: &[i64], line: u64) {
        self.translate(import, numbers);
        self.proof.add(&self.clause);
        self.lines.push(line);
        if self.clause.iter().any(|lit| lit.var().index() >= import.inputs.var_count()) {
            self.has_new_var.grow_and_insert(self.lines.len());
        }
    }

    pub(super) fn delete(&mut self, import: &mut Import, numbers: &[i64]) {
        self.translate(import, numbers);
        self.proof.delete(&self.clause);
    }

    fn translate(&mut self, import: &mut Import, numbers: &[i64]) {
        self.clause.clear();
        self.clause.extend(numbers.iter().map(|&number| import.variables.lit(number)));
    }

    pub(super) fn refute(self, import: &mut Import) -> Result<Refutation, Fault> {
        let Self { proof, lines, has_new_var, .. } = self;
        import.steps_read = lines.len();
        log::info!("checking {} lemmas backward from the conflict", lines.len());
        proof.refute(import.interrupt).map_err(|error| match error {
            StepError::Interrupted(_) => Fault::interrupted(import.scanner.line),
            StepError::NoEmptyClause => Fault::no_empty_clause(import.scanner.line),
            StepError::Wrong(step) => {
                let cause = format!("lemma {step} does not follow from the clauses before it");
                Fault::invalid(lines[step - 1], cause)
            }
            StepError::NotResolution(step) => {
                let name = format!("lemma {step}");
                Fault::not_resolution(lines[step - 1], name, has_new_var.contains(step))
            }
        })
    }
}
