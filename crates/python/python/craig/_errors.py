"""The exceptions and the warning. Each exception keeps its arguments, so that it can be pickled."""

import inspect
import warnings
from collections.abc import Sequence
from typing import Any

from ._types import Atom, Model


class Error(Exception):
    """The base of all exceptions of craig."""


class SatisfiableError(Error):
    """The parts do not contradict each other, so there is no interpolant.

    Attributes:
        model: Satisfies all parts, or with `entails` the premises and not the conclusion.
    """

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.model = model

    def __str__(self) -> str:
        return "the problem is satisfiable"


class UndefinedError(Error):
    """The atoms do not determine the target.

    Attributes:
        models: Two models that agree on the atoms. The target holds in the first alone.
    """

    def __init__(self, models: tuple[Model, Model]) -> None:
        super().__init__(models)
        self.models = models

    def __str__(self) -> str:
        return "the atoms do not define the target"


class ViolationError(Error):
    """The formulas are not interpolants.

    Attributes:
        interpolant: The position from zero of the one at fault, if it is a single one.
        atom: The atom that it must not use, or not with that polarity.
        counterexample: The model that shows a failed entailment.
    """

    def __init__(
        self, message: str, interpolant: int | None, atom: Atom | None, counterexample: Model | None
    ) -> None:
        super().__init__(message, interpolant, atom, counterexample)
        self.interpolant = interpolant
        self.atom = atom
        self.counterexample = counterexample

    def __str__(self) -> str:
        return str(self.args[0])


class ReadError(Error, ValueError):
    """A file or formula text cannot be read, or breaks the rules of its format.

    Attributes:
        file: The name of the input.
        line: The line, counted from one.
        cause: What is wrong.
    """

    def __init__(self, message: str, file: str, line: int | None, cause: str) -> None:
        super().__init__(message, file, line, cause)
        self.file = file
        self.line = line
        self.cause = cause

    def __str__(self) -> str:
        return str(self.args[0])


class WriteError(Error, OSError):
    """A file cannot be written."""


class InvalidArgumentError(Error, ValueError):
    """An argument is out of range, or a call is out of order."""


class _UndecidedError(Error):
    reports: Sequence[Any] = ()

    # A report holds native objects, which cannot be pickled.
    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), self.args


class UnsupportedError(_UndecidedError, ValueError):
    """The options do not go together, or the input is of a kind that craig does not handle.

    Attributes:
        reports: From `TransitionSystem.check_all`, those on the safety properties.
    """


class TimeLimitError(_UndecidedError, TimeoutError):
    """`time_limit` passed before there was a result.

    Attributes:
        reports: From `TransitionSystem.check_all`, those on the properties that were decided.
        answers: From `Smt.run`, those to the commands that have run.
    """

    answers: str = ""


class BudgetError(Error):
    """A query ran out of its `budget` or `conflict_limit`. Asking again resumes the search."""


class SizeLimitError(Error):
    """A method that can be exponential passed `size_limit`."""


class InputWarning(UserWarning):
    """An oddity of the input, or an option without effect, that did not stop the call."""


def warn(message: str) -> None:
    """Issues an InputWarning at the line that called into the package."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, InputWarning, stacklevel=level)
