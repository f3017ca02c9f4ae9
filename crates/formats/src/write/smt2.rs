//! Results in SMT-LIB 2.6.

use std::io::{self, Write};

use craig_logic::{Edge, Workspace};

use super::layout::{Layout, Term};
use super::names::{Names, percent_encode};
use super::normal_form::{Flat, Notation};
use super::{Numbering, Output, to_string};

/// The symbols of the core theory, and two words that Z3 reserves even between bars. Bars do not
/// make them other symbols, so atoms of these names are renamed.
const PREDEFINED: &[&str] =
    &["true", "false", "not", "and", "or", "xor", "ite", "distinct", "=", "=>", "_", "as"];

/// Words that are symbols only between bars. Most commands have a hyphen, which also gets bars.
const RESERVED: &[&str] = &[
    "let",
    "exists",
    "forall",
    "lambda",
    "match",
    "par",
    "assert",
    "echo",
    "exit",
    "pop",
    "push",
    "reset",
    "include",
    "simplify",
    "BINARY",
    "DECIMAL",
    "HEXADECIMAL",
    "NUMERAL",
    "STRING",
];

/// `root` as one term on one line, with `let` for what it shares.
pub fn smt2_term(workspace: &Workspace, root: Edge) -> String {
    let numbering = Numbering::new(workspace, vec![root]);
    let printer = Printer::new(&numbering, &[], legal);
    to_string(|out| printer.closed_term(out, numbering.roots[0], " "))
}

/// Declares the atoms and defines each output. A `let` cannot reach from one definition into the
/// next, so the shared terms of several outputs are definitions too.
pub(super) fn write(
    out: &mut impl Write,
    numbering: &Numbering,
    outputs: &[Output],
) -> io::Result<()> {
    let printer = Printer::new(numbering, outputs, declarable);
    let Printer { layout, names } = &printer;
    declare(out, names)?;
    if let [root] = numbering.roots[..] {
        write!(out, "(define-fun {} () Bool ", names.outputs[0])?;
        printer.closed_term(out, root, "\n  ")?;
        return out.write_all(b")\n");
    }
    for &named in &layout.named {
        write!(out, "(define-fun {}{} () Bool ", names.prefix, layout.name(named))?;
        printer.term(out, layout.definition(named))?;
        out.write_all(b")\n")?;
    }
    for (name, &root) in names.outputs.iter().zip(&numbering.roots) {
        write!(out, "(define-fun {name} () Bool ")?;
        printer.term(out, layout.term(root))?;
        out.write_all(b")\n")?;
    }
    Ok(())
}

pub(super) fn write_flat(out: &mut impl Write, flat: &Flat, outputs: &[Output]) -> io::Result<()> {
    const NOTATION: Notation = Notation {
        and: ["(and ", " ", ")"],
        or: ["(or ", " ", ")"],
        not: ["(not ", ")"],
        brackets: ["", ""],
    };
    let names = Names::new(&flat.numbering.atoms, outputs, declarable).spelled(spell);
    declare(out, &names)?;
    for (position, name) in names.outputs.iter().enumerate() {
        write!(out, "(define-fun {name} () Bool ")?;
        flat.write(out, position, &names.atoms, &NOTATION)?;
        out.write_all(b")\n")?;
    }
    Ok(())
}

fn declare(out: &mut impl Write, names: &Names) -> io::Result<()> {
    // Without a logic, solvers reserve the symbols of all their theories, such as `select`.
    out.write_all(b"(set-logic QF_UF)\n")?;
    names.atoms.iter().try_for_each(|atom| writeln!(out, "(declare-fun {atom} () Bool)"))
}

fn legal(name: &str) -> String {
    let allowed = |c: char| !matches!(c, '|' | '\\') && (!c.is_control() || "\t\n\r".contains(c));
    percent_encode(name, allowed) + if PREDEFINED.contains(&name) { "_" } else { "" }
}

/// The standard leaves symbols that start with `.` or `@` to solvers. A script cannot declare one,
/// though a term that answers a script must keep it.
fn declarable(name: &str) -> String {
    match legal(name) {
        name if name.starts_with(['.', '@']) => percent_encode(&name[..1], |_| false) + &name[1..],
        name => name,
    }
}

fn spell(name: &str) -> String {
    let is_simple = name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && name.chars().all(|c| c.is_ascii_alphanumeric() || matches!(c, '_' | '.'))
        && !RESERVED.contains(&name);
    if is_simple { name.to_owned() } else { format!("|{name}|") }
}

struct Printer<'a> {
    layout: Layout<'a>,
    names: Names,
}

impl<'a> Printer<'a> {
    fn new(numbering: &'a Numbering, outputs: &[Output], legal: fn(&str) -> String) -> Self {
        let names = Names::new(&numbering.atoms, outputs, legal).spelled(spell);
        Self { layout: Layout::new(numbering), names }
    }

    /// Terms of one level share a `let`, which keeps the nesting low.
    fn closed_term(&self, out: &mut impl Write, root: Edge, gap: &str) -> io::Result<()> {
        for level in self.layout.levels() {
            for (position, &named) in level.iter().enumerate() {
                let lead = if position == 0 { "(let (" } else { gap };
                write!(out, "{lead}({}{} ", self.names.prefix, self.layout.name(named))?;
                self.term(out, self.layout.definition(named))?;
                out.write_all(b")")?;
            }
            write!(out, "){gap}")?;
        }
        self.term(out, self.layout.term(root))?;
        self.layout.levels().try_for_each(|_| out.write_all(b")"))
    }

    fn term(&self, out: &mut impl Write, term: Term) -> io::Result<()> {
        let Names { atoms, prefix, .. } = &self.names;
        match term {
            Term::Constant(value) => return write!(out, "{value}"),
            Term::Atom(index, false) => return write!(out, "{}", atoms[index]),
            Term::Named(name, false) => return write!(out, "{prefix}{name}"),
            Term::Atom(index, true) => write!(out, "(not {}", atoms[index])?,
            Term::Named(name, true) => write!(out, "(not {prefix}{name}")?,
            Term::And(operands) => self.open(out, "(and", &operands)?,
            Term::Or(operands) => self.open(out, "(or", &operands)?,
            Term::Iff(sides) => self.open(out, "(=", &sides)?,
            Term::Xor(sides) => self.open(out, "(xor", &sides)?,
            Term::Implies(premises, conclusion) => {
                if let [premise] = premises[..] {
                    self.open(out, "(=>", &[premise, conclusion])?;
                } else {
                    self.open(out, "(=> (and", &premises)?;
                    self.open(out, ")", &[conclusion])?;
                }
            }
        }
        out.write_all(b")")
    }

    fn open(&self, out: &mut impl Write, start: &str, operands: &[Edge]) -> io::Result<()> {
        out.write_all(start.as_bytes())?;
        operands.iter().try_for_each(|&operand| {
            out.write_all(b" ")?;
            self.term(out, self.layout.term(operand))
        })
    }
}
