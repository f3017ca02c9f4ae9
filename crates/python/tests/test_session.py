"""Random sequences of session calls against truth tables."""

from random import Random

import pytest

import craig
from oracle import (
    ATOMS,
    assert_sequence,
    assert_tree,
    holds,
    models,
    pigeons,
    random_clauses,
    text,
)


def query(session: craig.Session, added: list, random: Random) -> bool:
    assumed = [(random.randrange(3), clause) for clause in random_clauses(random, ATOMS, 3)]
    parts = [[clause for at, clause in added + assumed if at == part] for part in range(3)]
    answer = session.solve((at, c[0] if len(c) == 1 else text([c])) for at, c in assumed)
    assert answer == bool(models(*parts))
    if answer:
        model = {atom: random.random() < 0.5 for atom in ATOMS} | session.model()
        assert all(holds(part, model) for part in parts)
        return answer
    assert not models([c for _, c in added], [assumed[at][1] for at in session.core()])
    effort = random.choice(["fast", "normal"])
    assert_sequence(parts, session.interpolants(effort=effort))
    assert_tree(parts, [2, 2, None], session.interpolants([2, 2, None], effort=effort))
    assert_sequence([parts[0] + parts[2], parts[1]], [session.interpolant({0, 2}, effort=effort)])
    return answer


def test_random_calls() -> None:
    answers = []
    for seed in range(15):
        random, session, added, scopes = Random(seed), craig.Session(seed=seed), [], []
        session.add(2, [])
        for _ in range(40):
            step = random.choice(["add", "add", "push", "pop", "solve"])
            if step == "add":
                part, clauses = random.randrange(3), random_clauses(random, ATOMS, 1)
                session.add(part, random.choice([list, text, craig.Formula])(clauses))
                added.append((part, clauses[0]))
            elif step == "push":
                session.push()
                scopes.append(len(added))
            elif step == "pop" and scopes:
                session.pop()
                del added[scopes.pop() :]
            else:
                answers.append(query(session, added, random))
    assert min(answers.count(False), answers.count(True)) > 20


def test_a_long_query_keeps_its_assumptions() -> None:
    a, b = pigeons(8)
    session = craig.Session()
    session.add(1, b)
    assert not session.solve([(0, "spare"), (0, craig.Formula(a))])
    assert session.core() == [1]
    assert session.solve()


def test_calls_out_of_order() -> None:
    session = craig.Session()
    for call in (session.pop, session.model, session.core, session.interpolants):
        with pytest.raises(craig.InvalidArgumentError):
            call()
    session.add(0, [[1]])
    assert session.solve()
    with pytest.raises(craig.SatisfiableError) as caught:
        session.interpolant([0])
    assert caught.value.model == {1: True}
    assert not session.solve([(1, -1)])
    with pytest.raises(craig.InvalidArgumentError, match="no model"):
        session.model()
    with pytest.raises(craig.UnsupportedError):
        session.interpolant([0], lyndon=True)
    session.add(1, [[2]])
    with pytest.raises(craig.InvalidArgumentError, match="solve first"):
        session.interpolant([0])


def test_a_failed_add_adds_nothing() -> None:
    session = craig.Session()
    with pytest.raises(craig.InvalidArgumentError):
        session.add(0, [[1], [-1], [0]])
    assert session.solve()
