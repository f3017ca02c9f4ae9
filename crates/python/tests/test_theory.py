"""Forgetting, definitions and decomposition against truth tables."""

from pathlib import Path
from random import Random

import pytest

import craig
from oracle import ALL, ATOMS, atoms_of, holds, models, project, random_clauses, table

THEORIES = [random_clauses(Random(seed), ATOMS, 3 + seed % 5) for seed in range(40)]


@pytest.mark.parametrize("method", ["auto", "expand", "dnf", "resolution", "enumerate"])
def test_forget(method: str) -> None:
    random = Random(method)
    for theory in THEORIES:
        drop = {atom for atom in atoms_of(theory) if random.random() < 0.4}
        keep = atoms_of(theory) - drop
        found = craig.forget(theory, drop, method=method)
        assert table(found) == project(models(theory), keep)
        if method == "resolution" or found.clauses is not None:
            assert models(found.clauses) == table(found)
        left = craig.forget(theory, keep=keep, left=True, method=method)
        assert table(left) == ALL - project(ALL - models(theory), keep)


def test_inessential_atoms() -> None:
    for theory in THEORIES:
        rows, found = models(theory), craig.forget(theory, inessential=True)
        assert table(found) == rows
        assert found.atoms() == [a for a in ATOMS if project(rows, set(ATOMS) - {a}) != rows]


def test_an_unknown_atom_warns_at_the_call() -> None:
    with pytest.warns(craig.InputWarning, match="no atom `x`") as caught:
        craig.forget("p & q", ["x"])
    assert caught[0].filename == __file__


def test_define() -> None:
    outcomes = set()
    for theory in THEORIES:
        target, *others = sorted(atoms_of(theory))
        for using in (None, others[1:]):
            atoms = others if using is None else using
            true, false = models(theory, [[target]]), models(theory, [[-target]])
            outcomes.add(is_defined := not project(true, atoms) & false)
            if is_defined:
                found = craig.define(theory, target, using)
                assert set(found.atoms()) <= set(atoms)
                assert table(found) & models(theory) == true
                continue
            with pytest.raises(craig.UndefinedError) as caught:
                craig.define(theory, target, using)
            first, second = caught.value.models
            assert holds([*theory, [target]], first)
            assert holds([*theory, [-target]], second)
            assert all(first[atom] == second[atom] for atom in atoms)
    assert outcomes == {False, True}


def test_define_all() -> None:
    for theory in THEORIES:
        found, rows = craig.define_all(theory, budget=1000), models(theory)
        free = atoms_of(theory) - set(found.formulas)
        assert found.undecided == []
        for atom, formula in found.formulas.items():
            assert set(formula.atoms()) <= free
            assert table(formula) & rows == models(theory, [[atom]])
        for atom in free:
            assert project(models(theory, [[atom]]), free - {atom}) & models(theory, [[-atom]])


def test_define_all_obeys_a_prefix(tmp_path: Path) -> None:
    for prefix, expected in [("a 1 0\ne 2 0", {2: "1"}), ("a 2 0\ne 1 0", {1: "2"})]:
        (path := tmp_path / "f.qdimacs").write_text(f"p cnf 2 2\n{prefix}\n1 -2 0\n-1 2 0\n")
        assert {atom: str(f) for atom, f in craig.define_all(path).formulas.items()} == expected


def test_a_prefix_binds_its_variables(tmp_path: Path) -> None:
    (path := tmp_path / "f.qdimacs").write_text("p cnf 3 2\ne 3 0\n1 3 0\n-3 2 0\n")
    assert str(craig.forget(path)) == "1 | 2"
    assert craig.forget(path, keep=[1, 3], matrix_only=True).atoms() == [1, 3]
    with pytest.raises(craig.SatisfiableError):
        craig.interpolate(path, [[-1], [-3]])


def test_decompose() -> None:
    for theory in THEORIES:
        blocks = craig.decompose(theory)
        assert sorted(atom for block in blocks for atom in block.atoms) == sorted(atoms_of(theory))
        assert table(craig.Formula.all(block.axiom for block in blocks)) == models(theory)
        for block in blocks:
            assert table(block.axiom) == project(models(theory), block.atoms)
