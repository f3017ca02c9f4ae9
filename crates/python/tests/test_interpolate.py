"""Interpolants of every shape, and their check, against truth tables."""

import typing
from pathlib import Path
from random import Random

import pytest
from pysat.formula import CNF

import craig
from oracle import (
    ALL,
    ATOMS,
    assert_sequence,
    assert_tree,
    atoms_of,
    holds,
    models,
    pigeons,
    random_clauses,
    random_parts,
    table,
    text,
)

SYSTEMS = typing.get_args(craig.Options.__annotations__["system"])


@pytest.mark.parametrize("system", SYSTEMS)
def test_each_system_on_each_kind_of_part(system: str) -> None:
    random, outcomes = Random(system), set()
    kinds = [list, iter, text, craig.Formula, lambda clauses: CNF(from_clauses=clauses)]
    for seed in range(40):
        parts = random_parts(random, 2)
        a, b = (random.choice(kinds)(part) for part in parts)
        options = {"system": system, "effort": random.choice(["fast", "normal"]), "seed": seed}
        outcomes.add(bool(models(*parts)))
        if not models(*parts):
            assert_sequence(parts, [craig.interpolate(a, b, **options)])
            continue
        with pytest.raises(craig.SatisfiableError) as caught:
            craig.interpolate(a, b, **options)
        assert holds(parts[0] + parts[1], dict.fromkeys(ATOMS, False) | caught.value.model)
    assert outcomes == {False, True}


def test_sequences_and_trees() -> None:
    random = Random(1)
    problems = [parts for _ in range(80) if not models(*(parts := random_parts(random, 4)))]
    assert len(problems) > 20
    for parts in problems:
        assert_sequence(parts, craig.interpolate_sequence(parts))
        parents = [random.randint(node + 1, 3) for node in range(3)] + [None]
        found = craig.interpolate_tree(parts, parents, threads=2)
        assert_tree(parts, parents, found)
        craig.check(parts, found, parents=parents)


def test_entails_and_lyndon() -> None:
    random = Random(2)
    problems = [parts for _ in range(60) if not models(*(parts := random_parts(random, 2)))]
    assert len(problems) > 10
    for a, b in problems:
        conclusion = f"!({text(b)})"
        assert_sequence([a, b], [craig.interpolate(a, conclusion, entails=True)])
        found = craig.interpolate(a, b, lyndon=True)
        for atom in found.atoms():
            if all(-atom not in clause for clause in a):
                low, high = (table(found.substitute({atom: value})) for value in (False, True))
                assert low <= high
    with pytest.raises(craig.ViolationError, match="Lyndon"):
        craig.check(["p & q", "!p & !q"], "p | p & !q", lyndon=True)


def test_check_agrees_with_the_definition() -> None:
    random, verdicts = Random(3), set()
    for _ in range(300):
        a, b = random_parts(random, 2)
        claim = craig.Formula(random_clauses(random, ATOMS, random.randint(0, 2)))
        is_shared = set(claim.atoms()) <= atoms_of(a) & atoms_of(b)
        is_valid = is_shared and models(a) <= table(claim) <= ALL - models(b)
        verdicts.add(is_valid)
        if is_valid:
            craig.check([a, b], claim)
            continue
        with pytest.raises(craig.ViolationError) as caught:
            craig.check([a, b], claim)
        violation = caught.value
        if violation.counterexample is None:
            assert violation.atom not in atoms_of(a) & atoms_of(b)
        elif violation.interpolant == 0:
            assert holds(a, violation.counterexample)
            assert not claim.evaluate(violation.counterexample)
        else:
            assert holds(b, violation.counterexample)
            assert claim.evaluate(violation.counterexample)
    assert verdicts == {False, True}


def test_empty_parts_and_the_largest_variable() -> None:
    assert craig.interpolate([[]], []).as_constant() is False
    assert craig.interpolate([], [[]]).as_constant() is True
    assert craig.interpolate([[2**31 - 1]], [[1 - 2**31]]).atoms() == [2**31 - 1]


def test_files_are_parts(tmp_path: Path) -> None:
    path = tmp_path / "problem.gcnf"
    path.write_text("p gcnf 2 3 3\n{1} 1 0\n{2} -1 2 0\n{3} -2 0\n")
    assert list(map(str, craig.interpolate_sequence([path]))) == ["1", "2"]
    with pytest.raises(craig.InvalidArgumentError, match="4 parts"):
        craig.interpolate(path, "p")
    path.write_text("p cnf 1 2\n1 0\n")
    with pytest.raises(craig.ReadError):
        craig.interpolate(path, [[-1]])
    with pytest.warns(craig.InputWarning):
        assert str(craig.interpolate(path, [[-1]], allow_truncated=True)) == "1"


def test_results_do_not_depend_on_threads() -> None:
    found = {str(craig.interpolate(*pigeons(4), threads=n)) for n in (None, 1, 2, 10**9)}
    assert len(found) == 1
