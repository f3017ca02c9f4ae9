//! `craig smt` as a process: pipes, exit statuses, and z3's opinion of its answers.

use std::fmt::Write as _;
use std::io::{self, BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc;
use std::time::Duration;

use fastrand::Rng;

const CRAIG: &str = env!("CARGO_BIN_EXE_craig");

fn spawn(program: &str, args: &[&str]) -> io::Result<Child> {
    let mut command = Command::new(program);
    command.args(args).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn()
}

/// The exit status and the output.
fn run(program: &str, args: &[&str], input: &[u8]) -> (i32, String) {
    let mut child = spawn(program, args).unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        scope.spawn(move || stdin.write_all(input));
        child.wait_with_output().unwrap()
    });
    (output.status.code().unwrap(), String::from_utf8(output.stdout).unwrap())
}

/// The declarations, and the terms of "each pigeon sits" and "no two share a hole".
fn pigeonhole(holes: usize) -> (String, [String; 2]) {
    let [mut declarations, mut sit, mut apart] = [const { String::new() }; 3];
    for pigeon in 0..=holes {
        sit += "(or";
        for hole in 0..holes {
            write!(declarations, "(declare-const p{pigeon}.{hole} Bool)").unwrap();
            write!(sit, " p{pigeon}.{hole}").unwrap();
            for other in 0..pigeon {
                write!(apart, "(not (and p{pigeon}.{hole} p{other}.{hole}))").unwrap();
            }
        }
        sit += ")";
    }
    (declarations, [format!("(and {sit})"), format!("(and {apart})")])
}

#[test]
fn each_answer_comes_before_the_next_command() {
    for start in ["", "\u{feff}"] {
        let mut child = spawn(CRAIG, &["smt", "--dialect", "smtinterpol"]).unwrap();
        let (mut stdin, stdout) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
        let (sender, lines) = mpsc::channel();
        std::thread::spawn(move || BufReader::new(stdout).lines().try_for_each(|l| sender.send(l)));
        stdin.write_all(start.as_bytes()).unwrap();
        // The first command is short, and none is followed by a newline.
        for (command, answer) in [
            ("(push)", "success"),
            ("(declare-const p Bool)", "success"),
            ("(assert (! p :named A))", "success"),
            ("(assert (! (not p) :named B))", "success"),
            ("(check-sat)", "unsat"),
            ("(get-interpolants A B)", "(p)"),
            ("(exit)", "success"),
        ] {
            stdin.write_all(command.as_bytes()).unwrap();
            assert_eq!(lines.recv_timeout(Duration::from_mins(1)).unwrap().unwrap(), answer);
        }
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn the_status_tells_of_errors_and_limits() {
    assert_eq!(run(CRAIG, &["smt"], b""), (0, String::new()));
    assert_eq!(run(CRAIG, &["smt", "no-such-file"], b""), (1, String::new()));
    let expected = "(error \"<stdin>:2: `x` is not declared\")\nunknown\n";
    assert_eq!(run(CRAIG, &["smt", "-"], b"\n(assert x)(check-sat)"), (1, expected.into()));
    let utf16: Vec<u8> = "(check-sat)".encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(run(CRAIG, &["smt"], &utf16), (0, "sat\n".into()));

    let (declarations, [sit, apart]) = pigeonhole(14);
    let hard = format!("{declarations} (assert {sit}) (assert {apart}) (check-sat)");
    assert_eq!(run(CRAIG, &["smt", "--time-limit", "0.1"], hard.as_bytes()).0, 30);
    let budgeted =
        format!("(set-option :reproducible-resource-limit 1000) {hard} (get-info :reason-unknown)");
    let expected = "unknown\n(:reason-unknown resourceout)\n";
    assert_eq!(run(CRAIG, &["smt"], budgeted.as_bytes()), (0, expected.into()));
}

#[test]
fn a_check_has_a_time_limit_of_its_own() {
    let (declarations, [sit, apart]) = pigeonhole(14);
    let script =
        format!("{declarations} (assert {sit}) (check-sat-assuming ({apart})) (echo \"on\")");
    for args in [&["smt", "--time-limit-per", "0.02"][..], &["as", "bitwuzla", "-T", "20"]] {
        assert_eq!(run(CRAIG, args, script.as_bytes()), (0, "unknown\n\"on\"\n".into()));
    }
}

/// Words answer at once, and the bits that then look for a shorter answer fill the memory. The
/// client keeps the pipe open, so it is the watchdog that ends the run.
#[test]
fn a_limit_does_not_cost_an_answer_that_has_been_found() {
    let declarations =
        ["x", "y", "u"].map(|v| format!("(declare-const {v} (_ BitVec 32))")).concat();
    let hash = (1..150).fold("x".to_owned(), |h, k| format!("(bvmul (bvxor {h} (_ bv{k} 32)) y)"));
    let problem =
        format!("{declarations} (assert (! (= u {hash}) :named A)) (assert (distinct u {hash}))");
    let mut child = spawn(CRAIG, &["smt", "--effort", "high", "--memory-limit", "60"]).unwrap();
    let mut stdin = child.stdin.take().unwrap();
    write!(stdin, "{problem} (check-sat) (get-interpolant (A))").unwrap();
    let output = child.wait_with_output().unwrap();
    let text = String::from_utf8(output.stdout).unwrap();
    let answer = text.strip_prefix("unsat\n").unwrap();
    assert_eq!((output.status.code(), answer.lines().count()), (Some(0), 1), "{text}");
    let equivalence =
        format!("{declarations} (assert (distinct {answer} (= u {hash}))) (check-sat)");
    assert_eq!(run(CRAIG, &["smt"], equivalence.as_bytes()), (0, "unsat\n".into()));
}

fn has_z3() -> bool {
    let found = Command::new("z3").arg("--version").output().is_ok();
    assert!(found || std::env::var_os("CI").is_none(), "CI needs z3 on the PATH");
    if !found {
        // The harness would swallow `eprintln!`.
        io::stderr()
            .write_all(b"SKIPPED: z3 is not on the PATH, so it confirms nothing\n")
            .unwrap();
    }
    found
}

/// The declarations and four parts of random clauses, over names that need care.
fn random_parts(rng: &mut Rng) -> (String, Vec<String>) {
    let names =
        ["t1", "t2", "|let|", "|a b|", "|7|", "x!1", "|;(|", "|é|", "a.b", "?v", "|assert|"];
    let declarations = names.map(|name| format!("(declare-fun {name} () Bool)")).concat();
    let mut constraint = |_| {
        let [a, b, c] = [(); 3].map(|()| match (rng.choice(names).unwrap(), rng.bool()) {
            (name, true) => name.to_owned(),
            (name, false) => format!("(not {name})"),
        });
        format!("({} {a} {b} {c})", rng.choice(["or", "or", "=>", "xor", "ite"]).unwrap())
    };
    let part = |_| format!("(and {})", (0..6).map(&mut constraint).collect::<String>());
    (declarations, (0..4).map(part).collect())
}

/// Whether the parts were unsatisfiable.
fn confirm(declarations: &str, parts: &[String], options: &[&str]) -> bool {
    let named =
        parts.iter().enumerate().map(|(at, part)| format!("(assert (! {part} :named P{at}))"));
    let problem = format!("{declarations} {} (check-sat)", named.collect::<Vec<_>>().concat());
    let z3 = |script: String| run("z3", &["-in"], script.as_bytes()).1;
    let verdict = z3(problem.clone());
    let ask = |request: &str| {
        let args = [&["smt", "--dialect", "bitwuzla"], options].concat();
        let (status, answer) = run(CRAIG, &args, format!("{problem} {request}").as_bytes());
        assert_eq!(status, 0, "{answer}");
        let list = answer.strip_prefix(&verdict).unwrap();
        list.strip_prefix("(\n").and_then(|rest| rest.strip_suffix(")\n")).unwrap().to_owned()
    };
    if verdict == "sat\n" {
        let (model, all) = (ask("(get-model)"), parts.concat());
        assert_eq!(z3(format!("{model} (assert (not (and {all}))) (check-sat)")), "unsat\n");
        return false;
    }
    let names: Vec<String> = (0..parts.len()).map(|at| format!("P{at}")).collect();
    let found = ask(&format!("(get-interpolants {})", names.join(" ")));
    let chain: Vec<&str> = ["true"].into_iter().chain(found.lines()).chain(["false"]).collect();
    let links = parts.iter().zip(chain.windows(2)).map(|(part, link)| {
        format!("(push) (assert (and {} {part} (not {}))) (check-sat) (pop)", link[0], link[1])
    });
    let links = links.collect::<Vec<_>>().concat();
    assert_eq!(z3(format!("{declarations} {links}")), "unsat\n".repeat(parts.len()));
    assert_eq!(chain.len(), parts.len() + 1);
    true
}

#[test]
fn z3_parses_and_confirms_the_answers() {
    if !has_z3() {
        return;
    }
    let choices: [&[&str]; 2] = [&[], &["--system", "hkpym", "--effort", "fast"]];
    let mut refuted = 0;
    for (seed, options) in (0..24).zip(choices.iter().cycle()) {
        let (declarations, parts) = random_parts(&mut Rng::with_seed(seed));
        refuted += usize::from(confirm(&declarations, &parts, options));
    }
    assert!((4..=20).contains(&refuted), "{refuted} of 24 are unsatisfiable");
    let (declarations, parts) = pigeonhole(4);
    assert!(choices.iter().all(|options| confirm(&declarations, &parts, options)));
}
