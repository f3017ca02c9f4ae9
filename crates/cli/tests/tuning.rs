//! Costs, parameters, and the flags of `interpolate` in pairs.
#![cfg(unix)]

mod shell;

use self::shell::Shell;

/// Its interpolants need either p, or both q and r.
const PROBLEM: &str = "craig interpolate -e 'p & q & r' -e '!p & !(q & r)'";

#[test]
fn costs_choose_the_atoms_and_are_reported() {
    let shell = Shell::with_files(&[
        ("dear", "# wires\r\n\r\np, 3\r\n\"q\" 0\r\np 3"),
        ("cheap", "p 4\nq 2\nr 3\n"),
        ("theory", "(x <-> a) & (a <-> b & c)"),
        ("of-theory", "a 3\n"),
    ]);
    for (costs, result, cost) in [("dear", "q & r", 1), ("cheap", "p", 4)] {
        let report = shell.run(&format!("{PROBLEM} --costs {costs} --json"), 0);
        let report: serde_json::Value = serde_json::from_str(&report).unwrap();
        assert_eq!(report["result"], result);
        assert_eq!(report["cost"], cost);
        assert_eq!(report["cost_is_least"], true);
    }
    assert_eq!(shell.run("craig define theory --atom x --costs of-theory", 0).trim(), "b & c");
    shell.run(&format!("{PROBLEM} --costs dear -o dear"), 2);
}

#[test]
fn a_bad_line_of_costs_is_named() {
    for (line, cause) in [
        ("q", "an atom and its cost"),
        ("q -1", "`-1` is not a whole number"),
        ("q 1.5", "`1.5` is not a whole number"),
        ("q 4294967296", "is not a whole number"),
        ("q r 1", "only an atom and its cost"),
        ("-3 1", "`-3` is no variable"),
        ("p 2", "but 1 in line 1"),
    ] {
        let shell = Shell::with_files(&[("costs", &format!("p 1\n{line}\n"))]);
        let message = shell.run(&format!("{PROBLEM} --costs costs"), 1);
        assert!(message.contains("costs:2") && message.contains(cause), "{line}: {message}");
    }
}

#[test]
fn every_listed_parameter_can_be_set_within_its_range() {
    let shell = Shell::with_files(&[]);
    let listing = shell.run("craig parameters", 0);
    for parameter in craig::Parameter::ALL {
        let name = parameter.name;
        assert!(listing.contains(&format!("{name} = {}", parameter.normal)), "{name}");
        for value in [parameter.min, parameter.max] {
            shell.run(&format!("{PROBLEM} --check --set {name}={value}"), 0);
        }
        let message = shell.run(&format!("{PROBLEM} --set {name}={}", parameter.min - 1.0), 2);
        assert!(message.contains(name), "{message}");
    }
    let name = craig::Parameter::ALL[0].name;
    assert!(shell.run(&format!("craig parameters {name}"), 0).len() < listing.len());
    for setting in ["nothing=1", name, &format!("{name}=many"), &format!("{name}=nan")] {
        assert!(shell.run(&format!("{PROBLEM} --set {setting}"), 2).starts_with("error"));
    }
}

#[test]
fn each_wish_shows_beside_any_other_flag_or_is_refused() {
    let shell = Shell::with_files(&[("costs", "p 9\n"), ("lemmas", "q; r")])
        .prepared("craig interpolate -e 'p & q & r' -e '!p & !(q & r)' --proof-out given.lrat");
    let others = [
        ("--effort fast", true),
        ("--effort high", true),
        ("--lyndon", true),
        ("--check", true),
        ("--certificate evidence", true),
        ("--proof-in given.lrat", false),
        ("--proof-out made.lrat", true),
        ("--form clauses", true),
        ("--form cubes", true),
        ("--strength stronger", true),
        ("--strength weaker", true),
        ("--lemmas lemmas", true),
        ("--a-groups 1", true),
        ("--tree 2,0", true),
        ("--system mcmillan", false),
        ("--system cubes", false),
        ("--explain", false),
    ];
    for wish in ["--costs costs", "--avoid p", "--prefer q,r"] {
        for (other, is_compatible) in others {
            let command = format!("{PROBLEM} {wish} {other}");
            if is_compatible {
                assert_eq!(shell.run(&command, 0).trim(), "q & r", "{command}");
            } else {
                assert!(shell.run(&command, 2).starts_with("error"), "{command}");
            }
        }
    }
}

#[test]
fn avoided_atoms_that_stay_are_named_with_the_reason() {
    let shell = Shell::with_files(&[]);
    let command = "craig interpolate -e 'p & q & r' -e '!p & !q | !p & !r' --json --avoid";
    let output = shell.run(&format!("{command} p,q"), 0);
    assert!(
        output.contains("the result has unwanted atoms (p), as no result has fewer"),
        "{output}"
    );
    assert!(output.contains(r#""unwanted":{"atoms":["p"],"reason":"needed"}"#), "{output}");
    assert!(!shell.run(&format!("{command} q"), 0).contains("unwanted"));
    let starved = shell.run(&format!("{command} p,q,r --set call_floor=0 --set call_share=1 --set call_price=0 --set steering_factor=1"), 0);
    assert!(starved.contains(r#""reason":"budget""#), "{starved}");
}
