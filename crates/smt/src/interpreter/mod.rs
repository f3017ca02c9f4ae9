//! The loop that reads a command, runs it and answers.

mod changes;
mod checking;
mod interpolants;
mod queries;

use std::io::{BufRead, Write};

use craig::Store;

use crate::assertions::Assertions;
use crate::error::{Fault, FaultKind, Result};
use crate::expr::{Expr, Kind};
use crate::reader::Reader;
use crate::settings::Configuration;
use crate::symbols::{Mark, Symbols};
use crate::term::{self, Term};
use crate::{Error, Settings};

/// How a script went.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Summary {
    /// The commands that were read.
    pub commands: usize,
    /// Those that were answered with an error.
    pub errors: usize,
    /// Whether one of them passed a limit on size.
    pub passed_size_limit: bool,
    /// Whether an answer failed its check.
    pub failed_check: bool,
}

enum Reply {
    Success,
    Unsupported,
    Text(String),
    /// Success, and the end of the script.
    Exit,
    /// A check was interrupted, which also ends the script.
    Stopped,
}

/// The levels of one `push`. All but the innermost are empty, so they share a scope.
struct Scope {
    levels: u64,
    symbols: Mark,
    assertions: usize,
}

struct Interpreter<'s> {
    initial: &'s Settings,
    configuration: Configuration,
    store: Store,
    symbols: Symbols,
    assertions: Assertions,
    scopes: Vec<Scope>,
    /// The sum of the scopes' levels.
    depth: u64,
    /// The least depth at which an assertion that is still in scope was refused.
    refused_at: Option<u64>,
    has_logic: bool,
}

/// Runs the plain text of `script`, which messages call `name`, and flushes each answer to `out`.
pub fn run(
    name: &str,
    script: impl BufRead,
    mut out: impl Write,
    settings: &Settings,
) -> std::result::Result<Summary, Error> {
    let (mut reader, mut interpreter) = (Reader::new(script), Interpreter::new(settings));
    let mut summary = Summary::default();
    let mut say = |text: &str| {
        out.write_all(format!("{text}\n").as_bytes())
            .and_then(|()| out.flush())
            .map_err(Error::Write)
    };
    while let Some(command) = reader.next_command().map_err(|error| Error::reading(name, error))? {
        summary.commands += 1;
        let before = interpreter.configuration.print_success;
        let mut is_reset = false;
        let reply = command.and_then(|command| {
            is_reset = command.text == "(reset)";
            interpreter.execute(command.root())
        });
        // A reset turns the option off, but its client still waits for this answer.
        let confirms = if is_reset { before } else { interpreter.configuration.print_success };
        match &reply {
            Ok(Reply::Success | Reply::Exit) if confirms => say("success")?,
            Ok(Reply::Success | Reply::Exit) => {}
            Ok(Reply::Unsupported) => say("unsupported")?,
            Ok(Reply::Text(text)) => say(text)?,
            Ok(Reply::Stopped) => say("unknown")?,
            Err(Fault { line, cause, kind }) => {
                summary.errors += 1;
                summary.passed_size_limit |= *kind == FaultKind::SizeLimit;
                summary.failed_check |= *kind == FaultKind::Check;
                say(&format!(
                    "(error \"{}\")",
                    format!("{name}:{line}: {cause}").replace('"', "\"\"")
                ))?;
            }
        }
        match reply {
            Ok(Reply::Exit) => break,
            Ok(Reply::Stopped) | Err(Fault { kind: FaultKind::Interrupted, .. }) => {
                return Err(Error::Interrupted);
            }
            _ => {}
        }
    }
    log::info!("in total, {} commands, of which {} failed", summary.commands, summary.errors);
    Ok(summary)
}

impl<'s> Interpreter<'s> {
    fn new(initial: &'s Settings) -> Self {
        let store = Store::new();
        Self {
            initial,
            configuration: Configuration::new(initial),
            assertions: Assertions::new(&store, &initial.options),
            store,
            symbols: Symbols::default(),
            scopes: Vec::new(),
            depth: 0,
            refused_at: None,
            has_logic: false,
        }
    }

    fn execute(&mut self, command: Expr) -> Result<Reply> {
        let mark = self.symbols.mark();
        self.dispatch(command).inspect_err(|_| self.symbols.restore(mark))
    }

    fn dispatch(&mut self, command: Expr) -> Result<Reply> {
        let head = command.items().next().filter(|head| head.kind() == Kind::Word);
        let head = head.ok_or_else(|| command.expected("a command"))?;
        let bare = || command.shaped::<1>(&format!("({})", head.text()));
        let done = |result: Result| result.map(|()| Reply::Success);
        let text = |result: Result<String>| result.map(Reply::Text);
        log::debug!("line {}: {}", command.line(), head.text());
        match head.text() {
            "assert" => done(self.assert(command).inspect_err(|_| self.note_refusal())),
            "check-sat" => bare().and_then(|_| self.check(command, None)),
            "check-sat-assuming" => {
                let [_, assumptions] = command.shaped("(check-sat-assuming (TERM ...))")?;
                self.check(command, Some(assumptions))
            }
            "compute-interpolant" => text(self.compute_interpolant(command)),
            "declare-const" | "declare-fun" => done(self.declare(command, head.text())),
            "define-const" | "define-fun" => done(self.define(command, head.text())),
            "define-sort" => done(self.define_sort(command)),
            "declare-sort" | "declare-datatype" | "declare-datatypes" => Err(head.fault(format!(
                "{head} is not supported; craig knows only the sort Bool and bit-vectors"
            ))),
            "define-fun-rec" | "define-funs-rec" | "get-proof" | "get-interpolant-next" => {
                Ok(Reply::Unsupported)
            }
            "echo" => text(queries::echo(command)),
            "exit" => bare().map(|_| Reply::Exit),
            "get-assertions" => bare().map(|_| Reply::Text(self.get_assertions())),
            "get-assignment" => text(bare().and_then(|_| self.get_assignment(command))),
            "get-info" => self.get_info(command),
            "get-interpolant" | "get-interpol" => text(self.get_interpolant(command)),
            "get-interpolants" => text(self.get_interpolants(command)),
            "get-model" => text(bare().and_then(|_| self.get_model(command))),
            "get-option" => self.get_option(command),
            "get-unsat-assumptions" => text(bare().and_then(|_| self.get_failed(command))),
            "get-unsat-core" => text(bare().and_then(|_| self.get_core(command))),
            "get-value" => text(self.get_value(command)),
            "pop" => done(self.pop(command)),
            "push" => done(self.push(command)),
            "reset" => done(bare().map(|_| *self = Self::new(self.initial))),
            "reset-assertions" => done(bare().map(|_| self.reset_assertions())),
            "set-info" => done(command.items().nth(1).unwrap_or(command).keyword().map(drop)),
            "set-logic" => done(self.set_logic(command)),
            "set-option" => self.set_option(command),
            _ => Err(head.fault(format!("{head} is not a command"))),
        }
    }

    fn term<'a>(&mut self, term: Expr<'a>) -> Result<Term<'a>> {
        term::build(&self.store, &mut self.symbols, None, term)?.boolean(term)
    }
}
