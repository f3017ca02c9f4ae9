"""The keyword options of the calls."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from os import PathLike
from typing import TypedDict

from . import _native
from ._formula import Operand
from ._types import Atom, ByAtom, Effort, Form, Retention, Strength, System


class Options(TypedDict, total=False):
    """The keyword options. One that does not concern a call gets an InputWarning.

    Attributes:
        system: How interpolants are made; "auto" takes the smallest result of several engines.
        effort: How much time is spent on a smaller circuit; "normal" by default.
        lyndon: Use each atom only with the polarities that both sides allow.
        strength: Move the result toward A, "stronger", or toward B, "weaker".
        form: Give "clauses" or "cubes", gate for gate.
        prefer: Do without all other atoms where that is possible.
        avoid: Do without these atoms where that is possible.
        costs: Use atoms of the least total cost, and then few gates. One not listed costs 1.
            A path names a file of costs.
        lemmas: Formulas to build the result on, where A implies them, or the path of a file.
        retention: Whether a session's interpolants keep the clauses of earlier ones: "on", "off",
            or by default "auto", which does so while A changes and B stays.
        parameters: Values for the tuning numbers and switches that `parameters()` lists.
        seed: Seeds the solvers; another seed may give another result.
        threads: The most threads to use, by default one a core. Results do not depend on it.
        time_limit: Seconds after which the call gives its best result so far, or TimeLimitError.
        size_limit: The most gates or literals for methods that can be exponential.
        allow_truncated: Read what there is of a file that seems cut short, with a warning.
        matrix_only: Ignore the quantifier prefix of a QDIMACS file.
    """

    system: System
    effort: Effort
    lyndon: bool
    strength: Strength
    form: Form
    prefer: Iterable[Atom] | None
    avoid: Iterable[Atom]
    costs: ByAtom[int] | PathLike[str] | None
    lemmas: Iterable[Operand] | PathLike[str]
    retention: Retention
    parameters: Mapping[str, float]
    seed: int
    threads: int | None
    time_limit: float | None
    size_limit: int
    allow_truncated: bool
    matrix_only: bool


@dataclass(frozen=True)
class Parameter:
    """A tuning number or a switch. Any release may change their names and defaults.

    Attributes:
        name: Its key in the option `parameters`.
        normal: Its default.
        high: Its default at high effort.
        min: Its least value.
        max: Its largest value.
        reason: What it does, and why it has that default.
    """

    name: str
    normal: float
    high: float
    min: float
    max: float
    reason: str


def parameters() -> list[Parameter]:
    """All tuning numbers and switches."""
    return [Parameter(*fields) for fields in _native.parameters()]
