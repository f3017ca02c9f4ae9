//! z3's opinion of random bit-vector terms and of their interpolants.

use std::io::Write;
use std::process::{Command, Stdio};

use fastrand::Rng;

const CRAIG: &str = env!("CARGO_BIN_EXE_craig");

const BINARY: [&str; 17] = [
    "bvand", "bvor", "bvxor", "bvnand", "bvnor", "bvxnor", "bvadd", "bvsub", "bvmul", "bvudiv",
    "bvurem", "bvsdiv", "bvsrem", "bvsmod", "bvshl", "bvlshr", "bvashr",
];
const RELATIONS: [&str; 10] =
    ["=", "distinct", "bvult", "bvule", "bvugt", "bvuge", "bvslt", "bvsle", "bvsgt", "bvsge"];

/// The answers of `program` to `script`, or `None` if it is not there.
fn run(program: &str, args: &[&str], script: &str) -> Option<String> {
    let mut command = Command::new(program);
    let mut child = command.args(args).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().ok()?;
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        scope.spawn(move || stdin.write_all(script.as_bytes()));
        child.wait_with_output().unwrap()
    });
    Some(String::from_utf8(output.stdout).unwrap())
}

fn z3(script: &str) -> String {
    run("z3", &["-in"], script).unwrap()
}

fn has_z3() -> bool {
    let found = run("z3", &["--version"], "").is_some();
    assert!(found || std::env::var_os("CI").is_none(), "CI needs z3 on the PATH");
    found
}

/// Random terms over some variables of one width.
struct Generator<'a> {
    rng: Rng,
    names: &'a [&'a str],
    width: usize,
}

impl Generator<'_> {
    fn constant(&mut self) -> String {
        let (top, any) = (1_u128 << (self.width - 1), self.rng.u128(..));
        let value = self.rng.choice([0, 1, 3, top, top - 1, 2 * top - 1, any, any]).unwrap();
        format!("(_ bv{} {})", value % (2 * top), self.width)
    }

    fn word(&mut self, depth: usize) -> String {
        if depth == 0 {
            let name = self.rng.choice(self.names).unwrap();
            return if self.rng.u8(..4) == 0 { self.constant() } else { (*name).to_owned() };
        }
        let (a, b, width) = (self.word(depth - 1), self.word(depth - 1), self.width);
        let (at, rest) = (self.rng.usize(..width), width - 1);
        let direction = self.rng.choice(["left", "right"]).unwrap();
        let extension = self.rng.choice(["zero", "sign"]).unwrap();
        match self.rng.u8(..20) {
            0 => format!("(bvnot {a})"),
            1 => format!("(bvneg {a})"),
            2 => format!("((_ extract {} {at}) (concat {a} {b}))", at + rest),
            3 => format!("((_ {extension}_extend {at}) ((_ extract {rest} {at}) {a}))"),
            4 => format!("((_ rotate_{direction} {}) {a})", 3 * at),
            5 => format!("((_ repeat {width}) (bvcomp {a} {b}))"),
            6 => format!("(ite {} {a} {b})", self.relation(depth - 1)),
            7 => format!("(bvadd {a} {b} {})", self.word(0)),
            _ => format!("({} {a} {b})", self.rng.choice(BINARY).unwrap()),
        }
    }

    fn relation(&mut self, depth: usize) -> String {
        format!("({} {} {})", self.rng.choice(RELATIONS).unwrap(), self.word(depth), self.word(0))
    }

    fn formula(&mut self, depth: usize) -> String {
        if depth == 0 {
            let (name, at) = (self.rng.choice(self.names).unwrap(), self.rng.usize(..self.width));
            return match self.rng.usize(..4) {
                0 => format!("(= ((_ extract {at} {at}) {name}) #b{})", self.rng.u8(..2)),
                kind => self.relation(kind / 3),
            };
        }
        let connective = self.rng.choice(["and", "and", "or", "xor", "=>"]).unwrap();
        format!("({connective} {} {})", self.formula(depth - 1), self.formula(depth - 1))
    }
}

fn declarations(names: &[&str], width: usize) -> String {
    let declare = |name| format!("(declare-const {name} (_ BitVec {width}))");
    names.iter().map(declare).collect::<Vec<_>>().concat()
}

#[test]
fn random_terms_have_the_values_that_z3_gives_them() {
    if !has_z3() {
        return;
    }
    for (seed, width) in (0..).zip([1, 2, 3, 7, 8, 13, 32, 65]) {
        let mut generator = Generator { rng: Rng::with_seed(seed), names: &["x", "y", "z"], width };
        let values =
            generator.names.iter().map(|v| format!("(assert (= {v} {}))", generator.constant()));
        let values = values.collect::<Vec<_>>().concat();
        let start = declarations(generator.names, width) + &values;
        let terms: Vec<String> = (0..60).map(|at| generator.word(1 + at % 2)).collect();
        let requests: Vec<String> = terms.iter().map(|t| format!("(get-value ({t}))")).collect();
        let answers = run(CRAIG, &["smt"], &format!("{start} (check-sat) {}", requests.concat()));
        let answers = answers.unwrap();
        let claims = answers
            .lines()
            .skip(1)
            .map(|pair| format!("(simplify (= {})", &pair[2..pair.len() - 1]));
        let definitions = values.replace("(assert (= ", "(define-const ").replace("))", ")");
        let definitions = definitions.replace(" (_ bv", &format!(" (_ BitVec {width}) (_ bv"));
        let verdicts = z3(&(definitions + &claims.collect::<Vec<_>>().concat()));
        assert_eq!(verdicts, "true\n".repeat(terms.len()), "{start}\n{answers}");
    }
}

/// The interpolants of `parts`, unless they have a model; z3 must agree with either.
fn confirmed(start: &str, parts: &[String], flags: &[&str]) -> Option<Vec<String>> {
    let asserted: Vec<String> = parts.iter().map(|part| format!("(assert {part})")).collect();
    let problem = format!("{start} {} (check-sat)", asserted.concat());
    let args = [&["smt", "--check", "--dialect", "bitwuzla"], flags].concat();
    let answers = run(CRAIG, &args, &format!("{problem} (get-interpolants)")).unwrap();
    if answers.starts_with("sat") {
        assert_eq!(z3(&problem), "sat\n");
        return None;
    }
    let list = answers.strip_prefix("unsat\n(\n").and_then(|rest| rest.strip_suffix(")\n"));
    let found: Vec<&str> = list.unwrap_or_else(|| panic!("{problem}\n{answers}")).lines().collect();
    let chain = [&["true"], &found[..], &["false"]].concat();
    let links = parts.iter().zip(chain.windows(2)).map(|(part, link)| {
        format!("(push) (assert (and {} {part} (not {}))) (check-sat) (pop)", link[0], link[1])
    });
    let verdicts = z3(&(start.to_owned() + &links.collect::<Vec<_>>().concat()));
    assert_eq!(verdicts, "unsat\n".repeat(parts.len()), "{problem}\n{answers}");
    Some(found.into_iter().map(str::to_owned).collect())
}

#[test]
fn z3_confirms_sequences_over_the_shared_words() {
    if !has_z3() {
        return;
    }
    let (names, mut refuted) = (["v0", "v1", "v2", "v3", "v4"], 0);
    let flags: [&[&str]; 4] = [&[], &["--effort", "fast"], &["--form", "clauses"], &[]];
    for (seed, flags) in (0..120).zip(flags.iter().cycle()) {
        let width = 2 + seed % 3;
        let part = |at: usize| {
            let rng = Rng::with_seed((3 * seed + at) as u64);
            let mut generator = Generator { rng, names: &names[at..at + 3], width };
            format!("(and {})", (0..4).map(|at| generator.formula(at % 2)).collect::<String>())
        };
        let parts: Vec<String> = (0..3).map(part).collect();
        let Some(found) = confirmed(&declarations(&names, width), &parts, flags) else { continue };
        refuted += usize::from(found.iter().any(|term| term.contains('v')));
        for (cut, term) in found.iter().enumerate() {
            let is_shared = |name: &str| {
                [&parts[..=cut], &parts[cut + 1..]].iter().all(|side| side.concat().contains(name))
            };
            assert!(names.iter().all(|name| !term.contains(name) || is_shared(name)), "{term}");
        }
    }
    assert!(refuted >= 8, "only {refuted} sequences mention a word");
}

/// Named assertions this large get clauses of their own kind, whose numbers a pop frees.
#[test]
fn z3_agrees_on_large_named_assertions_across_scopes() {
    if !has_z3() {
        return;
    }
    let (mut plain, mut asking) = (String::new(), String::new());
    for round in 0..16 {
        let (width, names) = (4 + round % 2, &["x", "y", "z"]);
        let mut generator = Generator { rng: Rng::with_seed(round as u64), names, width };
        let mut large = || {
            let relation = format!("(bvule (bvudiv {} x) (bvmul y z))", generator.word(2));
            format!("(xor {relation} {})", generator.formula(2))
        };
        let (a, b, start) = (large(), large(), declarations(names, width));
        let script = format!(
            "(push) {start} (assert (! {a} :named A)) (push) (assert (! (and {b} (= x y z)) :named B))
             (check-sat) (pop) (assert (! (and (= x y) (not {a})) :named C)) (check-sat)"
        );
        plain += &(script.clone() + "(pop)");
        asking += &(script + "(get-interpolant (A)) (pop)");
    }
    let answers = run(CRAIG, &["smt", "--check"], &asking).unwrap();
    assert!(!answers.contains("error"), "{answers}");
    let verdicts: Vec<&str> = answers.lines().filter(|line| line.ends_with("sat")).collect();
    assert_eq!(verdicts, z3(&plain).lines().collect::<Vec<_>>());
    assert!(verdicts.contains(&"sat") && answers.lines().count() == 3 * 16);
}

/// The only interpolant of a formula and its negation is that formula, so this judges lifting.
#[test]
fn z3_finds_lifted_formulas_equal_to_their_sources() {
    if !has_z3() {
        return;
    }
    for (seed, width) in (0..40).zip([2, 3, 4, 5].into_iter().cycle()) {
        let names = &["t1", "|a b|", "z"][..=seed % 3];
        let formula =
            Generator { rng: Rng::with_seed(seed as u64), names, width }.formula(seed % 4);
        let parts = [formula.clone(), format!("(not {formula})")];
        assert!(confirmed(&declarations(names, width), &parts, &[]).is_some());
    }
}
