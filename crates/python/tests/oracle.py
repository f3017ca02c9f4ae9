"""Random problems and their truth tables, made without craig's reasoning."""

import itertools
from collections.abc import Iterable
from random import Random

import craig

Clauses = list[list[int]]
Table = frozenset[int]
"""The rows of `ROWS` in which something holds."""

ATOMS = range(1, 7)
ROWS = [dict(zip(ATOMS, row, strict=True)) for row in itertools.product([False, True], repeat=6)]
ALL: Table = frozenset(range(len(ROWS)))


def random_clauses(random: Random, atoms: Iterable[int], count: int) -> Clauses:
    literals = [sign * atom for atom in atoms for sign in (1, -1)]
    return [random.choices(literals, k=random.choice([1, 2, 2, 3, 3])) for _ in range(count)]


def random_parts(random: Random, count: int) -> list[Clauses]:
    return [random_clauses(random, random.sample(ATOMS, 4), 12 // count) for _ in range(count)]


def atoms_of(*parts: Clauses) -> set[int]:
    return {abs(literal) for part in parts for clause in part for literal in clause}


def holds(clauses: Clauses, model: dict) -> bool:
    return all(any(model[abs(lit)] == (lit > 0) for lit in clause) for clause in clauses)


def models(*parts: Clauses) -> Table:
    return frozenset(i for i in ALL if all(holds(part, ROWS[i]) for part in parts))


def table(formula: craig.Formula) -> Table:
    """Simulates the formula's gates in Python."""
    aig = craig.to_aig(formula)

    def value(row: dict) -> bool:
        literals = [False, True]
        for atom in aig.inputs:
            literals += [row[atom], not row[atom]]
        for a, b in aig.gates:
            both = literals[a] and literals[b]
            literals += [both, not both]
        return literals[aig.outputs[0]]

    return frozenset(i for i in ALL if value(ROWS[i]))


def project(rows: Table, kept: Iterable[int]) -> Table:
    """The rows that agree on `kept` with one of `rows`."""
    kept = list(kept)
    seen = {tuple(ROWS[i][atom] for atom in kept) for i in rows}
    return frozenset(i for i in ALL if tuple(ROWS[i][atom] for atom in kept) in seen)


def text(clauses: Clauses) -> str:
    return " & ".join("(" + " | ".join(map(str, clause)) + ")" for clause in clauses)


def assert_tree(parts: list[Clauses], parents: list[int | None], found: list) -> None:
    """Asserts that `found` are tree interpolants; each parent must come after its children."""
    assert len(found) == len(parts) - 1
    below = [{node} for node in range(len(parts))]
    premises = [models(part) for part in parts]
    for node, formula in enumerate(found):
        inside = atoms_of(*(parts[i] for i in below[node]))
        outside = atoms_of(*(part for i, part in enumerate(parts) if i not in below[node]))
        assert set(formula.atoms()) <= inside & outside
        assert premises[node] <= table(formula)
        below[parents[node]] |= below[node]
        premises[parents[node]] &= table(formula)
    assert not premises[-1]


def assert_sequence(parts: list[Clauses], found: list) -> None:
    assert_tree(parts, [*range(1, len(parts)), None], found)


def pigeons(holes: int) -> list[Clauses]:
    """Each of `holes` + 1 pigeons has a hole, and no hole has two."""
    rows = [[pigeon * holes + hole + 1 for hole in range(holes)] for pigeon in range(holes + 1)]
    pairs = itertools.combinations(rows, 2)
    return [rows, [[-p[hole], -q[hole]] for p, q in pairs for hole in range(holes)]]
