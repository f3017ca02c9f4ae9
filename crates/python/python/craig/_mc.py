"""Sequential circuits, and the model checker."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from os import PathLike
from typing import TYPE_CHECKING, Literal

from . import _native
from ._errors import InvalidArgumentError, TimeLimitError, UnsupportedError
from ._formula import Formula, Operand, handle_of, handles_of, wrap
from ._options import Options
from ._types import Atom, Engine, listed

if TYPE_CHECKING:
    from typing_extensions import Unpack


@dataclass(frozen=True)
class Latch:
    """One bit of state.

    Attributes:
        atom: The atom for its current value.
        next: Its value in the next step.
        reset: Its initial value, or None if that is no constant.
        reset_function: The formula whose value it starts with, if there is one.
        name: Its name.
    """

    atom: Atom
    next: Formula
    reset: bool | None
    reset_function: Formula | None
    name: str | None


class Witness:
    """A run that ends in a bad state. `str` gives the AIGER witness.

    Attributes:
        initial: The initial value of each latch.
        inputs: For each step the value of each input.
    """

    def __init__(self, witness: _native.Witness, system: _native.System) -> None:
        self._witness, self._system = witness, system
        self.initial, self.inputs = witness.values()

    def to_vcd(self, *, top: str | None = None, clock: str | None = None) -> str:
        """The run as a waveform, with the names of the inputs and latches.

        `top` names the outermost scope. The input `clock` rises between any two steps, or with
        "!" before its name falls.
        """
        return self._witness.to_vcd(self._system, top, clock)

    def __str__(self) -> str:
        return self._witness.to_aiger()


@dataclass(frozen=True)
class Report:
    """The verdict on one property. Its evidence has been checked.

    Attributes:
        property: The number of the property.
        status: "bounded" says only that no bad state is reached within `max_depth` steps.
        engine: The engine that was the first to tell.
        witness: If it is unsafe: the run.
        induction_depth: If k-induction has shown it safe: the k.
    """

    property: int
    status: Literal["safe", "unsafe", "bounded"]
    engine: str
    witness: Witness | None
    induction_depth: int | None
    _induction: _native.Induction | None = field(repr=False, compare=False)
    _find_invariant: Callable[[], Formula | None] = field(repr=False, compare=False)

    @cached_property
    def invariant(self) -> Formula | None:
        """If it is safe: an inductive formula of the latches that excludes the bad states.

        After a proof by k-induction, the first use searches for one, under the options of the
        check. That can take far longer than the check did.
        """
        return self._find_invariant()


class TransitionSystem:
    """An AIGER model. Its inputs are the atoms from 1 upward, and its latches follow them.

    >>> system = TransitionSystem(["press"], [("on", "on ^ press", False)], ["on"])
    >>> system.check().witness.inputs
    [[True], [False]]

    The attributes are for reading; a system whose lists were changed is refused.

    Attributes:
        inputs: The primary inputs.
        latches: The state.
        outputs: The outputs, which count as bad states if there are none of those.
        bad: The bad-state properties.
        constraints: What must hold in every step of a run.
        names: The name of each atom that has one, as `Formula.substitute` takes it.
    """

    def __init__(
        self,
        inputs: Iterable[Atom],
        latches: Iterable[tuple[Atom, Operand, bool | None]],
        bad: Iterable[Operand],
        constraints: Iterable[Operand] = (),
    ) -> None:
        """Each latch is its atom, its next value, and its initial one or None for either.

        The atoms are numbered anew in this order, and the old ones become their names.
        """
        state = [(atom, handle_of(new), reset) for atom, new, reset in listed("latches", latches)]
        self._adopt(
            _native.System(
                listed("inputs", inputs), state, handles_of(bad), handles_of(constraints)
            )
        )

    def _adopt(self, system: _native.System) -> TransitionSystem:
        self._system = system
        self.inputs = [atom for atom, _ in system.inputs()]
        self.latches = [
            Latch(atom, wrap(new), reset, None if function is None else wrap(function), name)
            for atom, new, reset, function, name in system.latches()
        ]
        self.outputs, self.bad, self.constraints = (list(map(wrap, h)) for h in system.functions())
        named = [*system.inputs(), *((latch.atom, latch.name) for latch in self.latches)]
        self.names = {atom: Formula.atom(name) for atom, name in named if name is not None}
        self._as_made = [list(field) for field in self._fields()]
        return self

    def _fields(self) -> list[Sequence[object]]:
        return [self.inputs, self.latches, self.outputs, self.bad, self.constraints]

    def _unchanged(self) -> _native.System:
        """The native model, which would know nothing of a change to the attributes."""
        if [list(field) for field in self._fields()] != self._as_made:
            raise InvalidArgumentError(
                "the system was changed; make a new TransitionSystem instead"
            )
        return self._system

    @staticmethod
    def read(path: str | PathLike[str], **options: Unpack[Options]) -> TransitionSystem:
        """Reads binary or ASCII AIGER."""
        return object.__new__(TransitionSystem)._adopt(_native.System.read(path, options))

    def save(self, path: str | PathLike[str]) -> None:
        """Writes ASCII AIGER if the name ends in .aag, and otherwise binary."""
        self._unchanged().save(path)

    def check(
        self,
        property: int = 0,
        *,
        engines: Iterable[Engine] | None = None,
        max_depth: int | None = None,
        **options: Unpack[Options],
    ) -> Report:
        """Decides one property, by default with all engines side by side."""
        return self._check(property, False, engines, max_depth, options)[0]

    def check_all(
        self,
        *,
        engines: Iterable[Engine] | None = None,
        max_depth: int | None = None,
        **options: Unpack[Options],
    ) -> list[Report]:
        """Decides every property.

        Raises:
            TimeLimitError: Its `reports` are those on the properties that were decided in time.
            UnsupportedError: The model has liveness properties. Its `reports` are on the others.
        """
        return self._check(None, False, engines, max_depth, options)

    def check_together(
        self,
        *,
        engines: Iterable[Engine] | None = None,
        max_depth: int | None = None,
        **options: Unpack[Options],
    ) -> Report:
        """One verdict on all properties: the first failure that is found, or a proof of all.

        Raises:
            UnsupportedError: None has failed, and the model has liveness properties.
        """
        return self._check(None, True, engines, max_depth, options)[0]

    def witness_circuit(
        self, invariant: Operand | Report, properties: Iterable[int] = (0,)
    ) -> TransitionSystem:
        """The proof of `properties` as Certifaiger checks it, from an invariant or a safe report.

        The report of a proof by k-induction mostly gives it without a search for an invariant.
        """
        system, chosen, circuit = self._unchanged(), listed("properties", properties), None
        if isinstance(invariant, Report) and invariant._induction is not None:
            circuit = invariant._induction.witness_circuit(system, chosen)
        if circuit is None:
            formula = invariant.invariant if isinstance(invariant, Report) else invariant
            if formula is None:
                raise InvalidArgumentError("only a safe report has a witness circuit")
            circuit = system.witness_circuit(chosen, handle_of(formula))
        return object.__new__(TransitionSystem)._adopt(circuit)

    def _check(
        self,
        property: int | None,
        together: bool,
        engines: Iterable[Engine] | None,
        max_depth: int | None,
        options: Options,
    ) -> list[Report]:
        system = self._unchanged()
        chosen: list[str] | None = None if engines is None else listed("engines", engines)

        def invariant_of(number: int, found: _native.Handle | None, safe: bool) -> Formula | None:
            if safe and found is None:
                only = None if together else number
                again, is_late, cause = system.check(only, together, chosen, None, True, options)
                _raise_if_undecided([], is_late, cause)
                found = again[0][2]
            return None if found is None else wrap(found)

        reports = []
        found, is_cut_short, unsupported = system.check(
            property, together, chosen, max_depth, False, options
        )
        for number, engine, invariant, induction, run in found:
            safe = invariant is not None or induction is not None
            reports.append(
                Report(
                    number,
                    "safe" if safe else "bounded" if run is None else "unsafe",
                    engine,
                    None if run is None else Witness(run, system),
                    None if induction is None else induction.depth(),
                    induction,
                    partial(invariant_of, number, invariant, safe),
                )
            )
        _raise_if_undecided(reports, is_cut_short, unsupported)
        return reports


def _raise_if_undecided(reports: list[Report], is_cut_short: bool, unsupported: str | None) -> None:
    error: TimeLimitError | UnsupportedError
    if is_cut_short:
        error = TimeLimitError("the time limit was reached")
    elif unsupported is not None:
        error = UnsupportedError(unsupported)
    else:
        return
    error.reports = reports
    raise error
