//! The circuit behind a result that was written as CNF.

use craig_logic::{Atom, Cnf, Edge, Lit, Part, Var, Vocabulary, Workspace};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Context, dimacs};
use crate::error::{ReadError, ReadErrorKind, Result};
use crate::input::Stream;
use crate::quote::unquote;
use crate::spelling::{CLAUSES_MARK, CNF_RESULT_MARK, CNF_RESULT_VERSION};
use crate::{Document, DocumentKind};

const LARGEST: i64 = dimacs::MAX_VAR as i64;

const CHANGED: &str = "this result was changed after it was written, and no unit clause asserts a \
                       root; to read it as plain CNF, remove its line `c craig circuit`";

/// What the comments of a result say.
#[derive(Default)]
struct Legend {
    roots: Vec<i32>,
    names: FxHashMap<u32, Atom>,
    first_gate: u32,
    /// Whether the clauses define gates. Otherwise they are the result themselves.
    is_circuit: bool,
}

/// Whether `line` shows that the comments of its file say what the clauses mean. The clauses of
/// `forget` have not always had a mark, so the name of an atom shows it too.
pub(super) fn is_legend(line: &str) -> bool {
    let words: Vec<&str> = line.split_whitespace().take(4).collect();
    version_after(CNF_RESULT_MARK, line).or(version_after(CLAUSES_MARK, line)).is_some()
        || matches!(words[..], ["c", "atom", number, name]
            if number.parse::<u32>().is_ok() && name.starts_with('"'))
}

/// What follows the words of `mark`, if `line` starts with them.
fn version_after<'a>(mark: &str, line: &'a str) -> Option<&'a str> {
    let mut words = line.split_whitespace();
    let is_next = |wanted| words.next().is_some_and(|word| word.eq_ignore_ascii_case(wanted));
    mark.split_whitespace().all(is_next).then(|| words.next().unwrap_or_default())
}

pub(super) fn read(
    stream: Stream,
    workspace: &mut Workspace,
    context: &mut Context,
) -> Result<Document> {
    // The numbers of gates are no atoms, so they stay out of the workspace.
    let (mut numbers, mut comments) = (Vocabulary::new(), Vec::new());
    let mut document =
        dimacs::read_with_comments(stream, &mut numbers, context, Some(&mut comments))?;
    let legend = Legend::parse(&comments)?;
    let labels = numbers.labels().iter().map(|(number, label)| (number, label.clone()));
    workspace.vocabulary.labels_mut().extend(labels);
    let number = |var: Var| numbers.atom(var).number().unwrap_or_default();
    let known_vars = legend.names.keys().fold(document.known_vars, |known, n| known.min(n - 1));
    if legend.is_circuit {
        let cnf = match (document.kind, &document.parts[..]) {
            (DocumentKind::Cnf, [Part::Clauses(cnf)]) => Some(cnf),
            _ => None,
        };
        if let Some(roots) = cnf.and_then(|cnf| legend.recover(cnf, number, workspace)) {
            context.options.interrupt.check()?;
            let known_vars = known_vars.min(legend.first_gate.saturating_sub(1));
            return Ok(Document {
                known_vars,
                ..Document::of_formulas(DocumentKind::CnfResult, roots)
            });
        }
        // Without a unit clause for a root, the plain clauses would say nothing of the result.
        let roots: FxHashSet<u32> = legend.roots.iter().map(|root| root.unsigned_abs()).collect();
        let is_root =
            |clause: &[Lit]| matches!(clause, [lit] if roots.contains(&number(lit.var())));
        if !cnf.is_some_and(|cnf| cnf.iter().any(is_root)) {
            return Err(ReadError::new(ReadErrorKind::Malformed, CHANGED));
        }
        context.warn(None, "this result was changed to assert a root, and is read as plain CNF");
    }
    document.known_vars = known_vars;
    for atom in document.shown.iter_mut().chain(&mut document.independent).flatten() {
        *atom = legend.atom(atom.number().unwrap_or_default());
    }
    let mut rename = |var: Var| workspace.vocabulary.intern(&legend.atom(number(var)));
    for var in document.prefix.iter_mut().flat_map(|(_, vars)| vars) {
        *var = rename(*var);
    }
    let plain = document.parts.iter_mut().filter_map(|part| match part {
        Part::Clauses(cnf) => Some(cnf),
        Part::Formula(_) => None,
    });
    for cnf in plain.chain(document.xor_parts.iter_mut().map(|part| &mut part.lines)) {
        let mut renamed = Cnf::new();
        for clause in cnf.iter() {
            renamed.push_iter(clause.iter().map(|lit| lit.with_var(rename(lit.var()))));
        }
        *cnf = renamed;
    }
    Ok(document)
}

impl Legend {
    fn parse(comments: &[(u64, String)]) -> Result<Self> {
        let is_circuit = comments.iter().any(|(_, c)| version_after(CNF_RESULT_MARK, c).is_some());
        let mut legend = Self { is_circuit, ..Self::default() };
        for (line, comment) in comments {
            if version_after(CNF_RESULT_MARK, comment)
                .or(version_after(CLAUSES_MARK, comment))
                .is_some_and(|version| version != CNF_RESULT_VERSION)
            {
                let cause = format!("only version {CNF_RESULT_VERSION} of CNF results is known");
                return Err(ReadError::malformed(*line, cause));
            }
            let mut words = comment.split_whitespace().skip(1);
            let key = words.next().map(str::to_ascii_lowercase);
            let key = key.as_deref().filter(|&key| is_circuit || key == "atom");
            let number = words.next().and_then(|word| word.parse::<i64>().ok());
            let name = comment.find('"').and_then(|start| unquote(&comment[start..]).ok());
            match (key, number, name) {
                (Some("root"), Some(root), _) if root.unsigned_abs() <= LARGEST as u64 => {
                    legend.roots.push(root as i32);
                }
                (Some("auxiliaries-above"), Some(last @ 0..=LARGEST), _) => {
                    legend.first_gate = last as u32 + 1;
                }
                (Some("atom"), Some(number @ 1..=LARGEST), Some((name, _))) => {
                    legend.names.insert(number as u32, name.into());
                }
                (Some(key @ ("root" | "auxiliaries-above" | "atom")), ..) => {
                    return Err(ReadError::malformed(*line, format!("a damaged `{key}` comment")));
                }
                _ => {}
            }
        }
        Ok(legend)
    }

    fn atom(&self, number: u32) -> Atom {
        self.names.get(&number).cloned().unwrap_or(Atom::Number(number))
    }

    /// The roots, if the clauses are exactly the definitions of consecutive auxiliaries.
    fn recover(
        &self,
        cnf: &Cnf,
        number: impl Fn(Var) -> u32,
        workspace: &mut Workspace,
    ) -> Option<Vec<Edge>> {
        let signed = |lit: Lit| number(lit.var()) as i32 * if lit.is_negative() { -1 } else { 1 };
        let edge = |gates: &[Edge], workspace: &mut Workspace, literal: i32| {
            let number = literal.unsigned_abs();
            let node = match number.checked_sub(self.first_gate) {
                Some(index) => *gates.get(index as usize)?,
                None if number == 0 => return None,
                None => workspace.atom(&self.atom(number)),
            };
            Some(node ^ (literal < 0))
        };
        let (mut gates, mut clauses) = (Vec::new(), cnf.iter());
        while let Some(clause) = clauses.next() {
            let not_gate = *clause.first()?;
            if i64::from(signed(not_gate)) != -(i64::from(self.first_gate) + gates.len() as i64) {
                return None;
            }
            gates.push(match *clause {
                [_] => Edge::FALSE,
                [_, a] => {
                    let second = clauses.next()?;
                    let b = *second.last()?;
                    if second != [not_gate, b] || clauses.next()? != [!not_gate, !a, !b] {
                        return None;
                    }
                    let left = edge(&gates, workspace, signed(a))?;
                    let right = edge(&gates, workspace, signed(b))?;
                    workspace.circuit.and_as_written(left, right)
                }
                _ => return None,
            });
        }
        self.roots.iter().map(|&root| edge(&gates, workspace, root)).collect()
    }
}
