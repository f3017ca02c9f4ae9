//! Each option works beside each other one, or the request is refused.

use std::sync::{Arc, Mutex};

use craig::Options;
use craig_smt::{Settings, Steering};

use crate::{PQR, answers, answers_with};

/// A implies each of p, q, r, s and `x <= 1`, and any one of these contradicts B.
const PROBLEM: &str = "(declare-const p Bool) (declare-const q Bool) (declare-const r Bool)
    (declare-const s Bool) (declare-const x (_ BitVec 2))
    (assert (! (and p q r s (bvule x #b01)) :named A))
    (assert (! (and (not p) (not q) (not r) (not s) (bvugt x #b01)) :named B))";

type Wish = (&'static str, fn(&str) -> bool);

/// An option, and what an answer must look like under it.
const WISHES: [Wish; 12] = [
    ("avoid (p)", |answer| !answer.contains('p')),
    ("prefer (r s)", |answer| !answer.contains(['p', 'q', 'x'])),
    ("lemmas (s)", |answer| answer.contains('s')),
    ("costs ((q 9) (x 9))", |answer| !answer.contains(['q', 'x'])),
    ("strength stronger", |answer| answer.starts_with("(and ")),
    ("strength weaker", |answer| answer.starts_with("(or ")),
    ("form clauses", |answer| !answer.contains("(or (and")),
    ("form cubes", |answer| !answer.contains("(and (or")),
    ("effort fast", |_| true),
    ("effort high", |_| true),
    ("retention on", |_| true),
    ("system mcmillan", |_| true),
];

#[test]
fn pairs_of_options_both_work_or_are_refused() {
    let key = |wish: &Wish| wish.0.split(' ').next();
    for (at, first) in WISHES.iter().enumerate() {
        for second in WISHES[at..].iter().filter(|second| key(second) != key(first)) {
            let options =
                [first, second].map(|wish| format!("(set-option :interpolation-{})", wish.0));
            let script = format!(
                "(set-option :check-interpolants true) {PROBLEM} {} (check-sat) (get-interpolant (A))",
                options.concat()
            );
            let answers = answers(&script);
            let answer = answers.strip_prefix("unsat\n").unwrap();
            let steers = !["effort", "retention"].contains(&key(first).unwrap());
            if key(second) == Some("system") && steers {
                assert!(
                    answer.contains("only the system auto can be steered"),
                    "{options:?}: {answer}"
                );
            } else if (key(first), key(second)) == (Some("costs"), Some("strength")) {
                // The least cost ranks above strength, and one atom leaves no choice.
                assert!(["p\n", "r\n", "s\n"].contains(&answer), "{answer}");
            } else {
                assert!(
                    !answer.contains("error") && first.1(answer) && second.1(answer),
                    "{options:?}: {answer}"
                );
            }
        }
    }
}

#[test]
fn a_name_that_the_script_lacks_is_refused() {
    for wish in ["avoid (p typo)", "prefer (|x[2]|)", "costs ((|x[01]| 2))", "avoid (A)"] {
        let request = "(check-sat) (get-interpolant (A))";
        let answer = answers(&format!("(set-option :interpolation-{wish}) {PROBLEM} {request}"));
        assert!(answer.contains("declares no such symbol or bit"), "{wish}: {answer}");
    }
    let scoped = format!(
        "(set-option :interpolation-avoid (t)) {PROBLEM} (push) (declare-const t Bool)
         (check-sat) (get-interpolant (A)) (pop) (check-sat) (get-interpolant (A))"
    );
    assert!(!answers(&scoped).contains("error"));
}

#[test]
fn avoided_atoms_that_stay_are_named_with_the_reason() {
    let ask = |avoided: &[&str], problem: &str| {
        let warnings = Arc::new(Mutex::new(String::new()));
        let sink = Arc::clone(&warnings);
        let options = Options::new().on_warning(move |text| *sink.lock().unwrap() += text);
        let avoided = avoided.iter().map(|&name| name.to_owned()).collect();
        let steering = Steering { avoided, ..Steering::default() };
        let script =
            format!("{problem} (check-sat) (get-interpolant (A)) (get-info :unwanted-atoms)");
        let text =
            answers_with(script.as_bytes(), &Settings { options, steering, ..Settings::default() });
        (text.lines().last().unwrap().to_owned(), warnings.lock().unwrap().clone())
    };
    assert_eq!(ask(&["p", "x"], PROBLEM), ("(:unwanted-atoms ())".to_owned(), String::new()));
    let needed = format!("{PQR} (assert (! (and p q) :named A)) (assert (not p))");
    let (info, warning) = ask(&["p", "q"], &needed);
    assert_eq!(info, "(:unwanted-atoms (|p|) :reason \"no interpolant has fewer of them\")");
    assert_eq!(warning, "unwanted atoms stay in the answer (p): no interpolant has fewer of them");
    let hard = "(declare-const x (_ BitVec 2048)) (declare-const y (_ BitVec 2048))
        (declare-const z (_ BitVec 2048)) (assert (! (= z (bvmul x y)) :named A))
        (assert (distinct z (bvmul y x)))";
    let (info, warning) = ask(&["x[5]"], hard);
    assert!(info.starts_with("(:unwanted-atoms (|x|) ") && warning.contains("too hard"), "{info}");
}

#[test]
fn a_word_costs_for_each_bit_that_is_used() {
    let ask = |costs: &str| {
        answers(&format!(
            "{PROBLEM} (set-option :interpolation-costs {costs}) (check-sat) (get-interpolant (A))"
        ))
    };
    assert_eq!(ask("((p 5) (q 5) (r 2) (s 5) (x 3))"), "unsat\nr\n");
    assert_eq!(ask("((p 5) (q 5) (r 2) (s 5) (|x[1]| 1) (x 3))"), "unsat\n(bvult x #b10)\n");
    assert!(ask("((p 5) (p 6))").contains("two costs") && ask("((p -1))").contains("a numeral"));
}
