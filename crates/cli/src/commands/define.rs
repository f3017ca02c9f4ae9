//! `craig define`.

use crate::exit::{Failure, Result};

#[derive(clap::Args)]
pub struct Args {}

pub fn run(_: &Args) -> Result {
    Err(Failure::usage("not implemented"))
}
