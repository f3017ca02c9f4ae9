"""SMT-LIB commands over several calls."""

import pytest

import craig

FACTORS = f"""
(declare-const x (_ BitVec 64)) (declare-const y (_ BitVec 64))
(assert (= (bvmul ((_ zero_extend 64) x) ((_ zero_extend 64) y)) (_ bv{2**127 - 1} 128)))"""


def test_the_state_lasts_through_errors_until_exit() -> None:
    smt = craig.Smt("opensmt", system="mcmillan", effort="fast")
    assert smt.run("(get-option :interpolation-system)") == "mcmillan\n"
    assert smt.run("(declare-const p Bool) (assert (! p :named A))") == ""
    assert smt.run("(pop 1) (check-sat)").startswith('(error "<commands>:1:')
    answers = smt.run("(assert (! (not p) :named B)) (check-sat) (get-interpolants A B) (exit)")
    assert answers == "unsat\n(p)\n"
    with pytest.raises(craig.InvalidArgumentError, match="has ended"):
        smt.run("(check-sat)")
    with pytest.raises(craig.InvalidArgumentError, match="dialect"):
        craig.Smt("yices")


def test_a_time_limit_keeps_the_answers_and_the_state() -> None:
    smt = craig.Smt()
    assert smt.run("(declare-const p Bool) (push 1)" + FACTORS) == ""
    with pytest.raises(craig.TimeLimitError) as caught:
        smt.run('(echo "first") (check-sat) (echo "last")', time_limit=0.5)
    assert caught.value.answers.startswith('"first"\n')
    assert "last" not in caught.value.answers
    assert smt.run("(pop 1) (assert p) (check-sat)") == "sat\n"


def test_each_check_has_its_own_limit() -> None:
    script = f"(push 1) {FACTORS} (check-sat) (get-info :reason-unknown) (pop 1)"
    assert craig.Smt(time_limit_per=0.05).run(script) == "unknown\n(:reason-unknown timeout)\n"
    counted = craig.Smt(work_limit_per=1_000_000)
    assert counted.run(script + "(check-sat)") == "unknown\n(:reason-unknown resourceout)\nsat\n"


def test_an_avoided_atom_that_stays_gets_a_warning() -> None:
    smt = craig.Smt()
    smt.run("(declare-const p Bool) (assert (! p :named A)) (assert (not p)) (check-sat)")
    with pytest.warns(UserWarning, match="unwanted atoms stay"):
        assert smt.run("(set-option :interpolation-avoid (p)) (get-interpolant (A))") == "p\n"
