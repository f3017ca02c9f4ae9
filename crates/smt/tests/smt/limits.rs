//! The limits of one command, the limits on size, and the drafts that outlast a limit.

use std::fmt::Write;
use std::sync::{Arc, Mutex};

use craig_smt::{Interpreter, Settings};

use crate::{answers, answers_with};

/// `hard` says that the prime 2⁶¹ − 1 has two factors.
const FACTORS: &str = "(declare-const x (_ BitVec 32)) (declare-const y (_ BitVec 32))
    (declare-const p Bool) (define-const hard Bool
      (= (bvmul ((_ zero_extend 32) x) ((_ zero_extend 32) y)) (_ bv2305843009213693951 64)))";

fn lines(script: &str) -> Vec<String> {
    answers(script).lines().map(str::to_owned).collect()
}

#[test]
fn each_check_and_request_has_its_own_limit() {
    for (key, value, reason) in [
        (":timeout", 20, "timeout"),
        (":time-limit-per", 20, "timeout"),
        (":tlimit-per", 20, "timeout"),
        (":reproducible-resource-limit", 500_000, "resourceout"),
        (":rlimit", 500_000, "resourceout"),
    ] {
        for query in [
            "(check-sat-assuming (hard))",
            "(compute-interpolant hard p)",
            "(get-interpolant I (not hard))",
            "(get-interpolant hard p)",
        ] {
            let found = lines(&format!(
                "{FACTORS} (assert p) (check-sat) (set-option {key} {value}) (get-option {key})
                 {query} (get-info :reason-unknown) (get-value (p))
                 (set-option {key} 0) (check-sat) (get-info :reason-unknown)"
            ));
            let reason = format!("(:reason-unknown {reason})");
            assert_eq!(found[..4], ["sat", &value.to_string(), "unknown", &reason], "{query}");
            // A check withdraws the earlier model, and a request with its own terms does not.
            assert_eq!(found[4] == "((p true))", !query.starts_with("(check"), "{query}");
            assert!(found[5] == "sat" && found[6].starts_with("(error"), "{found:?}");
        }
    }
}

/// Words refute this at once, but a named system needs the bits.
#[test]
fn a_request_at_its_limit_leaves_the_refutation_in_force() {
    for limit in [":timeout 50", ":reproducible-resource-limit 500000"] {
        let found = lines(&format!(
            "{FACTORS} (declare-const z (_ BitVec 32))
             (assert (! (= z (bvmul x (bvadd y #x00000001))) :named A))
             (assert (distinct z (bvadd x (bvmul x y)))) (check-sat)
             (set-option :interpolation-system mcmillan) (set-option {limit}) (get-interpolant (A))
             (set-option :interpolation-system auto) (set-option :timeout 0) (set-option :rlimit 0)
             (set-option :check-interpolants true) (get-interpolant (A))"
        ));
        assert_eq!(found[..2], ["unsat", "unknown"]);
        assert!(found[2].starts_with("(= z "), "{found:?}");
    }
}

/// A relation that words find at once, and that the bits can only copy.
const RELATION: &str = "(declare-const |x y| (_ BitVec 8)) (declare-const z (_ BitVec 8))
    (declare-const w (_ BitVec 8)) (assert (! (= z (bvadd |x y| #x03)) :named A :interpolation-group a))
    (assert (! (= w (bvadd z #x02)) :named B :interpolation-group b))
    (assert (! (= w |x y|) :named C :interpolation-group c)) (check-sat)";

#[test]
fn a_limit_of_work_gives_the_same_valid_answers_on_any_threads() {
    let mut kinds = std::collections::BTreeSet::new();
    for limit in (0..14).map(|power| 3_u64.pow(power + 2)) {
        let script = format!(
            "{RELATION} (set-option :check-interpolants true) (set-option :rlimit {limit})
             (get-interpolants A B C) (get-info :all-statistics)"
        );
        let [one, two] = [1, 2].map(|threads| {
            let options = craig::Options::new().threads(threads);
            answers_with(script.as_bytes(), &Settings { options, ..Settings::default() })
        });
        assert!(one == two && !one.contains("error"), "{one} {two}");
        kinds.insert(one.contains("unknown"));
    }
    assert!(kinds.contains(&false));
}

#[test]
fn each_draft_is_a_valid_answer_in_the_layout_of_its_request() {
    let booleans = "(declare-const |x y| Bool) (declare-const z Bool)
        (assert (! (and |x y| z) :named A)) (assert (! true :named B))
        (assert (! (xor |x y| z) :named C)) (check-sat)";
    let bits = format!("(set-option :interpolation-system mcmillan) {RELATION}");
    for (problem, request, open, close) in [
        (RELATION, "(get-interpolants (and A B) C)", "(", ")"),
        (RELATION, "(get-interpolant (a b))", "", ""),
        (&bits, "(get-interpolant (a b))", "", ""),
        (booleans, "(get-interpolants (A B))", "(", ")"),
    ] {
        let (mut interpreter, drafts) =
            (Interpreter::new(Settings::default()), Arc::new(Mutex::new(Vec::new())));
        let sink = Arc::clone(&drafts);
        interpreter.on_draft(move |draft| sink.lock().unwrap().extend(draft));
        interpreter.run("s", format!("{problem} {request}").as_bytes(), std::io::sink()).unwrap();
        drop(interpreter);
        let drafts = std::mem::take(&mut *drafts.lock().unwrap());
        assert!(!drafts.is_empty(), "{request}");
        for text in drafts.into_iter().map(|draft| (draft.text)().unwrap()) {
            let term = text.strip_prefix(open).and_then(|rest| rest.strip_suffix(close)).unwrap();
            let links = format!(
                "(compute-interpolant (and A B (not {term})) true) (compute-interpolant true (and {term} C))"
            );
            assert_eq!(lines(&format!("{problem} {links}")), ["unsat", "false", "true"], "{text}");
        }
    }
}

/// The functions f0 to f`last`, each of which applies the one before it twice.
fn doublings(width: usize, last: usize) -> String {
    let sort = format!("(_ BitVec {width})");
    let mut script =
        format!("(declare-const x {sort}) (define-fun f0 ((a {sort})) {sort} (bvnot a))");
    for (inner, outer) in (0..last).zip(1..) {
        write!(script, "(define-fun f{outer} ((a {sort})) {sort} (f{inner} (f{inner} a)))")
            .unwrap();
    }
    script
}

#[test]
fn the_limit_on_expansions_is_on_all_that_the_script_holds() {
    // The definitions take 1,023 subterms, and each instance of the last 1,024.
    let refusals = |each: &dyn Fn(&str) -> String, start: &str| {
        let uses: String = (0..20).map(|k| each(&format!("(= x (f10 (_ bv{k} 8)))"))).collect();
        let options = craig::Options::new().size_limit(10_000);
        let script = format!("{start} {} {uses}", doublings(8, 10));
        let text = answers_with(script.as_bytes(), &Settings { options, ..Settings::default() });
        assert_eq!(
            text.matches("(error").count(),
            text.matches("subterms in all").count(),
            "{text}"
        );
        text.matches("(error").count()
    };
    let global = "(set-option :global-declarations true)";
    assert_eq!(refusals(&|term| format!("(assert {term})"), ""), 12);
    for start in ["", global] {
        assert_eq!(refusals(&|term| format!("(push) (assert {term}) (pop)"), start), 0);
        assert_eq!(refusals(&|term| format!("(check-sat-assuming ({term}))"), start), 0);
    }
    let defined = |term: &str| format!("(push) (define-const |{term}| Bool {term}) (pop)");
    assert_eq!([refusals(&defined, ""), refusals(&defined, global)], [0, 12]);
}

#[test]
fn a_short_script_cannot_fill_the_memory() {
    assert!(answers(&doublings(65_536, 14)).contains("subterms in all"));
    let wide = format!("{} (assert (forall ((p Bool)) (bvult x (f11 x))))", doublings(65_536, 11));
    assert!(answers(&format!("{wide} (check-sat)")).contains("more bits pass the limit"));
    let unused: String = (0..200)
        .map(|k| format!("(declare-const w{k} (_ BitVec 65536))"))
        .collect::<Vec<_>>()
        .concat();
    assert_eq!(
        answers(&format!("{unused} (declare-const p Bool) (assert p) (check-sat)")),
        "sat\n"
    );
    // Skolemizing would copy the innermost quantifier 2⁴⁰ times.
    let twice = "(let ((q (and (exists ((a Bool)) (and a q)) (exists ((a Bool)) (or a q)))))";
    let nested = format!(
        "(declare-const p Bool) (assert (let ((q p)) {} q{}) (check-sat)",
        twice.repeat(40),
        ")".repeat(41)
    );
    let options = craig::Options::new().size_limit(100_000);
    assert_eq!(
        answers_with(nested.as_bytes(), &Settings { options, ..Settings::default() }),
        "sat\n"
    );
}
