//! An annotated resolution proof as a table and as a graph.

use craig_interpolate::{Annotated, Reason, Side};
use craig_logic::{Atom, Lit, Var, Vocabulary, Workspace};
use rustc_hash::FxHashMap;

use super::{COLOURS, atom_text, escaped, one_line};

/// Gives the variables beyond the vocabulary unused names, and returns a sentence that says so.
pub(super) fn name_auxiliaries(lines: &mut [Annotated], vocabulary: &mut Vocabulary) -> String {
    let (known, mut named) = (vocabulary.len(), FxHashMap::default());
    let mut names = (1..).map(|number| Atom::from(format!("aux{number}")));
    let mut rename = |var: Var| {
        if var.index() < known {
            return var;
        }
        *named.entry(var).or_insert_with(|| {
            let name = names.find(|name| vocabulary.find(name).is_none());
            vocabulary.intern(&name.expect("the names do not end"))
        })
    };
    for Annotated { clause, reason, .. } in lines {
        for lit in clause {
            *lit = rename(lit.var()).lit(lit.is_positive());
        }
        if let Reason::Resolvent(_, pivot) = reason {
            *pivot = rename(*pivot);
        }
    }
    let added =
        Var::range(vocabulary.len()).skip(known).map(|var| vocabulary.atom(var).to_string());
    match added.collect::<Vec<_>>().join(", ") {
        list if list.is_empty() => list,
        list => format!("\nAuxiliaries of the encoding, each local to one side: {list}."),
    }
}

pub(super) fn text(lines: &[Annotated], workspace: &Workspace) -> String {
    let row = |(number, line): (usize, &Annotated)| {
        let origin = match line.reason {
            Reason::Input(side) => format!("{side:?}"),
            Reason::Resolvent([a, b], pivot) => {
                format!("{}, {} upon {}", a + 1, b + 1, atom_text(workspace, pivot))
            }
        };
        let clause = clause_text(&line.clause, workspace);
        [format!("{number}."), clause, origin, one_line(workspace, line.separator)]
    };
    let heading = ["", "clause", "origin", "separator"].map(str::to_owned);
    let rows: Vec<[String; 4]> =
        std::iter::once(heading).chain((1..).zip(lines).map(row)).collect();
    // A very long clause sticks out rather than pushing every row aside.
    let width =
        |at: usize| rows.iter().map(|row| row[at].chars().count()).filter(|&w| w <= 60).max();
    let [a, b, c] = [0, 1, 2].map(|column| width(column).unwrap_or(0));
    let aligned = |[number, clause, origin, separator]: &[String; 4]| {
        format!("{number:>a$}  {clause:b$}  {origin:c$}  {separator}\n")
    };
    rows.iter().map(aligned).collect()
}

pub(super) fn dot(lines: &[Annotated], workspace: &Workspace) -> String {
    let node = |(index, line): (usize, &Annotated)| {
        let clause = escaped(&clause_text(&line.clause, workspace));
        let separator = escaped(&one_line(workspace, line.separator));
        let rest = format!("{clause}<br/><i>[{separator}]</i>");
        match line.reason {
            Reason::Input(side) => {
                let colour = COLOURS[usize::from(side == Side::B)];
                format!("  n{index} [label=<<b>{side:?}:</b> {rest}>, fillcolor=\"{colour}\"];\n")
            }
            Reason::Resolvent([a, b], pivot) => {
                let pivot = escaped(&atom_text(workspace, pivot));
                format!(
                    "  n{index} [label=<{rest}>];\n  n{a} -> n{index} [label=< {pivot}>];\n  \
                     n{b} -> n{index};\n"
                )
            }
        }
    };
    lines.iter().enumerate().map(node).collect()
}

fn clause_text(clause: &[Lit], workspace: &Workspace) -> String {
    let literal = |lit: &Lit| {
        format!("{}{}", if lit.is_negative() { "!" } else { "" }, atom_text(workspace, lit.var()))
    };
    clause.iter().map(literal).reduce(|a, b| a + " | " + &b).unwrap_or_else(|| "false".into())
}
