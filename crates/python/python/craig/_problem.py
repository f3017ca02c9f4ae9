"""A problem of any shape, with its proofs, certificates and explanations."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from os import PathLike
from typing import TYPE_CHECKING

from . import _native
from ._errors import InvalidArgumentError, SatisfiableError
from ._formula import Formula, Operand, Part, handles_of, part_of, wrap
from ._options import Options
from ._proof import Proof, proof_of
from ._results import Interpolants
from ._shape import Shape, shape_of
from ._types import Model, listed

if TYPE_CHECKING:
    from typing_extensions import Unpack


@dataclass(frozen=True)
class Explanation:
    """A proof or tableau with the separator of each step. Its layout is for people, and may change.

    Attributes:
        text: The steps, as `str` gives them too.
        dot: The same as a Graphviz drawing.
        interpolant: The last separator, before any compaction.
    """

    text: str
    dot: str
    interpolant: Formula

    def __str__(self) -> str:
        return self.text


class Problem:
    """Parts that are expected to contradict each other. Each method reads their files afresh.

    >>> Problem(["p & a", "!p | q", "!q"], Shape.symmetric()).interpolate()
    [Formula('p'), Formula('p -> q'), Formula('!q')]
    """

    __slots__ = ("_problem",)

    def __init__(
        self,
        parts: Iterable[Part],
        shape: Shape | None = None,
        *,
        entails: bool = False,
        premises: int | None = None,
    ) -> None:
        """Arranges the parts by `shape`, by default in a sequence.

        With `entails` the last part is a conclusion. With `premises`, the conjunction of so many
        first parts entails the disjunction of the rest, and each part gets an interpolant.
        """
        if premises is not None and (entails or shape is not None):
            raise InvalidArgumentError("premises goes with neither a shape nor entails")
        native = [part_of(part) for part in listed("parts", parts)]
        self._problem = _native.Problem(native, shape_of(shape), entails, premises)

    def interpolate(
        self,
        *,
        proof: Proof | None = None,
        keep_proof: bool = False,
        keep_evidence: bool = False,
        **options: Unpack[Options],
    ) -> Interpolants:
        """The interpolants, from `proof` if one is given.

        With `keep_evidence` they hold the engines' reasons, so that `certify` need not solve again.

        Raises:
            SatisfiableError: There are none.
        """
        found = self._problem.interpolate(
            False, proof_of(proof), keep_proof, keep_evidence, options
        )
        return Interpolants(found)

    def check(
        self,
        interpolants: Operand | Iterable[Operand],
        *,
        certificate: str | PathLike[str] | None = None,
        **options: Unpack[Options],
    ) -> None:
        """Checks anyone's interpolants. With the folder of a `certificate`, no solver is called.

        Raises:
            ViolationError: They are not valid, or the certificate does not show that.
        """
        self._problem.check(handles_of(interpolants), certificate, options)

    def certify(
        self, found: Interpolants, folder: str | PathLike[str], **options: Unpack[Options]
    ) -> None:
        """Writes evidence for a result of this problem that an outside LRAT checker verifies."""
        if not isinstance(found, Interpolants):
            raise TypeError(f"found must be Interpolants, not {type(found).__name__}")
        self._problem.certify(found._found, folder, options)

    def solve(self, **options: Unpack[Options]) -> Model | None:
        """A model of all parts, or None if they are contradictory."""
        try:
            self._problem.refute(False, options)
        except SatisfiableError as error:
            return error.model
        return None

    def refute(self, **options: Unpack[Options]) -> Proof:
        """A proof that the parts are contradictory.

        Raises:
            SatisfiableError: They are not.
        """
        proof = self._problem.refute(True, options)
        assert proof is not None
        return Proof(proof)

    def read_proof(self, path: str | PathLike[str], **options: Unpack[Options]) -> Proof:
        """Reads and checks any solver's LRAT, FRAT, DRUP, DRAT or TraceCheck proof of the parts."""
        return Proof(self._problem.read_proof(path, options))

    def explain(
        self, *, proof: Proof | None = None, **options: Unpack[Options]
    ) -> Explanation | None:
        """How the system arrives at a small problem's one interpolant, or None if there is none."""
        found = self._problem.explain(proof_of(proof), options)
        return None if found is None else Explanation(found[0], found[1], wrap(found[2]))
