"""Incremental solving and interpolation."""

from __future__ import annotations

from collections.abc import Iterable
from os import PathLike
from typing import TYPE_CHECKING

from . import _native
from ._formula import Formula, Operand, Part, handle_of, part_of, wrap
from ._types import Model, Options, listed

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Session:
    """An incremental solver whose clauses and assumptions belong to parts, numbered from zero.

    What it learns carries over from query to query, and one refutation gives interpolants for any
    number of partitions. An answer lasts until the next `add`, `push`, `pop` or `solve`.

    >>> session = Session()
    >>> session.add(0, [[-1, 2]])
    >>> session.add(1, [[-2, 3]])
    >>> session.solve([(0, 1), (1, -3)])
    False
    >>> session.interpolant([0])
    Formula('2')
    """

    __slots__ = ("_session",)

    def __init__(self, *, seed: int = 0) -> None:
        self._session = _native.Session({"seed": seed})

    def add(self, part: int, content: Part) -> None:
        """Adds clauses, a formula or all of a file to `part`. After an error nothing is added."""
        # Reading can take long, so it happens first, where Ctrl-C stops it.
        if isinstance(content, str | PathLike):
            content = Formula(content)
        self._session.add(part, part_of(content))

    def push(self) -> None:
        """Opens a scope: what is added from now on goes with the matching `pop`."""
        self._session.push()

    def pop(self) -> None:
        """Closes the innermost scope."""
        self._session.pop()

    def solve(
        self, assumptions: Iterable[tuple[int, Operand]] = (), *, time_limit: float | None = None
    ) -> bool:
        """Whether the parts and the assumptions are satisfiable together.

        An assumption is a part's number with a literal or formula, which belongs to that part for
        this query alone.
        """
        pairs = []
        for assumption in listed("assumptions", assumptions):
            if not isinstance(assumption, tuple) or len(assumption) != 2:
                raise TypeError("an assumption must be a tuple (part, literal or formula)")
            pairs.append((assumption[0], handle_of(assumption[1])))
        return self._session.solve(pairs, {"time_limit": time_limit})

    def model(self) -> Model:
        """The model of a satisfiable query. An atom that it lacks may have either value."""
        return self._session.model()

    def core(self) -> list[int]:
        """The positions, in ascending order, of assumptions that suffice for the contradiction.

        Raises:
            SatisfiableError: The query is satisfiable.
        """
        return self._session.core()

    def interpolant(self, a: Iterable[int], **options: Unpack[Options]) -> Formula:
        """The interpolant with the parts `a` as A and all others as B.

        Raises:
            SatisfiableError: The query is satisfiable.
        """
        return wrap(self._session.interpolants(listed("a", a), None, options)[0])

    def interpolants(
        self, parents: Iterable[int | None] | None = None, **options: Unpack[Options]
    ) -> list[Formula]:
        """The sequence for the parts from zero to the largest in use, or with `parents` the tree.

        Raises:
            SatisfiableError: The query is satisfiable.
        """
        tree = None if parents is None else listed("parents", parents)
        return list(map(wrap, self._session.interpolants(None, tree, options)))
