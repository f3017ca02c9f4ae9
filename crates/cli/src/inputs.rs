//! The arguments that say what the problem is.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};
use craig::{Atom, Formula, Options, Problem, Shape, Source};

use crate::exit::{Exit, Failure, Result};

/// The most variables beyond those in use that a range of numbers takes from a header.
const MAX_UNUSED: u32 = 1_000_000;

/// Parses one of the library's named choices, and lists them in the help.
pub fn choice<T>(all: &[T], name: fn(T) -> &'static str) -> impl TypedValueParser<Value = T>
where
    T: Copy + Send + Sync + FromStr<Err: Into<Box<dyn std::error::Error + Send + Sync>>> + 'static,
{
    PossibleValuesParser::new(all.iter().map(|&one| name(one))).try_map(|name| name.parse::<T>())
}

/// The file at `path`, or standard input for `-`.
pub fn source(path: &Path) -> Source<'_> {
    if path == Path::new("-") { Source::stdin() } else { Source::file(path) }
}

enum Input {
    File(PathBuf),
    Formula(String),
}

/// Files and `-e` formulas, in the order of the command line.
pub struct Inputs(Vec<Input>);

impl Inputs {
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.0.iter().filter_map(|input| match input {
            Input::File(path) => Some(path.as_path()),
            Input::Formula(_) => None,
        })
    }

    /// A problem with the parts of all inputs.
    pub fn read(&self, options: &Options) -> Result<Problem> {
        if self.0.is_empty() {
            return Err(Failure::usage(
                "no input: name a file, `-` for standard input, or -e FORMULA",
            ));
        }
        let is_stdin =
            |input: &&Input| matches!(input, Input::File(path) if path == Path::new("-"));
        if self.0.iter().filter(is_stdin).count() > 1 {
            return Err(Failure::usage("standard input can be read only once"));
        }
        let mut problem = Problem::new();
        for (number, input) in (1..).zip(&self.0) {
            match input {
                Input::File(path)
                    if !path.exists() && path.to_string_lossy().contains(['&', '|', '!', '>']) =>
                {
                    let message =
                        format!("{}: no such file; a formula goes after -e", path.display());
                    return Err(Failure::new(Exit::BadInput, message));
                }
                Input::File(path) => problem.read(source(path), options)?,
                Input::Formula(text) => {
                    problem.read(Source::formula(&format!("<formula {number}>"), text), options)?;
                }
            }
        }
        Ok(problem)
    }
}

impl clap::Args for Inputs {
    fn augment_args(command: Command) -> Command {
        let files = Arg::new("files")
            .value_name("FILE")
            .help("DIMACS, GCNF, QDIMACS, formula text, AIGER or DIMACS .sat, plain or compressed; `-` is standard input")
            .value_parser(value_parser!(PathBuf));
        let formulas = Arg::new("formulas")
            .short('e')
            .long("expression")
            .value_name("FORMULA")
            .help("A formula in place of a file, such as 'p & (p -> q)'")
            .allow_hyphen_values(true);
        command.args([files, formulas].map(|arg| arg.action(ArgAction::Append)))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for Inputs {
    fn from_arg_matches(matches: &ArgMatches) -> std::result::Result<Self, clap::Error> {
        let positions = |id| matches.indices_of(id).into_iter().flatten();
        let files = matches.get_many("files").into_iter().flatten().cloned().map(Input::File);
        let formulas =
            matches.get_many("formulas").into_iter().flatten().cloned().map(Input::Formula);
        let mut inputs: Vec<(usize, Input)> =
            positions("files").zip(files).chain(positions("formulas").zip(formulas)).collect();
        inputs.sort_by_key(|&(position, _)| position);
        Ok(Self(inputs.into_iter().map(|(_, input)| input).collect()))
    }

    fn update_from_arg_matches(
        &mut self,
        matches: &ArgMatches,
    ) -> std::result::Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|inputs| *self = inputs)
    }
}

/// Atoms separated by commas, among which `N-M` stands for the DIMACS numbers from N to M. A
/// name in double quotes may have commas.
#[derive(Clone)]
pub struct AtomList {
    atoms: Vec<Atom>,
    ranges: Vec<RangeInclusive<u32>>,
}

impl FromStr for AtomList {
    type Err = String;

    fn from_str(text: &str) -> std::result::Result<Self, String> {
        let mut list = Self { atoms: Vec::new(), ranges: Vec::new() };
        let mut rest = text;
        while !rest.is_empty() {
            let verbatim = || rest.trim_start().strip_prefix('"')?.split_once('"');
            let quoted = craig_formats::unquote(rest.trim_start()).ok();
            let quoted = quoted.or_else(|| verbatim().map(|(name, after)| (name.into(), after)));
            if let Some((name, after)) = quoted.filter(|(_, after)| is_item_end(after)) {
                list.atoms.push(name.into());
                rest = after;
                continue;
            }
            let item;
            (item, rest) = rest.split_once(',').unwrap_or((rest, ""));
            let item = item.trim();
            let ends = item.split_once('-').and_then(|(a, b)| a.parse().ok().zip(b.parse().ok()));
            match ends {
                Some((first, last)) if first <= last => list.ranges.push(first..=last),
                Some(_) => return Err(format!("the range {item} is empty")),
                None if item.is_empty() => {}
                None => list.atoms.push(item.into()),
            }
        }
        Ok(list)
    }
}

fn is_item_end(rest: &str) -> bool {
    rest.trim_start().chars().next().is_none_or(|next| next == ',')
}

impl AtomList {
    /// The named atoms, unless there is a range.
    pub fn names(&self) -> Option<Vec<String>> {
        self.ranges.is_empty().then(|| self.atoms.iter().map(Atom::to_string).collect())
    }

    /// The atoms of `problem` that lie in a range, and those that the names stand for.
    pub fn among(&self, problem: &Problem) -> Result<Vec<Atom>> {
        let mut numbers: Vec<u32> = problem.atoms().iter().filter_map(Atom::number).collect();
        // A declared variable that no clause has is free, which matters to a count of models.
        let end = self.ranges.iter().map(|range| *range.end()).max().unwrap_or(0);
        let is_variable = |&number: &u32| problem.has(&number.into());
        numbers.extend((1..=end.min(numbers.len() as u32 + MAX_UNUSED)).take_while(is_variable));
        numbers.sort_unstable();
        numbers.dedup();
        for (&first, &last) in self.ranges.iter().map(|range| (range.start(), range.end())) {
            let next = numbers.get(numbers.partition_point(|&number| number < first));
            if next.is_none_or(|&next| next > last) && !is_variable(&first) {
                return Err(Failure::usage(format!(
                    "the input has no atom from {first} to {last}"
                )));
            }
        }
        numbers.retain(|number| self.ranges.iter().any(|range| range.contains(number)));
        let mut atoms: Vec<Atom> = numbers.into_iter().map(Atom::from).collect();
        atoms.extend(self.atoms.iter().flat_map(|atom| problem.resolve_atom(atom)));
        Ok(atoms)
    }
}

#[derive(Clone, Copy)]
enum Split {
    Clauses(usize),
    Percent(f64),
}

fn parse_split(text: &str) -> std::result::Result<Split, &'static str> {
    let split = match text.strip_suffix('%') {
        Some(share) => share.parse().ok().filter(|p| (0.0..=100.0).contains(p)).map(Split::Percent),
        None => text.parse().ok().map(Split::Clauses),
    };
    split.ok_or("expected a number of clauses, or a percentage such as 50%")
}

fn parse_range(text: &str) -> std::result::Result<(usize, usize), &'static str> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    let range = first.trim().parse().ok().zip(last.trim().parse().ok());
    range
        .filter(|&(first, last)| 1 <= first && first <= last)
        .ok_or("expected N or N-M, counting from 1")
}

/// The parts of an interpolation problem, and how they are arranged.
#[derive(clap::Args)]
pub struct Parts {
    #[command(flatten)]
    inputs: Inputs,
    /// Take the first N clauses, or P per cent, of a single CNF as A and the rest as B
    #[arg(long, value_name = "N|P%", value_parser = parse_split)]
    split: Option<Split>,
    /// Read the parts as "A entails B", not as "A and B are inconsistent"
    #[arg(long)]
    entails: bool,
    /// One interpolant, with these parts or GCNF groups as A, such as 1,3-5
    #[arg(long, value_name = "LIST", group = "shape", value_delimiter = ',', value_parser = parse_range)]
    a_groups: Vec<(usize, usize)>,
    /// Tree interpolants, given the parent of each part and 0 for the root, such as 3,3,0
    #[arg(long, value_name = "PARENTS", group = "shape", value_delimiter = ',')]
    tree: Vec<usize>,
    /// One interpolant for each part, which follows from that part alone
    #[arg(long, group = "shape")]
    symmetric: bool,
    /// Parallel interpolants: one for each part but the last, which together they entail
    #[arg(long, group = "shape")]
    parallel: bool,
    /// Craig's general form: the first K parts entail the disjunction of the rest; one interpolant
    /// for each part
    #[arg(long, value_name = "K", group = "shape")]
    premises: Option<usize>,
    /// Disjunctive interpolants for the parts combined like this, such as '(1 | 2) & 3'
    #[arg(long, value_name = "SKELETON", group = "shape")]
    disjunctive: Option<Formula>,
}

impl Parts {
    pub fn read(&self, options: &Options) -> Result<Problem> {
        let mut problem = self.inputs.read(options)?;
        if let Some(split) = self.split {
            let Some(total) = problem.clause_count(0).filter(|_| problem.part_count() == 1) else {
                return Err(Failure::usage("--split needs a single DIMACS CNF without groups"));
            };
            problem.split_last(match split {
                Split::Clauses(count) => count,
                Split::Percent(percent) => (total as f64 * percent / 100.0) as usize,
            })?;
        }
        let count = problem.part_count();
        if count < 2 {
            return Err(Failure::usage(format!(
                "interpolation needs two or more parts, and the input has {count}; \
                 give another file or -e FORMULA, or cut a CNF with --split"
            )));
        }
        if let Some(premises) =
            self.premises.or((self.entails && self.symmetric).then_some(count - 1))
        {
            problem.set_entailment(premises)?;
            return Ok(problem);
        }
        let concludes_early = self.a_groups.iter().any(|&(_, last)| last == count)
            || self.tree.last().is_some_and(|&parent| parent != 0)
            || self.is_disjunctive();
        if self.entails && concludes_early {
            return Err(Failure::usage(
                "with --entails the last part is the conclusion, so it must be in B or be the root",
            ));
        }
        if self.entails || self.parallel {
            problem.negate(count - 1)?;
        }
        problem.set_shape(self.shape(count)?);
        Ok(problem)
    }

    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.inputs.paths()
    }

    pub fn is_disjunctive(&self) -> bool {
        self.disjunctive.is_some()
    }

    pub fn why_no_interpolant(&self) -> &'static str {
        if self.entails || self.parallel || self.premises.is_some() {
            "there is no interpolant: the entailment fails in this model"
        } else {
            "there is no interpolant: the parts have a common model"
        }
    }

    fn shape(&self, count: usize) -> Result<Shape> {
        if let Some((_, last)) = self.a_groups.iter().find(|&&(_, last)| last > count) {
            return Err(Failure::usage(format!("--a-groups names part {last} of {count}")));
        }
        Ok(if !self.a_groups.is_empty() {
            Shape::binary(self.a_groups.iter().flat_map(|&(first, last)| first - 1..last))
        } else if !self.tree.is_empty() {
            Shape::tree(self.tree.iter().map(|parent| parent.checked_sub(1)))
        } else if self.parallel {
            Shape::parallel(count - 1)
        } else if self.symmetric {
            Shape::symmetric()
        } else {
            self.disjunctive.as_ref().map_or_else(Shape::sequence, Shape::disjunctive)
        })
    }
}
