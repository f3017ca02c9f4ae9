"""Interpolating and checking a problem that is given once and for all."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from ._formula import Formula, Operand, Part, handles_of, part_of, wrap
from ._native import Problem
from ._types import Options, listed

if TYPE_CHECKING:
    from typing_extensions import Unpack


def interpolate(a: Part, b: Part, *, entails: bool = False, **options: Unpack[Options]) -> Formula:
    """A formula of the shared atoms that follows from `a` and contradicts `b`.

    With `entails`, it follows from `a` and implies `b`.

    >>> interpolate([[1], [-1, 2]], [[-2]])
    Formula('2')

    Raises:
        SatisfiableError: There is no interpolant.
    """
    return wrap(_problem([a, b], None, entails).interpolate(True, options)[0])


def interpolate_sequence(
    parts: Iterable[Part], *, entails: bool = False, **options: Unpack[Options]
) -> list[Formula]:
    """One interpolant between each part and the next.

    Each follows from the one before and the part between them. The last contradicts the last part,
    or with `entails` implies it.

    Raises:
        SatisfiableError: There are no interpolants.
    """
    return list(map(wrap, _problem(parts, None, entails).interpolate(False, options)))


def interpolate_tree(
    parts: Iterable[Part],
    parents: Iterable[int | None],
    *,
    entails: bool = False,
    **options: Unpack[Options],
) -> list[Formula]:
    """One interpolant for each part but the root, in the order of the parts.

    `parents` has the position of each part's parent, and None for the root. An interpolant follows
    from its part and its children's interpolants; at the root these are contradictory. `entails`
    negates the last part.

    Raises:
        SatisfiableError: There are no interpolants.
    """
    problem = _problem(parts, listed("parents", parents), entails)
    return list(map(wrap, problem.interpolate(False, options)))


def check(
    parts: Iterable[Part],
    interpolants: Operand | Iterable[Operand],
    *,
    parents: Iterable[int | None] | None = None,
    entails: bool = False,
    **options: Unpack[Options],
) -> None:
    """Checks one interpolant, a sequence, or with `parents` a tree. They may come from anywhere.

    Raises:
        ViolationError: They are not valid.
    """
    _problem(parts, parents, entails).check(handles_of(interpolants), options)


def _problem(parts: Iterable[Part], parents: Iterable[int | None] | None, entails: bool) -> Problem:
    tree = None if parents is None else listed("parents", parents)
    return Problem([part_of(part) for part in listed("parts", parts)], tree, entails)
