//! Records as people read them: tables, CSV, plots and HTML.

mod csv;
mod html;
mod plots;
mod summary;
mod tables;
mod text;

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};

use craig_formats::{Compression, require_distinct, write_atomically};
pub use summary::Summary;
pub use text::{RunTable, summary_text};

use crate::Args;
use crate::error::{Result, at};
use crate::instance::parent;

/// Finds a wrong destination before the runs, and not hours later.
pub fn require_destinations(args: &Args, inputs: &[&Path]) -> Result {
    // Records are only appended to, so a merge may add to one of its own sources.
    let [appended, replaced] =
        if args.merge { [&args.records, &None] } else { [&None, &args.records] };
    let reports = args.csv.iter().chain(&args.html).chain(&args.svg);
    let plots = args.svg.iter().flat_map(|folder| plot_files(folder, args, inputs));
    let inputs = inputs.iter().copied().chain(appended.as_deref());
    require_distinct(inputs, replaced.iter().chain(reports).cloned().chain(plots))?;
    for path in args.csv.iter().chain(&args.html) {
        if path.is_dir() || !parent(path).is_dir() {
            return Err(at(path)("expected a file in a directory that exists"));
        }
        Compression::of(path).map_err(at(path))?;
    }
    args.svg.iter().try_for_each(|path| fs::create_dir_all(path).map_err(at(path)))
}

/// The plots in `folder` that could be another file of the run: those that exist, and those whose
/// name such a file has.
fn plot_files(folder: &Path, args: &Args, inputs: &[&Path]) -> BTreeSet<PathBuf> {
    let others = args.records.iter().chain(&args.csv).chain(&args.html).map(PathBuf::as_path);
    let others = others.chain(inputs.iter().copied()).filter_map(Path::file_name).map(Into::into);
    let present =
        fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.file_name());
    let is_plot = |name: &OsString| name.to_str().is_some_and(plots::is_file_name);
    present.chain(others).filter(is_plot).map(|name| folder.join(name)).collect()
}

pub fn write_files(args: &Args, summary: &Summary) -> Result {
    let save = |path: &Path, text: &str| {
        write_atomically(path, |out| out.write_all(text.as_bytes())).map_err(at(path))
    };
    if let Some(path) = &args.csv {
        write_atomically(path, |out| csv::write(out, summary.records)).map_err(at(path))?;
    }
    if args.html.is_none() && args.svg.is_none() {
        return Ok(());
    }
    let plots = plots::draw(summary)?;
    if let Some(directory) = &args.svg {
        plots.iter().try_for_each(|plot| save(&directory.join(&plot.file_name), &plot.svg))?;
    }
    args.html.iter().try_for_each(|path| save(path, &html::page(summary, &plots)))
}

/// A name without the control characters that a terminal would obey and XML forbids.
pub fn printable(name: &str) -> String {
    let shown = |c: char| if c.is_control() { c.escape_debug().to_string() } else { c.to_string() };
    name.chars().map(shown).collect()
}
