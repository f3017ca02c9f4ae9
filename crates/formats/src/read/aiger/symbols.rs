//! The symbol table at the end of an AIGER file.

use rustc_hash::FxHashMap;

use super::lines::Lines;
use crate::error::{Result, excerpt};
use crate::input::decode_leniently;
use crate::quote::{needs_quotes_as_symbol, unquote};
use crate::read::parse_count;
use crate::{AigerModel, Symbols};

/// Reads up to the comment section. If the names of inputs are to be `atoms`, they must differ.
pub(super) fn read(lines: &mut Lines, model: &AigerModel, atoms: bool) -> Result<Symbols> {
    let mut symbols = Symbols::default();
    let mut inputs = FxHashMap::default();
    while let Some(line) = lines.next_line() {
        let end = line.iter().position(u8::is_ascii_whitespace).unwrap_or(line.len());
        let section = line[0].to_ascii_lowercase();
        let (names, count, position) = match (section, parse_count(&line[1..end])) {
            (b'c', None) => break,
            (b'i', Some(at)) => (&mut symbols.inputs, model.inputs.len(), at),
            (b'l', Some(at)) => (&mut symbols.latches, model.latches.len(), at),
            (b'o', Some(at)) => (&mut symbols.outputs, model.outputs.len(), at),
            (b'b', Some(at)) => (&mut symbols.bad, model.bad.len(), at),
            (b'c', Some(at)) => (&mut symbols.constraints, model.constraints.len(), at),
            (b'j', Some(at)) => (&mut symbols.justice, model.justice_count, at),
            (b'f', Some(at)) => (&mut symbols.fairness, model.fairness_count, at),
            _ => {
                let found = excerpt(line);
                let cause = format!("expected a symbol or `c` after the last gate, found {found}");
                return Err(lines.malformed(cause));
            }
        };
        let name = decode(line[end..].trim_ascii());
        let fault = if position as usize >= count {
            format!("names nothing: the header declares {count} of its kind")
        } else if end == line.len() {
            "has no name".to_owned()
        } else if names.insert(position as usize, name.clone()).is_some() {
            "is named twice".to_owned()
        } else if atoms
            && section == b'i'
            && let Some(other) = inputs.insert(name, position)
        {
            format!("has the name of `i{other}`, so they would be one atom")
        } else {
            continue;
        };
        return Err(lines.malformed(format!("the symbol {} {fault}", excerpt(&line[..end]))));
    }
    Ok(symbols)
}

/// Quotes count only where the writer would have used them; elsewhere they are part of the name.
fn decode(bytes: &[u8]) -> String {
    let text = decode_leniently(bytes);
    match unquote(&text) {
        Ok((name, "")) if needs_quotes_as_symbol(&name) => name,
        _ => text,
    }
}
