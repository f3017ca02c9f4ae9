//! Results and clause sets in DIMACS.

use std::io::{self, Write};

use craig_logic::{Atom, Cnf, Edge, Label, Lit, Var, Vocabulary};

use super::normal_form::Flat;
use super::{Numbering, Output, Sink, WriteOptions, buffered};
use crate::quote::quote;
use crate::spelling::{CLAUSES_MARK, CNF_RESULT_MARK, CNF_RESULT_VERSION};

/// Writes `clauses` of DIMACS literals under a header that declares `vars` variables.
pub fn write_dimacs(
    out: &mut dyn Write,
    vars: u32,
    mut clauses: impl ExactSizeIterator<Item = impl IntoIterator<Item = impl itoa::Integer>>,
) -> io::Result<()> {
    buffered(out, |out| {
        writeln!(out, "p cnf {vars} {}", clauses.len())?;
        clauses.try_for_each(|literals| clause(out, literals))
    })
}

/// Writes clauses in the numbers of their atoms, with all labels of the vocabulary, under a header
/// that declares at least `vars` variables.
///
/// Named atoms get numbers above all others, listed in comments, and so do, without a comment,
/// variables beyond the vocabulary.
pub fn write_cnf(
    out: &mut dyn Write,
    cnf: &Cnf,
    vocabulary: &Vocabulary,
    vars: u32,
) -> io::Result<()> {
    let mut numbers = vec![0; cnf.var_count()];
    let mut fresh = Fresh::above(vocabulary, vars);
    let mut names = Vec::new();
    for var in cnf.literals().iter().map(|lit| lit.var()) {
        if numbers[var.index()] == 0 {
            numbers[var.index()] = if var.index() < vocabulary.len() {
                fresh.number(&vocabulary.atom(var), &mut names)?
            } else {
                fresh.take(1)?
            };
        }
    }
    let (labels, mut comments) = (vocabulary.labels(), marked(&names));
    labels.iter().try_for_each(|(number, label)| label_line(&mut comments, number, label))?;
    out.write_all(&comments)?;
    let number = |lit: &Lit| signed(numbers[lit.var().index()], lit.is_negative());
    let top = numbers.iter().copied().chain(labels.iter().map(|(n, _)| n)).fold(vars, u32::max);
    write_dimacs(out, top, cnf.iter().map(|literals| literals.iter().map(number)))
}

/// Writes one group for each clause set; the variable with index `i` is the number `i + 1`.
pub fn write_gcnf(out: &mut dyn Write, groups: &[Cnf]) -> io::Result<()> {
    let vars = groups.iter().map(Cnf::var_count).max().unwrap_or(0);
    let clauses: usize = groups.iter().map(Cnf::len).sum();
    buffered(out, |out| {
        writeln!(out, "p gcnf {vars} {clauses} {}", groups.len())?;
        for (number, group) in (1..).zip(groups) {
            let label = format!("{{{number}}} ");
            for literals in group.iter() {
                out.write_all(label.as_bytes())?;
                clause(out, literals.iter().map(|lit| lit.to_dimacs()))?;
            }
        }
        Ok(())
    })
}

/// Defines an auxiliary for each gate, and one that is false if a constant needs it. The roots
/// are not asserted, so that a reader can use them in either polarity.
pub(super) fn write(
    out: &mut Sink,
    numbering: &Numbering,
    outputs: &[Output],
    vocabulary: &Vocabulary,
    options: &WriteOptions,
) -> io::Result<()> {
    let mut fresh = Fresh::above(vocabulary, options.declared_vars);
    let mut names = Vec::new();
    let atoms = numbering.atoms.iter().map(|atom| fresh.number(atom, &mut names));
    let atoms = atoms.collect::<io::Result<Vec<u32>>>()?;
    let (gates, constants) = (numbering.gate_range(), usize::from(numbering.has_constant()));
    let first = fresh.take(constants + gates.len())?;
    let literal = |edge: Edge| {
        let number = match numbering.atom_index(edge) {
            Some(index) => atoms[index],
            None if edge.is_constant() => first,
            None => first + (constants + edge.node().index() - gates.start) as u32,
        };
        signed(number, edge.is_negated())
    };
    for (output, &root) in outputs.iter().zip(&numbering.roots) {
        let name =
            output.name.as_ref().map_or_else(String::new, |name| format!(" {}", quote(name)));
        writeln!(out, "c root {}{name}", literal(root))?;
    }
    writeln!(out, "{CNF_RESULT_MARK}{CNF_RESULT_VERSION}")?;
    writeln!(out, "c The clauses define gates and assert nothing; add a unit clause for that.")?;
    out.write_all(&names)?;
    label_lines(out, &numbering.atoms, vocabulary)?;
    writeln!(out, "c auxiliaries-above {}", first - 1)?;
    writeln!(out, "p cnf {} {}", fresh.last, constants + 3 * gates.len())?;
    if constants > 0 {
        clause(out, [literal(Edge::TRUE)])?;
    }
    for (gate, [a, b]) in numbering.gates() {
        let [gate, a, b] = [gate, a, b].map(literal);
        clause(out, [-gate, a])?;
        clause(out, [-gate, b])?;
        clause(out, [gate, -a, -b])?;
    }
    Ok(())
}

/// Plain DIMACS for one output, and a GCNF group for each of several. Only named atoms and
/// labels need comments.
pub(super) fn write_clauses(
    out: &mut Sink,
    flat: &Flat,
    vocabulary: &Vocabulary,
    options: &WriteOptions,
) -> io::Result<()> {
    let (mut fresh, mut names) = (Fresh::above(vocabulary, options.declared_vars), Vec::new());
    let atoms = flat.numbering.atoms.iter().map(|atom| fresh.number(atom, &mut names));
    let atoms = atoms.collect::<io::Result<Vec<u32>>>()?;
    out.write_all(&marked(&names))?;
    label_lines(out, &flat.numbering.atoms, vocabulary)?;
    let (vars, groups) = (fresh.last, flat.outputs.len());
    let count: usize = flat.outputs.iter().map(Vec::len).sum();
    match groups {
        0 | 1 => writeln!(out, "p cnf {vars} {count}")?,
        _ => writeln!(out, "p gcnf {vars} {count} {groups}")?,
    }
    for (group, clauses) in (1..).zip(&flat.outputs) {
        for literals in clauses {
            if groups > 1 {
                write!(out, "{{{group}}} ")?;
            }
            clause(out, literals.iter().map(|&l| signed(atoms[flat.atom(l)], l.is_negated())))?;
        }
    }
    Ok(())
}

/// The `c atom` lines of plain clauses, if there are any, below the mark that gives their version.
fn marked(names: &[u8]) -> Vec<u8> {
    if names.is_empty() {
        return Vec::new();
    }
    [format!("{CLAUSES_MARK}{CNF_RESULT_VERSION}\n").as_bytes(), names].concat()
}

fn label_lines(out: &mut Sink, atoms: &[Atom], vocabulary: &Vocabulary) -> io::Result<()> {
    let labels = atoms
        .iter()
        .filter_map(|atom| Some((atom.number()?, vocabulary.labels().get(atom.number()?)?)));
    labels.into_iter().try_for_each(|(number, label)| label_line(out, number, label))
}

fn label_line(out: &mut impl Write, number: u32, label: &Label) -> io::Result<()> {
    writeln!(out, "c {number}{} {}", if label.is_auxiliary { "$" } else { "" }, label.name)
}

/// Hands out the numbers above those in use.
struct Fresh {
    last: u32,
}

impl Fresh {
    fn above(vocabulary: &Vocabulary, declared: u32) -> Self {
        let numbers = Var::range(vocabulary.len()).filter_map(|var| vocabulary.atom(var).number());
        let numbers = numbers.chain(vocabulary.labels().iter().map(|(number, _)| number));
        Self { last: numbers.fold(declared, u32::max) }
    }

    /// The first of `count` new numbers.
    fn take(&mut self, count: usize) -> io::Result<u32> {
        if u64::from(self.last) + count as u64 > i32::MAX as u64 {
            let cause = "DIMACS has too few numbers above the input's; choose another format";
            return Err(io::Error::new(io::ErrorKind::InvalidInput, cause));
        }
        let first = self.last + 1;
        self.last += count as u32;
        Ok(first)
    }

    /// The atom's own number, or a new one that a line in `comments` explains.
    fn number(&mut self, atom: &Atom, comments: &mut Vec<u8>) -> io::Result<u32> {
        if let Some(number) = atom.number() {
            return Ok(number);
        }
        let number = self.take(1)?;
        writeln!(comments, "c atom {number} {}", quote(&atom.to_string()))?;
        Ok(number)
    }
}

fn signed(number: u32, negative: bool) -> i32 {
    if negative { -(number as i32) } else { number as i32 }
}

fn clause(
    out: &mut Sink,
    literals: impl IntoIterator<Item = impl itoa::Integer>,
) -> io::Result<()> {
    let mut digits = itoa::Buffer::new();
    for literal in literals {
        out.write_all(digits.format(literal).as_bytes())?;
        out.write_all(b" ")?;
    }
    out.write_all(b"0\n")
}
