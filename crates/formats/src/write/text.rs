//! Results as formula text.

use std::io::{self, Write};

use craig_logic::{Atom, Edge, Workspace};

use super::layout::{Layout, Term};
use super::names::Names;
use super::normal_form::{Flat, Notation};
use super::{Numbering, Output, to_string};
use crate::quote::quote;
use crate::spelling::{NO_FORMULAS, is_bare_name};

/// `root` as formula text, with no final line break.
pub fn formula_text(workspace: &Workspace, root: Edge) -> String {
    let numbering = Numbering::new(workspace, vec![root]);
    let mut text = to_string(|out| write(out, &numbering, &[root.into()]));
    text.pop();
    text
}

/// `atom` as formula text spells it: in double quotes unless it is a plain name or a number.
pub fn atom_text(atom: &Atom) -> String {
    match atom {
        Atom::Name(name) if !is_bare_name(name) => quote(name),
        _ => atom.to_string(),
    }
}

pub(super) fn write(
    out: &mut impl Write,
    numbering: &Numbering,
    outputs: &[Output],
) -> io::Result<()> {
    let layout = Layout::new(numbering);
    let names = Names::new(&numbering.atoms, &[], str::to_owned);
    let names = names.spelled(|name| atom_text(&name.into()));
    let printer = Printer { layout: &layout, names: &names };
    for &named in &layout.named {
        write!(out, "let {}{} = ", names.prefix, layout.name(named))?;
        printer.term(out, layout.definition(named))?;
        out.write_all(b" in\n")?;
    }
    each_output(out, outputs, |out, at| printer.term(out, layout.term(numbering.roots[at])))
}

pub(super) fn write_flat(out: &mut impl Write, flat: &Flat, outputs: &[Output]) -> io::Result<()> {
    const NOTATION: Notation = Notation {
        and: ["", " & ", ""],
        or: ["", " | ", ""],
        not: ["!", ""],
        brackets: ["(", ")"],
    };
    let atoms: Vec<String> = flat.numbering.atoms.iter().map(atom_text).collect();
    each_output(out, outputs, |out, at| flat.write(out, at, &atoms, &NOTATION))
}

fn each_output<W: Write>(
    out: &mut W,
    outputs: &[Output],
    formula: impl Fn(&mut W, usize) -> io::Result<()>,
) -> io::Result<()> {
    if outputs.is_empty() {
        writeln!(out, "{NO_FORMULAS}")?;
    }
    for (position, output) in outputs.iter().enumerate() {
        if let Some(name) = &output.name {
            writeln!(out, "% {}", atom_text(&name.as_str().into()))?;
        }
        formula(out, position)?;
        out.write_all(if position + 1 < outputs.len() { b";\n" } else { b"\n" })?;
    }
    Ok(())
}

struct Printer<'a> {
    layout: &'a Layout<'a>,
    names: &'a Names,
}

impl Printer<'_> {
    fn term(&self, out: &mut impl Write, term: Term) -> io::Result<()> {
        let sign = |negated| if negated { "!" } else { "" };
        match term {
            Term::Constant(value) => write!(out, "{value}"),
            Term::Atom(index, negated) => {
                write!(out, "{}{}", sign(negated), self.names.atoms[index])
            }
            Term::Named(name, negated) => {
                write!(out, "{}{}{name}", sign(negated), self.names.prefix)
            }
            Term::And(operands) => self.join(out, &operands, " & "),
            Term::Or(operands) => self.join(out, &operands, " | "),
            Term::Iff(sides) => self.join(out, &sides, " <-> "),
            Term::Xor(sides) => self.join(out, &sides, " ^ "),
            Term::Implies(premises, conclusion) => {
                self.join(out, &premises, " & ")?;
                out.write_all(b" -> ")?;
                self.join(out, &[conclusion], "")
            }
        }
    }

    /// Every compound operand gets parentheses, so that no reader needs to know the precedences.
    fn join(&self, out: &mut impl Write, operands: &[Edge], operator: &str) -> io::Result<()> {
        for (position, &operand) in operands.iter().enumerate() {
            if position > 0 {
                out.write_all(operator.as_bytes())?;
            }
            match self.layout.term(operand) {
                leaf @ (Term::Constant(_) | Term::Atom(..) | Term::Named(..)) => {
                    self.term(out, leaf)?;
                }
                compound => {
                    out.write_all(b"(")?;
                    self.term(out, compound)?;
                    out.write_all(b")")?;
                }
            }
        }
        Ok(())
    }
}
