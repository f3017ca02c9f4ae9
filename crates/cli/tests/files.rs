//! The files of a run: none is lost, and other tools can read what is written.
#![cfg(unix)]

mod read_back;
mod shell;

use std::collections::HashMap;
use std::fs;

use self::shell::Shell;

const SETUP: &str = r"
    printf 'p cnf 2 2\n1 1 0\n-1 2 -1 2 0\n' >a.cnf; printf 'p cnf 2 1\n-2 -2 0\n' >b.cnf
    printf 'p cnf 2 4\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n' >u.cnf; printf '1 0\n0\n' >u.drat
    printf 'aag 1 0 1 1 0\n2 2\n2\n' >m.aag";

impl Shell {
    fn after(setup: &str) -> Self {
        Self::with_files(&[]).prepared(&format!("{SETUP}\n{setup}"))
    }

    /// The command must be refused with a message that names `file`, and change nothing.
    #[track_caller]
    fn refuses(&self, command: &str, file: &str) {
        let contents = || self.run("find . | sort; find . -type f -exec cksum {} + | sort", 0);
        let before = contents();
        let message = self.run(command, 2);
        assert!(message.contains(file), "{command}: {message}");
        assert_eq!(contents(), before, "{command}");
    }
}

#[test]
fn no_subcommand_replaces_an_input_under_any_name() {
    let shell = Shell::after("mkdir d; ln -s ../u.cnf d/soft; ln u.cnf hard; ln -s . here");
    for name in ["u.cnf", "./d/../u.cnf", "d/soft", "hard", "here/u.cnf"] {
        for command in [
            "interpolate u.cnf b.cnf -o",
            "interpolate u.cnf b.cnf --proof-out",
            "interpolate u.cnf b.cnf --certificate",
            "forget u.cnf --drop 1 -o",
            "define u.cnf --all -o",
            "decompose u.cnf -o",
            "mc u.cnf -o",
            "mc u.cnf --counterexample",
            "as rIC3 u.cnf",
            "as avy u.cnf --cex",
            "as hwmcc u.cnf w",
            "proof convert u.cnf u.drat -o",
            "proof compress a.cnf u.cnf -o",
            "solve u.cnf --proof-out",
            "solve - <u.cnf --proof-out",
            "solve u.cnf --proof-out p --cnf-out",
            "bench . --csv",
            "bench u.cnf --html",
        ] {
            if !command.starts_with("bench") || cfg!(feature = "harness") {
                shell.refuses(&format!("craig {command} {name}"), name);
            }
        }
    }
}

#[test]
fn no_output_replaces_another() {
    let shell = Shell::after("ln -s p dangling; ln -s c/part-2.lrat into");
    shell.refuses("craig solve u.cnf --proof-out p --cnf-out p", "output p");
    shell.refuses("craig solve u.cnf --proof-out p --cnf-out dangling", "output p");
    if cfg!(feature = "harness") {
        shell.refuses("craig bench u.cnf --svg c --html c/cactus-time.svg", "cactus-time.svg");
    }
    for name in ["c", "c/part-1.cnf", "c/interpolant.aag", "into"] {
        shell.refuses(&format!("craig interpolate a.cnf b.cnf --certificate c -o {name}"), name);
    }
    shell.run("craig solve u.cnf --proof-out /dev/null --cnf-out /dev/null", 20);
}

#[test]
fn a_certificate_replaces_only_an_earlier_one() {
    let stored = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/certificate");
    let certify = "craig interpolate a.cnf b.cnf --certificate c";
    for (change, file) in [
        ("cp u.cnf c/part-4.cnf", "part-4.cnf"),
        ("cp c/part-3.cnf c/part-9.cnf; cp c/part-3.lrat c/part-9.lrat", "part-9.cnf"),
        ("cp u.cnf c/part-2.cnf", "part-2.cnf"),
        ("rm c/part-1.cnf", "part-1.lrat"),
        ("rm c/part-*", "interpolant.aag"),
        ("rm c/*; cp a.cnf c/part-1.cnf", "part-1.cnf"),
    ] {
        Shell::after(&format!("cp -r '{stored}' c; {change}")).refuses(certify, file);
    }
    let shell = Shell::after(&format!("cp -r '{stored}' c"));
    shell.refuses("craig interpolate c/part-1.cnf c/part-2.cnf --certificate c", "part-1.cnf");
    assert_eq!(
        shell.run(&format!("{certify} -o c/i.txt && {certify} --symmetric -o i.txt && {certify} && LC_ALL=C ls c"), 0),
        "2\ni.txt\ninterpolant.aag\npart-1.cnf\npart-1.lrat\npart-2.cnf\npart-2.lrat\nproblem.gcnf\n"
    );
}

#[test]
fn the_last_extension_compresses_and_the_one_before_picks_the_format() {
    let shell = Shell::after("");
    for (extension, magic) in [("gz", &b"\x1f\x8b"[..]), ("xz", b"\xfd7zXZ"), ("BZ2", b"BZh")] {
        shell.run(&format!("craig interpolate a.cnf b.cnf -o i.aag.{extension}"), 0);
        assert!(
            fs::read(shell.0.path().join(format!("i.aag.{extension}"))).unwrap().starts_with(magic)
        );
        shell.run(&format!("craig check a.cnf b.cnf --interpolant i.aag.{extension}"), 0);
    }
    assert_eq!(shell.run("gzip -dc i.aag.gz", 0), "aag 1 1 0 1 0\n2\n2\ni0 2\n");
    let script = "craig solve u.cnf --proof-out p.drat; craig solve u.cnf --proof-out p.drat.gz";
    shell.run(&format!("{script}; gzip -dc p.drat.gz | cmp - p.drat"), 0);
    shell.refuses("craig solve u.cnf --proof-out p.drat.zst", ".zst");
}

/// Checks LRAT as cake_lpr does, for which a literal that a clause repeats counts twice.
fn check_strictly(cnf: &str, lrat: &str) {
    let numbers =
        |line: &str| line.split(' ').map(|word| word.parse().unwrap()).collect::<Vec<i64>>();
    let clause = |line| numbers(line).split_last().unwrap().1.to_vec();
    let mut clauses: HashMap<i64, Vec<i64>> = (1..).zip(cnf.lines().skip(1).map(clause)).collect();
    for step in lrat.lines().filter(|line| !line.contains('d')).map(numbers) {
        let lists: Vec<&[i64]> = step[1..].split(|&number| number == 0).collect();
        let mut falsified = lists[0].to_vec();
        for (position, hint) in (1..).zip(lists[1]) {
            let open: Vec<i64> =
                clauses[hint].iter().copied().filter(|l| !falsified.contains(l)).collect();
            assert_eq!(open.len(), usize::from(position < lists[1].len()), "{cnf}{lrat}");
            falsified.extend(open.iter().map(|literal| -literal));
        }
        clauses.insert(step[0], lists[0].to_vec());
    }
    assert!(clauses.values().any(Vec::is_empty));
}

#[test]
fn strict_checkers_accept_refutations_of_clauses_with_repeats() {
    // Pigeons in holes, each literal twice: enough resolutions for a certificate without search.
    let shell = Shell::after("");
    let hole = |pigeon: i32, hole: i32| 7 * pigeon + hole + 1;
    let mut clauses: Vec<Vec<i32>> = (0..8).map(|p| (0..7).map(|h| hole(p, h)).collect()).collect();
    for (p, q, h) in (0..8).flat_map(|p| (0..p).flat_map(move |q| (0..7).map(move |h| (p, q, h)))) {
        clauses.push(vec![-hole(p, h), -hole(q, h)]);
    }
    let line = |clause: &Vec<i32>| {
        clause.repeat(2).iter().map(|l| l.to_string() + " ").collect::<String>() + "0\n"
    };
    let text =
        format!("p cnf 56 {}\n{}", clauses.len(), clauses.iter().map(line).collect::<String>());
    fs::write(shell.0.path().join("holes.cnf"), text).unwrap();
    for problem in ["a.cnf b.cnf", "holes.cnf --split 50% --effort fast"] {
        shell.run(&format!("craig interpolate {problem} --certificate c --proof-out p.lrat --cnf-out p.cnf -o i.aig"), 0);
        for stem in ["p", "c/part-1", "c/part-2"] {
            let [cnf, lrat] =
                ["cnf", "lrat"].map(|kind| shell.run(&format!("cat {stem}.{kind}"), 0));
            check_strictly(&cnf, &lrat);
        }
    }
}

#[test]
fn results_have_what_other_tools_require() {
    let shell = Shell::after("");
    let script =
        shell.run(r#"craig interpolate -e '".x" & "@y"' -e '!".x" | !"@y"' --format smt2"#, 0);
    assert!(
        script.starts_with("(set-logic QF_UF)\n(declare-fun |%2Ex| () Bool)\n(declare-fun |%40y| ")
    );
    assert!(shell.run("craig define -e 'p | q' --all --format verilog", 0).contains("  output "));
}

#[test]
fn mc_reports_in_json_obeys_a_depth_and_saves_its_evidence() {
    // Latch 0 follows the input and latch 1 follows that; latch 2 stays false. They are the properties.
    let model = r"printf 'aag 4 1 3 0 0 2\n2\n4 2\n6 4\n8 8\n6\n8\ni0 go\nl1 late\n' > m.aag";
    let shell = Shell::after(model);
    let report = |command, status| {
        serde_json::from_str::<serde_json::Value>(&shell.run(command, status)).unwrap()
    };
    let both =
        report("craig mc m.aag --json --engine avy --vcd run.vcd --witness-circuit none.aag", 10);
    assert_eq!((&both["version"], &both["status"]), (&1.into(), &"unsafe".into()));
    let [failed, proved] = [0, 1].map(|property| &both["properties"][property]);
    assert_eq!((&failed["engine"], &failed["depth"]), (&"avy".into(), &2.into()));
    assert!(failed["witness"].as_str().unwrap().starts_with("1\nb0\n000\n1\n"));
    assert_eq!(proved["status"], "safe");
    shell.run("grep -q ' late ' run.vcd && test ! -e none.aag", 0);
    let short = report("craig mc m.aag --property 0 --depth 1 --json 2>/dev/null", 30);
    assert_eq!(
        (&short["status"], &short["properties"][0]["depth"]),
        (&"unknown".into(), &1.into())
    );
    assert!(shell.run("craig mc m.aag --property 0 --depth 1", 30).contains("2\nb0\n.\n"));
    shell.run("craig mc m.aag --property 0 --depth 2", 10);
    for name in ["w.aag", "w.aig"] {
        shell.run(&format!("craig mc m.aag --property 1 --witness-circuit {name}"), 0);
        assert_eq!(
            shell.run(&format!("head -c 3 {name}; craig mc {name}"), 0),
            format!("{}0\nb0\n.\n", &name[2..])
        );
    }
    for flags in [
        "--vcd m.aag",
        "--witness-circuit m.aag",
        "--vcd x --witness-circuit x",
        "--vcd -",
        "--json -o -",
    ] {
        shell.run(&format!("craig mc m.aag {flags}"), 2);
    }
}

#[test]
fn mc_gives_a_block_for_each_property_and_needs_no_fair_run() {
    let shell = Shell::after(r"printf 'aag 3 1 2 0 0 3\n2\n4 4\n6 2\n4\n6\n0\n' >three.aag");
    assert_eq!(shell.run("craig mc three.aag", 10), "0\nb0\n.\n1\nb1\n00\n1\n0\n.\n0\nb2\n.\n");
    assert_eq!(shell.run("craig mc three.aag --property 2", 0), "0\nb2\n.\n");
    let both = shell.run(r"printf 'aag 2 0 2 2 0\n2 2\n4 4\n2\n4\n' | craig mc - -o -", 0);
    assert!(both.starts_with("0\nb0\n.\n0\nb1\n.\n") && both.ends_with("!l0 & !l1\n"), "{both}");
    let fair = shell.run(r"printf 'aag 1 1 0 1 0 0 0 0 1\n2\n3\n2\n' | craig mc -", 10);
    assert_eq!(fair, "1\nb0\n\n0\n.\n");
}

#[test]
fn a_file_may_say_what_to_forget() {
    let forget = |line: &str, flags: &str, status| {
        let text = format!("p cnf 3 2\n{line}\n-1 2 0\n-2 3 0\n");
        Shell::after(&format!("printf '{text}' >f")).run(&format!("craig forget f {flags}"), status)
    };
    for line in ["e 2 0", "c p show 1 3 0", "c ind 3 1 0"] {
        assert_eq!(forget(line, "", 0), "1 -> 3\n");
        assert_eq!(forget(line, "--method resolution", 0), "p cnf 3 1\n-1 3 0\n");
    }
    assert_eq!(forget("a 2 0", "--keep 2,3", 0), "3\n");
    assert!(forget("e 2 0", "--matrix-only", 2).contains("--keep"));
}

#[test]
fn verbose_runs_report_on_standard_error_and_give_the_same_result() {
    let shell = Shell::after("echo '(check-sat)' >s.smt2");
    for (command, status, words) in [
        ("interpolate a.cnf b.cnf", 0, "2 clauses"),
        ("solve u.cnf --proof-out p.lrat", 20, "writing p.lrat"),
        ("proof compress u.cnf u.drat", 0, "compressed to"),
        ("mc m.aag", 0, "in total, ic3: frame"),
        ("smt s.smt2", 0, "line 1: sat"),
    ] {
        let quiet = shell.run(&format!("craig {command} 2>/dev/null"), status);
        assert_eq!(shell.run(&format!("craig {command} -v 2>log"), status), quiet);
        assert!(shell.run("cat log", 0).contains(words), "{command}");
        assert!(!shell.run(&format!("craig {command}"), status).contains(words), "{command}");
    }
    let details = |flag| shell.run(&format!("craig smt s.smt2 {flag}"), 0).contains(": check-sat");
    assert_eq!([details("-v"), details("-vv")], [false, true]);
}
