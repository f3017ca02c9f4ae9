//! Records as people read them: tables, CSV, plots and HTML.

mod csv;
mod html;
mod plots;
mod summary;
mod tables;
mod text;

use std::fs;
use std::path::Path;

use craig_formats::write_atomically;
pub use summary::Summary;
pub use text::{RunTable, summary_text};

use crate::Args;
use crate::error::{Error, Result, at};
use crate::instance::parent;

/// Finds a wrong destination before the runs, and not hours later.
pub fn require_destinations(args: &Args) -> Result {
    let real = |path: &Path| {
        let to_be = || Some(parent(path).canonicalize().ok()?.join(path.file_name()?));
        path.canonicalize().ok().or_else(to_be)
    };
    let mut taken: Vec<_> = args.paths.iter().chain(&args.records).map(|path| real(path)).collect();
    for path in args.csv.iter().chain(&args.html) {
        if path.is_dir() || !parent(path).is_dir() {
            return Err(at(path)("expected a file in a directory that exists"));
        }
        if taken.contains(&real(path)) {
            return Err(Error::Usage(format!("{} is named for two purposes", path.display())));
        }
        taken.push(real(path));
    }
    args.svg.iter().try_for_each(|path| fs::create_dir_all(path).map_err(at(path)))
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
