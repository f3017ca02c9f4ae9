"""Building, evaluating and exporting formulas."""

import copy
import pickle
from pathlib import Path
from random import Random

import pytest
from pysat.solvers import Solver

import craig
from craig import Formula
from oracle import ALL, ATOMS, ROWS, Table, models, table


def random_formulas(seed: int) -> list[tuple[Formula, Table]]:
    random = Random(seed)
    pool = [(Formula(atom), models([[atom]])) for atom in ATOMS]
    pool += [(Formula(True), ALL), (Formula(False), frozenset())]
    for _ in range(60):
        (f, s), (g, t), (h, u) = random.choices(pool, k=3)
        made = [
            (~f, ALL - s),
            (f & g, s & t),
            (str(f) | g, s | t),
            (f ^ g, s ^ t),
            (-2 ^ f, models([[-2]]) ^ s),
            (f.implies(g), ALL - s | t),
            (f.iff(g), ALL - (s ^ t)),
            (f.ite(g, h), s & t | u - s),
            (Formula.all([f, g, h]), s & t & u),
            (Formula.any([f, g, h]), s | t | u),
        ]
        pool.append(random.choice(made))
    return pool


@pytest.mark.parametrize("seed", range(4))
def test_operators_evaluation_and_substitution(seed: int) -> None:
    for formula, rows in random_formulas(seed):
        assert table(formula) == rows
        changed = formula.substitute({1: 2, 2: -1, 3: True, "4": "5 & 6"})
        for index, row in enumerate(ROWS):
            assert formula.evaluate(row) == (index in rows)
            assert formula.evaluate(a if row[a] else -a for a in ATOMS) == (index in rows)
            image = row | {1: row[2], 2: not row[1], 3: True, 4: row[5] and row[6]}
            assert changed.evaluate(row) == formula.evaluate(image)


def test_equal_formulas_hash_alike() -> None:
    assert len({Formula("p & q"), Formula("q") & "p", Formula("p | q"), ~Formula("!p | !q")}) == 2
    assert Formula.atom("17") == Formula(17) != 17
    assert Formula.atom("a & b").atoms() == ["a & b"]


def test_copies_are_equal() -> None:
    odd = [Formula.all(map(Formula.atom, ["", " a", '"', "x\ny", "i0"])), Formula("p | !p")]
    for formula in [*odd, *(formula for formula, _ in random_formulas(5))]:
        for other in (copy.deepcopy(formula), pickle.loads(pickle.dumps(formula))):
            assert other == formula
            assert hash(other) == hash(formula)
    found = craig.forget([[-1, 2], [-2, 3]], [2], method="resolution")
    assert pickle.loads(pickle.dumps(found)).clauses == [[-1, 3]]


def test_deep_formulas() -> None:
    formula = Formula(1)
    for atom in range(2, 20_001):
        formula = Formula(atom) & ~formula
    assert repr(formula) == "<Formula of 19999 gates>"
    assert Formula(str(formula)) == formula
    assert formula.evaluate(range(1, 20_001)) is False


def test_clauses_define_the_outputs() -> None:
    formulas, tables = zip(*random_formulas(6), strict=True)
    cnf = craig.to_cnf(formulas, 10)
    assert max(abs(lit) for clause in cnf.clauses for lit in clause) == cnf.next_auxiliary - 1
    with Solver(bootstrap_with=cnf.clauses) as solver:
        for index, row in enumerate(ROWS):
            cube = [atom if row[atom] else -atom for atom in ATOMS]
            for output, rows in zip(cnf.outputs, tables, strict=True):
                assert solver.solve([*cube, output]) == (index in rows)
                assert solver.solve([*cube, -output]) == (index not in rows)


@pytest.mark.parametrize("format", ["text", "aig", "aag", "cnf"])
def test_files_read_back(format: str, tmp_path: Path) -> None:
    formulas, tables = zip(*random_formulas(7), strict=True)
    craig.save(formulas, path := tmp_path / f"out.{format}")
    assert path.read_bytes() == craig.to_bytes(formulas, format)
    assert tuple(map(table, craig.read(str(path)))) == tables


@pytest.mark.parametrize(
    ("format", "mark"),
    [("smt2", "(define-fun both"), ("verilog", r"output \both"), ("dot", "both")],
)
def test_named_outputs(format: str, mark: str, tmp_path: Path) -> None:
    craig.save({"both": "p & q"}, path := tmp_path / "out.txt", format)
    assert mark in path.read_text()
