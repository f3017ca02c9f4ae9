//! DRUP and DRAT: `LITERALS 0` adds a clause and `d LITERALS 0` deletes one.

use super::Import;
use super::error::Fault;
use super::scanner::Token;
use crate::bits::BitSet;
use crate::{ClausalProof, Refutation, StepError};

pub(super) fn read(import: &mut Import) -> Result<Refutation, Fault> {
    let Import { scanner, variables, inputs, interrupt, .. } = import;
    let mut proof = ClausalProof::new(inputs, interrupt).map_err(|_| Fault::interrupted(1))?;
    let (mut numbers, mut clause) = (Vec::new(), Vec::new());
    let (mut lines, mut has_new_var) = (Vec::new(), BitSet::default());
    loop {
        let token = scanner.start_step()?;
        let line = scanner.line;
        let first = match token {
            Token::End => break,
            Token::Delete => scanner.token()?,
            _ => token,
        };
        scanner.literals(first, &mut numbers)?;
        clause.clear();
        clause.extend(numbers.iter().map(|&number| variables.lit(number)));
        if token == Token::Delete {
            proof.delete(&clause);
            continue;
        }
        proof.add(&clause);
        lines.push(line);
        if clause.iter().any(|lit| lit.var().index() >= inputs.var_count()) {
            has_new_var.insert(lines.len());
        }
        if clause.is_empty() {
            break;
        }
    }
    import.steps_read = lines.len();
    proof.refute(interrupt).map_err(|error| match error {
        StepError::Interrupted(_) => Fault::interrupted(scanner.line),
        StepError::NoEmptyClause => Fault::no_empty_clause(scanner.line),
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
