//! Each solver's way to ask for interpolants.

use craig_smt::{Dialect, Settings};

use crate::{PQR, answers, answers_with, assert_refused, over_pqr};

const CHAIN: &str = "(assert (! p :named A :interpolation-group g1)) \
    (assert (! (=> p q) :named B :interpolation-group g1)) \
    (assert (! (=> q r) :named C :interpolation-group 2)) (assert (! (not r) :named D)) (check-sat)";

#[test]
fn every_spelling_works_on_one_refutation() {
    for (request, expected) in [
        ("(get-interpolants A B C D)", "(p q r)"),
        ("(get-interpolants (and A B) (and C D))", "(q)"),
        ("(get-interpolants D C)", "((not r))"),
        ("(get-interpolants g1 2 D)", "(q r)"),
        ("(get-interpolants A B (D) C)", "(p q (not r))"),
        ("(get-interpolants A (D C) B)", "(p (not r) (not q))"),
        ("(get-interpolants (A) (D) (and B C))", "(p (not r))"),
        ("(get-interpolants (A B))", "(q)"),
        ("(get-interpolants (A) (B) (C))", "(p q r)"),
        ("(get-interpolant (g1))", "q"),
        ("(get-interpolant (g1 2))", "r"),
        ("(get-interpolant (A B))", "q"),
        ("(get-interpolant A)", "p"),
        ("(get-interpolant ())", "true"),
        ("(get-interpolant ((not r)))", "(not r)"),
    ] {
        assert_eq!(over_pqr(&format!("{CHAIN} {request}")), format!("unsat {expected}"));
    }
}

#[test]
fn assertions_and_assumptions_without_a_name_can_be_spelled_out() {
    let script = "(define-fun A () Bool (and p q)) (assert A) (assert (=> q r))
        (check-sat-assuming ((not r))) (get-interpolants A (=> q r) (not r))
        (get-interpolants (and p q) (not r))";
    assert_eq!(over_pqr(script), "unsat (q r) (q)");
}

#[test]
fn dialects_settle_the_clashes() {
    let script = format!(
        "{PQR} (assert (! p :named X)) (assert (! (=> p q) :named Y))
         (assert (! (not q) :interpolation-group X))
         (check-sat) (get-interpolant (X)) (get-interpolants (X) (Y))"
    );
    for (dialect, expected) in [
        (Dialect::Auto, "unsat\n(not q)\n(p q)\n"),
        (Dialect::MathSat, "unsat\n(not q)\n((not q) (not p))\n"),
        (Dialect::OpenSmt, "unsat\np\n(p\n q)\n"),
        (Dialect::Bitwuzla, "unsat\np\n(\np\nq\n)\n"),
        (Dialect::SmtInterpol, &format!("{}unsat\np\n(p q)\n", "success\n".repeat(6))),
    ] {
        let settings = Settings { dialect, ..Settings::default() };
        assert_eq!(answers_with(script.as_bytes(), &settings), expected);
    }
    assert!(answers(&format!("(set-option :dialect opensmt) {script}")).ends_with("(p\n q)\n"));
}

#[test]
fn bad_requests_are_named() {
    for (request, words) in [
        ("(get-interpolants A Z)", "`Z` is neither"),
        ("(get-interpolants (and A q) D)", "`q` is neither"),
        ("(get-interpolants g1 B)", "repeats"),
        ("(get-interpolants A)", "two or more"),
        ("(get-interpolants A (B))", "root"),
        ("(get-interpolant)", "(get-interpolant (NAME ...))"),
        ("(get-interpolant Typo B)", "`Typo` is not declared"),
        ("(push 1) (get-interpolants A B)", "answer unsat"),
        (
            "(push 1) (assert (! p :interpolation-group h)) (pop 1) (check-sat) (get-interpolant (h))",
            "`h`",
        ),
    ] {
        assert_refused(&format!("{CHAIN} {request}"), words);
    }
    assert_refused("(assert (! p :named A)) (check-sat) (get-interpolant (A))", "answer unsat");
}

#[test]
fn names_stay_text() {
    for name in ["|a b|", "|let|", "|17|", "||", "|(;\"é\n|", "|x!1|", "t1"] {
        let script = format!(
            "(declare-const {name} Bool) (assert (! {name} :named A)) (assert (not {name}))
             (check-sat) (get-interpolant (A))"
        );
        assert_eq!(answers(&script), format!("unsat\n{name}\n"));
    }
}

#[test]
fn the_forms_of_iz3_and_princess_use_the_refutation() {
    for (request, expected) in [
        ("(get-interpolants)", "(p q r)"),
        ("(get-interpolant A B)", "p"),
        ("(get-interpolant (and A B) C D)", "q r"),
        ("(get-interpolant (and (interp (and B (interp A))) C (interp D)))", "p q (not r)"),
    ] {
        assert_eq!(over_pqr(&format!("{CHAIN} {request}")), format!("unsat {expected}"));
    }
    let unnamed = "(assert (and p q)) (assert (=> q r)) (assert (not r)) (check-sat)";
    assert_eq!(over_pqr(&format!("{unnamed} (get-interpolants)")), "unsat (q r)");
    assert_refused("(assert false) (check-sat) (get-interpolants)", "two or more assertions");
}

#[test]
fn the_forms_of_cvc5_and_z3_bring_their_own_terms() {
    for (script, expected) in [
        ("(assert (and p q)) (get-interpolant I (or q r))", "(define-fun I () Bool q)"),
        ("(assert p) (get-interpolant |a b| q) (check-sat)", "fail sat"),
        ("(get-interpolant I (or p (not p)))", "(define-fun I () Bool true)"),
        ("(assert false) (get-interpolant (and p q) (and (not q) r))", "q"),
        ("(assert (! p :named A)) (assert (! (not p) :named B)) (get-interpolant A B)", "p"),
        ("(compute-interpolant p (=> p q) (not q))", "p q"),
        ("(compute-interpolant (and (interp p) (interp q) (not (and p q))))", "p q"),
        ("(compute-interpolant p q)", "sat"),
        (
            "(assert p) (check-sat) (compute-interpolant q (not q)) (get-value (p))",
            "sat q ((p true))",
        ),
    ] {
        assert_eq!(over_pqr(script), expected);
    }
    assert_refused("(get-interpolant p q)", "common model");
    assert_refused("(compute-interpolant p)", "two or more terms");
    assert_refused("(get-interpolant I p ((S Bool)) ((S Bool (p))))", "grammar");
}

#[test]
fn other_solvers_options_are_kept_and_change_nothing() {
    let script = "(set-option :interpolants-mode shared) (set-option :simplify-interpolants 4)
        (set-option :check-interpolants true) (get-option :interpolants-mode)
        (get-interpolant p (not p)) (set-option :no-such-option 1)";
    assert_eq!(over_pqr(script), "shared p unsupported");
}
