"""Ferrule's integers in two of Z3's theories, each good where the other is hopeless.

As numbers, `n % 15 == 0 && n % 3 != 0` is refuted at once, but `x & y` and `x * y` can only be
approximated. As bits, everything is exact, but wide division exhausts any budget.
"""

from ferrule.coverage.shapes import IntegerShape
from ferrule.coverage.solver.smtlib import Script, all_of, any_of, negation, numeral

_MOST_RUNS_IN_A_MASK = 4


class Integers:
    """Operations give their result, and the condition under which they trap instead."""

    def sort(self, shape: IntegerShape) -> str:
        raise NotImplementedError

    def constant(self, number: int, shape: IntegerShape) -> str:
        raise NotImplementedError

    def read(self, text: str, shape: IntegerShape) -> int:
        """The number that Z3 printed as `text`."""
        raise NotImplementedError

    def compare(self, operator: str, left: str, right: str, shape: IntegerShape) -> str:
        raise NotImplementedError

    def between(self, number: str, low: int, high: int, shape: IntegerShape) -> str:
        """Ends beyond the shape's own are allowed."""
        low, high = max(low, shape.low), min(high, shape.high)
        if low >= high:
            return f"(= {number} {self.constant(low, shape)})" if low == high else "false"
        above = self.compare(">=", number, self.constant(low, shape), shape)
        return all_of([above, self.compare("<=", number, self.constant(high, shape), shape)])

    def cast(self, number: str, source: IntegerShape, target: IntegerShape) -> str:
        raise NotImplementedError

    def compute(
        self, operator: str, left: str, right: str, shape: IntegerShape, constant: int | None
    ) -> tuple[str, str] | None:
        """`constant` is the right operand's value, if known. None if this can't be done exactly.

        The caller checks divisors and shift amounts.
        """
        raise NotImplementedError

    def approximate(
        self, operator: str, left: str, right: str, shape: IntegerShape
    ) -> tuple[str, str]:
        """An unknown in place of the result, bound only by laws that the true result obeys."""
        raise NotImplementedError


class Numbers(Integers):
    def __init__(self, script: Script) -> None:
        self._script = script

    def sort(self, shape: IntegerShape) -> str:
        return "Int"

    def constant(self, number: int, shape: IntegerShape) -> str:
        return numeral(number)

    def read(self, text: str, shape: IntegerShape) -> int:
        return int("".join(text.strip("()").split()))

    def compare(self, operator: str, left: str, right: str, shape: IntegerShape) -> str:
        return f"({operator} {left} {right})"

    def cast(self, number: str, source: IntegerShape, target: IntegerShape) -> str:
        fits = target.low <= source.low and source.high <= target.high
        return number if fits else _wrapped(number, target)

    def compute(
        self, operator: str, left: str, right: str, shape: IntegerShape, constant: int | None
    ) -> tuple[str, str] | None:
        if operator in ("+", "-") or (operator == "*" and constant is not None):
            return self._checked(f"({operator} {left} {right})", shape)
        if constant is None:
            return None
        if operator in ("&", "|", "^"):
            common = _masked(left, constant)
            if common is None:
                return None
            times = 1 if operator == "|" else 2
            either = f"(- (+ {left} {right}) (* {times} {common}))"
            return common if operator == "&" else either, "false"
        if operator in ("<<", ">>"):
            factor = 1 << (constant % shape.bits)
            shifted_left = _wrapped(f"(* {left} {factor})", shape)
            return shifted_left if operator == "<<" else f"(div {left} {factor})", "false"
        # Z3 rounds down where Ferrule truncates, so divide magnitudes.
        name, divisor = "div" if operator == "/" else "mod", abs(constant) or 1
        result = f"({name} {left} {divisor})"
        if shape.is_signed:
            result = f"(ite (>= {left} 0) {result} (- ({name} (- {left}) {divisor})))"
        if operator == "/" and constant < 0:
            return self._checked(f"(- {result})", shape)
        return result, "false"

    def approximate(
        self, operator: str, left: str, right: str, shape: IntegerShape
    ) -> tuple[str, str]:
        script = self._script
        key = operator, shape.bits, shape.is_signed
        result = script.apply(key, "Int", [(left, "Int"), (right, "Int")])
        if operator in ("*", "&", "|", "^"):
            script.state(
                f"(= {result} {script.apply(key, 'Int', [(right, 'Int'), (left, 'Int')])})"
            )
        same_signs = f"(= (> {left} 0) (> {right} 0))"
        has_their_sign = f"(ite {same_signs} (>= {result} 0) (<= {result} 0))"
        is_smaller = f"(<= (abs {result}) (abs {left}))"
        if operator == "*":
            is_larger = f"(>= (abs {result}) (abs {left})) (>= (abs {result}) (abs {right}))"
            has_zero = f"(or (= {left} 0) (= {right} 0))"
            script.state(f"(ite {has_zero} (= {result} 0) (and {has_their_sign} {is_larger}))")
        elif operator == "/":
            script.state(f"(and {has_their_sign} {is_smaller})")
        elif operator == "%":
            has_left_sign = f"(ite (>= {left} 0) (>= {result} 0) (<= {result} 0))"
            is_below = f"(or (= {right} 0) (< (abs {result}) (abs {right})))"
            script.state(f"(and {has_left_sign} {is_smaller} {is_below})")
        else:
            script.state(self.between(result, shape.low, shape.high, shape))
        return self._checked(result, shape) if operator in ("*", "/") else (result, "false")

    def _checked(self, exact: str, shape: IntegerShape) -> tuple[str, str]:
        result = self._script.share(exact, "Int")
        return result, negation(self.between(result, shape.low, shape.high, shape))


class Bits(Integers):
    def sort(self, shape: IntegerShape) -> str:
        return f"(_ BitVec {shape.bits})"

    def constant(self, number: int, shape: IntegerShape) -> str:
        return f"(_ bv{number % (1 << shape.bits)} {shape.bits})"

    def read(self, text: str, shape: IntegerShape) -> int:
        return shape.wrap(int(text.replace("#", "0"), 0))

    def compare(self, operator: str, left: str, right: str, shape: IntegerShape) -> str:
        relation = {"<": "lt", "<=": "le", ">": "gt", ">=": "ge"}[operator]
        return f"(bv{'s' if shape.is_signed else 'u'}{relation} {left} {right})"

    def cast(self, number: str, source: IntegerShape, target: IntegerShape) -> str:
        if target.bits <= source.bits:
            return f"((_ extract {target.bits - 1} 0) {number})"
        kind = "sign" if source.is_signed else "zero"
        return f"((_ {kind}_extend {target.bits - source.bits}) {number})"

    def compute(
        self, operator: str, left: str, right: str, shape: IntegerShape, constant: int | None
    ) -> tuple[str, str]:
        sign = "s" if shape.is_signed else "u"
        name, overflow = {
            "+": ("add", f"{sign}addo"),
            "-": ("sub", f"{sign}subo"),
            "*": ("mul", f"{sign}mulo"),
            "/": (f"{sign}div", "sdivo" if shape.is_signed else None),
            "%": (f"{sign}rem", None),
            "&": ("and", None),
            "|": ("or", None),
            "^": ("xor", None),
            "<<": ("shl", None),
            ">>": ("ashr" if shape.is_signed else "lshr", None),
        }[operator]
        return f"(bv{name} {left} {right})", any_of(
            [f"(bv{overflow} {left} {right})"] if overflow else []
        )


def _wrapped(number: str, shape: IntegerShape) -> str:
    if not shape.is_signed:
        return f"(mod {number} {1 << shape.bits})"
    return f"(- (mod (+ {number} {-shape.low}) {1 << shape.bits}) {-shape.low})"


def _masked(number: str, mask: int) -> str | None:
    """`number & mask` in two's complement, as a sum with a term for each run of ones."""
    if mask < 0:
        cleared = _masked(number, ~mask)
        return cleared and f"(- {number} {cleared})"
    runs = []
    while mask:
        lowest = mask & -mask
        past = (mask + lowest) & ~mask
        runs.append(f"(* {lowest} (mod (div {number} {lowest}) {past // lowest}))")
        mask -= past - lowest
    return f"(+ 0 0 {' '.join(runs)})" if len(runs) <= _MOST_RUNS_IN_A_MASK else None
