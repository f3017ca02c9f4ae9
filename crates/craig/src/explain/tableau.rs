//! An annotated tableau as an indented tree and as a graph.

use craig_interpolate::{Biased, Ending, Section, Side};
use craig_logic::Workspace;

use super::{COLOURS, escaped, one_line};

pub(super) fn text(sections: &[Section], workspace: &Workspace) -> String {
    let mut lines = Vec::new();
    // A section, with what goes before its first line and before the others.
    let mut pending = vec![(&sections[sections.len() - 1], String::new(), String::new())];
    while let Some((section, first, indent)) = pending.pop() {
        for (position, &formula) in section.formulas.iter().enumerate() {
            let margin = if position == 0 { &first } else { &indent };
            lines.push(format!("{margin}{}\n", biased(formula, workspace)));
        }
        let separator = one_line(workspace, section.separator);
        lines.push(format!("{indent}{}  [{separator}]\n", ending(section, workspace)));
        for (from_last, &below) in branches(section).iter().rev().enumerate() {
            let (fork, trunk) =
                if from_last == 0 { ("└─ ", "   ") } else { ("├─ ", "│  ") };
            pending.push((&sections[below], format!("{indent}{fork}"), format!("{indent}{trunk}")));
        }
    }
    lines.concat()
}

pub(super) fn dot(sections: &[Section], workspace: &Workspace) -> String {
    let mut lines = vec!["  ordering=out;\n  node [shape=plain, style=\"\"];\n".to_owned()];
    let mut pending = vec![sections.len() - 1];
    while let Some(index) = pending.pop() {
        let section = &sections[index];
        let row = |&formula: &Biased| {
            let colour = COLOURS[usize::from(formula.0 == Side::B)];
            format!(
                "<tr><td bgcolor=\"{colour}\">{}</td></tr>",
                escaped(&biased(formula, workspace))
            )
        };
        let rows: String = section.formulas.iter().map(row).collect();
        let ending = escaped(&ending(section, workspace));
        let separator = escaped(&one_line(workspace, section.separator));
        lines.push(format!(
            "  n{index} [label=<<table cellborder=\"0\" cellspacing=\"0\" cellpadding=\"3\">{rows}\
             <tr><td><font point-size=\"11\">{ending}</font><br/><i>[{separator}]</i></td></tr>\
             </table>>];\n"
        ));
        lines.extend(branches(section).iter().map(|below| format!("  n{index} -> n{below};\n")));
        pending.extend(branches(section).iter().rev());
    }
    lines.concat()
}

fn branches(section: &Section) -> &[usize] {
    match &section.ending {
        Ending::Split(_, branches) => branches,
        Ending::Clash(_) => &[],
    }
}

fn ending(section: &Section, workspace: &Workspace) -> String {
    match section.ending {
        Ending::Clash([a, b]) => {
            format!("closed by {}, {}", biased(a, workspace), biased(b, workspace))
        }
        Ending::Split(formula, ref branches) => {
            let verb = if branches.is_empty() { "closed by" } else { "split" };
            format!("{verb} {}", biased(formula, workspace))
        }
    }
}

fn biased((side, formula): Biased, workspace: &Workspace) -> String {
    format!("{}({})", if side == Side::A { 'L' } else { 'R' }, one_line(workspace, formula))
}
