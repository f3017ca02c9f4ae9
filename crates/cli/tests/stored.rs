//! Files that earlier versions wrote and commands that they ran, which every later one must take.
//! They are never edited.
//!
//! The certificate and the benchmark records of version 0.1.0 are opened by the tests of `check` and `bench`.
#![cfg(unix)]

mod shell;

use craig::{Format, Options, Outputs, Source, Store};
use serde_json::Value;

use self::shell::Shell;

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");
const VERSIONS: [&str; 2] = ["0.1.0", "0.1.1"];

/// A copy of the files of `version`.
fn stored(version: &str) -> Shell {
    Shell::with_files(&[]).prepared(&format!("cp -r '{ROOT}/crates/cli/tests/data/{version}/.' ."))
}

#[test]
fn results_are_still_valid() {
    for shell in VERSIONS.map(stored) {
        for extension in ["txt", "aig", "aag", "cnf"] {
            let check = format!("craig check problem.gcnf --interpolant result.{extension}");
            assert_eq!(shell.run(&check, 0), "valid\n");
        }
        let questions =
            "(push)(assert (distinct I1 (xor |3| |4|)))(check-sat)(pop)(assert I2)(check-sat)";
        let script = format!("(cat result.smt2; echo '{questions}') | craig smt");
        assert_eq!(shell.run(&script, 0), "unsat\nsat\n");
    }
}

#[test]
fn the_files_that_came_with_version_0_1_1_still_open() {
    let shell = stored("0.1.1");
    for evidence in
        ["--interpolant clauses.cnf", "--interpolant result.aig.gz", "--certificate certificate"]
    {
        assert_eq!(shell.run(&format!("craig check problem.gcnf {evidence}"), 0), "valid\n");
    }
    let named = "craig check -e 'p & (q | r)' -e '!p | !q & !r' --interpolant named-clauses.cnf";
    assert_eq!(shell.run(named, 0), "valid\n");
    assert_eq!(shell.run("craig mc witness-circuit.aig", 0), "0\nb0\n.\n");
    if cfg!(feature = "harness") {
        assert!(shell.run("craig bench --merge records.jsonl", 0).contains("1/1"));
    }
}

#[test]
fn the_clauses_that_forget_wrote_in_version_0_1_2_keep_their_names() {
    let shell = stored("0.1.2");
    shell.run("craig solve forgotten-clauses.cnf -e '!a & !b'", 20);
    shell.run("craig solve forgotten-clauses.cnf -e '!a & !1 & !2'", 10);
}

/// Only other tools read these, so they must stay what craig writes for the same circuits.
#[test]
fn drawings_netlists_and_witnesses_are_written_as_before() {
    for shell in VERSIONS.map(stored) {
        let read = |name: &str| {
            Store::new().read(Source::file(&shell.0.path().join(name)), &Options::new()).unwrap()
        };
        for (name, format) in [("result.v", Format::Verilog), ("result.dot", Format::Dot)] {
            let mut written = Vec::new();
            Outputs::new(&read("result.aig")).write(&mut written, format).unwrap();
            assert_eq!(String::from_utf8(written).unwrap(), shell.run(&format!("cat {name}"), 0));
        }
        let witness = shell.run("craig mc model.aag --property 1 --engine bmc", 10);
        assert_eq!(witness, shell.run("cat witness.txt", 0));
        let invariant = &read("invariant.aig")[0];
        let holds =
            |latches: &[&str]| invariant.evaluate(|atom| latches.contains(&&*atom.to_string()));
        assert!(holds(&["l0"]) && holds(&["l1"]) && holds(&["l2"]) && !holds(&["l0", "l1"]));
    }
}

#[test]
fn proofs_still_verify_and_interpolate() {
    for shell in VERSIONS.map(stored) {
        for proof in ["lrat", "blrat", "drat", "bdrat", "trace"].map(|kind| format!("proof.{kind}"))
        {
            for problem in ["problem.gcnf", "refuted.cnf"] {
                assert_eq!(
                    shell.run(&format!("craig proof check {problem} {proof}"), 0),
                    "s VERIFIED\n"
                );
            }
            let replay = format!("craig interpolate problem.gcnf --proof-in {proof}");
            assert_eq!(
                shell.run(&format!("{replay} | craig check problem.gcnf --interpolant -"), 0),
                "valid\n"
            );
        }
    }
}

fn assert_has_fields(new: &Value, old: &Value) {
    for (name, value) in old.as_object().unwrap() {
        let now = new.get(name).unwrap_or_else(|| panic!("{name} is gone"));
        // What describes a proof has always been null where the result needed none.
        let is_of_proof = ["proof_steps", "resolutions", "size_bound"].contains(&name.as_str());
        let is_alike = std::mem::discriminant(now) == std::mem::discriminant(value);
        assert!(is_alike || is_of_proof && (now.is_null() || value.is_null()), "{name}");
    }
    assert_eq!(old["version"], new["version"]);
}

#[test]
fn a_report_has_every_field_that_it_had() {
    let json =
        |shell: &Shell, command, status| shell.run(command, status).parse::<Value>().unwrap();
    for shell in VERSIONS.map(stored) {
        let old = json(&shell, "cat report.json", 0);
        assert_has_fields(&json(&shell, "craig interpolate problem.gcnf --json", 0), &old);
        let result = old["result"].as_str().unwrap();
        assert_eq!(
            shell.run(&format!("echo '{result}' | craig check problem.gcnf --interpolant -"), 0),
            "valid\n"
        );
    }
    let shell = stored("0.1.1");
    let (new, old) =
        (json(&shell, "craig mc model.aag --json", 10), json(&shell, "cat mc-report.json", 0));
    assert_has_fields(&new, &old);
    (0..2).for_each(|at| assert_has_fields(&new["properties"][at], &old["properties"][at]));
}

#[test]
fn the_commands_of_the_last_manual_end_as_they_did() {
    let shell = Shell::with_files(&[]).prepared(&format!("ln -s '{ROOT}/examples' ."));
    let commands =
        std::fs::read_to_string(format!("{ROOT}/tests/releases/0.1.1-commands.txt")).unwrap();
    for line in commands.lines().filter(|line| !line.starts_with('#')) {
        let (status, command) = line.split_once(' ').unwrap();
        shell.run(command, status.parse().unwrap());
    }
}
