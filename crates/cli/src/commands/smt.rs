//! `craig smt`.

use std::io::{self, Write};
use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use craig::{Effort, Options, System};
use craig_smt::{Dialect, Draft, Error, Interpreter, Settings, Summary};

use crate::console::{end_progress, warn};
use crate::exit::{self, Exit, Failure, Result};
use crate::inputs::choice;
use crate::limits::{Limits, parse_seconds};
use crate::steering::Steering;
use crate::{output, watchdog};

/// Run an SMT-LIB script over Booleans and bit-vectors, or answer commands on a pipe
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  craig smt problem.smt2
  craig smt --dialect smtinterpol --system mcmillan --effort fast
  echo '(declare-const p Bool) (assert (! p :named A)) (assert (! (not p) :named B))
        (check-sat) (get-interpolants A B)' | craig smt")]
// A script has no quantifier prefix, but a file of lemmas may.
#[command(mut_arg("matrix_only", |flag| flag.requires("lemmas")))]
pub struct Args {
    /// The script [default: standard input]
    script: Option<PathBuf>,
    /// How interpolants are made
    #[arg(long, default_value_t, value_parser = choice(System::ALL, System::name))]
    system: System,
    /// How much time is spent on a smaller circuit
    #[arg(long, default_value_t, value_parser = choice(Effort::ALL, Effort::name))]
    effort: Effort,
    /// Whose habits to follow where solvers differ
    #[arg(long, default_value = "auto", value_parser = choice(&Dialect::ALL[..], Dialect::name))]
    dialect: Dialect,
    /// Check each answer before giving it
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    steering: Steering,
    #[command(flatten)]
    limits: Limits,
    /// Give each check and each request for interpolants this long, and then go on
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    #[arg(help_heading = "Limits and resources")]
    time_limit_per: Option<Duration>,
    /// Likewise by work, which gives the same answers on any machine; about 100000000 is a second
    #[arg(long, value_name = "N", help_heading = "Limits and resources")]
    work_limit_per: Option<u64>,
}

pub fn run(args: &Args) -> Result {
    let &Args { system, effort, dialect, check, .. } = args;
    let options = args.limits.start();
    let steering = args.steering.for_script(&options)?;
    let settings = Settings {
        dialect,
        system,
        effort,
        steering,
        check,
        options,
        prints_models: false,
        time_limit_per: args.time_limit_per.filter(|limit| !limit.is_zero()),
        work_limit_per: args.work_limit_per.filter(|&limit| limit > 0),
    };
    run_script(args.script.as_deref(), settings)
}

fn status(summary: Summary) -> Exit {
    match summary {
        Summary { failed_check: true, .. } => Exit::CheckFailed,
        Summary { passed_size_limit: true, .. } => Exit::Limit,
        Summary { errors: 1.., .. } => Exit::BadInput,
        _ => Exit::Success,
    }
}

/// Standard output, which keeps the watchdog's offer in step with the answers.
#[derive(Clone)]
struct Answers {
    options: Options,
    /// The status that goes with the latest draft, until that is answered or withdrawn.
    drafted: Arc<Mutex<Option<Exit>>>,
}

impl Answers {
    fn replace_drafted(&self, status: Option<Exit>) -> Option<Exit> {
        std::mem::replace(&mut self.drafted.lock().unwrap_or_else(PoisonError::into_inner), status)
    }

    fn offer(&self, draft: Option<Draft>) {
        self.replace_drafted(draft.as_ref().map(|draft| status(draft.summary)));
        let Some(Draft { summary, text }) = draft else { return watchdog::withdraw() };
        watchdog::offer(move || {
            let text = text()?;
            output::print(|out| writeln!(out, "{text}"))?;
            warn(format_args!("{}; the script ends with the best answer so far", exit::reason()));
            Ok(status(summary))
        });
    }
}

impl Write for Answers {
    /// Takes a whole answer.
    fn write(&mut self, answer: &[u8]) -> io::Result<usize> {
        watchdog::deliver_part(|| {
            match self.replace_drafted(None) {
                // The limit has cost no answer, even if the client keeps the run waiting from here on.
                Some(status) if self.options.is_interrupted() => {
                    warn(format_args!("{}; this is the best answer so far", exit::reason()));
                    watchdog::offer(move || Ok(status));
                }
                Some(_) => watchdog::withdraw(),
                None => {}
            }
            let mut out = io::stdout().lock();
            out.write_all(answer).and_then(|()| out.flush()).map(|()| answer.len())
        })
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Runs the file `script`, or standard input.
pub fn run_script(script: Option<&Path>, settings: Settings) -> Result {
    // A progress line would get in the way of someone who types commands.
    end_progress();
    let answers = Answers { options: settings.options.clone(), drafted: Arc::default() };
    // Freeing the terms can take longer than a limit allows, and the process is about to end.
    let mut interpreter = ManuallyDrop::new(Interpreter::new(settings));
    let hook = answers.clone();
    interpreter.on_draft(move |draft| hook.offer(draft));
    match interpreter.run_path(script.filter(|&path| path != Path::new("-")), answers) {
        Ok(summary) => {
            if summary.commands == 0 {
                warn("the script has no commands");
            }
            Ok(status(summary))
        }
        Err(Error::Read(cause)) => Err(Failure::new(Exit::BadInput, cause)),
        Err(Error::Write(error)) => Err(error.into()),
        Err(Error::Interrupted) => Err(craig::Error::Interrupted.into()),
    }
}
