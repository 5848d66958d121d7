"""The typed expressions that guards and conditions are translated to."""

from __future__ import annotations

import math
from collections.abc import Callable

from ferrule.coverage.arithmetic import RELATIONS, compute_integer
from ferrule.coverage.floats import compute, solve
from ferrule.coverage.patterns import Pattern, Wildcard
from ferrule.coverage.shapes import BOOL, ArrayShape, ChoiceShape, FloatShape, IntegerShape, Shape
from ferrule.language.comparisons import COMPARISONS, MIRRORED


class Term:
    __slots__ = ("shape", "operands")

    def __init__(self, shape: Shape, operands: tuple[Term, ...] = ()) -> None:
        self.shape = shape
        self.operands = operands


class Constant(Term):
    """An integer, a character's ordinal, a float rounded to its type, or a string."""

    __slots__ = ("value",)

    def __init__(self, shape: Shape, value: int | float | str) -> None:
        super().__init__(shape)
        self.value = value


class Variable(Term):
    """The value that a pattern bound to `key`, or else one unknown value for all uses of `key`."""

    __slots__ = ("key", "name")

    def __init__(self, shape: Shape, key: object, name: str) -> None:
        super().__init__(shape)
        self.key = key
        self.name = name


class Call(Term):
    """Calls of one `function` agree on equal operands. If it is None, each call may differ."""

    __slots__ = ("function",)

    def __init__(self, shape: Shape, function: object, operands: tuple[Term, ...] = ()) -> None:
        super().__init__(shape, operands)
        self.function = function


class Construct(Term):
    """The constructor at `index` of a choice applied to its fields, or an array literal."""

    __slots__ = ("index",)

    def __init__(self, shape: Shape, index: int, operands: tuple[Term, ...] = ()) -> None:
        super().__init__(shape, operands)
        self.index = index


class Field(Term):
    """A field of a value that is known to have the constructor at `index`."""

    __slots__ = ("index", "field")

    def __init__(self, shape: Shape, owner: Term, index: int, field: int) -> None:
        super().__init__(shape, (owner,))
        self.index = index
        self.field = field


class Matches(Term):
    """Whether a value matches a pattern, whose names are bound for the terms that follow."""

    __slots__ = ("pattern", "spelt_out")

    def __init__(self, subject: Term, pattern: Pattern) -> None:
        super().__init__(BOOL, (subject,))
        self.pattern = pattern
        self.spelt_out: Term | None = None  # `bounds.spelt_out` keeps its result here.


class Operation(Term):
    """One of Ferrule's operators, as it is written, or one of these:

    `neg` for the prefix `-`, `len`, `index`, `cast` to `shape`, and `if` with three operands.
    `given` has the value of its last operand, and traps unless all those before it are true.
    `holds` is its operand, but false where that traps.
    `slice` takes an array, a start and a length, which a `given` around it has found to fit.
    """

    __slots__ = ("operator",)

    def __init__(self, shape: Shape, operator: str, operands: tuple[Term, ...]) -> None:
        super().__init__(shape, operands)
        self.operator = operator


TRUE = Construct(BOOL, 1)
FALSE = Construct(BOOL, 0)


def operation(shape: Shape, operator: str, *operands: Term) -> Term:
    """Build an `Operation`, folding constants where that changes neither its value nor a trap."""
    first, last = operands[0], operands[-1]
    if isinstance(first, Constant) and isinstance(last, Constant) and operator != "len":
        folded = _fold(shape, operator, first, last)
        if folded is not None:
            return folded
    elif operator in COMPARISONS and isinstance(first.shape, FloatShape):
        if isinstance(first, Constant):
            return operation(shape, MIRRORED[operator], last, first)
        if isinstance(first, Operation) and isinstance(last, Constant):
            return _isolate(operator, first, last) or Operation(shape, operator, operands)
    elif first in (TRUE, FALSE):
        if operator == "!":
            return FALSE if first is TRUE else TRUE
        if operator in ("&&", "||"):
            return last if (first is TRUE) == (operator == "&&") else first
    return Operation(shape, operator, operands)


def negation(condition: Term) -> Term:
    return operation(BOOL, "!", condition)


def binding(key: object, value: Term) -> Term:
    """True unless the value traps. In the terms that follow, the variable `key` is that value."""
    pattern = Wildcard()
    pattern.binds = (key,)
    return Matches(value, pattern)


def identity_of(term: Term) -> object:
    """A key shared by the terms that spell one value in one way, if the term has such a key."""
    if isinstance(term, Variable):
        return Variable, term.key
    if isinstance(term, Constant):
        return Constant, repr(term.value)
    if isinstance(term, Operation) and term.operator == "given":
        return identity_of(term.operands[-1])
    if not isinstance(term, (Field, Call, Operation)):
        return None
    operands = tuple([identity_of(operand) for operand in term.operands])
    if None in operands:
        return None
    if isinstance(term, Field):
        return Field, term.index, term.field, operands
    if isinstance(term, Operation):
        return term.operator, term.shape, operands
    return term if term.function is None else (Call, term.function, operands)


def field_of(owner: Term, index: int, field: int) -> Term:
    """A `Field`, or the constant that a literal gives it."""
    assert isinstance(owner.shape, ChoiceShape)
    if isinstance(owner, Construct) and owner.index == index and _is_literal(owner):
        return owner.operands[field]
    return Field(owner.shape.constructors[index].fields()[field], owner, index, field)


def integer_of(term: Term) -> int | None:
    return term.value if isinstance(term, Constant) and isinstance(term.value, int) else None


def fixed_length(term: Term) -> int | None:
    """The value of a `len` that the array's type settles."""
    is_length = isinstance(term, Operation) and term.operator == "len"
    shape = term.operands[0].shape if is_length else None
    return shape.length if isinstance(shape, ArrayShape) else None


def subterms(term: Term) -> list[Term]:
    """The term and all those within it, each once: a constant's term is shared by its uses."""
    found = [term]
    seen = {term}
    for current in found:
        for operand in current.operands:
            if operand not in seen:
                seen.add(operand)
                found.append(operand)
    return found


def has_calls(term: Term) -> bool:
    return any(isinstance(part, Call) for part in subterms(term))


def may_trap(term: Term) -> bool:
    """False only if the term's own operators, its calls aside, surely give a value."""
    return any(map(traps_itself, subterms(term)))


def traps_itself(term: Term) -> bool:
    """As `may_trap`, for the outermost operator alone."""
    if not isinstance(term, Operation):
        return False
    if term.operator in ("index", "given"):
        return True
    return isinstance(term.shape, IntegerShape) and _may_trap_on_integers(term, term.shape)


def _may_trap_on_integers(term: Operation, shape: IntegerShape) -> bool:
    last = integer_of(term.operands[-1])
    if term.operator in ("/", "%"):
        return last in (None, 0, -1)
    if term.operator in ("<<", ">>"):
        return last is None or not 0 <= last < shape.bits
    if term.operator == "cast":
        return type(shape) is not IntegerShape or not isinstance(
            term.operands[0].shape, IntegerShape
        )
    return term.operator in ("+", "-", "*", "neg")


def _is_literal(term: Term) -> bool:
    return all(isinstance(part, (Constant, Construct)) for part in subterms(term))


def _fold(shape: Shape, operator: str, first: Constant, last: Constant) -> Term | None:
    left, right = first.value, last.value
    if isinstance(left, str) or isinstance(right, str):
        return None
    if operator in COMPARISONS:
        return TRUE if RELATIONS[operator](left, right) else FALSE
    if isinstance(shape, FloatShape) and (isinstance(left, float) or abs(left) < 2**53):
        return Constant(shape, compute(operator, left, right, shape))
    if type(shape) is not IntegerShape or isinstance(left, float) or isinstance(right, float):
        return None
    if operator == "cast" and type(first.shape) is not IntegerShape:
        return None
    value = compute_integer(operator, left, right, shape)
    return None if value is None else Constant(shape, value)


def _isolate(relation: str, term: Operation, limit: Constant) -> Term | None:
    """Rewrite `x * 2.0 > 10.0` as a comparison of `x` itself, true for exactly the same values."""
    if (found := _as_monotonic_function(term)) is None:
        return None
    if relation in ("==", "!="):
        bounds = [operation(BOOL, each, term, limit) for each in (">=", "<=")]
        is_equal = operation(BOOL, "&&", *bounds)
        return is_equal if relation == "==" else operation(BOOL, "!", is_equal)
    unknown, function = found
    relation, number = solve(relation, function, float(limit.value), unknown.shape)
    return operation(BOOL, relation, unknown, Constant(unknown.shape, number))


def _as_monotonic_function(term: Operation) -> tuple[Term, Callable[[float], float]] | None:
    """The term as a function of one operand that only rises or only falls, and makes no NaN."""
    operator, shape, first, last = term.operator, term.shape, term.operands[0], term.operands[-1]
    assert isinstance(shape, FloatShape)
    if operator in ("neg", "cast"):
        source = first.shape
        # An integer too wide for an `f64` would be rounded twice on its way to an `f32`.
        is_integer = type(source) is IntegerShape and (source.bits <= 32 or shape.bits == 64)
        if is_integer or isinstance(source, FloatShape):
            return first, lambda number: compute(operator, number, 0, shape)
    elif operator in ("+", "-", "*", "/") and (right := _finite_float(last)):
        return first, lambda number: compute(operator, number, right, shape)
    elif operator in ("+", "-", "*") and (left := _finite_float(first)):
        return last, lambda number: compute(operator, left, number, shape)
    return None


def _finite_float(term: Term) -> float | None:
    value = term.value if isinstance(term, Constant) else None
    return value if isinstance(value, float) and math.isfinite(value) else None
