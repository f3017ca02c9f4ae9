//! Flags that the rest of a command line leaves without effect.
//!
//! A flag that would change the meaning of a result works, or is refused where it is parsed. The
//! flags here only tune a step that does not run. The result is right without them, so they get a
//! warning.

use clap::ArgMatches;
use clap::parser::ValueSource;
use craig::{ForgetMethod, Form, System};
use craig_mc::Engine;

use crate::console::note;

/// Warns of each such flag in the `matches` of the whole command line.
pub fn warn(matches: &ArgMatches) {
    let Some((command, own)) = matches.subcommand() else { return };
    let own = own.subcommand().map_or(own, |(_, inner)| inner);
    for (flags, is_idle, reason) in rules(command, own) {
        for flag in flags.iter().filter(|flag| is_idle && is_given(own, flag)) {
            note(format_args!("warning: --{} has no effect {reason}", flag.replace('_', "-")));
        }
    }
}

fn is_given(matches: &ArgMatches, flag: &str) -> bool {
    matches.value_source(flag) == Some(ValueSource::CommandLine)
}

/// Some flags, whether they have no effect, and why.
type Rule = (&'static [&'static str], bool, &'static str);

fn rules(command: &str, matches: &ArgMatches) -> Vec<Rule> {
    let has = |flag| is_given(matches, flag);
    match command {
        "mc" => {
            let engines = || matches.get_many::<Engine>("engine").into_iter().flatten();
            let are_among = |few: &[Engine]| has("engine") && engines().all(|e| few.contains(e));
            let no_interpolants = are_among(&[Engine::Bmc, Engine::Ic3, Engine::Simulation]);
            vec![
                (&["matrix_only"], true, "on an AIGER model"),
                (&["format", "names"], !has("output"), "without -o, which saves the invariant"),
                (&["system", "effort"], no_interpolants, "as these engines make no interpolant"),
                (
                    &["output", "witness_circuit"],
                    are_among(&[Engine::Bmc, Engine::Simulation]),
                    "as these engines prove nothing",
                ),
            ]
        }
        "interpolate" => {
            let system = matches.get_one::<System>("system");
            let is_checked = has("check") || has("certificate");
            let never_solves =
                matches!(system, Some(System::Cubes | System::Dnf | System::Tableau));
            let is_flat = matches.get_one("form") != Some(&Form::default());
            let enumerates = is_flat && system == Some(&System::Auto);
            let needs_no_proof =
                has("proof_in") || (never_solves || enumerates) && !has("proof_out");
            vec![
                (&["solver"], needs_no_proof && !is_checked, "as no refutation has to be found"),
                (&["effort"], has("explain"), "on an explanation, which is not compacted"),
            ]
        }
        "forget" => {
            let is_flat = matches.get_one("form") != Some(&Form::default())
                || matches!(
                    matches.get_one("method"),
                    Some(ForgetMethod::Dnf | ForgetMethod::Resolution)
                );
            vec![(&["effort"], is_flat, "on a result that is clauses or cubes")]
        }
        "check" => {
            vec![(&["solver", "seed"], has("certificate"), "as a certificate needs no solver")]
        }
        "proof" => vec![(&["seed"], true, "as a proof needs no solver")],
        _ => Vec::new(),
    }
}
