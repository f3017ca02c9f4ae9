//! Checks and requests for interpolants under their own limits, after which the script goes on.

use std::sync::Arc;
use std::time::Duration;

use craig::{Interrupt, Options};

use super::{Interpreter, Reply, Summary};
use crate::expr::Expr;
use crate::fault::{Fault, FaultKind, Result};

/// The time for checking an answer that was found when the whole run was interrupted.
const CHECK_GRACE: Duration = Duration::from_millis(400);

/// The best answer so far to the request that is running.
pub struct Draft {
    /// How the script has gone before that request.
    pub summary: Summary,
    /// Gives the text, on any thread and without the interpreter. It fails if there is none after all.
    pub text: Box<dyn FnOnce() -> craig::Result<String> + Send>,
}

/// Is given each better draft, and `None` when the latest one no longer counts.
pub(super) type DraftHook = Arc<dyn Fn(Option<Draft>) + Send + Sync>;

impl Interpreter {
    /// Calls `hook` with each better answer to a request before that is done, so that a caller who
    /// cannot wait has one. It gets `None` when a command fails, and when a check or request begins.
    pub fn on_draft(&mut self, hook: impl Fn(Option<Draft>) + Send + Sync + 'static) {
        self.draft_hook = Some(Arc::new(hook));
    }

    pub(super) fn withdraw_draft(&self) {
        self.draft_hook.as_ref().inspect(|hook| hook(None));
    }

    /// Runs a check, which answers `unknown` at any limit.
    pub(super) fn limited_check(
        &mut self,
        check: impl FnOnce(&mut Self) -> Result<Reply>,
    ) -> Result<Reply> {
        match self.limited(check) {
            Ok(Ok(reply)) => Ok(reply),
            Ok(Err(reason)) => {
                self.assertions.give_up(reason);
                Ok(Reply::Text("unknown".to_owned()))
            }
            Err(Fault { kind: FaultKind::Interrupted, .. }) => Ok(Reply::Stopped),
            Err(fault) => Err(fault),
        }
    }

    /// Runs a request for interpolants. One that ends at its own limit leaves the refutation in force.
    pub(super) fn limited_request(
        &mut self,
        command: Expr,
        request: fn(&mut Self, Expr) -> Result<String>,
    ) -> Result<Reply> {
        let text = match self.limited(|interpreter| request(interpreter, command))? {
            Ok(text) => text,
            Err(reason) => self.no_interpolant(command, reason)?,
        };
        if let Some(hook) =
            self.draft_hook.as_ref().filter(|_| self.initial.options.is_interrupted())
        {
            let text = text.clone();
            hook(Some(Draft { summary: self.summary, text: Box::new(|| Ok(text)) }));
        }
        Ok(Reply::Text(text))
    }

    /// The answer to a request that has been given up for `reason`.
    pub(super) fn no_interpolant(&mut self, command: Expr, reason: &'static str) -> Result<String> {
        self.assertions.reason_unknown = Some(reason);
        self.in_place_of_term(command, "unknown")
    }

    /// The answer `word` where a term is expected, unless a client would take it for a symbol.
    pub(super) fn in_place_of_term(&self, command: Expr, word: &str) -> Result<String> {
        match self.symbols.get(word) {
            Some(_) => Err(command.fault(format!("the answer is `{word}`, and not that symbol"))),
            None => Ok(word.to_owned()),
        }
    }

    /// The result of `job`, or else the reason for which its own limit has ended it.
    fn limited<T>(
        &mut self,
        job: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<std::result::Result<T, &'static str>> {
        self.withdraw_draft();
        let (outer, own) = (self.initial.options.chosen_interrupt(), self.fresh_interrupt());
        self.obey(&own);
        let result = job(self);
        self.obey(&outer);
        match result {
            Err(Fault { kind: FaultKind::Interrupted, .. }) if !outer.is_raised() => {
                Ok(Err(if own.is_raised() { "timeout" } else { "resourceout" }))
            }
            result => result.map(Ok),
        }
    }

    /// The interrupt of the whole run, with the time limit for one command from now on.
    fn fresh_interrupt(&self) -> Interrupt {
        let limit = self.configuration.settings.time_limit_per.unwrap_or(Duration::MAX);
        self.initial.options.chosen_interrupt().with_time_limit(limit)
    }

    pub(super) fn obey(&mut self, interrupt: &Interrupt) {
        let options = &mut self.configuration.settings.options;
        *options = std::mem::take(options).interrupt(interrupt);
        self.assertions.solver.set_interrupt(interrupt);
    }

    /// The search for an answer may have used all the time, so its check gets time of its own.
    pub(super) fn options_for_checking(&self) -> Options {
        let interrupt = if self.initial.options.is_interrupted() {
            Interrupt::new().with_time_limit(CHECK_GRACE)
        } else {
            self.fresh_interrupt()
        };
        self.configuration.settings.options.clone().interrupt(&interrupt)
    }
}
