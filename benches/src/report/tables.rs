//! The tables that the terminal and the HTML report share.

use super::printable;
use super::summary::{Cell, Metric, Summary, geometric_mean, par2};
use crate::record::{Check, Record, Status, word};

/// A heading, and whether the column holds numbers.
pub type Column = (&'static str, bool);

pub struct Table {
    pub title: &'static str,
    pub columns: &'static [Column],
    pub rows: Vec<Vec<String>>,
}

pub const RUN_COLUMNS: &[Column] = &[
    ("instance", false),
    ("contender", false),
    ("status", false),
    ("seconds", true),
    ("MB", true),
    ("gates", true),
    ("check", false),
    ("", false),
];

/// A row under [`RUN_COLUMNS`], with the figures that `figure` gives.
pub fn run_row(record: &Record, figure: impl Fn(Metric) -> Option<f64>) -> Vec<String> {
    let mut row =
        vec![printable(&record.path()), printable(&record.contender), word(record.status)];
    row.extend(Metric::ALL.map(|metric| amount(metric, figure(metric))));
    row.push(record.check.map_or_else(|| "-".to_owned(), word));
    row.push(printable(record.detail.as_deref().unwrap_or_default()));
    row
}

pub fn instances(summary: &Summary) -> Table {
    let cells = summary
        .rows
        .values()
        .flat_map(|row| summary.contenders.iter().filter_map(|first| row.get(&*first.contender)));
    let row = |cell: &Cell| {
        run_row(cell.worst(), |metric| cell.median(metric).or(metric.of(cell.worst())))
    };
    Table {
        title: "Instances: medians of the repeats",
        columns: RUN_COLUMNS,
        rows: cells.map(row).collect(),
    }
}

pub fn totals(summary: &Summary) -> Table {
    let mut rows = Vec::new();
    for scope in summary.scopes() {
        for Record { contender, .. } in &summary.contenders {
            let cells = summary.cells(scope, contender);
            let solved = cells.iter().filter(|cell| cell.worst().is_solved()).count();
            let mut row = vec![scope_name(scope), printable(contender)];
            row.extend([format!("{solved}/{}", cells.len()), amount(Metric::Time, par2(&cells))]);
            let interpolated = || cells.iter().filter(|cell| cell.worst().is_interpolated());
            row.extend(Metric::ALL.map(|metric| {
                amount(metric, geometric_mean(interpolated().filter_map(|c| c.positive(metric))))
            }));
            row.push(tally(&cells));
            rows.push(row);
        }
    }
    let columns = &[
        ("directory", false),
        ("contender", false),
        ("solved", true),
        ("PAR-2", true),
        ("seconds", true),
        ("MB", true),
        ("gates", true),
        ("", false),
    ];
    Table { title: "Totals: geometric means over each contender's own interpolants", columns, rows }
}

pub fn ratios(summary: &Summary) -> Table {
    let mut rows = Vec::new();
    for pair in summary.pairs() {
        for scope in summary.scopes() {
            let mut both = summary.meetings(scope, pair);
            both.retain(|cells| cells.iter().all(|cell| cell.worst().is_interpolated()));
            let mut row =
                vec![scope_name(scope), printable(&pair.join(" / ")), both.len().to_string()];
            row.extend(Metric::ALL.map(|metric| {
                let ratio = |[a, b]: &[&Cell; 2]| Some(a.positive(metric)? / b.positive(metric)?);
                geometric_mean(both.iter().filter_map(ratio)).map_or("-".to_owned(), three_digits)
            }));
            rows.push(row);
        }
    }
    let columns = &[
        ("directory", false),
        ("ratio", false),
        ("instances", true),
        ("time", true),
        ("memory", true),
        ("gates", true),
    ];
    Table {
        title: "Ratios: geometric means over the instances that both interpolated",
        columns,
        rows,
    }
}

fn scope_name(scope: Option<&str>) -> String {
    printable(scope.unwrap_or("(all)"))
}

/// Such as `22 valid, 1 undecided, 1 timeout`.
fn tally(cells: &[&Cell]) -> String {
    use Status::{Crash, GaveUp, Memout, Satisfiable, Timeout, Unreadable};
    let count = |test: &dyn Fn(&Record) -> bool| cells.iter().filter(|c| test(c.worst())).count();
    let checks = [Check::Valid, Check::Invalid, Check::Undecided]
        .map(|check| (count(&|record| record.check == Some(check)), word(check)));
    let statuses = [Satisfiable, Timeout, Memout, GaveUp, Crash, Unreadable]
        .map(|status| (count(&|record| record.status == status), word(status)));
    let present = checks.iter().chain(&statuses).filter(|(count, _)| *count > 0);
    present.map(|(count, what)| format!("{count} {what}")).collect::<Vec<_>>().join(", ")
}

fn amount(metric: Metric, value: Option<f64>) -> String {
    let decimals = match metric {
        Metric::Time => 3,
        Metric::Memory => 1,
        Metric::Gates => 0,
    };
    value.map_or_else(|| "-".to_owned(), |value| format!("{value:.decimals$}"))
}

fn three_digits(value: f64) -> String {
    let decimals = (2.0 - (value * 1.0005).log10().floor()).clamp(0.0, 9.0) as usize;
    format!("{value:.decimals$}")
}
