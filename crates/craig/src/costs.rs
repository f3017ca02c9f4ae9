//! Files that give atoms their costs.

use rustc_hash::FxHashMap;

use crate::atoms::unknown;
use crate::{Atom, Options, Problem, Result, Source};

impl Source<'_> {
    /// Reads lines of the form `ATOM COST`, for [`Options::costs`].
    ///
    /// A cost is a whole number from 0 to 4294967295. A comma or a semicolon may stand between the
    /// two. Empty lines, and lines that start with `#` or `%`, are skipped.
    ///
    /// ```
    /// use craig::{Atom, Options, Source};
    ///
    /// let costs = Source::bytes("costs.txt", b"# wires\ncarry 3\n17, 0\n").read_costs(&Options::new())?;
    /// assert_eq!(costs, [(Atom::from("carry"), 3), (Atom::from(17), 0)]);
    /// # Ok::<(), craig::Error>(())
    /// ```
    pub fn read_costs(self, options: &Options) -> Result<Vec<(Atom, u32)>> {
        read(self, None, options)
    }
}

impl Problem {
    /// Like [`Source::read_costs`], with the names read as this problem means them. So an error names
    /// the line of an unknown atom, and those that give one variable two costs under two names.
    pub fn read_costs(&self, source: Source, options: &Options) -> Result<Vec<(Atom, u32)>> {
        read(source, Some(self), options)
    }
}

fn read(source: Source, problem: Option<&Problem>, options: &Options) -> Result<Vec<(Atom, u32)>> {
    let (mut costs, mut seen) = (Vec::new(), FxHashMap::default());
    let is_known = |atom: &Atom| problem.map(|problem| problem.knows(atom));
    let warnings = craig_formats::read_lines(source.input, &options.reading(), |number, line| {
        let line = line.trim_matches(is_separator);
        if line.is_empty() || line.starts_with(['#', '%']) {
            return match parse(line) {
                Ok((atom, _)) if is_known(&atom) == Some(true) => Err(format!(
                    "this is a comment, but `{atom}` is an atom; put its name in double quotes"
                )),
                _ => Ok(()),
            };
        }
        let (name, cost) = parse(line)?;
        if is_known(&name) == Some(false) {
            return Err(unknown(&name).to_string());
        }
        for atom in problem.map_or_else(|| vec![name.clone()], |own| own.resolve_atom(&name)) {
            match seen.insert(atom.clone(), (number, cost)) {
                None => costs.push((atom, cost)),
                Some((_, earlier)) if earlier == cost => {}
                Some((first, earlier)) => {
                    return Err(format!(
                        "`{name}` costs {cost} here, but {earlier} in line {first}"
                    ));
                }
            }
        }
        Ok(())
    })?;
    for warning in &warnings {
        options.on_warning.notify(warning);
    }
    Ok(costs)
}

fn is_separator(c: char) -> bool {
    c.is_whitespace() || c == ',' || c == ';'
}

/// The atom and the cost of a line.
fn parse(line: &str) -> std::result::Result<(Atom, u32), String> {
    let (atom, cost) =
        line.rsplit_once(is_separator).ok_or("expected an atom and its cost, such as `17 3`")?;
    let atom = atom.trim_matches(is_separator);
    let unquoted = |text: &'_ str| {
        let inner = |quote| text.strip_prefix(quote)?.strip_suffix(quote);
        match craig_formats::unquote(text) {
            Ok((name, "")) => Some(name),
            // A spreadsheet doubles a quote, and leaves a backslash as it is.
            _ => inner('"').or_else(|| inner('|')).map(|name: &str| name.replace("\"\"", "\"")),
        }
    };
    let atom = match unquoted(atom) {
        Some(name) => name,
        None if atom.contains(is_separator) => {
            return Err(
                "expected only an atom and its cost; put a name with spaces in double quotes"
                    .into(),
            );
        }
        None if atom.parse::<i64>().is_ok() && Atom::from(atom).number().is_none() => {
            return Err(format!(
                "`{atom}` is no variable: those are numbered from 1, without a sign"
            ));
        }
        None => atom.to_owned(),
    };
    // Data frames write 3 as `3.0`. More zeros could be thousands.
    let digits = unquoted(cost).unwrap_or_else(|| cost.to_owned());
    let parsed = digits.strip_suffix(".0").unwrap_or(&digits).parse();
    let cost = parsed
        .map_err(|_| format!("the cost `{cost}` is not a whole number from 0 to {}", u32::MAX))?;
    Ok((atom.into(), cost))
}
