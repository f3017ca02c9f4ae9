//! Results as a Verilog module of continuous assignments.

use std::fmt;
use std::io::{self, Write};

use craig_logic::Edge;

use super::names::{Names, percent_encode};
use super::{Numbering, Output, Sink};

pub(super) fn write(out: &mut Sink, numbering: &Numbering, outputs: &[Output]) -> io::Result<()> {
    if outputs.is_empty() {
        // ABC crashes on a module without an output.
        return out.write_all(
            b"module interpolant (\n  unused\n);\n  output unused;\n  assign unused = 1'b1;\nendmodule\n",
        );
    }
    let names = &Names::new(&numbering.atoms, outputs, legal).spelled(spell);
    let signal = |edge: Edge| {
        fmt::from_fn(move |f| {
            let sign = if edge.is_negated() { "~" } else { "" };
            match numbering.atom_index(edge) {
                Some(index) => write!(f, "{sign}{}", names.atoms[index]),
                None if edge.is_constant() => write!(f, "1'b{}", edge.code()),
                None => {
                    let number = edge.node().index() - names.atoms.len();
                    write!(f, "{sign}{}{number}", names.prefix)
                }
            }
        })
    };
    out.write_all(b"module interpolant (")?;
    for (position, port) in names.atoms.iter().chain(&names.outputs).enumerate() {
        write!(out, "{}\n  {port}", if position == 0 { "" } else { "," })?;
    }
    out.write_all(b"\n);\n")?;
    names.atoms.iter().try_for_each(|name| writeln!(out, "  input {name};"))?;
    names.outputs.iter().try_for_each(|name| writeln!(out, "  output {name};"))?;
    numbering.gates().try_for_each(|(gate, _)| writeln!(out, "  wire {};", signal(gate)))?;
    for (gate, [a, b]) in numbering.gates() {
        writeln!(out, "  assign {} = {} & {};", signal(gate), signal(a), signal(b))?;
    }
    for (name, &root) in names.outputs.iter().zip(&numbering.roots) {
        writeln!(out, "  assign {name} = {};", signal(root))?;
    }
    out.write_all(b"endmodule\n")
}

/// An escaped identifier may hold any visible ASCII, but tools strip comments, expand macros and
/// split statements before they look for its end. ABC also finds constants such as `1'b0` and the
/// words of a declaration in it.
fn legal(name: &str) -> String {
    let is_numeric = name.starts_with(|c: char| c.is_ascii_digit());
    let allowed = |c: char| {
        c.is_ascii_alphanumeric() || "_$.[]-+:<>@".contains(c) || (c == '\'' && !is_numeric)
    };
    let is_reserved = matches!(name, "" | "wire" | "reg" | "signed");
    percent_encode(name, allowed) + if is_reserved { "_" } else { "" }
}

/// Every keyword of every dialect starts with two characters among the lower-case letters and
/// `_`, so only such names and those with other characters are escaped.
fn spell(name: &str) -> String {
    let is_identifier = !name.starts_with(|c: char| c.is_ascii_digit())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    let may_be_keyword = matches!(name.as_bytes(), [b'a'..=b'z', b'a'..=b'z' | b'_', ..]);
    if is_identifier && !may_be_keyword { name.to_owned() } else { format!("\\{name} ") }
}
