//! The symbol table at the end of an AIGER file.

use std::collections::btree_map::Entry;

use rustc_hash::FxHashMap;

use super::lines::Lines;
use crate::error::{ReadError, Result, excerpt};
use crate::input::decode_leniently;
use crate::quote::{needs_quotes_as_symbol, unquote};
use crate::read::{Context, parse_count};
use crate::{AigerModel, Symbols};

/// Reads up to the comment section. If the names of inputs are to be `atoms`, they must differ.
pub(super) fn read(
    lines: &mut Lines,
    model: &AigerModel,
    atoms: bool,
    context: &mut Context,
) -> Result<Symbols> {
    let mut symbols = Symbols::default();
    let (mut input_lines, mut has_comment) = (Vec::new(), false);
    while let Some(line) = lines.next_line() {
        let end = line.iter().position(u8::is_ascii_whitespace).unwrap_or(line.len());
        let section = line[0].to_ascii_lowercase();
        let (names, count, position) = match (section, parse_count(&line[1..end])) {
            (b'c', None) => {
                has_comment = true;
                break;
            }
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
        } else {
            let is_atom = atoms && section == b'i';
            // Older Yosys gives a signal one line for each of its wires.
            match names.entry(position as usize) {
                Entry::Vacant(slot) => {
                    slot.insert(name);
                    input_lines.extend(is_atom.then_some((position as usize, lines.number)));
                }
                Entry::Occupied(first) if is_atom && *first.get() != name => {
                    let atom = excerpt(first.get());
                    let cause = format!("input {position} has a second name; its atom is {atom}");
                    context.warn(Some(lines.number), &cause);
                }
                Entry::Occupied(_) => {}
            }
            continue;
        };
        return Err(lines.malformed(format!("the symbol {} {fault}", excerpt(&line[..end]))));
    }
    // A table that was cut would leave the later inputs as other atoms than they were.
    let (named, count) = (symbols.inputs.len(), model.inputs.len());
    let is_start = symbols.inputs.last_key_value().is_some_and(|(&last, _)| last + 1 == named);
    let goes_on = has_comment || !symbols.outputs.is_empty() || !symbols.bad.is_empty();
    if atoms && is_start && named < count && !goes_on {
        let sign = format!("the file ends after the names of {named} of its {count} inputs");
        context.truncation(lines.number, &sign)?;
    }
    // Yosys, and ABC after it, sign their files in a comment. Ours have none, and mean a backslash.
    if has_comment {
        let Symbols { inputs, latches, outputs, bad, .. } = &mut symbols;
        let sections = [inputs, latches, outputs, bad];
        sections.into_iter().flat_map(|names| names.values_mut()).for_each(drop_yosys_escape);
    }
    let mut positions = FxHashMap::default();
    for (position, line) in input_lines {
        if let Some(other) = positions.insert(&symbols.inputs[&position], position) {
            let cause = format!(
                "the symbol `i{position}` has the name of `i{other}`, so they would be one atom"
            );
            return Err(ReadError::malformed(line, cause));
        }
    }
    Ok(symbols)
}

/// Yosys keeps Verilog's backslash before a name that could pass for one of its own.
fn drop_yosys_escape(name: &mut String) {
    if let [b'\\', b'0'..=b'9' | b'$' | b'\\', ..] = name.as_bytes() {
        name.remove(0);
    }
}

/// Quotes count only where the writer would have used them; elsewhere they are part of the name.
fn decode(bytes: &[u8]) -> String {
    let text = decode_leniently(bytes);
    match unquote(&text) {
        Ok((name, "")) if needs_quotes_as_symbol(&name) => name,
        _ => text,
    }
}
