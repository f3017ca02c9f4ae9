"""craig as an interpolator of pySMT, for Boolean and bit-vector formulas.

>>> from pysmt.shortcuts import And, Not, Symbol, binary_interpolant
>>> import craig.pysmt
>>> p, q = Symbol("p"), Symbol("q")
>>> binary_interpolant(And(p, q), Not(q), solver_name="craig")
q

Importing this module registers craig with the environment that is current then.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, ClassVar

from pysmt import operators
from pysmt.environment import Environment, get_env
from pysmt.exceptions import PysmtValueError
from pysmt.fnode import FNode
from pysmt.logics import BOOL, BV, QF_BV, Logic
from pysmt.solvers.interpolation import Interpolator

from . import Aig, Options, SatisfiableError, _pysmt_words, interpolate_sequence, to_aig

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = ["CraigInterpolator", "register"]

_INFIX = {
    operators.AND: " & ",
    operators.OR: " | ",
    operators.IMPLIES: " -> ",
    operators.IFF: " <-> ",
}
_QUANTIFIERS = {operators.EXISTS: "exists", operators.FORALL: "forall"}


class CraigInterpolator(Interpolator):  # type: ignore[misc]
    """Interpolates Boolean and bit-vector formulas, quantified or not, with craig's options."""

    LOGICS: ClassVar[list[Logic]] = [BOOL, QF_BV, BV]

    def __init__(
        self,
        environment: Environment | None = None,
        logic: Logic | None = None,
        **options: Unpack[Options],
    ) -> None:
        super().__init__()
        self.environment = get_env() if environment is None else environment
        self.logic = logic
        self._options = options

    def binary_interpolant(self, a: FNode, b: FNode) -> FNode | None:
        """The interpolant of `a` and `b`, or None if they are satisfiable together."""
        found = self.sequence_interpolant([a, b])
        return None if found is None else found[0]

    def sequence_interpolant(self, formulas: Iterable[FNode]) -> list[FNode] | None:
        """One interpolant between each formula and the next, or None if they are satisfiable."""
        formulas = list(formulas)
        if any(self.environment.theoryo.get_theory(formula).bit_vectors for formula in formulas):
            return _pysmt_words.interpolate(formulas, self.environment, self._options)
        numbers: dict[FNode, int] = {}
        parts = [_text(formula, numbers) for formula in formulas]
        try:
            found = interpolate_sequence(parts, **self._options)
        except SatisfiableError:
            return None
        return _terms(to_aig(found), list(numbers), self.environment)

    def _exit(self) -> None:
        """Nothing outlives a call."""


def register(environment: Environment | None = None, **options: Unpack[Options]) -> None:
    """Makes "craig", with these options, an interpolator of `environment` or of the current one.

    It also becomes the last choice when no solver is named.
    """

    class Configured(CraigInterpolator):
        def __init__(self, environment: Environment, logic: Logic | None = None) -> None:
            super().__init__(environment, logic, **options)

    factory = (get_env() if environment is None else environment).factory
    # pySMT has no call that adds an interpolator, but without a logic this is its own table.
    factory.all_interpolators()["craig"] = Configured
    if hasattr(factory, "preferences"):  # since pySMT 0.9.7
        preferred = factory.preferences["Interpolator"]
    else:
        preferred = factory.interpolation_preference_list
    if "craig" not in preferred:
        factory.set_interpolation_preference_list([*preferred, "craig"])


def _text(root: FNode, numbers: dict[FNode, int]) -> str:
    """Formula text with a `let` for each subterm. Symbols get `numbers`, from 1 in their order."""
    names: dict[FNode, str] = {}
    lines: list[str] = []
    stack = [root]
    while stack:
        node = stack.pop()
        if node in names:
            continue
        if waiting := [operand for operand in node.args() if operand not in names]:
            stack += [node, *reversed(waiting)]
        elif node.is_symbol():
            names[node] = _atom(node, numbers)
        else:
            term = _term(node, [names[operand] for operand in node.args()], numbers)
            names[node] = f"t{len(lines)}"
            lines.append(f"let {names[node]} = ({term}) in\n")
    return "".join(lines) + names[root]


def _atom(symbol: FNode, numbers: dict[FNode, int]) -> str:
    if not symbol.symbol_type().is_bool_type():
        raise PysmtValueError(f"{_pysmt_words.REFUSAL}, and {symbol} is neither")
    return str(numbers.setdefault(symbol, len(numbers) + 1))


def _term(node: FNode, operands: list[str], numbers: dict[FNode, int]) -> str:
    kind = node.node_type()
    if kind in _INFIX:
        return _INFIX[kind].join(operands)
    if kind in _QUANTIFIERS:
        bound = " ".join(_atom(symbol, numbers) for symbol in node.quantifier_vars())
        return f"{_QUANTIFIERS[kind]} {bound} . {operands[0]}"
    if node.is_not():
        return f"!{operands[0]}"
    if node.is_ite():
        return "{0} & {1} | !{0} & {2}".format(*operands)
    if node.is_bool_constant():
        return "true" if node.is_true() else "false"
    raise PysmtValueError(f"{_pysmt_words.REFUSAL}, not {operators.op_to_str(kind)}")


def _terms(aig: Aig, symbols: list[FNode], environment: Environment) -> list[FNode]:
    """The outputs in negation normal form, with only the polarities of gates that they need."""
    manager = environment.formula_manager
    terms = {0: manager.FALSE(), 1: manager.TRUE()}
    for node, atom in enumerate(aig.inputs, 1):
        symbol = symbols[int(atom) - 1]
        terms[2 * node], terms[2 * node + 1] = symbol, manager.Not(symbol)
    first_gate = 1 + len(aig.inputs)
    stack = list(aig.outputs)
    while stack:
        code = stack.pop()
        if code in terms:
            continue
        negated = code % 2
        operands = [operand ^ negated for operand in aig.gates[code // 2 - first_gate]]
        if waiting := [operand for operand in operands if operand not in terms]:
            stack += [code, *waiting]
        else:
            join = manager.Or if negated else manager.And
            terms[code] = join(terms[operand] for operand in operands)
    return [terms[code] for code in aig.outputs]


register()
