//! The loop that reads a command, runs it and answers.

mod changes;
mod checking;
mod interpolants;
mod limits;
mod one_by_one;
mod queries;
mod separation;

use std::io::{self, BufRead, Write};

use craig::Interrupt;
use craig_formats::{ReadError, ReadErrorKind};
use craig_words::incremental::Unwanted;
use rustc_hash::FxHashSet;

pub use self::limits::Draft;
use self::limits::DraftHook;
use crate::assertions::Assertions;
use crate::expr::{Expr, Kind};
use crate::fault::{Fault, FaultKind, Result};
use crate::reader::Reader;
use crate::settings::Configuration;
use crate::symbols::{Mark, Symbols};
use crate::term::{self, Annotated};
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
    /// Whether it ended with `(exit)`.
    pub exited: bool,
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

/// The state of a script, which lasts from one piece of text to the next.
pub struct Interpreter {
    initial: Settings,
    configuration: Configuration,
    symbols: Symbols,
    assertions: Assertions,
    scopes: Vec<Scope>,
    /// The sum of the scopes' levels.
    depth: u64,
    /// The least depth at which an assertion that is still in scope was refused.
    refused_at: Option<u64>,
    has_logic: bool,
    /// The names in wishes that a request has found declared.
    steered_names: FxHashSet<String>,
    /// What the latest interpolants have against the wishes.
    unwanted: Unwanted,
    /// How the current call of [`run`](Self::run) has gone before the current command.
    summary: Summary,
    draft_hook: Option<DraftHook>,
}

/// Runs the plain text of `script`, which messages call `name`, and flushes each answer to `out`.
pub fn run(
    name: &str,
    script: impl BufRead,
    out: impl Write,
    settings: &Settings,
) -> std::result::Result<Summary, Error> {
    Interpreter::new(settings.clone()).run(name, script, out)
}

impl Interpreter {
    /// The state at the start of a script.
    pub fn new(initial: Settings) -> Self {
        Self {
            configuration: Configuration::new(&initial),
            assertions: Assertions::new(&initial.options),
            symbols: Symbols::new(initial.options.chosen_size_limit()),
            initial,
            scopes: Vec::new(),
            depth: 0,
            refused_at: None,
            has_logic: false,
            steered_names: FxHashSet::default(),
            unwanted: Unwanted::default(),
            summary: Summary::default(),
            draft_hook: None,
        }
    }

    /// Lets `interrupt` stop later commands. The state stays usable after one is stopped.
    pub fn set_interrupt(&mut self, interrupt: &Interrupt) {
        self.initial.options = self.initial.options.clone().interrupt(interrupt);
        self.obey(interrupt);
    }

    /// Like [`run`], but goes on from the commands so far. The summary is of this call alone.
    pub fn run(
        &mut self,
        name: &str,
        script: impl BufRead,
        mut out: impl Write,
    ) -> std::result::Result<Summary, Error> {
        let mut reader = Reader::new(script);
        let mut summary = Summary::default();
        let mut say = |text: &str| {
            out.write_all(format!("{text}\n").as_bytes())
                .and_then(|()| out.flush())
                .map_err(Error::Write)
        };
        while let Some(command) =
            reader.next_command().or_else(|error| self.end_early(name, error))?
        {
            summary.commands += 1;
            self.summary = summary;
            // Text that forms no command may have been meant as an assertion.
            if reader.take_lost_text() {
                self.note_refusal();
            }
            let before = self.configuration.print_success;
            let mut is_reset = false;
            let reply = command.and_then(|command| {
                is_reset = command.text == "(reset)";
                self.execute(command.root())
            });
            // A reset turns the option off, but its client still waits for this answer.
            let confirms = if is_reset { before } else { self.configuration.print_success };
            match &reply {
                Ok(Reply::Success | Reply::Exit) if confirms => say("success")?,
                Ok(Reply::Success | Reply::Exit) => {}
                Ok(Reply::Unsupported) => say("unsupported")?,
                Ok(Reply::Text(text)) => say(text)?,
                Ok(Reply::Stopped) => say("unknown")?,
                Err(Fault { line, cause, kind }) => {
                    self.withdraw_draft();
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
                Ok(Reply::Exit) => {
                    summary.exited = true;
                    break;
                }
                Ok(Reply::Stopped) | Err(Fault { kind: FaultKind::Interrupted, .. }) => {
                    return Err(Error::Interrupted);
                }
                _ => {}
            }
        }
        log::info!("in total, {} commands, of which {} failed", summary.commands, summary.errors);
        Ok(summary)
    }

    /// The end of a script that cannot be read further, which is fine if it may be cut short.
    fn end_early<T>(&self, name: &str, error: io::Error) -> std::result::Result<Option<T>, Error> {
        let (error, options) = (ReadError::from_io(name, error), &self.initial.options);
        if matches!(error.kind(), ReadErrorKind::Truncated) && options.allows_truncated() {
            options.warn(&Error::from(error).to_string());
            return Ok(None);
        }
        Err(error.into())
    }

    fn execute(&mut self, command: Expr) -> Result<Reply> {
        let mark = self.symbols.mark();
        self.symbols.expansions.note_read(command.text().len());
        let reply = self.dispatch(command).inspect_err(|_| self.symbols.restore(mark));
        if reply.is_err() || command.items().next().is_some_and(|head| head.text() != "assert") {
            self.symbols.release(mark);
        }
        reply
    }

    fn reset(&mut self) {
        *self = Self { draft_hook: self.draft_hook.take(), ..Self::new(self.initial.clone()) };
    }

    fn dispatch(&mut self, command: Expr) -> Result<Reply> {
        let head = command.items().next().filter(|head| head.kind() == Kind::Word);
        let Some(head) = head else {
            self.note_refusal();
            return Err(command.expected("a command"));
        };
        let bare = || command.shaped::<1>(&format!("({})", head.text()));
        let done = |result: Result| result.map(|()| Reply::Success);
        let text = |result: Result<String>| result.map(Reply::Text);
        log::debug!("line {}: {}", command.line(), head.text());
        match head.text() {
            "assert" => done(self.assert(command).inspect_err(|_| self.note_refusal())),
            "check-sat" => {
                bare().and_then(|_| self.limited_check(|s| s.check(command, Vec::new())))
            }
            "check-sat-assuming" => self.limited_check(|s| s.check_assuming(command)),
            "check-sat-assuming-model" => self.limited_check(|s| s.check_assuming_model(command)),
            "compute-interpolant" => self.limited_request(command, Self::compute_interpolant),
            "declare-const" | "declare-fun" => done(self.declare(command, head.text())),
            "define-const" | "define-fun" => done(self.define(command, head.text())),
            "define-sort" => done(self.define_sort(command)),
            "declare-sort" | "declare-datatype" | "declare-datatypes" => Err(head.fault(format!(
                "{head} is not supported; craig knows only the sort Bool and bit-vectors"
            ))),
            "declare-sort-parameter"
            | "define-fun-rec"
            | "define-funs-rec"
            | "get-proof"
            | "get-interpolant-next" => Ok(Reply::Unsupported),
            "echo" => text(queries::echo(command)),
            "exit" => bare().map(|_| Reply::Exit),
            "get-assertions" => bare().map(|_| Reply::Text(self.get_assertions())),
            "get-assignment" => text(bare().and_then(|_| self.get_assignment(command))),
            "get-info" => self.get_info(command),
            "get-interpolant" | "get-interpol" => {
                self.limited_request(command, Self::get_interpolant)
            }
            "get-interpolants" => self.limited_request(command, Self::get_interpolants),
            "get-model" => text(bare().and_then(|_| self.get_model(command))),
            "get-option" => self.get_option(command),
            "get-unsat-assumptions" => text(bare().and_then(|_| self.get_failed(command))),
            "get-unsat-core" => text(bare().and_then(|_| self.get_core(command))),
            "get-unsat-model-interpolant" => {
                bare().and_then(|_| self.limited_request(command, Self::get_model_interpolant))
            }
            "get-value" => text(self.get_value(command)),
            "pop" => done(self.pop(command)),
            "push" => done(self.push(command)),
            "reset" => done(bare().map(|_| self.reset())),
            "reset-assertions" => done(bare().map(|_| self.reset_assertions())),
            "set-info" => done(command.items().nth(1).unwrap_or(command).keyword().map(drop)),
            "set-logic" => done(self.set_logic(command)),
            "set-option" => self.set_option(command),
            other => {
                if !is_foreign_query(other) {
                    self.note_refusal();
                }
                Err(head.fault(format!("{head} is not a command")))
            }
        }
    }

    fn term<'a>(&mut self, term: Expr<'a>) -> Result<Annotated<'a>> {
        term::build(&mut self.symbols, term)?.boolean(term)
    }
}

/// Whether an unknown command only asks something. Any other may have been meant to assert.
fn is_foreign_query(name: &str) -> bool {
    [
        "get-", "set-", "check-", "declare-", "define-", "eval", "simplify", "display", "help",
        "apply",
    ]
    .iter()
    .any(|prefix| name.starts_with(prefix))
}
