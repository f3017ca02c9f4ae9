//! Paths through loops, whose answers should be what a person would write.

use std::fmt::Write;

use craig::{Effort, Interrupt, Options};
use craig_smt::Settings;

use crate::{answers, answers_with};

/// The declarations and assertions `p0`, `p1` and so on of a path. In the templates, `x` is written
/// `x@` before a step and `x'` after it, and `#3` is a constant.
fn path(width: usize, steps: usize, [start, step, claim]: [&str; 3]) -> String {
    let spell = |template: &str, at: usize| {
        let mut text = template.replace('@', &at.to_string()).replace('\'', &(at + 1).to_string());
        for value in (0..100).rev() {
            text = text.replace(&format!("#{value}"), &format!("(_ bv{value} {width})"));
        }
        text
    };
    let mut parts = vec![spell(start, 0)];
    parts.extend((0..steps).map(|at| spell(step, at)));
    parts.push(format!("(not {})", spell(claim, steps)));
    let mut script = String::new();
    for (at, name) in (0..=steps).flat_map(|at| ["x", "y", "z", "k"].map(|name| (at, name))) {
        write!(script, "(declare-const {name}{at} (_ BitVec {width}))").unwrap();
    }
    for (at, part) in parts.iter().enumerate() {
        write!(script, "(assert (! {part} :named p{at}))").unwrap();
    }
    script
}

/// The checked interpolants, one on each line.
fn interpolants(script: &str, effort: Effort) -> Vec<String> {
    let settings = Settings {
        effort,
        check: true,
        dialect: craig_smt::Dialect::Bitwuzla,
        ..Settings::default()
    };
    let answers =
        answers_with(format!("{script} (check-sat) (get-interpolants)").as_bytes(), &settings);
    let list = answers.strip_prefix("unsat\n(\n").and_then(|rest| rest.strip_suffix(")\n"));
    list.unwrap_or_else(|| panic!("{answers}")).lines().map(str::to_owned).collect()
}

const MULTIPLE: [&str; 3] = [
    "(= y@ (bvmul #7 x@))",
    "(and (= x' (bvadd x@ #1)) (= y' (bvadd y@ #7)) (= z' (bvxor z@ x@)))",
    "(= y@ (bvmul #7 x@))",
];

const COUNTDOWN: [&str; 3] = [
    "(and (bvule x@ z@) (= y@ (bvsub z@ x@)))",
    "(and (= x' (ite (bvult x@ z@) (bvadd x@ #1) x@)) (= y' (ite (bvult x@ z@) (bvsub y@ #1) y@)) (= z' z@))",
    "(and (bvule x@ z@) (= y@ (bvsub z@ x@)))",
];

#[test]
fn each_cut_is_as_short_as_the_invariant() {
    let from_zero = "(and (= x@ #0) (= y@ #0))";
    let loops = [
        (MULTIPLE, 2),
        (COUNTDOWN, 4),
        // Neither end has the invariant, which is guessed: an affine equation, and a bound.
        (
            [
                from_zero,
                "(and (= x' (bvadd x@ k@)) (= y' (bvsub y@ (bvshl k@ #1))))",
                "(=> (= x@ #4) (distinct y@ #6))",
            ],
            3,
        ),
        ([from_zero, "(and (bvule k@ #3) (= x' (bvadd x@ k@)))", "(bvult x@ #19)"], 1),
        // The branches are a disjunction.
        (
            [
                "(= x@ y@)",
                "(or (and (= x' x@) (= y' y@)) (and (= x' (bvmul x@ k@)) (= y' (bvmul k@ y@))))",
                "(= x@ y@)",
            ],
            1,
        ),
    ];
    for (templates, size) in loops {
        for term in interpolants(&path(12, 6, templates), Effort::Normal) {
            assert!(term.matches('(').count() <= size, "{term} for {templates:?}");
        }
    }
}

/// The circuit of one such product passes the limit on gates.
#[test]
fn a_product_that_is_only_passed_on_needs_no_multiplier() {
    let product = "(= z@ (bvmul x@ y@))";
    let script = path(4096, 3, [product, "(and (= x' y@) (= y' x@) (= z' z@))", product]);
    for effort in [Effort::Fast, Effort::Normal] {
        assert_eq!(interpolants(&script, effort)[3], "(= z3 (bvmul x3 y3))");
    }
    let idle = "(assert (! (bvult k0 k1) :named idle))";
    assert_eq!(
        answers(&format!("{script} {idle} (check-sat) (get-unsat-core)")),
        "unsat\n(p0 p1 p2 p3 p4)\n"
    );
}

#[test]
fn a_side_of_many_steps_is_proved_step_by_step() {
    let script = path(32, 16, COUNTDOWN);
    let names: Vec<String> = (0..=8).map(|at| format!("p{at}")).collect();
    let named = format!("{script} (check-sat) (get-interpolant ({}))", names.join(" "));
    let joined = script.replace("(assert (! ", "(define-const Q Bool (! ");
    let mut joined = (0..18).fold(joined, |text, at| text.replacen(" Q ", &format!(" q{at} "), 1));
    let rest: Vec<String> = (9..18).map(|at| format!("p{at}")).collect();
    write!(
        joined,
        "(check-sat) (get-interpolant (and {}) (and {}))",
        names.join(" "),
        rest.join(" ")
    )
    .unwrap();
    for script in [named, joined] {
        let answers = answers(&script);
        assert!(
            answers.contains("(bvsub z8 x8)") && answers.matches('(').count() == 4,
            "{answers}"
        );
    }
}

#[test]
fn a_side_with_only_shared_symbols_is_an_answer() {
    let start = "(declare-const x (_ BitVec 32)) (declare-const r (_ BitVec 32))";
    let (a, b) =
        ("(= r (bvsub x (bvmul (bvudiv x #x0000000d) #x0000000d)))", "(= r (bvurem x #x0000000d))");
    assert_eq!(
        interpolants(&format!("{start} (assert {a}) (assert (not {b}))"), Effort::Fast),
        [b]
    );
}

#[test]
fn an_asserted_exists_or_a_denied_forall_is_a_local_word() {
    let start = "(declare-const a (_ BitVec 64)) (declare-const b (_ BitVec 64))";
    for between in [
        "(exists ((k (_ BitVec 64))) (and (bvult a k) (bvult k b)))",
        "(not (forall ((k (_ BitVec 64))) (=> (bvult a k) (forall ((j (_ BitVec 64))) (=> (= j k) (bvuge j b))))))",
    ] {
        let found = interpolants(
            &format!("{start} (assert {between}) (assert (bvuge a b))"),
            Effort::Normal,
        );
        assert_eq!(found, ["(bvult a b)"]);
    }
    // Each use has a witness of its own, and one that is denied has none.
    let half = "(declare-const a (_ BitVec 4)) (declare-const b (_ BitVec 4))
        (define-fun even ((w (_ BitVec 4))) Bool (exists ((h (_ BitVec 4))) (= w (bvadd h h))))";
    for (term, verdict) in [
        ("(and (even a) (even b) (distinct a b))", "sat"),
        ("(and (even a) (not (even (bvadd a #x2))))", "unsat"),
        ("(= (even a) (even (bvadd a #x1)))", "unsat"),
        ("(forall ((h (_ BitVec 4))) (even h))", "unsat"),
    ] {
        assert_eq!(answers(&format!("{half} (assert {term}) (check-sat)")), format!("{verdict}\n"));
    }
}

#[test]
fn a_wish_that_changes_nothing_keeps_the_answer_over_words() {
    let script = path(64, 4, MULTIPLE);
    let plain = interpolants(&script, Effort::Normal);
    for wish in ["z2", "x2"] {
        assert_eq!(
            interpolants(
                &format!("(set-option :interpolation-avoid ({wish})) {script}"),
                Effort::Normal
            ),
            plain
        );
    }
}

/// Raises the interrupt at each of many polls in turn. An answer must be valid, and once there has
/// been one, a later interrupt must not lose it.
#[test]
fn whatever_was_found_is_delivered_at_an_interrupt() {
    let mixing =
        ["(bvult x@ #3)", "(= x' (bvmul x@ (bvor k@ #1) (bvor k@ #1)))", "(distinct x@ #7)"];
    for (templates, options) in
        [(COUNTDOWN, ""), (mixing, ""), (mixing, "(set-option :interpolation-system mcmillan)")]
    {
        let script = format!("{options} {} (check-sat)", path(6, 1, templates));
        let run = |polls: Option<u64>| {
            let options = Options::new().threads(1);
            let mut interpreter =
                craig_smt::Interpreter::new(Settings { options, ..Settings::default() });
            let mut ask = |interrupt: &Interrupt, text: &str| {
                let mut out = Vec::new();
                interpreter.set_interrupt(interrupt);
                let ending = interpreter.run("s", text.as_bytes(), &mut out);
                ending.ok().map(|_| String::from_utf8(out).unwrap())
            };
            assert_eq!(ask(&Interrupt::new(), &script).unwrap(), "unsat\n");
            let interrupt = polls.map_or_else(Interrupt::new, Interrupt::after_checks);
            let found = ask(&interrupt, "(get-interpolant (p0 p1))")?;
            let links = format!(
                "(compute-interpolant (and p0 p1 (not {found})) true) (compute-interpolant true (and {found} p2))"
            );
            assert!(!ask(&Interrupt::new(), &links).unwrap().contains("sat"), "{found}");
            Some((found, interrupt.is_raised()))
        };
        let (mut polls, mut delivered, mut stride) = (0, 0, 4);
        loop {
            match run(Some(polls)) {
                // The polls after the first answer can be few, so they are tried again more densely.
                Some((_, false)) if delivered == 0 && stride < polls => {
                    (polls, stride) = (polls - polls / stride - 1, 4 * stride);
                }
                Some((found, false)) => break assert_eq!(found, run(None).unwrap().0),
                Some(_) => delivered += 1,
                None => assert_eq!(delivered, 0, "{script} loses its answer after {polls} polls"),
            }
            polls += 1 + polls / stride;
        }
        assert!(delivered > 0, "{script}");
    }
}

#[test]
fn the_dialects_of_theta_get_no_product_unless_the_script_has_one() {
    let sums = [
        "(and (= x@ #0) (= y@ #0))",
        "(and (= x' (bvadd x@ #1)) (= y' (bvadd y@ #3)))",
        "(= y@ (bvadd x@ (bvadd x@ x@)))",
    ];
    for (dialect, templates, has_product) in [
        ("auto", sums, true),
        ("mathsat", sums, false),
        ("bitwuzla", sums, false),
        ("mathsat", MULTIPLE, true),
    ] {
        let script = format!(
            "(set-option :dialect {dialect}) (set-option :check-interpolants true) {}
             (check-sat) (get-interpolant (p0 p1 p2))",
            path(32, 3, templates)
        );
        let answer = crate::answers(&script);
        assert!(!answer.contains("error"), "{answer}");
        assert_eq!(answer.contains("bvmul"), has_product, "{dialect}: {answer}");
    }
}
