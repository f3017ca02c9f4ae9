//! From runs to figures: medians of repeats, PAR-2, and ratios between contenders.

use std::collections::{BTreeMap, BTreeSet};

use crate::record::{Check, Record, Role, Status};

/// What is measured of a run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Metric {
    Time,
    Memory,
    Gates,
}

impl Metric {
    pub const ALL: [Self; 3] = [Self::Time, Self::Memory, Self::Gates];

    /// In seconds, megabytes or gates.
    pub fn of(self, record: &Record) -> Option<f64> {
        match self {
            Self::Time => record.seconds,
            Self::Memory => record.peak_bytes.map(|bytes| bytes as f64 / f64::from(1 << 20)),
            Self::Gates => record.gates.map(|gates| gates as f64),
        }
    }

    /// Ratios and logarithmic axes have no place for zero, so a constant counts as one gate.
    fn floor(self) -> f64 {
        if self == Self::Gates { 1.0 } else { 1e-4 }
    }
}

/// The repeats of one contender on one instance.
pub struct Cell<'a>(Vec<&'a Record>);

impl<'a> Cell<'a> {
    /// The repeat that speaks for all: the worst one.
    pub fn worst(&self) -> &'a Record {
        let badness = |record: &&&Record| {
            (record.is_invalid(), !record.is_solved(), record.check == Some(Check::Undecided))
        };
        self.0.iter().max_by_key(badness).expect("a cell has a record")
    }

    /// The median, if every repeat solved the instance.
    pub fn median(&self, metric: Metric) -> Option<f64> {
        let solved = |record: &&Record| metric.of(record).filter(|_| record.is_solved());
        let mut values: Vec<f64> = self.0.iter().map(solved).collect::<Option<_>>()?;
        values.sort_by(f64::total_cmp);
        Some(values[(values.len() - 1) / 2].midpoint(values[values.len() / 2]))
    }

    /// The median, raised to a positive number.
    pub fn positive(&self, metric: Metric) -> Option<f64> {
        self.median(metric).map(|value| value.max(metric.floor()))
    }
}

/// The cells of one instance, by contender.
pub type Row<'a> = BTreeMap<&'a str, Cell<'a>>;

pub struct Summary<'a> {
    pub records: &'a [Record],
    /// The first record of each contender; our configurations come first.
    pub contenders: Vec<&'a Record>,
    /// By directory and instance.
    pub rows: BTreeMap<(&'a str, &'a str), Row<'a>>,
}

impl<'a> Summary<'a> {
    pub fn new(records: &'a [Record]) -> Self {
        let mut names = BTreeSet::new();
        let mut contenders: Vec<_> =
            records.iter().filter(|r| names.insert(&r.contender)).collect();
        contenders.sort_by_key(|first| first.role == Role::Peer);
        let mut rows: BTreeMap<_, Row> = BTreeMap::new();
        for record in records {
            let row = rows.entry((&*record.directory, &*record.instance)).or_default();
            row.entry(&record.contender).or_insert(Cell(Vec::new())).0.push(record);
        }
        Self { records, contenders, rows }
    }

    /// Each directory, and then `None` for all of them if there are several.
    pub fn scopes(&self) -> Vec<Option<&'a str>> {
        let mut scopes: Vec<_> = self.rows.keys().map(|&(directory, _)| Some(directory)).collect();
        scopes.dedup();
        scopes.extend((scopes.len() > 1).then_some(None));
        scopes
    }

    fn rows_in(&self, scope: Option<&str>) -> impl Iterator<Item = &Row<'a>> {
        let rows = self.rows.iter().filter(move |(key, _)| scope.is_none_or(|one| one == key.0));
        rows.map(|(_, row)| row)
    }

    pub fn cells(&self, scope: Option<&str>, contender: &str) -> Vec<&Cell<'a>> {
        self.rows_in(scope).filter_map(|row| row.get(contender)).collect()
    }

    /// Each configuration with each peer; without a peer, the later ones with the first.
    pub fn pairs(&self) -> Vec<[&'a str; 2]> {
        let names: Vec<&str> = self.contenders.iter().map(|first| &*first.contender).collect();
        let own = self.contenders.iter().filter(|first| first.role == Role::Craig).count();
        let (subjects, baselines) = match names.split_at(own) {
            ([first, later @ ..], []) => (later, std::slice::from_ref(first)),
            sides => sides,
        };
        subjects.iter().flat_map(|&one| baselines.iter().map(move |&other| [one, other])).collect()
    }

    /// The cells of the instances on which both ran.
    pub fn meetings(&self, scope: Option<&str>, [one, other]: [&str; 2]) -> Vec<[&Cell<'a>; 2]> {
        self.rows_in(scope).filter_map(|row| Some([row.get(one)?, row.get(other)?])).collect()
    }

    /// What makes the figures doubtful.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        for ((directory, instance), row) in &self.rows {
            let says = |status| row.values().flat_map(|cell| &cell.0).find(|r| r.status == status);
            if let (Some(yes), Some(no)) = (says(Status::Satisfiable), says(Status::Interpolated)) {
                warnings.push(format!(
                    "{directory}/{instance}: {} finds it satisfiable, but {} gives an interpolant",
                    yes.contender, no.contender
                ));
            }
        }
        for Record { contender, .. } in &self.contenders {
            let (count, total) = (self.cells(None, contender).len(), self.rows.len());
            if count < total {
                warnings.push(format!("{contender} ran on {count} of the {total} instances"));
            }
        }
        warnings
    }
}

/// The mean time, where an instance that is readable but unsolved costs twice the limit.
pub fn par2(cells: &[&Cell]) -> Option<f64> {
    let cost = |cell: &&Cell| cell.median(Metric::Time).unwrap_or(2.0 * cell.worst().time_limit);
    mean(cells.iter().filter(|cell| cell.worst().status != Status::Unreadable).map(cost))
}

pub fn geometric_mean(values: impl Iterator<Item = f64>) -> Option<f64> {
    mean(values.map(f64::ln)).map(f64::exp)
}

fn mean(values: impl Iterator<Item = f64>) -> Option<f64> {
    let (sum, count) = values.fold((0.0, 0), |(sum, count), value| (sum + value, count + 1));
    (count > 0).then(|| sum / f64::from(count))
}
