//! Tables for a terminal.

use super::summary::Summary;
use super::tables::{self, Column, RUN_COLUMNS, Table, run_row};
use crate::record::Record;

/// The table of runs, whose widths are fixed before the first figure is known.
pub struct RunTable {
    widths: Vec<usize>,
}

impl RunTable {
    pub fn new<'a>(records: impl Iterator<Item = &'a Record>) -> Self {
        let mut widths = vec![8, 9, 12, 9, 8, 9, 9, 0];
        for record in records {
            widen(&mut widths[..2], &run_row(record, |_| None));
        }
        Self { widths }
    }

    pub fn with_header(&self, records: &[Record]) -> String {
        let header = line(RUN_COLUMNS, &self.widths, &headings(RUN_COLUMNS));
        records.iter().fold(header, |text, record| text + &self.row(record))
    }

    pub fn row(&self, record: &Record) -> String {
        line(RUN_COLUMNS, &self.widths, &run_row(record, |metric| metric.of(record)))
    }
}

pub fn summary_text(summary: &Summary) -> String {
    let tables = [tables::totals(summary), tables::ratios(summary)];
    tables.into_iter().filter(|table| !table.rows.is_empty()).map(render).collect()
}

fn render(Table { title, columns, mut rows }: Table) -> String {
    rows.insert(0, headings(columns));
    let mut widths = vec![0; columns.len()];
    for row in &rows {
        widen(&mut widths, row);
    }
    rows.iter().fold(format!("\n{title}\n"), |text, row| text + &line(columns, &widths, row))
}

fn headings(columns: &[Column]) -> Vec<String> {
    columns.iter().map(|&(heading, _)| heading.to_owned()).collect()
}

fn widen(widths: &mut [usize], row: &[String]) {
    for (width, cell) in widths.iter_mut().zip(row) {
        *width = cell.chars().count().clamp(*width, 200);
    }
}

fn line(columns: &[Column], widths: &[usize], row: &[String]) -> String {
    let cells = row.iter().zip(columns).zip(widths).map(|((cell, &(_, is_number)), &width)| {
        if is_number { format!("{cell:>width$}") } else { format!("{cell:width$}") }
    });
    cells.collect::<Vec<_>>().join("  ").trim_end().to_owned() + "\n"
}
