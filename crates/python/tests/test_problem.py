"""Shapes, steering, proofs, certificates and statistics, against truth tables."""

import copy
import pickle
from pathlib import Path
from random import Random

import pytest

import craig
from craig import Formula, Problem, Shape
from oracle import ALL, assert_sequence, atoms_of, models, pigeons, random_parts, table


def contradictory(count: int) -> list[list]:
    problems = (random_parts(Random(seed), count) for seed in range(150))
    found = [parts for parts in problems if not models(*parts)]
    assert len(found) > 20
    return found


def assert_own_atoms(parts: list, found: list) -> None:
    for at, formula in enumerate(found):
        assert set(formula.atoms()) <= atoms_of(parts[at]) & atoms_of(*parts[:at], *parts[at + 1 :])


def test_symmetric_parallel_and_grouped_shapes() -> None:
    for parts in contradictory(3):
        found = Problem(parts, Shape.symmetric()).interpolate()
        assert all(models(part) <= table(each) for part, each in zip(parts, found, strict=True))
        assert not table(found[0]) & table(found[1]) & table(found[2])
        assert_own_atoms(parts, found)

        first, second = Problem(parts, Shape.parallel(2)).interpolate()
        assert models(parts[0]) <= table(first)
        assert not table(first) & table(second) & models(parts[2])

        found = Problem(parts, Shape().grouped([[2, 0], [1]])).interpolate()
        assert_sequence([parts[0] + parts[2], parts[1]], found)


def test_disjunctive_and_general_forms() -> None:
    for a, b in contradictory(2):
        parts = [a, [*a, [1, 2]], b]
        found = Problem(parts, Shape.disjunctive("(1 | 2) & 3")).interpolate()
        assert all(models(part) <= table(each) for part, each in zip(parts, found, strict=True))
        assert not (table(found[0]) | table(found[1])) & table(found[2])

        conclusions = [~Formula(b[:3]), ~Formula(b[3:])]
        premise, left, right = Problem([a, *conclusions], premises=1).interpolate()
        assert models(a) <= table(premise) <= table(left) | table(right)
        assert table(left) <= ALL - models(b[:3])
        assert table(right) <= ALL - models(b[3:])


def test_steering() -> None:
    sides = "p & q & r", "!p & !q & !r"
    assert str(craig.interpolate(*sides, avoid={"p", "r"})) == "q"
    assert str(craig.interpolate(*sides, prefer=["r"])) == "r"
    assert str(craig.interpolate(*sides, lemmas=["p | q", "!r"])) == "p | q"
    assert len(craig.interpolate(*sides, strength="stronger").to_clauses()) == 3
    for parts in contradictory(2):
        found = craig.interpolate_sequence(parts, form="cubes")
        assert_sequence(parts, found)
        assert found[0].to_cubes() is not None
    with pytest.raises(TypeError, match="avoid must be a list"):
        craig.interpolate(*sides, avoid="p")
    with pytest.raises(craig.UnsupportedError):
        craig.interpolate(*sides, system="hkpym", form="clauses")


@pytest.mark.parametrize("name", ["p.lrat", "p.blrat", "p.drat", "p.bdrat", "p.trace"])
def test_a_saved_proof_gives_interpolants(name: str, tmp_path: Path) -> None:
    for parts in contradictory(3)[:5]:
        problem = Problem(parts)
        problem.refute().compress().save(tmp_path / name)
        proof = problem.read_proof(tmp_path / name)
        assert_sequence(parts, problem.interpolate(proof=proof, system="hkpym"))
    with pytest.raises(craig.InvalidArgumentError, match="another problem"):
        Problem(pigeons(2)).interpolate(proof=proof)
    with pytest.raises(craig.InvalidArgumentError, match="no proof format"):
        proof.save(tmp_path / "proof.txt")


def test_statistics_and_the_kept_proof_agree(tmp_path: Path) -> None:
    found = Problem(pigeons(4)).interpolate(keep_proof=True, effort="fast")
    statistics, measured = found.statistics, found.proof.statistics()
    assert (statistics.engine, statistics.resolutions) == ("mcmillan", measured.resolutions)
    assert found[0].gate_count() == statistics.stages[-1].gates <= statistics.size_bound
    assert found.proof.to_bytes("drat").splitlines()[-1] == b"0"
    found.proof.save_cnf(tmp_path / "p.cnf")
    assert (tmp_path / "p.cnf").read_text().startswith("p cnf 20 45")
    assert pickle.loads(pickle.dumps(found)) == copy.copy(found) == list(found)


def test_a_certificate_holds_for_its_interpolants_alone(tmp_path: Path) -> None:
    problem = Problem(pigeons(3))
    found = problem.interpolate()
    problem.certify(found, tmp_path)
    problem.check(found, certificate=tmp_path)
    with pytest.raises(craig.ViolationError):
        problem.check(~found[0], certificate=tmp_path)
    (tmp_path / "part-2.lrat").write_text("")
    with pytest.raises(craig.ViolationError, match=r"part-2\.lrat"):
        problem.check(found, certificate=tmp_path)


def test_kept_evidence_changes_the_certificate_and_not_the_result(tmp_path: Path) -> None:
    # A smaller problem is certified by a short search, whatever was kept.
    problem, results, proofs = Problem(pigeons(7)), [], []
    for keep in (False, True):
        found = problem.interpolate(keep_evidence=keep, system="mcmillan")
        problem.certify(found, tmp_path)
        problem.check(found, certificate=tmp_path)
        results.append(found[0].gate_count())
        proofs.append([path.read_text() for path in sorted(tmp_path.glob("*.lrat"))])
    assert results[0] == results[1]
    assert proofs[0] != proofs[1]


def test_solving_and_explaining() -> None:
    satisfiable, refuted = Problem(["p | q", "!p"]), Problem(["p & q", "!p"])
    assert (satisfiable.solve(), refuted.solve()) == ({"p": False, "q": True}, None)
    with pytest.raises(craig.SatisfiableError):
        satisfiable.refute()
    assert satisfiable.explain() is None
    explanation = refuted.explain(system="tableau")
    assert "R(!p)" in str(explanation)
    assert explanation.interpolant == Formula("p")
    with pytest.raises(TypeError, match="must be a Shape"):
        Problem(["p", "!p"], [1, None])
