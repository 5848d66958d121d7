"""Operations whose results the solver sees as unknowns, and the cases in which it can do better.

`x * y` is out of reach in general, but not where `y` is 2. If something is possible with every
approximation in such a case, then it really is possible.
"""

import math
from collections.abc import Callable, Sequence
from itertools import islice, product

from ferrule.coverage.effort import current_effort
from ferrule.coverage.shapes import FloatShape, IntegerShape
from ferrule.coverage.solver.smtlib import all_of, any_of
from ferrule.coverage.solver.symbolic_values import Value, Values

COMMUTATIVE = ("*", "&", "|", "^")

_FEW_INTEGERS = (0, 1, 2, 3, -1)
_MANY_INTEGERS = range(-16, 17)
_SAMPLE_FLOATS = (0.0, 1.0, math.nan, -1.0, 2.0, math.inf)
_MOST_CASES = 200
_WIDEST_CHEAP_PRODUCT = 16
_STEPS_FOR_A_CASE = 400  # To write it, and for Z3 to read it.

# Gives a result from known operands, or None if they trap.
Computation = Callable[[Sequence[float]], float | None]


class Approximations:
    def __init__(self, values: Values) -> None:
        self.is_costly_in_bits = False
        self._values = values
        self._of_integers: list[tuple[str, str, str, str, IntegerShape]] = []
        self._of_floats: list[tuple[Value, Sequence[Value], Computation]] = []
        self._conditions: dict[bool, str] = {}

    def would_be_exact_in_bits(self) -> bool:
        return bool(self._of_integers)

    def add_integer(
        self, operator: str, left: str, right: str, guess: str, shape: IntegerShape
    ) -> None:
        self._of_integers.append((operator, left, right, guess, shape))
        self.is_costly_in_bits |= operator in ("*", "/", "%") and shape.bits > _WIDEST_CHEAP_PRODUCT

    def add_float(self, guess: Value, operands: Sequence[Value], compute: Computation) -> None:
        self._of_floats.append((guess, operands, compute))

    def integers_are_exact(self, is_thorough: bool) -> str:
        """A formula that gives each operation one small operand, and so its true result."""
        if is_thorough not in self._conditions:
            numbers = _MANY_INTEGERS if is_thorough else _FEW_INTEGERS
            if not current_effort().spend(
                _STEPS_FOR_A_CASE * len(numbers) * len(self._of_integers)
            ):
                return "false"  # A hurry that is cut short asks nothing more.
            cases = [self._integer_cases(*each, numbers) for each in self._of_integers]
            self._conditions[is_thorough] = self._values.script.share(all_of(cases))
        return self._conditions[is_thorough]

    def floats_are_exact(self) -> str:
        """A formula that limits each operation to a few inputs, and gives its true result there."""
        results_of: dict[str, list[float]] = {}
        tables = []
        for guess, operands, compute in self._of_floats:
            inputs = product(*[results_of.get(each.text) or _samples(each) for each in operands])
            cases, results = [], {}
            for numbers in islice(inputs, _MOST_CASES):
                case = list(map(self._is, operands, numbers))
                if (result := compute(numbers)) is not None:
                    case.append(self._is(guess, result))
                    results[repr(result)] = result
                cases.append(all_of(case))
            results_of[guess.text] = list(results.values())
            tables.append(any_of(cases))
        return self._values.script.share(all_of(tables))

    def _integer_cases(
        self,
        operator: str,
        left: str,
        right: str,
        guess: str,
        shape: IntegerShape,
        numbers: Sequence[int],
    ) -> str:
        integers, cases = self._values.integers, []
        is_symmetric = operator in COMMUTATIVE and left != right
        for free, small in [(left, right), (right, left)][: 1 + is_symmetric]:
            for number in numbers:
                known = integers.constant(number, shape)
                if exact := integers.compute(operator, free, known, shape, number):
                    is_case = integers.between(small, number, number, shape)
                    cases.append(all_of([is_case, f"(= {guess} {exact[0]})"]))
        return any_of(cases)

    def _is(self, value: Value, number: float) -> str:
        return f"(= {value.text} {self._values.constant(number, value.shape).text})"


def _samples(value: Value) -> Sequence[float]:
    if value.number is not None:
        return (value.number,)
    if isinstance(value.shape, FloatShape):
        return _SAMPLE_FLOATS
    assert isinstance(value.shape, IntegerShape)
    return [number for number in _FEW_INTEGERS if number >= value.shape.low]
