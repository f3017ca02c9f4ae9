//! Bit-vectors in every command. The command's tests have z3 judge random scripts.

use craig_smt::Settings;

use crate::{answers, answers_with, assert_refused, over_pqr};

const XYZ: &str = "(define-sort Byte () (_ BitVec 8)) (declare-const x Byte) \
    (declare-fun y () (_ BitVec 8)) (declare-const z Byte) ";

fn over_xyz(script: &str) -> String {
    over_pqr(&format!("{XYZ}{script}"))
}

/// The checked interpolant of two terms over words of `width` bits.
fn interpolant(width: usize, a: &str, b: &str) -> String {
    let declarations =
        ["x", "y", "z", "u"].map(|v| format!("(declare-const {v} (_ BitVec {width}))"));
    let script = format!(
        "{} (assert (! {a} :named A)) (assert {b}) (check-sat) (get-interpolant (A))",
        declarations.concat()
    );
    let settings = Settings { check: true, ..Settings::default() };
    answers_with(script.as_bytes(), &settings).strip_prefix("unsat\n").unwrap().trim().to_owned()
}

#[test]
fn models_have_values_for_words() {
    let script = "(declare-const w (_ BitVec 3)) (declare-const free (_ BitVec 2))
        (assert (= (! (bvadd w #b011) :named sum) (_ bv9 3))) (check-sat) (get-model)
        (get-value (sum (concat w #xf) (bvslt w #b000))) (get-assignment)";
    let expected = "sat\n(\n  (define-fun w () (_ BitVec 3) #b110)\n  \
        (define-fun free () (_ BitVec 2) #b00)\n)\n\
        ((sum #b001) ((concat w #xf) #b1101111) ((bvslt w #b000) true))\n()\n";
    assert_eq!(answers(script), expected);
}

#[test]
fn the_operators_that_old_solvers_lack_have_their_meaning() {
    for (term, value) in [
        ("(bvnego #x80)", true),
        ("(bvnego #x81)", false),
        ("(bvuaddo #xff #x01)", true),
        ("(bvuaddo #x7f #x01)", false),
        ("(bvsaddo #x7f #x01)", true),
        ("(bvusubo #x01 #x02)", true),
        ("(bvssubo #x01 #x02)", false),
        ("(bvssubo #x80 #x01)", true),
        ("(bvumulo #x10 #x08)", false),
        ("(bvsmulo #x10 #x08)", true),
        ("(bvumulo #xff #xff)", true),
        ("(bvsdivo #x80 #xff)", true),
    ] {
        assert_eq!(
            answers(&format!("(check-sat) (get-value ({term}))")),
            format!("sat\n(({term} {value}))\n")
        );
    }
}

#[test]
fn functions_quantifiers_and_scopes_take_words() {
    let script =
        "(define-fun pick ((c Bool) (a Byte) (b (_ BitVec 4))) Byte (ite c a (concat b b)))
        (assert (= (as x Byte) (pick p #x07 ((_ extract 3 0) y)))) (push)
        (declare-const w (_ BitVec 2)) (assert (exists ((h Byte)) (= x (bvadd h h)))) (assert p)
        (check-sat) (pop) (declare-const w Bool) (check-sat-assuming (w (not p) (= y #x3c)))
        (get-value (x)) (check-sat-assuming (w (forall ((h Byte)) (bvule h x)) p))
        (get-unsat-assumptions)";
    let expected = "unsat sat ((x #b11001100)) unsat ((forall ((h Byte)) (bvule h x)) p)";
    assert_eq!(over_xyz(script), expected);
    let spelled_out = "(assert (bvult x #x05)) (assert (= x #x09)) (check-sat)
        (get-interpolants (bvult x #x05) (= x #x09))";
    assert_eq!(over_xyz(spelled_out), "unsat ((bvult x #x05))");
}

#[test]
fn a_symbol_hides_an_operator_only_where_answers_can_do_without() {
    let own = "(declare-const concat Bool) (declare-const select Bool) (declare-const |x[0]| Bool)
        (define-fun bvadd ((a Bool) (b Bool)) Bool (or a b))
        (assert (and (bvadd concat select) |x[0]|)) (check-sat)";
    assert_eq!(answers(&format!("(set-logic QF_UF) {own}")), "sat\n");
    for name in ["bvult", "|concat|", "bvcomp"] {
        assert_refused(&format!("(declare-const {name} Bool)"), "is an operator of bit-vectors");
        assert_refused(&format!("(assert (! p :named {name}))"), "is an operator of bit-vectors");
    }
    let later = "(declare-const repeat Bool) (define-fun bvnego ((a Bool)) Bool (not a))";
    assert_eq!(over_pqr(&format!("{later} (assert (bvnego repeat)) (check-sat)")), "sat");
    assert_refused(
        "(set-logic QF_UF) (declare-const x (_ BitVec 8)) (declare-const y (_ BitVec 8))
         (assert (! (bvult x y) :named A)) (assert (bvult y x)) (declare-const |bvult| Bool)
         (check-sat) (get-interpolant (A))"
            .replace('\n', " ")
            .as_str(),
        "needs the operator `bvult`",
    );
}

#[test]
fn relations_between_words_cost_one_term() {
    assert_eq!(interpolant(64, "(and (= x z) (= z y))", "(distinct x y)"), "(= x y)");
    let signed = interpolant(24, "(and (bvslt x z) (bvsle z y))", "(and (bvslt y u) (= u x))");
    assert!(["(bvslt x y)", "(bvsge y x)"].contains(&&*signed), "{signed}");
    let (a, b) = ("(and (bvule x z) (bvule z y) (bvule y u))", "(or (bvult u y) (bvult y x))");
    assert_eq!(interpolant(16, a, b).matches('(').count(), 3);
    let (a, b) = ("(and (bvule z #x0064) (= x (bvadd z #x0003)))", "(bvugt x #x0067)");
    assert_eq!(interpolant(16, a, b), "(bvule x #x0067)");
}

#[test]
fn other_theories_and_wrong_sorts_are_refused_by_name() {
    for (script, words) in [
        ("(declare-const m (Array Byte Byte))", "belongs to arrays"),
        ("(assert (= x (select m x)))", "`select` belongs to arrays"),
        ("(assert (< (bv2nat x) 3))", "`<` belongs to arithmetic"),
        ("(assert (= x ((_ int_to_bv 8) 3)))", "`int_to_bv` belongs to arithmetic"),
        ("(declare-fun f (Byte) Byte)", "`f` is a function with arguments"),
        ("(assert x)", "`x` has the sort (_ BitVec 8), not Bool"),
        ("(assert (= x #b1))", "the widths 8 and 1 differ"),
        ("(assert (= x p))", "of one sort"),
        ("(assert (and x x))", "only Boolean terms"),
        ("(assert (bvult p q))", "two bit-vectors"),
        ("(assert (= #b1 ((_ extract 8 8) x)))", "no bits 8 down to 8"),
        ("(assert (= x (extract x)))", "two indices"),
        ("(assert (= x (_ bv1 0)))", "at least one bit"),
        ("(assert (= x #x0g))", "`#x0g`"),
        ("(assert (= x (as y Bool)))", "not Bool"),
        ("(define-const c Byte #b1)", "not (_ BitVec 8)"),
        ("(define-fun f ((a Byte)) Byte a) (assert (= x (f p)))", "argument 1 of `f` is Bool"),
        ("(declare-const w (_ BitVec 0))", "at least one bit"),
    ] {
        assert_refused(&format!("{XYZ}{script}"), words);
    }
}

#[test]
fn giants_pass_a_stated_limit() {
    for script in [
        "(declare-const w (_ BitVec 65537))",
        "(assert (= #b1 ((_ repeat 18446744073709551615) #b10)))",
        "(assert (= (_ bv1 4000000000) (_ bv1 4000000000)))",
        "(declare-const w (_ BitVec 5000)) (assert (forall ((p Bool)) (or p (= w (bvmul w w))))) (check-sat)",
    ] {
        let mut out = Vec::new();
        let summary = craig_smt::run("s", script.as_bytes(), &mut out, &Settings::default());
        assert!(summary.unwrap().passed_size_limit, "{script}");
        assert!(String::from_utf8(out).unwrap().contains("the limit of"));
    }
}

#[test]
fn steering_names_symbols_and_terms() {
    let ask = |option: &str| {
        let request = "(get-interpolant (and p q (= x #x01)) (and (not p) (not q) (= x #x03)))";
        over_xyz(&format!("(set-option :interpolation-{option}) {request}"))
    };
    assert_eq!(ask("prefer (q)"), "q");
    assert_eq!(ask("avoid (q x)"), "p");
    assert_eq!(ask("prefer (x)"), "(= x #x01)");
    assert_eq!(ask("avoid (q p |x[0]|)"), "(= (bvand x #x02) #x00)");
    assert_eq!(ask("lemmas (r (bvule x #x02))"), "(bvule x #x02)");
    let both = "(get-interpolant (and p q) (and (not p) (not q)))";
    let ask = |option: &str| over_pqr(&format!("(set-option :interpolation-{option}) {both}"));
    assert_eq!([ask("strength stronger"), ask("strength weaker")], ["(and p q)", "(or p q)"]);
    let differ = "(get-interpolant (xor p q) (= p q)) (get-option :interpolation-form)";
    let clauses = over_pqr(&format!("(set-option :interpolation-form clauses) {differ}"));
    assert!(
        clauses.starts_with("(and (or ") && clauses.contains("(or (not p) (not q))"),
        "{clauses}"
    );
    assert!(clauses.contains("(or p q)") && clauses.ends_with(" clauses"));
}

#[test]
fn the_operators_that_only_z3_prints_have_their_meaning() {
    for (term, value) in [
        ("(bvudiv_i #xe #x3)", "#b0100"),
        ("(bvurem_i #xe #x3)", "#b0010"),
        ("(bvsdiv_i #x9 #x2)", "#b1101"),
        ("(bvsrem_i #x9 #x2)", "#b1111"),
        ("(bvsmod_i #x9 #x2)", "#b0001"),
        ("(bvsdiv0 #x9)", "#b0001"),
        ("(ext_rotate_left #x9 #x5)", "#b0011"),
        ("(ext_rotate_right #x9 #x4)", "#b1001"),
        ("(ext_rotate_right #b1 #b1)", "#b1"),
        ("(bvumul_noovfl #x4 #x4)", "false"),
        ("(bvsmul_noovfl #x4 #x2)", "false"),
        ("(bvsmul_noovfl #xc #x3)", "true"),
        ("(bvsmul_noudfl #xc #x3)", "false"),
        ("(bvsmul_noudfl #xc #x2)", "true"),
        ("(mkbv true ((_ bit2bool 1) #x1) (implies true false))", "#b001"),
    ] {
        assert_eq!(
            answers(&format!("(check-sat) (get-value ({term}))")),
            format!("sat\n(({term} {value}))\n")
        );
    }
    assert_refused("(assert (ext_rotate_left p q))", "two bit-vectors");
    assert_eq!(answers("(declare-sort-parameter T)"), "unsupported\n");
}

#[test]
fn a_refused_command_leaves_no_gates_behind() {
    // Two of the squares fit, and the third passes the limit.
    let script = "(declare-const w (_ BitVec 900)) (declare-const c (_ BitVec 4)) (push)
        (assert (forall ((p Bool)) (or p (= (bvnot w) (bvmul w w w w))))) (check-sat) (pop)
        (assert (forall ((k (_ BitVec 4))) (bvule c k))) (check-sat) (get-value (c))";
    let answers = answers(script);
    assert!(
        answers.contains("the limit of") && answers.ends_with(")\nsat\n((c #b0000))\n"),
        "{answers}"
    );
}

#[test]
fn a_model_interpolant_excludes_the_values_and_lasts_for_one_check() {
    let script = "(assert (and (bvult z #x08) (= x (bvadd z z)))) (check-sat-assuming-model (x p) (#x42 true))
        (get-unsat-model-interpolant) (check-sat-assuming-model (x) (#x04)) (get-value (z))";
    let answers = over_xyz(script);
    let interpolant =
        answers.strip_prefix("unsat ").unwrap().strip_suffix(" sat ((z #b00000010))").unwrap();
    let links = format!(
        "(check-sat-assuming ((bvult z #x08) (= x (bvadd z z)) (not {interpolant})))
         (check-sat-assuming ((= x #x42) {interpolant}))"
    );
    assert!(!interpolant.contains('z') && over_xyz(&links) == "unsat unsat", "{interpolant}");
    assert_refused("(check-sat-assuming-model (p q) (true))", "2 symbols but 1 values");
    assert_refused("(check-sat-assuming-model (p) (#b1))", "not Bool");
    assert_refused("(check-sat) (get-unsat-model-interpolant)", "answer unsat");
}
