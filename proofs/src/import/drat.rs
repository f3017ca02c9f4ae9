//! DRUP and DRAT: `LITERALS 0` adds a clause and `d LITERALS 0` deletes one.

use super::Import;
use super::error::Fault;
use super::lemmas::Lemmas;
use super::scanner::Token;
use crate::Refutation;

pub(super) fn read(import: &mut Import) -> Result<Refutation, Fault> {
    let (mut lemmas, mut numbers) = (Lemmas::new(import)?, Vec::new());
    loop {
        let token = import.scanner.start_step()?;
        let line = import.scanner.line;
        let first = match token {
            Token::End => break,
            Token::Delete => import.scanner.token()?,
            _ => token,
        };
        import.scanner.literals(first, &mut numbers)?;
        if token == Token::Delete {
            lemmas.delete(import, &numbers);
            continue;
        }
        lemmas.add(import, &numbers, line);
        if numbers.is_empty() {
            break;
        }
    }
    lemmas.refute(import)
}
