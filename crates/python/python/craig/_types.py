"""The plain types of the interface."""

from collections.abc import Iterable, Mapping
from typing import Literal, Protocol, TypeAlias, TypeVar, runtime_checkable

T = TypeVar("T")

Atom: TypeAlias = int | str
"""A DIMACS variable or a name. The name "17" is the variable 17."""

Model: TypeAlias = dict[Atom, bool]
"""A truth value for each atom."""

ByAtom: TypeAlias = Mapping[Atom, T] | Mapping[int, T] | Mapping[str, T]
Dialect: TypeAlias = Literal["auto", "opensmt", "smtinterpol", "mathsat", "bitwuzla"]
Engine: TypeAlias = Literal["bmc", "ic3", "fixed-point", "avy", "k-induction", "simulation"]
Form: TypeAlias = Literal["circuit", "clauses", "cubes"]
ProofFormat: TypeAlias = Literal["lrat", "binary-lrat", "drat", "binary-drat", "tracecheck"]
Retention: TypeAlias = Literal["auto", "on", "off"]
Strength: TypeAlias = Literal["any", "stronger", "weaker"]
Effort: TypeAlias = Literal["fast", "normal", "high"]
ForgetMethod: TypeAlias = Literal["auto", "expand", "dnf", "resolution", "enumerate"]
Format: TypeAlias = Literal["text", "aig", "aag", "cnf", "smt2", "verilog", "dot"]
System: TypeAlias = Literal[
    "auto",
    "hkpym",
    "mcmillan",
    "mcmillan-dual",
    "proof-sensitive",
    "cubes",
    "dnf",
    "tableau",
    "strongest",
    "weakest",
]


@runtime_checkable
class HasClauses(Protocol):
    """An object such as PySAT's CNF."""

    @property
    def clauses(self) -> Iterable[Iterable[int]]:
        """Its clauses, as DIMACS literals."""


def listed(what: str, items: Iterable[T]) -> list[T]:
    """The items as a list. A lone string is refused, or each of its letters would count as one."""
    if isinstance(items, str | bytes) or not isinstance(items, Iterable):
        raise TypeError(f"{what} must be a list or the like, not {type(items).__name__}")
    return list(items)
