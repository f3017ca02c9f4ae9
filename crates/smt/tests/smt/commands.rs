//! The standard commands.

use crate::{answers, assert_refused, over_pqr};

#[test]
fn models_values_and_assignments() {
    let script = "(assert (and p (! (not q) :named n))) (check-sat)
        (get-value (p (or  q |r|))) (get-assignment) (get-assertions)";
    assert_eq!(
        over_pqr(script),
        "sat ((p true) ((or q |r|) false)) ((n true)) ((and p (! (not q) :named n)))"
    );
    let script =
        "(declare-const |a b| Bool) (define-const c Bool |a b|) (assert c) (check-sat) (get-model)";
    assert_eq!(answers(script), "sat\n(\n  (define-fun |a b| () Bool true)\n)\n");
}

#[test]
fn cores_leave_out_what_is_not_needed() {
    let script = "(assert (! r :named R)) (assert (let ((x p)) (! (=> x q) :named |A 1|)))
        (check-sat-assuming (r p (not q))) (get-unsat-core) (get-unsat-assumptions) (check-sat)";
    assert_eq!(over_pqr(script), "unsat (|A 1|) (p (not q)) sat");
}

#[test]
fn success_is_printed_on_request() {
    let script = "(set-logic QF_UF) (set-option :print-success true) (set-info :status sat)
        (set-option :colour red) (get-option :colour) (set-option :produce-models true)
        (get-option :produce-models) (get-info :name) (echo \"a \"\"(\"\" ;\") (reset) (push) (exit) (echo \"\")";
    let expected = "success success unsupported unsupported success true (:name \"craig\") \
                    \"a \"\"(\"\" ;\" success";
    assert_eq!(over_pqr(script), expected);
}

#[test]
fn a_pop_takes_back_symbols_unless_they_are_global() {
    let scope =
        "(push 3) (define-sort B () Bool) (declare-const x B) (assert (! false :named n)) (pop 2)";
    assert_refused(&format!("{scope} (assert x)"), "`x` is not declared");
    assert_refused(&format!("{scope} (declare-const y B)"), "sort `B`");
    assert_refused("(reset-assertions) (assert p)", "`p` is not declared");
    let script = format!(
        "(set-option :global-declarations true) {scope} (get-info :assertion-stack-levels)
         (assert x) (check-sat) (reset-assertions) (assert (not (as x B))) (check-sat)"
    );
    assert_eq!(answers(&script), "(:assertion-stack-levels 1)\nsat\nsat\n");
    assert_eq!(over_pqr("(push 1000000000000) (assert false) (pop 1) (check-sat)"), "sat");
}

#[test]
fn a_failed_command_has_no_effect() {
    let script = "(define-const c Bool (and (! false :named n) zz)) (assert (! p :named n)) (check-sat) (pop 1) (get-value (n))";
    let expected = "(error \"s:1: `zz` is not declared\") sat \
                    (error \"s:1: cannot pop 1, as the depth is 0\") ((n true))";
    assert_eq!(over_pqr(script), expected);
}

#[test]
fn mistakes_are_named() {
    for (script, words) in [
        ("(declare-const x Int)", "the sort `Int`"),
        ("(declare-fun x () (_ FloatingPoint 8 24))", "floating point"),
        ("(declare-fun f (Bool) Bool)", "only constants"),
        ("(declare-sort U 0)", "only the sort Bool"),
        ("(declare-const |p| Bool)", "in use"),
        ("(declare-const |and| Bool)", "reserved"),
        ("(declare-const |a\\b| Bool)", "backslash"),
        ("(define-fun f ((x Bool) (x Bool)) Bool x)", "bound twice"),
        ("(define-fun f ((x Bool)) Bool (! x :named n))", "bound variable"),
        ("(define-fun f ((x Bool)) Bool x) (assert f)", "takes 1"),
        ("(assert (= 1 2))", "a Boolean term, not `1`"),
        ("(assert (not p q))", "given 2 arguments"),
        ("(assert (p q))", "takes 0"),
        ("(assert ())", "a term"),
        ("(assert \"x\")", "`\"\"x\"\"`"),
        ("(assert (and (let ((x p)) x) x))", "`x` is not declared"),
        ("(assert (not (! p :interpolation-group g)))", "whole assertion"),
        ("(assert p q)", "(assert TERM)"),
        ("(push -1)", "numeral"),
        ("(push 18446744073709551615) (push 1)", "2^64"),
        ("(set-option :print-success maybe)", "true or false"),
        ("(set-option :interpolation-system best)", "mcmillan"),
        ("(set-option :global-declarations true)", "before the first"),
        ("(set-logic ALL) (set-logic ALL)", "already"),
        ("(get-model)", "answer sat"),
        ("(check-sat) (assert p) (get-value (p))", "answer sat"),
        ("(check-sat) (get-unsat-core)", "answer unsat"),
        ("(ASSERT p)", "not a command"),
        ("some stray words", "`some`"),
        (")", "closes nothing"),
    ] {
        assert_refused(script, words);
    }
}

#[test]
fn no_check_answers_sat_while_a_refused_assertion_is_in_scope() {
    let verdicts = |script: &str| {
        let answers = answers(&format!("(declare-const p Bool) {script}"));
        answers.lines().filter(|line| !line.starts_with("(error")).collect::<Vec<_>>().join(" ")
    };
    let refused = "(assert (> x 0)) (check-sat)";
    assert_eq!(
        verdicts(&format!("{refused} (get-value (p)) (get-info :reason-unknown)")),
        "unknown (:reason-unknown incomplete)"
    );
    assert_eq!(verdicts(&format!("{refused} (check-sat-assuming (p (not p)))")), "unknown unsat");
    assert_eq!(
        verdicts(&format!("{refused} (push) {refused} (pop) (check-sat)")),
        ["unknown"; 3].join(" ")
    );
    for ending in ["(pop 1)", "(reset-assertions)", "(reset)"] {
        assert_eq!(verdicts(&format!("(push 2) {refused} {ending} (check-sat)")), "unknown sat");
    }
}

#[test]
fn a_function_may_be_qualified_by_its_sort() {
    let script =
        "(define-fun f ((x Bool)) Bool (not x)) (assert ((as and Bool) q ((as f Bool) p)))";
    assert_eq!(
        over_pqr(&format!("{script} (check-sat) (get-value (p q))")),
        "sat ((p false) (q true))"
    );
    assert_refused("(assert ((as not Int) p))", "sort `Int`");
}

#[test]
fn what_may_have_been_an_assertion_leaves_no_model() {
    for lost in ["(asert false)", "(assert-not true)", "assert false)", "((assert false))"] {
        assert!(over_pqr(&format!("{lost} (check-sat)")).ends_with(") unknown"), "{lost}");
    }
    for harmless in ["(get-objectives)", "(eval p)", ")"] {
        assert!(over_pqr(&format!("{harmless} (check-sat)")).ends_with(") sat"), "{harmless}");
    }
    let entailed = over_pqr("(assert (and p s)) (get-interpolant I p) (get-info :reason-unknown)");
    assert!(entailed.ends_with(") unknown (:reason-unknown incomplete)"), "{entailed}");
    let sequence =
        over_pqr("(assert p) (assert s) (assert (not p)) (check-sat) (get-interpolants)");
    assert!(sequence.contains("would lack a part"), "{sequence}");
}

#[test]
fn a_verdict_never_passes_for_a_symbol_nor_a_typo_for_a_group() {
    assert_refused("(declare-const sat Bool) (compute-interpolant sat p)", "not that symbol");
    assert_refused(
        "(set-option :dialect mathsat) (assert (! false :interpolation-group g1)) (check-sat) \
         (get-interpolant (gl))",
        "neither an assertion nor a group",
    );
}
