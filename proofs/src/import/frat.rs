//! FRAT: steps `TAG ID LITERALS 0`, where an addition may be followed by `l HINTS 0`.
//!
//! Any hint may be missing, and solvers leave out many. So the additions and deletions are read as
//! DRAT, and the antecedents are found again.

use super::Import;
use super::error::Fault;
use super::lemmas::Lemmas;
use crate::Refutation;

pub(super) fn read(import: &mut Import) -> Result<Refutation, Fault> {
    let (mut lemmas, mut numbers) = (Lemmas::new(import)?, Vec::new());
    while let Some(tag) = import.scanner.frat_tag()? {
        let line = import.scanner.line;
        if matches!(tag, b'l' | b'r' | b't') {
            // Hints, new ids for old clauses, and a solver's note on why it has no hints.
            import.scanner.skip_list()?;
            continue;
        }
        import.scanner.unsigned_id()?;
        let first = import.scanner.token()?;
        import.scanner.literals(first, &mut numbers)?;
        match tag {
            b'a' => lemmas.add(import, &numbers, line),
            b'd' => lemmas.delete(import, &numbers),
            // `o` restates an input, which only the formula can vouch for; `f` lists what is left.
            _ => continue,
        }
        if tag == b'a' && numbers.is_empty() {
            break;
        }
    }
    lemmas.refute(import)
}
