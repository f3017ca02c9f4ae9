//! Named variables and XOR clauses, under every command that reads DIMACS.
#![cfg(unix)]

mod shell;

use self::shell::Shell;

const FEATURES: &str = "c 1 base\nc 2 fast cache\nc 3 log, slow\nc 4 turbo\nc 5$ spare\nc 6 turbo\n\
                        p cnf 6 5\n1 0\n-4 2 0\n-2 3 0\n-3 2 0\n-6 4 0\n";

fn features() -> Shell {
    Shell::with_files(&[("f.cnf", FEATURES)])
}

#[test]
fn every_list_of_atoms_takes_names() {
    let shell = features();
    for (command, names, numbers) in [
        ("forget f.cnf --drop", "'fast cache'", "2"),
        ("forget f.cnf --drop", "'\"log, slow\", base'", "3,1"),
        ("forget f.cnf --keep", "turbo", "4,6"),
        ("define f.cnf --atom 2 --using", "'\"log, slow\"'", "3"),
        ("define f.cnf --using 3 --atom", "'fast cache'", "2"),
        ("define f.cnf --using 3 --atom", "'\"fast cache\" & base'", "'2 & 1'"),
        ("interpolate f.cnf -e 4 -e '!2 & !3' --avoid", "'fast cache'", "2"),
        ("interpolate f.cnf -e 4 -e '!2 & !3' --a-groups 1,2 --prefer", "'\"log, slow\"'", "3"),
    ] {
        let [named, numbered] =
            [names, numbers].map(|list| shell.run(&format!("craig {command} {list}"), 0));
        assert_eq!(named, numbered, "{command}");
    }
    assert!(shell.run("craig define f.cnf --atom turbo", 2).contains("several variables"));
}

#[test]
fn an_unknown_atom_is_refused_and_a_declared_one_is_not() {
    let shell = features().prepared("echo 'cash 2' >costs; echo 'base; 2 | cash' >lemmas");
    let interpolate = "interpolate f.cnf -e '!1'";
    for (command, status) in [
        ("forget f.cnf --drop cash", 2),
        ("forget f.cnf --keep base,cash", 2),
        ("define f.cnf --atom cash", 2),
        ("define f.cnf --atom 2 --using 3,cash", 2),
        ("define f.cnf --atom 2 --costs costs", 1),
        (&format!("{interpolate} --avoid cash"), 2),
        (&format!("{interpolate} --prefer cash"), 2),
        (&format!("{interpolate} --lemmas lemmas"), 2),
        (&format!("{interpolate} --costs costs"), 1),
    ] {
        assert!(shell.run(&format!("craig {command}"), status).ends_with("no atom `cash`\n"));
    }
    for list in ["7", "7-9", "0", "=-2"] {
        let flag = format!("--drop {list}").replace(" =", "=");
        assert!(shell.run(&format!("craig forget f.cnf {flag}"), 2).contains("no atom"));
    }
    assert_eq!(shell.run("craig forget f.cnf --keep 1,5", 0), "1\n");
    assert_eq!(shell.run("craig forget f.cnf --keep 5-9", 0), "true\n");
    // In this result, 1 and 2 only stand for the atoms `a` and `b`.
    shell.run("craig forget -e 'a & b & c' --drop c --form clauses -o r.cnf", 0);
    shell.run("craig forget r.cnf --drop 1", 2);
}

#[test]
fn a_name_means_its_variable_in_every_part() {
    let shell = features();
    shell.run("craig solve f.cnf -e '!base'", 20);
    shell.run("craig solve -e '\"turbo#6\" & !\"fast cache\"' f.cnf", 20);
    assert!(!shell.run("craig solve -e base f.cnf", 10).contains("base"));
    assert!(shell.run("craig solve f.cnf -e turbo", 2).contains("several variables"));
}

#[test]
fn a_variable_may_be_named_by_a_number() {
    let shell = Shell::with_files(&[("f.cnf", "c 2 64\nc 3 1\np cnf 3 2\n-2 1 0\n-1 3 0\n")]);
    let slice = shell.run("craig forget f.cnf --drop 1 --form clauses", 0);
    assert!(slice.ends_with("c 2 64\nc 3 1\np cnf 3 1\n-2 3 0\n"), "{slice}");
    assert_eq!(shell.run("craig forget f.cnf --drop 64 --names", 0), "1 -> \"1#3\"\n");
}

#[test]
fn costs_are_text_like_any_other_and_give_each_variable_one_cost() {
    let shell = Shell::with_files(&[("f.cnf", "c 1 é\nc 2 #b\np cnf 3 3\n1 0\n2 0\n3 0\n")]);
    let run = |costs: &str, status| {
        let interpolate = "craig interpolate f.cnf -e '!1 & !2 & !3' --costs costs";
        shell.run(&format!("printf '{costs}' >costs; {interpolate}"), status)
    };
    assert_eq!(run(r##"# costs\ré 5\r"#b" 2\r3 9\r\032"##, 0), "2\n");
    assert!(run(r"\351,0.0\r\n", 0).starts_with("1\n"));
    assert!(run(r"é 9\n1 0\n", 1).contains("costs:2: `1` costs 0 here, but 9 in line 1"));
    assert!(run("", 1).contains("costs:1: the file is empty"));
    assert!(run(r"#b 0\n", 1).contains("costs:1: this is a comment, but `#b` is an atom"));
}

#[test]
fn definitions_are_over_the_independent_or_shown_variables() {
    for (line, definitions) in [
        ("c ind 2 3 0", "% 1\n2\n"),
        ("c p show 2 3 0", "% 1\n2\n"),
        ("c ind 1 3 0", "% 2\n1\n"),
        ("c ind 1 2 3 0", "% no formulas\n"),
        ("c p show 1 2 3 0", "% 2\n1\n"),
    ] {
        let text = format!("p cnf 3 3\n{line}\n-1 2 0\n1 -2 0\n2 3 0\n");
        let shell = Shell::with_files(&[("f.cnf", &text)]);
        assert_eq!(shell.run("craig define f.cnf --all --check 2>log", 0), definitions, "{line}");
    }
}

#[test]
fn definitions_outlast_a_limit_unless_it_ends_their_check() {
    // A gate stands beside 14 pigeons in 13 holes, which no search gets through.
    let sits = |pigeon: u32, hole: u32| format!("p{pigeon}_{hole}");
    let mut lines = vec!["x <-> y & z".to_owned()];
    for pigeon in 0..14 {
        lines.push((0..13).map(|hole| sits(pigeon, hole)).collect::<Vec<_>>().join(" | "));
        for (other, hole) in (0..pigeon).flat_map(|other| (0..13).map(move |h| (other, h))) {
            lines.push(format!("!{} | !{}", sits(pigeon, hole), sits(other, hole)));
        }
    }
    let shell = Shell::with_files(&[("f", &lines.join("\n"))]);
    let command = "craig define f --all --budget 1000000000 --time-limit 1";
    assert!(shell.run(command, 0).contains("% x\ny & z"));
    assert!(!shell.run(&format!("{command} --check"), 30).contains("y & z"));
}

#[test]
fn the_size_limit_bounds_the_quantifiers_of_all_inputs_together() {
    let formula = |n| format!("-e 'exists x. (x | a{n} | b{n}) & (!x | c{n} | d{n})'");
    let formulas: Vec<String> = (0..20).map(formula).collect();
    let shell = Shell::with_files(&[]);
    shell.run(&format!("craig decompose {} --size-limit 20", formulas[0]), 0);
    shell.run(&format!("craig decompose {} --size-limit 20", formulas.join(" ")), 30);
}

#[test]
fn results_have_the_names() {
    let shell = features();
    let slice = shell.run("craig forget f.cnf --drop 2,3,6 --method resolution", 0);
    assert_eq!(slice, "c 1 base\nc 4 turbo\nc 5$ spare\np cnf 5 1\n1 0\n");
    let circuit = shell.run("craig interpolate f.cnf -e '4 & !2' --format cnf", 0);
    assert!(circuit.contains("c 2 fast cache\nc 4 turbo\n"), "{circuit}");
    assert_eq!(
        shell.run("craig forget f.cnf --keep 2,4 --names", 0),
        "\"turbo#4\" -> \"fast cache\"\n"
    );
    assert!(
        shell.run("craig forget f.cnf --keep base --names --format aag", 0).contains("i0 base\n")
    );
    assert!(
        shell
            .run("craig interpolate f.cnf -e '!1' --names --json", 0)
            .contains("\"result\":\"base\"")
    );
    assert!(shell.run("craig decompose f.cnf --names", 0).contains("% base\nbase"));
    assert!(shell.run("craig define f.cnf --all --names", 0).contains("% base\ntrue"));
}

#[test]
fn every_command_reads_xor_clauses_of_any_length() {
    for length in [3, 5, 6, 14] {
        let between: Vec<String> = (2..length).map(|number| number.to_string()).collect();
        let units =
            between.iter().map(|number| format!("-{number} 0\n")).collect::<Vec<_>>().concat();
        let (header, xor) =
            (format!("p cnf {length}"), format!("x1 {} -{length} 0\n", between.join(" ")));
        let equal = format!("{header} {}\n{xor}{units}", length - 1);
        let unequal = format!("{header} {length}\n{xor}{units}x 1 {length} 0\n");
        let shell = Shell::with_files(&[("equal.cnf", &equal), ("unequal.cnf", &unequal)]);
        let iff = format!("1 <-> {length}\n");
        assert_eq!(shell.run(&format!("craig forget equal.cnf --keep 1,{length}"), 0), iff);
        assert_eq!(
            shell.run(&format!("craig define equal.cnf --atom 1 --using {length}"), 0),
            format!("{length}\n")
        );
        assert!(shell.run("craig decompose equal.cnf", 0).contains(&format!("\"1,{length}\"")));
        assert_eq!(shell.run("craig solve equal.cnf", 10).split_whitespace().count(), length + 4);
        shell.run("craig solve unequal.cnf --proof-out p.lrat", 20);
        shell.run("craig proof check unequal.cnf p.lrat", 0);
        let parts = format!("unequal.cnf --split {}", length - 1);
        assert_eq!(
            shell.run(&format!("craig interpolate {parts} --certificate c -o i; cat i"), 0),
            iff
        );
        assert_eq!(
            shell.run(&format!("craig check {parts} --interpolant i --certificate c"), 0),
            "valid\n"
        );
    }
}

#[test]
fn dqdimacs_is_refused_by_name() {
    let shell = features().prepared(r"printf 'p cnf 3 1\na 1 2 0\nd 3 1 0\n1 3 0\n' >d.cnf");
    assert!(shell.run("craig solve d.cnf", 1).contains("d.cnf:3: this is DQDIMACS"));
}
