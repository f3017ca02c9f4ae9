//! `craig bench`.

pub use craig_bench::Args;
use craig_bench::{Console, Error};

use crate::console::note;
use crate::exit::{Exit, Failure, Result};

pub fn run(args: &Args) -> Result {
    let mut console = Console { out: &mut std::io::stdout(), note: &|line| note(line) };
    let Err(error) = craig_bench::run(args, &mut console) else { return Ok(Exit::Success) };
    let exit = match error {
        Error::Output(error) => return Err(error.into()),
        Error::Usage(_) => Exit::Usage,
        Error::Failed(_) => Exit::BadInput,
        Error::Interrupted => Exit::Limit,
        Error::Invalid(_) => Exit::CheckFailed,
    };
    Err(Failure::new(exit, error.to_string()))
}
