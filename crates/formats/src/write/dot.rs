//! Results as a Graphviz drawing: atoms at the bottom, and a hollow dot for each negation.

use std::io::{self, Write};

use craig_logic::Edge;

use super::names::{output_name, percent_encode};
use super::{Numbering, Output, Sink};
use crate::quote::is_invisible;

pub(super) fn write(out: &mut Sink, numbering: &Numbering, outputs: &[Output]) -> io::Result<()> {
    writeln!(out, "digraph interpolant {{")?;
    writeln!(out, "  node [shape=circle, label=\"∧\"];\n  edge [arrowhead=none];")?;
    if numbering.has_constant() {
        writeln!(out, "  n0 [shape=plaintext, label=\"⊥\"];")?;
    }
    for (node, atom) in (1..).zip(&numbering.atoms) {
        writeln!(out, "  n{node} [shape=box, label=\"{}\"];", label(&atom.to_string()))?;
    }
    for (gate, operands) in numbering.gates() {
        operands.into_iter().try_for_each(|to| arc(out, 'n', gate.node().index(), to))?;
    }
    for (position, &root) in numbering.roots.iter().enumerate() {
        let name = label(&output_name(outputs, position));
        writeln!(out, "  o{position} [shape=plaintext, label=\"{name}\"];")?;
        arc(out, 'o', position, root)?;
    }
    writeln!(out, "}}")
}

fn arc(out: &mut Sink, kind: char, from: usize, to: Edge) -> io::Result<()> {
    let style = if to.is_negated() { " [arrowhead=odot, style=dashed]" } else { "" };
    writeln!(out, "  {kind}{from} -> n{}{style};", to.node().index())
}

/// Graphviz expands both backslash sequences and HTML entities in a label.
fn label(name: &str) -> String {
    let visible = percent_encode(name, |c| !is_invisible(c));
    visible.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
