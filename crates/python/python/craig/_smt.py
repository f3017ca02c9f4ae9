"""SMT-LIB commands that run in this process."""

from . import _native
from ._errors import TimeLimitError
from ._types import Dialect, Effort, System


class Smt:
    """An SMT-LIB interpreter over Booleans and bit-vectors, as the command `craig smt` is.

    >>> smt = Smt()
    >>> smt.run("(declare-const x (_ BitVec 4)) (assert (= (bvadd x #x1) #x0))")
    ''
    >>> smt.run("(check-sat) (get-value (x))").splitlines()
    ['sat', '((x #b1111))']
    """

    __slots__ = ("_smt",)

    def __init__(
        self,
        dialect: Dialect = "auto",
        *,
        system: System = "auto",
        effort: Effort = "normal",
        seed: int = 0,
        threads: int | None = None,
        size_limit: int = 10_000_000,
        time_limit_per: float | None = None,
        work_limit_per: int | None = None,
    ) -> None:
        """Starts a script. Its `set-option` commands set the steering and all other options.

        Each check and each request for interpolants gets `time_limit_per` seconds and
        `work_limit_per` units of work. It then answers `unknown`, or with its best interpolants,
        and the later commands run.
        """
        limits = {"seed": seed, "threads": threads, "size_limit": size_limit}
        call = {"system": system, "effort": effort, **limits}
        self._smt = _native.Smt(dialect, time_limit_per, work_limit_per, call)

    def run(self, commands: str, *, time_limit: float | None = None) -> str:
        """Runs any number of whole commands after those of earlier calls, and gives their answers.

        A command that fails is answered `(error "...")` and has no effect.

        Raises:
            TimeLimitError: It has the `answers` so far. The later commands have not run.
        """
        answers, is_cut_short = self._smt.run(commands, {"time_limit": time_limit})
        if is_cut_short:
            error = TimeLimitError("the time limit was reached")
            error.answers = answers
            raise error
        return answers
