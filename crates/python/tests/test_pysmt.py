"""The adapter, through pySMT's own calls and judged by pySMT's own evaluation."""

import itertools
from random import Random

import pytest
from pysmt import shortcuts as smt
from pysmt.environment import Environment
from pysmt.exceptions import NoSolverAvailableError, PysmtValueError
from pysmt.fnode import FNode
from pysmt.typing import INT

import craig
import craig.pysmt

SYMBOLS = [smt.Symbol(name) for name in ("p", "1", "let", 'a "b"')]
ROWS = [
    dict(zip(SYMBOLS, row, strict=True))
    for row in itertools.product([smt.FALSE(), smt.TRUE()], repeat=len(SYMBOLS))
]


def table(formula: FNode) -> set[int]:
    plain = smt.qelim(formula, solver_name="shannon")
    return {i for i, row in enumerate(ROWS) if plain.substitute(row).simplify().is_true()}


def random_formula(random: Random) -> FNode:
    symbols = random.sample(SYMBOLS, 3)
    pool = [*symbols, *symbols, smt.Bool(random.random() < 0.5)]
    for _ in range(6):
        f, g, h = random.choices(pool, k=3)
        made = [smt.Not(f), smt.And(f, g, h), smt.Or(f, g), smt.Implies(f, g), smt.Iff(f, g)]
        made += [smt.Xor(f, g), smt.Ite(f, g, h), smt.Exists(symbols[:2], f)]
        pool.append(random.choice([*made, smt.ForAll(symbols[:1], f)]))
    return smt.And(pool[-2:])


def test_random_sequences() -> None:
    random, outcomes = Random(0), []
    for _ in range(80):
        parts = [random_formula(random) for _ in range(random.randint(2, 4))]
        found = smt.sequence_interpolant(parts, solver_name="craig")
        outcomes.append(found is None)
        assert (found is None) == bool(table(smt.And(parts)))
        if found is None:
            continue
        chain = [smt.TRUE(), *found, smt.FALSE()]
        for part, (before, after) in zip(parts, itertools.pairwise(chain), strict=True):
            assert table(before) & table(part) <= table(after)
        for cut, formula in enumerate(found, 1):
            for side in (parts[:cut], parts[cut:]):
                assert formula.get_free_variables() <= smt.And(side).get_free_variables()
    assert min(outcomes.count(False), outcomes.count(True)) > 10


def test_binary_with_and_without_a_name() -> None:
    p, q, *_ = SYMBOLS
    assert smt.binary_interpolant(p & q, ~q, solver_name="craig") == q
    assert smt.binary_interpolant(p, q) is None
    with smt.Interpolator(name="craig") as interpolator:
        assert interpolator.binary_interpolant(~p, p) == ~p


def test_deep_formulas() -> None:
    deep = smt.Symbol("x0")
    for index in range(1, 3000):
        deep = (smt.And if index % 2 else smt.Or)(smt.Symbol(f"x{index}"), deep)
    interpolator = craig.pysmt.CraigInterpolator(system="strongest", effort="fast")
    found = interpolator.binary_interpolant(deep, smt.Not(deep))
    assert found.get_free_variables() == deep.get_free_variables()
    assert smt.binary_interpolant(smt.And(deep, SYMBOLS[0]), ~SYMBOLS[0], "craig") is not None


def test_another_environment_with_options() -> None:
    with Environment() as environment:
        craig.pysmt.register(environment, system="weakest")
        p, q = smt.Symbol("p"), smt.Symbol("q")
        found = smt.binary_interpolant(smt.And(p, q), smt.Not(smt.Or(p, q)), solver_name="craig")
        assert found in (smt.Or(p, q), smt.Or(q, p))


def test_theories_are_refused() -> None:
    x = smt.Symbol("x", INT)
    with pytest.raises(NoSolverAvailableError):
        smt.binary_interpolant(x < 0, x > 0, solver_name="craig")
    with pytest.raises(PysmtValueError, match="only Boolean"):
        craig.pysmt.CraigInterpolator().binary_interpolant(x < 0, x > 0)
