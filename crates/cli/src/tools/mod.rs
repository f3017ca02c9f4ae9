//! `craig as TOOL`: the flags, the output and the exit status of another tool.
//!
//! A tool is a file with a function `run`, and a row of [`TOOLS`].

mod avy;
mod bitwuzla;
mod hwmcc;
mod mathsat;
mod opensmt;
mod ric3;
mod safety;
mod smt_solver;

use std::ffi::{OsStr, OsString};
use std::path::Path;

use clap::builder::{PossibleValue, PossibleValuesParser};

use crate::console::warn;
use crate::exit::Result;

/// A tool that craig can stand in for.
pub struct Tool {
    name: &'static str,
    about: &'static str,
    /// Takes the whole command line, which starts with the tool's name.
    run: fn(Vec<OsString>) -> Result,
}

const TOOLS: &[Tool] = &[
    Tool { name: "rIC3", about: "The model checker, for SymbiYosys", run: ric3::run },
    Tool { name: "avy", about: "The model checker, for SymbiYosys", run: avy::run },
    Tool { name: "hwmcc", about: "An entrant of the model checking competition", run: hwmcc::run },
    Tool {
        name: "bitwuzla",
        about: "The SMT solver, for Kind 2, Theta and yosys-smtbmc",
        run: bitwuzla::run,
    },
    Tool { name: "mathsat", about: "The SMT solver, for the same clients", run: mathsat::run },
    Tool { name: "opensmt", about: "The SMT solver, for Kind 2", run: opensmt::run },
];

/// Stand in for another tool, with its flags, output and exit status
#[derive(clap::Args)]
#[command(after_help = "\
A link to craig that is named after the tool does the same. `craig as TOOL --help` lists its flags.

Examples:
  sby --rIC3 'craig as rIC3' design.sby
  craig as hwmcc model.aig counterexample.aiw certificate.aig")]
pub struct Args {
    /// The tool
    #[arg(value_parser = PossibleValuesParser::new(TOOLS.iter().map(|t| PossibleValue::new(t.name).help(t.about))))]
    tool: String,
    /// Its arguments
    #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
    arguments: Vec<OsString>,
}

pub fn run(args: &Args) -> Result {
    Tool::named(args.tool.as_ref()).expect("the parser knows the names").run(&args.arguments)
}

/// The tool that `command_line` starts, through a link or after `as`, and its arguments. These must
/// not pass through craig's own parser, which would take flags such as `-v` for itself.
pub fn invoked(command_line: &[OsString]) -> Option<(&'static Tool, &[OsString])> {
    let (program, arguments) = command_line.split_first()?;
    match (Path::new(program).file_stem().and_then(Tool::named), arguments) {
        (Some(tool), _) => Some((tool, arguments)),
        (None, [command, name, rest @ ..]) if command == "as" => Some((Tool::named(name)?, rest)),
        _ => None,
    }
}

impl Tool {
    fn named(name: &OsStr) -> Option<&'static Self> {
        TOOLS.iter().find(|tool| name.eq_ignore_ascii_case(tool.name))
    }

    pub fn run(&self, arguments: &[OsString]) -> Result {
        (self.run)([&[self.name.into()], arguments].concat())
    }
}

/// `command_line` without the flags that only tune the other tool's search, and so cannot change a
/// verdict. Each gets a warning. Its value follows `=`, or is a number, `true` or `false`.
fn without_tuning(command_line: Vec<OsString>, is_tuning: fn(&str) -> bool) -> Vec<OsString> {
    let is_value = |word: &OsString| {
        word == "true" || word == "false" || word.to_str().is_some_and(|w| w.parse::<f64>().is_ok())
    };
    let (mut words, mut kept) = (command_line.into_iter().peekable(), Vec::new());
    while let Some(word) = words.next() {
        let text = word.to_string_lossy();
        let flag = text.split('=').next().unwrap_or_default();
        if is_tuning(flag) {
            warn(format_args!("{flag} has no effect, as craig searches in its own way"));
            words.next_if(|next| flag == text && is_value(next));
        } else {
            kept.push(word);
        }
    }
    kept
}
