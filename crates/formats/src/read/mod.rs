//! The entry points of reading: find the format, run its reader, and name the input in messages.

mod aiger;
mod cnf_result;
mod detect;
mod dimacs;
mod sat;
mod text;

use std::cell::Cell;
use std::io::Read;
use std::rc::Rc;

use craig_logic::{Cnf, Part, Workspace};

use self::detect::{Detected, Syntax};
use crate::error::{ReadError, Result};
use crate::input::{Stream, decode_leniently, text_stream};
use crate::{AigerModel, Document, DocumentKind, Input, ReadOptions};

/// The most operators and parentheses that may be open in a formula. Each takes fifty times its one
/// byte of text.
const MAX_DEPTH: usize = 4_000_000;

/// Reads a problem or a result, in whichever format its content shows.
///
/// After an error the workspace is intact, but may hold atoms and gates that nothing uses.
pub fn read(input: Input, workspace: &mut Workspace, options: &ReadOptions) -> Result<Document> {
    let (mut document, warnings) = with_stream(input, options, |stream, context| {
        let Detected { syntax, stream } = detect::detect(stream)?;
        match syntax {
            Syntax::Dimacs => dimacs::read(stream, &mut workspace.vocabulary, context),
            Syntax::CnfResult => cnf_result::read(stream, workspace, context),
            Syntax::Sat => sat::read(&slurp(stream)?, workspace, context),
            Syntax::Aiger => aiger::read_combinational(&slurp(stream)?, workspace, context),
            Syntax::Text => text::parse(&slurp_text(stream, context)?, workspace, options, true),
            Syntax::NoFormulas => Ok(Document::of_formulas(DocumentKind::Text, Vec::new())),
            Syntax::Nothing => {
                context.truncation(1, "there is no header, clause or formula")?;
                Ok(Document::new(DocumentKind::Cnf, vec![Part::Clauses(Cnf::new())]))
            }
        }
    })?;
    document.parts.extend(document.xor_parts.iter().map(|p| p.to_part(&mut workspace.circuit)));
    log::info!("read {:?}: {}", document.kind, size_of_parts(&document, workspace));
    Ok(Document { name: input.name(), warnings, ..document })
}

fn size_of_parts(document: &Document, workspace: &Workspace) -> String {
    let parts = document.parts.len();
    if let Some(roots) = &document.outputs {
        return format!("{parts} formulas, {} gates", workspace.circuit.gate_count(roots));
    }
    let clauses = |part: &Part| if let Part::Clauses(cnf) = part { cnf.len() } else { 0 };
    let clauses: usize = document.parts.iter().map(clauses).sum();
    format!("{parts} parts, {clauses} clauses, {} variables", document.declared_vars)
}

/// Reads one formula from formula text; `name` is what messages call it.
pub fn parse_formula(
    text: &str,
    name: &str,
    workspace: &mut Workspace,
    options: &ReadOptions,
) -> Result<Document> {
    let document = text::parse(text, workspace, options, false).map_err(|e| e.in_file(name))?;
    Ok(Document { name: name.to_owned(), ..document })
}

/// Shows each line of a text to `reader`, with its number, and returns the warnings. The text is
/// unpacked and decoded as a problem is, and `reader` may refuse a line by giving the cause.
pub fn read_lines(
    input: Input,
    options: &ReadOptions,
    mut reader: impl FnMut(u64, &str) -> std::result::Result<(), String>,
) -> Result<Vec<String>> {
    let ((), warnings) = with_stream(input, options, |stream, context| {
        let text = slurp_text(stream, context)?.replace("\r\n", "\n");
        if text.chars().all(text::is_blank) {
            context.truncation(1, "the file is empty")?;
        }
        (1..).zip(text.split(['\n', '\r'])).try_for_each(|(number, line)| {
            options.interrupt.poll(number as usize)?;
            reader(number, line.trim_matches(text::is_blank))
                .map_err(|cause| ReadError::malformed(number, cause))
        })
    })?;
    Ok(warnings)
}

/// Reads a sequential circuit in either form of AIGER 1.9.
pub fn read_model(input: Input, options: &ReadOptions) -> Result<AigerModel> {
    let (model, warnings) = with_stream(input, options, |stream, context| {
        let detected = detect::detect(stream)?;
        if detected.syntax != Syntax::Aiger {
            let cause = "expected an AIGER model, which starts with `aag` or `aig` and five counts; \
                         a BTOR2 or Verilog model must first be turned into AIGER, as Yosys does";
            return Err(ReadError::malformed(1, cause));
        }
        aiger::read_model(&slurp(detected.stream)?, context)
    })?;
    log::info!(
        "read AIGER: {} inputs, {} latches, {} nodes",
        model.inputs.len(),
        model.latches.len(),
        model.circuit.node_count()
    );
    Ok(AigerModel { warnings, ..model })
}

/// What every reader needs: the options, and a place for warnings.
struct Context<'a> {
    options: &'a ReadOptions,
    name: String,
    warnings: Vec<String>,
}

impl Context<'_> {
    fn warn(&mut self, line: Option<u64>, cause: &str) {
        let line = line.map_or_else(String::new, |line| format!(":{line}"));
        self.warnings.push(format!("{}{line}: {cause}", self.name));
    }

    /// Fails on a sign of truncation, or only warns if the options say so.
    fn truncation(&mut self, line: u64, sign: &str) -> Result<()> {
        if !self.options.allow_truncated {
            return Err(ReadError::truncated(sign).at(line));
        }
        self.warn(Some(line), sign);
        Ok(())
    }
}

fn with_stream<T>(
    input: Input,
    options: &ReadOptions,
    reader: impl FnOnce(Stream, &mut Context) -> Result<T>,
) -> Result<(T, Vec<String>)> {
    let mut context = Context { options, name: input.name(), warnings: Vec::new() };
    log::info!("reading {}", context.name);
    let cut = Rc::new(Cell::new(false));
    let result = text_stream(input, options, &cut)
        .and_then(|stream| reader(stream, &mut context))
        .map_err(|error| error.in_file(&context.name))?;
    if cut.get() {
        context.warn(None, "the archive is cut short");
    }
    Ok((result, context.warnings))
}

fn require_depth(depth: usize, line: u64) -> Result<()> {
    if depth > MAX_DEPTH {
        return Err(ReadError::malformed(line, format!("the formula nests over {MAX_DEPTH} deep")));
    }
    Ok(())
}

fn slurp(mut stream: Stream) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    stream.read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn slurp_text(stream: Stream, context: &mut Context) -> Result<String> {
    Ok(String::from_utf8(slurp(stream)?).unwrap_or_else(|error| {
        context.warn(None, "the text is not UTF-8, and was read as Latin-1");
        decode_leniently(error.as_bytes())
    }))
}

/// The first line of `bytes`, and what follows its LF, CRLF or CR, if it has an end.
fn split_line(bytes: &[u8]) -> (&[u8], Option<&[u8]>) {
    let Some(end) = bytes.iter().position(|byte| matches!(byte, b'\n' | b'\r')) else {
        return (bytes, None);
    };
    let width = if bytes[end..].starts_with(b"\r\n") { 2 } else { 1 };
    (&bytes[..end], Some(&bytes[end + width..]))
}

fn words(line: &[u8]) -> impl Iterator<Item = &[u8]> {
    line.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty())
}

/// The value of a word of digits, if it fits.
fn parse_count(word: &[u8]) -> Option<u32> {
    str::from_utf8(word).ok()?.parse().ok()
}
