//! LRAT: `ID LITERALS 0 HINTS 0` adds a clause and `ID d IDS 0` deletes some.

use super::Import;
use super::error::Fault;
use super::hinted::{Source, Steps};
use super::scanner::{Scanner, Token};
use crate::Refutation;

pub(super) fn read(import: &mut Import) -> Result<Refutation, Fault> {
    let mut steps = Steps::new(import);
    let (mut numbers, mut clause, mut hints) = (Vec::new(), Vec::new(), Vec::new());
    let Import { scanner, variables, steps_read, .. } = import;
    while !steps.log.is_complete() {
        let token = scanner.start_step()?;
        let line = scanner.line;
        let (id, first) = match token {
            Token::End => break,
            Token::Delete if scanner.is_binary => (0, token),
            Token::Number(id @ 0..) => (id, scanner.token()?),
            _ => return Err(scanner.unexpected(token, "a clause id")),
        };
        if first == Token::Delete {
            delete(scanner, &mut steps, &mut numbers)?;
            continue;
        } else if id == 0 {
            return Err(scanner.unexpected(token, "a clause id"));
        }
        scanner.literals(first, &mut numbers)?;
        clause.clear();
        clause.extend(numbers.iter().map(|&number| variables.lit(number)));
        scanner.ids(&mut numbers)?;
        hints.clear();
        for hint in numbers.iter().map(|hint| hint.abs()) {
            hints.push(*steps.known.get(&hint).ok_or_else(|| {
                let cause =
                    format!("step {id} names clause {hint}, which is deleted or not yet added");
                Fault::invalid(line, cause)
            })?);
        }
        // A RAT step negates the hints that it resolves with, and a pure clause has none.
        let is_rat =
            !clause.is_empty() && (hints.is_empty() || numbers.iter().any(|&hint| hint < 0));
        let step = steps.derive(Source { id, line, is_rat }, &clause, &hints);
        if steps.known.insert(id, step).is_some() {
            return Err(Fault::invalid(line, format!("step {id} has the id of an earlier clause")));
        }
        *steps_read += 1;
    }
    steps.refute(import)
}

/// Deleting a clause that is not there does no harm, and is ignored.
fn delete(scanner: &mut Scanner, steps: &mut Steps, ids: &mut Vec<i64>) -> Result<(), Fault> {
    scanner.ids(ids)?;
    for &id in &*ids {
        if id < 0 {
            return Err(scanner.unexpected(Token::Number(id), "a clause id"));
        } else if let Some(step) = steps.known.remove(&id) {
            steps.log.delete(step);
        }
    }
    Ok(())
}
