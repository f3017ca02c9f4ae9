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


def test_an_unknown_atom_is_refused() -> None:
    for call in (
        lambda: craig.forget("p & q", ["x"]),
        lambda: craig.forget("p & q", keep=["p", "x"]),
        lambda: craig.define("p <-> q", "x"),
        lambda: craig.define("p <-> q", "p", ["q", "x"]),
        lambda: craig.interpolate("p", "!p", avoid=["x"]),
        lambda: craig.interpolate("p", "!p", prefer=["x"]),
        lambda: craig.interpolate("p", "!p", costs={"x": 2}),
        lambda: craig.interpolate("p", "!p", lemmas=["p | x"]),
    ):
        with pytest.raises(craig.InvalidArgumentError, match="no atom `x`"):
            call()
    assert str(craig.forget([[1], [3]], [2, 3])) == "1"


def test_costs_and_lemmas_come_from_files(tmp_path: Path) -> None:
    parts, path = ("p & q & r", "!p & !q & !r"), tmp_path / "wishes"
    path.write_text("# costs\rp 5\rq 2\rr 9\r", encoding="utf-16")
    assert str(craig.interpolate(*parts, costs=path)) == "q"
    path.write_text("% lemmas\rr\r", encoding="utf-16")
    assert str(craig.interpolate(*parts, lemmas=path)) == "r"
    path.write_text("p 1\nx 2\n")
    with pytest.raises(craig.ReadError, match="wishes:2: the input has no atom `x`"):
        craig.interpolate(*parts, costs=path)


def test_a_warning_points_to_the_call(tmp_path: Path) -> None:
    (tmp_path / "f.cnf").write_text("-1 2 0\n")
    with pytest.warns(craig.InputWarning, match="no `p` header") as caught:
        craig.forget(tmp_path / "f.cnf", [1])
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
