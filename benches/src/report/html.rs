//! The report as one HTML page that loads nothing.

use html_escape::encode_text;

use super::plots::Plot;
use super::printable;
use super::summary::Summary;
use super::tables::{self, Table};
use crate::record::Record;

const HEAD: &str = r#"<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>craig bench</title>
<style>
body { font: 15px/1.4 system-ui, sans-serif; color: #222; max-width: 84em; margin: 2em auto; padding: 0 1em }
h2 { font-size: 1.15em; margin-top: 1.8em }
section { overflow-x: auto }
table { border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: .2em .8em; text-align: left; border-bottom: 1px solid #ddd }
.number { text-align: right }
.warning { color: #b00020; font-weight: bold }
.plots { display: grid; grid-template-columns: repeat(auto-fill, minmax(22em, 1fr)); gap: 1em }
svg { width: 100%; height: auto }
</style>
<h1>craig bench</h1>
"#;

pub fn page(summary: &Summary, plots: &[Plot]) -> String {
    let mut page = vec![HEAD.to_owned()];
    let invalid = summary.records.iter().filter(|record| record.is_invalid());
    let invalid =
        invalid.map(|r| format!("{}: the interpolant of {} is invalid", r.path(), r.contender));
    for warning in invalid.chain(summary.warnings()) {
        page.push(format!("<p class=\"warning\">{}</p>", encode_text(&printable(&warning))));
    }
    page.extend(
        [contenders(summary), tables::totals(summary), tables::ratios(summary)].map(section),
    );
    page.push("<h2>Plots</h2>\n<div class=\"plots\">".to_owned());
    page.extend(plots.iter().map(|plot| plot.svg.clone()));
    page.push("</div>".to_owned());
    page.push(section(tables::instances(summary)));
    page.join("\n") + "\n</html>\n"
}

fn contenders(summary: &Summary) -> Table {
    let row = |first: &&Record| {
        let limits = format!("{} s, {} MB", first.time_limit, first.memory_limit);
        vec![printable(&first.contender), printable(&first.command), limits]
    };
    let columns = &[("name", false), ("command", false), ("limits", false)];
    Table { title: "Contenders", columns, rows: summary.contenders.iter().map(row).collect() }
}

fn section(Table { title, columns, rows }: Table) -> String {
    if rows.is_empty() {
        return String::new();
    }
    let line = |tag: &str, cells: Vec<&str>| {
        let cells = cells.iter().zip(columns).map(|(cell, &(_, is_number))| {
            let class = if is_number { " class=\"number\"" } else { "" };
            format!("<{tag}{class}>{}</{tag}>", encode_text(cell))
        });
        format!("<tr>{}</tr>\n", cells.collect::<Vec<_>>().concat())
    };
    let head = line("th", columns.iter().map(|&(heading, _)| heading).collect());
    let body: String =
        rows.iter().map(|row| line("td", row.iter().map(String::as_str).collect())).collect();
    format!("<h2>{title}</h2>\n<section><table>\n{head}{body}</table></section>")
}
