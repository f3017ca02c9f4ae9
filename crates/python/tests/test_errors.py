"""Bad arguments raise exceptions that say what is wrong."""

import errno
import pickle
from collections.abc import Callable
from pathlib import Path

import pytest
from pysat.formula import Atom, CNFPlus

import craig
from craig import Formula, InvalidArgumentError, Session, interpolate
from oracle import pigeons

CASES = [
    *[
        (InvalidArgumentError, "literal", lambda n=n: interpolate([[n]], [[1]]))
        for n in (0, 2**31, -(2**31), 10**5000)
    ],
    *[
        (TypeError, "must be", lambda part=part: interpolate(part, [[1]]))
        for part in (None, 1, b"p", {1: 2}, [1], ["p"], [b"1"], [[1.0]], [[True]], [["1"]])
    ],
    *[
        (error, name, lambda options={name: value}: interpolate("p", "!p", **options))
        for error, name, value in [
            (InvalidArgumentError, "system", "best"),
            (InvalidArgumentError, "seed", -1),
            (InvalidArgumentError, "threads", 2**70),
            (InvalidArgumentError, "size_limit", -1),
            (InvalidArgumentError, "time_limit", -1),
            (InvalidArgumentError, "time_limit", float("nan")),
            (TypeError, "time_limit", "1"),
            (TypeError, "effort", 1),
            (TypeError, "lyndon", "no"),
            (TypeError, "efort", "fast"),
        ]
    ],
    (craig.UnsupportedError, "yndon", lambda: interpolate("p", "!p", system="hkpym", lyndon=True)),
    (craig.UnsupportedError, "CNF", lambda: interpolate(Atom(1) & Atom(2), [[-1]])),
    (craig.UnsupportedError, "cardinality", lambda: Formula(CNFPlus(from_string="1 2 <= 1"))),
    (craig.SatisfiableError, "satisfiable", lambda: interpolate("p", "q")),
    (craig.UndefinedError, "define", lambda: craig.define("p | q", "p")),
    (craig.ViolationError, "number", lambda: craig.check(["p", "!p"], [])),
    (craig.ReadError, "<part 1>:2", lambda: interpolate("p", "q &\n& r")),
    (craig.ReadError, "<formula>", lambda: Formula("")),
    (craig.SizeLimitError, "limit", lambda: interpolate(*pigeons(6), system="dnf", size_limit=9)),
    (craig.TimeLimitError, "time", lambda: interpolate(*pigeons(20), time_limit=0.05)),
    (craig.TimeLimitError, "time", lambda: Session().solve(time_limit=0)),
    (InvalidArgumentError, "two or more", lambda: craig.interpolate_sequence([], entails=True)),
    (InvalidArgumentError, "tree", lambda: craig.interpolate_tree(["p", "!p"], [1, 0])),
    (InvalidArgumentError, "tree", lambda: craig.interpolate_tree(["p", "!p"], [7, None])),
    (InvalidArgumentError, "part number", lambda: Session().add(-1, "p")),
    (InvalidArgumentError, "part number", lambda: Session().solve([(2**64, 1)])),
    (InvalidArgumentError, "atom", lambda: Formula.atom(0)),
    (InvalidArgumentError, "literal", lambda: Formula("p") & 0),
    (InvalidArgumentError, "'q'", lambda: Formula("p & q").evaluate({"p": False})),
    (InvalidArgumentError, "negation", lambda: Formula(1).evaluate([1, -1])),
    (InvalidArgumentError, "method", lambda: craig.forget("p", ["p"], method="x")),
    (InvalidArgumentError, "budget", lambda: craig.define_all("p", budget=-1)),
    (InvalidArgumentError, "format", lambda: craig.to_bytes("p", "a.aig")),
    (InvalidArgumentError, "'p'", lambda: craig.to_cnf("1 & p", 9)),
    (InvalidArgumentError, "above 2", lambda: craig.to_cnf("1 & 2", 2)),
    (InvalidArgumentError, "pass", lambda: craig.to_cnf("1 & 2", 2**31)),
    (TypeError, "parts", lambda: craig.interpolate_sequence("pq")),
    (TypeError, "drop", lambda: craig.forget("p & q", "pq")),
    (TypeError, "exactly one", lambda: craig.forget("p")),
    (TypeError, "assumption", lambda: Session().solve([1])),
    (TypeError, "truth value", lambda: Formula("p") and Formula("q")),
    (TypeError, "float", lambda: Formula("p") | 1.0),
    (TypeError, "mapping", lambda: Formula("p").substitute([1])),
    (UnicodeError, "surrogate", lambda: Formula("\ud800")),
]


@pytest.mark.parametrize(("kind", "words", "call"), CASES)
def test_raises(kind: type[Exception], words: str, call: Callable[[], object]) -> None:
    with pytest.raises(kind, match=words) as caught:
        call()
    again = pickle.loads(pickle.dumps(caught.value))
    assert (type(again), str(again)) == (type(caught.value), str(caught.value))


def test_missing_files(tmp_path: Path) -> None:
    path = tmp_path / "missing" / "f.aig"
    with pytest.raises(craig.ReadError) as reading:
        craig.read(path)
    assert reading.value.file == str(path)
    with pytest.raises(craig.WriteError) as writing:
        craig.save("p", path)
    assert (writing.value.errno, writing.value.filename) == (errno.ENOENT, str(path))


def test_an_endless_time_limit() -> None:
    assert str(interpolate("p", "!p", time_limit=float("inf"))) == "p"
