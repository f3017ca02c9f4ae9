//! The output and the status of `craig as rIC3`, `avy` and `hwmcc`, and what `craig mc` saves.

use crate::shell::Shell;

/// Two latches fill with ones; `b0` never fails, and `b1` fails in step 2.
const MIXED: &str = "aag 3 1 2 0 0 2\n2\n4 1\n6 4\n0\n6\nb0 never\nb1 filled\n";
const SAFE: &str = "aag 2 0 2 0 0 2\n2 4\n4 2\n2\n4\n";
const WITNESS: &str = "1\nb1\n00\n0\n0\n0\n.\n";

fn models() -> Shell {
    Shell::with_files(&[("mixed.aag", MIXED), ("safe.aag", SAFE)])
}

#[test]
fn ric3_gives_one_verdict_on_all_properties() {
    let shell = models().prepared("ln -s \"$0\" rIC3");
    for call in ["craig as rIC3", "./rIC3", "./rIC3 -e ic3 -v 1", "./rIC3 --engine kind --rseed 3"]
    {
        let sat = shell.run(&format!("{call} --witness mixed.aag"), 10);
        assert_eq!(sat, format!("RESULT: SAT\n{WITNESS}"));
        assert_eq!(shell.run(&format!("{call} --witness safe.aag"), 20), "RESULT: UNSAT\n0\n");
    }
    assert_eq!(shell.run("./rIC3 mixed.aag w; cat w", 0), format!("RESULT: SAT\n{WITNESS}"));
    assert!(shell.run("./rIC3 safe.aag w.aag; cat w.aag", 0).starts_with("RESULT: UNSAT\naag "));
    shell.run("./rIC3 safe.aag safe.aag", 2);
}

#[test]
fn ric3_takes_its_newer_call_too() {
    let shell = models();
    assert_eq!(shell.run("craig as rIC3 check safe.aag portfolio", 0), "UNSAT\n");
    assert_eq!(shell.run("craig as rIC3 check --cex mixed.aag ic3", 0), format!("SAT\n{WITNESS}"));
    assert_eq!(shell.run("craig as rIC3 check mixed.aag bmc --end 1", 0), "UNKNOWN\n");
    let proof = shell.run("craig as rIC3 check --cert c mixed.aag kind --prop 0; craig mc c", 0);
    assert_eq!(proof, "UNSAT\n0\nb0\n.\n");
}

#[test]
fn nothing_is_proved_that_was_not_checked() {
    let live = "aag 1 1 0 0 0 1 0 1\n2\n0\n1\n2\n";
    let shell = Shell::with_files(&[
        ("live.aag", live),
        ("only.aag", "aag 1 1 0 0 0 0 0 1\n2\n1\n2\n"),
        ("none.aag", "aag 1 1 0 0 0\n2\n"),
        ("word.btor2", "1 sort bitvec 1\n2 input 1\n3 bad 2\n"),
    ]);
    for (call, undecided, status, error) in [
        ("mc $m --witness-circuit c -o i", "0\nb0\n.\n2\nj0\n.\n", 30, 1),
        ("as rIC3 $m c", "RESULT: UNKNOWN\n", 30, 1),
        ("as avy $m --certificate c", "2\nb0\n.\n", 2, 3),
        ("as hwmcc $m w c", "unknown\n", 0, 1),
    ] {
        let run = |model: &str, status| shell.run(&format!("m={model}; craig {call}"), status);
        let text = run("live.aag", status);
        assert!(text.starts_with(undecided) && text.contains("liveness"), "{text}");
        assert!(run("only.aag", error).contains("liveness"));
        assert!(run("none.aag", error).contains("no safety property"));
        assert!(run("word.btor2", error).contains("BTOR2"));
        shell.run("test ! -e c && test ! -e i", 0);
    }
    assert_eq!(shell.run("craig mc live.aag --property 0", 0), "0\nb0\n.\n");
    assert!(shell.run("craig mc live.aag --json", 30).contains(r#""undecided_justice":1"#));
}

/// Three latches pass a token on. The property needs two steps of induction.
const RING: &str = "aag 4 0 3 0 1 1\n2 6 1\n4 2\n6 4\n8\n8 2 4\n";

#[test]
fn an_invariant_is_made_only_for_a_file_and_reads_back() {
    let model = format!("{RING}l0 u.q[0]\nl1 l2\n");
    let shell = Shell::with_files(&[("ring.aag", &model)]);
    let call = "craig mc ring.aag --engine k-induction --json";
    assert!(shell.run(call, 0).contains("induction_depth"));
    assert!(shell.run(&format!("{call} --witness-circuit c.aag"), 0).contains("induction_depth"));
    assert_eq!(shell.run("craig mc c.aag", 0), "0\nb0\n.\n");
    for format in ["txt", "aig", "aag", "cnf"] {
        for (flag, [a, b, c]) in
            [("", ["l0", "l1", "l2"]), ("--names", ["\"u.q[0]\"", "l2", "\"l2#l2\""])]
        {
            assert!(
                shell.run(&format!("{call} -o i.{format} {flag}"), 0).contains("invariant_gates")
            );
            // An invariant lies between the reachable states and those that lead to a bad one.
            let states = format!("{a} & !{b} & !{c} | !{a} & {b} & !{c} | !{a} & !{b} & {c}");
            let bad = format!("{a} & {b} | {b} & {c}");
            shell.run(&format!("craig check -e '{states}' -e '{bad}' --interpolant i.{format}"), 0);
        }
    }
}

#[test]
fn a_limit_on_the_search_for_an_invariant_does_not_cost_the_verdict() {
    let shell = Shell::with_files(&[("ring.aag", include_str!("../../../../examples/ring.aag"))]);
    let flags = "--property 0 --engine k-induction --system dnf --size-limit 0";
    let text = shell.run(&format!("craig mc ring.aag {flags} -o i && test ! -e i"), 0);
    assert!(text.starts_with("0\nb0\n.\nnote: i was not written"), "{text}");
}

#[test]
fn ric3_says_2_for_a_bound_only_if_it_was_reached() {
    let shell = models();
    for end in ["--end", "--bmc-max-k"] {
        let call = format!("craig as rIC3 -e bmc -v 0 --witness mixed.aag {end}");
        assert_eq!(shell.run(&format!("{call} 1"), 30), "2\n");
        assert_eq!(shell.run(&format!("{call} 2"), 10), WITNESS);
    }
    let cut =
        shell.run("craig as rIC3 -e bmc --end 999999999 --witness --time-limit 0 safe.aag", 30);
    assert!(cut.starts_with("RESULT: UNKNOWN\n") && !cut.lines().any(|line| line == "2"), "{cut}");
}

#[test]
fn a_flag_that_would_change_the_meaning_is_refused_and_one_that_tunes_is_named() {
    let shell = models();
    for flags in [
        "rIC3 --start 3",
        "rIC3 --step 2",
        "rIC3 -e rlive",
        "rIC3 --kind-no-bmc",
        "rIC3 --certify",
        "avy --new",
    ] {
        shell.run(&format!("craig as {flags} safe.aag"), 2);
    }
    let tuned = shell.run("craig as rIC3 --ic3-ctg --ic3-ctg-max 5 --frts=false safe.aag", 20);
    assert_eq!(tuned.matches("has no effect").count(), 3, "{tuned}");
    assert!(shell.run("craig as yices", 2).contains("rIC3, avy, hwmcc"));
}

#[test]
fn avy_exits_with_the_status_of_its_witness() {
    let shell = models();
    assert_eq!(shell.run("craig as avy --cex - mixed.aag", 1), WITNESS);
    assert_eq!(
        shell.run("craig as avy --cex=w mixed.aag; cat w", 0),
        format!("1\nb1\n.\n{WITNESS}")
    );
    assert_eq!(shell.run("craig as avy --cex - safe.aag", 0), "0\nb0\n.\n");
    assert_eq!(shell.run("craig as avy --max-frame 1 mixed.aag", 2), "2\nb0\n.\n");
    shell.run("craig as avy missing.aag", 3);
    shell.run("craig as avy --cex missing/w mixed.aag", 3);
    shell.run("craig as avy safe.aag >/dev/full", 3);
}

#[test]
fn hwmcc_writes_one_of_its_two_files() {
    let shell = models();
    assert_eq!(shell.run("craig as hwmcc mixed.aag w c", 10), "sat\n");
    assert_eq!(shell.run("test ! -e c && cat w && rm w", 0), WITNESS);
    assert_eq!(shell.run("craig as hwmcc safe.aag w c", 20), "unsat\n");
    // The property of a witness circuit holds, and `craig mc` reads it as any model.
    assert_eq!(shell.run("test ! -e w && craig mc c", 0), "0\nb0\n.\n");
}

#[test]
fn mc_saves_the_counterexample_and_says_which_model_a_witness_circuit_is_for() {
    let shell = models();
    shell.run("craig mc mixed.aag --counterexample w", 10);
    assert_eq!(shell.run("cat w", 0), WITNESS);
    let warning = "c.aig is for the model with property 0 alone";
    assert!(
        shell.run("craig mc safe.aag --property 0 --witness-circuit c.aig", 0).contains(warning)
    );
    assert!(!shell.run("craig mc safe.aag --witness-circuit c.aig", 0).contains("warning"));
}

#[test]
fn mc_sums_up_on_a_terminal() {
    if crate::has(&["script"]) {
        let last_line = |flags: &str| {
            let text =
                models().run(&format!("script -qc 'craig mc mixed.aag {flags}' /dev/null"), 0);
            text.lines().last().unwrap().trim().to_owned()
        };
        assert_eq!(last_line(""), "failed: filled (in step 2); proved: never");
        assert_eq!(last_line("--depth 1"), "proved: never; undecided: filled (holds up to step 1)");
    }
}

#[test]
fn mc_with_the_fixed_point_only_runs_no_other_prover() {
    let shell = Shell::with_files(&[("ring.aag", include_str!("../../../../examples/ring.aag"))]);
    let report = shell.run("craig mc ring.aag --fixed-point-only --json", 10);
    let report: serde_json::Value = serde_json::from_str(&report).unwrap();
    let [proved, failed] = &report["properties"].as_array().unwrap()[..] else {
        panic!("{report}")
    };
    assert_eq!([&proved["status"], &proved["engine"]], ["safe", "fixed-point"]);
    assert_eq!([&failed["status"], &failed["engine"]], ["unsafe", "bmc"]);
}
