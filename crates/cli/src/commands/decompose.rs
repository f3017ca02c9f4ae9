//! `craig decompose`.

use craig::{Block, Effort, Formula, Outputs};

use super::forget::conclude;
use crate::exit::Result;
use crate::guard::Files;
use crate::inputs::{Inputs, choice};
use crate::limits::Limits;
use crate::output::Destination;
use crate::watchdog;

/// Split a theory into the finest blocks of atoms, with an axiom for each
#[derive(clap::Args)]
#[command(after_help = "\
Each axiom is an output that is named by the atoms of its block.

Examples:
  craig decompose -e '(p | q) & ((p | q) <-> (r ^ s))'
  craig decompose theory.cnf -o blocks.aig")]
pub struct Args {
    #[command(flatten)]
    inputs: Inputs,
    /// How much time is spent on smaller axioms
    #[arg(long, default_value_t, value_parser = choice(Effort::ALL, Effort::name))]
    effort: Effort,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    limits: Limits,
}

pub fn run(args: &Args) -> Result {
    args.destination.guard(Files::reading(args.inputs.paths()))?;
    let options = args.limits.start().effort(args.effort);
    let problem = args.inputs.read(&options)?;
    let name = |block: &Block| {
        let names = block.atoms.iter().map(|atom| args.destination.name_of(atom, &problem));
        names.collect::<Vec<_>>().join(",")
    };
    let delivery = |blocks: Vec<Block>| {
        let (destination, options) = (args.destination.clone(), options.clone());
        let (names, axioms): (Vec<String>, Vec<Formula>) =
            blocks.into_iter().map(|block| (name(&block), block.axiom)).unzip();
        move || {
            conclude(&options, || destination.deliver(&axioms, &Outputs::new(&axioms).named(names)))
        }
    };
    let offer = |blocks| watchdog::offer(delivery(blocks));
    delivery(problem.decompose_offering(&options, Some(&offer))?)()
}
